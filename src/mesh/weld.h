// Shares the equal points among facets as they arrive, so that a file need never be held whole.
#pragma once

#include "mesh/surface.h"

#include <stdint.h>

typedef struct {
    tc_arena *arena;
    tc_surface surface; ///< without the facets that have two equal corners
    int facets;         ///< that were given, those included
    uint32_t *table; ///< under the mask, one more than a point's index; above it, part of its hash
    uint32_t mask;   ///< one less than the table's size
    int first;       ///< of the points that may still be shared
    tc_ints indices; ///< room for those of the points that are being added
} tc_welder;

/// A welder with room for a closed mesh of `facets`. It grows if it is given more.
tc_welder tc_welder_create(tc_arena *arena, int facets);

/// Adds the facets of `part`, each of whose points is a corner. If `part.corners.at` is NULL, the
/// corners are the points in their order. O(1) expected for each, and least when dozens come at
/// once.
void tc_welder_add(tc_welder *welder, tc_surface part);

/// The facets that follow share no point with those before.
static inline void tc_welder_set_apart(tc_welder *welder) {
    welder->first = welder->surface.points.count;
}

/// Frees all but the surface, which is empty if the arena is exhausted.
tc_surface tc_welder_finish(tc_welder *welder);
