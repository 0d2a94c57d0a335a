#include "sim/golden/trace.h"

#include <string.h>

bool trace_add_picture(struct trace *trace, const struct shown *shown, struct error *error)
{
    return check_golden_size(trace->pictures.count, error) &&
           (LIST_ADD(trace->pictures, *shown) || fail_out_of_memory(error));
}

bool trace_add_setting(struct trace *trace, const struct setting *setting, struct error *error)
{
    return check_golden_size(trace->settings.count, error) &&
           (LIST_ADD(trace->settings, *setting) || fail_out_of_memory(error));
}

void trace_end_at(struct trace *trace, int64_t end_ns)
{
    for (unsigned track = 0; track < TRACK_COUNT; track++)
        trace->tracks[track].end_ns = end_ns;
}

void trace_free(struct trace *trace)
{
    free(trace->pictures.at);
    free(trace->settings.at);
    for (unsigned track = 0; track < TRACK_COUNT; track++)
        track_free(&trace->tracks[track]);
}

const struct shown *trace_picture(const struct trace *trace, size_t number)
{
    static const struct shown blank = {.caption = "nothing"};
    return number > 0 ? &trace->pictures.at[number - 1] : &blank;
}

size_t trace_picture_at(const struct trace *trace, int64_t time_ns)
{
    size_t number = trace->pictures.count;
    while (number > 0 && trace_picture(trace, number)->picture.since_ns > time_ns)
        number--;
    return number;
}

const struct setting *trace_setting_at(const struct trace *trace, const char *name, int64_t time_ns)
{
    for (size_t i = trace->settings.count; i-- > 0;) {
        const struct setting *setting = &trace->settings.at[i];
        if (setting->since_ns <= time_ns && strcmp(setting->name, name) == 0)
            return setting;
    }
    return NULL;
}

void appearance_of_picture(struct appearance *appearance, const struct picture *picture)
{
    struct cells lit;
    for (unsigned common = 0; common < MAX_COMMONS; common++)
        lit.row[common] = picture->steady.row[common] | picture->blinking.row[common];
    appearance_of_cells(appearance, &lit);
    for (unsigned lamp = 0; lamp < MAX_LAMPS; lamp++)
        appearance->lamp[lamp] = picture->lamp[lamp] / (double)UINT8_MAX;
}
