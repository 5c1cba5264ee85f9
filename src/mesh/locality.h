// Keeps what is near on a surface near in memory. A walk over a large mesh in no order spends most
// of its time waiting.
#pragma once

#include "mesh/surface.h"

#include <stdint.h>

enum {
    TC_CELL_BITS = 6, ///< for each axis of the grid
    TC_CELLS = 1 << 3 * TC_CELL_BITS
};

/// The cell of a grid over `box` that holds `point`, numbered along Morton's curve.
int tc_cell_of(const tc_bounds3 *box, tc_vec3 point);

/// Renumbers the points and the facets by place, if they are many and in no order. O(n).
void tc_sort_if_scattered(tc_arena *arena, tc_surface *surface);

/// Asks for the memory on both sides of `item`, where a walk is likely to come next time round.
static inline void fetch_around(const void *item) {
    const uintptr_t LINE = 64;
    // NOLINTBEGIN(performance-no-int-to-ptr): a pointer may not be moved beyond its array
    __builtin_prefetch((const void *)((uintptr_t)item - LINE));
    __builtin_prefetch((const void *)((uintptr_t)item + LINE));
    // NOLINTEND(performance-no-int-to-ptr)
}
