#include "mesh/locality.h"

#include <stdlib.h>
#include <string.h>

enum {
    NEAR = 1 << 14, ///< points that are numbered within this are in the cache together
    SAMPLE_STRIDE = 61
};

/// Whether most facets are far from the one before.
static bool is_scattered(const tc_surface *surface) {
    int balance = 0;
    for (int facet = 1; facet < facet_count(surface); facet += SAMPLE_STRIDE)
        balance += abs(facet_corner(surface, facet, 0) - facet_corner(surface, facet - 1, 0)) > NEAR
                       ? 1
                       : -1;
    return balance > 0;
}

/// The layer of the grid that `value` is in, with two zeros between each of its bits and the next.
static inline int spread_layer(tc_range span, double value) {
    double share = span.high > span.low ? (value - span.low) / range_width(span) : 0;
    int bits = tc_min((int)(share * (1 << TC_CELL_BITS)), (1 << TC_CELL_BITS) - 1);
    bits = (bits | bits << 8) & 0xF00F;
    bits = (bits | bits << 4) & 0xC30C3;
    return (bits | bits << 2) & 0x49249;
}

int tc_cell_of(const tc_bounds3 *box, tc_vec3 point) {
    return spread_layer(box->x, point.x) | spread_layer(box->y, point.y) << 1 |
           spread_layer(box->z, point.z) << 2;
}

static int *cells_of(tc_arena *arena, tc_points3 points) {
    tc_bounds3 box = tc_bounds3_of(points);
    int *cells = TC_NEW(arena, int, points.count);
    for (int i = 0; cells && i < points.count; i++)
        cells[i] = tc_cell_of(&box, points.at[i]);
    return cells;
}

/// Turns each label into the place of its item when they are sorted by label.
static void labels_to_places(tc_arena *arena, int *labels, int count) {
    int *next = TC_NEW(arena, int, TC_CELLS + 1);
    if (!next)
        return;
    for (int i = 0; i < count; i++)
        next[labels[i] + 1]++;
    for (int cell = 0; cell < TC_CELLS; cell++)
        next[cell + 1] += next[cell];
    for (int i = 0; i < count; i++)
        labels[i] = next[labels[i]]++;
}

void tc_sort_if_scattered(tc_arena *arena, tc_surface *surface) {
    if (!is_scattered(surface))
        return;
    tc_arena scratch = tc_scratch(arena);
    int points = surface->points.count, facets = facet_count(surface);
    int *point_places = cells_of(&scratch, surface->points);
    int *facet_places = TC_NEW(&scratch, int, facets), *corners = TC_NEW(&scratch, int, 3 * facets);
    tc_vec3 *at = TC_NEW(&scratch, tc_vec3, points);
    for (int facet = 0; at && facet < facets; facet++)
        facet_places[facet] = point_places[facet_corner(surface, facet, 0)];
    labels_to_places(&scratch, point_places, points);
    labels_to_places(&scratch, facet_places, facets);
    if (!tc_exhausted(arena)) {
        for (int i = 0; i < points; i++)
            at[point_places[i]] = surface->points.at[i];
        for (int facet = 0; facet < facets; facet++)
            for (int k = 0; k < 3; k++)
                corners[3 * facet_places[facet] + k] =
                    point_places[facet_corner(surface, facet, k)];
        memcpy(surface->points.at, at, (size_t)points * sizeof *at);
        memcpy(surface->corners.at, corners, 3 * (size_t)facets * sizeof *corners);
    }
    tc_arena_free(&scratch);
}
