// What patches and bundles answer, against the same asked of every point and facet.
#include "geometry/hull.h"
#include "mesh/locality.h"
#include "planner/propose/bands.h"
#include "printability/overhang.h"
#include "support/suite.h"

SUITE(patches);

/// A shaft with a step, a bulge and flutes, so that it has large flat faces and small curved ones.
static tc_points3 vase(int corners, int levels) {
    tc_ring ring = regular_polygon(arena, corners, 1);
    for (int i = 0; i < corners; i++)
        ring.at[i] = v2_scale(ring.at[i], 10 + sin(3 * TC_TURN * i / corners) / 2);
    loop *loops = TC_NEW(arena, loop, levels);
    for (int i = 0; i < levels; i++) {
        double z = 100.0 * i / levels;
        loops[i] = (loop){scaled(arena, ring, z < 60 ? 1 : 0.7 + 0.1 * sin(z / 4)), z};
    }
    tc_points3 soup = {0};
    add_loft(arena, &soup, loops, levels);
    return soup;
}

static tc_vec3 random_direction(void) {
    return random_motion(rng).w;
}

static void check_same_hull(tc_ring a, tc_ring b) {
    for (int k = 0; k < 100; k++)
        CHECK_NEAR(tc_extent(a, v2_along(k)).high, tc_extent(b, v2_along(k)).high, 1e-9);
}

Test(patches, a_piece_agrees_with_its_own_mesh) {
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumbled(arena, vase(30, 80), &motion, rng));
    const tc_solid *solid = &mesh->solid;
    CHECK(solid->bundles.count > 10 && solid->patches.count > 3 * solid->bundles.count);
    for (int trial = 0; trial < 30; trial++) {
        tc_vec3 normal = trial % 3 ? random_direction() : trial % 2 ? motion.v : motion.w;
        tc_vec3 through = solid->surface.points.at[roll(rng, solid->surface.points.count)];
        tc_piece piece = tc_piece_cut(arena, solid, (tc_plane){normal, v3_dot(normal, through)});
        tc_surface own = tc_mesh_of_piece(arena, &piece).surface;
        double volume = 0;
        for (int facet = 0; facet < facet_count(&own); facet++)
            volume += facet_volume(&own, facet, through);
        CHECK_NEAR(piece.volume, volume, 1e-4 * solid->volume);
        if (own.points.count == 0)
            continue;
        tc_frame view = trial % 2 ? motion : random_motion(rng);
        tc_points2 flat = {0};
        for (int i = 0; i < own.points.count; i++)
            TC_PUSH(arena, flat, frame_project(&view, own.points.at[i]));
        check_same_hull(tc_piece_shadow(arena, &piece, &view), flat);
        tc_range extent = tc_piece_extent(&piece, view.u), wanted = tc_extent3(own.points, view.u);
        CHECK_NEAR(extent.low, wanted.low, 1e-9);
        CHECK_NEAR(extent.high, wanted.high, 1e-9);
    }
    tc_mesh_free(mesh);
}

// With this many points, the normals and the boxes decide which of them are visited.
Test(patches, a_large_piece_has_the_extent_and_the_shadow_of_its_points) {
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumbled(arena, vase(90, 100), &motion, rng));
    CHECK(mesh->solid.surface.points.count > 8192);
    for (int trial = 0; trial < 12; trial++) {
        tc_vec3 normal = trial % 3 ? random_direction() : motion.v;
        tc_piece piece = tc_piece_cut(arena, &mesh->solid,
                                      (tc_plane){normal, v3_dot(normal, mesh->solid.centroid)});
        tc_points3 points = tc_mesh_of_piece(arena, &piece).surface.points;
        tc_frame view = trial % 2 ? motion : random_motion(rng);
        tc_points2 flat = {0};
        for (int i = 0; i < points.count; i++)
            TC_PUSH(arena, flat, frame_project(&view, points.at[i]));
        check_same_hull(tc_piece_shadow(arena, &piece, &view), flat);
        for (int k = 0; k < 20; k++) {
            tc_vec3 way = k ? random_direction() : view.w;
            tc_range extent = tc_piece_extent(&piece, way), wanted = tc_extent3(points, way);
            CHECK(fabs(extent.low - wanted.low) + fabs(extent.high - wanted.high) < 1e-9);
        }
        tc_arena_free(arena);
    }
    tc_mesh_free(mesh);
}

Test(patches, steep_faces_are_all_found) {
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumbled(arena, vase(30, 80), &motion, rng));
    const tc_solid *solid = &mesh->solid;
    tc_view view = tc_view_along(arena, solid, motion.w, &(tc_crew){0});
    tc_piece whole = tc_piece_whole(solid);
    for (int trial = 0; trial < 30; trial++) {
        double angle = uniform(rng, 0, TC_TURN), highest = -INFINITY, area = 0;
        tc_build build = tc_build_along(view_up(&view, angle), uniform(rng, 0, 1));
        tc_pose pose = tc_piece_pose(&whole, build);
        for (int facet = 0; facet < facet_count(&solid->surface); facet++) {
            const tc_face *face = &solid->faces.at[solid->face_of[facet]];
            double top = triangle_extent(facet_triangle(&solid->surface, facet), build.up).high;
            if (face_is_steep(face, build, TC_SEARCH_SLACK))
                highest = fmax(highest, top - v3_dot(view.part.frame.origin, build.up));
            if (face_is_steep(face, build, 1) && top - pose.levels.low >= solid->hair)
                area -=
                    v3_length(facet_area(&solid->surface, facet)) * v3_dot(face->normal, build.up);
        }
        tc_needs needs = tc_needs_at(&view, angle, build.allowance);
        CHECK_NEAR(tc_strait_offsets(needs.strait, angle).low, highest, 1e-9);
        CHECK_NEAR(pose.steep_area, area, 1e-6);
    }
    tc_mesh_free(mesh);
}

Test(patches, a_scattered_mesh_is_sorted_and_stays_the_same) {
    tc_frame motion = random_motion(rng);
    tc_surface surface = tc_weld(arena, tumbled(arena, vase(100, 1000), &motion, rng));
    double volumes[2] = {0, 0};
    int jumps[2] = {0, 0};
    for (int pass = 0; pass < 2; pass++) {
        for (int facet = 0; facet < facet_count(&surface); facet++) {
            volumes[pass] += facet_volume(&surface, facet, (tc_vec3){0, 0, 0});
            jumps[pass] += abs(facet_corner(&surface, facet, 0) -
                               facet_corner(&surface, tc_max(0, facet - 1), 0)) > 1000;
        }
        tc_sort_if_scattered(arena, &surface);
    }
    CHECK(surface.points.count == 100 * 1000 && jumps[1] < jumps[0] / 100);
    CHECK_NEAR(volumes[1], volumes[0], 1e-6);
}

/// Sets of this size are sifted before they are sorted.
Test(patches, hull_queries_match_every_point) {
    for (int trial = 0; trial < 60; trial++) {
        tc_points2 points = {0};
        for (int grid = 2 + roll(rng, 40); points.count < (trial % 2 ? 1000 : 12);) {
            tc_vec2 point = {roll(rng, grid), roll(rng, grid)};
            if (v2_length(point) <= grid)
                TC_PUSH(arena, points, point);
        }
        if (trial % 5 == 0) // so many corners are searched, not visited
            points = regular_polygon(arena, 200 + trial, uniform(rng, 10, 40));
        tc_ring hull = tc_hull(arena, points);
        check_same_hull(hull, points);
        for (int query = 0; query < 50; query++) {
            tc_vec2 point = {roll(rng, 42) - 1, roll(rng, 42) - 1}, way = v2_along(query);
            bool inside = hull.count >= 3;
            for (int i = 0; i < hull.count; i++)
                inside &= v2_cross(ring_edge(hull, i), v2_sub(point, hull.at[i])) >= 0;
            CHECK(tc_hull_holds(hull, point) == inside);
            tc_line line = {roll(rng, 8) * TC_TURN / 8, roll(rng, 40) - 20.1};
            tc_range extent = tc_hull_extent_beside(hull, line, way),
                     wanted = tc_extent(tc_ring_clip(arena, hull, line), way);
            CHECK_NEAR(tc_hull_extent(hull, way).low, tc_extent(points, way).low, 1e-9);
            CHECK(range_is_empty(extent) == range_is_empty(wanted));
            CHECK(range_is_empty(wanted) ||
                  fabs(extent.low - wanted.low) + fabs(extent.high - wanted.high) < 1e-9);
        }
    }
}
