// Tidies the seams that a union or a difference leaves.
#pragma once

#include "mesh/surface.h"

/// Removes the facets thinner than `tolerance` that have a corner for which `is_new` holds, where
/// the surface stays a manifold without them. Only new corners go, and none moves. Does nothing to
/// a surface that is no closed manifold.
void tc_remove_slivers(tc_arena *arena, tc_surface *surface, const bool *is_new, double tolerance);
