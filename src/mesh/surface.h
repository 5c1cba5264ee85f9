// Triangle meshes with shared corners.
//
// Facet f has the sides 3f, 3f + 1 and 3f + 2, and runs counter-clockwise when seen from outside.
// Side s starts at the point `corners.at[s]`.
#pragma once

#include "base/order.h"
#include "mesh/triangle.h"

typedef struct {
    tc_points3 points;
    tc_ints corners;
} tc_surface;

static inline int facet_count(const tc_surface *surface) {
    return surface->corners.count / 3;
}

/// How many of `threads` are worth starting for a pass over the surface.
static inline int threads_for(const tc_surface *surface, int threads) {
    const int WORTH_A_THREAD = 20000; // facets
    return facet_count(surface) < WORTH_A_THREAD ? 1 : threads;
}

static inline int next_side(int side) {
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline int side_tail(const tc_surface *surface, int side) {
    return surface->corners.at[side];
}

static inline int side_head(const tc_surface *surface, int side) {
    return surface->corners.at[next_side(side)];
}

/// The corner of the facet that is not on `side`.
static inline int side_apex(const tc_surface *surface, int side) {
    return side_head(surface, next_side(side));
}

static inline int facet_corner(const tc_surface *surface, int facet, int k) {
    return surface->corners.at[3 * facet + k];
}

static inline tc_vec3 facet_point(const tc_surface *surface, int facet, int k) {
    return surface->points.at[facet_corner(surface, facet, k)];
}

static inline tc_triangle facet_triangle(const tc_surface *surface, int facet) {
    return (tc_triangle){{facet_point(surface, facet, 0), facet_point(surface, facet, 1),
                          facet_point(surface, facet, 2)}};
}

/// The outward normal, as long as the facet's area.
static inline tc_vec3 facet_area(const tc_surface *surface, int facet) {
    return triangle_area(facet_triangle(surface, facet));
}

static inline tc_vec3 facet_centre(const tc_surface *surface, int facet) {
    return triangle_centre(facet_triangle(surface, facet));
}

/// The signed volume of the cone from `apex` to the facet.
static inline double facet_volume(const tc_surface *surface, int facet, tc_vec3 apex) {
    return v3_dot(facet_area(surface, facet), v3_sub(facet_point(surface, facet, 0), apex)) / 3;
}

/// Shares the equal points among `corners`, three to a facet. Facets with two equal corners are
/// left out. O(n) expected.
tc_surface tc_weld(tc_arena *arena, tc_points3 corners);

/// For each side, the next one on the same edge, in a cycle: itself on an open edge. O(n).
int *tc_link_sides(tc_arena *arena, const tc_surface *surface);

/// Whether exactly two facets meet on the edge of `side`.
static inline bool is_manifold(const int *around, int side) {
    return around[side] != side && around[around[side]] == side;
}

/// Whether `side` comes first among the sides on its edge, which picks one side for each edge.
static inline bool leads_edge(const int *around, int side) {
    return around[side] >= side;
}

/// The solid angle that a facet fills, seen from `eye`: positive from behind. Over a closed surface
/// these add up to two turns from inside, and to nothing from outside.
double tc_solid_angle(const tc_surface *surface, int facet, tc_vec3 eye);

/// The diagonal of the box round the points.
double tc_diagonal(tc_points3 points);
