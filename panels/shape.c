#include "panels/shape.h"

#include "panels/pen.h"

#include <math.h>
#include <string.h>

struct box box_union(struct box a, struct box b)
{
    if (a.width <= 0 && a.height <= 0)
        return b;
    if (b.width <= 0 && b.height <= 0)
        return a;
    double x = fmin(a.x, b.x);
    double y = fmin(a.y, b.y);
    return (struct box){x, y, fmax(box_right(a), box_right(b)) - x,
                        fmax(box_bottom(a), box_bottom(b)) - y};
}

struct box box_fitted(struct box content, struct box room)
{
    double scale = fmin(room.width / content.width, room.height / content.height);
    double width = content.width * scale;
    double height = content.height * scale;
    return (struct box){room.x + (room.width - width) / 2, room.y + (room.height - height) / 2,
                        width, height};
}

static struct survey survey_digit_part(const struct shape *shape, struct point probe)
{
    struct survey survey;
    struct pen pen = survey_pen(&survey, probe);
    trace_digit_part(shape, &pen);
    return survey;
}

struct box shape_bounds(const struct shape *shape)
{
    if (shape->kind == SHAPE_DIGIT_PART) {
        struct survey survey = survey_digit_part(shape, (struct point){0});
        return survey_bounds(&survey);
    }
    if (shape->kind == SHAPE_PATH && !shape->stretched)
        return box_fitted(shape->artwork.view, shape->box);
    return shape->box;
}

/* Anywhere within an icon's bounds counts: nobody aims at the line of a letter. */
bool shape_holds(const struct shape *shape, struct point point)
{
    if (shape->kind == SHAPE_DIGIT_PART)
        return survey_digit_part(shape, point).probe_inside;
    return box_holds(shape_bounds(shape), point);
}

double word_width(const char *word)
{
    double width = 0;
    for (; *word; word++) {
        unsigned byte = (unsigned char)*word;
        if (byte >= 0x80)
            width += 0.45; /* most such characters take two bytes, and the wide ones three */
        else if (strchr(" !'(),-./:;Iijlrtf|", *word))
            width += 0.48;
        else if (strchr("%MWmw", *word))
            width += 1.25;
        else
            width += *word >= 'A' && *word <= 'Z' ? 0.94 : 0.84;
    }
    return width;
}
