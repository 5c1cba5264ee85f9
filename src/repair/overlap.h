// Tells whether a shell passes through itself, in a small part of the time that reading it takes.
#pragma once

#include "mesh/surface.h"

/// What a closed surface winds round, other than once the right way.
typedef struct {
    bool twice, backwards;
    tc_vec3 place; ///< in one of those regions
} tc_overlap;

static inline bool has_overlap(tc_overlap overlap) {
    return overlap.twice || overlap.backwards;
}

/// Samples the winding number along a lattice of rays, and overlooks regions that are thinner than
/// `hair` or slip between the rays. These meet the surface 64 times for each facet, up to about
/// 65,000 times, and so are 0.3 mm apart on a shaft of 20 by 200 mm. O(n).
tc_overlap tc_find_overlap(tc_arena *arena, const tc_surface *surface, double hair);
