// Sorts the patches of a solid into bundles.
#pragma once

#include "base/parallel.h"
#include "mesh/solid.h"

/// Starts the bundles of `solid` from the first facet and the face of each patch. Returns, in
/// `scratch`, the index that each patch is to have. O(n log n).
int *tc_plan_bundles(tc_arena *arena, tc_arena *scratch, tc_solid *solid, tc_ints firsts,
                     const int *faces);

/// Completes the bundles, once the solid has its patches and its spread. O(n).
void tc_measure_bundles(tc_arena *scratch, tc_solid *solid, tc_crew *crew);
