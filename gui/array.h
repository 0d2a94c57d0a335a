/* Growth for the arrays that a recording appends to. */
#pragma once

#include <stdlib.h>

/* The array with room for one more item, or NULL, and then the old one is still good. */
static inline void *with_room(void *items, size_t count, size_t *capacity, size_t item_size)
{
    if (count < *capacity)
        return items;
    size_t larger = *capacity ? *capacity * 2 : 64;
    void *grown = realloc(items, larger * item_size);
    if (grown)
        *capacity = larger;
    return grown;
}
