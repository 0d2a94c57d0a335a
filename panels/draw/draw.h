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
/* Over a drawn panel: outlines every element on these cells. */
void draw_highlight(cairo_t *cairo, const struct panel *panel, const struct cells *cells,
                    struct colour colour, struct box area);
/* Over a drawn panel: writes on each element its SEG and COM. */
void draw_cell_names(cairo_t *cairo, const struct panel *panel, struct box area);

/* A new RGB24 image of the panel alone, of about this many pixels. Check its status. */
cairo_surface_t *panel_image(const struct panel *panel, double pixel_count);
/* The size that such an image has, as an area to draw in. */
struct box panel_area(const struct panel *panel, double pixel_count);
