// Recognition and both splits, against a brute force over all lines.
#include "geometry/hull.h"
#include "support/brute.h"
#include "support/families.h"
#include "support/suite.h"

SUITE(terrain);

static const double TOLERANCE = 1e-7, NECK = 1e-4;

static tc_splits all_general(tc_terrain_problem problem) {
    return tc_general_splits(arena, problem, 1000);
}

/// Each piece has an edge in the direction given, and is a terrain on it.
static void check_sound(tc_terrain_problem problem, tc_split split) {
    tc_ring pieces[2];
    tc_line line = {split.angle, range_middle(split.offsets)};
    CHECK(brute_cut(arena, problem.ring, line, NECK, pieces), "%.10f, %.10f: %s", line.angle,
          line.offset, show_ring(arena, problem.ring));
    for (int side = 0; side < 2; side++) {
        bool rests = false;
        for (int base = 0; base < pieces[side].count; base++)
            rests |= fabs(remainder(v2_angle(ring_edge(pieces[side], base)) - split.bases[side],
                                    TC_TURN)) < 1e-5 &&
                     brute_is_base(pieces[side], base, problem.allowance, 1e-5);
        CHECK(rests, "%.10f, %.10f, base %.10f: %s", line.angle, line.offset, split.bases[side],
              show_ring(arena, problem.ring));
    }
}

static void compare_with_brute_force(double degrees, int trials) {
    int common = 0, general = 0, neither = 0;
    for (int trial = 0; trial < trials; trial++) {
        tc_terrain_problem problem = {random_polygon(arena, rng, degrees > 30 ? 16 : 11),
                                      degrees * TC_DEGREE, TOLERANCE, NECK};
        brute_verdict verdict = brute_splits(problem.ring, problem.allowance);
        const char *shown = show_ring(arena, problem.ring);
        tc_splits found[] = {tc_common_base_splits(arena, problem), all_general(problem),
                             tc_general_splits(arena, problem, 1)};
        CHECK((tc_terrain_bases(arena, problem).count > 0) == verdict.whole, "%s", shown);
        CHECK((found[0].count > 0) == verdict.common_base, "%s", shown);
        CHECK((found[1].count > 0) == verdict.general, "%s", shown);
        CHECK((found[2].count > 0) == verdict.general, "%s", shown);
        for (int k = 0; k < TC_COUNT(found); k++)
            for (int i = 0; i < found[k].count; i++)
                check_sound(problem, found[k].at[i]);
        common += verdict.common_base;
        general += verdict.general && !verdict.common_base;
        neither += !verdict.general && !verdict.common_base;
        tc_arena_free(arena);
    }
    CHECK(common > 0 && general > 0 && neither > 0, "%d, %d and %d", common, general, neither);
}

Test(terrain, splits_match_brute_force_with_no_allowance) {
    compare_with_brute_force(0, 600);
}

Test(terrain, splits_match_brute_force_at_20_degrees) {
    compare_with_brute_force(20, 300);
}

Test(terrain, splits_match_brute_force_at_45_degrees) {
    compare_with_brute_force(45, 300);
}

Test(terrain, every_base_is_recognised) {
    for (int trial = 0; trial < 5000; trial++) {
        tc_terrain_problem problem = {random_polygon(arena, rng, 8), 15 * roll(rng, 6) * TC_DEGREE,
                                      TOLERANCE, NECK};
        int bases = 0;
        for (int base = 0; base < problem.ring.count; base++)
            bases += brute_is_base(problem.ring, base, problem.allowance, 1e-9);
        CHECK(tc_terrain_bases(arena, problem).count == bases, "%s",
              show_ring(arena, problem.ring));
    }
}

/// Lemma 3.2: with no allowance, the cut spans the hull between two parallel tangents.
Test(terrain, a_common_base_joins_an_antipodal_pair) {
    int seen = 0;
    for (int trial = 0; trial < 2000; trial++) {
        tc_terrain_problem problem = {random_polygon(arena, rng, 9), 0, TOLERANCE, NECK};
        tc_splits splits = tc_common_base_splits(arena, problem);
        for (int i = 0; i < splits.count; i++, seen++) {
            tc_vec2 along = v2_along(splits.at[i].angle);
            tc_line line = {splits.at[i].angle, range_middle(splits.at[i].offsets) - 1e-5};
            tc_line below = line_reverse((tc_line){line.angle, line.offset + 2e-5});
            tc_ring on_line = tc_ring_clip(arena, tc_ring_clip(arena, problem.ring, line), below);
            CHECK_NEAR(range_width(tc_extent(on_line, along)),
                       range_width(tc_hull_extent(tc_hull(arena, problem.ring), along)), 1e-3);
        }
    }
    CHECK(seen > 1000);
}

Test(terrain, an_i_beam_has_the_whole_web_to_cut_in) {
    tc_ring beam = RING({2, 12}, {12, 12}, {12, 15}, {-12, 15}, {-12, 12}, {-2, 12}, {-2, -12},
                        {-12, -12}, {-12, -15}, {12, -15}, {12, -12}, {2, -12});
    tc_splits splits = tc_common_base_splits(arena, (tc_terrain_problem){beam, 0, TOLERANCE, NECK});
    CHECK(splits.count == 1);
    CHECK_NEAR(splits.at[0].angle, TC_QUARTER_TURN, 1e-7);
    CHECK_NEAR(splits.at[0].offsets.low, -2, 1e-6);
    CHECK_NEAR(splits.at[0].offsets.high, 2, 1e-6);
}

/// No valid chord of this section ends at a corner, which Lemma 4.1 says that one must.
Test(terrain, a_cut_hemmed_in_by_tips_is_found) {
    tc_ring lipped =
        RING({2, 13}, {10, 13}, {10, 1}, {13, 1}, {13, 16}, {-13, 16}, {-13, 1}, {-10, 1},
             {-10, 13}, {-2, 13}, {-2, -13}, {-10, -13}, {-10, -1}, {-13, -1}, {-13, -16},
             {13, -16}, {13, -1}, {10, -1}, {10, -13}, {2, -13});
    tc_terrain_problem problem = {lipped, 0, TOLERANCE, NECK};
    tc_splits splits = all_general(problem);
    CHECK(splits.count > 0 && tc_common_base_splits(arena, problem).count == 0);
    for (int i = 0; i < splits.count; i++) {
        check_sound(problem, splits.at[i]);
        CHECK_NEAR(range_width(splits.at[i].offsets), 2, 1e-6);
    }
}

Test(terrain, large_spirals_and_combs_are_decided) {
    tc_terrain_problem spiral = {spiral_polygon(arena, 20000, 5), TC_HALF_TURN / 4, TOLERANCE,
                                 NECK};
    CHECK(tc_common_base_splits(arena, spiral).count == 0 &&
          tc_general_splits(arena, spiral, 8).count == 0);
    tc_terrain_problem comb = {comb_polygon(arena, 2000), 50 * TC_DEGREE, TOLERANCE, NECK};
    tc_splits splits = tc_general_splits(arena, comb, 2);
    CHECK(tc_terrain_bases(arena, comb).count == 2 && splits.count > 0);
    check_sound(comb, splits.at[0]);
}

/// At this size, a search that tried each pair of sites would take hours.
Test(terrain, finely_waved_webs_are_decided) {
    tc_terrain_problem rail = {deep_rail_polygon(arena, 20000, 0.85), 45 * TC_DEGREE, 1e-9, 1e-7};
    CHECK(tc_general_splits(arena, rail, 4).count == 0);
    rail.ring = deep_rail_polygon(arena, 20000, 0.1);
    CHECK(tc_general_splits(arena, rail, 4).count > 0);
    for (int k = 0; k < 2; k++) {
        double neck = k ? 1e-2 : 1e-3;
        rail =
            (tc_terrain_problem){hook_rail_polygon(arena, 20000, 0.8), 45 * TC_DEGREE, 1e-4, neck};
        CHECK(tc_general_splits(arena, rail, 4).count > 0, "with a neck of %g", neck);
    }
}

Test(terrain, waved_webs_match_brute_force) {
    int solved = 0;
    for (int trial = 0; trial < 6; trial++) {
        tc_terrain_problem rail = {
            deep_rail_polygon(arena, 60, uniform(rng, 0.15, 0.2) * trial + 0.01), 45 * TC_DEGREE,
            TOLERANCE, NECK};
        tc_splits splits = tc_general_splits(arena, rail, 1);
        if (splits.count > 0)
            check_sound(rail, splits.at[0]);
        else
            CHECK(!brute_splits(rail.ring, rail.allowance).general, "%s",
                  show_ring(arena, rail.ring));
        solved += splits.count > 0;
    }
    CHECK(solved > 0 && solved < 6, "%d", solved);
}
