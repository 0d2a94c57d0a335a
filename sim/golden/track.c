#include "sim/golden/track.h"

#include <string.h>

uint64_t track_channels(const struct chip_model *model, unsigned track)
{
    if (track != DRIVE_TRACK)
        return bonded_pins(model, PIN_OUTPUT) >> (track - FIRST_LOGIC_TRACK) & 1;
    return bonded_pins(model, PIN_COMMON) | bonded_pins(model, PIN_SEGMENT) << MAX_COMMONS;
}

struct pin channel_pin(const struct chip_model *model, unsigned track, unsigned channel)
{
    if (track != DRIVE_TRACK)
        return pin_at(model, PIN_OUTPUT, track - FIRST_LOGIC_TRACK);
    return channel < MAX_COMMONS ? pin_at(model, PIN_COMMON, channel)
                                 : pin_at(model, PIN_SEGMENT, channel - MAX_COMMONS);
}

bool check_golden_size(size_t count, struct error *error)
{
    return count < MAX_GOLDEN_ENTRIES ||
           fail(error, "the outputs change more than %d times, the limit for a golden",
                MAX_GOLDEN_ENTRIES);
}

static size_t used_bytes(const struct wave *wave)
{
    return offsetof(struct wave, steps) + wave->step_count * sizeof wave->steps[0];
}

bool waves_equal(const struct wave *a, const struct wave *b)
{
    return memcmp(a, b, used_bytes(a)) == 0;
}

static size_t bucket_of(const struct wave *wave)
{
    const char *bytes = (const char *)wave;
    uint64_t hash = 0;
    for (size_t at = 0; at + sizeof hash <= used_bytes(wave); at += sizeof hash) {
        uint64_t word;
        memcpy(&word, bytes + at, sizeof word);
        hash = (hash ^ hash >> 32 ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return (hash >> 48) % WAVE_BUCKETS;
}

bool track_store_wave(struct track *track, const struct wave *wave, uint32_t *index,
                      struct error *error)
{
    uint32_t *bucket = &track->buckets[bucket_of(wave)];
    for (uint32_t link = *bucket; link > 0; link = track->waves.at[link - 1].next_in_bucket) {
        *index = link - 1;
        if (waves_equal(wave, &track->waves.at[*index].wave))
            return true;
    }
    if (!check_golden_size(track->waves.count, error))
        return false;
    struct stored_wave stored = {*wave, *bucket};
    if (!LIST_ADD(track->waves, stored))
        return fail_out_of_memory(error);
    *bucket = (uint32_t)track->waves.count;
    *index = *bucket - 1;
    return true;
}

bool track_add_run(struct track *track, const struct run *run, struct error *error)
{
    return check_golden_size(track->runs.count, error) &&
           (LIST_ADD(track->runs, *run) || fail_out_of_memory(error));
}

static bool runs_equal(const struct run *a, const struct run *b)
{
    return a->start_ns == b->start_ns && a->frame_count == b->frame_count &&
           a->wave[0] == b->wave[0] && a->wave[1] == b->wave[1] && a->even_steps == b->even_steps &&
           (a->even_steps || memcmp(a->offset_ns, b->offset_ns, sizeof a->offset_ns) == 0);
}

bool tracks_coded_alike(const struct track *a, const struct track *b)
{
    bool alike = a->end_ns == b->end_ns && a->waves.count == b->waves.count &&
                 a->runs.count == b->runs.count;
    for (size_t i = 0; alike && i < a->waves.count; i++)
        alike = waves_equal(&a->waves.at[i].wave, &b->waves.at[i].wave);
    for (size_t i = 0; alike && i < a->runs.count; i++)
        alike = runs_equal(&a->runs.at[i], &b->runs.at[i]);
    return alike;
}

void track_free(struct track *track)
{
    free(track->waves.at);
    free(track->runs.at);
}

int64_t share_of(int64_t duration_ns, int64_t part, int64_t parts)
{
    if (part == parts)
        return duration_ns;
    double remainder = (double)(duration_ns % parts) * (double)part / (double)parts;
    return duration_ns / parts * part + (int64_t)remainder;
}

static int64_t run_end_ns(const struct track *track, size_t run)
{
    return run + 1 < track->runs.count ? track->runs.at[run + 1].start_ns : track->end_ns;
}

int64_t run_frame_ns(const struct track *track, size_t run)
{
    return (run_end_ns(track, run) - track->runs.at[run].start_ns) /
           track->runs.at[run].frame_count;
}

const struct wave *wave_at(const struct track *track, struct position position)
{
    return &track->waves.at[track->runs.at[position.run].wave[position.frame % 2]].wave;
}

int32_t level_at(const struct track *track, struct position position, unsigned channel)
{
    const struct wave *wave = wave_at(track, position);
    return wave->levels[wave->steps[position.step][channel]];
}

int64_t time_at(const struct track *track, struct position position)
{
    const struct run *run = &track->runs.at[position.run];
    int64_t length_ns = run_end_ns(track, position.run) - run->start_ns;
    int64_t frame_start_ns = run->start_ns + share_of(length_ns, position.frame, run->frame_count);
    if (!run->even_steps)
        return frame_start_ns + run->offset_ns[position.step];
    return frame_start_ns + share_of(length_ns / run->frame_count, position.step,
                                     wave_at(track, position)->step_count);
}

bool time_is_exact(const struct track *track, struct position position)
{
    return position.frame == 0 && (position.step == 0 || !track->runs.at[position.run].even_steps);
}

struct position next_position(const struct track *track, struct position position)
{
    if (position.step + 1 < wave_at(track, position)->step_count)
        return (struct position){position.run, position.frame, position.step + 1};
    if (position.frame + 1 < track->runs.at[position.run].frame_count)
        return (struct position){position.run, position.frame + 1, 0};
    return (struct position){position.run + 1, 0, 0};
}

bool find_position(const struct track *track, int64_t time_ns, struct position *position)
{
    if (track->runs.count == 0 || time_ns < 0 || time_ns >= track->end_ns)
        return false;
    struct position found = {0};
    for (size_t beyond = track->runs.count; beyond - found.run > 1;) {
        size_t middle = (found.run + beyond) / 2;
        *(track->runs.at[middle].start_ns <= time_ns ? &found.run : &beyond) = middle;
    }
    for (int64_t beyond = track->runs.at[found.run].frame_count; beyond - found.frame > 1;) {
        struct position middle = {found.run, (found.frame + beyond) / 2, 0};
        *(time_at(track, middle) <= time_ns ? &found.frame : &beyond) = middle.frame;
    }
    for (; found.step < wave_at(track, found)->step_count; found.step++)
        if (time_at(track, found) <= time_ns)
            *position = found;
    return true;
}
