// A solid seen along one axis. Lengthwise cuts are lines in this view, and build directions are the
// left normals of the angles at which bases run.
#pragma once

#include "base/parallel.h"
#include "mesh/section.h"
#include "terrain/terrain.h"

/// A face that is parallel to the axis.
typedef struct {
    int face;
    double angle; ///< with the material on its left
} tc_wall;

typedef struct {
    const tc_solid *solid;
    tc_part part;
    tc_ring silhouette;     ///< the convex hull of the solid's projection, simplified
    double width;           ///< its least width
    TC_LIST(tc_wall) walls; ///< largest first
    int main_walls; ///< how many of them are so large that a person would square a cut to them
    tc_crew *crew;  ///< on which a search in it may run
} tc_view;

tc_view tc_view_along(tc_arena *arena, const tc_solid *solid, tc_vec3 axis, tc_crew *crew);

static inline tc_vec3 view_up(const tc_view *view, double base_angle) {
    return frame_lift(&view->part.frame, v2_left_of(base_angle));
}

static inline tc_vec2 view_point(const tc_view *view, tc_vec3 point) {
    return frame_project(&view->part.frame, point);
}

/// The plane across the axis at `level` from the part's origin.
static inline tc_plane view_across(const tc_view *view, double level) {
    const tc_frame *frame = &view->part.frame;
    return (tc_plane){frame->w, level + v3_dot(frame->origin, frame->w)};
}

/// Whether a piece that is built along `up` stands on an end, and does not lie.
static inline bool tc_stands(tc_vec3 axis, tc_vec3 up) {
    return fabs(v3_dot(up, axis)) > 0.5;
}

static inline bool view_stands(const tc_view *view, tc_vec3 up) {
    return tc_stands(view->part.frame.w, up);
}

/// Whether a plane with this normal goes across the axis, and is not lengthwise. A scarf does: it
/// moves sideways by more than the part's width within the part's length.
static inline bool view_crosses(const tc_view *view, tc_vec3 normal) {
    return view_stands(view, normal) ||
           fabs(v3_dot(normal, view->part.frame.w)) * view->part.length > view->width;
}

/// A convex hull in the view, without the corners that are only noise.
tc_ring tc_view_outline(tc_arena *arena, const tc_view *view, tc_ring hull);

/// Whether a line at `angle` is parallel or perpendicular to a main wall.
bool tc_view_is_square(const tc_view *view, double angle);

/// Adds `angle` unless the list has it already, give or take multiples of `period`.
void tc_add_angle(tc_arena *arena, tc_reals *angles, double angle, double period);

/// Adds the direction of a cut unless the list has one within half a degree of it.
void tc_add_rough_angle(tc_arena *arena, tc_reals *angles, double angle);

/// Directions for a cut, each once in a half turn: along and across the `walls` largest walls; if
/// the sections vary, those that a plane of symmetry would have; and then `steps` even ones that
/// start from the largest.
tc_reals tc_view_cut_angles(tc_arena *arena, const tc_view *view, int walls, int steps);

/// How often to do something that visits every facet: so as to visit about `visits` in all, but
/// within bounds. Effort goes by this count and never by the clock, so results repeat.
typedef struct {
    double visits;
    int least, most;
} tc_effort;

int tc_view_effort(const tc_view *view, tc_effort effort);

/// The paper's problem for the largest outline of a section. A split of the part has to split that,
/// with its holes filled. Returns false for a scaled copy of another, which has nothing new.
bool tc_view_problem(const tc_view *view, int section, double allowance,
                     tc_terrain_problem *problem);
