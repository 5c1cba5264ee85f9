// Makes a manifold of a closed surface that touches itself.
#pragma once

#include "mesh/surface.h"

/// A surface in the same place, in which every edge has two facets and every point one fan of them.
/// At an edge that had more, the material hangs together. O(n) for a manifold.
tc_surface tc_without_pinches(tc_arena *arena, tc_surface closed);
