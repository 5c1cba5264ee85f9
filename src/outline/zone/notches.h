// The convex hull of a region, and the notches between the hull and the region.
//
// What a convex tool has inside a lid of the hull is convex too. So a tool that rests on a notch
// without crossing that notch's edges is clear of all others, and each notch is trimmed on its own.
#pragma once

#include "geometry/plane.h"

/// The edges of a ring from `first` up to but without `end`.
typedef struct {
    int first, end;
    bool on_hull; ///< then nothing hides their traces
} tc_stretch;

typedef TC_LIST(tc_stretch) tc_stretches;

/// If exactly one of the clean `rings` is an outline, moves it to the front, starts it at a corner
/// of its hull, and parts it into notches and runs along the hull. Otherwise the result is empty.
/// Some neighbours stay together: where the ring touches itself at a corner of the hull, and where
/// one has nearly all the edges. No coordinate exceeds `size`. O(n log n).
tc_stretches tc_find_notches(tc_arena *arena, tc_rings rings, double size);
