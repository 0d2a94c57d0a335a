/* Small strokes of the brush that the pictures share. */
#pragma once

#include "panels/shape.h"

#include <cairo.h>

#define BLACK ((struct colour){0, 0, 0})
#define WHITE ((struct colour){1, 1, 1})

/* `share` 0 gives `from` and 1 gives `to`. */
struct colour mix_colours(struct colour from, struct colour to, double share);
void use_colour(cairo_t *cairo, struct colour colour, double opacity);
void add_colour_stop(cairo_pattern_t *gradient, double offset, struct colour colour,
                     double opacity);
/* Fills the current path, and destroys the pattern. */
void fill_with(cairo_t *cairo, cairo_pattern_t *pattern);

void add_rounded_box(cairo_t *cairo, struct box box, double radius);
/* Capitals are as high as the box. A word too wide for it is condensed, then shrunk. */
void paint_word(cairo_t *cairo, const char *word, struct box box);
/* In the current source. */
void paint_shape(cairo_t *cairo, const struct shape *shape);
/* A digit part's own outline; a rounded box around anything else. */
void add_shape_outline(cairo_t *cairo, const struct shape *shape, double margin);
