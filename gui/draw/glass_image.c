#include "gui/draw/glass_image.h"

#include "panels/draw/draw.h"

#include <math.h>

#define LEAST_VISIBLE_CHANGE (1 / 256.0)

static bool look_alike(const double *a, const double *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (fabs(a[i] - b[i]) >= LEAST_VISIBLE_CHANGE)
            return false;
    return true;
}

static bool is_unchanged(const struct appearance *kept, const struct appearance *now)
{
    for (size_t common = 0; common < MAX_COMMONS; common++)
        if (!look_alike(kept->contrast[common], now->contrast[common], MAX_SEGMENTS))
            return false;
    return kept->keys_down == now->keys_down && look_alike(kept->lamp, now->lamp, MAX_LAMPS);
}

static void repaint(struct glass_image *image, const struct panel *panel,
                    const struct appearance *appearance)
{
    struct canvas canvas = {.cairo = cairo_create(image->surface)};
    set_shade(&canvas, PANE, 1);
    cairo_paint(canvas.cairo);
    draw_panel(canvas.cairo, panel, appearance,
               (struct box){0, 0, cairo_image_surface_get_width(image->surface),
                            cairo_image_surface_get_height(image->surface)});
    cairo_destroy(canvas.cairo);
    image->appearance = *appearance;
    image->current = true;
}

void draw_kept_panel(struct canvas *canvas, const struct panel *panel,
                     const struct appearance *appearance, struct box box)
{
    struct glass_image *image = canvas->glass_image;
    double scale = canvas->scale;
    if (!image->surface)
        image->surface = cairo_image_surface_create(
            CAIRO_FORMAT_RGB24, (int)lround(box.width * scale), (int)lround(box.height * scale));
    if (!image->current || !is_unchanged(&image->appearance, appearance))
        repaint(image, panel, appearance);
    cairo_save(canvas->cairo);
    cairo_identity_matrix(canvas->cairo);
    cairo_set_source_surface(canvas->cairo, image->surface, round(box.x * scale),
                             round(box.y * scale));
    cairo_paint(canvas->cairo);
    cairo_restore(canvas->cairo);
}
