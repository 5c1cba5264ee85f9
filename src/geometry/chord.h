// Ray shooting in a simple polygon, to tell whether a line cuts it into exactly two bodies.
#pragma once

#include "geometry/hull_tree.h"

/// A place on a ring: site 2i is corner i, and site 2i + 1 is the inside of edge i.
typedef int tc_site;

/// Going round the ring from `start` to `end` passes the body on the left of the line, so the line
/// runs from `end` to `start`. `start` lies in the first lap, and `end` less than a lap after it.
typedef struct {
    tc_site start, end;
} tc_chord;

typedef struct {
    tc_hull_tree corners, reflex_corners;
    double snap; ///< corners this near to a line lie on it
} tc_ray_shooter;

/// Prepares a simple, counter-clockwise `ring` with no collinear corners. It is borrowed.
tc_ray_shooter tc_ray_shooter_create(tc_arena *arena, tc_ring ring, double snap);

/// Whether `line` has exactly one chord in the polygon, and which. Edges may lie in the line and
/// convex tips may touch it, but a reflex corner that touches it parts the body there.
/// O(log n) in the worst case, however often the line meets the ring.
bool tc_find_chord(const tc_ray_shooter *shooter, tc_line line, tc_chord *chord);

/// The corners from one site on to another, the sites themselves included.
static inline tc_chain corners_between(tc_site from, tc_site to) {
    return (tc_chain){(from + 1) / 2, to / 2};
}

/// The edges that lie wholly or partly between two sites.
static inline tc_chain edges_between(tc_site from, tc_site to) {
    return (tc_chain){from / 2, (to + 1) / 2 - 1};
}

static inline bool is_corner(tc_site site) {
    return site % 2 == 0;
}
