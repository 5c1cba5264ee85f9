// Closed curves of segments and circular arcs.
#pragma once

#include "geometry/ring.h"

/// An arc leads to the next corner. `bulge` is the tangent of a quarter of its sweep: positive if
/// it turns left, and 0 for a segment.
typedef struct {
    tc_vec2 at;
    double bulge;
} tc_corner;

/// Material is on the left, as with a ring.
typedef TC_LIST(tc_corner) tc_contour;
typedef TC_LIST(tc_contour) tc_contours;
