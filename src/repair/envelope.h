// The surface of the material, among closed surfaces that pass through each other and themselves.
#pragma once

#include "mesh/surface.h"

/// `surface` is made of closed manifolds in general position. Its first `added` facets wind round
/// material, and the others round what is taken away. A point is material if the winding number of
/// the former is positive and that of the latter is not.
///
/// The points of `envelope` start with those of `surface`, used or not. `origins` gets the facet
/// that each of its own is a part of. Returns false if there is no closed result, which another
/// perturbation of the points may cure.
bool tc_envelope(tc_arena *arena, tc_surface surface, int added, tc_surface *envelope,
                 tc_ints *origins);
