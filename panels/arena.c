#include "panels/arena.h"

#include <stdlib.h>

enum { BLOCK_UNITS = 256 };

struct arena_block {
    struct arena_block *previous;
    size_t used;
    size_t capacity;
    max_align_t units[];
};

void *arena_take(struct arena_block **arena, size_t size)
{
    size_t units = size / sizeof(max_align_t) + 1;
    struct arena_block *block = *arena;
    if (!block || block->capacity - block->used < units) {
        size_t capacity = MAX_OF(units, (size_t)BLOCK_UNITS);
        block = calloc(1, sizeof *block + capacity * sizeof(max_align_t));
        if (!block)
            return NULL;
        block->previous = *arena;
        block->capacity = capacity;
        *arena = block;
    }
    block->used += units;
    return &block->units[block->used - units];
}

void arena_free(struct arena_block *arena)
{
    while (arena) {
        struct arena_block *previous = arena->previous;
        free(arena);
        arena = previous;
    }
}
