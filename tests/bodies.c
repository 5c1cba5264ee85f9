// Unions, differences and the numbers of bodies, against a count of cells.
#include "geometry/box_tree.h"
#include "repair/mending.h"
#include "repair/overlap.h"
#include "repair/repair.h"
#include "support/failing.h"
#include "support/suite.h"

#include <string.h>

SUITE(bodies);

enum {
    SIDE = 6, ///< cells, of which the outermost stay empty
    CELLS = SIDE * SIDE * SIDE
};

static const double CELL = 7.3;

/// Adds a random box to `soup`, and sets its cells to `filled`.
static void add_random_box(tc_points3 *soup, bool cells[CELLS], bool filled) {
    int low[3], high[3];
    for (int k = 0; k < 3; k++) {
        low[k] = 1 + roll(rng, SIDE - 2);
        high[k] = low[k] + 1 + roll(rng, SIDE - 1 - low[k]);
    }
    for (int x = low[0]; x < high[0]; x++)
        for (int y = low[1]; y < high[1]; y++)
            for (int z = low[2]; z < high[2]; z++)
                cells[(x * SIDE + y) * SIDE + z] = filled;
    add_box(arena, soup, v3_scale((tc_vec3){low[0], low[1], low[2]}, CELL),
            v3_scale((tc_vec3){high[0], high[1], high[2]}, CELL), false);
}

typedef struct {
    int bodies;
    double volume, area;
    bool pinched; ///< whether two bodies have an edge or a corner in common
} count;

static count count_cells(const bool cells[CELLS]) {
    static const int STEPS[] = {1, SIDE, SIDE * SIDE, -1, -SIDE, -SIDE * SIDE};
    int *sets = tc_sets(arena, CELLS);
    count c = {0};
    for (int i = 0; i < CELLS; i++) {
        for (int k = 0; cells[i] && k < 6; k++) {
            if (cells[i + STEPS[k]])
                tc_join(sets, i, i + STEPS[k]);
            else
                c.area += CELL * CELL;
        }
    }
    for (int i = 0; i < CELLS; i++) {
        for (int k = 0; cells[i] && k < 27; k++) {
            int other = i + (k % 3 - 1) + SIDE * (k / 3 % 3 - 1) + SIDE * SIDE * (k / 9 - 1);
            c.pinched |= cells[other] && tc_set_of(sets, other) != tc_set_of(sets, i);
        }
        c.bodies += cells[i] && tc_set_of(sets, i) == i;
        c.volume += cells[i] * pow(CELL, 3);
    }
    return c;
}

/// The corners are rounded to floats, as in a file.
static tc_surface welded(tc_points3 soup) {
    tc_points3 rounded = {0};
    for (const tc_vec3 *p = soup.at; p < TC_END(soup); p++) {
        volatile float x = (float)p->x, y = (float)p->y, z = (float)p->z;
        TC_PUSH(arena, rounded, (tc_vec3){x, y, z});
    }
    return tc_weld(arena, rounded);
}

static tc_mesh *make(tc_points3 soup, tc_points3 negative, int body) {
    tc_mesh *mesh = calloc(1, sizeof *mesh);
    CHECK(mesh);
    mesh->source.tolerance = 5e-4;
    tc_make_solid(mesh, (tc_soup){welded(soup), soup.count / 3, 3e-5, .negative = welded(negative)},
                  body);
    return mesh;
}

static void check_against_cells(int trial, int added, int taken) {
    bool cells[CELLS] = {0};
    tc_points3 soup = {0}, negative = {0};
    for (int i = 0; i < added + taken; i++)
        add_random_box(i < added ? &soup : &negative, cells, i < added);
    if (trial % 3 > 0) {
        tc_frame motion = random_motion(rng);
        soup = tumbled(arena, soup, &motion, rng);
        negative = taken > 0 ? tumbled(arena, negative, &motion, rng) : negative;
    }
    count wanted = count_cells(cells);
    tc_mesh *mesh = make(soup, negative, 0);
    const char *codes = codes_of(arena, mesh->warnings);
    double area = 0;
    for (int face = 0; face < mesh->solid.faces.count; face++)
        area += mesh->solid.faces.at[face].area;
    CHECK((mesh->defect.status == TC_OK) == (wanted.bodies > 0), "%d: %s", trial,
          mesh->defect.message);
    CHECK(fabs(mesh->solid.volume - wanted.volume) < 0.1 && fabs(area - wanted.area) < 1,
          "%d: volume %g for %g, area %g for %g, %s", trial, mesh->solid.volume, wanted.volume,
          area, wanted.area, codes);
    // Parts of one body that a difference leaves joined by an edge may still count as one.
    CHECK(mesh->solid.bodies == wanted.bodies ||
              (taken > 0 && wanted.pinched && mesh->solid.bodies < wanted.bodies),
          "%d: %d bodies for %d, %s", trial, mesh->solid.bodies, wanted.bodies, codes);
    tc_mesh_free(mesh);
}

Test(bodies, unions_of_boxes_on_a_grid) {
    for (int trial = 0; trial < 100; trial++)
        check_against_cells(trial, 2 + roll(rng, 5), 0);
}

Test(bodies, differences_of_boxes_on_a_grid) {
    for (int trial = 0; trial < 60; trial++)
        check_against_cells(trial, 1 + roll(rng, 4), 1 + roll(rng, 3));
}

static tc_points3 with_bar(tc_points3 soup, double x, double y, double length) {
    add_box(arena, &soup, (tc_vec3){x, y, 0}, (tc_vec3){x + 10, y + 10, length}, false);
    return soup;
}

Test(bodies, are_numbered_by_place_after_uniting_and_keep_their_cavities) {
    tc_points3 soup =
        with_bar(with_bar(with_bar((tc_points3){0}, 40, 0, 10), 0, 20, 20), 1e-4, 0, 30);
    soup = with_bar(soup, 45, 0, 10);
    add_box(arena, &soup, (tc_vec3){1, 21, 1}, (tc_vec3){3, 23, 3}, true);
    const double volumes[] = {3000, 1992, 1500};
    for (int body = 1; body <= 3; body++) {
        tc_mesh *mesh =
            make(tumbled(arena, soup, &(tc_frame){{0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, rng),
                 (tc_points3){0}, body);
        CHECK_NEAR(mesh->solid.volume, volumes[body - 1], 0.01);
        CHECK(mesh->solid.bodies == 1 && mesh->solid.cavities == (body == 2));
        tc_mesh_free(mesh);
    }
}

Test(bodies, a_number_out_of_range_says_how_many_there_are) {
    tc_points3 soup = {0};
    const char *messages[] = {"there is no body 3: the file holds 1 body",
                              "there is no body 3: the file holds 2 bodies"};
    for (int i = 0; i < 2; i++) {
        soup = with_bar(soup, 20 * i, 0, 10);
        tc_mesh *mesh = make(soup, (tc_points3){0}, 3);
        CHECK(mesh->defect.status == TC_ERROR_ARGUMENT);
        cr_assert_str_eq(mesh->defect.message, messages[i]);
        tc_mesh_free(mesh);
    }
}

Test(bodies, a_negative_volume_that_stays_is_a_warning) {
    tc_points3 bar = with_bar((tc_points3){0}, 0, 0, 10),
               hole = with_bar((tc_points3){0}, 5, 5, 10);
    hole.count = 3;
    tc_mesh *mesh = make(bar, hole, 0);
    CHECK_NEAR(mesh->solid.volume, 1000, 1e-6);
    cr_assert_str_eq(codes_of(arena, mesh->warnings), "not_subtracted ");
    tc_mesh_free(mesh);
}

/// The winding number at a point, as the sum of the solid angles of all facets.
static int winding_at(const tc_surface *surface, tc_vec3 point) {
    double angle = 0;
    for (int facet = 0; facet < facet_count(surface); facet++)
        angle += tc_solid_angle(surface, facet, point);
    return (int)lround(angle / (2 * TC_TURN));
}

/// The solid is closed, and holds just those points that `soup` winds round and `negative` does
/// not.
static void check_against_windings(int trial, tc_points3 soup, tc_points3 negative) {
    tc_surface given = welded(soup), taken = welded(negative);
    tc_mesh *mesh = make(soup, negative, 0);
    const char *codes = codes_of(arena, mesh->warnings);
    CHECK(!strstr(codes, "bodies_overlap") && !strstr(codes, "not_subtracted"), "%d: %s", trial,
          codes);
    CHECK(tc_link(arena, mesh->solid.surface).open == 0, "%d", trial);
    tc_bounds3 box = tc_bounds3_of(soup);
    int wrong = 0;
    for (int i = 0; i < 100; i++) {
        tc_vec3 point;
        point.x = uniform(rng, box.x.low, box.x.high);
        point.y = uniform(rng, box.y.low, box.y.high);
        point.z = uniform(rng, box.z.low, box.z.high);
        // A point within the tolerance of a face may be on either side, but not its neighbour too.
        bool is_right = false;
        for (int k = 0; k < 2 && !is_right; k++, point = v3_add(point, (tc_vec3){0.01, 0.02, 0.04}))
            is_right = winding_at(&mesh->solid.surface, point) ==
                       (winding_at(&given, point) != 0 && winding_at(&taken, point) == 0);
        wrong += !is_right;
    }
    CHECK(wrong == 0, "%d: %d points are wrong, %s%s", trial, wrong, codes, mesh->defect.message);
    tc_mesh_free(mesh);
}

/// A round bar along a random axis, on a grid, so that many are coaxial, tangent or flush.
static void add_random_rod(tc_points3 *soup) {
    int axis = roll(rng, 3), corners = 4 << roll(rng, 3);
    tc_ring ring = regular_polygon(arena, corners, 4 + 2 * roll(rng, 2));
    tc_points3 rod = prism(arena, ring, 4 + 4 * roll(rng, 4));
    tc_vec3 shift = {2 * roll(rng, 2), 0, -4};
    for (const tc_vec3 *p = rod.at; p < TC_END(rod); p++) {
        tc_vec3 at = v3_add(*p, shift);
        for (int k = 0; k < axis; k++)
            at = (tc_vec3){at.y, at.z, at.x};
        TC_PUSH(arena, *soup, at);
    }
}

Test(bodies, rods_that_are_coaxial_tangent_or_flush) {
    for (int trial = 0; trial < 30; trial++) {
        tc_points3 rods[2] = {0};
        for (int i = 0; i < 2 + trial % 3; i++)
            add_random_rod(&rods[i == 1 && trial % 2]);
        tc_frame motion = random_motion(rng);
        for (int i = 0; i < 2 && trial % 4 < 2; i++)
            rods[i] = rods[i].count > 0 ? tumbled(arena, rods[i], &motion, rng) : rods[i];
        check_against_windings(trial, rods[0], rods[1]);
    }
}

/// A closed tube of square section along a path, level, so that it is flush where it crosses
/// itself.
static tc_points3 swept_along(tc_ring path, double width, double climb) {
    tc_points3 rings = {0}, soup = {0};
    for (int i = 0; i < path.count; i++) {
        tc_vec2 way = v2_sub(path.at[tc_min(i + 1, path.count - 1)], path.at[tc_max(i - 1, 0)]);
        tc_vec2 left = v2_scale(v2_left_of(v2_angle(way)), width / 2);
        for (int k = 0; k < 4; k++) {
            tc_vec2 at = k == 1 || k == 2 ? v2_add(path.at[i], left) : v2_sub(path.at[i], left);
            TC_PUSH(arena, rings, (tc_vec3){at.x, at.y, climb * i + (k < 2 ? 0 : width)});
        }
    }
    int last = rings.count - 4;
    const int ends[] = {0, 2, 1, 0, 3, 2, last, last + 1, last + 2, last, last + 2, last + 3};
    for (int i = 0; i < TC_COUNT(ends); i++)
        TC_PUSH(arena, soup, rings.at[ends[i]]);
    for (int i = 0; i < last; i++) {
        int next = i / 4 * 4 + (i + 1) % 4;
        const int wall[] = {i, next, next + 4, i, next + 4, i + 4};
        for (int k = 0; k < TC_COUNT(wall); k++)
            TC_PUSH(arena, soup, rings.at[wall[k]]);
    }
    return soup;
}

Test(bodies, two_legs_of_one_shell_that_cross_share_their_volume) {
    tc_ring path = RING({-20, 0}, {8, 0}, {20, 0}, {20, 10}, {20, 20}, {10, 20}, {0, 20}, {0, 10},
                        {0, 8}, {0, -20});
    tc_points3 soup = swept_along(path, 3, 0);
    tc_surface whole = welded(soup);
    tc_mesh *mesh = make(soup, (tc_points3){0}, 0);
    cr_assert_str_eq(codes_of(arena, mesh->warnings), "self_crossing ");
    CHECK_NEAR(mesh->solid.volume, tc_measure_surface(&whole).volume - 27, 0.01);
    CHECK(mesh->solid.bodies == 1 && mesh->solid.cavities == 0);
    tc_mesh_free(mesh);
}

// Sharp bends fold the tube over, and some folds are inside out.
Test(bodies, a_tangled_shell_holds_all_that_it_winds_round) {
    for (int trial = 0; trial < 30; trial++) {
        tc_ring path = {0};
        tc_vec2 at = {0, 0};
        for (double heading = 0; path.count < 16; heading += uniform(rng, -1, 2.5))
            TC_PUSH(arena, path, at = v2_add(at, v2_scale(v2_along(heading), 5)));
        tc_points3 soup = swept_along(path, 4, trial % 2 ? 0 : 0.1);
        tc_frame motion = random_motion(rng);
        check_against_windings(trial, trial % 4 < 2 ? soup : tumbled(arena, soup, &motion, rng),
                               (tc_points3){0});
    }
}

Test(bodies, untangling_may_run_out_of_memory) {
    tc_bytes stl =
        binary_stl(arena, swept_along(RING({0, 0}, {9, 0}, {9, 2}, {0, 1}, {5, -5}), 4, 0.1));
    const char *fault = fail_in_turn(read_solid, &stl, rng, 100);
    CHECK(!fault, "%s", fault);
}

Test(bodies, sound_shells_have_no_overlap) {
    for (int trial = 0; trial < 100; trial++) {
        tc_frame motion = random_motion(rng);
        tc_points3 soup = prism(arena, random_polygon(arena, rng, 14), pow(10, trial % 4));
        tc_surface shell = welded(trial % 2 ? tumbled(arena, soup, &motion, rng) : soup);
        CHECK(!has_overlap(tc_find_overlap(arena, &shell, 1e-3)), "%d", trial);
    }
}

Test(bodies, a_negative_volume_with_edges_of_microns_is_subtracted) {
    for (int trial = 0; trial < 20; trial++) {
        tc_ring outline = {0};
        for (int i = 0; i < 12; i++) {
            tc_vec2 at = v2_scale(v2_along(i * TC_TURN / 12), uniform(rng, 1, 4));
            TC_PUSH(arena, outline, v2_add(at, (tc_vec2){5, 5}));
            at = v2_add(at, v2_scale(v2_left_of(i * TC_TURN / 12 + uniform(rng, -1, 1)),
                                     uniform(rng, 2e-4, 4e-3)));
            TC_PUSH(arena, outline, v2_add(at, (tc_vec2){5, 5}));
        }
        tc_points3 letter = prism(arena, outline, 3 + 7 * (trial % 2));
        tc_surface hole = welded(letter);
        tc_mesh *mesh = make(with_bar((tc_points3){0}, 0, 0, 10), letter, 0);
        CHECK_NEAR(mesh->solid.volume, 1000 - tc_measure_surface(&hole).volume, 0.1);
        CHECK(mesh->warnings.count == 0 && mesh->solid.bodies == 1 && mesh->solid.cavities == 0);
        tc_mesh_free(mesh);
    }
}

static tc_vec3 grid_point(int low, int sides) {
    return (tc_vec3){low + roll(rng, sides), low + roll(rng, sides), low + roll(rng, sides)};
}

static tc_bounds3 grid_box(void) {
    tc_vec3 low = grid_point(0, 12);
    return box_join(box_around(low, 0), box_around(v3_add(low, grid_point(0, 3)), 0));
}

// A box that moves by up to 4 along each axis can first meet another only at twelfths of its way.
Test(bodies, the_box_tree_finds_what_a_scan_does) {
    for (int trial = 0; trial < 300; trial++) {
        tc_boxes boxes = {0};
        for (int i = roll(rng, 100); i > 0; i--)
            TC_PUSH(arena, boxes, grid_box());
        tc_box_tree tree = tc_box_tree_create(arena, boxes);
        tc_bounds3 box = grid_box();
        tc_vec3 way = grid_point(-4, 9);
        tc_ints found = {0};
        tc_find_boxes(arena, &tree, box, way, &found);
        for (int i = 0; i < boxes.count; i++) {
            int listed = 0, met = 0;
            for (int k = 0; k < found.count; k++)
                listed += found.at[k] == i;
            for (int k = 0; k <= 12; k++)
                met |= ranges_overlap(range_shift(box.x, way.x * k / 12), boxes.at[i].x) &&
                       ranges_overlap(range_shift(box.y, way.y * k / 12), boxes.at[i].y) &&
                       ranges_overlap(range_shift(box.z, way.z * k / 12), boxes.at[i].z);
            CHECK(listed == met);
        }
    }
}
