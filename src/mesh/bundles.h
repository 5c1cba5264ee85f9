// Sorts the patches of a solid into bundles.
#pragma once

#include "mesh/solid.h"

/// A point of a patch, and the normal of its face.
typedef struct {
    tc_vec3 point, normal;
} tc_sample;

/// Starts the bundles of `solid` from a sample of each of its `count` patches. Returns, in
/// `scratch`, the index that each patch is to have. O(n log n).
int *tc_plan_bundles(tc_arena *arena, tc_arena *scratch, tc_solid *solid, const tc_sample *samples,
                     int count);

/// Completes the bundles, once the solid has its patches and its spread. O(n).
void tc_measure_bundles(tc_solid *solid);
