/* Decides which signal of one waveform file is which of the other. */
#pragma once

#include "sim/golden/waveform_file.h"

struct signal_pair {
    size_t name[SIDE_COUNT]; /* indexes of each file's names */
    bool guessed;            /* from the waveforms, the names being unlike */
};

enum name_state { NAME_ALONE, NAME_PAIRED, NAME_IGNORED };

/* Start with a zeroed one. */
struct pairing {
    LIST_OF(struct signal_pair) pairs;
    uint8_t states[SIDE_COUNT][MAX_FILE_SIGNALS]; /* enum name_state, for each name */
};

/* `map` is NULL or "clk=SCL,mosi=SD"; `ignored` is NULL or "D3,SEG*". Pairs by the map, by the
 * whole path, by the name without its scopes, and last by the levels that a signal goes through.
 * The files are left at their start. */
bool pair_signals(struct waveform_file files[SIDE_COUNT], const char *map, const char *ignored,
                  struct pairing *pairing, struct error *error);
