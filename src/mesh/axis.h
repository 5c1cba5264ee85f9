// The axis of a part: the direction along which it was extruded or round which it was turned.
#pragma once

#include "base/parallel.h"
#include "mesh/solid.h"

typedef struct {
    tc_points3 directions; ///< each with its largest coordinate positive
    int likely;            ///< how many of them are close calls
} tc_axes;

/// The likeliest axis, then any that are nearly as likely, and then a long one if all those are
/// short, as for a disc or a ring. A prism has just one: the longest, if it is a box.
tc_axes tc_find_axes(tc_arena *arena, const tc_solid *solid, tc_crew *crew);

/// The unit vector along `guess`, or the part's own axis if that is within a tenth of a degree.
tc_vec3 tc_sharpen_axis(const tc_solid *solid, tc_vec3 guess);

/// `axis` or its opposite, whichever has its largest coordinate positive.
tc_vec3 tc_pointing_forward(tc_vec3 axis);

/// Whether a face is parallel to `axis`, within the tolerance.
bool tc_is_wall(const tc_solid *solid, int face, tc_vec3 axis);

/// Whether every face is a wall or lies at one of the solid's `ends` along `axis`. O(n).
bool tc_is_prism(const tc_solid *solid, tc_vec3 axis, tc_range ends);
