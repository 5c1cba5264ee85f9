// Offsets as the planner uses them: polygons, to a precision that no printer resolves.
#pragma once

#include "geometry/ring.h"

/// How far the edge of a zone may be from the true one.
#define TC_ZONE_PRECISION 0.01

/// `region` grown by `delta`, or shrunk if that is negative. Its rings must not cross.
tc_rings tc_zone(tc_arena *arena, tc_rings region, double delta);

/// Whether the rings of a section are fit for that. Overlapping bodies give ones that are not.
bool tc_is_region(tc_arena *arena, tc_rings rings);
