// The dynamic convex hull of a chain of corners that slides forward along a simple ring.
#pragma once

#include "geometry/ring.h"

/// The hull of a simple path that grows and shrinks at one end.
typedef struct {
    tc_vec2 *deque; ///< counter-clockwise from `bottom` to `top`, which hold the same corner
    int bottom, top;
    struct tc_hull_change *changes; ///< one for each point of the path
    int length;
} tc_hull_stack;

/// Corners `first` to `last` of the ring, as two paths that start together and grow apart.
typedef struct {
    tc_ring ring;
    int first, last;
    tc_hull_stack rear, front;
} tc_path_hull;

/// An empty chain on `ring`, which is borrowed. O(n) space.
tc_path_hull tc_path_hull_create(tc_arena *arena, tc_ring ring);

/// Moves the chain's ends, neither of them backwards, at O(1) amortised for each corner passed.
/// The chain has at least one corner and spans at most one lap.
void tc_path_hull_slide(tc_path_hull *hull, int first, int last);

/// A corner of the chain that is furthest along `direction`. O(log n).
tc_vec2 tc_path_hull_extreme(const tc_path_hull *hull, tc_vec2 direction);
