#include "sim/golden/compare.h"

#include <string.h>

enum {
    /* Two frames show every edge of a run, and one more lets the two sides' edges meet. */
    SETTLING_FRAMES = 3,
    MAX_COUNTED_EDGES = 1000000,
};

/* One side's way through a track. */
struct walker {
    const struct track *track;
    struct position at;
    int64_t time_ns; /* NEVER_NS after the last step */
    int64_t last_busy_frame;
};

static void move_to(struct walker *walker, struct position position)
{
    if (position.run != walker->at.run)
        walker->last_busy_frame = 0;
    walker->at = position;
    walker->time_ns =
        position.run < walker->track->runs.count ? time_at(walker->track, position) : NEVER_NS;
}

static void take_step(struct walker *walker, enum side side, uint64_t channels,
                      struct matcher *matcher)
{
    const struct wave *wave = wave_at(walker->track, walker->at);
    struct edge edge = {walker->time_ns, .side = side,
                        .rounded = !time_is_exact(walker->track, walker->at)};
    for (uint64_t left = channels; left != 0; left &= left - 1) {
        unsigned channel = (unsigned)__builtin_ctzll(left);
        edge.level = wave->levels[wave->steps[walker->at.step][channel]];
        if (matcher_add(matcher, channel, edge))
            walker->last_busy_frame = walker->at.frame;
    }
    bool flat = walker->at.frame - walker->last_busy_frame >= SETTLING_FRAMES;
    move_to(walker, flat ? (struct position){.run = walker->at.run + 1}
                         : next_position(walker->track, walker->at));
}

static bool runs_have_same_waves(const struct walker *a, const struct walker *b)
{
    const struct wave *waves[SIDE_COUNT][2];
    for (int64_t frame = 0; frame < 2; frame++) {
        waves[0][frame] = wave_at(a->track, (struct position){a->at.run, frame, 0});
        waves[1][frame] = wave_at(b->track, (struct position){b->at.run, frame, 0});
    }
    return (waves_equal(waves[0][0], waves[1][0]) && waves_equal(waves[0][1], waves[1][1])) ||
           (waves_equal(waves[0][0], waves[1][1]) && waves_equal(waves[0][1], waves[1][0]));
}

/* How many frames both sides have ahead in which only a drift could make a difference. */
static int64_t steady_frames_ahead(const struct walker walkers[SIDE_COUNT],
                                   const struct matcher *matcher)
{
    int64_t frames = INT64_MAX;
    for (enum side side = EXPECTED; side < SIDE_COUNT; side++) {
        const struct walker *walker = &walkers[side];
        if (walker->time_ns == NEVER_NS || walker->at.frame < SETTLING_FRAMES)
            return 0;
        const struct run *run = &walker->track->runs.at[walker->at.run];
        int64_t calm_ns = walker->time_ns - MAX_OF(run->start_ns, matcher->latest_stray_ns) -
                          llabs(matcher->lag_ns);
        if (calm_ns < SETTLING_FRAMES * run_frame_ns(walker->track, walker->at.run))
            return 0;
        frames = MIN_OF(frames, run->frame_count - walker->at.frame - 1);
    }
    return runs_have_same_waves(&walkers[EXPECTED], &walkers[ACTUAL]) ? frames : 0;
}

/* Leaps as far as the drift between the sides stays within the tolerance. */
static void leap_over_steady_frames(struct walker walkers[SIDE_COUNT], struct matcher *matcher)
{
    for (int64_t pairs = steady_frames_ahead(walkers, matcher) / 2; pairs > 0; pairs /= 2) {
        struct position landing[SIDE_COUNT];
        int64_t duration_ns[SIDE_COUNT];
        for (enum side side = EXPECTED; side < SIDE_COUNT; side++) {
            landing[side] = walkers[side].at;
            landing[side].frame += 2 * pairs;
            duration_ns[side] = time_at(walkers[side].track, landing[side]) - walkers[side].time_ns;
        }
        int64_t lag_ns = matcher->lag_ns + duration_ns[ACTUAL] - duration_ns[EXPECTED];
        if (llabs(lag_ns) > matcher->tolerance_ns + ROUNDING_NS)
            continue;
        matcher_leap(matcher, duration_ns);
        for (enum side side = EXPECTED; side < SIDE_COUNT; side++) {
            move_to(&walkers[side], landing[side]);
            walkers[side].last_busy_frame += 2 * pairs;
        }
        return;
    }
}

/* False if it stopped counting. */
static bool walk_tracks(const struct comparison *comparison, unsigned track, uint64_t channels,
                        struct matcher *matcher)
{
    struct walker walkers[SIDE_COUNT];
    for (enum side side = EXPECTED; side < SIDE_COUNT; side++) {
        walkers[side] = (struct walker){.track = &comparison->traces[side]->tracks[track]};
        move_to(&walkers[side], (struct position){0});
        matcher->end_ns[side] = walkers[side].track->end_ns;
    }
    while (matcher->stray_count < MAX_COUNTED_EDGES && !matcher->out_of_memory) {
        if (walkers[EXPECTED].at.step == 0)
            leap_over_steady_frames(walkers, matcher);
        enum side side = walkers[ACTUAL].time_ns < walkers[EXPECTED].time_ns ? ACTUAL : EXPECTED;
        if (walkers[side].time_ns == NEVER_NS)
            return true;
        take_step(&walkers[side], side, channels, matcher);
    }
    return false;
}

static void add_strays(struct edge_difference *edges, unsigned track, const struct matcher *matcher)
{
    size_t channel = matcher_first_stray(matcher);
    if (channel == SIZE_MAX)
        return;
    const struct stray_edge *first = &matcher->signals[channel].first_stray;
    if (edges->count == 0 || first->edge.time_ns < edges->first.edge.time_ns) {
        edges->track = track;
        edges->channel = (unsigned)channel;
        edges->first = *first;
        edges->channels = 0;
        for (size_t i = 0; i < matcher->signal_count; i++)
            edges->channels |= matcher->signals[i].stray_count > 0 ? BIT64(i) : 0;
    }
    edges->count += matcher->stray_count;
    edges->pin_count += matcher_signals_astray(matcher);
}

static bool compare_track(struct comparison *comparison, unsigned track, int64_t tolerance_ns,
                          struct error *error)
{
    const struct trace *const *traces = comparison->traces;
    uint64_t channels = track_channels(traces[ACTUAL]->model, track);
    if (channels == 0 ||
        tracks_coded_alike(&traces[EXPECTED]->tracks[track], &traces[ACTUAL]->tracks[track]))
        return true;
    struct matcher matcher;
    if (!matcher_open(&matcher, MAX_CHANNELS, tolerance_ns, error))
        return false;
    comparison->edges.count_cut |= !walk_tracks(comparison, track, channels, &matcher);
    bool finished = matcher_finish(&matcher, error);
    add_strays(&comparison->edges, track, &matcher);
    matcher_close(&matcher);
    return finished;
}

/* Captions count too where both sides read them from a panel that the user chose. */
static bool pictures_alike(const struct comparison *comparison, size_t expected_number,
                           size_t actual_number)
{
    const struct trace *const *traces = comparison->traces;
    const struct shown *a = trace_picture(traces[EXPECTED], expected_number);
    const struct shown *b = trace_picture(traces[ACTUAL], actual_number);
    bool captioned = traces[EXPECTED]->panel[0] && traces[ACTUAL]->panel[0];
    return memcmp(&a->picture.steady, &b->picture.steady, sizeof(struct cells)) == 0 &&
           memcmp(&a->picture.blinking, &b->picture.blinking, sizeof(struct cells)) == 0 &&
           memcmp(a->picture.lamp, b->picture.lamp, sizeof a->picture.lamp) == 0 &&
           (!captioned || strcmp(a->caption, b->caption) == 0);
}

static void compare_pictures(struct comparison *comparison)
{
    size_t expected = comparison->traces[EXPECTED]->pictures.count;
    size_t actual = comparison->traces[ACTUAL]->pictures.count;
    size_t alike = 0;
    while (alike < MIN_OF(expected, actual) && pictures_alike(comparison, alike + 1, alike + 1))
        alike++;
    while (alike < MIN_OF(expected, actual) && pictures_alike(comparison, expected, actual)) {
        expected--;
        actual--;
    }
    size_t unlike = 0;
    for (size_t number = alike + 1; number <= MIN_OF(expected, actual); number++)
        unlike += !pictures_alike(comparison, number, number);
    comparison->pictures =
        (struct picture_difference){alike, {expected - alike, actual - alike}, unlike};
}

bool compare_traces(struct comparison *comparison, enum golden_match match, int64_t tolerance_ns,
                    struct error *error)
{
    compare_pictures(comparison);
    comparison->edges = (struct edge_difference){0};
    for (unsigned track = 0; track < TRACK_COUNT && match == MATCH_WAVEFORM; track++)
        if (!compare_track(comparison, track, tolerance_ns, error))
            return false;
    return true;
}

bool pictures_differ(const struct comparison *comparison)
{
    return comparison->pictures.count[EXPECTED] + comparison->pictures.count[ACTUAL] > 0;
}

const struct shown *picture_in_question(const struct comparison *comparison, enum side side)
{
    const struct trace *trace = comparison->traces[side];
    if (!pictures_differ(comparison))
        return trace_picture(trace, trace_picture_at(trace, comparison->edges.first.edge.time_ns));
    return trace_picture(trace,
                         comparison->pictures.alike + (comparison->pictures.count[side] > 0));
}

int64_t time_in_question(const struct comparison *comparison, enum side side)
{
    if (!pictures_differ(comparison))
        return comparison->edges.first.edge.time_ns;
    /* A side that lacks the picture is taken at the time that the other side shows it. */
    enum side showing = comparison->pictures.count[side] > 0 ? side : other_side(side);
    return picture_in_question(comparison, showing)->picture.since_ns + PICTURE_HOLD_NS / 2;
}

struct cells cells_in_question(const struct comparison *comparison)
{
    const struct picture *pictures[SIDE_COUNT];
    for (enum side side = EXPECTED; side < SIDE_COUNT; side++)
        pictures[side] = &picture_in_question(comparison, side)->picture;
    struct cells cells;
    for (unsigned row = 0; row < MAX_COMMONS; row++)
        cells.row[row] = (pictures[0]->steady.row[row] ^ pictures[1]->steady.row[row]) |
                         (pictures[0]->blinking.row[row] ^ pictures[1]->blinking.row[row]);
    return cells;
}
