#include "core/text.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_SPELLING = 63 };

struct text text_in(char *buffer, size_t capacity)
{
    buffer[0] = '\0';
    return (struct text){.buffer = buffer, .capacity = capacity};
}

static void drop_last_wide_character(struct text *text)
{
    const unsigned char *bytes = (const unsigned char *)text->buffer;
    while (text->length > 0 && (bytes[text->length - 1] & 0xC0) == 0x80)
        text->length--;
    if (text->length > 0 && bytes[text->length - 1] >= 0xC0)
        text->length--;
    text->buffer[text->length] = '\0';
    text->capacity = text->length + 1;
}

void text_add_list(struct text *text, const char *format, va_list arguments)
{
    size_t room = text->capacity - text->length;
    int wanted = vsnprintf(text->buffer + text->length, room, format, arguments);
    if (wanted < 0)
        return;
    text->length += MIN_OF((size_t)wanted, room - 1);
    if ((size_t)wanted >= room && room > 1)
        drop_last_wide_character(text);
}

void text_add(struct text *text, const char *format, ...)
{
    TEXT_ADD_ARGUMENTS(text, format);
}

int hex_digit_value(char c)
{
    char lower = ascii_lower(c);
    if (ascii_is_digit(c))
        return c - '0';
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

bool starts_ignoring_case(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++)
        if (ascii_lower(*text) != ascii_lower(*prefix))
            return false;
    return true;
}

bool equal_ignoring_case(const char *a, const char *b)
{
    return starts_ignoring_case(a, b) && a[strlen(b)] == '\0';
}

static size_t edit_distance(const char *a, const char *b)
{
    size_t row[LONGEST_SPELLING + 1];
    size_t width = strlen(b);
    for (size_t j = 0; j <= width; j++)
        row[j] = j;
    for (size_t i = 0; a[i]; i++) {
        size_t diagonal = row[0];
        row[0] = i + 1;
        for (size_t j = 0; j < width; j++) {
            size_t replaced = diagonal + (ascii_lower(a[i]) != ascii_lower(b[j]));
            diagonal = row[j + 1];
            size_t shifted = MIN_OF(row[j], diagonal) + 1;
            row[j + 1] = MIN_OF(replaced, shifted);
        }
    }
    return row[width];
}

void spelling_offer(struct spelling *spelling, const char *candidate)
{
    size_t length = strlen(candidate);
    if (length > LONGEST_SPELLING || strlen(spelling->word) > LONGEST_SPELLING)
        return;
    size_t distance = edit_distance(spelling->word, candidate);
    if (distance <= (length + 2) / 3 && (!spelling->best || distance < spelling->distance)) {
        spelling->best = candidate;
        spelling->distance = distance;
    }
}
