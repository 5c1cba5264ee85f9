// Triangles that fill rings as files have them.
#pragma once

#include "geometry/ring.h"

/// Three corners for each triangle, counted through all the rings in order, which have the material
/// on their left. Corners may coincide, and a ring may run to a hole and back along one edge. The
/// result is empty if the rings meet in any other way. O(n log n).
tc_ints tc_fill_rings(tc_arena *arena, tc_rings rings);
