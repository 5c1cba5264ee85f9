#include "mesh/surface.h"

// The sides are grouped by their lesser end. Within a group, `first` remembers the first side that
// leads to each greater end. Later ones go in behind it, so that only its link points upwards.
int *tc_link_sides(tc_arena *arena, const tc_surface *surface) {
    tc_arena scratch = tc_scratch(arena);
    int count = surface->corners.count;
    int *around = TC_NEW(arena, int, count), *lesser = TC_NEW(&scratch, int, count);
    int *first = TC_NEW(&scratch, int, surface->points.count);
    for (int side = 0; lesser && side < count; side++)
        lesser[side] = tc_min(side_tail(surface, side), side_head(surface, side));
    tc_groups by_lesser = tc_group(&scratch, lesser, count, surface->points.count);
    for (int k = 0; k < count && !tc_exhausted(arena); k++) {
        int side = by_lesser.items[k];
        int greater = tc_max(side_tail(surface, side), side_head(surface, side));
        int leader = first[greater] - 1;
        if (leader < 0 || lesser[leader] != lesser[side]) {
            first[greater] = side + 1;
            around[side] = side;
        } else {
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
    return v3_length((tc_vec3){range_width(tc_extent3(points, (tc_vec3){1, 0, 0})),
                               range_width(tc_extent3(points, (tc_vec3){0, 1, 0})),
                               range_width(tc_extent3(points, (tc_vec3){0, 0, 1}))});
}
