/* What segsim and its peers are given to do. C and C++. */
#pragma once

#include <stdint.h>
#include <time.h>

enum { REFRESH_BYTES = 20 };

/* A BU9795AFV's or BU91797MUF's refresh: settings, address 0, and fresh random data. */
static inline void next_refresh(uint8_t bytes[REFRESH_BYTES], uint32_t *random)
{
    bytes[0] = 0xC8;
    bytes[1] = 0x00;
    for (int i = 2; i < REFRESH_BYTES; i++) {
        *random = *random * 1664525U + 1013904223U;
        bytes[i] = (uint8_t)(*random >> 24);
    }
}

static inline double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
