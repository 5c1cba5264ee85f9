// Predicates, rings, hulls and calipers, each against a plain computation.
#include "geometry/calipers.h"
#include "geometry/hull.h"
#include "geometry/predicates.h"
#include "geometry/separation.h"
#include "support/suite.h"

SUITE(geometry);

static tc_points2 grid_points(int count, int grid, double shift) {
    tc_points2 points = {0};
    for (int i = 0; i < count; i++) {
        int x = roll(rng, grid), y = roll(rng, grid);
        TC_PUSH(arena, points, (tc_vec2){x + shift, y});
    }
    return points;
}

Test(geometry, orientation_is_exact_where_doubles_round) {
    int naive_errors = 0;
    for (int trial = 0; trial < 20000; trial++) {
        int64_t x[3], y[3], dx = roll(rng, 1 << 28), dy = roll(rng, 1 << 28);
        tc_vec2 p[3];
        for (int k = 0; k < 3; k++) {
            x[k] = k * dx + roll(rng, 2);
            y[k] = k * (trial % 2 ? dy : dx + 1) + roll(rng, 2);
            p[k] = (tc_vec2){(double)x[k], (double)y[k]};
        }
        int64_t exact = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]);
        double naive = v2_cross(v2_sub(p[1], p[0]), v2_sub(p[2], p[0]));
        naive_errors += (naive > 0) != (exact > 0);
        CHECK(tc_orientation(p[0], p[1], p[2]) == (exact > 0) - (exact < 0));
    }
    CHECK(naive_errors > 0, "the cases are too easy");
}

Test(geometry, hull_is_strictly_convex_and_has_every_extreme) {
    for (int trial = 0; trial < 2000; trial++) {
        tc_points2 points = grid_points(1 + roll(rng, 30), 1 + roll(rng, 8), 0);
        tc_ring hull = tc_hull(arena, points);
        for (int i = 0; hull.count > 2 && i < hull.count; i++)
            CHECK(v2_cross(ring_edge(hull, i), ring_edge(hull, i + 1)) > 0);
        for (int k = 0; k < 49; k++) {
            tc_vec2 direction = {k % 7 - 3, floor(k / 7.0) - 3};
            tc_range found = tc_hull_extent(hull, direction), wanted = tc_extent(points, direction);
            CHECK(found.low == wanted.low && found.high == wanted.high, "%s",
                  show_ring(arena, points));
        }
    }
}

Test(geometry, calipers_find_the_narrowest_box) {
    for (int trial = 0; trial < 2000; trial++) {
        tc_ring hull = tc_hull(arena, grid_points(2 + roll(rng, 30), 2 + roll(rng, 12), 0));
        double least = hull.count < 2 ? 0 : INFINITY;
        for (int i = 0; i < hull.count; i++)
            least =
                fmin(least, range_width(tc_extent(hull, v2_left_of(v2_angle(ring_edge(hull, i))))));
        tc_box box = tc_narrowest_box(arena, hull);
        CHECK_NEAR(box.width, least, 1e-9);
        CHECK_NEAR(box.length, range_width(tc_extent(hull, v2_along(box.angle))), 1e-9);
    }
}

static tc_strait strait_of_pair(const void *sets, double angle) {
    const tc_ring *pair = sets;
    return (tc_strait){tc_hull_extreme(pair[0], v2_left_of(angle + TC_HALF_TURN)),
                       tc_hull_extreme(pair[1], v2_left_of(angle))};
}

Test(geometry, separating_angles_match_a_scan) {
    for (int trial = 0; trial < 500; trial++) {
        tc_ring pair[2] = {tc_hull(arena, grid_points(6, 6, 0)),
                           tc_hull(arena, grid_points(6, 6, roll(rng, 8)))};
        tc_range angles = range_around(uniform(rng, -7, 7), uniform(rng, 0, 3));
        tc_range found = tc_separating_angles(&(tc_separation){strait_of_pair, pair, 1e-6}, angles);
        for (int k = 0; k <= 502; k++) {
            double angle = k <= 500 ? fmin(angles.high, angles.low + range_width(angles) * k / 500)
                           : k == 501 ? found.low
                                      : found.high;
            double room = tc_extent(pair[0], v2_left_of(angle)).low -
                          tc_extent(pair[1], v2_left_of(angle)).high;
            CHECK(k <= 500 ? room < 0 || range_holds(found, angle)
                           : range_is_empty(found) || room > -2e-6);
        }
    }
}

Test(geometry, simplifying_recovers_the_corners_under_noise) {
    for (int trial = 0; trial < 500; trial++) {
        tc_ring ring = random_polygon(arena, rng, 12), noisy = {0};
        for (int i = 0; i < ring.count; i++) {
            for (int k = 0, parts = 1 + roll(rng, 6); k < parts; k++) {
                tc_vec2 point = v2_mix(ring.at[i], ring_corner(ring, i + 1), (double)k / parts);
                TC_PUSH(arena, noisy, v2_add(point, v2_scale(v2_along(uniform(rng, 0, 7)), 1e-4)));
            }
        }
        CHECK(tc_ring_simplify(arena, noisy, 5e-4).count == ring.count, "%s",
              show_ring(arena, ring));
    }
}

Test(geometry, simplifying_does_not_flatten_a_fine_curve) {
    double tolerance = 0.01; // the edges are 0.003 long
    tc_ring simple = tc_ring_simplify(arena, regular_polygon(arena, 20000, 10), tolerance);
    CHECK(simple.count > 50 && simple.count < 200);
    for (int i = 0; i < simple.count; i++)
        CHECK(v2_length(v2_mix(simple.at[i], ring_corner(simple, i + 1), 0.5)) >= 10 - tolerance);
}

Test(geometry, clipped_areas_add_up) {
    for (int trial = 0; trial < 500; trial++) {
        tc_ring ring = random_polygon(arena, rng, 12);
        tc_line line = {roll(rng, 8) * TC_TURN / 8, 5 * roll(rng, 6)};
        double left = tc_ring_area(tc_ring_clip(arena, ring, line));
        CHECK_NEAR(left + tc_ring_area(tc_ring_clip(arena, ring, line_reverse(line))),
                   tc_ring_area(ring), 1e-9);
    }
}

Test(geometry, eigenvectors_recover_a_frame) {
    for (int trial = 0; trial < 200; trial++) {
        tc_frame frame = random_motion(rng);
        tc_symmetric matrix = {0};
        tc_symmetric_add(&matrix, frame.u, -1);
        tc_symmetric_add(&matrix, frame.v, 2);
        tc_symmetric_add(&matrix, frame.w, 2 + trial % 2); // a tie, half of the time
        tc_vec3 vectors[3];
        tc_eigenvectors(matrix, vectors);
        CHECK_NEAR(v3_length(v3_cross(vectors[0], frame.u)), 0, 1e-12);
        CHECK(trial % 2 == 0 || v3_length(v3_cross(vectors[2], frame.w)) < 1e-12);
    }
}
