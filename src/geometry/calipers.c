#include "geometry/calipers.h"

/// The calipers' angle when `jaw` leaves its corner.
static double departure(const tc_jaw *jaw, int count) {
    double laps = tc_laps(jaw->corner, count);
    return jaw->leaves[tc_wrap(jaw->corner, count)] + laps * TC_TURN - jaw->lead;
}

void tc_calipers_start(tc_calipers *calipers, double angle) {
    calipers->angles = (tc_range){angle, angle};
    for (tc_jaw *jaw = calipers->jaws; jaw < calipers->jaws + TC_JAWS; jaw++) {
        jaw->corner = 0;
        while (departure(jaw, calipers->count) > angle)
            jaw->corner -= calipers->count;
    }
}

bool tc_calipers_advance(tc_calipers *calipers, double end) {
    double angle = calipers->angles.high;
    if (angle >= end)
        return false;
    for (tc_jaw *jaw = calipers->jaws; jaw < calipers->jaws + TC_JAWS; jaw++) {
        while (departure(jaw, calipers->count) <= angle)
            jaw->corner++;
        end = fmin(end, departure(jaw, calipers->count));
    }
    calipers->angles = (tc_range){angle, end};
    return true;
}

/// The distance along `direction` from the corner under one jaw to that under the opposite jaw.
static double opening(const tc_calipers *calipers, tc_ring hull, int jaw, tc_vec2 direction) {
    tc_vec2 near = ring_corner(hull, calipers->jaws[jaw].corner);
    tc_vec2 far = ring_corner(hull, calipers->jaws[jaw + 2].corner);
    return fabs(v2_dot(v2_sub(far, near), direction));
}

// The narrowest rectangle has a side on an edge, so only the angles at which a jaw moves matter.
tc_box tc_narrowest_box(tc_arena *arena, tc_ring hull) {
    double *leaves = TC_NEW(arena, double, hull.count);
    if (hull.count < 2 || !leaves)
        return (tc_box){0};
    leaves[0] = v2_angle(ring_edge(hull, 0));
    for (int i = 1; i < hull.count; i++)
        leaves[i] = tc_unwrap(v2_angle(ring_edge(hull, i)), leaves[i - 1] + TC_QUARTER_TURN);

    tc_calipers calipers = {.count = hull.count};
    for (int k = 0; k < TC_JAWS; k++)
        calipers.jaws[k] = (tc_jaw){.leaves = leaves, .lead = k * TC_QUARTER_TURN};
    tc_calipers_start(&calipers, leaves[0]);
    tc_box best = {.width = INFINITY};
    while (tc_calipers_advance(&calipers, leaves[0] + TC_HALF_TURN)) {
        double angle = calipers.angles.low;
        double width = opening(&calipers, hull, 0, v2_left_of(angle));
        if (width < best.width)
            best = (tc_box){angle, opening(&calipers, hull, 1, v2_along(angle)), width};
    }
    return best;
}
