/* Display RAM that knows which of its bits were never written. */
#pragma once

#include "core/pins.h"

enum ram_bank { RAM_DISPLAY, RAM_BLINK, RAM_BANK_COUNT };

/* As on the bus, 8 is the first common. */
#define COMMON_BIT(common) (8U >> (common))

struct ram {
    uint8_t value[MAX_SEGMENTS]; /* noise where undefined */
    uint8_t undefined[MAX_SEGMENTS];
    uint8_t address;
    bool wrapped; /* the counter came round and nothing was written since */
};

/* A hex digit for each address, `x` where any bit is undefined. */
void ram_to_text(const struct ram *ram, size_t size, char text[MAX_SEGMENTS + 1]);
