// Plans of cuts across, of standing lengths and of many pieces, and the order among them.
#include "support/suite.h"

#include <string.h>

SUITE(tree);

static tc_plan *plan;

/// Plans a tumbled copy under fdm with one key changed, in place of the plan before.
static const tc_parts_list *planned(tc_points3 soup, const char *key, double value) {
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumbled(arena, soup, &motion, rng));
    tc_profile *profile = tc_profile_load("fdm", NULL);
    CHECK(tc_profile_set(profile, key, value, NULL));
    tc_plan_free(plan);
    plan = tc_plan_create(mesh, profile, NULL, NULL);
    tc_profile_free(profile);
    tc_mesh_free(mesh);
    CHECK(plan);
    const tc_parts_list *parts = &plan->options.at->parts;
    CHECK_NEAR(plan->options.at->tree->outcome.volume / plan->inspection.volume, 1, 1e-4);
    return parts;
}

static bool warns(const char *code) {
    return strstr(codes_of(arena, plan->inspection.warnings), code);
}

static tc_points3 round_tube(double outer, double inner, double length) {
    return tube(arena, regular_polygon(arena, 32, outer), regular_polygon(arena, 32, inner),
                length);
}

Test(tree, a_spool_is_cut_across_and_not_lengthwise) {
    tc_points3 spool =
        turned_shaft(arena, RING({0, 20}, {4, 20}, {4, 8}, {24, 8}, {24, 20}, {28, 20}));
    const tc_parts_list *parts = planned(spool, "max_pieces", 2);
    CHECK(tc_plan_kind(plan) == TC_UPRIGHT && tc_plan_is_support_free(plan) &&
          parts->cuts.at->across);
    CHECK(parts->pieces.count == 2 && strcmp(tc_plan_piece_name(plan, 1), "B") == 0);
    CHECK(tc_plan_side(plan, 0, 0) == -1 && tc_plan_side(plan, 1, 0) == 1);
    CHECK(planned(spool, "max_pieces", 1)->pieces.count == 1 && !tc_plan_is_support_free(plan));
    tc_plan_free(plan);
}

Test(tree, a_tube_that_is_too_tall_stands_in_lengths) {
    const tc_parts_list *parts = planned(round_tube(12, 9, 500), "max_pieces", 2);
    CHECK(tc_plan_kind(plan) == TC_UPRIGHT && tc_plan_is_support_free(plan) &&
          parts->pieces.count == 3);
    for (int i = 0; i < 3; i++)
        CHECK(fabs(tc_leaves(arena, plan->options.at->tree).at[i]->outcome.height - 500.0 / 3) <
                  0.01 &&
              tc_plan_piece(plan, i)->fits);
    CHECK(parts->cuts.at[0].joint == TC_LAP && parts->cuts.at[1].joint == TC_LAP);
    CHECK(strcmp(tc_plan_piece_name(plan, 2), "A3") == 0 && warns("cut_to_fit") &&
          !warns("slender"));
    planned(round_tube(9, 8, 400), "max_pieces", 2);
    CHECK(tc_plan_kind(plan) == TC_UPRIGHT && warns("slender"));
    tc_plan_free(plan);
}

Test(tree, a_wide_short_beam_is_divided_standing_and_not_sliced) {
    tc_ring beam =
        RING({10, 120}, {150, 120}, {150, 160}, {-150, 160}, {-150, 120}, {-10, 120}, {-10, -120},
             {-150, -120}, {-150, -160}, {150, -160}, {150, -120}, {10, -120});
    const tc_parts_list *parts = planned(prism(arena, beam, 50), "max_pieces", 2);
    CHECK(parts->pieces.count == 4 && tc_plan_is_support_free(plan));
    for (int i = 0; i < 4; i++)
        CHECK(parts->pieces.at[i].stands && parts->pieces.at[i].info.fits);
    tc_plan_free(plan);
}

Test(tree, a_flat_bar_goes_on_its_edge_rather_than_be_cut) {
    tc_points3 bar = prism(arena, RING({0, 0}, {40, 0}, {40, 6}, {0, 6}), 290);
    CHECK(planned(bar, "max_pieces", 2)->cuts.count == 0);
    CHECK_NEAR(tc_plan_piece(plan, 0)->height_mm, 40, 0.01);
    planned(bar, "bed_width_mm", 400);
    CHECK_NEAR(tc_plan_piece(plan, 0)->height_mm, 6, 0.01);
    tc_plan_free(plan);
}

Test(tree, bridges_and_bores_open_up_lying_plans) {
    tc_ring bar = RING({10, -10}, {10, 10}, {-10, 10}, {-10, -10});
    tc_needs_info needs;
    planned(tube(arena, bar, regular_polygon(arena, 24, 3), 100), "max_pieces", 2);
    CHECK(tc_plan_kind(plan) == TC_WHOLE && tc_plan_piece_needs(plan, 0, &needs) && !needs.support);
    CHECK_NEAR(needs.bore_mm, 6, 0.3);
    const tc_parts_list *parts = planned(round_tube(10, 3.5, 100), "max_pieces", 2);
    CHECK(tc_plan_kind(plan) == TC_COMMON_BASE && tc_plan_is_support_free(plan));
    CHECK_NEAR(plane_height(parts->cuts.at->plane, plan->inspection.part.frame.origin), 0, 0.01);
    planned(round_tube(10, 4.5, 100), "bore_mm", 3);
    CHECK(tc_plan_kind(plan) == TC_UPRIGHT);
    tc_plan_free(plan);
}

static tc_points3 maze(void) {
    return prism(arena,
                 RING({0, 0}, {30, 0}, {30, 30}, {6, 30}, {6, 12}, {18, 12}, {18, 16}, {10, 16},
                      {10, 26}, {26, 26}, {26, 4}, {0, 4}),
                 240);
}

Test(tree, more_pieces_are_advised_and_then_made) {
    tc_diagnosis_info diagnosis;
    tc_mesh *mesh = mesh_of(maze());
    tc_profile *profile = tc_profile_load("exact", NULL);
    plan = tc_plan_create(mesh, profile, NULL, NULL);
    CHECK(!tc_plan_is_support_free(plan) && tc_plan_diagnosis(plan, &diagnosis));
    CHECK(diagnosis.pieces_to_be_free == 3 && strstr(diagnosis.message, "--max-pieces 3"));
    tc_plan_free(plan);
    profile->max_pieces = 8;
    plan = tc_plan_create(mesh, profile, NULL, NULL);
    CHECK(tc_plan_is_support_free(plan) && tc_plan_kind(plan) == TC_GENERAL);
    CHECK(tc_plan_piece(plan, 2) && !tc_plan_piece(plan, 3), "the fewest");
    tc_plan_free(plan);
    tc_profile_free(profile);
    tc_mesh_free(mesh);
}

Test(tree, more_pieces_are_not_advised_if_they_would_not_fit) {
    tc_mesh *mesh = mesh_of(maze());
    tc_profile *profile = tc_profile_load("exact", NULL);
    profile->bed_width_mm = profile->bed_depth_mm = profile->max_height_mm = 2;
    plan = tc_plan_create(mesh, profile, NULL, NULL);
    tc_diagnosis_info diagnosis;
    CHECK(tc_plan_diagnosis(plan, &diagnosis) && diagnosis.pieces_to_be_free == 0);
    tc_plan_free(plan);
    tc_profile_free(profile);
    tc_mesh_free(mesh);
}

Test(tree, a_standing_alternative_can_be_drawn) {
    planned(prism(arena, regular_polygon(arena, 6, 8), 90), "max_pieces", 2);
    const tc_plan *upright = tc_plan_alternative(plan, 0);
    CHECK(upright && tc_plan_kind(upright) == TC_UPRIGHT);
    char *svg = tc_plan_svg(upright, NULL);
    CHECK(svg && strstr(svg, "class=\"bed\""));
    free(svg);
    tc_plan_free(plan);
}

Test(tree, an_alternative_is_a_plan_of_its_own) {
    planned(round_tube(12, 9, 100), "max_pieces", 2);
    tc_obstacle_info obstacle;
    tc_warning_info warning;
    CHECK(tc_plan_obstacle(plan, 0, &obstacle) && obstacle.area_mm2 > 0 &&
          !tc_plan_obstacle(plan, 64, &obstacle));
    CHECK(!tc_plan_warning(plan, 0, &warning) && tc_plan_reason(plan));
    const tc_plan *lying = tc_plan_alternative(plan, 0);
    char *json = tc_plan_json(lying, NULL), *svg = tc_plan_svg(lying, NULL),
         *summary = tc_plan_summary(lying, NULL);
    CHECK(json && svg && summary && tc_plan_kind(lying) == TC_WHOLE &&
          !tc_plan_is_support_free(lying));
    CHECK(!tc_plan_alternative(lying, 0) && !tc_plan_reason(lying) && strstr(json, "\"obstacle\""));
    free(json);
    free(svg);
    free(summary);
    tc_plan_free(plan);
}

static bool go_on_until(void *context, double share) {
    return share < *(double *)context;
}

Test(tree, a_plan_can_be_cancelled_at_any_report) {
    tc_mesh *mesh = mesh_of(round_tube(12, 9, 100));
    tc_profile *profile = tc_profile_load("fdm", NULL);
    for (int tenths = 0; tenths <= 11; tenths++) {
        tc_error error;
        plan = tc_plan_create_with(
            mesh, profile,
            &(tc_options){.progress = go_on_until, .context = &(double){tenths / 10.0}}, &error);
        CHECK(tenths == 11 ? plan != NULL : !plan && error.status == TC_ERROR_CANCELLED);
        tc_plan_free(plan);
    }
    tc_profile_free(profile);
    tc_mesh_free(mesh);
}
