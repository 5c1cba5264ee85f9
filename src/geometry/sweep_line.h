// A line that sweeps over segments from left to right, and upwards where x ties, as in Shamos and
// Hoey's test for intersections. It is exact, and takes O(log n) expected for each end.
#pragma once

#include "geometry/ring.h"

/// A segment between two numbered points.
typedef struct {
    int tail, head;
} tc_edge;

typedef TC_LIST(tc_edge) tc_edges;

typedef struct {
    tc_vec2 at;       ///< where the line has stopped
    tc_ints arriving; ///< the edges that reach this stop from the left, lowest first
    tc_ints leaving;  ///< the same to the right. An edge that passes through is in both.
    int below;        ///< the nearest edge underneath, or -1
    int clash[2];     ///< two edges that cross or overlap, once the sweep has met any; else -1

    bool may_overlap; ///< set this, and edges that run along each other do not clash
    bool *crossed;    ///< if set, a crossing marks its two edges here, and the sweep drops one

    tc_arena *arena;
    const tc_vec2 *points;
    struct tc_swept_edge *edges;
    tc_ints ends; ///< in order: an edge for its left end, and ~point for a right end
    int ends_passed, root;
} tc_sweep;

/// No edge may be empty. `points` is borrowed.
tc_sweep tc_sweep_start(tc_arena *arena, tc_points2 points, tc_edges edges);

/// Goes on to the next end of an edge. Returns false after the last, or on a clash.
bool tc_sweep_advance(tc_sweep *sweep);

/// The edges that leave the stop and then those that arrive, counter-clockwise round it.
static inline int arm_of(const tc_sweep *sweep, int index) {
    int arriving = sweep->leaving.count + sweep->arriving.count - 1 - index;
    return index < sweep->leaving.count ? sweep->leaving.at[index] : sweep->arriving.at[arriving];
}

/// Whether the sweep meets `a` before `b`.
static inline bool v2_precedes(tc_vec2 a, tc_vec2 b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

static inline bool v2_same(tc_vec2 a, tc_vec2 b) {
    return a.x == b.x && a.y == b.y;
}
