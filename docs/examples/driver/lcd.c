#include "lcd.h"

enum { ADDRESS = 0x3E, POWER_ON_WAIT_US = 100, RAM_BYTES = 18 };

/* A command with MORE set is followed by another command; one without, by display data. */
enum {
    MORE = 0x80,
    ADSET = 0x00,
    DISCTL_80HZ_LINE_NORMAL = 0x22,
    MODESET_DISPLAY_ON = 0x48,
    ICSET_RESET = 0x6A,
};

enum { DIGITS_AT = 0x04, ICONS_AT = 0x10, COLON = 0x01 };

/* Segments a to g, from the top bit down. */
static const uint8_t numerals[] = {0xFC, 0x60, 0xDA, 0xF2, 0x66, 0xB6, 0xBE, 0xE0, 0xFE, 0xF6};

static bool send(const struct lcd *lcd, const uint8_t *bytes, size_t count)
{
    return lcd->i2c_write(lcd->board, ADDRESS, bytes, count);
}

/* A reset leaves RAM undefined, so it is cleared before the display goes on. */
bool lcd_start(const struct lcd *lcd)
{
    static const uint8_t clear[2 + RAM_BYTES] = {MORE | ICSET_RESET, ADSET};
    static const uint8_t on[] = {MORE | DISCTL_80HZ_LINE_NORMAL, MORE | MODESET_DISPLAY_ON};
    lcd->delay_us(lcd->board, POWER_ON_WAIT_US);
    return send(lcd, clear, sizeof clear) && send(lcd, on, sizeof on);
}

bool lcd_show_time(const struct lcd *lcd, unsigned hours, unsigned minutes, unsigned seconds)
{
    const uint8_t bytes[] = {
        ADSET | DIGITS_AT,
        hours < 10 ? 0 : numerals[hours / 10 % 10],
        numerals[hours % 10] | COLON,
        numerals[minutes / 10 % 10],
        numerals[minutes % 10],
        numerals[seconds / 10 % 10],
        numerals[seconds % 10],
    };
    return send(lcd, bytes, sizeof bytes);
}

bool lcd_show_icons(const struct lcd *lcd, unsigned icons)
{
    const uint8_t bytes[] = {ADSET | ICONS_AT, (uint8_t)(icons << 4)};
    return send(lcd, bytes, sizeof bytes);
}
