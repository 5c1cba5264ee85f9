#include "outline/zone/tool.h"

#include "geometry/hull.h"

#include <float.h>

/// A tool that is thinner than this share of its length swells as if it were not.
#define SLIVER (1.0 / 64)

tc_tool tc_disc_tool(double radius, double slack) {
    return (tc_tool){.radius = radius, .swell = 1 + slack / radius, .slack = slack};
}

/// Stands for the angle of `way`: it grows by 1 with each quarter turn.
static double bearing_of(tc_vec2 way) {
    double share = way.y / (fabs(way.x) + fabs(way.y) + DBL_MIN);
    return way.x < 0 ? 2 - share : share;
}

/// The directions come in order round a circle, and keep that order whatever the rounding.
static void add_bearing(tc_arena *arena, tc_ranking *bearings, tc_vec2 way) {
    double key = bearing_of(way),
           last = bearings->count ? bearings->at[bearings->count - 1].key : key;
    key += key < last - 1 ? 4 : key > last + 3 ? -4 : 0;
    TC_PUSH(arena, *bearings, (tc_ranked){greater(key, last), bearings->count});
}

/// The first of the directions that is reached by turning left from `way`.
static int next_bearing(tc_ranking bearings, tc_vec2 way) {
    double key = bearing_of(way);
    int next = tc_rank_from(bearings, key < bearings.at[0].key ? key + 4 : key);
    return next < bearings.count ? next : 0;
}

double tc_tool_reach(const tc_tool *tool, tc_vec2 way) {
    return v2_dot(tool->corners.at[next_bearing(tool->normal_bearings, way)], way);
}

int tc_tool_face_towards(const tc_tool *tool, tc_vec2 way) {
    int end = next_bearing(tool->corner_bearings, way);
    return (end > 0 ? end : tool->corners.count) - 1;
}

tc_tool tc_polygon_tool(tc_arena *arena, tc_points2 points, tc_vec2 origin, double slack) {
    tc_tool tool = {.corners = tc_hull(arena, points), .core = TC_NO_BOUNDS};
    tc_ring corners = tool.corners;
    if (corners.count < 3)
        return (tc_tool){0};
    double reach = 0;
    for (int k = 0; k < corners.count; k++) {
        corners.at[k] = v2_sub(corners.at[k], origin);
        tool.core = bounds_cover(tool.core, corners.at[k]);
        tool.centre = stepped(tool.centre, corners.at[k], 1.0 / corners.count);
        reach = greater(reach, v2_length(corners.at[k]));
    }

    for (int k = 0; k < corners.count; k++) {
        tc_vec2 normal = turned_right(ring_edge(corners, k));
        TC_PUSH(arena, tool.normals, v2_scale(normal, 1 / v2_length(normal)));
        add_bearing(arena, &tool.normal_bearings, normal);
        add_bearing(arena, &tool.corner_bearings, v2_sub(corners.at[k], tool.centre));
    }
    if (tc_exhausted(arena))
        return (tc_tool){0};

    // No convex polygon is narrower than twice its area over its perimeter.
    double width = greater(2 * tc_ring_area(corners) / tc_ring_perimeter(corners), SLIVER * reach);
    tool.swell = 1 + 2 * slack / width;
    tool.slack = 2 * slack / width * reach;
    return tool;
}

int tc_tool_contact(const tc_tool *tool, tc_vec2 a, tc_vec2 b) {
    return tc_hull_tangent(tool->corners, a, b);
}
