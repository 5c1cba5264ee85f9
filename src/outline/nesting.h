// A polygon with few corners between two others.
#pragma once

#include "geometry/ring.h"

/// Finds a simple, counter-clockwise ring that holds `inner` and lies in `outer`, but for the
/// rounding of its corners. It has the fewest corners possible, or at most one more if the hull of
/// `inner` fits in `outer`. Both are simple and counter-clockwise, and all three may touch. Returns
/// false if `inner` leaves `outer` by more than rounding, with a point where it does in `place`.
/// O(n log n).
bool tc_nested_ring(tc_arena *arena, tc_ring inner, tc_ring outer, tc_ring *nested, tc_vec2 *place);
