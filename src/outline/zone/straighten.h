// From the contours that a polygon has drawn to plain rings.
#pragma once

#include "outline/contour.h"

/// Drops the corners within `slack` of a straight line, as where an edge and a face are parallel.
/// Where the boundary touches itself, both sides keep one and the same corner, so they do not
/// cross. The contours have no arcs, and are changed. O(k log k).
tc_rings tc_straighten(tc_arena *arena, tc_contours contours, double slack);
