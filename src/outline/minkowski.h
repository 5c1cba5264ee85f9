// The Minkowski sum of a region and a convex polygon.
#pragma once

#include "geometry/ring.h"

/// Every sum of a point of `region` and a point of `tool`, as outlines and holes. The region is as
/// for tc_offset(). The tool is convex and has an area; it may have collinear corners.
tc_rings tc_minkowski(tc_arena *arena, tc_rings region, tc_ring tool);
