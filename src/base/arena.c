// NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's name for the switch to madvise()
#define _DEFAULT_SOURCE

#include "base/arena.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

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

/// Mapping a large block four kilobytes at a time can take longer than the work that is done in it.
static void prefer_huge_pages(void *data, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t HUGE_PAGE = 2 << 20;
    size_t lead = -(uintptr_t)data % HUGE_PAGE;
    if (size >= lead + HUGE_PAGE)
        madvise((char *)data + lead, (size - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
}

void *tc_allocate(tc_arena *arena, size_t count, size_t size) {
    bool possible = !tc_exhausted(arena) && count <= SIZE_MAX / 2 / size;
    struct tc_block *block = possible ? calloc(1, sizeof *block + count * size) : NULL;
    if (!block) {
        root_of(arena)->exhausted = true;
        return NULL;
    }
    prefer_huge_pages(block->data, count * size);
    block->next = arena->blocks;
    arena->blocks = block;
    return block->data;
}

void tc_release(tc_arena *arena, void *items) {
    if (!items)
        return;
    struct tc_block **link = &arena->blocks;
    while ((*link)->data != items)
        link = &(*link)->next;
    struct tc_block *block = *link;
    *link = block->next;
    free(block);
}

void *tc_move(tc_arena *arena, void *items, int count, int capacity, size_t size) {
    void *moved = tc_allocate(arena, (size_t)capacity, size);
    if (moved && count > 0)
        memcpy(moved, items, (size_t)count * size);
    tc_release(arena, items);
    return moved;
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
