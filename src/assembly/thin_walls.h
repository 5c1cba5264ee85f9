// Walls that a cut leaves too thin.
#pragma once

#include "planner/view.h"

/// A place in the part. There is none if `size` is 0.
typedef struct {
    tc_vec3 at;
    double size;
} tc_spot;

/// For each side of a cut that runs along the axis or nearly so, the widest stretch of the cut face
/// that has less than `wall` behind it, if that is more than the edge of a wedge would be.
void tc_find_thin_walls(tc_arena *arena, const tc_view *view, tc_plane plane, double wall,
                        tc_spot spots[2]);
