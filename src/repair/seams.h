// Sews up open edges that run along each other, whether or not they have the same corners.
#pragma once

#include "repair/mending.h"

/// Merges the corners of open edges that are within `tolerance` of each other. `arena` holds the
/// links. Returns how many corners were moved.
int tc_merge_corners(tc_arena *arena, tc_linked *linked, double tolerance);

/// Puts each of the `points` into the side that goes with it, in their order from its tail on. The
/// surface gets a new list of corners, in `arena`.
void tc_split_sides(tc_arena *arena, tc_surface *surface, tc_ints sides, tc_ints points);

/// Splits open edges at their T-junctions: the corners of other open edges that are within `gap` of
/// them. A corner goes into the nearest edge, and into those as near within `tolerance`. If there
/// are `groups`, one for each facet, then a seam is between two different ones, and group -1 takes
/// no part. Returns the number of splits.
int tc_split_at_junctions(tc_arena *arena, tc_linked *linked, const int *groups, double gap,
                          double tolerance);
