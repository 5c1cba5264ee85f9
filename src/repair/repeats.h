// Facets that have the same three corners.
#pragma once

#include "repair/mending.h"

/// Keeps one of the facets that repeat each other, unless each closes a body of its own. A wall
/// between two bodies goes altogether. `arena` holds the links. Returns how many facets went.
/// O(n log n).
int tc_drop_repeats(tc_arena *arena, tc_mending *job, tc_linked *linked);

/// Drops the pairs of facets that have the same corners and face opposite ways, and nothing else.
/// So a closed surface stays closed.
void tc_cancel_opposites(tc_arena *arena, tc_linked *linked);
