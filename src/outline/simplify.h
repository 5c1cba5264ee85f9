// A region with few corners, within a band round the boundary of another.
#pragma once

#include "geometry/ring.h"

/// One ring for each of `region`, in the same order and winding, that stays within `tolerance` of
/// it. The rings of `region` are simple and do not cross, with material on their left, and so are
/// those of the result: no wall, gap, hole or island is lost. `tolerance` is positive.
tc_rings tc_simplify_region(tc_arena *arena, tc_rings region, double tolerance);
