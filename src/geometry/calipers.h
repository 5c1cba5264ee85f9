// Rotating calipers.
#pragma once

#include "geometry/ring.h"

enum {
    TC_JAWS = 4
};

/// A tangent that rolls round a ring, `lead` ahead of the calipers' own angle.
typedef struct {
    /// The angle at which the tangent leaves each corner. These never decrease, and they go on
    /// beyond the array with one more turn on each lap.
    const double *leaves;
    double lead;
    int corner; ///< where it touches now; not wrapped
} tc_jaw;

typedef struct {
    int count; ///< of the ring's corners
    tc_jaw jaws[TC_JAWS];
    tc_range angles; ///< over which every jaw stays on its corner
} tc_calipers;

/// Prepares to turn from `angle`. The caller has filled in `count`, and each `leaves` and `lead`.
void tc_calipers_start(tc_calipers *calipers, double angle);

/// Turns to the next stretch of angles, or returns false on reaching `end`. A half turn takes O(n).
bool tc_calipers_advance(tc_calipers *calipers, double end);

/// A rectangle whose length runs at `angle`.
typedef struct {
    double angle, length, width;
} tc_box;

/// The narrowest rectangle round a convex hull. O(n).
tc_box tc_narrowest_box(tc_arena *arena, tc_ring hull);
