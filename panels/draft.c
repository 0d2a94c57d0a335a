#include "panels/draft.h"

#include "panels/arena.h"

#include <string.h>

void *draft_take(struct draft *draft, size_t size)
{
    void *memory = arena_take(&draft->panel->memory, size);
    draft->out_of_memory |= !memory;
    return memory;
}

const char *draft_keep(struct draft *draft, const char *text)
{
    size_t size = strlen(text) + 1;
    char *copy = draft_take(draft, size);
    return copy ? memcpy(copy, text, size) : "";
}

static bool has_room(struct draft *draft, size_t count)
{
    if (count < draft->capacity)
        return true;
    if (draft->json->problem_count == 0)
        json_complain(draft->json, draft->json->root, "a panel can have at most %d elements",
                      MAX_ELEMENTS);
    return false;
}

struct item *draft_add_item(struct draft *draft, const cJSON *node, enum role role)
{
    if (!has_room(draft, draft->item_count))
        return NULL;
    struct item *item = &draft->items[draft->item_count++];
    item->role = role;
    item->scale = 1;
    item->sized = json_member(node, "width") || json_member(node, "height");
    item->placed = read_position(draft, node, &item->box);
    return item;
}

struct panel_element *draft_add_element(struct draft *draft, struct item *item, const char *name,
                                        struct cell cell, struct colour ink)
{
    struct panel *panel = draft->panel;
    if (!item || !has_room(draft, panel->element_count))
        return NULL;
    draft->element_items[panel->element_count] = item;
    panel->cells.row[cell.common] |= BIT64(cell.segment);
    struct panel_element *element = &panel->elements[panel->element_count++];
    element->name = draft_keep(draft, name);
    element->cell = cell;
    element->ink = ink;
    return element;
}

void draft_add_label(struct draft *draft, struct item *item, struct shape shape, struct colour ink)
{
    struct panel *panel = draft->panel;
    if (!item || !has_room(draft, panel->label_count))
        return;
    draft->label_items[panel->label_count] = item;
    panel->labels[panel->label_count++] = (struct panel_label){shape, ink};
}

const char *read_name(struct draft *draft, const cJSON *node)
{
    const cJSON *member = json_required(draft->json, node, "name");
    const char *name = json_text(draft->json, member, MAX_NAME_BYTES);
    return name ? draft_keep(draft, name) : "";
}

bool read_cell(struct draft *draft, const cJSON *node, struct cell *cell)
{
    const char *name = json_text(draft->json, node, MAX_NAME_BYTES);
    struct error error;
    if (!name)
        return false;
    if (wiring_find_cell(&draft->wiring, name, cell, &error))
        return true;
    json_complain(draft->json, node, "%s", error.message);
    return false;
}

static bool parse_hex_colour(const char *text, struct colour *colour)
{
    size_t digits = strlen(text) / 3; /* for each part */
    if (text[0] != '#' || (digits != 1 && digits != 2) || strlen(text) != 1 + 3 * digits)
        return false;
    double parts[3];
    for (size_t i = 0; i < 3; i++) {
        int high = hex_digit_value(text[1 + i * digits]);
        int low = hex_digit_value(text[(i + 1) * digits]);
        if (high < 0 || low < 0)
            return false;
        parts[i] = (high * 16 + low) / 255.0;
    }
    *colour = (struct colour){parts[0], parts[1], parts[2]};
    return true;
}

struct colour read_colour(struct draft *draft, const cJSON *node, struct colour usual)
{
    static const char *const named[][2] = {
        {"red", "#ff3b30"},   {"orange", "#ff8a1f"}, {"amber", "#ffb52e"}, {"yellow", "#ffe14a"},
        {"green", "#4be36a"}, {"cyan", "#5fe3f0"},   {"blue", "#4c9bff"},  {"white", "#f4f8ff"},
        {"grey", "#8a8f94"},  {"black", "#141618"},
    };
    const char *text = json_text(draft->json, node, MAX_NAME_BYTES);
    if (!text)
        return usual;
    for (size_t i = 0; i < COUNT_OF(named); i++)
        if (equal_ignoring_case(text, named[i][0]))
            text = named[i][1];
    if (!parse_hex_colour(text, &usual))
        json_complain(draft->json, node,
                      "\"%s\" is not a colour; write \"#20c060\" or a name such as \"amber\"",
                      text);
    return usual;
}

struct colour read_ink(struct draft *draft, const cJSON *node)
{
    return read_colour(draft, json_member(node, "colour"), draft->panel->ink);
}

double read_size(struct draft *draft, const cJSON *object, const char *key, double usual)
{
    return json_number(draft->json, json_member(object, key), SMALLEST_SIZE, LARGEST_SIZE, usual);
}

bool read_position(struct draft *draft, const cJSON *object, struct box *box)
{
    if (!json_member(object, "x") && !json_member(object, "y"))
        return false;
    struct json *json = draft->json;
    box->x = json_number(json, json_required(json, object, "x"), -LARGEST_SIZE, LARGEST_SIZE, 0);
    box->y = json_number(json, json_required(json, object, "y"), -LARGEST_SIZE, LARGEST_SIZE, 0);
    return true;
}

void size_item(struct draft *draft, const cJSON *node, struct item *item, double aspect,
               double usual_height)
{
    double width = read_size(draft, node, "width", 0);
    item->box.height = read_size(draft, node, "height", width > 0 ? width / aspect : usual_height);
    item->box.width = width > 0 ? width : item->box.height * aspect;
    if (item->box.width > LARGEST_SIZE || item->box.height > LARGEST_SIZE)
        json_complain(draft->json, node,
                      "in proportion this is over 10000 long; give both \"width\" and \"height\"");
}
