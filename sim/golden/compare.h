/* Where two traces of one chip differ. */
#pragma once

#include "sim/golden/golden.h"
#include "sim/golden/matcher.h"

struct edge_difference {
    uint64_t count;   /* of the edges, on both sides, that have no partner */
    bool count_cut;   /* there were too many to count them all */
    size_t pin_count; /* that have such edges */
    unsigned track;   /* of the first */
    unsigned channel;
    uint64_t channels; /* all of that track's that differ */
    struct stray_edge first;
};

struct picture_difference {
    size_t alike;             /* how many pictures agree before the first that does not */
    size_t count[SIDE_COUNT]; /* from there until they agree for good */
    size_t unlike;            /* of those, taken in pairs */
};

struct comparison {
    const struct trace *traces[SIDE_COUNT];
    struct edge_difference edges;
    struct picture_difference pictures;
};

/* Fills in all but `traces`. */
bool compare_traces(struct comparison *comparison, enum golden_match match, int64_t tolerance_ns,
                    struct error *error);
bool pictures_differ(const struct comparison *comparison);
/* A side's picture at the first difference in pictures, else in edges. */
const struct shown *picture_in_question(const struct comparison *comparison, enum side side);
/* A time at which a side drives that picture, or else the time of the first stray edge. */
int64_t time_in_question(const struct comparison *comparison, enum side side);
/* The cells that are lit or blinking in one of those two pictures and not in the other. */
struct cells cells_in_question(const struct comparison *comparison);
