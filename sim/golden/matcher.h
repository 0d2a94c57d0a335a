/* Pairs the edges of two sets of signals: each must have a partner that goes to the same level
 * within the tolerance. It streams, keeping only the edges that still wait for a partner. */
#pragma once

#include "sim/golden/trace.h"

#include <float.h>

#define UNKNOWN_LEVEL DBL_MAX
#define FLOATING_LEVEL (-DBL_MAX)

/* What is added to the tolerance for a time that was worked out from the length of a run. */
enum { ROUNDING_NS = 10 };

struct edge {
    int64_t time_ns;
    double level;
    enum side side;
    bool rounded;
};

/* The first edge of a signal that has no partner. */
struct stray_edge {
    struct edge edge;
    double other_level;    /* where the other side stood */
    int64_t other_time_ns; /* of its next edge, if that goes to the same level; else NEVER_NS */
};

struct matched_signal {
    double level[SIDE_COUNT];
    LIST_OF(struct edge) waiting; /* all of one side */
    size_t oldest;                /* those before it are done */
    uint64_t stray_count;
    struct stray_edge first_stray;
    bool watching_other; /* for `other_time_ns` */
};

struct matcher {
    struct matched_signal *signals;
    size_t signal_count;
    int64_t tolerance_ns;
    int64_t end_ns[SIDE_COUNT]; /* set each as soon as it is known */
    int64_t lag_ns;             /* actual minus expected, for the latest pair */
    int64_t latest_stray_ns;
    uint64_t pair_count;
    uint64_t stray_count;
    size_t waiting_count;
    bool out_of_memory;
};

bool matcher_open(struct matcher *matcher, size_t signal_count, int64_t tolerance_ns,
                  struct error *error);
void matcher_close(struct matcher *matcher);

/* In the order of time, over both sides. Returns false if the level is no change. */
bool matcher_add(struct matcher *matcher, size_t signal, struct edge edge);
/* Each side leaps over a stretch that is known to match. */
void matcher_leap(struct matcher *matcher, const int64_t duration_ns[SIDE_COUNT]);
/* Counts as stray whatever still waits. */
bool matcher_finish(struct matcher *matcher, struct error *error);

/* The signal with the earliest stray edge; of several, the first. SIZE_MAX if there is none. */
size_t matcher_first_stray(const struct matcher *matcher);
size_t matcher_signals_astray(const struct matcher *matcher);
/* The level that one side had just after a stray edge. */
double stray_level(const struct stray_edge *stray, enum side side);
/* Adds "; the edge comes 5 us late" if it seems only to have moved. */
void describe_lateness(const struct stray_edge *stray, struct text *text);
