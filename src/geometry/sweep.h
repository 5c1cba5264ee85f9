// What a line that sweeps the plane can tell about rings. All of it is exact, and O(n log n).
#pragma once

#include "geometry/ring.h"

/// An edge of one of several rings.
typedef struct {
    int ring, edge;
} tc_edge_id;

typedef struct {
    tc_edge_id edges[2];
    tc_vec2 point;
} tc_crossing;

/// Finds two edges that cross, or that run along each other. Rings may touch themselves and each
/// other at points if `may_touch`; otherwise only neighbours may meet, at their corner. No edge may
/// be empty. If there is no crossing and `parents` is not NULL, `parents[r]` becomes the ring that
/// directly surrounds ring r, or -1. The windings do not matter.
bool tc_find_crossing(tc_arena *arena, tc_rings rings, bool may_touch, tc_crossing *crossing,
                      int *parents);

typedef TC_LIST(tc_edge_id) tc_edge_ids;

/// Edges that meet another anywhere but at the corner of two neighbours. Of any two that do, at
/// least one is listed. No edge may be empty.
tc_edge_ids tc_find_tangles(tc_arena *arena, tc_rings rings);
