// The outline of a mesh from the side.
#pragma once

#include "geometry/ring.h"
#include "mesh/surface.h"

/// The leftmost and rightmost points at evenly spaced heights, as a ring with x along `across` and
/// y along `up`, from 0.
tc_ring tc_elevation(tc_arena *arena, const tc_surface *surface, tc_vec3 across, tc_vec3 up);
