#include "mesh/rounding.h"

#include <float.h>
#include <stdlib.h>

/// Makes two facets of the one that has `side`, which meet at the point `middle`.
static void halve(tc_arena *arena, tc_surface *surface, tc_ints *origins, int side, int middle) {
    int origin = tc_exhausted(arena) ? 0 : origins->at[side / 3];
    TC_PUSH(arena, *origins, origin);
    int head = side_head(surface, side), apex = side_apex(surface, side);
    surface->corners.at[next_side(side)] = middle;
    TC_PUSH(arena, surface->corners, middle);
    TC_PUSH(arena, surface->corners, head);
    TC_PUSH(arena, surface->corners, apex);
}

static void drop_facets(tc_surface *surface, tc_ints *origins, tc_ints sides) {
    for (int i = 0; i < sides.count; i++)
        for (int k = 0; k < 3; k++)
            surface->corners.at[sides.at[i] / 3 * 3 + k] = -1;
    int kept = 0;
    for (int side = 0; side < surface->corners.count; side++) {
        if (surface->corners.at[side] >= 0) {
            origins->at[kept / 3] = origins->at[side / 3];
            surface->corners.at[kept++] = surface->corners.at[side];
        }
    }
    surface->corners.count = kept;
    origins->count = kept / 3;
}

/// Gives one pair of facets on each crowded edge a path of its own. Returns whether there was any.
/// A pair that lies back to back is dropped instead, since halving it would crowd a new edge.
static bool part_sheets(tc_arena *arena, tc_surface *surface, tc_ints *origins) {
    tc_arena scratch = tc_scratch(arena);
    int sides = surface->corners.count;
    const int *around = tc_link_sides(&scratch, surface);
    bool *changed = TC_NEW(&scratch, bool, facet_count(surface)), any = false;
    tc_ints cancelled = {0};
    for (int side = 0; side < sides && !tc_exhausted(arena); side++) {
        if (!leads_edge(around, side) || is_manifold(around, side) || changed[side / 3])
            continue;
        int tail = side_tail(surface, side), head = side_head(surface, side), twin = around[side];
        while (twin != side && (changed[twin / 3] || side_tail(surface, twin) == tail))
            twin = around[twin];
        if (twin == side)
            continue;
        any = changed[side / 3] = changed[twin / 3] = true;
        if (side_apex(surface, side) == side_apex(surface, twin)) {
            TC_PUSH(&scratch, cancelled, side);
            TC_PUSH(&scratch, cancelled, twin);
            continue;
        }
        int middle = surface->points.count;
        TC_PUSH(arena, surface->points,
                v3_mix(surface->points.at[tail], surface->points.at[head], 0.5));
        halve(arena, surface, origins, side, middle);
        halve(arena, surface, origins, twin, middle);
    }
    if (!tc_exhausted(arena))
        drop_facets(surface, origins, cancelled);
    tc_arena_free(&scratch);
    return any && !tc_exhausted(arena);
}

/// The float is volatile because GCC 12, when it vectorises, drops the round trip. -0 becomes 0.
static double as_float(double value) {
    volatile float rounded = (float)value;
    return rounded + 0.0;
}

/// By z, y and x, and then by place in their array.
static int compare_points(const void *first, const void *second) {
    const tc_vec3 *a = *(tc_vec3 *const *)first, *b = *(tc_vec3 *const *)second;
    double gap = a->z != b->z ? a->z - b->z : a->y != b->y ? a->y - b->y : a->x - b->x;
    return gap != 0 ? (gap > 0) - (gap < 0) : (a > b) - (a < b);
}

static void part_points(tc_arena *arena, tc_surface *surface) {
    tc_arena scratch = tc_scratch(arena);
    int count = surface->points.count;
    tc_vec3 **order = TC_NEW(&scratch, tc_vec3 *, count);
    if (!order)
        return;
    for (int i = 0; i < count; i++) {
        order[i] = &surface->points.at[i];
        *order[i] = (tc_vec3){as_float(order[i]->x), as_float(order[i]->y), as_float(order[i]->z)};
    }
    qsort(order, (size_t)count, sizeof(tc_vec3 *), compare_points);
    for (int i = 1; i < count; i++) {
        const tc_vec3 *before = order[i - 1];
        if (order[i]->z == before->z && order[i]->y == before->y && order[i]->x <= before->x)
            order[i]->x = as_float(before->x + FLT_EPSILON * fmax(fabs(before->x), 1e-3));
    }
    tc_arena_free(&scratch);
}

tc_ints tc_round_to_floats(tc_arena *arena, tc_surface *surface) {
    int count = facet_count(surface);
    tc_ints origins = {tc_sets(arena, count), count, count};
    while (!tc_exhausted(arena) && part_sheets(arena, surface, &origins))
        continue;
    part_points(arena, surface);
    return tc_exhausted(arena) ? (tc_ints){0} : origins;
}
