// Overlays and dilations, against what each point says for itself.
#include "geometry/overlay.h"
#include "support/suite.h"

SUITE(overlay);

/// One or two polygons from a coarse grid, so that edges coincide and rings overlap.
static tc_rings random_region(void) {
    tc_rings rings = {0};
    for (int count = 1 + roll(rng, 2); count > 0; count--)
        TC_PUSH(arena, rings, random_polygon(arena, rng, 12));
    return rings;
}

static bool holds(tc_rings rings, tc_vec2 point) {
    double turned = 0;
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 a = v2_sub(ring->at[i], point), b = v2_sub(ring_corner(*ring, i + 1), point);
            turned += atan2(v2_cross(a, b), v2_dot(a, b));
        }
    }
    return turned > TC_HALF_TURN;
}

static tc_vec2 point_near(tc_rings rings) {
    tc_range xs = tc_rings_extent(rings, (tc_vec2){1, 0}),
             ys = tc_rings_extent(rings, (tc_vec2){0, 1});
    return (tc_vec2){uniform(rng, xs.low - 2, xs.high + 2), uniform(rng, ys.low - 2, ys.high + 2)};
}

static tc_islands overlaid(tc_rings a, tc_rings b, tc_overlay_rule rule) {
    long effort = 1000000;
    tc_islands islands = tc_overlay_islands(arena, a, b, rule, 1e-5, &effort);
    CHECK(effort > 0);
    return islands;
}

// Turning both regions by a hair makes their level edges nearly level, and coincidences near
// misses.
Test(overlay, each_point_is_in_one_island_if_the_rule_picks_it) {
    for (int round = 0; round < 600; round++) {
        tc_vec2 turn = v2_along((double[]){0, 1e-7, uniform(rng, 0, 6)}[round / 3 % 3]);
        tc_rings a = tc_rings_turned(arena, random_region(), turn),
                 b = tc_rings_turned(arena, random_region(), turn);
        tc_overlay_rule rule = (tc_overlay_rule)(round % 3);
        tc_islands islands = overlaid(a, b, rule);
        for (int k = 0; k < 60; k++) {
            tc_vec2 point = point_near(a);
            bool in_a = holds(a, point), in_b = holds(b, point);
            int found = 0;
            for (int i = 0; i < islands.count; i++)
                found += holds(islands.at[i], point);
            CHECK(found == (rule == TC_IN_BOTH     ? in_a && in_b
                            : rule == TC_IN_EITHER ? in_a || in_b
                                                   : in_a && !in_b));
            CHECK((tc_rings_distance(a, point) == 0) == in_a);
        }
        tc_arena_free(arena);
    }
}

Test(overlay, a_dilation_holds_what_is_near_and_nothing_beyond_its_mitres) {
    for (int round = 0; round < 300; round++) {
        tc_rings region =
            tc_rings_of(arena, overlaid(random_region(), random_region(), TC_IN_FIRST_ONLY));
        double distance = uniform(rng, 0.05, 2), mitre = round % 2 ? 3 : 1;
        tc_rings dilated = tc_dilate(arena, region, distance, mitre);
        for (int k = 0; k < 100 && region.count > 0; k++) {
            tc_vec2 point = point_near(region);
            double away = tc_rings_distance(region, point) / distance;
            CHECK(holds(dilated, point) ? away <= 1.002 * mitre : away >= 0.98, "%g", away);
        }
        tc_arena_free(arena);
    }
}

// Edges far shorter than the distance make arcs that run backwards and overlap.
Test(overlay, a_dilation_of_a_jagged_ring_has_no_gaps) {
    for (int round = 0; round < 60; round++) {
        tc_ring ring = regular_polygon(arena, 80, uniform(rng, 0.5, 3));
        for (int i = 0; i < ring.count; i++)
            ring.at[i] =
                v2_scale(ring.at[i], 1 + 0.3 * sin(i * TC_TURN / 16) + uniform(rng, 0, 0.04));
        tc_rings region = {&ring, 1, 1}, frame = {&(tc_ring){0}, 1, 1};
        frame.at[0] = regular_polygon(arena, 4, 20);
        if (round % 2)
            region = tc_rings_of(arena, overlaid(frame, region, TC_IN_FIRST_ONLY));
        double distance = uniform(rng, 0.2, 2);
        tc_rings left = tc_rings_of(
            arena, overlaid(frame, tc_dilate(arena, region, distance, round % 4 < 2 ? 1 : 3),
                            TC_IN_FIRST_ONLY));
        for (const tc_ring *gap = left.at; gap < TC_END(left); gap++)
            for (int i = 0; i < gap->count; i++)
                CHECK(tc_rings_distance(region, gap->at[i]) > 0.979 * distance, "round %d", round);
        tc_arena_free(arena);
    }
}

// A slice has these where the facets of a flat face fold over each other.
Test(overlay, needles_are_dropped) {
    tc_ring needled = RING({0, 0}, {9, 0}, {4, 1e-6}, {4, 4}, {0, 4});
    tc_islands islands = overlaid((tc_rings){&needled, 1, 1}, (tc_rings){0}, TC_IN_EITHER);
    CHECK(islands.count == 1 && tc_rings_extent(islands.at[0], (tc_vec2){1, 0}).high < 4.001);
}

Test(overlay, a_trapezoid_is_held_only_between_two_edges_of_the_second_region) {
    tc_ring deck = RING({0, 0}, {10, 0}, {10, 4}, {0, 4});
    tc_ring piers[2] = {RING({-1, -1}, {2, -1}, {2, 5}, {-1, 5}),
                        RING({7, -1}, {11, -1}, {11, 3}, {7, 3})};
    tc_trapezoids parts = tc_overlay(arena, (tc_rings){&deck, 1, 1}, (tc_rings){piers, 2, 2},
                                     TC_IN_FIRST_ONLY, &(long){1000});
    CHECK(parts.count == 2 && parts.at[0].held && !parts.at[1].held);
    CHECK(parts.at[0].ys.high == 3 && range_width(parts.at[0].top) == 5);
}
