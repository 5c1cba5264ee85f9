// Light that spreads from a point or an edge through the triangles of a simple polygon.
#pragma once

#include "geometry/meeting.h"
#include "outline/tiling.h"

/// A simple, counter-clockwise polygon, and the light that has fallen on its boundary.
typedef struct {
    tc_arena *arena;
    tc_ring ring;
    tc_tiling tiling; ///< of the ring's corners, with one point more for a lamp
    tc_range *lit;    ///< of each edge, from 0 to 1, which it reaches only if it does so exactly
    bool *touched;    ///< each edge: whether any of its points is lit, if only an end
    int *hulls[2];    ///< the corners that narrow the current beam, on its left and on its right
    TC_LIST(struct tc_beam) pending;
} tc_room;

/// Prepares a dark room, which is unusable if the arena is exhausted. `ring` is borrowed.
tc_room tc_room_create(tc_arena *arena, tc_ring ring);

void tc_room_darken(tc_room *room);

/// Lights what `lamp` sees. O(n).
void tc_light_from_point(tc_room *room, tc_vec2 lamp);

/// Lights what the start of `edge` sees on the inner side of that edge's line. O(n).
void tc_light_from_start(tc_room *room, int edge);

/// Lights what any point of `edge` sees, its ends included. O(n log n).
void tc_light_from_edge(tc_room *room, int edge);
