/* Shapes are traced with a pen, which may draw them, measure them or test a point against them. */
#pragma once

#include "panels/shape.h"

struct pen {
    void *context;
    void (*move)(void *context, struct point to);
    void (*line)(void *context, struct point to);
    /* A cubic Bézier: the two control points, then the end. */
    void (*curve)(void *context, const struct point points[3]);
    void (*close)(void *context);
};

/* In panel units. Every outline is closed. */
void trace_digit_part(const struct shape *shape, const struct pen *pen);

/* What a surveying pen has found so far. */
struct survey {
    struct point least;
    struct point most;
    struct point probe;
    bool probe_inside; /* of closed outlines, by the even-odd rule */
    struct point at;
    struct point start;
};

struct pen survey_pen(struct survey *survey, struct point probe);
struct box survey_bounds(const struct survey *survey);
