// The convex shape that is swept along a region's border: a disc or a polygon.
#pragma once

#include "geometry/plane.h"

typedef struct {
    double radius;      ///< of a disc about the origin; 0 for a polygon
    tc_ring corners;    ///< of a polygon, strictly convex. Face k leads from corner k to the next.
    tc_points2 normals; ///< of the faces, outwards and of unit length
    tc_ranking normal_bearings, corner_bearings; ///< the latter as seen from the centre
    tc_vec2 centre;
    tc_bounds core; ///< with `radius` round it, this holds the tool
    double swell;   ///< the factor, a little over 1, by which the tool is enlarged for trimming
    double slack;   ///< no point of the tool moves further when it swells
} tc_tool;

/// A disc that swells by `slack`.
tc_tool tc_disc_tool(double radius, double slack);

/// The hull of `points`, less `origin`, which swells by at least `slack` across unless it is a
/// sliver. It has no corners if it has no area.
tc_tool tc_polygon_tool(tc_arena *arena, tc_points2 points, tc_vec2 origin, double slack);

/// The polygon's corner that lies furthest to the right of the direction from a to b. Of two, it is
/// the first: ties are broken as if the tool were turned a little to the left. Exact, O(log m).
int tc_tool_contact(const tc_tool *tool, tc_vec2 a, tc_vec2 b);

/// The greatest `point . way` over the polygon, but for rounding. O(log m).
double tc_tool_reach(const tc_tool *tool, tc_vec2 way);

/// A face at or beside the place where the ray from the centre along `way` leaves. O(log m).
int tc_tool_face_towards(const tc_tool *tool, tc_vec2 way);

static inline bool tool_is_disc(const tc_tool *tool) {
    return tool->radius > 0;
}
