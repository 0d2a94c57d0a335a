#include "sim/golden/matcher.h"

#include <math.h>
#include <string.h>

/* Bounds the memory that a tolerance far longer than the signals' period can take. */
enum { MAX_WAITING_EDGES = 1 << 18 };

/* Writers round reals differently, some to single precision. */
#define LEVEL_PRECISION 1e-6

bool matcher_open(struct matcher *matcher, size_t signal_count, int64_t tolerance_ns,
                  struct error *error)
{
    *matcher = (struct matcher){.signals = calloc(signal_count + 1, sizeof *matcher->signals),
                                .tolerance_ns = tolerance_ns,
                                .end_ns = {NEVER_NS, NEVER_NS},
                                .latest_stray_ns = LONG_AGO_NS};
    if (!matcher->signals)
        return fail_out_of_memory(error);
    matcher->signal_count = signal_count;
    for (size_t i = 0; i < signal_count; i++)
        matcher->signals[i].level[EXPECTED] = matcher->signals[i].level[ACTUAL] = UNKNOWN_LEVEL;
    return true;
}

void matcher_close(struct matcher *matcher)
{
    for (size_t i = 0; i < matcher->signal_count; i++)
        free(matcher->signals[i].waiting.at);
    free(matcher->signals);
}

static bool same_level(double a, double b)
{
    return a == b || fabs(a - b) <= LEVEL_PRECISION * MIN_OF(fabs(a), fabs(b));
}

static const struct edge *oldest_waiting(const struct matched_signal *signal)
{
    return signal->oldest < signal->waiting.count ? &signal->waiting.at[signal->oldest] : NULL;
}

static void drop_oldest(struct matcher *matcher, struct matched_signal *signal)
{
    matcher->waiting_count--;
    size_t left = signal->waiting.count - ++signal->oldest;
    if (left > signal->oldest)
        return;
    if (left > 0)
        memmove(signal->waiting.at, oldest_waiting(signal), left * sizeof(struct edge));
    signal->waiting.count = left;
    signal->oldest = 0;
}

/* `rival` is the other side's edge that took the partner's place, if one did. */
static void reject_oldest(struct matcher *matcher, struct matched_signal *signal,
                          const struct edge *rival)
{
    const struct edge *edge = &signal->waiting.at[signal->oldest];
    if (signal->stray_count++ == 0) {
        bool together = rival && rival->time_ns - edge->time_ns <= ROUNDING_NS;
        double other_level = together ? rival->level : signal->level[other_side(edge->side)];
        signal->first_stray = (struct stray_edge){*edge, other_level, NEVER_NS};
        signal->watching_other = !rival;
    }
    matcher->stray_count++;
    matcher->latest_stray_ns = MAX_OF(matcher->latest_stray_ns, edge->time_ns);
    drop_oldest(matcher, signal);
}

/* An edge near the other side's end may have lost its partner to that end. */
static void give_up_on_oldest(struct matcher *matcher, struct matched_signal *signal)
{
    const struct edge *edge = &signal->waiting.at[signal->oldest];
    int64_t to_end_ns = matcher->end_ns[other_side(edge->side)] - edge->time_ns;
    if (llabs(to_end_ns) < matcher->tolerance_ns && edge->time_ns < matcher->end_ns[edge->side])
        drop_oldest(matcher, signal);
    else
        reject_oldest(matcher, signal, NULL);
}

static bool within_reach(const struct matcher *matcher, const struct edge *early,
                         const struct edge *late)
{
    return late->time_ns - early->time_ns <=
           matcher->tolerance_ns + (early->rounded || late->rounded ? ROUNDING_NS : 0);
}

static bool find_partner(struct matcher *matcher, struct matched_signal *signal,
                         const struct edge *edge)
{
    const struct edge *oldest;
    while ((oldest = oldest_waiting(signal)) && !within_reach(matcher, oldest, edge))
        give_up_on_oldest(matcher, signal);

    struct stray_edge *stray = &signal->first_stray;
    if (signal->watching_other && edge->side != stray->edge.side) {
        signal->watching_other = false;
        if (signal->stray_count == 1 && same_level(edge->level, stray->edge.level))
            stray->other_time_ns = edge->time_ns;
    }
    while ((oldest = oldest_waiting(signal)) && oldest->side != edge->side) {
        if (same_level(oldest->level, edge->level)) {
            int64_t delay_ns = edge->time_ns - oldest->time_ns;
            matcher->lag_ns = edge->side == ACTUAL ? delay_ns : -delay_ns;
            matcher->pair_count++;
            drop_oldest(matcher, signal);
            return true;
        }
        reject_oldest(matcher, signal, edge);
    }
    return false;
}

bool matcher_add(struct matcher *matcher, size_t signal_index, struct edge edge)
{
    struct matched_signal *signal = &matcher->signals[signal_index];
    if (same_level(signal->level[edge.side], edge.level))
        return false;
    if (!find_partner(matcher, signal, &edge)) {
        if (matcher->waiting_count >= MAX_WAITING_EDGES && oldest_waiting(signal))
            reject_oldest(matcher, signal, NULL);
        if (LIST_ADD(signal->waiting, edge))
            matcher->waiting_count++;
        else
            matcher->out_of_memory = true;
    }
    signal->level[edge.side] = edge.level;
    return true;
}

void matcher_leap(struct matcher *matcher, const int64_t duration_ns[SIDE_COUNT])
{
    for (size_t i = 0; i < matcher->signal_count; i++) {
        struct matched_signal *signal = &matcher->signals[i];
        for (size_t at = signal->oldest; at < signal->waiting.count; at++)
            signal->waiting.at[at].time_ns += duration_ns[signal->waiting.at[at].side];
    }
    matcher->lag_ns += duration_ns[ACTUAL] - duration_ns[EXPECTED];
}

bool matcher_finish(struct matcher *matcher, struct error *error)
{
    for (size_t i = 0; i < matcher->signal_count; i++)
        while (oldest_waiting(&matcher->signals[i]))
            give_up_on_oldest(matcher, &matcher->signals[i]);
    return !matcher->out_of_memory || fail_out_of_memory(error);
}

size_t matcher_first_stray(const struct matcher *matcher)
{
    size_t first = SIZE_MAX;
    int64_t earliest_ns = NEVER_NS;
    for (size_t i = 0; i < matcher->signal_count; i++) {
        const struct matched_signal *signal = &matcher->signals[i];
        if (signal->stray_count > 0 && signal->first_stray.edge.time_ns < earliest_ns) {
            earliest_ns = signal->first_stray.edge.time_ns;
            first = i;
        }
    }
    return first;
}

size_t matcher_signals_astray(const struct matcher *matcher)
{
    size_t count = 0;
    for (size_t i = 0; i < matcher->signal_count; i++)
        count += matcher->signals[i].stray_count > 0;
    return count;
}

double stray_level(const struct stray_edge *stray, enum side side)
{
    return side == stray->edge.side ? stray->edge.level : stray->other_level;
}

void describe_lateness(const struct stray_edge *stray, struct text *text)
{
    if (stray->other_time_ns != NEVER_NS)
        text_add(text, "; the edge comes %s %s",
                 format_time(stray->other_time_ns - stray->edge.time_ns).text,
                 stray->edge.side == EXPECTED ? "late" : "early");
}
