// Balance against plain slicing, walls that are too thin to print, and cuts at any angle.
#include "geometry/calipers.h"
#include "geometry/hull.h"
#include "mesh/section.h"
#include "printability/foil.h"
#include "support/failing.h"
#include "support/suite.h"

SUITE(steadiness);

static const tc_rules FDM = {45 * TC_DEGREE, 0.8, 1.6, 0.2, {10, 8, 0.5}, 3, .max_slenderness = 25};
static const tc_vec3 Y = {0, 1, 0}, Z = {0, 0, 1};

static tc_ring rectangle(double width, double depth) {
    double x = width / 2, y = depth / 2;
    return scaled(arena, RING({x, -y}, {x, y}, {-x, y}, {-x, -y}), 1);
}

static tc_ring moved(tc_ring ring, tc_vec2 by) {
    ring = scaled(arena, ring, 1);
    for (int i = 0; i < ring.count; i++)
        ring.at[i] = v2_add(ring.at[i], by);
    return ring;
}

/// Weighs thin slices one by one.
static tc_balance sliced_balance(const tc_pose *pose) {
    const int SLICES = 500;
    tc_frame bed = tc_bed_of(pose);
    tc_slicer slicer = tc_slicer_create(arena, pose->piece->solid, &bed);
    long effort = 1000000000;
    tc_rings first = tc_slice_piece(arena, &slicer, pose->piece, 0.1, &effort);
    tc_points2 corners = {0};
    for (const tc_ring *ring = first.at; ring < TC_END(first); ring++)
        for (int i = 0; i < ring->count; i++)
            TC_PUSH(arena, corners, ring->at[i]);
    tc_ring base = tc_hull(arena, corners);
    double height = range_width(pose->levels), area = 0, furthest = 0;
    tc_vec2 moment = {0, 0};
    for (int i = 0; i < SLICES; i++) {
        tc_rings layer =
            tc_slice_piece(arena, &slicer, pose->piece, (i + 0.5) * height / SLICES, &effort);
        for (const tc_ring *ring = layer.at; ring < TC_END(layer); ring++) {
            area += tc_ring_area(*ring);
            moment = v2_add(moment, v2_scale(tc_ring_centroid(*ring), tc_ring_area(*ring)));
        }
        furthest =
            fmax(furthest, tc_rings_distance((tc_rings){&base, 1, 1}, v2_scale(moment, 1 / area)));
    }
    return (tc_balance){height / tc_narrowest_box(arena, base).width, fmax(0, furthest - FDM.brim)};
}

// The towers sway to and fro, so many are furthest out of balance before they are finished.
Test(steadiness, random_towers_are_as_far_out_of_balance_as_their_slices) {
    int topple = 0, ROUNDS = 40;
    for (int round = 0; round < ROUNDS; round++) {
        loop loops[5];
        for (int i = 0; i < TC_COUNT(loops); i++) {
            tc_vec2 sway = {uniform(rng, -8, 8) * i, uniform(rng, -8, 8) * i};
            loops[i] = (loop){moved(regular_polygon(arena, 7, uniform(rng, 3, 9)), sway), 15.0 * i};
        }
        tc_points3 soup = {0};
        add_loft(arena, &soup, loops, TC_COUNT(loops));
        tc_frame motion = random_motion(rng);
        tc_mesh *mesh = mesh_of(tumbled(arena, soup, &motion, rng));
        tc_vec3 normal = turned(&motion, v3_unit((tc_vec3){1, uniform(rng, -1, 1), -0.1}));
        tc_piece piece = round % 2
                             ? tc_piece_whole(&mesh->solid)
                             : tc_piece_cut(arena, &mesh->solid,
                                            (tc_plane){normal, v3_dot(normal, motion.origin)});
        tc_pose pose = tc_piece_pose(&piece, tc_build_along(turned(&motion, Z), FDM.allowance));
        tc_balance found = tc_balance_of(arena, &pose, FDM, false), wanted = sliced_balance(&pose);
        CHECK_NEAR(found.overbalance, wanted.overbalance, 0.05);
        CHECK_NEAR(found.slenderness / wanted.slenderness, 1, 0.01);
        topple += found.overbalance > 0;
        tc_mesh_free(mesh);
        tc_arena_free(arena);
    }
    CHECK(topple > 4 && topple < ROUNDS - 4, "%d", topple);
}

/// The three ways to ask agree.
static unsigned standing_flaws(tc_points3 soup, tc_rules rules) {
    tc_mesh *mesh = mesh_of(soup);
    tc_piece whole = tc_piece_whole(&mesh->solid);
    tc_pose pose = tc_piece_pose(&whole, tc_build_along(Z, rules.allowance));
    tc_outcome quick;
    bool passes = tc_is_support_free(arena, &pose, rules, &quick);
    CHECK(passes == !quick.flaws && tc_estimate(arena, &pose, rules).flaws == quick.flaws);
    tc_outcome thorough = tc_examine(arena, &pose, rules, 0);
    CHECK(thorough.support_free == passes && thorough.flaws == quick.flaws);
    tc_mesh_free(mesh);
    return quick.flaws;
}

Test(steadiness, a_slender_or_leaning_piece_is_not_support_free) {
    tc_ring post = rectangle(2, 10);
    CHECK(standing_flaws(prism(arena, post, 50), FDM) == 0);
    CHECK(standing_flaws(prism(arena, post, 51), FDM) == TC_UNSTEADY);
    tc_rules lax = FDM;
    lax.max_slenderness = INFINITY;
    for (int reach = 7; reach <= 9; reach += 2) {
        tc_points3 soup = {0};
        add_loft(arena, &soup, (loop[]){{post, 0}, {moved(post, (tc_vec2){reach, 0}), 30}}, 2);
        CHECK(standing_flaws(soup, FDM) == (reach > 8 ? TC_UNSTEADY : 0));
        CHECK(standing_flaws(soup, lax) == 0);
    }
}

// The shelf's support widens the base, on the side that the post leans to or on the other.
Test(steadiness, supports_hold_up_only_what_leans_towards_them) {
    tc_ring with = RING({0, 0}, {2, 0}, {24, 30}, {26, 30}, {26, 32}, {23, 32}),
            against =
                RING({0, 0}, {2, 0}, {26, 32}, {23, 32}, {2.9, 4}, {-2, 4}, {-2, 3}, {2.2, 3});
    for (int k = 0; k < 2; k++) {
        tc_mesh *mesh = mesh_of(prism(arena, k ? against : with, 30));
        tc_piece piece = tc_piece_cut(arena, &mesh->solid, (tc_plane){Z, 10});
        tc_pose pose = tc_piece_pose(&piece, tc_build_along(Y, FDM.allowance));
        tc_outcome outcome = tc_examine(arena, &pose, FDM, 0);
        CHECK(outcome.worst.supported && outcome.flaws == (k ? TC_UNSTEADY : 0));
        if (k)
            CHECK_NEAR(outcome.balance.overbalance, tc_ring_centroid(against).x - 2.2 - FDM.brim,
                       0.05);
        tc_mesh_free(mesh);
    }
}

Test(steadiness, one_body_does_not_steady_another) {
    for (int height = 40; height <= 60; height += 20) {
        tc_points3 soup = {0};
        add_box(arena, &soup, (tc_vec3){0, 0, 0}, (tc_vec3){20, 20, 70}, false);
        add_box(arena, &soup, (tc_vec3){30, 0, 0}, (tc_vec3){32, 20, height}, false);
        CHECK(standing_flaws(soup, FDM) == (height > 50 ? TC_UNSTEADY : 0));
    }
}

static tc_foil foil_of(tc_points3 soup, tc_vec3 up) {
    static const tc_profile PRINTER = {.nozzle_mm = 0.4, .layer_height_mm = 0.2};
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumbled(arena, soup, &motion, rng));
    tc_piece whole = tc_piece_whole(&mesh->solid);
    tc_foil foil = tc_find_foil(arena, &whole, turned(&motion, up), &PRINTER);
    foil.point = frame_place(&motion, foil.point);
    tc_mesh_free(mesh);
    return foil;
}

Test(steadiness, a_fin_is_lost_if_it_is_under_half_a_nozzle_or_half_a_layer) {
    for (int round = 0; round < 30; round++) {
        double t = 0.02 + 0.05 * (round % 6), length = uniform(rng, 2, 10);
        tc_points3 soup =
            prism(arena,
                  RING({0, 0}, {10 + length, 0}, {10 + length, t}, {10, t}, {10, 10}, {0, 10}), 30);
        bool is_flat = roll(rng, 2);
        tc_foil foil = foil_of(roll(rng, 2) ? soup : subdivided(arena, soup), is_flat ? Y : Z);
        bool is_lost = t < (is_flat ? 0.1 : 0.2);
        CHECK_NEAR(foil.area / (30 * length), is_lost, 0.1 * is_lost);
        CHECK(!is_lost || (fabs(foil.thickness - t) < 1e-3 && foil.point.x > 9.99));
    }
}

Test(steadiness, a_thin_tube_is_foil_but_a_knife_edge_or_a_slit_is_not) {
    tc_ring round = regular_polygon(arena, 90, 10);
    CHECK_NEAR(foil_of(tube(arena, round, scaled(arena, round, 0.99), 50), Z).area, 3130, 100);
    CHECK(foil_of(tube(arena, round, scaled(arena, round, 0.96), 50), Z).area == 0);
    CHECK(foil_of(prism(arena, RING({0, 0}, {20, 0}, {0, 5}), 100), Z).area == 0);
    CHECK(foil_of(tube(arena, rectangle(20, 5), rectangle(15, 0.05), 50), Z).area == 0);
}

/// The flaws of what a plane through `point` leaves of a part, which holds together.
static unsigned cut_flaws(tc_points3 soup, tc_vec3 point, tc_vec3 normal, bool lies_free) {
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumbled(arena, soup, &motion, rng));
    normal = turned(&motion, v3_unit(normal));
    tc_piece piece = tc_piece_cut(arena, &mesh->solid,
                                  (tc_plane){normal, v3_dot(normal, frame_point(&motion, point))});
    unsigned flaws = 0;
    CHECK(tc_check_cut(arena, &piece, FDM, &flaws));
    tc_pose pose = tc_piece_pose(&piece, tc_build_along(turned(&motion, Y), FDM.allowance));
    CHECK(tc_is_support_free(arena, &pose, FDM, &(tc_outcome){0}) == lies_free);
    CHECK(tc_examine(arena, &pose, FDM, 0).support_free == lies_free, "%g %g %g", point.x,
          frame_flatten(&motion, normal).x, piece.volume);
    tc_mesh_free(mesh);
    return flaws;
}

// The tube's scarf leaves the roof of its bore with one wall.
Test(steadiness, a_scarf_is_no_skin_and_prints_with_its_plane_upright) {
    tc_ring round = regular_polygon(arena, 48, 8);
    tc_points3 bar = prism(arena, rectangle(16, 14), 400);
    const tc_points3 parts[] = {bar, tube(arena, rectangle(16, 14), scaled(arena, round, 0.4), 400),
                                prism(arena, tc_ring_clip(arena, round, (tc_line){0, 0}), 400)};
    for (int i = 0; i < TC_COUNT(parts); i++)
        for (int run = 2; run <= 10; run += 2)
            CHECK(cut_flaws(parts[i], (tc_vec3){0, 0, 200}, (tc_vec3){run, 0, 1}, i != 1) == 0,
                  "part %d at 1 in %d", i, run);
    CHECK(cut_flaws(prism(arena, round, 400), (tc_vec3){0, 0, 200}, (tc_vec3){10, 0, 1}, false) ==
          0);
    CHECK(cut_flaws(bar, (tc_vec3){0, 0, 200}, (tc_vec3){20, 0, 1}, true) == TC_THIN_WALL);
    CHECK(cut_flaws(bar, (tc_vec3){8, 0, 0}, (tc_vec3){10, 3, 0}, false) == TC_THIN_WALL,
          "a feather edge along the part");
}

Test(steadiness, a_plane_between_two_bodies_gives_a_piece) {
    tc_points3 soup = {0};
    add_box(arena, &soup, (tc_vec3){0, 0, 0}, (tc_vec3){10, 10, 30}, false);
    add_box(arena, &soup, (tc_vec3){10.3, 4, 0}, (tc_vec3){20, 10, 30}, false);
    for (int k = 0; k < 3; k++) {
        tc_vec3 point = {10 + 0.15 * k, 0, 0};
        CHECK(cut_flaws(soup, point, (tc_vec3){1, 0, 0}, true) == 0);
        CHECK(cut_flaws(soup, point, (tc_vec3){-1, 0, 0}, true) == 0);
    }
    tc_mesh *mesh = mesh_of(soup);
    tc_piece all = tc_piece_cut(arena, &mesh->solid, (tc_plane){Z, -1});
    CHECK(!tc_check_cut(arena, &all, FDM, &(unsigned){0}));
    tc_mesh_free(mesh);
}

/// Asks all that can be asked of a tube that is cut on a slant.
static bool judge_tube(const void *solid, tc_error *error) {
    static const tc_profile PRINTER = {.nozzle_mm = 20, .layer_height_mm = 0.2};
    tc_arena own = {0};
    tc_piece piece = tc_piece_cut(&own, solid, (tc_plane){v3_unit((tc_vec3){0, -0.1, 1}), 10});
    if (tc_check_cut(&own, &piece, FDM, &(unsigned){0})) {
        tc_pose pose = tc_piece_pose(&piece, tc_build_along(Y, FDM.allowance));
        bool passes = tc_is_support_free(&own, &pose, FDM, &(tc_outcome){0});
        CHECK(!passes || !tc_exhausted(&own));
        tc_outcome outcome = tc_examine(&own, &pose, FDM, 64);
        CHECK(!outcome.support_free || !tc_exhausted(&own));
        if (outcome.worst.supported)
            tc_explain_overhang(&own, &pose, FDM, &outcome.worst);
        tc_find_foil(&own, &piece, Z, &PRINTER);
    }
    tc_arena_free(&own);
    error->status = TC_ERROR_MEMORY;
    return !tc_exhausted(&own);
}

Test(steadiness, any_allocation_of_the_check_may_fail) {
    for (int radius = 3; radius <= 5; radius += 2) {
        tc_mesh *mesh =
            mesh_of(tube(arena, rectangle(16, 14), regular_polygon(arena, 16, radius), 30));
        const char *fault = fail_in_turn(judge_tube, &mesh->solid, rng, 300);
        CHECK(!fault, "%s", fault);
        tc_mesh_free(mesh);
    }
}
