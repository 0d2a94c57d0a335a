/* Pictures of a panel. Areas and positions are in the user space of the cairo_t. */
#pragma once

#include "panels/panel.h"

#include <cairo.h>

/* Where a panel lands in an area: as large as fits, centred. */
struct placement {
    double scale;
    struct point origin;
};

struct placement place_panel(const struct panel *panel, struct box area);
/* From a position in the area to panel units, for panel_element_at() and panel_key_at(). */
struct point point_on_panel(const struct panel *panel, struct box area, struct point position);

/* Bezel, glass, lamps and keys. What the panel does not cover is left as it was. */
void draw_panel(cairo_t *cairo, const struct panel *panel, const struct appearance *appearance,
                struct box area);
/* The same in two layers. The body does not depend on contrast, so an animation can keep it. */
void draw_panel_body(cairo_t *cairo, const struct panel *panel, const struct appearance *appearance,
                     struct box area);
void draw_panel_ink(cairo_t *cairo, const struct panel *panel, const struct appearance *appearance,
                    struct box area);
/* Over a drawn panel: outlines every element on these cells. */
void draw_highlight(cairo_t *cairo, const struct panel *panel, const struct cells *cells,
                    struct colour colour, struct box area);
/* Over a drawn panel: writes on each element its SEG and COM. */
void draw_cell_names(cairo_t *cairo, const struct panel *panel, struct box area);

/* How many pixels a picture needs for the smallest of those names to be read. */
double pixels_for_cell_names(const struct panel *panel);
/* An area of about this many pixels that the panel fills. */
struct box panel_area(const struct panel *panel, double pixel_count);
/* For a picture of the panel alone: the bezel's colour runs to the edges of the surface. */
void draw_portrait(cairo_t *cairo, const struct panel *panel, const struct appearance *appearance,
                   struct box area);
/* Saves the context and switches to panel units. False, with nothing saved, for an empty area. */
bool enter_panel(cairo_t *cairo, const struct panel *panel, struct box area);
