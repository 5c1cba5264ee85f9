#include "base/arena.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// Each allocation is a block of its own, so that the sanitizers see its bounds.
struct tc_block {
    struct tc_block *next;
    max_align_t data[];
};

static tc_arena *root_of(tc_arena *arena) {
    return arena->root ? arena->root : arena;
}

tc_arena tc_scratch(tc_arena *parent) {
    return (tc_arena){.root = root_of(parent)};
}

void tc_arena_free(tc_arena *arena) {
    while (arena->blocks) {
        struct tc_block *block = arena->blocks;
        arena->blocks = block->next;
        free(block);
    }
}

void *tc_allocate(tc_arena *arena, size_t count, size_t size) {
    bool possible = !tc_exhausted(arena) && count <= SIZE_MAX / 2 / size;
    struct tc_block *block = possible ? calloc(1, sizeof *block + count * size) : NULL;
    if (!block) {
        root_of(arena)->exhausted = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return block->data;
}

void *tc_grow(tc_arena *arena, void *items, int count, int *capacity, size_t size) {
    size_t wanted = count < 8 ? 16 : 2 * (size_t)count;
    void *larger = tc_allocate(arena, wanted <= INT_MAX ? wanted : SIZE_MAX, size);
    if (!larger)
        return items;
    if (count > 0)
        memcpy(larger, items, (size_t)count * size);
    *capacity = (int)wanted;
    return larger;
}
