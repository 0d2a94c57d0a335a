#include "panels/path.h"
#include "panels/symbols.h"
#include "tests/support/suite.h"

#include <string.h>

/* The bounds come from geometry: a cubic with both handles at h rises 3h/4, a quadratic h/2. */
static const struct {
    const char *data;
    struct box bounds;
} paths[] = {
    {"M1 2 H11 V7 Z", {1, 2, 10, 5}},
    {"m1,2 10,0 0,5z", {1, 2, 10, 5}},
    {"M0-1L.5.5 1e1-1E-0", {0, -1, 10, 1.5}},
    {"M0 0h4v4z m10 10 h1v1z", {0, 0, 11, 11}},
    {"M0 0C0 8 10 8 10 0", {0, 0, 10, 6}},
    {"M0 0c0 8 10 8 10 0s10-8 10 0", {0, -6, 20, 12}},
    {"M0 0Q5 8 10 0T20 0", {0, -4, 20, 8}},
    {"M0 0A5 5 0 0 1 10 0", {0, -5, 10, 5}},
    {"M0 0A5 5 0 0 0 10 0", {0, 0, 10, 5}},
    {"M0 0a1 1 0 0110 0", {0, -5, 10, 5}},   /* radii too small, and flags run together */
    {"M0 0A5 5 0 0 1 6 0", {0, -1, 6, 1}},   /* the centre is 4 from the chord */
    {"M0 0A5 5 0 1 1 6 0", {-2, -9, 10, 9}}, /* and the long way round */
    {"M0 0A8 2 90 0 1 4 0", {0, -8, 4, 8}},
    {"M0 0A0 5 0 0 1 4 3", {0, 0, 4, 3}},
};

START_TEST(a_path_has_the_bounds_that_geometry_gives)
{
    struct box bounds;
    struct error error;
    ck_assert_msg(measure_path(paths[_i].data, 0, &bounds, &error), "%s", error.message);
    ck_assert_double_eq_tol(bounds.x, paths[_i].bounds.x, 0.02);
    ck_assert_double_eq_tol(bounds.y, paths[_i].bounds.y, 0.02);
    ck_assert_double_eq_tol(bounds.width, paths[_i].bounds.width, 0.02);
    ck_assert_double_eq_tol(bounds.height, paths[_i].bounds.height, 0.02);
}

static const char *const mistakes[][2] = {
    {"", "starts with M"},
    {"L1 1", "starts with M"},
    {"M0 0L1", "character 7"},
    {"M0 0L1 1Z 5", "command is needed at character 11"},
    {"M0 0L1e999 1", "at most a million"},
    {"M0 0Linf 1", "character 6"},
    {"M0 0A1 1 0 2 0 3 3", "character 12"},
    {"M0 0H5", "encloses nothing"},
};

START_TEST(a_mistake_in_a_path_is_located)
{
    struct box bounds;
    struct error error;
    ck_assert(!measure_path(mistakes[_i][0], 0, &bounds, &error));
    ck_assert_msg(strstr(error.message, mistakes[_i][1]), "%s", error.message);
}

static void assert_within(const struct symbol *symbol, const char *data, double line_width)
{
    struct box room = box_grown(symbol_artwork(symbol).view, 0.3);
    struct box bounds;
    struct error error;
    ck_assert_msg(measure_path(data, line_width, &bounds, &error), "%s", error.message);
    ck_assert_msg(box_holds(room, (struct point){bounds.x, bounds.y}) &&
                      box_holds(room, (struct point){box_right(bounds), box_bottom(bounds)}),
                  "%s spills out", symbol->name);
}

START_TEST(every_symbol_is_found_by_its_name_and_stays_in_its_box)
{
    for (const struct symbol *symbol = symbols; symbol->name; symbol++) {
        ck_assert_ptr_eq(find_symbol(symbol->name), symbol);
        if (symbol->filled)
            assert_within(symbol, symbol->filled, 0);
        if (symbol->stroked)
            assert_within(symbol, symbol->stroked, symbol_artwork(symbol).line_width);
    }
    ck_assert_str_eq(find_symbol("Low_Bat")->name, "battery");
    ck_assert_ptr_null(find_symbol("ba"));
    ck_assert_ptr_null(find_symbol("_"));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_path_has_the_bounds_that_geometry_gives, 0, COUNT_OF(paths));
    tcase_add_loop_test(tests, a_mistake_in_a_path_is_located, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, every_symbol_is_found_by_its_name_and_stays_in_its_box);
}
