// Plans, through the public API.
#include "planner/propose/proposers.h"
#include "support/brute.h"
#include "support/suite.h"

#include <string.h>

SUITE(planner);

static tc_plan *plan_soup(tc_points3 soup, const char *profile, double degrees, unsigned kinds) {
    tc_mesh *mesh = mesh_of(soup);
    tc_plan *plan = plan_of(mesh, profile, degrees, kinds);
    tc_mesh_free(mesh);
    CHECK(plan);
    return plan;
}

/// The kind of the plan, or -1 if it needs support.
static int free_kind(tc_points3 soup, const char *profile, double degrees) {
    tc_plan *plan = plan_soup(soup, profile, degrees, 0);
    int kind = tc_plan_is_support_free(plan) ? (int)tc_plan_kind(plan) : -1;
    tc_plan_free(plan);
    return kind;
}

static tc_vec3 vector_of(const double values[3]) {
    return (tc_vec3){values[0], values[1], values[2]};
}

static tc_ring rectangle(double width, double height) {
    double x = width / 2, y = height / 2;
    return scaled(arena, RING({x, y}, {-x, y}, {-x, -y}, {x, -y}), 1);
}

/// 24 wide and 30 high, with flanges of 3.
static tc_ring i_beam(double web) {
    double w = web / 2;
    return scaled(arena,
                  RING({w, 12}, {12, 12}, {12, 15}, {-12, 15}, {-12, 12}, {-w, 12}, {-w, -12},
                       {-12, -12}, {-12, -15}, {12, -15}, {12, -12}, {w, -12}),
                  1);
}

static double support_of(const tc_plan *plan) {
    return plan->options.at->tree->outcome.support;
}

static void check_prisms_against_brute_force(double degrees, int trials) {
    for (int trial = 0; trial < trials; trial++) {
        tc_ring ring = random_polygon(arena, rng, 12);
        brute_verdict verdict = brute_splits(ring, degrees * TC_DEGREE);
        int wanted = verdict.whole         ? TC_WHOLE
                     : verdict.common_base ? TC_COMMON_BASE
                     : verdict.general     ? TC_GENERAL
                                           : -1;
        tc_frame motion = random_motion(rng);
        int found =
            free_kind(tumbled(arena, prism(arena, ring, 400), &motion, rng), "exact", degrees);
        // With an allowance a piece may stand on several feet, which the brute force does not try.
        bool better = degrees > 0 && found >= 0 && (wanted < 0 || found < wanted);
        CHECK(found == wanted || better, "%d instead of %d: %s", found, wanted,
              show_ring(arena, ring));
        tc_arena_free(arena);
    }
}

Test(planner, tumbled_prisms_get_the_best_kind_with_no_allowance) {
    check_prisms_against_brute_force(0, 60);
}

Test(planner, tumbled_prisms_get_the_best_kind_at_30_degrees) {
    check_prisms_against_brute_force(30, 40);
}

Test(planner, an_i_beam_is_cut_down_the_middle_of_its_web) {
    tc_plan *plan = plan_soup(prism(arena, i_beam(4), 180), "fdm", 45, 0);
    CHECK(tc_plan_kind(plan) == TC_COMMON_BASE && tc_plan_piece(plan, 0)->overhang_deg == 0);
    CHECK_NEAR(fabs(tc_plan_cut(plan, 0)->normal[0]), 1, 1e-12);
    CHECK_NEAR(tc_plan_cut(plan, 0)->point[0], 0, 1e-6);
    CHECK(!tc_plan_cut(plan, 1) && !tc_plan_piece(plan, 2) && !tc_plan_piece(plan, -1));
    tc_plan_free(plan);
}

Test(planner, a_round_bar_is_cut_through_its_centre) {
    for (int sides = 13; sides < 300; sides += 47) {
        tc_plan *plan =
            plan_soup(prism(arena, regular_polygon(arena, sides, 10), 150), "fdm", 45, 0);
        const tc_cut_info *cut = tc_plan_cut(plan, 0);
        CHECK(tc_plan_kind(plan) == TC_COMMON_BASE && tc_plan_is_support_free(plan));
        CHECK_NEAR(v3_dot(vector_of(cut->point), vector_of(cut->normal)), 0, 1e-3);
        tc_plan_free(plan);
    }
}

Test(planner, the_order_of_preference_holds) {
    tc_ring round = regular_polygon(arena, 32, 10), bore = scaled(arena, round, 0.8);
    CHECK(free_kind(prism(arena, round, 15), "fdm", 45) == TC_UPRIGHT);
    CHECK(free_kind(prism(arena, round, 15), "exact", 45) == TC_COMMON_BASE);
    CHECK(free_kind(prism(arena, regular_polygon(arena, 6, 10), 100), "fdm", 45) == TC_WHOLE);
    CHECK(free_kind(prism(arena, regular_polygon(arena, 6, 10), 100), "fdm", 20) == TC_COMMON_BASE);
    CHECK(free_kind(tube(arena, round, scaled(arena, round, 0.3), 200), "fdm", 45) ==
          TC_COMMON_BASE);
    CHECK(free_kind(tube(arena, round, bore, 200), "fdm", 45) == TC_UPRIGHT);
    CHECK(free_kind(tube(arena, round, bore, 240), "fdm", 45) == TC_UPRIGHT, "in lengths");
    CHECK(free_kind(tube(arena, round, bore, 100), "exact", 45) == -1);
}

Test(planner, a_square_tube_becomes_two_channels_or_two_roofs) {
    tc_points3 soup = tube(arena, rectangle(24, 24), rectangle(18, 18), 150);
    tc_plan *channels = plan_soup(soup, "fdm", 45, 0), *roofs = plan_soup(soup, "exact", 45, 0);
    CHECK(tc_plan_kind(channels) == TC_GENERAL && tc_plan_is_support_free(channels));
    CHECK(tc_plan_kind(roofs) == TC_COMMON_BASE && tc_plan_is_support_free(roofs));
    for (int i = 0; i < 2; i++) {
        CHECK_NEAR(tc_plan_piece(channels, i)->height_mm, 12, 1e-3);
        CHECK_NEAR(tc_plan_piece(roofs, i)->height_mm, 12 * sqrt(2), 1e-3);
        CHECK_NEAR(tc_plan_piece(roofs, i)->overhang_deg, 45, 0.01);
    }
    tc_plan_free(channels);
    tc_plan_free(roofs);
}

/// Every edge of a rectilinear ring, moved inwards.
static tc_ring inset(tc_ring ring, double by) {
    tc_ring moved = {0};
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 inward = v2_add(v2_left_of(v2_angle(ring_edge(ring, i - 1))),
                                v2_left_of(v2_angle(ring_edge(ring, i))));
        TC_PUSH(arena, moved, v2_add(ring.at[i], v2_scale(inward, by)));
    }
    return moved;
}

Test(planner, a_hook_rail_with_chamfered_ends_gets_a_general_split) {
    tc_ring hook = RING({2, 20}, {-18, 20}, {-18, 2}, {-14, 2}, {-14, 16}, {-2, 16}, {-2, -20},
                        {18, -20}, {18, -2}, {14, -2}, {14, -16}, {2, -16});
    tc_points3 soup = {0};
    add_loft(arena, &soup,
             (loop[]){{inset(hook, 1), 0}, {hook, 1}, {hook, 149}, {inset(hook, 1), 150}}, 4);
    tc_frame motion = random_motion(rng);
    tc_plan *plan = plan_soup(tumbled(arena, soup, &motion, rng), "fdm", 45, TC_BIT(TC_GENERAL));
    CHECK(plan->inspection.part.shape == TC_VARYING && tc_plan_is_support_free(plan));
    tc_plan_free(plan);
}

/// No corner or edge of one step lines up with the other's, so a little overhang remains.
Test(planner, steps_with_different_facet_counts_are_cut_through_the_axis) {
    tc_ring wide = regular_polygon(arena, 31, 10), slim = regular_polygon(arena, 22, 6);
    for (int i = 0; i < slim.count; i++)
        slim.at[i] = v2_scale(v2_along(v2_angle(slim.at[i]) + 0.05), 6);
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{wide, 0}, {wide, 60}, {slim, 60}, {slim, 120}}, 4);
    tc_plan *plan = plan_soup(soup, "fdm", 45, 0);
    CHECK(tc_plan_kind(plan) == TC_COMMON_BASE && tc_plan_is_support_free(plan));
    CHECK(plan->options.at->tree->outcome.overhang < 3 * TC_DEGREE);
    CHECK_NEAR(tc_plan_piece(plan, 0)->height_mm, 10, 0.9);
    tc_plan_free(plan);
}

Test(planner, the_least_wall_and_base_width_are_kept) {
    tc_points3 thin_web = prism(arena, i_beam(1.2), 150);
    CHECK(free_kind(thin_web, "exact", 0) == TC_COMMON_BASE);
    CHECK(free_kind(thin_web, "fdm", 0) == TC_GENERAL, "half of the web is a skin of 0.6 mm");
    CHECK(free_kind(prism(arena, i_beam(1.6), 150), "fdm", 0) == TC_COMMON_BASE);

    // A diamond with its lower tip blunted to 0.5 mm, and hollow flanks above.
    tc_points3 hairline = prism(
        arena,
        RING({-0.25, 0}, {0.25, 0}, {6, 8}, {7, 12}, {2, 14}, {0, 22}, {-2, 14}, {-7, 12}, {-6, 8}),
        150);
    CHECK(free_kind(hairline, "exact", 40) == TC_WHOLE);
    CHECK(free_kind(hairline, "fdm", 40) == TC_COMMON_BASE);
}

Test(planner, support_volumes_match_closed_forms) {
    tc_frame motion = random_motion(rng);
    tc_ring round = regular_polygon(arena, 1000, 10);
    tc_plan *plan = plan_soup(tumbled(arena, prism(arena, round, 100), &motion, rng), "exact", 45,
                              TC_BIT(TC_WHOLE));
    CHECK_NEAR(support_of(plan) / (100 * 100 * (sqrt(2) - 0.5 - TC_HALF_TURN / 4)), 1, 0.02);
    tc_plan_free(plan);

    plan = plan_soup(tumbled(arena, prism(arena, i_beam(4), 100), &motion, rng), "exact", 45,
                     TC_BIT(TC_WHOLE));
    CHECK_NEAR(support_of(plan) / (100 * 24 * 10), 1,
               0.02); // under the web, with the flanges upright
    tc_plan_free(plan);

    round = regular_polygon(arena, 200, 10);
    tc_mesh *mesh = mesh_of(tube(arena, round, scaled(arena, round, 0.7), 100));
    tc_piece half = tc_piece_cut(arena, &mesh->solid, (tc_plane){{0, 1, 0}, 0});
    tc_pose pose = tc_piece_pose(&half, tc_build_along(half.cut.normal, TC_HALF_TURN / 4));
    CHECK_NEAR(tc_support_volume(arena, &pose, 1024) / (100 * 49 * (0.5 + TC_HALF_TURN / 4)), 1,
               0.02);
    tc_mesh_free(mesh);
}

Test(planner, a_cut_has_to_earn_its_joint) {
    tc_points3 fine_bore = tube(arena, rectangle(30, 30), regular_polygon(arena, 24, 1), 100);
    tc_plan *plan = plan_soup(fine_bore, "exact", 45, TC_BIT(TC_WHOLE) | TC_BIT(TC_COMMON_BASE));
    CHECK(tc_plan_kind(plan) == TC_WHOLE && !tc_plan_is_support_free(plan));
    tc_plan_free(plan);

    tc_ring round = regular_polygon(arena, 32, 10);
    plan = plan_soup(tube(arena, round, scaled(arena, round, 0.7), 100), "exact", 45, 0);
    CHECK(tc_plan_cut(plan, 0) && !tc_plan_is_support_free(plan));
    for (int i = 0; i < 2; i++)
        CHECK(tc_plan_piece(plan, i)->volume_mm3 >= 0.1 * plan->inspection.volume &&
              tc_plan_piece(plan, i)->support_volume_mm3 > 0);
    CHECK(plan->options.at[1].kind == TC_WHOLE &&
          support_of(plan) < 0.75 * plan->options.at[1].tree->outcome.support);
    tc_plan_free(plan);
}

Test(planner, the_diagnosis_names_the_edges_and_the_least_allowance) {
    tc_ring round = regular_polygon(arena, 12, 10);
    tc_points3 soup = tube(arena, round, scaled(arena, round, 0.7), 100);
    tc_plan *plan = plan_soup(soup, "exact", 10, 0);
    const tc_diagnosis *diagnosis = &plan->diagnosis;
    CHECK(diagnosis->edges.count > 0 && diagnosis->obstacles.count > 0);
    for (int i = 0; i < diagnosis->edges.count; i++) {
        const tc_blocking_edge *named = &diagnosis->edges.at[i];
        tc_vec2 edge =
            ring_edge(plan->inspection.part.sections.at[0].rings.at[named->ring], named->edge);
        tc_vec2 up = frame_flatten(&plan->inspection.part.frame,
                                   plan->options.at->parts.pieces.at[named->piece].outcome.up);
        CHECK_NEAR(asin(fmin(1, v2_cross(edge, up) / v2_length(edge))), named->lean, 1e-4);
        CHECK(named->lean > 10 * TC_DEGREE);
    }
    CHECK(free_kind(soup, "exact", diagnosis->least_overhang_deg) >= 0);
    CHECK(free_kind(soup, "exact", diagnosis->least_overhang_deg - 0.1) < 0);
    tc_plan_free(plan);
}

Test(planner, the_diagnosis_blames_the_limits_when_they_are_to_blame) {
    tc_plan *plan = plan_soup(prism(arena, regular_polygon(arena, 24, 0.6), 25), "fdm", 45, 0);
    CHECK(plan->diagnosis.limits == TC_NARROW_BASE, "%u", plan->diagnosis.limits);
    CHECK(!tc_plan_is_support_free(plan) && strstr(plan->diagnosis.message, "min_base_width_mm=0"));
    tc_plan_free(plan);
}

Test(planner, the_papers_profile_plans_several_bodies_together) {
    tc_points3 soup = prism(arena, regular_polygon(arena, 24, 5), 100);
    add_box(arena, &soup, (tc_vec3){10, -4, 0}, (tc_vec3){18, 4, 100}, false);
    tc_plan *plan = plan_soup(soup, "exact", 45, 0);
    CHECK(plan->inspection.bodies == 2 && plan->inspection.part.sections.at[0].rings.count == 2);
    CHECK(tc_plan_kind(plan) == TC_COMMON_BASE && tc_plan_is_support_free(plan));
    cr_assert_str_eq(codes_of(arena, plan->inspection.warnings), "several_bodies ");
    tc_plan_free(plan);
}

Test(planner, pieces_are_placed_within_the_bed) {
    for (int length = 200; length <= 300; length += 100) {
        tc_points3 soup = prism(arena, rectangle(10, 8), length);
        tc_plan *plan = plan_soup(soup, "fdm", 45, 0);
        const tc_piece_info *piece = tc_plan_piece(plan, 0);
        bool within = true;
        for (int k = 0; k < 3; k++) {
            tc_range placed = range_shift(tc_extent3(soup, vector_of(piece->transform[k])),
                                          piece->transform[k][3]);
            within &= placed.low > -1e-3 && placed.high < (k == 0 ? 250 : 210) + 1e-3;
        }
        CHECK(within && piece->fits && !tc_plan_cut(plan, 0), "300 mm fit along the diagonal");
        cr_assert_str_eq(codes_of(arena, plan->inspection.warnings), "");
        tc_plan_free(plan);
    }
}

Test(planner, an_option_that_fits_comes_before_one_that_does_not) {
    CHECK(free_kind(prism(arena, regular_polygon(arena, 6, 115), 160), "fdm", 45) == TC_UPRIGHT);
    CHECK(free_kind(prism(arena, regular_polygon(arena, 32, 30), 240), "fdm", 45) ==
          TC_COMMON_BASE);
    CHECK(free_kind(prism(arena, regular_polygon(arena, 32, 400), 240), "fdm", 45) == TC_UPRIGHT);
    tc_ring round = regular_polygon(arena, 12, 10);
    tc_mesh *mesh = mesh_of(tube(arena, round, scaled(arena, round, 0.7), 240));
    tc_profile *profile = tc_profile_load("fdm", NULL);
    profile->overhang_deg = 10;
    profile->allow_across = false;
    tc_plan *plan = tc_plan_create(mesh, profile, NULL, NULL);
    tc_profile_free(profile);
    tc_mesh_free(mesh);
    CHECK(strstr(plan->diagnosis.message, "does not fit"), "%s", plan->diagnosis.message);
    tc_plan_free(plan);
}

/// Six digits leave two decimals beyond 1000 mm, and the slimmer step floats by 0.13 mm.
Test(planner, a_coarse_file_does_not_hide_a_step) {
    tc_ring wide = regular_polygon(arena, 6, 5), slim = scaled(arena, wide, 0.97);
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{wide, 0}, {wide, 100}, {slim, 100}, {slim, 1000.25}}, 4);
    tc_bytes bytes = text_stl(arena, soup, "%g");
    tc_mesh *mesh = tc_mesh_parse(bytes.at, bytes.count, NULL, NULL, NULL);
    tc_plan *plan = plan_of(mesh, "exact", 45, 0);
    CHECK(tc_plan_kind(plan) == TC_COMMON_BASE && tc_plan_is_support_free(plan));
    cr_assert_str_eq(codes_of(arena, plan->inspection.warnings), "coarse ");
    tc_plan_free(plan);
    tc_mesh_free(mesh);
}

Test(planner, supports_high_up_are_no_base) {
    tc_mesh *mesh = mesh_of(prism(arena, RING({0, 0}, {4, 10}, {20, 10}, {20, 14}, {-4, 14}), 100));
    tc_piece whole = tc_piece_whole(&mesh->solid);
    tc_pose pose = tc_piece_pose(&whole, tc_build_along((tc_vec3){0, 1, 0}, TC_HALF_TURN / 4));
    CHECK(
        pose.steep_area > 1000 &&
        tc_estimate(arena, &pose, (tc_rules){TC_HALF_TURN / 4, 0.8, .min_base_width = 1.6}).flaws ==
            TC_NARROW_BASE);
    tc_mesh_free(mesh);
}

static bool is_split(const tc_view *view, unsigned ways, const tc_profile *profile) {
    tc_aim aim = {.gauge = {profile, view->part.frame.w, NULL}};
    tc_round round = {{view, tc_rules_of(profile), TC_ONLY_FREE, .aim = &aim},
                      TC_LYING,
                      ways,
                      .wanted = 1,
                      .tries = 1000,
                      .slicing = 1000000,
                      .keep = arena};
    tc_propose_splits(arena, &round);
    return round.best;
}

// With no allowance, the paper's "no" is final, so each of these fails without its split.
Test(planner, the_papers_splits_decide_for_a_prism_with_one_outline) {
    const tc_ring outlines[2] = {regular_polygon(arena, 12, 10),
                                 hook_rail_polygon(arena, 60, 0.05)};
    tc_profile *profile = tc_profile_load("exact", NULL);
    for (int general = 0; general < 2; general++) {
        tc_mesh *mesh = mesh_of(prism(arena, outlines[general], 100));
        tc_view view = tc_view_along(arena, &mesh->solid, (tc_vec3){0, 0, 1}, &(tc_crew){0});
        unsigned ways = general ? TC_ON_CUT | TC_ON_SIDE : TC_ON_CUT;
        CHECK(is_split(&view, ways, profile));
        view.part.sections.at->is_copy = true; // which keeps it from the paper's algorithms
        CHECK(!is_split(&view, ways, profile));
        tc_mesh_free(mesh);
    }
    tc_profile_free(profile);
}
