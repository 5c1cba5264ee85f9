#include "mesh/surface.h"

/// The sides in order of their lesser ends. `ends[p]` becomes where those of point p end.
static int *sort_spokes(tc_arena *arena, const tc_surface *surface, int *ends) {
    int count = surface->corners.count, *spokes = TC_NEW(arena, int, count);
    if (!spokes)
        return NULL;
    const int *corners = surface->corners.at;
    for (int first = 0; first < count; first += 3)
        for (int k = 0; k < 3; k++)
            ends[tc_min(corners[first + k], corners[first + (k + 1) % 3]) + 1]++;
    for (int point = 0; point < surface->points.count; point++)
        ends[point + 1] += ends[point];
    for (int first = 0; first < count; first += 3)
        for (int k = 0; k < 3; k++)
            spokes[ends[tc_min(corners[first + k], corners[first + (k + 1) % 3])]++] = first + k;
    return spokes;
}

// Among the spokes of one point, `first` remembers the first that leads to each greater end. Later
// ones go in behind it, so that only its link points upwards.
int *tc_link_sides(tc_arena *arena, const tc_surface *surface) {
    tc_arena scratch = tc_scratch(arena);
    int points = surface->points.count, *around = TC_NEW(arena, int, surface->corners.count);
    int *ends = TC_NEW(&scratch, int, points + 1), *first = TC_NEW(&scratch, int, points);
    const int *spokes = sort_spokes(&scratch, surface, ends);
    for (int point = 0, k = 0; spokes && point < points; point++) {
        for (int start = k, end = ends[point]; k < end; k++) {
            int side = spokes[k],
                greater = tc_max(side_tail(surface, side), side_head(surface, side));
            first[greater] = first[greater] > start ? first[greater] : k + 1; // counted from 1
            int leader = spokes[first[greater] - 1];
            around[side] = around[leader];
            around[leader] = side;
        }
    }
    tc_arena_free(&scratch);
    return around;
}

double tc_solid_angle(const tc_surface *surface, int facet, tc_vec3 eye) {
    tc_vec3 a = v3_unit(v3_sub(facet_point(surface, facet, 0), eye));
    tc_vec3 b = v3_unit(v3_sub(facet_point(surface, facet, 1), eye));
    tc_vec3 c = v3_unit(v3_sub(facet_point(surface, facet, 2), eye));
    return 2 * atan2(v3_dot(a, v3_cross(b, c)), 1 + v3_dot(a, b) + v3_dot(b, c) + v3_dot(c, a));
}

double tc_diagonal(tc_points3 points) {
    if (points.count == 0)
        return 0;
    tc_bounds3 box = tc_bounds3_of(points);
    return v3_length((tc_vec3){range_width(box.x), range_width(box.y), range_width(box.z)});
}
