#include "mesh/surface.h"

#include <stdint.h>
#include <string.h>

static bool same_point(tc_vec3 a, tc_vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static size_t hash_point(tc_vec3 point) {
    double values[3] = {point.x + 0.0, point.y + 0.0, point.z + 0.0}; // -0 becomes 0
    uint64_t hash = 0;
    for (int k = 0; k < 3; k++) {
        uint64_t bits;
        memcpy(&bits, &values[k], sizeof bits);
        hash = (hash ^ bits ^ bits >> 32) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return (size_t)hash;
}

tc_surface tc_weld(tc_arena *arena, tc_points3 corners) {
    tc_arena scratch = tc_scratch(arena);
    size_t size = 4;
    while (size < 2 * (size_t)corners.count)
        size *= 2;
    int *table = TC_NEW(&scratch, int, size); // one more than a point's index, or 0
    tc_surface surface = {.corners = {.at = TC_NEW(arena, int, corners.count)}};
    for (int side = 0; side < corners.count && !tc_exhausted(arena); side++) {
        const tc_vec3 *facet = &corners.at[side - side % 3];
        if (same_point(facet[0], facet[1]) || same_point(facet[1], facet[2]) ||
            same_point(facet[2], facet[0]))
            continue;
        size_t slot = hash_point(corners.at[side]) & (size - 1);
        while (table[slot] && !same_point(surface.points.at[table[slot] - 1], corners.at[side]))
            slot = (slot + 1) & (size - 1);
        if (!table[slot]) {
            TC_PUSH(arena, surface.points, corners.at[side]);
            table[slot] = surface.points.count;
        }
        surface.corners.at[surface.corners.count++] = table[slot] - 1;
    }
    tc_arena_free(&scratch);
    return tc_exhausted(arena) ? (tc_surface){0} : surface;
}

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
