// The zone of a region: all that a convex tool covers while its origin stays in the region.
//
// S. C. Nandy, B. B. Bhattacharya and A. Hernández-Barrera, "Safety zone problem", Journal of
// Algorithms 37 (2000). R. Mehera and R. K. Pal, "A cost-optimal algorithm for guard zone problem".
//
// Each edge and convex corner draws its trace, each trace is trimmed on its own against the edges
// of its notch, and the remains are joined. docs/internals/offsets.md gives the bounds and the
// numerical policy.
#pragma once

#include "outline/contour.h"

/// The zone of a disc about `region`, or about all that is outside it if `of_outside`. With a
/// `radius` that is lost in the rounding, the result is the cleaned input.
tc_contours tc_zone_of_disc(tc_arena *arena, tc_rings region, bool of_outside, double radius,
                            int threads);

/// The zone of the convex hull of `tool`. It has collinear corners only where it touches itself.
tc_rings tc_zone_of_polygon(tc_arena *arena, tc_rings region, tc_points2 tool, int threads);
