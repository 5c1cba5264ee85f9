// The user's own cuts, ways up, options and saved plans.
#include "support/asking.h"
#include "support/failing.h"
#include "support/suite.h"

#include <string.h>

SUITE(given);

static tc_options *cutting(const double point[3], const double normal[3]) {
    tc_options *options = tc_options_create(NULL);
    CHECK(tc_options_add_cut(options, point, normal, NULL));
    return options;
}

static void check_same(const tc_plan *a, const tc_plan *b) {
    CHECK(a && b && a->options.at->tree->pieces == b->options.at->tree->pieces);
    cr_assert_str_eq(tc_plan_label(a), tc_plan_label(b));
    CHECK(tc_plan_is_support_free(a) == tc_plan_is_support_free(b));
    CHECK_NEAR(strength_of(a, NULL), strength_of(b, NULL), 1e-3);
    for (int i = 0; tc_plan_piece(a, i); i++) {
        cr_assert_str_eq(tc_plan_piece_name(a, i), tc_plan_piece_name(b, i));
        CHECK_NEAR(tc_plan_piece(a, i)->volume_mm3, tc_plan_piece(b, i)->volume_mm3, 0.1);
        for (int k = 0; k < 3; k++)
            CHECK_NEAR(tc_plan_piece(a, i)->build_direction[k],
                       tc_plan_piece(b, i)->build_direction[k], 1e-6);
    }
}

/// Counts a grid of points in a bar of 20 by 20 by 100 by their sides of the plan's cuts.
static void check_volumes(const tc_plan *plan) {
    for (int i = 0; tc_plan_piece(plan, i); i++) {
        double volume = 0;
        for (int cell = 0; cell < 40 * 40 * 200; cell++) {
            int x = cell % 40, y = cell / 40 % 40, z = cell / 1600;
            tc_vec3 point = {x / 2.0 - 9.75, y / 2.0 - 9.75, z / 2.0 + 0.25};
            bool inside = true;
            for (int k = 0; tc_plan_cut(plan, k); k++)
                inside &= tc_plan_side(plan, i, k) *
                              plane_height(plan->options.at->parts.cuts.at[k].plane, point) >=
                          0;
            volume += inside / 8.0;
        }
        CHECK_NEAR(tc_plan_piece(plan, i)->volume_mm3, volume, 60);
    }
}

Test(given, each_cut_divides_every_piece_that_it_passes_through) {
    for (int trial = 0; trial < 8; trial++) {
        tc_options *options = tc_options_create(NULL);
        for (int k = 0; k <= trial % 3; k++) {
            tc_vec3 n = random_motion(rng).w;
            CHECK(tc_options_add_cut(
                options, (double[]){uniform(rng, -6, 6), uniform(rng, -6, 6), uniform(rng, 20, 80)},
                (double[]){n.x, n.y, n.z}, NULL));
        }
        tc_plan *plan = plan_with(bar(arena, 20, 20, 100), "", options, NULL);
        CHECK(plan && plan->entries->is_given);
        cr_assert_str_eq(tc_plan_label(tc_plan_alternative(plan, 0)), "whole, lying");
        check_volumes(plan);
        for (int i = 0; tc_plan_piece(plan, i); i++)
            CHECK(tc_plan_piece(plan, i)->volume_mm3 > 0);
        tc_plan_free(plan);
        tc_options_free(options);
    }
}

Test(given, the_search_adds_cuts_only_up_to_the_limit) {
    tc_options *options = cutting((double[]){0, 0, 70}, (double[]){0, 0, 1});
    for (int most = 2; most <= 4; most++) {
        const char *const keys[] = {"allow_upright=false", "allow_upright=false max_pieces=3",
                                    "allow_upright=false max_pieces=4"};
        tc_plan *plan = plan_with(rod(arena, 14, 150), keys[most - 2], options, NULL);
        CHECK(plan->options.at->tree->pieces == most &&
              tc_plan_is_support_free(plan) == (most == 4));
        CHECK(tc_plan_cut(plan, 0)->normal[2] == 1 && tc_plan_cut(plan, 0)->point[2] == 70);
        tc_plan_free(plan);
    }
    tc_options_free(options);
}

Test(given, a_piece_is_turned_by_its_name) {
    tc_options *options = tc_options_create(NULL);
    CHECK(tc_options_set_up(options, "B", (double[]){0, 0, 2}, NULL));
    tc_plan *plan = plan_with(rod(arena, 14, 100), "", options, NULL);
    cr_assert_str_eq(tc_plan_label(plan), "halves, standing and lying");
    CHECK(tc_plan_piece(plan, 1)->build_direction[2] == 1);
    tc_plan_free(plan);
    tc_error error;
    CHECK(!plan_with(bar(arena, 14, 14, 100), "", options, &error) &&
          strstr(error.message, "no piece B"));
    tc_options_free(options);
}

Test(given, every_option_can_be_taken_and_then_followed) {
    tc_points3 objects = bar(arena, 10, 10, 60);
    tc_points3 beside = rod(arena, 12, 100);
    for (int i = 0; i < beside.count; i++)
        TC_PUSH(arena, objects, v3_add(beside.at[i], (tc_vec3){30, 0, 0}));
    const tc_points3 soups[] = {
        rod(arena, 12, 440), objects,
        tube(arena, regular_polygon(arena, 16, 13), regular_polygon(arena, 16, 10), 300)};
    for (int k = 0; k < 2 * TC_COUNT(soups) - 1; k++) {
        const char *keys = k % 2 ? "flat_mm=2" : "";
        tc_plan *shown = plan_with(soups[k / 2], keys, NULL, NULL);
        CHECK(tc_plan_alternative(shown, 0));
        for (int number = 0; number < shown->options.count; number++) {
            tc_plan *taken = plan_with(soups[k / 2], keys, &(tc_options){.option = number}, NULL);
            check_same(taken, number ? tc_plan_alternative(shown, number - 1) : shown);
            char *json = tc_plan_json(taken, NULL);
            tc_options *options = tc_options_create(NULL);
            tc_options_set_comparing(options, false);
            CHECK(tc_options_follow_bytes(options, json, strlen(json), "saved.json", NULL));
            tc_plan *followed = plan_with(soups[k / 2], "", options, NULL);
            check_same(followed, taken);
            tc_plan_free(followed);
            tc_options_free(options);
            free(json);
            tc_plan_free(taken);
        }
        tc_plan_free(shown);
    }
}

Test(given, a_lap_that_moves_much_of_a_piece_is_followed) {
    tc_options *options = cutting((double[]){0, 0, 75}, (double[]){0, 0, 1}),
               *following = tc_options_create(NULL);
    tc_plan *plan = plan_with(rod(arena, 14, 100), "", options, NULL);
    char *json = tc_plan_json(plan, NULL);
    CHECK(strstr(tc_plan_label(plan), "lapped") &&
          tc_options_follow_bytes(following, json, strlen(json), "saved.json", NULL));
    tc_plan *followed = plan_with(rod(arena, 14, 100), "", following, NULL);
    check_same(followed, plan);
    tc_plan_free(followed);
    tc_plan_free(plan);
    free(json);
    tc_options_free(following);
    tc_options_free(options);
}

static void check_refused(tc_points3 soup, const tc_options *options, const char *cause) {
    tc_error error;
    CHECK(!plan_with(soup, "", options, &error) && error.status == TC_ERROR_NO_PLAN);
    CHECK(strstr(error.message, cause), "%s", error.message);
}

Test(given, mistakes_are_named) {
    tc_points3 soup = rod(arena, 12, 100);
    tc_options *options = cutting((double[]){0, 0, 100}, (double[]){0, 0, 1});
    check_refused(soup, options, "misses the part");
    check_refused(soup, &(tc_options){.option = 9}, "no option 9");
    tc_error error;
    CHECK(!tc_options_add_cut(options, (double[]){0, 0, 0}, (double[]){0, 0, 0}, &error) &&
          strstr(error.message, "zero"));
    CHECK(!tc_options_set_up(options, NULL, (double[]){NAN, 0, 1}, NULL));
    CHECK(!tc_options_keep_clear(options, 'z', 2, 1, NULL) &&
          !tc_options_set_pins(options, 1001, NULL));
    CHECK(!tc_options_follow_bytes(options, "{}", 2, "saved.json", &error) &&
          strstr(error.message, "saved.json: this is no plan"));
    tc_options_free(options);

    tc_plan *plan = plan_with(soup, "", NULL, NULL);
    char *json = tc_plan_json(plan, NULL);
    options = tc_options_create(NULL);
    CHECK(tc_options_follow_bytes(options, json, strlen(json), "saved.json", NULL));
    check_refused(rod(arena, 13, 100), options, "another part");
    for (tc_vec3 *p = soup.at; p < TC_END(soup); p++)
        *p = v3_add(*p, (tc_vec3){3, 4, 0});
    check_refused(soup, options, "another place");
    tc_options_free(options);
    free(json);
    tc_plan_free(plan);
}

typedef struct {
    tc_mesh *mesh;
    const char *saved; ///< or NULL for a cut
} errand;

static bool plan_as_given(const void *input, tc_error *error) {
    const errand *e = input;
    tc_profile *profile = tc_profile_load("fdm", error);
    tc_options *options = profile ? tc_options_create(error) : NULL;
    bool is_set =
        options && tc_options_set_up(options, "A", (double[]){0, 0, 1}, error) &&
        (e->saved
             ? tc_options_follow_bytes(options, e->saved, strlen(e->saved), "saved.json", error)
             : tc_options_add_cut(options, (double[]){0, 0, 40}, (double[]){1, 0, 1}, error));
    tc_plan *plan = is_set ? tc_plan_create_with(e->mesh, profile, options, error) : NULL;
    bool made = plan;
    tc_plan_free(plan);
    tc_options_free(options);
    tc_profile_free(profile);
    return made;
}

Test(given, lack_of_memory_is_reported) {
    tc_points3 soup = prism(arena, regular_polygon(arena, 5, 6), 420);
    tc_plan *plan = plan_with(soup, "", &(tc_options){.skips_comparing = true}, NULL);
    char *json = tc_plan_json(plan, NULL);
    errand errands[] = {{mesh_of(bar(arena, 10, 10, 80)), NULL}, {mesh_of(soup), json}};
    for (int i = 0; i < TC_COUNT(errands); i++) {
        const char *fault = fail_in_turn(plan_as_given, &errands[i], rng, 60);
        CHECK(!fault, "%s", fault);
        tc_mesh_free(errands[i].mesh);
    }
    free(json);
    tc_plan_free(plan);
}

Test(given, a_piece_that_would_topple_stands_in_lengths) {
    tc_options *options = cutting((double[]){0, 0, 100}, (double[]){0, 0, 1});
    tc_plan *plan = plan_with(rod(arena, 12, 440), "", options, NULL);
    CHECK(tc_plan_is_support_free(plan) && plan->options.at->tree->fits);
    tc_plan_free(plan);
    tc_options_free(options);
}

Test(given, a_flat_is_shaved_under_the_given_way_up) {
    tc_options *options = tc_options_create(NULL);
    CHECK(tc_options_set_up(options, NULL, (double[]){0, -1, 0}, NULL));
    tc_plan *plan = plan_with(rod(arena, 14, 100), "flat_mm=3", options, NULL);
    CHECK(tc_plan_is_support_free(plan) && tc_plan_discards(plan, 0));
    CHECK_NEAR(tc_plan_piece(plan, 0)->build_direction[1], -1, 1e-9);
    tc_plan_free(plan);
    tc_options_free(options);
}

Test(given, advice_puts_support_first_before_it_adds_pieces) {
    tc_options *options = cutting((double[]){0, 0, 50}, (double[]){0, 0, 1});
    tc_plan *plan = plan_with(rod(arena, 12, 100), "goal=\"time\"", options, NULL);
    bool is_advised = false;
    tc_remedy_info remedy;
    for (int i = 0; tc_plan_remedy(plan, i, &remedy); i++)
        is_advised |= strcmp(remedy.flags, "--require-support-free") == 0 && remedy.pieces == 2;
    CHECK(!tc_plan_is_support_free(plan) && is_advised);
    tc_plan_free(plan);
    tc_options_free(options);
}
