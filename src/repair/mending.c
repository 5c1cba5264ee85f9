#include "repair/mending.h"

#include <string.h>

tc_linked tc_link(tc_arena *arena, tc_surface surface) {
    tc_linked linked = {.surface = surface, .around = tc_link_sides(arena, &surface)};
    if (tc_exhausted(arena))
        return (tc_linked){0};
    for (int side = 0; side < surface.corners.count; side++) {
        if (is_manifold(linked.around, side) || !leads_edge(linked.around, side))
            continue;
        int facets = facets_on_edge(linked.around, side);
        linked.open += facets % 2;
        linked.crowd = tc_max(linked.crowd, facets > 2 ? facets : 0);
    }
    return linked;
}

void tc_relink(tc_arena *arena, tc_linked *linked) {
    tc_release(arena, linked->around);
    *linked = tc_link(arena, linked->surface);
}

int tc_drop_facets(tc_arena *arena, tc_linked *linked, const bool *unwanted) {
    int count = facet_count(&linked->surface), kept = 0, *corners = linked->surface.corners.at;
    if (tc_exhausted(arena))
        return 0;
    for (int facet = 0; facet < count; facet++)
        if (!unwanted[facet])
            memmove(&corners[3 * kept++], &corners[3 * facet], 3 * sizeof *corners);
    linked->surface.corners.count = 3 * kept;
    if (kept < count)
        tc_relink(arena, linked);
    return count - kept;
}

void tc_merge_points(tc_arena *arena, tc_linked *linked, int *sets) {
    tc_ints old = linked->surface.corners, *corners = &linked->surface.corners;
    *corners = (tc_ints){old.at, 0, old.count};
    for (const int *c = old.at; c < TC_END(old); c += 3)
        tc_add_facet(arena, corners, tc_set_of(sets, c[0]), tc_set_of(sets, c[1]),
                     tc_set_of(sets, c[2]));
    tc_relink(arena, linked);
}

int tc_longest_side(const tc_surface *surface, int facet) {
    int longest = 3 * facet;
    double most = 0;
    for (int side = 3 * facet; side < 3 * facet + 3; side++) {
        tc_vec3 way = side_vector(surface, side);
        if (v3_dot(way, way) > most) {
            most = v3_dot(way, way);
            longest = side;
        }
    }
    return longest;
}

void tc_add_facet(tc_arena *arena, tc_ints *corners, int first, int second, int third) {
    if (first == second || second == third || third == first)
        return;
    TC_PUSH(arena, *corners, first);
    TC_PUSH(arena, *corners, second);
    TC_PUSH(arena, *corners, third);
}

tc_measure tc_measure_surface(const tc_surface *surface) {
    tc_measure sum = {0};
    for (int facet = 0; facet < facet_count(surface); facet++)
        measure_add(&sum, facet_measure(surface, facet));
    return sum;
}

tc_frame tc_grain_of(const tc_surface *surface) {
    tc_symmetric spread = {0};
    for (int side = 0; side < surface->corners.count; side++)
        tc_symmetric_add(&spread, side_vector(surface, side), 1);
    tc_vec3 axes[3];
    tc_eigenvectors(spread, axes);
    return (tc_frame){surface->points.at[0], axes[0], axes[1], v3_cross(axes[0], axes[1])};
}

tc_surface tc_concatenate(tc_arena *arena, tc_surfaces surfaces) {
    if (surfaces.count == 1)
        return surfaces.at[0];
    tc_surface all = {0};
    for (const tc_surface *s = surfaces.at; s < TC_END(surfaces); s++) {
        all.points.capacity += s->points.count;
        all.corners.capacity += s->corners.count;
    }
    all.points.at = TC_NEW(arena, tc_vec3, all.points.capacity);
    all.corners.at = TC_NEW(arena, int, all.corners.capacity);
    for (const tc_surface *s = surfaces.at; all.corners.at && s < TC_END(surfaces); s++) {
        for (int side = 0; side < s->corners.count; side++)
            all.corners.at[all.corners.count++] = all.points.count + s->corners.at[side];
        for (int i = 0; i < s->points.count; i++)
            all.points.at[all.points.count++] = s->points.at[i];
    }
    return all;
}
