// A solid seen along one axis. Lengthwise cuts are lines in this view, and build directions are the
// left normals of the angles at which bases run.
#pragma once

#include "mesh/section.h"

/// A face that is parallel to the axis.
typedef struct {
    int face;
    double angle; ///< with the material on its left
} tc_wall;

typedef struct {
    const tc_solid *solid;
    tc_part part;
    tc_ring silhouette;     ///< the convex hull of the solid's projection, simplified
    double girth;           ///< its least width
    TC_LIST(tc_wall) walls; ///< largest first
    int main_walls; ///< how many of them are so large that a person would square a cut to them
} tc_view;

/// The sections go into `keep`, and all else into `arena`.
tc_view tc_view_along(tc_arena *arena, tc_arena *keep, const tc_solid *solid, tc_vec3 axis);

static inline tc_vec3 view_up(const tc_view *view, double base_angle) {
    return frame_lift(&view->part.frame, v2_left_of(base_angle));
}

static inline tc_vec2 view_point(const tc_view *view, tc_vec3 point) {
    return frame_project(&view->part.frame, point);
}

/// A convex hull in the view, without the corners that are only noise.
tc_ring tc_view_outline(tc_arena *arena, const tc_view *view, tc_ring hull);

/// Whether a line at `angle` is parallel or perpendicular to a main wall.
bool tc_view_is_square(const tc_view *view, double angle);

/// Adds `angle` unless the list has it already, give or take multiples of `period`.
void tc_add_angle(tc_arena *arena, tc_reals *angles, double angle, double period);

/// Directions for a cut, each once in a half turn: along and across the `walls` largest walls, and
/// then `steps` even ones that start from the largest.
tc_reals tc_view_cut_angles(tc_arena *arena, const tc_view *view, int walls, int steps);

/// How many times to do something that visits every facet, so as to visit about `visits` in all,
/// but within the given bounds. Effort goes by this count and never by the clock, so results
/// repeat.
int tc_view_effort(const tc_view *view, double visits, int least, int most);
