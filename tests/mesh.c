// Axes, sections, pieces, tips and support, against closed forms and the section's own geometry.
#include "mesh/axis.h"
#include "support/brute.h"
#include "support/suite.h"

SUITE(mesh);

static tc_part part_of(const tc_mesh *mesh) {
    tc_crew crew = {0};
    return tc_part_along(arena, &mesh->solid,
                         tc_find_axes(arena, &mesh->solid, &crew).directions.at[0], &crew);
}

Test(mesh, a_prism_is_recognised_in_any_pose_and_proportion) {
    for (int trial = 0; trial < 300; trial++) {
        tc_ring ring = random_polygon(arena, rng, 14);
        double length = ring.count == 4 || trial % 2 ? 300 : 3; // a box takes its longest side
        tc_frame motion = random_motion(rng);
        tc_points3 soup = prism(arena, ring, length);
        tc_bytes bytes = text_stl(
            arena, tumbled(arena, trial % 3 ? soup : subdivided(arena, soup), &motion, rng),
            trial % 5 ? "%.9g" : "%.6g");
        tc_mesh *mesh = tc_mesh_parse(bytes.at, bytes.count, NULL, NULL, NULL);
        tc_part part = part_of(mesh);
        tc_rings rings = part.sections.at[0].rings;
        CHECK(part.shape == TC_PRISM && rings.count == 1 && rings.at[0].count == ring.count, "%s",
              show_ring(arena, ring));
        CHECK_NEAR(v3_length(v3_cross(part.frame.w, motion.w)), 0, 1e-4);
        CHECK_NEAR(tc_ring_area(rings.at[0]), tc_ring_area(ring), 0.1);
        tc_mesh_free(mesh);
    }
}

Test(mesh, holes_run_clockwise) {
    tc_ring outer = regular_polygon(arena, 12, 10), inner = regular_polygon(arena, 7, 5);
    tc_mesh *mesh = mesh_of(tube(arena, outer, inner, 2));
    tc_rings rings = part_of(mesh).sections.at[0].rings;
    CHECK(rings.count == 2 && rings.at[0].count == 12 && rings.at[1].count == 7);
    CHECK_NEAR(tc_ring_area(rings.at[1]), -tc_ring_area(inner), 1e-4);
    tc_mesh_free(mesh);
}

static void check_shape(const loop *loops, int count, tc_form shape) {
    tc_points3 soup = {0};
    add_loft(arena, &soup, loops, count);
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumbled(arena, soup, &motion, rng));
    tc_part part = part_of(mesh);
    CHECK(part.shape == shape, "%d instead of %d with %d loops", part.shape, shape, count);
    CHECK_NEAR(v3_length(v3_cross(part.frame.w, motion.w)), 0, 1e-5);
    tc_mesh_free(mesh);
}

Test(mesh, shapes_are_told_apart) {
    tc_ring wide = regular_polygon(arena, 32, 10), slim = scaled(arena, wide, 0.6),
            finer = regular_polygon(arena, 48, 6);
    check_shape((loop[]){{wide, 0}, {wide, 40}, {wide, 90}}, 3, TC_PRISM);
    check_shape((loop[]){{wide, 0}, {slim, 90}}, 2, TC_SCALED);
    check_shape((loop[]){{wide, 0}, {wide, 40}, {slim, 40}, {slim, 90}}, 4, TC_SCALED);
    check_shape((loop[]){{wide, 0}, {wide, 2}, {slim, 2}, {slim, 5}}, 4, TC_SCALED);
    check_shape((loop[]){{wide, 0}, {wide, 40}, {finer, 40}, {finer, 90}}, 4, TC_VARYING);
    check_shape((loop[]){{RING({0, 0}, {9, 0}, {9, 9}, {0, 9}), 0},
                         {RING({0, 0}, {7, 0}, {7, 9}, {0, 9}), 5},
                         {RING({0, 0}, {7, 0}, {7, 8}, {0, 8}), 10},
                         {RING({0, 0}, {7, 0}, {7, 8}, {0, 8}), 90}},
                4, TC_VARYING);
}

Test(mesh, pieces_of_a_prism_agree_with_its_section) {
    for (int trial = 0; trial < 200; trial++) {
        tc_ring ring = random_polygon(arena, rng, 12), halves[2];
        tc_mesh *mesh = mesh_of(prism(arena, ring, 100));
        for (int query = 0; query < 20; query++) {
            tc_vec2 a = ring.at[roll(rng, ring.count)], b = ring.at[roll(rng, ring.count)];
            tc_line line = {v2_angle(v2_sub(b, a)), 0};
            line.offset = v2_dot(a, v2_left_of(line.angle)) + (query % 2 ? 0 : 1.234);
            tc_frame frame = tc_frame_around((tc_vec3){0, 0, 0}, (tc_vec3){0, 0, 1});
            bool holds = true;
            for (int side = 0; side < 2; side++, line = line_reverse(line)) {
                tc_piece piece = tc_piece_cut(arena, &mesh->solid, frame_plane(&frame, line));
                CHECK_NEAR(piece.volume, 100 * tc_ring_area(tc_ring_clip(arena, ring, line)), 1);
                holds &= tc_piece_holds_together(arena, &piece);
            }
            CHECK(holds == brute_cut(arena, ring, line, mesh->solid.tolerance, halves), "%s",
                  show_ring(arena, ring));
        }
        tc_mesh_free(mesh);
        tc_arena_free(arena);
    }
}

Test(mesh, resting_agrees_with_the_section) {
    int by_tip_alone = 0;
    for (int trial = 0; trial < 1000; trial++) {
        tc_ring ring = random_polygon(arena, rng, 9);
        tc_frame motion = random_motion(rng);
        tc_mesh *mesh = mesh_of(tumbled(arena, prism(arena, ring, 100), &motion, rng));
        tc_piece whole = tc_piece_whole(&mesh->solid);
        double allowance = 15 * roll(rng, 6) * TC_DEGREE;
        for (int base = 0; base < ring.count; base++) {
            tc_vec2 up = v2_left_of(v2_angle(ring_edge(ring, base)));
            int lowest = 0;
            for (int i = 0; i < ring.count; i++)
                lowest += v2_dot(v2_sub(ring.at[i], ring.at[base]), up) < 1e-9;
            if (lowest > 2)
                continue; // not on this edge alone
            tc_pose pose =
                tc_piece_pose(&whole, tc_build_along(frame_lift(&motion, up), allowance));
            bool tips = tc_hanging_tips(arena, &pose).count > 0;
            CHECK((!pose.too_steep && !tips) == brute_is_base(ring, base, allowance, 1e-9), "%s",
                  show_ring(arena, ring));
            by_tip_alone += tips && !pose.too_steep;
        }
        tc_mesh_free(mesh);
    }
    CHECK(by_tip_alone > 10);
}

Test(mesh, a_pit_is_no_tip_and_a_spike_is_one) {
    tc_ring wide = regular_polygon(arena, 8, 10), narrow = scaled(arena, wide, 0.2),
            point = scaled(arena, wide, 0.0005);
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{wide, 0}, {wide, 30}, {narrow, 30}, {point, 10}}, 4);
    tc_mesh *mesh = mesh_of(soup);
    tc_piece whole = tc_piece_whole(&mesh->solid);
    CHECK(tc_downward_tips(arena, &whole, (tc_vec3){0, 0, 1}, -INFINITY).count == 1,
          "the base alone");
    tc_mesh_free(mesh);

    soup.count = 0;
    add_loft(arena, &soup, (loop[]){{point, 0}, {narrow, 20}}, 2);
    add_box(arena, &soup, (tc_vec3){10, 0, -5}, (tc_vec3){20, 10, 20}, false);
    mesh = mesh_of(soup);
    whole = tc_piece_whole(&mesh->solid);
    tc_pose pose = tc_piece_pose(&whole, tc_build_along((tc_vec3){0, 0, 1}, TC_HALF_TURN / 4));
    CHECK(tc_hanging_tips(arena, &pose).count == 1);
    tc_mesh_free(mesh);
}

/// Each step is within the tolerance, but together they are a ledge of 0.1 mm.
Test(mesh, slack_does_not_add_up) {
    tc_ring ring = {0};
    TC_PUSH(arena, ring, (tc_vec2){0, 0});
    for (int i = 0; i <= 200; i++)
        TC_PUSH(arena, ring, (tc_vec2){10 + 0.0005 * i, 0.1 * i});
    TC_PUSH(arena, ring, (tc_vec2){0, 20});
    tc_mesh *mesh = mesh_of(prism(arena, ring, 100));
    tc_piece whole = tc_piece_whole(&mesh->solid);
    CHECK(tc_piece_pose(&whole, tc_build_along((tc_vec3){0, 1, 0}, 0)).too_steep);
    CHECK(!tc_piece_pose(&whole, tc_build_along((tc_vec3){0, 1, 0}, TC_DEGREE)).too_steep);
    tc_mesh_free(mesh);
}

/// The area under the too-steep edges of `ring`, column by column, with y up.
static double brute_support_area(tc_ring ring, double allowance) {
    enum {
        COLUMNS = 4000
    };
    tc_range xs = tc_extent(ring, (tc_vec2){1, 0});
    double area = 0, pitch = range_width(xs) / COLUMNS;
    for (int column = 0; column < COLUMNS; column++) {
        double x = xs.low + (column + 0.5) * pitch, floor = tc_extent(ring, (tc_vec2){0, 1}).low;
        tc_ranked crossings[64];
        int count = 0;
        for (int i = 0; i < ring.count; i++)
            if ((ring.at[i].x < x) != (ring_corner(ring, i + 1).x < x))
                crossings[count++] = (tc_ranked){
                    ring.at[i].y + (x - ring.at[i].x) * ring_edge(ring, i).y / ring_edge(ring, i).x,
                    i};
        tc_rank((tc_ranking){.at = crossings, .count = count});
        for (int k = 0; k < count; floor = crossings[k++].key) {
            tc_vec2 edge = ring_edge(ring, crossings[k].item);
            area +=
                edge.x > sin(allowance) * v2_length(edge) ? (crossings[k].key - floor) * pitch : 0;
        }
    }
    return area;
}

Test(mesh, support_volume_matches_columns_dropped_on_the_section) {
    for (int trial = 0; trial < 60; trial++) {
        tc_ring ring = random_polygon(arena, rng, 14), halves[2];
        tc_frame motion = random_motion(rng);
        tc_mesh *mesh = mesh_of(tumbled(arena, prism(arena, ring, 100), &motion, rng));
        tc_line line = {uniform(rng, 0, TC_TURN), 0};
        line.offset = range_middle(tc_extent(ring, v2_left_of(line.angle))) + 0.1;
        bool cut = brute_cut(arena, ring, line, 1e-9, halves);
        tc_piece piece = cut ? tc_piece_cut(arena, &mesh->solid, frame_plane(&motion, line))
                             : tc_piece_whole(&mesh->solid);
        tc_pose pose = tc_piece_pose(&piece, tc_build_along(motion.v, 0.5));
        double wanted = 100 * brute_support_area(cut ? halves[0] : ring, 0.5);
        CHECK_NEAR(tc_support_volume(arena, &pose, 16384), wanted, 0.01 * wanted + 1);
        tc_mesh_free(mesh);
    }
}
