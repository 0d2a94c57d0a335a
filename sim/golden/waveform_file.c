#include "sim/golden/waveform_file.h"

#include <math.h>
#include <string.h>

enum { INDEX_BYTES = sizeof "[-2147483648]" };

static bool find_or_watch(struct waveform_file *file, size_t variable_index, uint32_t bit,
                          size_t *signal, struct error *error)
{
    const struct vcd_variable *variable =
        &vcd_parser_header(file->parser)->variables[variable_index];
    for (*signal = 0; *signal < file->signals.count; ++*signal)
        if (file->signals.at[*signal].code == variable->signal &&
            file->signals.at[*signal].bit == bit)
            return true;
    struct file_signal added = {variable->signal, bit, variable->real, .level = UNKNOWN_LEVEL};
    return vcd_parser_watch(file->parser, variable_index, bit, error) != VCD_NO_WATCH &&
           (LIST_ADD(file->signals, added) || fail_out_of_memory(error));
}

static bool add_name(struct waveform_file *file, size_t variable_index, uint32_t bit,
                     struct error *error)
{
    if (file->names.count == MAX_FILE_SIGNALS)
        return fail(error, "%s: over the limit of %d signals, each bit of a vector being one",
                    source_name(file->source), MAX_FILE_SIGNALS);
    const struct vcd_variable *variable =
        &vcd_parser_header(file->parser)->variables[variable_index];
    struct signal_name name = {0};
    if (!find_or_watch(file, variable_index, bit, &name.signal, error))
        return false;

    size_t length = strlen(variable->path);
    name.path = malloc(length + INDEX_BYTES);
    if (!name.path)
        return fail_out_of_memory(error);
    name.leaf = name.path + length - strlen(variable->name);
    memcpy(name.path, variable->path, length + 1);
    if (!variable->real && variable->width > 1) {
        int64_t distance = variable->left < variable->right ? -(int64_t)bit : bit;
        snprintf(name.path + length, INDEX_BYTES, "[%d]", (int)(variable->right + distance));
    }
    if (LIST_ADD(file->names, name))
        return true;
    free(name.path);
    return fail_out_of_memory(error);
}

static bool read_header(struct waveform_file *file, struct error *error)
{
    if (!source_is_folder(file->source) && !is_vcd(source_peek(file->source)))
        return fail(error, "%s is not a VCD file; `segsim run INPUT --vcd FILE` makes one",
                    source_name(file->source));
    file->parser = vcd_parser_open(file->source, error);
    if (!file->parser)
        return false;
    const struct vcd_header *header = vcd_parser_header(file->parser);
    for (size_t i = 0; i < header->variable_count; i++) {
        uint32_t bit_count = header->variables[i].real ? 1 : header->variables[i].width;
        for (uint32_t bit = 0; bit < bit_count; bit++)
            if (!add_name(file, i, bit, error))
                return false;
    }
    return file->names.count > 0 || fail(error, "%s has no signals", source_name(file->source));
}

bool waveform_file_open(struct waveform_file *file, const char *path, struct error *error)
{
    file->source = source_open(path, error);
    return file->source && read_header(file, error);
}

static double level_of(const struct vcd_change *change)
{
    switch (change->level) {
    case LEVEL_LOW:
        return 0;
    case LEVEL_HIGH:
        return 1;
    case LEVEL_FLOATING:
        return FLOATING_LEVEL;
    case LEVEL_REAL:
        return isfinite(change->real) ? change->real : UNKNOWN_LEVEL;
    default:
        return UNKNOWN_LEVEL;
    }
}

static bool fill_batch(struct waveform_file *file, struct error *error)
{
    if (file->batch_count > 0 || file->ended)
        return true;
    enum read_result result =
        vcd_parser_read(file->parser, &file->batch, &file->batch_count, error);
    file->ended = result != READ_OK;
    if (file->ended)
        file->batch_count = 0;
    return result != READ_FAILED;
}

static void keep_true_edges(struct waveform_file *file)
{
    size_t kept = 0;
    for (size_t i = 0; i < file->edges.count; i++) {
        struct file_signal *signal = &file->signals.at[file->edges.at[i]];
        if (signal->next_level != signal->level)
            file->edges.at[kept++] = file->edges.at[i];
        signal->level = signal->next_level;
        signal->changed = false;
    }
    file->edges.count = kept;
}

bool waveform_file_advance(struct waveform_file *file, struct error *error)
{
    if (!fill_batch(file, error))
        return false;
    file->edges.count = 0;
    file->time_ns = file->ended ? NEVER_NS : file->batch->time_ns;
    while (!file->ended && file->batch->time_ns == file->time_ns) {
        size_t index = (size_t)file->batch->watch;
        struct file_signal *signal = &file->signals.at[index];
        if (!signal->changed && !LIST_ADD(file->edges, index))
            return fail_out_of_memory(error);
        signal->changed = true;
        signal->next_level = level_of(file->batch++);
        file->batch_count--;
        if (!fill_batch(file, error))
            return false;
    }
    keep_true_edges(file);
    return true;
}

static void forget_content(struct waveform_file *file)
{
    for (size_t i = 0; i < file->names.count; i++)
        free(file->names.at[i].path);
    free(file->names.at);
    free(file->signals.at);
    free(file->edges.at);
    vcd_parser_close(file->parser);
    *file = (struct waveform_file){.source = file->source};
}

bool waveform_file_rewind(struct waveform_file *file, struct error *error)
{
    forget_content(file);
    return source_rewind(file->source, error) && read_header(file, error);
}

void waveform_file_close(struct waveform_file *file)
{
    forget_content(file);
    source_close(file->source);
}
