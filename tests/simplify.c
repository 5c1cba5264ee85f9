// Simplified regions, against distances and crossings that are tried pair by pair.
#include "outline/simplify.h"
#include "base/error.h"
#include "support/failing.h"
#include "support/sight.h"
#include "support/suite.h"

SUITE(simplify);

static tc_rings only(const tc_ring *ring) {
    tc_rings rings = {0};
    TC_PUSH(arena, rings, *ring);
    return rings;
}

static tc_ring placed(tc_ring ring, tc_vec2 at, bool reversed) {
    tc_ring copy = {0};
    for (int i = 0; i < ring.count; i++)
        TC_PUSH(arena, copy, v2_add(ring_corner(ring, reversed ? -i : i), at));
    return copy;
}

/// How far `ring` strays from `other`, at `parts` points of each edge.
static double stray(tc_ring ring, tc_ring other, int parts) {
    tc_ring points = subdivided_ring(arena, ring, parts);
    double most = 0;
    for (int i = 0; i < points.count; i++)
        most = fmax(most, distance_to_ring(other, points.at[i]));
    return most;
}

/// Returns the number of corners.
static int checked(tc_rings region, double tolerance) {
    tc_rings found = tc_simplify_region(arena, region, tolerance);
    CHECK(found.count == region.count && are_apart(arena, found), "%s",
          show_ring(arena, region.at[0]));
    for (int r = 0; r < region.count; r++) {
        tc_ring given = region.at[r], ring = found.at[r];
        CHECK(ring.count >= 3 && ring.count <= given.count);
        CHECK((tc_ring_area(ring) > 0) == (tc_ring_area(given) > 0));
        double off = fmax(stray(ring, given, 7), stray(given, ring, 3));
        CHECK(off <= fmax(tolerance, 1e-15 * (100 + v2_length(given.at[0]))),
              "%s strays %.17g of %g", show_ring(arena, given), off, tolerance);
        for (int other = 0; other < region.count; other++)
            CHECK(brute_side(found.at[other], ring.at[0]) ==
                  brute_side(region.at[other], given.at[0]));
    }
    return edges_of(arena, found).count;
}

Test(simplify, the_sweep_lists_one_of_any_two_edges_that_meet) {
    for (int trial = 0; trial < 600; trial++) {
        tc_rings rings = {0};
        for (int r = 0; r <= trial % 4; r++) {
            tc_ring ring = grid_polygon(arena, rng, 9);
            if (roll(rng, 2))
                ring.at[0] = (tc_vec2){1.25 + 5 * roll(rng, 8), 1.25};
            TC_PUSH(arena, rings, ring);
        }
        tc_edge_ids edges = edges_of(arena, rings), tangled = tc_find_tangles(arena, rings);
        bool *listed = TC_NEW(arena, bool, edges.count);
        for (int i = 0, k = 0; i < edges.count && k < tangled.count; k += listed[i++])
            listed[i] =
                edges.at[i].ring == tangled.at[k].ring && edges.at[i].edge == tangled.at[k].edge;
        for (int i = 0; i < edges.count; i++) {
            bool any = false;
            for (int j = 0; j < edges.count; j++) {
                bool meet = j != i && edges_clash(rings, edges.at[i], edges.at[j]);
                CHECK(!meet || listed[i] || listed[j], "trial %d", trial);
                any |= meet;
            }
            CHECK(any || !listed[i], "trial %d", trial);
        }
        tc_arena_free(arena);
    }
}

Test(simplify, rings_stay_near_and_simple_at_any_tolerance) {
    int before = 0, after = 0;
    for (int trial = 0; trial < 600; trial++) {
        tc_ring ring = subdivided_ring(arena, grid_polygon(arena, rng, 20), 1 << trial % 3);
        if (trial % 4 == 1)
            ring = turned_ring(arena, ring, uniform(rng, 0, 7));
        if (trial % 4 == 2)
            ring = shaken_ring(arena, rng, ring, 0.3);
        ring = placed(ring, (tc_vec2){trial % 5 ? 0 : 1e9, 0}, false);
        if (!are_apart(arena, only(&ring)))
            continue;
        before += ring.count;
        after += checked(only(&ring), (double[]){1e-12, 0.01, 0.5, 1.25, 2.5, 5, 1e6}[trial % 7]);
        tc_arena_free(arena);
    }
    CHECK(2 * after < before, "%d of %d", after, before);
}

Test(simplify, holes_and_islands_stay_where_they_are) {
    for (int trial = 0; trial < 100; trial++) {
        tc_ring outline = gear_polygon(arena, 60, 5);
        tc_rings region = only(&outline);
        for (int tries = 0; tries < 25; tries++) {
            tc_vec2 at = v2_scale(v2_along(uniform(rng, 0, 0.7)), uniform(rng, 40, 52));
            int sides = 3 + roll(rng, 8), depth = 0;
            tc_ring ring = regular_polygon(arena, sides, 5 * pow(uniform(rng, 0.2, 1), 3));
            for (int r = 0; r < region.count; r++)
                depth += brute_side(region.at[r], at) > 0;
            TC_PUSH(arena, region, placed(ring, at, depth % 2));
            region.count -= !are_apart(arena, region);
        }
        CHECK(checked(region, uniform(rng, 0.5, 10)) < edges_of(arena, region).count);
        tc_arena_free(arena);
    }
}

Test(simplify, thin_walls_and_fins_are_kept_and_cost_corners_only_nearby) {
    tc_ring bore = regular_polygon(arena, 300, 19.9), outline = regular_polygon(arena, 400, 20);
    tc_rings tube = only(&outline);
    TC_PUSH(arena, tube, placed(bore, (tc_vec2){0, 0}, true));
    CHECK(checked(tube, 1) <= checked(tube, 0.04));

    tc_ring spiral = spiral_polygon(arena, 1000, 4), finned = {0};
    CHECK(checked(only(&spiral), 6) <= checked(only(&spiral), 2.5 * 2 / 3));

    TC_PUSH(arena, finned, (tc_vec2){40, -0.005});
    TC_PUSH(arena, finned, (tc_vec2){40, 0.005});
    for (int i = 0; i <= 400; i++)
        TC_PUSH(arena, finned, v2_scale(v2_along(2.5e-4 + (TC_TURN - 5e-4) * i / 400), 20));
    int plain = checked(only(&outline), 0.2), count = checked(only(&finned), 0.2);
    CHECK(count <= 2 * plain, "%d against %d", count, plain);
}

/// A chord of the band's outer circle that touches the inner one spans 2 acos((r - t) / (r + t)).
Test(simplify, a_circle_gets_the_count_of_the_closed_form) {
    tc_ring circle = regular_polygon(arena, 2000, 50);
    for (int power = 0; power < 7; power++) {
        double tolerance = 12 / pow(3, power);
        int fewest = (int)ceil(TC_HALF_TURN / acos((50 - tolerance) / (50 + tolerance)));
        int count = checked(only(&circle), tolerance);
        CHECK(fewest <= count && count <= fewest + 1, "%d instead of %d", count, fewest);
    }
}

Test(simplify, a_noisy_polygon_gets_its_own_corners_back) {
    tc_ring beam = RING({0, 0}, {30, 0}, {30, 5}, {18, 5}, {18, 25}, {30, 25}, {30, 30}, {0, 30},
                        {0, 25}, {12, 25}, {12, 5}, {0, 5});
    for (int trial = 0; trial < 24; trial++) {
        tc_ring known = trial % 2 ? beam : regular_polygon(arena, 3 + trial / 2, 20);
        tc_ring ring = shaken_ring(arena, rng, subdivided_ring(arena, known, 5 + 3 * trial), 0.1);
        if (!are_apart(arena, only(&ring)))
            continue;
        int count = checked(only(&ring), 0.2);
        CHECK(count <= known.count + (trial % 2 == 0), "%d instead of %d", count, known.count);
    }
}

Test(simplify, no_more_of_the_band_is_used_than_saves_corners) {
    tc_ring bar = RING({0, 0}, {60, 0}, {60, 20}, {0, 20});
    tc_ring ring = shaken_ring(arena, rng, subdivided_ring(arena, bar, 20), 0.01);
    tc_ring found = tc_simplify_region(arena, only(&ring), 2).at[0];
    CHECK(found.count == 4 && stray(found, bar, 1) < 0.05, "%s", show_ring(arena, found));
}

/// Noise along the radii makes the ring run back and forth, by fifty times the corners' spacing.
Test(simplify, dense_jitter_costs_no_corner) {
    tc_ring ring = subdivided_ring(arena, regular_polygon(arena, 4, 2), 3000);
    for (int i = 0; i < ring.count; i++)
        ring.at[i] = v2_scale(ring.at[i], 1 + uniform(rng, -0.04, 0.04) / v2_length(ring.at[i]));
    tc_ring found = tc_simplify_region(arena, only(&ring), 0.1).at[0];
    CHECK(found.count == 4, "%d", found.count);
    CHECK(stray(ring, found, 1) <= 0.1 && stray(found, ring, 20) <= 0.1);
}

/// The band between the true offsets lets a ring cut the corners, so it gives a lower bound.
Test(simplify, gears_need_hardly_more_than_their_offsets_allow) {
    for (int teeth = 3; teeth < 30; teeth += 8) {
        tc_ring gear = gear_polygon(arena, 1500, teeth);
        double tolerance = uniform(rng, 0.02, 0.3);
        int bound = corners_between_offsets(arena, gear, tolerance);
        int count = checked(only(&gear), tolerance);
        CHECK(bound <= count + 1 && count <= 1.1 * bound + 1, "%d against %d at %g", count, bound,
              tolerance);
    }
}

static bool simplify_coarsely(const void *region, tc_error *error) {
    tc_arena own = {0};
    tc_simplify_region(&own, *(const tc_rings *)region, 3);
    bool made = tc_conclude(true, &own, "region", error);
    tc_arena_free(&own);
    return made;
}

Test(simplify, every_allocation_may_fail) {
    tc_ring outline = regular_polygon(arena, 30, 20);
    tc_rings region = only(&outline);
    TC_PUSH(arena, region, placed(regular_polygon(arena, 20, 18), (tc_vec2){0, 0}, true));
    TC_PUSH(arena, region, placed(regular_polygon(arena, 5, 0.1), (tc_vec2){0, 19.5}, true));
    const char *fault = fail_in_turn(simplify_coarsely, &region, rng, 400);
    CHECK(!fault, "%s", fault);
}
