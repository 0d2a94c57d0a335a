#include "panels/pen.h"

#include <math.h>

enum { CHORDS_PER_CURVE = 12 };

static void include_point(struct survey *survey, struct point point)
{
    survey->least = (struct point){fmin(survey->least.x, point.x), fmin(survey->least.y, point.y)};
    survey->most = (struct point){fmax(survey->most.x, point.x), fmax(survey->most.y, point.y)};
}

static void survey_move(void *context, struct point to)
{
    struct survey *survey = context;
    survey->at = survey->start = to;
}

static void survey_line(void *context, struct point to)
{
    struct survey *survey = context;
    struct point from = survey->at;
    struct point probe = survey->probe;
    if ((from.y > probe.y) != (to.y > probe.y) &&
        probe.x < from.x + (to.x - from.x) * (probe.y - from.y) / (to.y - from.y))
        survey->probe_inside = !survey->probe_inside;
    include_point(survey, from);
    include_point(survey, to);
    survey->at = to;
}

static double bezier(double t, double from, double first, double second, double to)
{
    double u = 1 - t;
    return u * u * u * from + 3 * u * t * (u * first + t * second) + t * t * t * to;
}

static void survey_curve(void *context, const struct point points[3])
{
    struct point from = ((struct survey *)context)->at;
    for (int chord = 1; chord <= CHORDS_PER_CURVE; chord++) {
        double t = (double)chord / CHORDS_PER_CURVE;
        survey_line(context,
                    (struct point){bezier(t, from.x, points[0].x, points[1].x, points[2].x),
                                   bezier(t, from.y, points[0].y, points[1].y, points[2].y)});
    }
}

static void survey_close(void *context)
{
    survey_line(context, ((struct survey *)context)->start);
}

struct pen survey_pen(struct survey *survey, struct point probe)
{
    *survey = (struct survey){
        .least = {HUGE_VAL, HUGE_VAL}, .most = {-HUGE_VAL, -HUGE_VAL}, .probe = probe};
    return (struct pen){survey, survey_move, survey_line, survey_curve, survey_close};
}

struct box survey_bounds(const struct survey *survey)
{
    if (survey->least.x > survey->most.x)
        return (struct box){0};
    return (struct box){survey->least.x, survey->least.y, survey->most.x - survey->least.x,
                        survey->most.y - survey->least.y};
}
