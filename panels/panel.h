/* A panel: which crossings have glass on them, and what each looks like. */
#pragma once

#include "core/error.h"
#include "panels/glass.h"

enum { MAX_LAMPS = 16, MAX_FIELD_TEXT = 256 };

struct cell {
    uint8_t segment;
    uint8_t common;
};

struct panel_field {
    char *name;
};

struct panel_icon {
    char *name;
    struct cell cell;
};

/* The backlight is one too. */
struct panel_lamp {
    char *name;
    struct pin pin;
};

/* Constant once parsed, so any number of simulations and threads can share one. */
struct panel {
    char *name;
    const struct chip_model *model; /* whose pins the cells were resolved against */
    struct optics optics;
    uint8_t duty; /* as the file states them; 0 if it does not */
    uint8_t bias;
    struct cells cells;
    struct panel_field *fields;
    size_t field_count;
    struct panel_icon *icons;
    size_t icon_count;
    struct panel_lamp lamps[MAX_LAMPS];
    size_t lamp_count;
};

/* Everything that a picture of a panel depends on. */
struct appearance {
    per_cell contrast;
    double lamp[MAX_LAMPS]; /* 0 to 1 */
    uint32_t keys_down;     /* bit 0 is KD1 */
};

/* `text` is UTF-8; `origin` names it in errors. */
struct panel *panel_parse(const char *text, const char *origin, const struct chip_model *model,
                          struct error *error);
/* The JSON of a built-in panel, or NULL. */
const char *builtin_panel_text(const char *name);
/* What is drawn when no panel is named. */
struct panel *panel_default(const struct chip_model *model, struct error *error);
void panel_free(struct panel *panel);

void panel_read_field(const struct panel *panel, size_t field, const struct appearance *appearance,
                      char text[MAX_FIELD_TEXT]);
bool panel_icon_visible(const struct panel *panel, size_t icon,
                        const struct appearance *appearance);
/* "main digit 2, segment g", or "SEG4/COM0" where the panel has nothing. */
void panel_describe_cell(const struct panel *panel, struct cell cell, struct text *text);
