#include "sim/golden/trace.h"

#include <inttypes.h>
#include <string.h>

/* One word, so that a line splits at its spaces. */
static struct quantity time_word(int64_t ns)
{
    struct quantity word = format_time(ns);
    char *space = strchr(word.text, ' ');
    if (space)
        memmove(space, space + 1, strlen(space));
    return word;
}

/* " COM0 SEG4-SEG9 SEG12" */
static void write_pins(const struct chip_model *model, uint64_t channels, FILE *out)
{
    for (unsigned first = 0; first < MAX_CHANNELS; first++) {
        if (!(channels & BIT64(first)))
            continue;
        unsigned last = first;
        while (channels & BIT64(last + 1) && last + 1 != MAX_COMMONS)
            last++;
        fprintf(out, " %s", channel_pin(model, DRIVE_TRACK, first).name);
        if (last > first)
            fprintf(out, "-%s", channel_pin(model, DRIVE_TRACK, last).name);
        first = last;
    }
    fputc('\n', out);
}

static void write_cells(const struct chip_model *model, const char *state,
                        const struct cells *cells, FILE *out)
{
    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        if (cells->row[common] == 0)
            continue;
        fprintf(out, "  %s", state);
        write_pins(model, BIT64(common) | cells->row[common] << MAX_COMMONS, out);
    }
}

static void write_picture(const struct chip_model *model, const struct shown *shown, FILE *out)
{
    fprintf(out, "\npicture %s %s\n", time_word(shown->picture.since_ns).text, shown->caption);
    write_cells(model, "lit", &shown->picture.steady, out);
    write_cells(model, "blinking", &shown->picture.blinking, out);
    for (int lamp = 0; lamp < MAX_LAMPS; lamp++)
        if (shown->picture.lamp[lamp] > 0)
            fprintf(out, "  lamp %d %d\n", lamp + 1, shown->picture.lamp[lamp]);
}

static void write_settings(const struct trace *trace, FILE *out)
{
    fputs("\nsettings\n", out);
    for (size_t i = 0; i < trace->settings.count; i++) {
        const struct setting *setting = &trace->settings.at[i];
        fprintf(out, "  %-12s %s: %s\n", time_word(setting->since_ns).text, setting->name,
                setting->value);
    }
}

static bool steps_alike(const struct wave *wave, unsigned channel, unsigned other)
{
    for (uint32_t step = 0; step < wave->step_count; step++)
        if (wave->steps[step][channel] != wave->steps[step][other])
            return false;
    return true;
}

static void write_wave(const struct chip_model *model, size_t number, const struct wave *wave,
                       FILE *out)
{
    fprintf(out, "\nwave %zu volts", number);
    for (uint32_t level = 0; level < wave->level_count; level++)
        fprintf(out, " %s", format_fixed(wave->levels[level], 3).text);
    fputc('\n', out);

    for (uint64_t left = track_channels(model, DRIVE_TRACK); left != 0;) {
        unsigned first = (unsigned)__builtin_ctzll(left);
        uint64_t alike = 0;
        for (unsigned channel = first; channel < MAX_CHANNELS; channel++)
            if (left & BIT64(channel) && steps_alike(wave, first, channel))
                alike |= BIT64(channel);
        fputs("  ", out);
        for (uint32_t step = 0; step < wave->step_count; step++)
            fputc('0' + wave->steps[step][first], out);
        write_pins(model, alike, out);
        left &= ~alike;
    }
}

static void write_drive(const struct track *track, FILE *out)
{
    fputs("\ndrive\n", out);
    for (size_t i = 0; i < track->runs.count; i++) {
        const struct run *run = &track->runs.at[i];
        fprintf(out, "  %-12s wave %" PRIu32, time_word(run->start_ns).text, run->wave[0] + 1);
        if (run->wave[1] != run->wave[0])
            fprintf(out, " and %" PRIu32, run->wave[1] + 1);
        if (run->frame_count > 1)
            fprintf(out, " frames %" PRId64, run->frame_count);
        if (!run->even_steps) {
            fputs(" steps", out);
            for (uint32_t step = 1; step < track->waves.at[run->wave[0]].wave.step_count; step++)
                fprintf(out, " %s", time_word(run->offset_ns[step]).text);
        }
        fputc('\n', out);
    }
}

static void write_logic(struct pin pin, const struct track *track, FILE *out)
{
    fprintf(out, "\npin %s\n", pin.name);
    for (size_t i = 0; i < track->runs.count; i++) {
        const struct run *run = &track->runs.at[i];
        struct position at = {.run = i};
        uint32_t step_count = wave_at(track, at)->step_count;
        if (run->frame_count > 1 && step_count > 1) {
            fprintf(out, "  %-12s pulses %" PRId64 " high %s\n", time_word(run->start_ns).text,
                    run->frame_count, time_word(run->offset_ns[1]).text);
            continue;
        }
        for (; at.step < step_count; at.step++)
            fprintf(out, "  %-12s %" PRId32 "\n",
                    time_word(run->start_ns + run->offset_ns[at.step]).text,
                    level_at(track, at, 0));
    }
}

void write_trace(const struct trace *trace, FILE *out)
{
    const struct track *drive = &trace->tracks[DRIVE_TRACK];
    fprintf(out, "segsim golden %d\nchip %s\n", GOLDEN_FORMAT, trace->model->name);
    if (trace->panel[0])
        fprintf(out, "panel %s\n", trace->panel);
    for (size_t i = 0; i < trace->pictures.count; i++)
        write_picture(trace->model, &trace->pictures.at[i], out);
    write_settings(trace, out);
    for (size_t i = 0; i < drive->waves.count; i++)
        write_wave(trace->model, i + 1, &drive->waves.at[i].wave, out);
    write_drive(drive, out);
    for (unsigned track = FIRST_LOGIC_TRACK; track < TRACK_COUNT; track++)
        if (track_channels(trace->model, track))
            write_logic(channel_pin(trace->model, track, 0), &trace->tracks[track], out);
    fprintf(out, "\nend %s\n", time_word(drive->end_ns).text);
}
