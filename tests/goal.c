// Which option wins, and the joints that are chosen for a part longer than the bed.
#include "support/asking.h"
#include "support/suite.h"

#include <string.h>

SUITE(goal);

static tc_plan *plan;

/// The label of the plan, which takes the place of the one before.
static const char *chosen(tc_points3 soup, const char *keys, const tc_options *options) {
    tc_plan_free(plan);
    plan = plan_with(soup, keys, options, NULL);
    CHECK(plan);
    return tc_plan_label(plan);
}

static bool has_row(const char *label) {
    for (int i = 0; i < plan->options.count; i++)
        if (strcmp(plan->entries[i].label, label) == 0)
            return true;
    return false;
}

static tc_points3 round_tube(double length) {
    return tube(arena, regular_polygon(arena, 32, 12.5), regular_polygon(arena, 32, 10), length);
}

Test(goal, an_axle_is_halved_and_a_drive_shaft_is_not) {
    cr_assert_str_eq(chosen(rod(arena, 14, 150), "", NULL), "halves, on the cut");
    CHECK(strength_of(plan, "bending") == 1 && strength_of(plan, "torsion") < 0.26);
    CHECK(has_row("whole, lying") && has_row("whole, standing") &&
          !has_warning(plan, "weak_joint"));
    CHECK(strstr(tc_plan_reason(plan), "stronger in bending"), "%s", tc_plan_reason(plan));
    cr_assert_str_eq(chosen(rod(arena, 14, 150), "load=torsion", NULL), "whole, standing");
    cr_assert_str_eq(chosen(rod(arena, 14, 150), "material=resin", NULL), "whole, standing");
    tc_plan_free(plan);
}

Test(goal, a_further_piece_must_gain_a_quarter) {
    cr_assert_str_eq(chosen(rod(arena, 14, 150), "layer_tensile_mpa=39.5", NULL),
                     "halves, on the cut");
    cr_assert_str_eq(chosen(rod(arena, 14, 150), "layer_tensile_mpa=40.5", NULL),
                     "whole, standing");
    tc_plan_free(plan);
}

Test(goal, short_and_thin_parts_are_not_cut) {
    cr_assert_str_eq(chosen(rod(arena, 20, 59), "", NULL), "whole, standing");
    cr_assert_str_eq(chosen(rod(arena, 20, 62), "", NULL), "halves, on the cut");
    cr_assert_str_eq(chosen(rod(arena, 3.5, 30), "", NULL), "whole, standing");
    tc_points3 screw = turned_shaft(arena, RING({0, 2.75}, {3, 2.75}, {3, 1.5}, {28, 1.5}));
    cr_assert_str_eq(chosen(screw, "", NULL), "whole, standing");
    cr_assert_str_eq(chosen(bar(arena, 3, 3, 30), "", NULL), "whole, lying");
    cr_assert_str_eq(chosen(rod(arena, 20, 59), "paper_order=true stubby_ratio=1.5", NULL),
                     "halves, on the cut");
    tc_plan_free(plan);
}

Test(goal, strength_takes_support_unless_that_is_ruled_out) {
    cr_assert_str_eq(chosen(round_tube(180), "goal=strength", NULL), "whole, lying");
    tc_remedy_info remedy;
    CHECK(!tc_plan_is_support_free(plan) && tc_plan_remedy(plan, 0, &remedy) &&
          strstr(remedy.flags, "--option"));
    cr_assert_str_eq(
        chosen(round_tube(180), "goal=strength", &(tc_options){.requires_support_free = true}),
        "whole, standing");
    tc_plan_free(plan);
}

Test(goal, the_quickest_option_of_the_table_wins_for_time) {
    for (int trial = 0; trial < 6; trial++) {
        chosen(rod(arena, uniform(rng, 6, 30), uniform(rng, 20, 200)), "goal=time", NULL);
        tc_estimate_info own = tc_plan_estimate(plan);
        for (int i = 0; tc_plan_alternative(plan, i); i++) {
            tc_estimate_info other = tc_plan_estimate(tc_plan_alternative(plan, i));
            CHECK(own.print_minutes + own.handwork_minutes <
                  1.011 * (other.print_minutes + other.handwork_minutes));
        }
    }
    tc_plan_free(plan);
}

Test(goal, a_flat_is_as_shallow_as_it_can_be) {
    cr_assert_str_eq(chosen(rod(arena, 12, 150), "flat_mm=3", NULL), "whole, lying on a flat");
    CHECK(tc_plan_is_support_free(plan));
    CHECK(range_holds((tc_range){0.1, 0.147}, 1 - tc_plan_piece(plan, 0)->height_mm / 12));
    cr_assert_str_eq(chosen(rod(arena, 12, 150), "flat_mm=0.1", NULL), "halves, on the cut");
    cr_assert_str_eq(chosen(bar(arena, 12, 12, 150), "flat_mm=3", NULL), "whole, lying");
    chosen(rod(arena, 12, 440), "flat_mm=3", NULL);
    CHECK(strength_of(plan, "bending") > 0.5);
    tc_options options = {.keep_clear = {{2, 0, 20}}, .keep_clear_count = 1};
    cr_assert_str_eq(chosen(rod(arena, 12, 150), "flat_mm=3", &options), "halves, on the cut");
    tc_plan_free(plan);
}

/// The stretch of z over which a cut of the plan crosses a bar of that width.
static tc_range joint_levels(int index, double width) {
    const tc_cut_info *cut = tc_plan_cut(plan, index);
    const double *n = cut->normal, *p = cut->point;
    return range_around(p[2] + (n[0] * p[0] + n[1] * p[1]) / n[2],
                        width / 2 * (fabs(n[0]) + fabs(n[1])) / fabs(n[2]));
}

Test(goal, a_long_bar_is_scarfed_and_gains_a_length_only_for_one_in_five) {
    cr_assert_str_eq(chosen(bar(arena, 16, 16, 420), "", NULL), "2 lengths, lying, scarfed");
    CHECK(strength_of(plan, "bending") > 0.99 && !has_warning(plan, "weak_joint"));
    cr_assert_str_eq(chosen(bar(arena, 16, 16, 500), "", NULL), "2 lengths, lying, scarfed");
    CHECK(strength_of(plan, "bending") > 0.5 && strength_of(plan, "bending") < 0.8);
    cr_assert_str_eq(chosen(bar(arena, 20, 12, 700), "", NULL), "3 lengths, lying, scarfed");
    cr_assert_str_eq(chosen(bar(arena, 16, 16, 580), "", NULL), "3 lengths, lying, scarfed");
    cr_assert_str_eq(
        chosen(bar(arena, 16, 16, 420), "joint=butt allow_upright=false max_pieces=1", NULL),
        "2 lengths, lying");
    CHECK(has_warning(plan, "weak_joint"));
    cr_assert_str_eq(chosen(rod(arena, 12, 440), "", NULL),
                     "halves in lengths, on the cut, scarfed");
    CHECK(plan->options.at->tree->pieces == 4 && strength_of(plan, "bending") > 0.99);
    tc_plan_free(plan);
}

Test(goal, joints_keep_off_a_groove_and_out_of_a_clear_stretch) {
    tc_ring ring = RING({7, 7}, {-7, 7}, {-7, -7}, {7, -7}), neck = scaled(arena, ring, 0.6);
    for (int trial = 0; trial < 4; trial++) {
        double z = uniform(rng, 170, 230);
        tc_points3 soup = {0};
        add_loft(
            arena, &soup,
            (loop[]){{ring, 0}, {ring, z}, {neck, z}, {neck, z + 2}, {ring, z + 2}, {ring, 400}},
            6);
        chosen(soup, "", NULL);
        CHECK(tc_plan_is_support_free(plan) &&
              !ranges_overlap(joint_levels(0, 14), (tc_range){z, z + 2}));
        chosen(bar(arena, 14, 14, 400), "",
               &(tc_options){.keep_clear = {{2, z - 40, z + 40}}, .keep_clear_count = 1});
        CHECK(plan->options.at->tree->fits && strength_of(plan, "bending") > 0.5);
        for (int i = 0; tc_plan_cut(plan, i); i++)
            CHECK(!ranges_overlap(joint_levels(i, 14), range_around(z, 39.99)));
    }
    tc_plan_free(plan);
}

Test(goal, a_strip_is_loaded_and_scarfed_along_its_length) {
    tc_points3 strip =
        prism(arena, RING({0, 0}, {420, 0}, {420, 16}, {300, 16}, {300, 14}, {0, 14}), 6);
    cr_assert_str_eq(chosen(strip, "", NULL), "2 lengths, lying, scarfed");
    CHECK(fabs(plan->load_axis.x) > 0.999);
    tc_plan_free(plan);
}

Test(goal, a_joint_across_the_arm_of_a_bracket_is_a_butt_joint) {
    tc_points3 bracket =
        prism(arena, RING({0, 0}, {300, 0}, {300, 14}, {14, 14}, {14, 330}, {0, 330}), 14);
    chosen(bracket, "", NULL);
    CHECK(plan->options.at->tree->fits && strength_of(plan, "bending") < 0.11 &&
          has_warning(plan, "weak_joint"));
    chosen(bracket, "", &(tc_options){.keep_clear = {{1, 100, 250}}, .keep_clear_count = 1});
    for (int i = 0; tc_plan_cut(plan, i); i++)
        CHECK(fabs(tc_plan_cut(plan, i)->normal[1]) < 0.99 ||
              !range_holds((tc_range){100, 250}, tc_plan_cut(plan, i)->point[1]));
    bracket = prism(arena, RING({0, 0}, {90, 0}, {90, 14}, {14, 14}, {14, 120}, {0, 120}), 14);
    for (int degrees = 0; degrees <= 30; degrees += 6) {
        tc_options *options = tc_options_create(NULL);
        tc_options_add_cut(options, (double[]){60, 7, 7},
                           (double[]){1, tan(degrees * TC_DEGREE), 0}, NULL);
        chosen(bracket, "", options);
        CHECK(strength_of(plan, "tension") < 0.15 && has_warning(plan, "weak_joint"));
        tc_options_free(options);
    }
    tc_plan_free(plan);
}

Test(goal, a_cut_across_a_crooked_bar_is_called_a_butt_joint) {
    const tc_vec2 MIDDLES[] = {{20, 17.7}, {-12.7, 7.8}, {37.4, 16.4}, {-22.5, -28.6}};
    loop loops[TC_COUNT(MIDDLES)];
    for (int i = 0; i < TC_COUNT(MIDDLES); i++) {
        loops[i] = (loop){regular_polygon(arena, 4, 13.25), 129.5 * i};
        for (tc_vec2 *p = loops[i].ring.at; p < TC_END(loops[i].ring); p++)
            *p = v2_add(*p, MIDDLES[i]);
    }
    tc_points3 soup = {0};
    add_loft(arena, &soup, loops, TC_COUNT(loops));
    chosen(soup, "", NULL);
    CHECK(tc_plan_joint(plan, 0) == TC_BUTT && tc_plan_kind(plan) != TC_COMMON_BASE);
    tc_plan_free(plan);
}

/// A rod bent through a quarter turn at a mitre, in the plane y = 0.
Test(goal, an_elbow_is_cut_in_its_mirror_plane) {
    tc_ring round = regular_polygon(arena, 24, 6);
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{round, 0}, {round, 1}, {round, 2}}, 3);
    for (tc_vec3 *p = soup.at; p < TC_END(soup); p++)
        *p = p->z == 0   ? (tc_vec3){p->x, p->y, -70}
             : p->z == 1 ? (tc_vec3){p->x, p->y, -p->x}
                         : (tc_vec3){50, p->y, -p->x};
    tc_frame motion = random_motion(rng);
    chosen(tumbled(arena, soup, &motion, rng), "", NULL);
    const double *n = tc_plan_cut(plan, 0)->normal;
    CHECK(tc_plan_is_support_free(plan) &&
          fabs(v3_dot((tc_vec3){n[0], n[1], n[2]}, motion.v)) > 0.9999);
    tc_plan_free(plan);
}

Test(goal, separate_objects_get_their_own_axes_and_a_ring_stays_on_its_shaft) {
    const tc_points3 bodies[] = {rod(arena, 14, 120), bar(arena, 12, 16, 90), rod(arena, 40, 8)};
    tc_points3 soup = {0};
    for (int k = 0; k < TC_COUNT(bodies); k++) {
        tc_frame motion = random_motion(rng);
        motion.origin = (tc_vec3){260.0 * k, 260.0 * k, 0};
        tc_points3 moved = tumbled(arena, bodies[k], &motion, rng);
        for (int i = 0; i < moved.count; i++)
            TC_PUSH(arena, soup, moved.at[i]);
    }
    cr_assert_str_eq(chosen(soup, "", NULL), "3 objects in 4 pieces, standing and lying");
    CHECK(tc_plan_is_support_free(plan) && plan->options.at->gluing.count == 1);

    soup = turned_shaft(arena, RING({0, 10}, {10, 10}, {15, 5}, {35, 5}, {40, 10}, {50, 10}));
    tc_points3 ring =
        tube(arena, regular_polygon(arena, 24, 10), regular_polygon(arena, 24, 5.5), 10);
    for (int i = 0; i < ring.count; i++)
        TC_PUSH(arena, soup, v3_add(ring.at[i], (tc_vec3){0, 0, 20}));
    chosen(soup, "max_pieces=1", NULL);
    CHECK(!tc_plan_piece(plan, 1) && has_warning(plan, "several_bodies"));
    chosen(soup, "joint=butt", &(tc_options){.cuts = {{{0, 0, 25}, {0, 0, 1}}}, .cut_count = 1});
    CHECK(strength_of(plan, "bending") < 0.11, "the loose ring is no collar");
    tc_plan_free(plan);
}

/// Two bars at random turns, on either side of a random plane.
Test(goal, bodies_that_a_plane_parts_are_parted) {
    for (int trial = 0; trial < 40; trial++) {
        tc_vec3 normal = random_motion(rng).w;
        tc_points3 soup = {0};
        for (int side = -1; side <= 1; side += 2) {
            tc_frame motion = random_motion(rng);
            motion.origin = (tc_vec3){0, 0, 0};
            tc_points3 box = tumbled(arena, bar(arena, 8, 12, 60), &motion, rng);
            tc_vec3 way = v3_scale(normal, side);
            double shift = uniform(rng, 0.2, 2) - tc_extent3(box, way).low;
            for (int i = 0; i < box.count; i++)
                TC_PUSH(arena, soup, v3_step(box.at[i], way, shift));
        }
        tc_mesh *mesh = mesh_of(soup);
        const tc_recipe *parting = tc_find_parting(arena, &mesh->solid);
        CHECK(parting->pieces == 2 &&
              tc_piece_cut(arena, &mesh->solid, parting->cut).rim.count == 0);
        tc_mesh_free(mesh);
    }
}
