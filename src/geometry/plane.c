#include "geometry/plane.h"

#include "geometry/predicates.h"

/// A difference as it was rounded, and what the rounding lost.
typedef struct {
    double rounded, lost;
} difference;

static difference subtract(double a, double b) {
    double rounded = a - b, b_as_taken = a - rounded;
    return (difference){rounded, (a - (rounded + b_as_taken)) + (b_as_taken - b)};
}

double tc_precise_cross(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d) {
    difference ux = subtract(b.x, a.x), uy = subtract(b.y, a.y);
    difference vx = subtract(d.x, c.x), vy = subtract(d.y, c.y);
    double left = ux.rounded * vy.rounded, right = uy.rounded * vx.rounded;
    double products = fma(ux.rounded, vy.rounded, -left) - fma(uy.rounded, vx.rounded, -right);
    double factors = (ux.rounded * vy.lost + ux.lost * vy.rounded) -
                     (uy.rounded * vx.lost + uy.lost * vx.rounded);
    double cross = (left - right) + (products + factors), doubt = 0x1p-98 * fabs(left);
    return fabs(cross) > doubt ? cross : doubt * tc_cross_sign(a, b, c, d);
}

tc_bounds tc_bounds_of(tc_rings rings) {
    tc_bounds box = TC_NO_BOUNDS;
    for (int r = 0; r < rings.count; r++)
        for (int i = 0; i < rings.at[r].count; i++)
            box = bounds_cover(box, rings.at[r].at[i]);
    return box;
}

/// Sterbenz's lemma: the difference of two numbers within a factor of two is exact.
static double exact_origin(tc_range range) {
    return range.high <= 2 * range.low ? range.low : range.low >= 2 * range.high ? range.high : 0;
}

tc_vec2 tc_exact_origin(tc_bounds box) {
    return (tc_vec2){exact_origin(box.x), exact_origin(box.y)};
}

/// A bit for each side of `box` that `point` is beyond.
static inline int sides_beyond(tc_bounds box, tc_vec2 point) {
    return (point.x < box.x.low) | (point.x > box.x.high) << 1 | (point.y < box.y.low) << 2 |
           (point.y > box.y.high) << 3;
}

// A corner goes if the triangle with its neighbours lies beyond one side.
tc_ring tc_ring_near(tc_arena *arena, tc_ring ring, tc_bounds box) {
    tc_ring kept = {0};
    int before = 0, own = ring.count > 0 ? sides_beyond(box, ring.at[0]) : 0;
    for (int i = 0; i < ring.count; i++) {
        int after = sides_beyond(box, ring.at[i + 1 < ring.count ? i + 1 : 0]);
        if (!(before & own & after)) {
            TC_PUSH(arena, kept, ring.at[i]);
            before = own;
        }
        own = after;
    }
    return kept;
}
