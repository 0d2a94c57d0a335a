#include "gui/draw/screen.h"

#include "gui/draw/panes.h"

#include <math.h>

/* The layout never has less room than the first size: a smaller window shrinks everything. Past
 * the second, it grows everything. */
enum { TIGHT_WIDTH = 1200, TIGHT_HEIGHT = 750, ROOMY_WIDTH = 1600, ROOMY_HEIGHT = 1000 };
enum { TOOLBAR_HEIGHT = 48, PROMPT_HEIGHT = 36, KNOBS_HEIGHT = 54, METER_WIDTH = 264 };
#define SIDE_SHARE 0.31
#define GLASS_SHARE 0.38

static bool check(cairo_status_t status, struct error *error)
{
    return status == CAIRO_STATUS_SUCCESS ||
           fail(error, "cannot draw the window: %s", cairo_status_to_string(status));
}

bool screen_resize(struct screen *screen, int width, int height, double density,
                   struct error *error)
{
    if (screen->surface && cairo_image_surface_get_width(screen->surface) == width &&
        cairo_image_surface_get_height(screen->surface) == height)
        return true;
    screen_free(screen);
    double largest = fmin((double)width / TIGHT_WIDTH, (double)height / TIGHT_HEIGHT);
    double smallest = fmin((double)width / ROOMY_WIDTH, (double)height / ROOMY_HEIGHT);
    screen->scale = clamped(density, smallest, largest);
    screen->surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    for (enum style style = 0; style < STYLE_COUNT; style++)
        screen->fonts[style] = create_font(style, screen->scale);
    return check(cairo_surface_status(screen->surface), error);
}

void screen_free(struct screen *screen)
{
    for (enum style style = 0; style < STYLE_COUNT; style++)
        cairo_scaled_font_destroy(screen->fonts[style]);
    cairo_surface_destroy(screen->glass_image.body);
    cairo_surface_destroy(screen->glass_image.whole);
    cairo_surface_destroy(screen->surface);
    *screen = (struct screen){0};
}

static void draw_side(struct canvas *canvas, const struct app *app, struct box box)
{
    const struct bench *bench = app->bench;
    bool with_registers = !app->lesson;
    double height = chip_pane_height(bench, with_registers);
    if (app->lesson) {
        draw_chip_pane(canvas, bench, cut_bottom(&box, height), with_registers);
        cut_bottom(&box, GAP);
        draw_lesson_pane(canvas, app, box);
    } else {
        draw_chip_pane(canvas, bench, cut_top(&box, height), with_registers);
        cut_top(&box, GAP);
        draw_log_pane(canvas, bench, box);
    }
}

static void draw_bench(struct canvas *canvas, const struct app *app, struct box box)
{
    const struct bench *bench = app->bench;
    box = inset(box, GAP, 0);
    draw_toolbar(canvas, app, cut_top(&box, TOOLBAR_HEIGHT));
    draw_prompt_bar(canvas, app, inset(cut_bottom(&box, PROMPT_HEIGHT + 2 * GAP), 0, GAP));
    draw_side(canvas, app, cut_right(&box, round(box.width * SIDE_SHARE)));
    cut_right(&box, GAP);

    struct box top = cut_top(&box, round(box.height * GLASS_SHARE));
    draw_meter_pane(canvas, bench, cut_right(&top, METER_WIDTH));
    cut_right(&top, GAP);
    draw_glass_pane(canvas, bench, top);
    draw_knobs(canvas, bench, inset(cut_top(&box, KNOBS_HEIGHT + 2 * GAP), 0, GAP));
    draw_scope_pane(canvas, bench, box);
}

static void draw_everything(struct canvas *canvas, const struct app *app, struct box box)
{
    bool covered = app->overlay == OVERLAY_HELP || app->overlay == OVERLAY_PINS;
    fill_box(canvas, box, BACKDROP, 1);
    canvas->pointer = covered ? (struct point){-1, -1} : app->pointer;
    if (app_shows_bench(app))
        draw_bench(canvas, app, box);
    else
        draw_start_screen(canvas, app, box);

    canvas->pointer = app->pointer;
    if (app->overlay == OVERLAY_HELP)
        draw_help(canvas, box);
    if (app->overlay == OVERLAY_PINS)
        draw_pin_chooser(canvas, app->bench, box);
    if (app->problem.message[0])
        draw_problem(canvas, app->problem.message, box);
    if (canvas->tip[0])
        draw_tip(canvas, box);
}

bool screen_draw(struct screen *screen, struct app *app, struct error *error)
{
    cairo_surface_t *image = screen->surface;
    struct canvas canvas = {.cairo = cairo_create(image),
                            .pixels = (void *)cairo_image_surface_get_data(image),
                            .width = cairo_image_surface_get_width(image),
                            .height = cairo_image_surface_get_height(image),
                            .stride = cairo_image_surface_get_stride(image) / (int)sizeof(uint32_t),
                            .scale = screen->scale,
                            .fonts = screen->fonts,
                            .glass_image = &screen->glass_image,
                            .controls = &app->controls};
    if (screen->benches_seen != app->benches_opened)
        screen->glass_image.current = false;
    screen->benches_seen = app->benches_opened;
    app->controls.count = 0;
    cairo_scale(canvas.cairo, canvas.scale, canvas.scale);
    draw_everything(&canvas, app,
                    (struct box){0, 0, canvas.width / canvas.scale, canvas.height / canvas.scale});
    cairo_status_t status = cairo_status(canvas.cairo);
    cairo_destroy(canvas.cairo);
    cairo_surface_flush(image);
    return check(status, error);
}
