// From a mesh to the pieces on the bed: lengths, joints and pins.
#include "assembly/plates.h"
#include "support/closed.h"
#include "support/failing.h"
#include "support/suite.h"

#include <string.h>

SUITE(piece_meshes);

static tc_mesh *mesh;
static tc_plan *plan;
static tc_print_items items;

static void forget(void) {
    tc_plan_free(plan);
    tc_mesh_free(mesh);
}

static bool warns(const char *code) {
    return strstr(codes_of(arena, plan->inspection.warnings), code);
}

/// Each item is closed, within the bed, and what the plan says that it is.
static void check_items(const tc_profile *profile) {
    const tc_placed_option *placed = plan->options.at;
    double total = 0;
    CHECK(items.count == placed->parts.pieces.count + (placed->pins.list.count > 0));
    for (int i = 0; i < items.count; i++) {
        const tc_surface *surface = &items.at[i].surface;
        const tc_piece_info *info = &placed_item(placed, i)->info;
        tc_range xs = tc_extent3(surface->points, (tc_vec3){1, 0, 0}),
                 ys = tc_extent3(surface->points, (tc_vec3){0, 1, 0}),
                 zs = tc_extent3(surface->points, (tc_vec3){0, 0, 1});
        CHECK(is_closed_in_floats(arena, surface) && zs.low < 2e-3 && zs.low >= 0);
        CHECK_NEAR(zs.high, info->height_mm, 5e-3);
        CHECK(!info->fits ||
              (fmin(xs.low, ys.low) > 2.99 && xs.high < profile->bed_width_mm - 2.99 &&
               ys.high < profile->bed_depth_mm - 2.99));
        CHECK(items.at[i].needs_support || placed_item(placed, i)->outcome.relies ||
              steep_area(surface, info->overhang_deg + 0.01) < 0.01);
        CHECK(items.at[i].needs_support || info->overhang_deg <= profile->overhang_deg);
        if (i < placed->parts.pieces.count) {
            CHECK_NEAR(volume_of(surface) / info->volume_mm3, 1, 1e-3);
            total += volume_of(surface);
        }
    }
    CHECK(placed->pins.list.count > 0 ? total < mesh->solid.volume
                                      : fabs(total / mesh->solid.volume - 1) < 1e-3);
}

/// Prints a tumbled copy under fdm, with flat joints. forget() ends it.
static const tc_placed_option *print(tc_points3 soup, double degrees, unsigned kinds, int pins) {
    tc_frame motion = random_motion(rng);
    tc_profile *profile = tc_profile_load("fdm", NULL);
    profile->overhang_deg = degrees;
    profile->joint = TC_JOINT_BUTT;
    mesh = mesh_of(tumbled(arena, soup, &motion, rng));
    plan = tc_plan_prints(arena, mesh, profile, &(tc_options){.kinds = kinds, .pins = pins}, &items,
                          NULL);
    CHECK(plan);
    check_items(profile);
    tc_profile_free(profile);
    return plan->options.at;
}

static double along_axis(const tc_cut_info *cut) {
    const tc_frame *frame = &plan->inspection.part.frame;
    return v3_dot(v3_sub((tc_vec3){cut->point[0], cut->point[1], cut->point[2]}, frame->origin),
                  frame->w);
}

/// Undoes each transform, and finds the piece on the sides that the plan gives.
static void check_sides(void) {
    for (int i = 0; tc_plan_piece(plan, i); i++) {
        const double(*m)[4] = tc_plan_piece(plan, i)->transform;
        for (int c = 0; tc_plan_cut(plan, c); c++) {
            const tc_cut_info *cut = tc_plan_cut(plan, c);
            tc_vec3 point = tc_on_bed(tc_plan_piece(plan, i),
                                      (tc_vec3){cut->point[0], cut->point[1], cut->point[2]}),
                    normal = {0, 0, 0};
            for (int k = 0; k < 3; k++)
                normal = v3_step(normal, (tc_vec3){m[0][k], m[1][k], m[2][k]},
                                 cut->normal[k] * tc_plan_side(plan, i, c));
            CHECK(tc_extent3(items.at[i].surface.points, normal).low >
                  v3_dot(point, normal) - 1e-3);
        }
    }
}

// A bar of 20 mm fits the diagonal of 244 by 204 up to a length of 298.
Test(piece_meshes, a_long_shaft_gets_the_fewest_lengths_with_staggered_joints) {
    static const struct {
        double length;
        int pieces;
    } CASES[] = {{290, 2}, {310, 4}, {620, 6}, {1300, 10}};
    for (int k = 0; k < 2 * TC_COUNT(CASES); k++) {
        double length = CASES[k / 2].length, end = k % 2 ? 9.9 : 10;
        const tc_placed_option *placed =
            print(turned_shaft(arena, RING({0, end}, {1, 10}, {length, 10})), 45, 0, 0);
        CHECK(placed->parts.pieces.count == CASES[k / 2].pieces, "%d for %g",
              placed->parts.pieces.count, length);
        CHECK(placed->parts.cuts.count == placed->parts.pieces.count - 1 &&
              tc_plan_is_support_free(plan) &&
              warns("cut_to_fit") == (placed->parts.pieces.count > 2));
        for (int c = 1; c < placed->parts.cuts.count; c++) {
            for (int other = 1; other < c; other++)
                CHECK(fabs(along_axis(tc_plan_cut(plan, c)) -
                           along_axis(tc_plan_cut(plan, other))) > 19);
        }
        for (int i = 0; i < items.count; i++)
            CHECK(items.at[i].plate > 0 && items.at[i].rests_on_joint);
        check_sides();
        forget();
    }
}

// Cut in the middle, the second length would end in a tip above the bed.
Test(piece_meshes, a_joint_moves_to_where_both_lengths_are_sound) {
    tc_ring full = regular_polygon(arena, 4, 50), waist = regular_polygon(arena, 4, 10);
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{full, 0}, {full, 185}, {waist, 210}, {full, 235}, {full, 400}},
             5);
    const tc_placed_option *placed = print(soup, 45, 1U << TC_WHOLE, 0);
    CHECK(placed->parts.pieces.count == 2 && tc_plan_is_support_free(plan) && !warns("poor_joint"));
    CHECK(fabs(along_axis(tc_plan_cut(plan, 0))) > 5);
    check_sides();
    forget();
}

Test(piece_meshes, what_no_cut_makes_fit_is_on_no_plate) {
    print(prism(arena, RING({0, 0}, {400, 0}, {400, 10}, {0, 10}), 2000), 45, 1U << TC_WHOLE, 0);
    CHECK(items.count == 1 && items.at->plate == 0 && warns("does_not_fit"));
    forget();
}

/// The distance to a triangle is that to its plane, or to one of its sides.
static double distance_to_facet(const tc_surface *surface, int facet, tc_vec3 point) {
    tc_vec3 normal = v3_unit(facet_area(surface, facet));
    double nearest = INFINITY;
    bool over = true;
    for (int k = 0; k < 3; k++) {
        tc_vec3 a = facet_point(surface, facet, k),
                side = v3_sub(facet_point(surface, facet, (k + 1) % 3), a), to = v3_sub(point, a);
        over &= v3_dot(v3_cross(side, to), normal) > 0;
        nearest = fmin(
            nearest,
            v3_length(v3_step(to, side, -fmax(0, fmin(1, v3_dot(to, side) / v3_dot(side, side))))));
    }
    return over ? fabs(v3_dot(v3_sub(point, facet_point(surface, facet, 0)), normal)) : nearest;
}

static bool is_inside(const tc_surface *surface, tc_vec3 point) {
    double angle = 0;
    for (int facet = 0; facet < facet_count(surface); facet++)
        angle += tc_solid_angle(surface, facet, point);
    return angle > TC_TURN;
}

/// The pin goes into both exported pieces with its clearance and no more, and the pockets have a
/// wall.
static void check_pin(const tc_placed_option *placed, const tc_pin *pin) {
    tc_pin_size size = placed->pins.size;
    for (int side = 0; side < 2; side++) {
        const tc_piece_info *info = tc_plan_piece(plan, pin->pieces[side]);
        const tc_surface *surface = &items.at[pin->pieces[side]].surface;
        tc_frame frame = tc_pocket_frame(pin, side);
        int guides = 0;
        for (int k = 0; k < 8; k++) {
            double radius = size.width / 2 + (k % 2 ? 0.16 : 0.14);
            tc_vec3 corner = {k & 2 ? radius : -radius, k & 4 ? radius : -radius,
                              size.depth + 0.14};
            bool is_material = is_inside(surface, tc_on_bed(info, frame_point(&frame, corner)));
            CHECK(k % 2 || !is_material);
            guides += is_material;
        }
        CHECK(guides >= 3, "a gable frees one corner at most");
        tc_vec3 mouth = frame_point(&frame, (tc_vec3){size.width / 2 + 0.3, 0, 0.05});
        CHECK(!tc_rests_on((tc_plane){.normal = frame.w},
                           placed->parts.pieces.at[pin->pieces[side]].outcome.up) ||
                  !is_inside(surface, tc_on_bed(info, mouth)),
              "a mouth on the bed has a chamfer");
        tc_points3 pocket = {0};
        tc_add_pocket(arena, &pocket, &pin->pockets[side], &frame);
        for (int i = 0; i < 4 * pocket.count; i++) {
            tc_vec3 point =
                v3_mix(pocket.at[i / 4], pocket.at[roll(rng, pocket.count)], i % 4 / 4.0);
            for (int facet = 0; facet < facet_count(&mesh->solid.surface); facet++)
                CHECK(distance_to_facet(&mesh->solid.surface, facet, point) > 0.799);
        }
    }
}

static const tc_placed_option *print_pinned(tc_points3 soup, double degrees, unsigned kinds,
                                            int pins) {
    const tc_placed_option *placed = print(soup, degrees, kinds, pins);
    for (int i = 0; i < placed->pins.list.count; i++)
        check_pin(placed, &placed->pins.list.at[i]);
    CHECK(warns("pins_omitted") ==
          (placed->pins.list.count < pins && placed->parts.cuts.count > 0));
    CHECK(placed->pins.list.count == 0 || !items.at[items.count - 1].needs_support);
    return placed;
}

Test(piece_meshes, pins_go_where_a_shaft_is_thick_enough) {
    tc_points3 soup =
        turned_shaft(arena, RING({0, 3}, {60, 3}, {60, 8}, {100, 8}, {102, 3}, {150, 3}));
    const tc_placed_option *placed = print_pinned(soup, 45, 0, 3);
    CHECK(placed->pins.list.count == 3 && tc_plan_is_support_free(plan));
    CHECK(strcmp(items.at[2].name, "pins") == 0 && items.at[2].plate == 1);
    CHECK_NEAR(volume_of(&items.at[2].surface), 3 * 3 * 3 * 4, 1e-2);
    CHECK(placed->loose_pins.info.height_mm == 3, "they lie");
    forget();
    placed = print_pinned(soup, 45, 0, 20);
    CHECK(placed->pins.list.count > 10 && placed->pins.size.width < 3, "more fit once they shrink");
    forget();
}

Test(piece_meshes, pins_are_left_out_with_a_warning) {
    tc_points3 thin = turned_shaft(arena, RING({0, 2}, {100, 2})),
               thick = turned_shaft(arena, RING({0, 9}, {100, 9}));
    CHECK(print_pinned(thin, 45, 0, 2)->pins.list.count == 0 && items.count == 2);
    forget();
    CHECK(print_pinned(thick, 0, 1U << TC_COMMON_BASE, 2)->pins.list.count == 0);
    forget();
    CHECK(print_pinned(thick, 45, 1U << TC_UPRIGHT, 2)->pins.list.count == 0);
    forget();
}

Test(piece_meshes, pins_shrink_to_fit_a_rod_of_8) {
    const tc_placed_option *placed =
        print_pinned(turned_shaft(arena, RING({0, 4}, {100, 4})), 45, 0, 2);
    CHECK(placed->pins.list.count == 2 && placed->pins.size.width > 1.5 &&
          placed->pins.size.width < 3);
    forget();
}

Test(piece_meshes, a_cut_at_a_shoulder_gets_a_pocket_for_each_way_up) {
    tc_points3 spool =
        turned_shaft(arena, RING({0, 20}, {8, 20}, {8, 8}, {24, 8}, {24, 20}, {32, 20}));
    const tc_placed_option *placed = print_pinned(spool, 45, 0, 2);
    CHECK(placed->pins.list.count == 2 && placed->parts.cuts.at->across &&
          tc_plan_is_support_free(plan));
    check_sides();
    forget();
}

Test(piece_meshes, pins_tie_all_the_lengths_together) {
    const tc_placed_option *placed =
        print_pinned(turned_shaft(arena, RING({0, 9}, {450, 9})), 45, 0, 6);
    int *groups = tc_sets(arena, placed->parts.pieces.count);
    for (const tc_pin *pin = placed->pins.list.at; pin < TC_END(placed->pins.list); pin++)
        tc_join(groups, pin->pieces[0], pin->pieces[1]);
    CHECK(placed->pins.list.count == 6);
    for (int i = 0; i < placed->parts.pieces.count; i++)
        CHECK(tc_set_of(groups, i) == 0);
    forget();
}

Test(piece_meshes, a_bar_that_is_only_cut_across_is_pinned_end_to_end) {
    const tc_placed_option *placed = print_pinned(
        prism(arena, RING({0, 0}, {20, 0}, {20, 12}, {0, 12}), 700), 45, 1U << TC_WHOLE, 4);
    CHECK(placed->kind == TC_WHOLE && placed->parts.pieces.count == 3);
    CHECK(placed->pins.list.count == 4 && placed->pins.list.at->pockets[0].count == 5 &&
          tc_plan_is_support_free(plan));
    forget();
}

Test(piece_meshes, pockets_need_no_support_however_the_cut_face_leans) {
    int pinned = 0;
    for (int round = 0; round < 24; round++) {
        tc_points3 soup = prism(arena, scaled(arena, random_polygon(arena, rng, 9), 7), 120);
        pinned += print_pinned(soup, round % 2 ? 45 : 30,
                               1U << (round % 3 ? TC_GENERAL : TC_COMMON_BASE), 2)
                      ->pins.list.count == 2;
        forget();
    }
    CHECK(pinned >= 8);
}

static bool print_with_pins(const void *input, tc_error *error) {
    tc_arena own = {0};
    tc_plan *made = tc_plan_prints(&own, mesh, input, &(tc_options){.pins = 2}, &items, error);
    char *picture = made ? tc_plan_svg(made, error) : NULL;
    bool drawn = picture;
    free(picture);
    tc_plan_free(made);
    tc_arena_free(&own);
    return drawn;
}

Test(piece_meshes, lack_of_memory_is_reported) {
    tc_profile *profile = tc_profile_load("fdm", NULL);
    tc_ring wide = regular_polygon(arena, 6, 10), narrow = regular_polygon(arena, 6, 8);
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{narrow, 0}, {wide, 20}, {wide, 330}}, 3);
    mesh = mesh_of(soup);
    const char *fault = fail_in_turn(print_with_pins, profile, rng, 150);
    CHECK(!fault, "%s", fault);
    tc_profile_free(profile);
    forget();
}
