#include "sim/golden/coder.h"

#include <string.h>

/* Edge times are rounded to whole nanoseconds, so equal intervals can differ by one. */
enum { JITTER_NS = 1 };

static bool nearly(int64_t a_ns, int64_t b_ns, int64_t slack_ns)
{
    return llabs(a_ns - b_ns) <= slack_ns;
}

static uint32_t rank_of(const struct wave *wave, int32_t level)
{
    uint32_t rank = 0;
    while (rank < wave->level_count && wave->levels[rank] < level)
        rank++;
    return rank;
}

static bool add_level(struct wave *wave, int32_t level, struct error *error)
{
    uint32_t rank = rank_of(wave, level);
    if (rank < wave->level_count && wave->levels[rank] == level)
        return true;
    if (wave->level_count == MAX_WAVE_LEVELS)
        return fail(error, "one frame has over %d levels", MAX_WAVE_LEVELS);
    memmove(&wave->levels[rank + 1], &wave->levels[rank],
            (wave->level_count++ - rank) * sizeof level);
    wave->levels[rank] = level;
    return true;
}

static bool make_wave(const struct coder *coder, struct wave *wave, struct error *error)
{
    *wave = (struct wave){.step_count = coder->step_count};
    for (uint32_t step = 0; step < coder->step_count; step++)
        for (unsigned channel = 0; coder->channels >> channel; channel++)
            if (coder->channels & BIT64(channel) &&
                !add_level(wave, coder->levels[step][channel], error))
                return false;
    for (uint32_t step = 0; step < coder->step_count; step++)
        for (unsigned channel = 0; coder->channels >> channel; channel++)
            if (coder->channels & BIT64(channel))
                wave->steps[step][channel] = (uint8_t)rank_of(wave, coder->levels[step][channel]);
    return true;
}

static bool keeps_time_with(const struct coder *coder, const struct run *run, int64_t length_ns)
{
    if (coder->track->waves.at[run->wave[0]].wave.step_count != coder->step_count)
        return false;
    for (uint32_t step = 0; step < coder->step_count; step++)
        if (!nearly(coder->offset_ns[step], run->offset_ns[step], JITTER_NS))
            return false;
    return nearly(length_ns, coder->run_frame_ns, JITTER_NS);
}

static bool start_run(struct coder *coder, uint32_t wave, int64_t length_ns, struct error *error)
{
    struct run run = {coder->start_ns, .frame_count = 1, .wave = {wave, wave}, .even_steps = true};
    for (uint32_t step = 0; step < coder->step_count; step++) {
        run.offset_ns[step] = coder->offset_ns[step];
        run.even_steps &= nearly(run.offset_ns[step], share_of(length_ns, step, coder->step_count),
                                 2 * JITTER_NS);
    }
    coder->run_frame_ns = length_ns;
    return track_add_run(coder->track, &run, error);
}

/* The first of two alternating frames turns out to have been a transition: it stands alone. */
static bool restart_pair(struct coder *coder, struct run *run, uint32_t wave, struct error *error)
{
    struct run pair = *run;
    pair.start_ns = coder->last_start_ns;
    pair.wave[0] = run->wave[1];
    pair.wave[1] = wave;
    run->frame_count = 1;
    run->wave[1] = run->wave[0];
    return track_add_run(coder->track, &pair, error);
}

static bool add_frame(struct coder *coder, uint32_t wave, int64_t length_ns, bool alternating,
                      struct error *error)
{
    struct run *run = LIST_LAST(coder->track->runs);
    if (!run || !keeps_time_with(coder, run, length_ns))
        return start_run(coder, wave, length_ns, error);
    if (alternating && run->frame_count == 1)
        run->wave[1] = wave;
    if (run->wave[run->frame_count % 2] == wave) {
        run->frame_count++;
        return true;
    }
    if (alternating && run->frame_count == 2)
        return restart_pair(coder, run, wave, error);
    return start_run(coder, wave, length_ns, error);
}

/* The levels that hold now are the first step of the next frame. */
static void start_frame(struct coder *coder, int64_t time_ns, uint32_t present_step)
{
    memmove(coder->levels[0], coder->levels[present_step], sizeof coder->levels[0]);
    coder->start_ns = time_ns;
    coder->step_count = 1;
}

bool coder_end_frame(struct coder *coder, int64_t time_ns, bool alternating, struct error *error)
{
    int64_t length_ns = time_ns - coder->start_ns;
    if (length_ns == 0 || coder->step_count == 0)
        return true;
    uint32_t present_step = coder->step_count - 1;
    if (coder->offset_ns[present_step] == length_ns)
        coder->step_count--;

    struct wave wave;
    uint32_t index = 0;
    if (!make_wave(coder, &wave, error) || !track_store_wave(coder->track, &wave, &index, error) ||
        !add_frame(coder, index, length_ns, alternating, error))
        return false;
    coder->last_start_ns = coder->start_ns;
    coder->last_waves[0] = coder->last_waves[1];
    coder->last_waves[1] = index;
    start_frame(coder, time_ns, present_step);
    return true;
}

bool coder_holds(const struct coder *coder, const int32_t levels[MAX_CHANNELS])
{
    return coder->step_count > 0 &&
           memcmp(coder->levels[coder->step_count - 1], levels, sizeof coder->levels[0]) == 0;
}

bool coder_set_levels(struct coder *coder, int64_t time_ns, const int32_t levels[MAX_CHANNELS],
                      struct error *error)
{
    if (coder->step_count == MAX_WAVE_STEPS && !coder_end_frame(coder, time_ns, false, error))
        return false;
    int64_t offset_ns = time_ns - coder->start_ns;
    if (coder->step_count > 0 && coder->offset_ns[coder->step_count - 1] == offset_ns)
        coder->step_count--;
    if (coder_holds(coder, levels))
        return true;
    coder->offset_ns[coder->step_count] = offset_ns;
    memcpy(coder->levels[coder->step_count++], levels, sizeof coder->levels[0]);
    return true;
}

void coder_repeat(struct coder *coder, int64_t until_ns, uint64_t pairs)
{
    struct run *run = LIST_LAST(coder->track->runs);
    if (!run)
        return;
    if (run->frame_count == 1)
        run->wave[1] = coder->last_waves[0];
    run->frame_count += 2 * (int64_t)pairs;
    coder->start_ns = until_ns;
}
