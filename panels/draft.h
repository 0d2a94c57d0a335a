/* A panel while it is being read: what the parts of the parser and the layout share. */
#pragma once

#include "panels/json.h"
#include "panels/symbols.h"
#include "panels/wiring.h"

/* The sizes that automatic layout uses. Think of them as millimetres. */
#define DIGIT_HEIGHT 20.0
#define ICON_HEIGHT 4.0
#define WORD_HEIGHT 2.6

#define SMALLEST_SIZE 0.01
#define LARGEST_SIZE 10000.0
#define USUAL_LAMP_COLOUR ((struct colour){0.29, 0.89, 0.42})

/* Things that move together: a field, an icon, a bar. Until it is moved to its place, its shapes
 * lie in a box with its corner at the origin. */
struct item {
    struct box box;
    double scale;
    enum role role;
    bool placed;
    bool fixed; /* the file placed it */
    bool sized; /* the file says how large it is */
    size_t digit_count;
};

struct draft {
    struct json *json;
    const struct chip_model *const *chips; /* those that the file may name */
    struct panel *panel;
    struct wiring wiring;
    double slant_degrees;
    bool out_of_memory;
    size_t capacity; /* of each list, from a count of what the file could put in one */
    struct item *items;
    size_t item_count;
    struct item **element_items;
    struct item **label_items;
};

/* What fails to be allocated or to fit is reported by the draft, and comes back as NULL. */
void *draft_take(struct draft *draft, size_t size);
/* A copy that lasts as long as the panel; "" if it cannot be made. */
const char *draft_keep(struct draft *draft, const char *text);
/* With the position that `node` gives it, if any. */
struct item *draft_add_item(struct draft *draft, const cJSON *node, enum role role);
struct panel_element *draft_add_element(struct draft *draft, struct item *item, const char *name,
                                        struct cell cell, struct colour ink);
void draft_add_label(struct draft *draft, struct item *item, struct shape shape, struct colour ink);

/* The name in `node`, kept. */
const char *read_name(struct draft *draft, const cJSON *node);
/* False for a cell that is absent or wrong. */
bool read_cell(struct draft *draft, const cJSON *node, struct cell *cell);
struct colour read_colour(struct draft *draft, const cJSON *node, struct colour usual);
/* The "colour" of an element or a label. */
struct colour read_ink(struct draft *draft, const cJSON *node);
double read_size(struct draft *draft, const cJSON *object, const char *key, double usual);
/* Where only one of "width" and "height" is stated, the other keeps the proportions. */
void size_item(struct draft *draft, const cJSON *node, struct item *item, double aspect,
               double usual_height);
/* Sets the box's corner and returns true if the object has "x" and "y". */
bool read_position(struct draft *draft, const cJSON *object, struct box *box);

/* Each reads its keys of the panel's top object. */
void read_glass(struct draft *draft, const cJSON *root);
void read_fields(struct draft *draft, const cJSON *root);
void read_icons(struct draft *draft, const cJSON *root);
void read_labels(struct draft *draft, const cJSON *root);
void read_groups(struct draft *draft, const cJSON *root);
void read_lamps(struct draft *draft, const cJSON *root);
void read_keys(struct draft *draft, const cJSON *root);
/* A dot for each crossing of the chip, and its LEDs and keys unless the panel has its own. */
void add_matrix(struct draft *draft);

enum bar_style { BAR_BLOCKS, BAR_STEPS, BAR_COLUMN, BAR_BATTERY, BAR_RING };

/* The icon's element, with no shape yet. */
struct panel_element *add_icon(struct draft *draft, struct item *item, const cJSON *node,
                               const char *name, struct cell cell);
struct shape symbol_shape(const struct symbol *symbol, struct box box);
/* `number` is 1 for KD1, and not yet on the panel. */
struct panel_key *add_key(struct draft *draft, unsigned number);
/* The size that suits a bar of `count` steps. */
struct box usual_bar_box(enum bar_style style, size_t count);
struct shape bar_step_shape(struct draft *draft, enum bar_style style, struct box bar, size_t step,
                            size_t count);

/* Places every item, then the glass around them, then the lamps and keys under it. */
void lay_out(struct draft *draft, struct box stated_glass);
