#include "chips/catalog.h"
#include "panels/draw/draw.h"
#include "tests/support/suite.h"

#include <stdlib.h>

struct rgb {
    int red;
    int green;
    int blue;
};

static struct panel *builtin(const char *name)
{
    struct error error;
    return panel_parse(builtin_panel_text(name), name, chip_models, NULL, &error);
}

static cairo_t *portrait(const struct panel *panel, struct appearance appearance, struct box area)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)area.width, (int)area.height);
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    draw_portrait(cairo, panel, &appearance, area);
    return cairo;
}

static struct rgb colour_at(const struct panel *panel, struct appearance appearance,
                            struct point point)
{
    struct box area = panel_area(panel, 100e3);
    struct placement placement = place_panel(panel, area);
    cairo_t *cairo = portrait(panel, appearance, area);
    ck_assert_int_eq(cairo_status(cairo), CAIRO_STATUS_SUCCESS);
    const uint32_t *pixels = (const void *)cairo_image_surface_get_data(cairo_get_target(cairo));
    int x = (int)(placement.origin.x + point.x * placement.scale);
    int y = (int)(placement.origin.y + point.y * placement.scale);
    uint32_t pixel = pixels[y * (int)area.width + x];
    cairo_destroy(cairo);
    return (struct rgb){pixel >> 16 & 0xFF, pixel >> 8 & 0xFF, pixel & 0xFF};
}

static struct point on_first_element(const struct panel *panel)
{
    return box_centre(shape_bounds(&panel->elements[0].shape));
}

START_TEST(a_segment_darkens_with_its_contrast_and_shows_faintly_unlit)
{
    struct panel *panel = builtin("clock");
    struct point on = on_first_element(panel);
    int ground = colour_at(panel, even_appearance(1, 0), (struct point){on.x, on.y + 5}).green;
    int unlit = colour_at(panel, even_appearance(0, 0), on).green;
    int half = colour_at(panel, even_appearance(0.5, 0), on).green;
    int lit = colour_at(panel, even_appearance(1, 0), on).green;
    ck_assert(unlit < ground - 3 && unlit > ground - 20);
    ck_assert_int_lt(abs(2 * half - unlit - lit), 30);
    ck_assert_int_lt(lit, ground / 4);
    panel_free(panel);
}

START_TEST(negative_glass_is_bright_where_it_is_driven)
{
    struct panel *panel = builtin("radio");
    ck_assert_int_lt(colour_at(panel, even_appearance(0, 0), on_first_element(panel)).red, 50);
    ck_assert_int_gt(colour_at(panel, even_appearance(1, 0), on_first_element(panel)).red, 200);
    panel_free(panel);
}

START_TEST(the_backlight_and_lamps_dim)
{
    struct panel *panel = builtin("appliance");
    struct point spots[] = {on_first_element(panel), box_centre(panel->lamps[1].box)};
    int off = colour_at(panel, even_appearance(0, 0), spots[_i]).green;
    int dimmed = colour_at(panel, even_appearance(0, 0.25), spots[_i]).green;
    int full = colour_at(panel, even_appearance(0, 1), spots[_i]).green;
    ck_assert(off + 20 < dimmed && dimmed + 20 < full);
    panel_free(panel);
}

START_TEST(any_area_can_be_drawn_in)
{
    static const struct box areas[] = {{0, 0, 0, 0}, {0, 0, 1, 1}, {0, 0, 3000, 2}, {0, 0, 40, 30}};
    struct panel *panel = builtin("radio");
    cairo_t *cairo = portrait(panel, even_appearance(1, 1), areas[_i]);
    draw_highlight(cairo, panel, &panel->cells, panel->ink, areas[_i]);
    draw_cell_names(cairo, panel, areas[_i]);
    ck_assert_int_eq(cairo_status(cairo), CAIRO_STATUS_SUCCESS);
    cairo_destroy(cairo);
    panel_free(panel);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_segment_darkens_with_its_contrast_and_shows_faintly_unlit);
    tcase_add_test(tests, negative_glass_is_bright_where_it_is_driven);
    tcase_add_loop_test(tests, the_backlight_and_lamps_dim, 0, 2);
    tcase_add_loop_test(tests, any_area_can_be_drawn_in, 0, 4);
}
