// A region with few corners, within a band round the boundary of another.
#pragma once

#include "geometry/ring.h"

/// One ring for each of `region`, in the same order and winding, and with no more corners. No point
/// of either ring is further than `tolerance` from the other. The rings of `region` are simple and
/// do not touch, and so are those of the result, nested in the same way: no wall, gap, hole or
/// island is lost. `tolerance` is positive. At most 64 rounds of O(n log n).
tc_rings tc_simplify_region(tc_arena *arena, tc_rings region, double tolerance);
