// Closing a surface that was cut open along a plane.
#pragma once

#include "geometry/triangulation.h"
#include "mesh/surface.h"

/// The sides that the surface lacks to be closed: a cap over them has these for its boundary.
tc_edges tc_rim(tc_arena *arena, const tc_surface *surface);

/// Adds facets that face along `outward` and have `rim` for their boundary, which closes the
/// surface there even if the rim is tangled. O(n log n).
void tc_cap(tc_arena *arena, tc_surface *surface, tc_edges rim, tc_vec3 outward);
