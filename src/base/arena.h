// Memory: arenas, and lists that grow in them.
//
// Running out of memory is sticky. From the first failure on, every allocation in the arena, its
// parent and its scratch arenas fails too. A function that cannot allocate returns an empty result,
// and the entry point that owns the arena reports the failure once.
#pragma once

#include <stdbool.h>
#include <stddef.h>

/// Starts as `{0}`, and must not move while a scratch arena made from it lives.
typedef struct tc_arena {
    struct tc_block *blocks;
    char *spare; ///< what small allocations have left of their latest block
    size_t spare_size, shared_size;
    struct tc_arena *root; ///< where failure is recorded; NULL in the root itself
    bool exhausted;
    bool cancelled; ///< whether it was exhausted on purpose
} tc_arena;

/// Stands for an arena when the object that would hold it could not be allocated.
#define TC_NO_MEMORY ((tc_arena){.exhausted = true})

/// An arena that is freed on its own but fails together with `parent`.
tc_arena tc_scratch(tc_arena *parent);

/// Frees all that was allocated in `arena`, which may then be used again.
void tc_arena_free(tc_arena *arena);

/// Hands all that `other` holds over to `arena`, with its failure if it had one.
void tc_arena_adopt(tc_arena *arena, tc_arena *other);

static inline bool tc_exhausted(const tc_arena *arena) {
    return arena->root ? arena->root->exhausted : arena->exhausted;
}

/// Passes on a failure to allocate that happened elsewhere.
void tc_exhaust(tc_arena *arena);

/// Ends the work in `arena` by the same road as lack of memory.
void tc_cancel(tc_arena *arena);

/// Room for `count` zeroed items, or NULL once the arena is exhausted.
void *tc_allocate(tc_arena *arena, size_t count, size_t size);

/// A larger copy of the full array `items`, or `items` itself if none could be made.
void *tc_grow(tc_arena *arena, void *items, int count, int *capacity, size_t size);

/// Frees one allocation of `arena`, unless it is small or NULL. It is found from the latest on.
void tc_release(tc_arena *arena, void *items);

/// Moves `count` items to an array with room for `capacity`, and releases theirs. Returns NULL once
/// the arena is exhausted.
void *tc_move(tc_arena *arena, void *items, int count, int capacity, size_t size);

#define TC_NEW(arena, type, count) ((type *)tc_allocate(arena, (size_t)(count), sizeof(type)))

/// The number of items in an array.
#define TC_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/// A growable array. It starts as `{0}`.
#define TC_LIST(type)                                                                              \
    struct {                                                                                       \
        type *at;                                                                                  \
        int count, capacity;                                                                       \
    }

/// Just past the last item of a list. C does not let even 0 be added to the NULL of an empty one.
#define TC_END(list) ((list).at ? (list).at + (list).count : NULL)

/// Gives an empty list room for `room` items, where that is known to spare it growing.
#define TC_RESERVE(arena, list, room)                                                              \
    do {                                                                                           \
        (list).at = tc_allocate(arena, (size_t)(room), sizeof *(list).at);                         \
        (list).capacity = (list).at ? (room) : 0;                                                  \
    } while (0)

// NOLINTBEGIN(bugprone-sizeof-expression): the items may be pointers
/// Appends a value to a list, unless the arena is exhausted.
#define TC_PUSH(arena, list, ...)                                                                  \
    do {                                                                                           \
        if ((list).count >= (list).capacity)                                                       \
            (list).at =                                                                            \
                tc_grow(arena, (list).at, (list).count, &(list).capacity, sizeof *(list).at);      \
        if ((list).count < (list).capacity) {                                                      \
            (list).at[(list).count] = (__VA_ARGS__);                                               \
            (list).count++;                                                                        \
        }                                                                                          \
    } while (0)
// NOLINTEND(bugprone-sizeof-expression)

typedef TC_LIST(int) tc_ints;
typedef TC_LIST(double) tc_reals;
