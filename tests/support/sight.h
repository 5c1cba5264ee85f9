// Containment and sight straight from their definitions, and polygons that are full of ties.
#pragma once

#include "geometry/sweep.h"
#include "support/random.h"

/// Nearer than this to a ring is on it.
#define BRUSH 1e-9

double distance_to_ring(tc_ring ring, tc_vec2 point);

/// 1 inside, 0 on the ring, -1 outside, whatever its winding. O(n).
int brute_side(tc_ring ring, tc_vec2 point);

/// Whether some point of the segment from a to b is on the given `side` of the ring. O(n^2).
bool brute_strays(tc_ring ring, tc_vec2 a, tc_vec2 b, int side);

/// The same for any edge of `path`.
bool ring_strays(tc_ring ring, tc_ring path, int side);

/// A simple counter-clockwise polygon on a small grid, with collinear corners: scattered, a blob of
/// squares, or star-shaped.
tc_ring grid_polygon(tc_arena *arena, dice *d, int most);

/// A copy that is turned about the origin, which turns ties into near ties.
tc_ring turned_ring(tc_arena *arena, tc_ring ring, double angle);

/// A copy with each edge moved `by` to its right.
tc_ring mitred_ring(tc_arena *arena, tc_ring ring, double by);

/// A copy with each edge cut into equal `parts`.
tc_ring subdivided_ring(tc_arena *arena, tc_ring ring, int parts);

tc_edge_ids edges_of(tc_arena *arena, tc_rings rings);

/// Whether two different edges meet, anywhere but at the corner between neighbours. Exact.
bool edges_clash(tc_rings rings, tc_edge_id e, tc_edge_id f);

/// Whether no two edges clash. O(n^2).
bool are_apart(tc_arena *arena, tc_rings rings);

/// A copy with each corner moved across the ring, at random and `by` at most.
tc_ring shaken_ring(tc_arena *arena, dice *d, tc_ring ring, double by);

/// The corners of the nested polygon between the offsets by -`delta` and `delta`, or 0 unless each
/// of those is one ring.
int corners_between_offsets(tc_arena *arena, tc_ring ring, double delta);
