// Tidies the seams that a union or a difference leaves.
#pragma once

#include "mesh/surface.h"

/// Removes the facets thinner than `tolerance` that have a corner for which `is_new` holds, as far
/// as it can. The surface is changed in place, and stays closed. One that is no manifold is left as
/// it is.
void tc_remove_slivers(tc_arena *arena, tc_surface *surface, const bool *is_new, double tolerance);
