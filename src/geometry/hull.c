// Andrew's monotone chain, and binary search on the result.
#include "geometry/hull.h"

#include "geometry/predicates.h"

#include <stdlib.h>
#include <string.h>

static int compare_points(const void *left, const void *right) {
    const tc_vec2 *a = left, *b = right;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    return (a->y > b->y) - (a->y < b->y);
}

/// Appends `point`, after dropping the corners from `fixed` on at which the chain would not turn
/// left.
static int extend_chain(tc_vec2 *chain, int count, int fixed, tc_vec2 point) {
    while (count > fixed && tc_orientation(chain[count - 2], chain[count - 1], point) <= 0)
        count--;
    chain[count] = point;
    return count + 1;
}

tc_ring tc_hull(tc_arena *arena, tc_points2 points) {
    tc_arena scratch = tc_scratch(arena);
    tc_vec2 *sorted = TC_NEW(&scratch, tc_vec2, points.count);
    tc_vec2 *chain = TC_NEW(&scratch, tc_vec2, 2 * points.count);
    tc_ring hull = {0};
    if (points.count > 0 && !tc_exhausted(arena)) {
        memcpy(sorted, points.at, (size_t)points.count * sizeof *sorted);
        qsort(sorted, (size_t)points.count, sizeof *sorted, compare_points);
        int distinct = 1, count = 0;
        for (int i = 1; i < points.count; i++)
            if (compare_points(&sorted[distinct - 1], &sorted[i]) != 0)
                sorted[distinct++] = sorted[i];

        for (int i = 0; i < distinct; i++)
            count = extend_chain(chain, count, 1, sorted[i]);
        for (int i = distinct - 2, lower = count; i >= 0; i--)
            count = extend_chain(chain, count, lower, sorted[i]);
        for (int i = 0; i < tc_max(1, count - 1); i++)
            TC_PUSH(arena, hull, chain[i]);
    }
    tc_arena_free(&scratch);
    return hull;
}

/// Whether the vector from a to b is half a turn or more round from the hull's first edge.
static bool in_second_half(tc_ring hull, tc_vec2 a, tc_vec2 b) {
    int side = tc_cross_sign(hull.at[0], hull.at[1], a, b);
    return side != 0 ? side < 0 : v2_dot(v2_sub(hull.at[1], hull.at[0]), v2_sub(b, a)) < 0;
}

// The edges are sorted by angle, and the extreme corner starts the first one that has turned as far
// as the tangent.
tc_vec2 tc_hull_extreme(tc_ring hull, tc_vec2 direction) {
    if (hull.count == 1)
        return hull.at[0];
    tc_vec2 origin = {0, 0}, tangent = {-direction.y, direction.x};
    bool tangent_half = in_second_half(hull, origin, tangent);
    int low = 0, high = hull.count;
    while (low < high) {
        int middle = (low + high) / 2;
        tc_vec2 a = hull.at[middle], b = ring_corner(hull, middle + 1);
        bool edge_half = middle > 0 && in_second_half(hull, a, b);
        if (edge_half != tangent_half ? tangent_half : tc_cross_sign(a, b, origin, tangent) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return ring_corner(hull, low);
}

tc_range tc_hull_extent(tc_ring hull, tc_vec2 direction) {
    if (hull.count == 0)
        return TC_NOTHING;
    return (tc_range){v2_dot(tc_hull_extreme(hull, v2_scale(direction, -1)), direction),
                      v2_dot(tc_hull_extreme(hull, direction), direction)};
}
