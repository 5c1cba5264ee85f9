// Trees that are built by hand, carried out and put together again, against sampled points.
#include "assembly/plates.h"
#include "joint/splint.h"
#include "mesh/cap.h"
#include "support/closed.h"
#include "support/failing.h"
#include "support/shapes.h"
#include "support/suite.h"

#include <string.h>

SUITE(joints);

static const tc_vec3 X = {1, 0, 0}, Y = {0, 1, 0}, Z = {0, 0, 1};

// The part is tumbled. Points and directions are given as if it still lay along z.
static tc_frame motion;
static tc_mesh *mesh;
static tc_view view;
static tc_crew crew = {.size = 1};
static tc_plan plan;
static tc_placed_option placed;
static tc_print_items items;
static tc_surface *assembled; ///< each piece, back in its place in the part

static void begin(tc_points3 soup, bool tumbles) {
    tc_profile *profile = tc_profile_load("fdm", NULL);
    plan = (tc_plan){.profile = *profile, .options = {&placed, 1, 1}};
    tc_profile_free(profile);
    motion = tumbles ? random_motion(rng) : tc_frame_around((tc_vec3){0, 0, 0}, Z);
    mesh = mesh_of(tumbled(arena, soup, &motion, rng));
    view = tc_view_along(arena, &mesh->solid, motion.w, &crew);
    plan.inspection = tc_begin_inspection(arena, mesh);
    plan.inspection.part = view.part;
    plan.inspection.warnings.count = 0;
}

static tc_vec3 minus(tc_vec3 direction) {
    return v3_scale(direction, -1);
}

static tc_vec3 at_z(double z) {
    return v3_scale(Z, z);
}

static tc_plane plane_at(tc_vec3 point, tc_vec3 normal) {
    normal = turned(&motion, v3_unit(normal));
    return (tc_plane){normal, v3_dot(normal, frame_point(&motion, point))};
}

static tc_tree *leaf(tc_vec3 up) {
    tc_tree *tree = TC_NEW(arena, tc_tree, 1);
    *tree = (tc_tree){.axis = motion.w, .outcome.up = turned(&motion, v3_unit(up)), .pieces = 1};
    return tree;
}

static tc_tree *cut(tc_cut_role role, tc_vec3 point, tc_vec3 normal, const tc_tree *ahead,
                    const tc_tree *behind) {
    tc_tree *tree = TC_NEW(arena, tc_tree, 1);
    *tree = (tc_tree){.sides = {ahead, behind},
                      .cut = plane_at(point, normal),
                      .role = role,
                      .axis = motion.w,
                      .across = role <= TC_CUT_LENGTH && normal.z != 0,
                      .pieces = ahead->pieces + (behind ? behind->pieces : 0)};
    return tree;
}

/// Above the cut is `ahead`, whose lowest piece is built along `up`. The piece below stands.
static tc_tree *lapped(double z, const tc_tree *ahead, tc_vec3 up, double headroom) {
    tc_tree *tree = cut(TC_CUT_LENGTH, at_z(z), Z, ahead, leaf(Z));
    tree->lap =
        tc_design_lap(arena, &mesh->solid, tree->cut, (tc_vec3[]){turned(&motion, up), motion.w},
                      (double[]){0, headroom}, &plan.profile);
    return tree;
}

/// By the crossings of a ray that runs along nothing in particular.
static bool is_inside(const tc_surface *surface, tc_vec3 point) {
    const tc_vec3 ray = {0.4837, 0.7129, 0.5077};
    bool inside = false;
    for (int facet = 0; facet < facet_count(surface); facet++) {
        tc_triangle t = triangle_from(facet_triangle(surface, facet), point);
        double volume = v3_dot(v3_cross(t.at[0], t.at[1]), t.at[2]);
        int sides = 0;
        while (sides < 3 && volume * v3_dot(v3_cross(t.at[sides], t.at[(sides + 1) % 3]), ray) > 0)
            sides++;
        inside ^= sides == 3;
    }
    return inside;
}

/// A point just behind a random facet. Small facets, such as those of a lap, get as many as large.
static tc_vec3 point_in(const tc_surface *surface) {
    for (;;) {
        tc_triangle t = facet_triangle(surface, roll(rng, facet_count(surface)));
        tc_vec3 point = v3_mix(t.at[0], v3_mix(t.at[1], t.at[2], uniform(rng, 0.05, 0.95)),
                               uniform(rng, 0.05, 0.95));
        point = v3_step(point, v3_unit(triangle_area(t)), -0.02);
        if (v3_length(triangle_area(t)) > 1e-3 && is_inside(surface, point))
            return point;
    }
}

static tc_surface put_back(const tc_surface *surface, const tc_piece_info *info) {
    tc_surface back = {.corners = surface->corners};
    for (const tc_vec3 *at = surface->points.at; at < TC_END(surface->points); at++) {
        const double on_bed[3] = {at->x, at->y, at->z};
        tc_vec3 point = {0, 0, 0};
        for (int k = 0; k < 3; k++) {
            const double *row = info->transform[k];
            point = v3_step(point, (tc_vec3){row[0], row[1], row[2]}, on_bed[k] - row[3]);
        }
        TC_PUSH(arena, back.points, point);
    }
    return back;
}

static void check_piece(int i) {
    const tc_listed_piece *piece = &placed.parts.pieces.at[i];
    const tc_surface *surface = &items.at[i].surface;
    tc_range zs = tc_extent3(surface->points, Z);
    CHECK(is_closed_in_floats(arena, surface) && zs.low >= 0 && zs.low < 2e-3);
    CHECK_NEAR(zs.high, piece->info.height_mm, 5e-3);
    CHECK_NEAR(volume_of(surface) / piece->info.volume_mm3, 1, 1e-3);
    CHECK_NEAR(volume_of(&assembled[i]) / volume_of(surface), 1, 1e-6);
    CHECK(!piece->outcome.support_free || piece->outcome.relies ||
          steep_area(surface, 45.01) < 0.02);
    for (int round = 0; round < 120; round++) {
        tc_vec3 point = point_in(&assembled[i]);
        CHECK(is_inside(&mesh->solid.surface, point), "piece %s sticks out at z = %g", piece->name,
              frame_place(&motion, point).z);
        for (int other = 0; other < placed.parts.pieces.count; other++)
            CHECK(other == i || !is_inside(&assembled[other], point), "piece %s collides",
                  piece->name);
    }
}

/// Just under the part's surface, a point is in the one piece whose `sides` it has. In a bore, a
/// spigot reaches beyond its cut.
static void check_outside(void) {
    for (int round = 0; round < 200; round++) {
        tc_vec3 point = point_in(&mesh->solid.surface);
        bool in_lap = false;
        for (const tc_listed_cut *c = placed.parts.cuts.at; c < TC_END(placed.parts.cuts); c++)
            in_lap |=
                c->lap &&
                tc_rings_distance(c->lap->wall, frame_project(&c->lap->frame, point)) > 0 &&
                range_holds((tc_range){0, c->lap->reach}, frame_place(&c->lap->frame, point).z);
        for (int i = 0; i < placed.parts.pieces.count && !in_lap; i++) {
            double depth = INFINITY;
            for (int c = 0; c < placed.parts.cuts.count; c++)
                if (tc_plan_side(&plan, i, c) != 0)
                    depth = fmin(depth, plane_height(tc_plane_into(&placed.parts, i, c), point));
            CHECK(fabs(depth) < 0.01 || is_inside(&assembled[i], point) == (depth > 0));
        }
    }
}

static bool lists(const tc_gluing_info *step, int side, int piece) {
    for (int i = 0; i < step->counts[side]; i++)
        if (step->pieces[side][i] == piece)
            return true;
    return false;
}

/// Nothing is in the way of the push, and each pin that it engages lies along it.
static void check_step(const tc_gluing_info *step) {
    tc_vec3 push = {step->direction[0], step->direction[1], step->direction[2]};
    for (int round = 0; round < 150; round++) {
        tc_vec3 point = point_in(&assembled[step->pieces[0][roll(rng, step->counts[0])]]);
        point = v3_step(point, push, -0.1 * pow(500, uniform(rng, 0, 1)));
        for (int i = 0; i < step->counts[1]; i++)
            CHECK(!is_inside(&assembled[step->pieces[1][i]], point), "the push is blocked");
    }
    for (const tc_pin *pin = placed.pins.list.at; pin < TC_END(placed.pins.list); pin++)
        for (int side = 0; side < 2; side++)
            CHECK(!lists(step, side, pin->pieces[0]) || !lists(step, !side, pin->pieces[1]) ||
                  fabs(v3_dot(pin->frame.w, push)) > 1 - 1e-9);
}

/// The pin touches neither piece, and there is material a little beyond its side.
static void check_pin(const tc_pin *pin) {
    tc_pin_size size = placed.pins.size;
    CHECK(size.width >= 2 && size.depth >= 1 && fabs(v3_dot(pin->frame.u, pin->frame.w)) < 1e-9);
    for (int side = 0; side < 2; side++) {
        tc_frame frame = tc_pocket_frame(pin, side);
        int guides = 0;
        for (int k = 0; k < 8; k++) {
            tc_vec2 way =
                v2_scale(v2_along(k * TC_TURN / 8), k % 2 && !size.is_dowel ? sqrt(2) : 1);
            tc_vec2 in = v2_scale(way, size.width / 2 + 0.14),
                    out = v2_scale(way, size.width / 2 + 0.2);
            const tc_surface *piece = &assembled[pin->pieces[side]];
            CHECK(!is_inside(piece, frame_point(&frame, (tc_vec3){in.x, in.y, size.depth})));
            guides += is_inside(piece, frame_point(&frame, (tc_vec3){out.x, out.y, size.depth}));
        }
        CHECK(guides >= 5, "a gable frees three of eight at most");
    }
}

static void make(const tc_tree *tree, tc_options options) {
    plan.inspection.warnings.count = 0;
    placed = tc_place_plan(arena, &view, tree, tc_rules_of(&plan.profile), &options,
                           &plan.inspection.warnings);
    items = tc_make_prints(arena, &mesh->solid, &plan.profile, &placed);
    assembled = TC_NEW(arena, tc_surface, tree->pieces);
    for (int i = 0; i < tree->pieces; i++)
        assembled[i] = put_back(&items.at[i].surface, tc_plan_piece(&plan, i));
    char *picture = tc_plan_svg(&plan, NULL);
    CHECK(picture && !strstr(picture, "nan") && !strstr(picture, "inf"));
    free(picture);
}

static void make_and_check(const tc_tree *tree, tc_options options) {
    make(tree, options);
    for (int i = 0; i < tree->pieces; i++)
        check_piece(i);
    check_outside();
    tc_gluing_info step;
    for (int i = 0; tc_plan_gluing(&plan, i, &step); i++)
        check_step(&step);
    for (int i = 0; i < placed.pins.list.count; i++)
        check_pin(&placed.pins.list.at[i]);
}

static const char *warning(void) {
    return plan.inspection.warnings.count > 0 ? plan.inspection.warnings.at->message : "";
}

static tc_ring rectangle(double x, double y) {
    return scaled(arena, RING({-x, -y}, {x, -y}, {x, y}, {-x, y}), 0.5);
}

static tc_ring circle(double diameter) {
    return regular_polygon(arena, 24, diameter / 2);
}

/// Unlike tube(), it takes rings that have nothing in common.
static tc_points3 bored(tc_ring outer, tc_ring inner, double length) {
    tc_points3 soup = {0}, both = tube(arena, outer, inner, length);
    for (int i = 0; i < both.count; i++) {
        const tc_vec3 *at = &both.at[i - i % 3];
        if (at[0].z != at[1].z || at[0].z != at[2].z)
            TC_PUSH(arena, soup, both.at[i]);
    }
    tc_surface surface = tc_weld(arena, soup);
    tc_edges rim = tc_rim(arena, &surface), ends[2] = {0};
    for (int i = 0; i < rim.count; i++)
        TC_PUSH(arena, ends[surface.points.at[rim.at[i].tail].z > 0], rim.at[i]);
    tc_cap(arena, &surface, ends[0], minus(Z));
    tc_cap(arena, &surface, ends[1], Z);
    return soup_of(arena, &surface);
}

static tc_vec3 pin_place(int i) {
    return frame_place(&motion, placed.pins.list.at[i].frame.origin);
}

/// A round bore of 16 with a key that stands 2 into it.
static tc_ring keyed_bore(void) {
    tc_ring round = circle(16), ring = {0};
    for (int i = 1; i < round.count; i++)
        TC_PUSH(arena, ring, round.at[i]);
    TC_PUSH(arena, ring, (tc_vec2){6, ring.at[ring.count - 1].y});
    TC_PUSH(arena, ring, (tc_vec2){6, ring.at[0].y});
    return ring;
}

Test(joints, laps_print_and_fit_in_rods_tubes_and_tapers) {
    tc_ring notched =
        RING({-10, -10}, {10, -10}, {10, -2}, {7, -2}, {7, 2}, {10, 2}, {10, 10}, {-10, 10});
    const tc_points3 parts[] = {
        bored(circle(26), circle(20), 120),   bored(rectangle(40, 30), rectangle(34, 24), 120),
        bored(circle(20), circle(15.9), 120), bored(rectangle(24, 24), circle(14), 120),
        bored(circle(30), keyed_bore(), 120), bored(notched, circle(6), 120),
        prism(arena, circle(20), 120),        prism(arena, rectangle(40, 8), 120),
        prism(arena, notched, 120),           turned_shaft(arena, RING({0, 16}, {120, 6}))};
    for (int k = 0; k < TC_COUNT(parts); k++) {
        begin(parts[k], k > 0);
        tc_vec3 up = k == 1 ? minus(Z) : Z;
        make_and_check(lapped(30, lapped(75, leaf(up), up, 50), Z, 50), (tc_options){0});
        CHECK(tc_plan_joint(&plan, 0) == TC_LAP && tc_plan_joint(&plan, 1) == TC_LAP, "part %d", k);
        tc_lap_info lap;
        CHECK(tc_plan_lap(&plan, 0, &lap) && lap.depth_mm >= 10 && lap.spigot_side == -1);
        CHECK(tc_plan_is_support_free(&plan) && !placed.parts.pieces.at[1].outcome.relies,
              "part %d", k);
        CHECK_NEAR(tc_plan_piece(&plan, 0)->height_mm, 30 + lap.height_mm, 1e-3);
        CHECK(strcmp(items.at[2].name, "A3") == 0 && placed.tree->lap &&
              placed.tree->sides[0]->lap);
        tc_mesh_free(mesh);
    }
}

Test(joints, a_tube_gives_its_spigot_the_inner_half_of_its_wall) {
    begin(bored(rectangle(40, 30), rectangle(34, 24), 100), true);
    const tc_lap *lap = lapped(50, leaf(Z), Z, 50)->lap;
    CHECK_NEAR(tc_rings_area(lap->spigot), 36.85 * 26.85 - 34 * 24, 0.5);
    CHECK_NEAR(tc_rings_area(lap->wall), 40 * 30 - 37.15 * 27.15, 0.5);
    CHECK_NEAR(tc_lap_headroom(arena, view.part.sections.at->rings, &plan.profile), lap->height,
               0.05);
    CHECK_NEAR(lapped(50, leaf(Z), Z, 9)->lap->height, 9, 1e-9);
    CHECK(!lapped(50, leaf(Z), Z, 3)->lap, "too little headroom");
    CHECK(!lapped(50, leaf(X), X, 50)->lap, "a lying socket");
    CHECK(lapped(88, leaf(Z), Z, 50)->lap->reach < 12 - 0.79 && !lapped(96, leaf(Z), Z, 50)->lap);
    plan.profile.overhang_deg = 0;
    CHECK(!lapped(50, leaf(Z), Z, 50)->lap && lapped(50, leaf(minus(Z)), minus(Z), 50)->lap);
    tc_mesh_free(mesh);
    begin(bored(circle(20), circle(17), 100), true);
    CHECK(!lapped(50, leaf(Z), Z, 50)->lap, "too thin a wall");
    tc_mesh_free(mesh);
}

Test(joints, a_lap_stops_short_of_a_groove_between_its_slices) {
    begin(turned_shaft(arena, RING({0, 10}, {62, 10}, {62.1, 7}, {62.2, 10}, {100, 10})), true);
    const tc_lap *lap = lapped(40, leaf(Z), Z, 50)->lap;
    CHECK(lap && lap->reach < 22 - 0.7 && lap->reach > 21);
    tc_mesh_free(mesh);
}

Test(joints, a_lap_that_does_not_hold_is_dropped_from_the_tree) {
    begin(bored(circle(26), circle(20), 100), false);
    const tc_tree *tree = lapped(50, leaf(Z), Z, 50);
    make_and_check(tree, (tc_options){.keep_clear = {{2, 60, 70}}, .keep_clear_count = 1});
    CHECK(tree->lap && !placed.tree->lap && tc_plan_joint(&plan, 0) == TC_BUTT);
    make_and_check(lapped(50, cut(TC_CUT_JOINT, Z, X, leaf(Z), leaf(Z)), Z, 50), (tc_options){0});
    CHECK(!placed.tree->lap, "a seam runs through the socket");
    plan.profile.max_height_mm = 55;
    make_and_check(tree, (tc_options){0});
    CHECK(!placed.tree->lap && tc_plan_piece(&plan, 0)->fits);
    tc_mesh_free(mesh);
}

Test(joints, a_lap_makes_room_for_pins_if_it_can) {
    for (int wall = 3; wall <= 12; wall += 3) {
        begin(bored(circle(40), circle(40 - 2 * wall), 100), true);
        make_and_check(lapped(40, leaf(Z), Z, 50), (tc_options){.pins = 2});
        CHECK(placed.tree->lap && placed.pins.list.count == (wall > 6 ? 2 : 0), "%d: %s", wall,
              warning());
        CHECK((strstr(warning(), "--joint butt") != NULL) == (wall == 6), "%d: %s", wall,
              warning());
        tc_mesh_free(mesh);
    }
}

Test(joints, a_standing_alternative_has_its_lap_and_is_drawn) {
    begin(bored(circle(26), circle(20), 100), true);
    placed = tc_place_alternative(arena, &view, lapped(50, leaf(Z), Z, 50),
                                  tc_rules_of(&plan.profile), &(tc_options){0});
    CHECK(tc_plan_piece(&plan, 0)->height_mm > 60 &&
          placed.parts.pieces.at->sketch.slice.count == 2);
    char *picture = tc_plan_svg(&plan, NULL);
    CHECK(picture && strstr(picture, "<path class=\"A\" d=\"M") && !strstr(picture, "nan"));
    free(picture);
    tc_mesh_free(mesh);
}

Test(joints, a_rod_splints_only_a_straight_bore) {
    begin(bored(circle(26), rectangle(8.25, 12), 100), true);
    CHECK_NEAR(tc_splint_diameter(arena, &mesh->solid, plane_at(at_z(50), Z)), 8.2, 1e-9);
    tc_mesh_free(mesh);
    tc_points3 soup = prism(arena, circle(26), 100);
    add_box(arena, &soup, (tc_vec3){-4, -4, 10}, (tc_vec3){4, 4, 90}, true);
    begin(soup, true);
    CHECK(tc_splint_diameter(arena, &mesh->solid, plane_at(at_z(50), Z)) == 0);
    tc_mesh_free(mesh);
}

Test(joints, scarfs_and_mitres_get_pins) {
    for (int round = 0; round < 8; round++) {
        begin(prism(arena, rectangle(16, 16), 160), true);
        bool is_scarf = round < 2;
        tc_vec3 normal = is_scarf ? (tc_vec3){1, 0, uniform(rng, 0.12, 0.4)}
                                  : (tc_vec3){uniform(rng, 0.3, 0.6), uniform(rng, 0.3, 0.6), 1};
        make_and_check(cut(TC_CUT_JOINT, at_z(80), normal, leaf(round % 2 ? Y : minus(Y)), leaf(Y)),
                       (tc_options){.pins = 2});
        CHECK(placed.pins.list.count == 2 && tc_plan_is_support_free(&plan), "%d: %s", round,
              warning());
        CHECK(tc_plan_joint(&plan, 0) == (is_scarf ? TC_SCARF : TC_BUTT));
        tc_mesh_free(mesh);
    }
}

Test(joints, a_tilted_piece_is_not_sheared) {
    begin(prism(arena, rectangle(16, 16), 60), true);
    tc_vec3 normal = {1, 0.2, 0.3};
    make_and_check(cut(TC_CUT_JOINT, at_z(30), normal, leaf(normal), leaf(minus(normal))),
                   (tc_options){.pins = 2});
    CHECK(items.at[0].rests_on_joint && items.at[1].rests_on_joint && placed.pins.list.count == 2);
    tc_mesh_free(mesh);
}

static const tc_tree *half_in_lengths(tc_vec3 up, const double *joints, int count, double slant) {
    const tc_tree *tree = leaf(up);
    for (int i = count - 1; i >= 0; i--)
        tree = cut(TC_CUT_LENGTH, at_z(joints[i]), (tc_vec3){i % 2 ? slant : -slant, 0, 1}, tree,
                   leaf(up));
    return tree;
}

Test(joints, long_faces_are_glued_first_and_every_step_is_a_push) {
    for (int round = 0; round < 6; round++) {
        begin(prism(arena, circle(14), 400), true);
        double slant = round % 2 ? uniform(rng, 2, 6) : 0,
               shift = round < 2 ? 0 : uniform(rng, -40, 40);
        make_and_check(cut(TC_CUT_JOINT, Z, Y, half_in_lengths(Y, (double[]){130, 270}, 2, slant),
                           half_in_lengths(minus(Y), (double[]){130 + shift, 270 + shift}, 2,
                                           round == 3 ? -slant : slant)),
                       (tc_options){.pins = 12});
        CHECK(placed.gluing.count == 5 && placed.pins.list.count == 12 &&
              strcmp(items.at[5].name, "B3") == 0);
        for (int step = 0; step < 5; step++)
            CHECK(placed.gluing.at[step].cut == 0 || (placed.gluing.at[step].pieces[0].count > 1 &&
                                                      placed.gluing.at[step].pieces[1].count > 1),
                  "round %d: no length is glued by its end alone", round);
        tc_mesh_free(mesh);
    }
}

Test(joints, any_cuts_can_be_glued) {
    for (int round = 0; round < 6; round++) {
        begin(prism(arena, rectangle(40, 40), 40), true);
        const tc_tree *trees[4];
        for (int k = 0; k < 3; k++) {
            tc_vec3 normal = {uniform(rng, -0.5, 0.5), uniform(rng, -0.5, 0.5), k < 2 ? 0 : 3};
            trees[k] = cut(TC_CUT_JOINT, at_z(20), k < 2 ? v3_add(normal, X) : normal,
                           k < 2 ? leaf(Y) : trees[0], k < 2 ? leaf(Y) : trees[1]);
        }
        make_and_check(trees[2], (tc_options){.pins = 6});
        CHECK(placed.gluing.count == 3 && placed.pins.list.count == 6, "%s", warning());
        tc_mesh_free(mesh);
    }
}

Test(joints, a_shave_has_no_joint) {
    begin(prism(arena, circle(12), 100), true);
    make_and_check(
        cut(TC_CUT_SHAVE, v3_scale(Y, -4.2), Y, half_in_lengths(Y, (double[]){50}, 1, 1.5), NULL),
        (tc_options){.pins = 1});
    CHECK(tc_plan_discards(&plan, 0) && tc_plan_joint(&plan, 0) == TC_NO_JOINT &&
          !items.at->rests_on_joint);
    CHECK(placed.gluing.count == 1 && placed.gluing.at->cut == 1 && placed.pins.list.at->cut == 1);
    CHECK(tc_plan_is_support_free(&plan) && strcmp(items.at[1].name, "A2") == 0);
    make_and_check(cut(TC_CUT_SHAVE, v3_scale(Y, -4.2), Y, leaf(Y), NULL), (tc_options){.pins = 1});
    CHECK(placed.gluing.count == 0 && items.count == 1 && !*warning() &&
          strcmp(items.at->name, "A") == 0);
    tc_mesh_free(mesh);
}

Test(joints, thirty_objects_have_names_and_share_a_plate) {
    tc_points3 soup = {0};
    for (int i = 0; i < 30; i++)
        add_box(arena, &soup, (tc_vec3){20 * i, 0, 0}, (tc_vec3){20 * i + 5, 6, 7 + i}, false);
    begin(soup, true);
    tc_tree *tree = leaf(X);
    for (int i = 29; i > 0; i--) {
        tc_tree *own = leaf(i % 2 ? Y : Z);
        own->axis = i % 3 ? motion.w : motion.u;
        tree = cut(TC_CUT_APART, v3_scale(X, 20 * i - 5), minus(X), own, tree);
    }
    make_and_check(tree, (tc_options){.pins = 2});
    CHECK(placed.plates == 1 && placed.gluing.count == 0 && !*warning());
    CHECK(strcmp(items.at[25].name, "Z") == 0 && strcmp(items.at[27].name, "AB") == 0);
    tc_mesh_free(mesh);
}

static const tc_tree *halves(void) {
    return cut(TC_CUT_JOINT, Z, Y, leaf(Y), leaf(minus(Y)));
}

Test(joints, pins_spread_along_a_bolt_and_keep_clear) {
    begin(turned_shaft(arena, RING({0, 12}, {30, 12}, {30, 3.8}, {120, 3.8})), false);
    make_and_check(halves(), (tc_options){.pins = 4});
    CHECK(placed.pins.list.count == 4 && fabs(pin_place(3).z - pin_place(0).z) > 85);
    make_and_check(halves(),
                   (tc_options){.pins = 9, .keep_clear = {{2, 20, 100}}, .keep_clear_count = 1});
    CHECK(placed.pins.list.count == 9);
    for (int i = 0; i < 9; i++)
        CHECK(fabs(pin_place(i).z - 60) > 40 + placed.pins.size.width / 2);
    make(halves(), (tc_options){.pins = 2, .keep_clear = {{2, 0, 120}}, .keep_clear_count = 1});
    CHECK(placed.pins.list.count == 0 && strstr(warning(), "kept clear"));
    tc_mesh_free(mesh);
}

Test(joints, pins_take_turns_beside_a_bore) {
    begin(bored(circle(24), circle(6), 100), true);
    make_and_check(halves(), (tc_options){.pins = 4});
    CHECK(placed.pins.list.count == 4);
    for (int i = 1; i < 4; i++)
        CHECK(pin_place(i).x * pin_place(i - 1).x < 0 &&
              fabs(pin_place(i).z - pin_place(i - 1).z) > 20);
    tc_mesh_free(mesh);
}

Test(joints, a_thousand_pins_keep_their_walls) {
    begin(prism(arena, rectangle(190, 12), 230), false);
    make(halves(), (tc_options){.pins = 1000});
    CHECK(placed.pins.list.count == 1000 && placed.loose_pins.info.fits, "%s", warning());
    for (int i = 0; i < 1000; i++) {
        for (int k = 0; k < i; k++) {
            tc_vec3 apart = v3_sub(pin_place(i), pin_place(k));
            CHECK(fmax(fabs(apart.x), fabs(apart.z)) >
                  placed.pins.size.width + 2 * 0.55 + 0.8 - 1e-6);
        }
    }
    CHECK(is_closed_in_floats(arena, &items.at->surface));
    tc_mesh_free(mesh);
}

Test(joints, dowels_get_holes_for_each_way_up) {
    const tc_vec3 ups[][2] = {{Z, Z}, {Z, minus(Z)}, {X, Y}, {minus(X), Z}};
    for (int k = 0; k < TC_COUNT(ups); k++) {
        begin(prism(arena, rectangle(30, 24), 100), true);
        make_and_check(cut(TC_CUT_JOINT, at_z(50), Z, leaf(ups[k][0]), leaf(ups[k][1])),
                       (tc_options){.dowel_diameter = 6, .dowel_length = 30});
        CHECK(tc_plan_has_dowels(&plan) && placed.pins.list.count == 2 && items.count == 2);
        CHECK(tc_plan_is_support_free(&plan) && !placed.parts.pieces.at->outcome.relies);
        double holes =
            mesh->solid.volume - volume_of(&items.at[0].surface) - volume_of(&items.at[1].surface);
        CHECK(range_holds((tc_range){1.1, 1.35}, holes / (2 * TC_HALF_TURN * 9 * 30)));
        tc_mesh_free(mesh);
    }
}

Test(joints, a_dowel_whose_roof_lacks_depth_is_not_thinned_to_a_wire) {
    begin(prism(arena, regular_polygon(arena, 24, 7), 120), true);
    make(halves(), (tc_options){.pins = 2, .dowel_diameter = 6, .dowel_length = 9});
    const char *advice = strstr(warning(), "--dowel ");
    CHECK(strstr(warning(), "too shallow") && advice, "%s", warning());
    CHECK(strtod(advice + strlen("--dowel "), NULL) >= 3);
}

Test(joints, the_dowel_that_is_advised_is_the_largest_that_fits) {
    static const struct {
        double x, y, diameter, length;
        const char *fault;
    } CASES[] = {{30, 20, 4, 40, "are too shallow"},
                 {8, 80, 8, 20, "too narrow for"},
                 {8, 20, 8, 40, "narrow and too shallow"}};
    for (int k = 0; k < TC_COUNT(CASES); k++) {
        begin(prism(arena, rectangle(CASES[k].x, CASES[k].y), 100), true);
        tc_options options = {
            .pins = 2, .dowel_diameter = CASES[k].diameter, .dowel_length = CASES[k].length};
        make(halves(), options);
        CHECK(placed.pins.list.count == 0 && strstr(warning(), CASES[k].fault) &&
                  strstr(warning(), "--dowel "),
              "%s", warning());
        char *end;
        options.dowel_diameter = strtod(strstr(warning(), "--dowel ") + strlen("--dowel "), &end);
        options.dowel_length = strtod(end + 1, NULL);
        make_and_check(halves(), options);
        CHECK(placed.pins.list.count == 2);
        options.dowel_diameter += k == 1 ? 0.5 : 0;
        options.dowel_length += k == 1 ? 0 : 1;
        make(halves(), options);
        CHECK(placed.pins.list.count < 2);
        tc_mesh_free(mesh);
    }
}

static bool place_and_print(const void *tree, tc_error *error) {
    tc_arena own = {0};
    tc_warnings warnings = {0};
    tc_placed_option option = tc_place_plan(&own, &view, tree, tc_rules_of(&plan.profile),
                                            &(tc_options){.pins = 2, .copies = 2}, &warnings);
    if (!tc_exhausted(&own))
        tc_make_prints(&own, &mesh->solid, &plan.profile, &option);
    bool made = tc_conclude(true, &own, "part", error);
    tc_arena_free(&own);
    return made;
}

Test(joints, lack_of_memory_is_reported) {
    begin(bored(rectangle(40, 40), rectangle(22, 22), 100), true);
    const char *fault = fail_in_turn(place_and_print, lapped(40, leaf(Z), Z, 50), rng, 80);
    CHECK(!fault, "%s", fault);
    tc_mesh_free(mesh);
}
