#include "geometry/separation.h"

tc_range tc_strait_offsets(tc_strait strait, double angle) {
    tc_vec2 up = v2_left_of(angle);
    return (tc_range){v2_dot(strait.right, up), v2_dot(strait.left, up)};
}

double tc_strait_turn(tc_strait strait, double angle, int sense, double tolerance) {
    tc_vec2 across = v2_sub(strait.left, strait.right);
    if (v2_dot(across, v2_left_of(angle)) >= -tolerance)
        return 0;
    // The closed angles are an arc, a little less than a half turn, and `angle` is inside it.
    double middle = tc_unwrap(v2_angle(across) + TC_QUARTER_TURN, angle);
    double radius = acos(fmin(1, tolerance / v2_length(across)));
    return radius + sense * (middle - angle);
}

// Newton's method on the width of the strait. Each step turns the line until it clears the pair of
// points that blocks it most, so no angle that separates is skipped. Near a common tangent the
// overlap times its slope falls at least fourfold a step, and two or three steps are the rule.
static double first_separating(const tc_separation *separation, double from, double to, int sense) {
    const double LEAST_TURN = 1e-12; // anything less is rounding
    while (sense * (to - from) >= 0) {
        tc_strait strait = separation->strait(separation->sets, from);
        double turn = tc_strait_turn(strait, from, sense, separation->tolerance);
        if (turn < LEAST_TURN)
            break;
        from += sense * turn;
    }
    return from;
}

tc_range tc_separating_angles(const tc_separation *separation, tc_range angles) {
    double low = first_separating(separation, angles.low, angles.high, 1);
    if (low > angles.high)
        return TC_NOTHING;
    return (tc_range){low, fmax(low, first_separating(separation, angles.high, low, -1))};
}
