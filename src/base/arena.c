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
    void *items;   ///< in `room`, or in the mapping
    void *mapping; ///< of a large block
    size_t mapped;
    max_align_t room[];
};

#ifndef __has_feature
#define __has_feature(feature) 0 // NOLINT(bugprone-reserved-identifier): GCC lacks clang's test
#endif

enum {
    HUGE_PAGE = 2 << 20,
#if defined __SANITIZE_ADDRESS__ || __has_feature(address_sanitizer)
    MAPS = false
#else
    MAPS = true
#endif
};

static tc_arena *root_of(tc_arena *arena) {
    return arena->root ? arena->root : arena;
}

tc_arena tc_scratch(tc_arena *parent) {
    return (tc_arena){.root = root_of(parent)};
}

void tc_exhaust(tc_arena *arena) {
    root_of(arena)->exhausted = true;
}

void tc_cancel(tc_arena *arena) {
    tc_exhaust(arena);
    root_of(arena)->cancelled = true;
}

/// Mapping a large block four kilobytes at a time can take longer than the work that is done in it,
/// so it gets whole huge pages. They cost nothing until they are touched.
static bool map_items(struct tc_block *block, size_t size) {
    block->mapped = ((size - 1) / HUGE_PAGE + 2) * HUGE_PAGE;
    block->mapping =
        mmap(NULL, block->mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block->mapping == MAP_FAILED)
        return false;
    block->items = (char *)block->mapping + -(uintptr_t)block->mapping % HUGE_PAGE;
#ifdef MADV_HUGEPAGE
    madvise(block->items, block->mapped - HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return true;
}

static struct tc_block *create_block(size_t size) {
    bool large = MAPS && size >= HUGE_PAGE / 2;
    struct tc_block *block = calloc(1, sizeof *block + (large ? 0 : size));
    if (!block)
        return NULL;
    block->items = block->room;
    if (!large || map_items(block, size))
        return block;
    free(block);
    return NULL;
}

static void free_block(struct tc_block *block) {
    if (block->mapping)
        munmap(block->mapping, block->mapped);
    free(block);
}

void tc_arena_free(tc_arena *arena) {
    while (arena->blocks) {
        struct tc_block *block = arena->blocks;
        arena->blocks = block->next;
        free_block(block);
    }
}

void *tc_allocate(tc_arena *arena, size_t count, size_t size) {
    bool possible = !tc_exhausted(arena) && count <= SIZE_MAX / 2 / size;
    struct tc_block *block = possible ? create_block(count * size) : NULL;
    if (!block) {
        root_of(arena)->exhausted = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return block->items;
}

void tc_release(tc_arena *arena, void *items) {
    if (!items)
        return;
    struct tc_block **link = &arena->blocks;
    while ((*link)->items != items)
        link = &(*link)->next;
    struct tc_block *block = *link;
    *link = block->next;
    free_block(block);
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
