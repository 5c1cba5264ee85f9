// Closing cut pieces, where the plane meets corners, edges, faces and bores.
#include "mesh/cut.h"
#include "mesh/cap.h"
#include "mesh/rounding.h"
#include "support/closed.h"
#include "support/suite.h"

SUITE(cut);

/// Returns the volume of the side that the normal points to.
static double check_side(const tc_solid *solid, tc_plane plane) {
    tc_piece piece = tc_piece_cut(arena, solid, plane);
    tc_solid side_solid = tc_close_piece(arena, &piece, (tc_points3){0});
    tc_surface closed = tc_weld(arena, (tc_points3){0});
    double backward = 0;
    for (int i = 0; i < side_solid.surface.points.count; i++)
        TC_PUSH(arena, closed.points, side_solid.surface.points.at[i]);
    for (int side = 0; side < side_solid.surface.corners.count; side++)
        TC_PUSH(arena, closed.corners, side_tail(&side_solid.surface, side));
    for (int facet = 0; facet < facet_count(&closed); facet++)
        if (triangle_extent(facet_triangle(&closed, facet), plane.normal).high <
            plane.offset + 1e-9)
            backward += fmax(0, v3_dot(facet_area(&closed, facet), plane.normal));
    CHECK(backward < 0.01, "%g mm2 of the cap face inwards", backward);
    tc_round_to_floats(arena, &closed);
    CHECK(facet_count(&closed) == 0 || is_closed_in_floats(arena, &closed));
    return volume_of(&closed);
}

/// Planes through three corners run along edges and faces more often than not.
static void check_cuts(tc_points3 soup, bool tumble, int cuts) {
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumble ? tumbled(arena, soup, &motion, rng) : soup);
    tc_points3 points = mesh->solid.surface.points;
    for (int cut = 0; cut < cuts; cut++) {
        tc_vec3 a = points.at[roll(rng, points.count)], b = points.at[roll(rng, points.count)],
                c = points.at[roll(rng, points.count)];
        tc_vec3 normal = v3_cross(v3_sub(b, a), v3_sub(c, a));
        if (v3_length(normal) < 0.1)
            continue;
        normal = v3_unit(normal);
        double offset = v3_dot(normal, a) + (roll(rng, 4) == 0 ? mesh->solid.tolerance : 0);
        double volume = check_side(&mesh->solid, (tc_plane){normal, offset}) +
                        check_side(&mesh->solid, (tc_plane){v3_scale(normal, -1), -offset});
        CHECK_NEAR(volume / mesh->solid.volume, 1, 1e-3);
    }
    tc_mesh_free(mesh);
    tc_arena_free(arena);
}

Test(cut, prisms_close_whatever_the_plane_meets) {
    for (int round = 0; round < 120; round++) {
        tc_points3 soup = prism(arena, scaled(arena, random_polygon(arena, rng, 14), 3), 30);
        check_cuts(round % 3 ? soup : subdivided(arena, soup), round % 2, 10);
    }
}

Test(cut, bores_cavities_and_bodies_that_meet_close_too) {
    for (int round = 0; round < 16; round++) {
        check_cuts(
            tube(arena, regular_polygon(arena, 12, 10), regular_polygon(arena, 4 + round, 5), 30),
            round % 2, 10);
        tc_points3 soup = {0};
        static const tc_vec3 SECOND[][2] = {{{2, 2, 2}, {8, 8, 8}},
                                            {{10, 10, 0}, {20, 20, 10}},
                                            {{5, 5, 5}, {15, 15, 15}},
                                            {{10, 10, 10}, {20, 20, 20}}};
        add_box(arena, &soup, (tc_vec3){0, 0, 0}, (tc_vec3){10, 10, 10}, false);
        add_box(arena, &soup, SECOND[round / 4][0], SECOND[round / 4][1], round < 4);
        check_cuts(soup, round % 2, 20);
    }
}

Test(cut, a_tangled_rim_is_closed_all_the_same) {
    for (int round = 0; round < 500; round++) {
        tc_surface cone = {0};
        int count = 3 + roll(rng, 12);
        for (int i = 0; i < count; i++) {
            TC_PUSH(arena, cone.points, (tc_vec3){roll(rng, 4), roll(rng, 4), 0});
            TC_PUSH(arena, cone.corners, i);
            TC_PUSH(arena, cone.corners, (i + 1) % count);
            TC_PUSH(arena, cone.corners, count);
        }
        TC_PUSH(arena, cone.points, (tc_vec3){1, 1, 3});
        double volume = volume_of(&cone);
        tc_cap(arena, &cone, tc_rim(arena, &cone), (tc_vec3){0, 0, -1});
        tc_round_to_floats(arena, &cone);
        CHECK(is_closed_in_floats(arena, &cone));
        CHECK_NEAR(volume_of(&cone), volume, 1e-3);
    }
}

/// Tetrahedra on a few points share edges and whole facets, with either winding.
Test(cut, rounding_parts_any_heap_of_closed_surfaces) {
    for (int round = 0; round < 300; round++) {
        tc_surface heap = {0};
        for (int i = 0; i < 6; i++)
            TC_PUSH(arena, heap.points, (tc_vec3){i, i * i, i * i * i});
        for (int body = 2 + roll(rng, 5); body > 0; body--) {
            int order[] = {0, 1, 2, 3, 4, 5};
            for (int i = 0; i < 4; i++) {
                int k = i + roll(rng, 6 - i), held = order[i];
                order[i] = order[k];
                order[k] = held;
            }
            static const int FACETS[] = {0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3};
            for (int side = 0; side < TC_COUNT(FACETS); side++)
                TC_PUSH(arena, heap.corners, order[FACETS[side]]);
        }
        double volume = volume_of(&heap);
        tc_points3 before = soup_of(arena, &heap);
        tc_ints origins = tc_round_to_floats(arena, &heap);
        CHECK(origins.count == facet_count(&heap));
        for (int facet = 0; facet < origins.count; facet++) {
            const tc_vec3 *was = &before.at[3 * origins.at[facet]];
            tc_vec3 normal = v3_unit(triangle_area((tc_triangle){{was[0], was[1], was[2]}}));
            CHECK(fabs(v3_dot(v3_sub(facet_centre(&heap, facet), was[0]), normal)) < 1e-3);
        }
        CHECK(facet_count(&heap) == 0 || is_closed_in_floats(arena, &heap));
        CHECK_NEAR(volume_of(&heap), volume, 0.01);
    }
}
