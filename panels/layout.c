/* Positions for whatever the file does not place. From the top: status icons, rows of digits with
 * their units beside them, then bars and long words; under the glass, lamps and keys. */
#include "panels/draft.h"

#include <math.h>

#define GAP 3.0
#define MARGIN 4.5
#define UNIT_GAP 1.6
#define MINOR_FIELD_SCALE 0.55

enum { KEYS_PER_ROW = 10 };

struct layout {
    struct item *items;
    struct item *end;
    double digits_width;
    double width;
    double y;
};

static bool is_waiting(const struct item *item, enum role role)
{
    return !item->placed && item->role == role;
}

static void scale_item(struct item *item, double scale)
{
    item->scale *= scale;
    item->box.width *= scale;
    item->box.height *= scale;
}

static void place(struct item *item, double x, double y)
{
    item->box.x = x;
    item->box.y = y;
    item->placed = true;
}

/* A field with at most half the digits of the longest is a side show, such as a date. */
static void shrink_minor_fields(struct layout *layout)
{
    size_t longest = 0;
    for (struct item *item = layout->items; item < layout->end; item++)
        if (is_waiting(item, ROLE_FIELD))
            longest = MAX_OF(longest, item->digit_count);
    for (struct item *item = layout->items; item < layout->end; item++) {
        if (!is_waiting(item, ROLE_FIELD))
            continue;
        if (!item->sized && 2 * item->digit_count <= longest)
            scale_item(item, MINOR_FIELD_SCALE);
        layout->digits_width = fmax(layout->digits_width, item->box.width);
    }
}

/* The items of one role, from `first` on, that fit side by side. */
struct row {
    struct item *end;
    size_t count;
    double width; /* without gaps */
    double height;
};

static struct row fill_row(const struct layout *layout, struct item *first, double room, double gap)
{
    struct row row = {0};
    for (row.end = first; row.end < layout->end; row.end++) {
        if (!is_waiting(row.end, first->role))
            continue;
        if (row.count > 0 && row.width + gap * (double)row.count + row.end->box.width > room)
            break;
        row.count++;
        row.width += row.end->box.width;
        row.height = fmax(row.height, row.end->box.height);
    }
    return row;
}

/* Spreads a row over `room`. An item that is alone has `lone_share` of the slack before it. */
static struct row place_row(struct layout *layout, struct item *first, double room, double gap,
                            double lone_share)
{
    struct row row = fill_row(layout, first, room, gap);
    double slack = room - row.width;
    double x = row.count == 1 ? slack * lone_share : 0;
    enum role role = first->role;
    for (struct item *item = first; item < row.end; item++) {
        if (!is_waiting(item, role))
            continue;
        place(item, x, layout->y + (row.height - item->box.height) / 2);
        x += item->box.width + slack / fmax(1, (double)row.count - 1);
    }
    layout->y += row.height + GAP;
    return row;
}

static struct item *first_waiting(const struct layout *layout, enum role role)
{
    for (struct item *item = layout->items; item < layout->end; item++)
        if (is_waiting(item, role))
            return item;
    return NULL;
}

static void place_rows(struct layout *layout, enum role role, double lone_share)
{
    for (struct item *first; (first = first_waiting(layout, role));)
        place_row(layout, first, layout->width, GAP, lone_share);
}

/* Stacks units beside a row of digits, in as many columns as they need. Returns the right edge. */
static double place_units(struct layout *layout, enum role role, struct box beside)
{
    double x = box_right(beside) + UNIT_GAP;
    double right = box_right(beside);
    double used = 0;
    for (struct item *item; (item = first_waiting(layout, role));) {
        if (used > 0 && used + item->box.height > beside.height) {
            x = right + UNIT_GAP;
            used = 0;
        }
        place(item, x,
              role == ROLE_FIRST_UNIT ? beside.y + used
                                      : box_bottom(beside) - used - item->box.height);
        used += item->box.height + UNIT_GAP;
        right = fmax(right, box_right(item->box));
    }
    return right;
}

static double waiting_height(const struct layout *layout, enum role role)
{
    double height = 0;
    for (struct item *item = layout->items; item < layout->end; item++)
        if (is_waiting(item, role))
            height += item->box.height + UNIT_GAP;
    return height;
}

static void place_units_beside(struct layout *layout, struct box first_row, struct box last_row)
{
    double together =
        waiting_height(layout, ROLE_FIRST_UNIT) + waiting_height(layout, ROLE_LAST_UNIT);
    double right = place_units(layout, ROLE_FIRST_UNIT, first_row);
    if (last_row.y == first_row.y && together - UNIT_GAP > last_row.height)
        last_row.width = right;
    right = fmax(right, place_units(layout, ROLE_LAST_UNIT, last_row));
    layout->width = fmax(layout->width, right);
}

static void place_rule(struct layout *layout)
{
    struct item *rule = first_waiting(layout, ROLE_RULE);
    if (!rule)
        return;
    if (!rule->sized)
        scale_item(rule, fmax(layout->digits_width, DIGIT_HEIGHT) / rule->box.width);
    place(rule, 0, layout->y);
    layout->width = fmax(layout->width, rule->box.width);
    layout->y += rule->box.height + GAP;
}

static void place_fields(struct layout *layout)
{
    struct box first_row = {0, 0, 0, DIGIT_HEIGHT};
    struct box last_row = first_row;
    shrink_minor_fields(layout);
    for (struct item *first; (first = first_waiting(layout, ROLE_FIELD));) {
        double top = layout->y;
        struct row row = place_row(layout, first, layout->digits_width, 2 * GAP, 1);
        last_row = (struct box){0, top, layout->digits_width, row.height};
        if (top == 0)
            first_row = last_row;
        place_rule(layout);
    }
    place_units_beside(layout, first_row, last_row);
    if (layout->width > layout->digits_width)
        layout->y = fmax(layout->y, box_bottom(last_row) + GAP);
    while (first_waiting(layout, ROLE_RULE))
        place_rule(layout);
}

/* Wide enough that many icons make a block, not a tower. */
static double width_for_rows(const struct layout *layout)
{
    double area = 0;
    double widest = 0;
    for (struct item *item = layout->items; item < layout->end; item++) {
        if (item->placed)
            continue;
        area += (item->box.width + GAP) * (item->box.height + GAP);
        widest = fmax(widest, item->box.width);
    }
    return fmax(fmax(layout->width, widest), layout->width > 0 ? sqrt(area) : sqrt(2.5 * area));
}

static void shift_items(const struct layout *layout, bool is_shifted(const struct item *),
                        struct point by)
{
    for (struct item *item = layout->items; item < layout->end; item++)
        if (is_shifted(item))
            place(item, item->box.x + by.x, item->box.y + by.y);
}

static bool is_automatic(const struct item *item)
{
    return !item->fixed;
}

static bool is_with_digits(const struct item *item)
{
    return !item->fixed && item->role != ROLE_STATUS && item->role != ROLE_FOOTER;
}

/* Returns the box around them all. */
static struct box place_items(struct draft *draft)
{
    struct layout layout = {.items = draft->items, .end = draft->items + draft->item_count};
    struct box fixed = {0};
    for (struct item *item = layout.items; item < layout.end; item++) {
        item->fixed = item->placed;
        if (item->fixed)
            fixed = box_union(fixed, item->box);
    }
    place_fields(&layout);
    struct box digits = {0, 0, layout.width, layout.y};
    layout.width = fmax(width_for_rows(&layout), fixed.width);
    layout.y = 0;
    place_rows(&layout, ROLE_STATUS, 1);
    shift_items(&layout, is_with_digits,
                (struct point){(layout.width - digits.width) / 2, layout.y});
    layout.y += digits.height;
    place_rows(&layout, ROLE_FOOTER, 0.5);
    shift_items(&layout, is_automatic,
                fixed.width > 0 ? (struct point){fixed.x, box_bottom(fixed) + GAP}
                                : (struct point){MARGIN, MARGIN});

    struct box all = {0};
    for (struct item *item = layout.items; item < layout.end; item++)
        all = box_union(all, item->box);
    return all;
}

static void move_with(struct shape *shape, const struct item *item)
{
    double scale = item->scale;
    shape->box =
        (struct box){item->box.x + shape->box.x * scale, item->box.y + shape->box.y * scale,
                     shape->box.width * scale, shape->box.height * scale};
    shape->weight *= scale;
    shape->spacing *= scale;
}

static void place_lamps(struct panel *panel, double unit)
{
    size_t waiting = 0;
    for (size_t i = 0; i < panel->lamp_count; i++)
        waiting += !panel->lamps[i].backlight && panel->lamps[i].box.width == 0;
    double pitch = panel->glass.width / fmax(1, (double)waiting);
    double size = fmin(unit, pitch / LAMP_CAPTION_WIDTH);
    double x = panel->glass.x + (pitch - size) / 2;
    double y = box_bottom(panel->bounds) + unit;
    for (struct panel_lamp *lamp = panel->lamps; lamp < panel->lamps + panel->lamp_count; lamp++) {
        if (lamp->backlight)
            continue;
        if (lamp->box.width == 0) {
            lamp->box = (struct box){x, y, size, size};
            x += pitch;
        }
        panel->bounds = box_union(panel->bounds, box_union(lamp->box, lamp_caption_box(lamp)));
    }
}

static void place_keys(struct panel *panel, double unit)
{
    size_t waiting = 0;
    for (size_t i = 0; i < panel->key_count; i++)
        waiting += panel->keys[i].box.width == 0;
    size_t rows = MAX_OF((waiting + KEYS_PER_ROW - 1) / KEYS_PER_ROW, (size_t)1);
    size_t columns = MAX_OF((waiting + rows - 1) / rows, (size_t)1);
    double gap = fmin(unit / 2, panel->glass.width / 40);
    double pitch = (panel->glass.width + gap) / (double)columns;
    double height = fmin(2 * unit, pitch / 2);
    double top = box_bottom(panel->bounds) + unit;
    size_t index = 0;
    for (struct panel_key *key = panel->keys; key < panel->keys + panel->key_count; key++) {
        if (key->box.width == 0) {
            size_t row = index / columns;
            key->box = (struct box){panel->glass.x + pitch * (double)(index++ % columns),
                                    top + (height + gap) * (double)row, pitch - gap, height};
        }
        panel->bounds = box_union(panel->bounds, key->box);
    }
}

void lay_out(struct draft *draft, struct box stated_glass)
{
    struct panel *panel = draft->panel;
    struct box content = place_items(draft);
    for (size_t i = 0; i < panel->element_count; i++)
        move_with(&panel->elements[i].shape, draft->element_items[i]);
    for (size_t i = 0; i < panel->label_count; i++)
        move_with(&panel->labels[i].shape, draft->label_items[i]);

    double margin = 0.09 * sqrt(content.width * content.height);
    bool stated = stated_glass.width > 0 && stated_glass.height > 0;
    panel->glass = box_union(stated_glass, stated ? content : box_grown(content, margin));
    double unit = bezel_width(panel);
    panel->bounds = panel->glass;
    place_lamps(panel, unit);
    place_keys(panel, unit);
    panel->bounds = box_grown(panel->bounds, unit);
}
