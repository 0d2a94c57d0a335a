/* Codes a stream of levels as a track. The result is the same whether steady frames arrive one by
 * one or as a repeat. */
#pragma once

#include "sim/golden/track.h"

/* Set the first two fields and zero the rest. */
struct coder {
    struct track *track;
    uint64_t channels;

    int64_t start_ns; /* of the frame that is being gathered */
    uint32_t step_count;
    int64_t offset_ns[MAX_WAVE_STEPS];
    int32_t levels[MAX_WAVE_STEPS][MAX_CHANNELS];

    int64_t run_frame_ns;  /* the length of the last run's first frame */
    int64_t last_start_ns; /* of the last finished frame */
    uint32_t last_waves[2];
};

/* Whether these are the levels that hold now. Absent channels must be 0. */
bool coder_holds(const struct coder *coder, const int32_t levels[MAX_CHANNELS]);
bool coder_set_levels(struct coder *coder, int64_t time_ns, const int32_t levels[MAX_CHANNELS],
                      struct error *error);
/* With `alternating`, a run may be made of two waves that take turns. */
bool coder_end_frame(struct coder *coder, int64_t time_ns, bool alternating, struct error *error);
/* The last two frames recur. */
void coder_repeat(struct coder *coder, int64_t until_ns, uint64_t pairs);
