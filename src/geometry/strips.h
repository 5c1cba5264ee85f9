// A region as strips, each between a left and a right side that rise all the way.
#pragma once

#include "geometry/overlay.h"

/// A corner of a rising chain. The chain ends with one at an infinite height.
typedef struct {
    double x, y;
    double slope; ///< of x over y, on the way to the next; 0 at the chain's top
} tc_chain_corner;

/// The last corner of a chain that is not above `y`, from `corner` on.
static inline const tc_chain_corner *chain_seek(const tc_chain_corner *corner, double y) {
    while (corner[1].y <= y)
        corner++;
    return corner;
}

/// `corner` is the result of chain_seek() for `y`.
static inline double chain_x(const tc_chain_corner *corner, double y) {
    return corner->x + (y - corner->y) * corner->slope;
}

typedef struct {
    tc_trapezoid ends;
    const tc_chain_corner *left, *right; ///< chain_seek() at its bottom; NULL for a straight side
} tc_strip;

typedef TC_LIST(tc_strip) tc_strips;

/// See tc_overlay(). The chains are in `arena` too.
tc_strips tc_sweep_strips(tc_arena *arena, tc_rings first, tc_rings second, tc_overlay_rule rule,
                          long *effort);
