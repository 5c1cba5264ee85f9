// A polygon with few corners between two others.
#pragma once

#include "geometry/ring.h"

/// Finds a simple, counter-clockwise ring that holds `inner` and lies in `outer`, with at most one
/// corner more than the fewest possible. Both are simple and counter-clockwise, and all three may
/// touch. Returns false if `inner` leaves `outer`, with a point where it does in `place`.
bool tc_nested_ring(tc_arena *arena, tc_ring inner, tc_ring outer, tc_ring *nested, tc_vec2 *place);
