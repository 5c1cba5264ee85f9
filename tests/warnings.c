// The warnings that rest on insets and visibility.
#include "assembly/slots.h"
#include "geometry/spans.h"
#include "support/suite.h"

#include <string.h>

SUITE(warnings);

static bool is_in(tc_ring ring, tc_vec2 point) {
    double turned = 0;
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = v2_sub(ring.at[i], point), b = v2_sub(ring_corner(ring, i + 1), point);
        turned += atan2(v2_cross(a, b), v2_dot(a, b));
    }
    return turned > TC_HALF_TURN;
}

static bool any_holds(tc_spans spans, double position) {
    for (int i = 0; i < spans.count; i++)
        if (range_holds(spans.at[i], position))
            return true;
    return false;
}

Test(warnings, spans_hold_the_points_that_are_inside) {
    for (int round = 0; round < 300; round++) {
        tc_ring a = random_polygon(arena, rng, 14), b = random_polygon(arena, rng, 14);
        double angle = uniform(rng, 0, TC_TURN);
        tc_line line = {angle, v2_dot(a.at[0], v2_left_of(angle))};
        tc_spans left = tc_spans_without(arena, tc_spans_of(arena, (tc_rings){&a, 1, 1}, line),
                                         tc_spans_of(arena, (tc_rings){&b, 1, 1}, line));
        for (int k = 0; k < 100; k++) {
            double position = uniform(rng, -15, 15);
            tc_vec2 point = line_point(line, position);
            CHECK(any_holds(left, position) == (is_in(a, point) && !is_in(b, point)));
        }
    }
}

/// A prism along z, whose view has its origin at that of the section.
static tc_view view_of(const tc_mesh *mesh) {
    tc_view view = tc_view_along(arena, &mesh->solid, (tc_vec3){0, 0, 1}, &(tc_crew){0});
    CHECK(fabs(view.part.frame.origin.x) < 1e-6);
    return view;
}

/// How wide the thin stretch is in each half of an I-beam that is cut at `x`.
static void check_web(double web, double x, double left, double right) {
    double w = web / 2;
    tc_ring beam = RING({w, 12}, {12, 12}, {12, 15}, {-12, 15}, {-12, 12}, {-w, 12}, {-w, -12},
                        {-12, -12}, {-12, -15}, {12, -15}, {12, -12}, {w, -12});
    tc_mesh *mesh = mesh_of(prism(arena, beam, 100));
    tc_view view = view_of(mesh);
    tc_spot spots[2] = {0};
    tc_find_thin_walls(arena, &view, frame_plane(&view.part.frame, (tc_line){TC_QUARTER_TURN, -x}),
                       0.8, spots);
    CHECK_NEAR(spots[0].size, left, 0.8);
    CHECK_NEAR(spots[1].size, right, 0.8);
    CHECK(right == 0 || hypot(spots[1].at.x - x, spots[1].at.y) < 1e-3);
    tc_mesh_free(mesh);
}

Test(warnings, the_inset_finds_the_skin_that_a_cut_leaves) {
    check_web(1.6, 0, 0, 0);
    check_web(1.5, 0, 24, 24);
    check_web(3, 1, 0, 24);
    check_web(3, 1.5, 0, 0);
    check_web(0.4, 6, 0, 0);
}

/// A bar with a slot in its underside, through a mouth that is 4 wide and `lips` deep.
static tc_ring slotted(double chamber, double lips) {
    double c = chamber / 2;
    return without_collinear(arena,
                             RING({-20, 0}, {-2, 0}, {-2, lips}, {-c, lips}, {-c, lips + 4},
                                  {c, lips + 4}, {c, lips}, {2, lips}, {2, 0}, {20, 0}, {20, 20},
                                  {-20, 20}),
                             1e-9);
}

static tc_spot trap_in(tc_ring section, tc_vec3 up) {
    tc_mesh *mesh = mesh_of(prism(arena, section, 100));
    tc_view view = view_of(mesh);
    tc_piece whole = tc_piece_whole(&mesh->solid);
    tc_pose pose = tc_piece_pose(&whole, tc_build_along(up, 45 * TC_DEGREE));
    tc_spot spot = tc_find_trapped_support(arena, &view.part, &pose);
    tc_mesh_free(mesh);
    return spot;
}

Test(warnings, support_behind_the_lips_of_a_slot_is_out_of_reach) {
    tc_vec3 up = {0, 1, 0}, down = {0, -1, 0};
    CHECK(
        trap_in(RING({-20, 0}, {-2, 0}, {-2, 9}, {2, 9}, {2, 0}, {20, 0}, {20, 20}, {-20, 20}), up)
            .size == 0);
    for (int k = 0; k < 2; k++) {
        tc_spot spot = trap_in(slotted(12, 2), k ? up : down);
        CHECK_NEAR(spot.size, 4, 1e-3);
        CHECK_NEAR(spot.at.y, 2, 1e-3);
    }
    // The lips are hidden, but under a pitched roof nothing stands on them.
    CHECK(trap_in(RING({-20, 0}, {-2, 0}, {-2, 2}, {-6, 2}, {0, 12}, {6, 2}, {2, 2}, {2, 0},
                       {20, 0}, {20, 20}, {-20, 20}),
                  up)
              .size == 0);
}

Test(warnings, the_plan_carries_the_warnings) {
    tc_ring slots = RING({-10, 0}, {-2, 0}, {-2, 2}, {-6, 2}, {-6, 6}, {6, 6}, {6, 2}, {2, 2},
                         {2, 0}, {10, 0}, {10, 9}, {-10, 9});
    tc_mesh *mesh = mesh_of(prism(arena, slots, 100));
    tc_plan *plan = plan_of(mesh, "fdm", 45, 1U << TC_WHOLE);
    CHECK(strcmp(codes_of(arena, plan->inspection.warnings), "trapped_support ") == 0);
    tc_plan_free(plan);
    tc_mesh_free(mesh);
    mesh = mesh_of(prism(arena, regular_polygon(arena, 4, 0.9), 100));
    plan = plan_of(mesh, "fdm", 45, 1U << TC_COMMON_BASE);
    CHECK(!strstr(codes_of(arena, plan->inspection.warnings), "trapped_support"));
    tc_plan_free(plan);
    tc_mesh_free(mesh);
}

Test(warnings, support_between_two_bodies_is_pointed_out) {
    tc_points3 soup = {0};
    add_box(arena, &soup, (tc_vec3){-4, -4, -10}, (tc_vec3){4, 4, 110}, false);
    tc_points3 sleeve = tube(arena, RING({9, -9}, {9, 9}, {-9, 9}, {-9, -9}),
                             RING({5, -5}, {5, 5}, {-5, 5}, {-5, -5}), 100);
    for (int i = 0; i < sleeve.count; i++)
        TC_PUSH(arena, soup, sleeve.at[i]);
    tc_mesh *mesh = mesh_of(soup);
    tc_plan *plan = plan_of(mesh, "fdm", 45, 1U << TC_WHOLE);
    CHECK(strstr(codes_of(arena, plan->inspection.warnings), "support_in_gap"));
    tc_plan_free(plan);
    tc_mesh_free(mesh);
}
