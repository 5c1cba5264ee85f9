// NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's name for the switch to madvise()
#define _DEFAULT_SOURCE

#include "base/arena.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

struct tc_block {
    struct tc_block *next;
    void *items;   ///< in `room`, or in the mapping; NULL if small allocations share the room
    void *mapping; ///< of a large block
    size_t mapped;
    max_align_t room[];
};

#ifndef __has_feature
#define __has_feature(feature) 0 // NOLINT(bugprone-reserved-identifier): GCC lacks clang's test
#endif

enum {
    SMALL = 4 << 10,
    MOST_SHARED = 32 << 10,
    HUGE_PAGE = 2 << 20,
// Under the sanitizer, each allocation is a plain block of its own, so that it sees the bounds.
#if defined __SANITIZE_ADDRESS__ || __has_feature(address_sanitizer)
    PLAIN = true
#else
    PLAIN = false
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
    bool large = !PLAIN && size >= HUGE_PAGE / 2;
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
    arena->spare_size = arena->shared_size = 0;
}

void tc_arena_adopt(tc_arena *arena, tc_arena *other) {
    struct tc_block **end = &other->blocks;
    while (*end)
        end = &(*end)->next;
    *end = arena->blocks;
    arena->blocks = other->blocks;
    other->blocks = NULL;
    tc_arena_free(other);
    if (tc_exhausted(other))
        tc_exhaust(arena);
}

static bool add_block(tc_arena *arena, struct tc_block *block) {
    if (!block) {
        tc_exhaust(arena);
        return false;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return true;
}

/// Each shared block is twice as large as the last, up to a bound.
static void *allocate_small(tc_arena *arena, size_t size) {
    size_t rounded = (size / _Alignof(max_align_t) + 1) * _Alignof(max_align_t);
    if (rounded > arena->spare_size) {
        size_t room = arena->shared_size > 0 ? 2 * arena->shared_size : SMALL;
        room = room < MOST_SHARED ? room : MOST_SHARED;
        if (!add_block(arena, create_block(room)))
            return NULL;
        arena->spare = arena->blocks->items;
        arena->blocks->items = NULL;
        arena->spare_size = arena->shared_size = room;
    }
    arena->spare += rounded;
    arena->spare_size -= rounded;
    return arena->spare - rounded;
}

void *tc_allocate(tc_arena *arena, size_t count, size_t size) {
    size_t total = 0;
    bool possible = !tc_exhausted(arena) && !__builtin_mul_overflow(count, size, &total) &&
                    total <= SIZE_MAX / 2;
    if (possible && !PLAIN && total < SMALL)
        return allocate_small(arena, total);
    return add_block(arena, possible ? create_block(total) : NULL) ? arena->blocks->items : NULL;
}

void tc_release(tc_arena *arena, void *items) {
    for (struct tc_block **link = &arena->blocks; items && *link; link = &(*link)->next) {
        struct tc_block *block = *link;
        if (block->items == items) {
            *link = block->next;
            free_block(block);
            return;
        }
    }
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
