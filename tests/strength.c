// Moduli, beams and strength, against closed forms and a plain numerical section analysis.
#include "measure/strength.h"

#include "measure/moduli.h"
#include "mesh/mesh.h"
#include "support/failing.h"
#include "support/regions.h"
#include "support/suite.h"

SUITE(strength);

static const tc_vec3 X = {1, 0, 0}, Y = {0, 1, 0}, Z = {0, 0, 1};

static double modulus(tc_rings region, tc_load_case load) {
    return tc_modulus(arena, &region, 1, load);
}

static tc_ring rectangle(double width, double depth) {
    double x = width / 2, y = depth / 2;
    return scaled(arena, RING({-x, -y}, {x, -y}, {x, y}, {-x, y}), 1);
}

static tc_ring circle(double radius) {
    return regular_polygon(arena, 96, radius);
}

static tc_rings solid(tc_ring outline) {
    return region_of(arena, outline);
}

static tc_rings hollow(tc_ring outline, tc_ring hole, double shift) {
    tc_rings region = solid(outline);
    tc_ring reversed = {0};
    for (int i = hole.count - 1; i >= 0; i--)
        TC_PUSH(arena, reversed, v2_add(hole.at[i], (tc_vec2){shift, 0}));
    TC_PUSH(arena, region, reversed);
    return region;
}

static tc_rings half_tube(double outer, double inner) {
    tc_ring ring = {0};
    for (int i = 0; i <= 48; i++)
        TC_PUSH(arena, ring, v2_scale(v2_along(i * TC_HALF_TURN / 48), outer));
    for (int i = 48; i >= 0 && inner > 0; i--)
        TC_PUSH(arena, ring, v2_scale(v2_along(i * TC_HALF_TURN / 48), inner));
    return solid(ring);
}

#define CHECK_SHARE(value, wanted, low, high)                                                      \
    CHECK(range_holds((tc_range){low, high}, (value) / (wanted)), "%.4g against %.4g",             \
          (double)(value), (double)(wanted))

// Sections

Test(strength, round_sections_have_their_closed_forms) {
    for (int tenths = 0; tenths < 10; tenths += 3) {
        double r = tenths / 10.0, kept = 1 - pow(r, 4);
        tc_rings region = r > 0 ? hollow(circle(1), circle(r), 0) : solid(circle(1));
        CHECK_SHARE(modulus(region, TC_TENSION), TC_HALF_TURN * (1 - r * r), 0.995, 1);
        CHECK_SHARE(modulus(region, TC_BENDING), TC_HALF_TURN / 4 * kept, 0.995, 1);
        CHECK_SHARE(modulus(region, TC_TORSION), TC_HALF_TURN / 2 * kept, 0.995, 1);
    }
}

Test(strength, torsion_errs_low_against_closed_forms) {
    static const double RECTANGLES[][2] = {{1, 0.208}, {2, 0.246}, {4, 0.282}, {10, 0.312}};
    for (int i = 0; i < TC_COUNT(RECTANGLES); i++)
        CHECK_SHARE(modulus(solid(rectangle(RECTANGLES[i][0], 1)), TC_TORSION),
                    RECTANGLES[i][0] * RECTANGLES[i][1], 0.85, 1);
    CHECK_SHARE(modulus(solid(regular_polygon(arena, 3, 1 / sqrt(3))), TC_TORSION), 0.05, 0.85, 1);
    CHECK_SHARE(modulus(solid(ellipse_polygon(arena, 96)), TC_TORSION),
                TC_HALF_TURN / 16 * 100 *
                    pow(range_width(tc_extent(ellipse_polygon(arena, 96), (tc_vec2){0, 1})), 2),
                0.85, 1);
    CHECK_SHARE(modulus(half_tube(1, 0), TC_TORSION), 0.3486, 0.9, 1);
    // Bredt's formula, for a thin tube whose middle line is 60 by 30.
    CHECK_SHARE(modulus(hollow(rectangle(61, 31), rectangle(59, 29), 0), TC_TORSION), 2.0 * 60 * 30,
                0.9, 1);
}

Test(strength, bending_agrees_with_the_moments_of_a_raster) {
    enum {
        CELLS = 80,
        ANGLES = 180
    };
    for (int trial = 0; trial < 12; trial++) {
        tc_rings region = moved_region(arena, random_region(arena, rng), uniform(rng, 0, TC_TURN),
                                       (tc_vec2){1000, -300});
        tc_range xs = tc_rings_extent(region, (tc_vec2){1, 0}),
                 ys = tc_rings_extent(region, (tc_vec2){0, 1});
        double cell = range_width(xs) * range_width(ys) / (CELLS * CELLS), xx = 0, xy = 0, yy = 0,
               worst = 0;
        tc_points2 inside = {0};
        tc_vec2 centre = {0, 0};
        for (int i = 0; i < CELLS; i++) {
            for (int j = 0; j < CELLS; j++) {
                tc_vec2 p = {xs.low + (i + 0.5) * range_width(xs) / CELLS,
                             ys.low + (j + 0.5) * range_width(ys) / CELLS};
                if (tc_rings_distance(region, p) == 0)
                    TC_PUSH(arena, inside, p);
            }
        }
        for (int i = 0; i < inside.count; i++)
            centre = v2_add(centre, v2_scale(inside.at[i], 1.0 / inside.count));
        for (int i = 0; i < inside.count; i++) {
            tc_vec2 r = v2_sub(inside.at[i], centre);
            xx += cell * r.x * r.x;
            xy += cell * r.x * r.y;
            yy += cell * r.y * r.y;
        }
        // For each way that the stress may rise, its greatest value and the moment that it makes.
        for (int k = 0; k < 2 * ANGLES; k++) {
            tc_vec2 g = v2_along(k * TC_HALF_TURN / ANGLES);
            double stress = tc_rings_extent(region, g).high - v2_dot(centre, g);
            worst = fmax(worst, stress / hypot(xx * g.x + xy * g.y, xy * g.x + yy * g.y));
        }
        CHECK_SHARE(modulus(region, TC_TENSION), cell * inside.count, 0.96, 1.04);
        CHECK_SHARE(modulus(region, TC_BENDING), 1 / worst, 0.94, 1.06);
    }
}

enum {
    GRID = 67,
    HOLE = 2,
    MATERIAL = 1
};

/// Prandtl's stress function on a grid over the square from -1 to 1, with one hole at most. It is 0
/// outside and constant over the hole. The boundary is met at its true distance from each node.
typedef struct {
    int kind[GRID][GRID];
    double phi[GRID][GRID], arm[GRID][GRID][4], rim;
} membrane;

static const int DI[] = {1, -1, 0, 0}, DJ[] = {0, 0, 1, -1};
static const double PITCH = 2.0 / (GRID - 3) + 1e-4;

static tc_vec2 node(double i, double j) {
    return (tc_vec2){(i - (GRID - 1) / 2.0) * PITCH, (j - (GRID - 1) / 2.0 + 0.01) * PITCH};
}

static void lay_membrane(membrane *m, tc_rings region) {
    for (int i = 0; i < GRID; i++)
        for (int j = 0; j < GRID; j++)
            m->kind[i][j] =
                tc_rings_distance(region, node(i, j)) == 0
                    ? MATERIAL
                    : HOLE * (tc_rings_distance((tc_rings){region.at, 1, 1}, node(i, j)) == 0);
    for (int i = 1; i + 1 < GRID; i++) {
        for (int j = 1; j + 1 < GRID; j++) {
            for (int k = 0; m->kind[i][j] == MATERIAL && k < 4; k++) {
                tc_range arm = {m->kind[i + DI[k]][j + DJ[k]] == MATERIAL, 1};
                while (range_width(arm) > 0.01) {
                    double middle = range_middle(arm);
                    bool is_inside = tc_rings_distance(
                                         region, node(i + middle * DI[k], j + middle * DJ[k])) == 0;
                    arm = is_inside ? (tc_range){middle, arm.high} : (tc_range){arm.low, middle};
                }
                m->arm[i][j][k] = range_middle(arm);
            }
        }
    }
}

static double beside(const membrane *m, int i, int j, int k) {
    int kind = m->kind[i + DI[k]][j + DJ[k]];
    return kind == MATERIAL ? m->phi[i + DI[k]][j + DJ[k]] : kind == HOLE ? m->rim : 0;
}

/// One sweep of over-relaxation. The hole is one node, which takes the pressure on all its cells.
static void relax(membrane *m) {
    double pull = 0, links = 0;
    for (int i = 1; i + 1 < GRID; i++) {
        for (int j = 1; j + 1 < GRID; j++) {
            pull += m->kind[i][j] == HOLE ? 2 * PITCH * PITCH : 0;
            double sum = 2 * PITCH * PITCH, weight = 0;
            for (int k = 0; m->kind[i][j] == MATERIAL && k < 4; k++) {
                sum += beside(m, i, j, k) / m->arm[i][j][k];
                weight += 1 / m->arm[i][j][k];
            }
            m->phi[i][j] += weight > 0 ? 1.8 * (sum / weight - m->phi[i][j]) : 0;
            for (int k = 0; m->kind[i][j] == MATERIAL && k < 4; k++) {
                double link = (m->kind[i + DI[k]][j + DJ[k]] == HOLE) / m->arm[i][j][k];
                pull += link * m->phi[i][j];
                links += link;
            }
        }
    }
    m->rim += links > 0 ? 1.8 * (pull / links - m->rim) : 0;
}

/// Twice the volume under the membrane, over its steepest slope between nodes.
static double prandtl_modulus(tc_rings region) {
    membrane *m = TC_NEW(arena, membrane, 1);
    lay_membrane(m, region);
    for (int sweep = 0; sweep < 1200; sweep++)
        relax(m);
    double torque = 0, stress = 0;
    for (int i = 1; i + 1 < GRID; i++) {
        for (int j = 1; j + 1 < GRID; j++) {
            torque += 2 * PITCH * PITCH * (m->kind[i][j] == HOLE ? m->rim : m->phi[i][j]);
            for (int k = 0; m->kind[i][j] == MATERIAL && k < 4; k++)
                if (m->arm[i][j][k] > 0.3)
                    stress = fmax(stress, fabs(beside(m, i, j, k) - m->phi[i][j]) /
                                              m->arm[i][j][k] / PITCH);
        }
    }
    return torque / stress;
}

static tc_rings with_flat(double depth) {
    return tc_rings_clip(arena, solid(circle(1)), (tc_line){0, depth - 1});
}

// None has a sharp inside corner, where the stress would grow without end as the grid got finer.
Test(strength, torsion_agrees_with_a_stress_function_on_a_grid) {
    const tc_rings sections[] = {solid(circle(1)),
                                 with_flat(0.1),
                                 with_flat(0.293),
                                 with_flat(0.5),
                                 with_flat(1),
                                 solid(regular_polygon(arena, 6, 1)),
                                 solid(rectangle(2, 0.5)),
                                 half_tube(1, 0.5),
                                 half_tube(1, 0.8),
                                 hollow(circle(1), circle(0.6), 0),
                                 hollow(circle(1), circle(0.6), 0.2),
                                 hollow(circle(1), circle(0.8), 0.08),
                                 hollow(rectangle(2, 2), circle(0.7), 0),
                                 hollow(regular_polygon(arena, 6, 1), circle(0.5), 0)};
    for (int i = 0; i < TC_COUNT(sections); i++)
        CHECK_SHARE(modulus(sections[i], TC_TORSION), prandtl_modulus(sections[i]), 0.79, 1.11);
}

// Beams

typedef struct {
    tc_frame motion;
    tc_beam beam;
    tc_assembly assembly;
} specimen;

/// A part along z, moved at random. Planes, ups and levels are given as if it had not been.
static specimen specimen_of(tc_points3 soup, double width) {
    specimen s = {.motion = random_motion(rng)};
    tc_mesh *mesh = mesh_of(tumbled(arena, soup, &s.motion, rng));
    CHECK(mesh && mesh->defect.status == TC_OK);
    tc_part part = tc_part_along(arena, &mesh->solid, s.motion.w, &(tc_crew){.size = 1});
    s.beam = tc_beam_along(arena, &mesh->solid, &part, width);
    tc_mesh_free(mesh);
    return s;
}

static double reserve_at(const specimen *s, tc_load_case load, double low, double high) {
    double origin = frame_place(&s->motion, s->beam.frame.origin).z;
    return tc_beam_modulus(&s->beam, load, (tc_range){low - origin, high - origin});
}

Test(strength, a_narrow_groove_is_found_anywhere) {
    for (int trial = 0; trial < 10; trial++) {
        double z = trial == 0 ? 200 : uniform(rng, 30, 370);
        specimen s = specimen_of(turned_shaft(arena, RING({0, 6}, {z, 6}, {z, 4}, {z + 0.25, 4},
                                                          {z + 0.25, 6}, {400, 6})),
                                 12);
        CHECK_NEAR(reserve_at(&s, TC_BENDING, z + 0.1, z + 0.1), 1, 1e-9);
        CHECK_SHARE(reserve_at(&s, TC_TENSION, 15, z - 0.3), 2.25, 0.99, 1.01);
        CHECK_SHARE(reserve_at(&s, TC_TORSION, z + 0.6, 380), 3.375, 0.99, 1.01);
        CHECK(s.beam.stretches.count <= 6);
    }
}

Test(strength, a_cross_hole_is_cut_through_its_middle) {
    tc_points3 soup = tube(arena, rectangle(16, 200), circle(3), 16);
    for (tc_vec3 *p = soup.at; p < TC_END(soup); p++)
        *p = (tc_vec3){p->x, -p->z, p->y};
    specimen s = specimen_of(soup, 16);
    CHECK_SHARE(reserve_at(&s, TC_TENSION, 10, 50), 1.6, 0.995, 1.001);
    CHECK_NEAR(reserve_at(&s, TC_TENSION, 0, 0), 1, 1e-9);
}

Test(strength, a_waist_is_found_among_a_thousand_levels) {
    loop loops[1001];
    for (int i = 0; i < TC_COUNT(loops); i++)
        loops[i] =
            (loop){regular_polygon(arena, 6, i == 613 || i == 614 ? 3 : 5 + (i % 4 > 1)), i * 0.2};
    tc_points3 soup = {0};
    add_loft(arena, &soup, loops, TC_COUNT(loops));
    specimen s = specimen_of(soup, 10);
    CHECK_SHARE(reserve_at(&s, TC_TENSION, 20, 90), 25.0 / 9, 0.99, 1.01);
    CHECK(s.beam.stretches.count <= 20);
}

Test(strength, a_taper_is_never_overstated) {
    specimen s = specimen_of(turned_shaft(arena, RING({0, 4}, {200, 8})), 16);
    for (int z = 20; z < 184; z += 7)
        CHECK_SHARE(reserve_at(&s, TC_BENDING, z, z), pow((4 + z / 50.0) / (4 + 16 / 50.0), 3),
                    0.85, 1.001);
}

// Assemblies

static tc_profile fdm(void) {
    tc_profile *loaded = tc_profile_load("fdm", NULL), copy = *loaded;
    tc_profile_free(loaded);
    return copy;
}

static tc_plane plane_at(const specimen *s, tc_vec3 point, tc_vec3 normal) {
    normal = turned(&s->motion, v3_unit(normal));
    return (tc_plane){normal, v3_dot(normal, frame_point(&s->motion, point))};
}

static tc_polyhedron narrowed(tc_polyhedron cell, tc_plane plane) {
    tc_plane *planes = TC_NEW(arena, tc_plane, cell.count + 1);
    for (int i = 0; i < cell.count; i++)
        planes[i] = cell.planes[i];
    planes[cell.count] = plane;
    return (tc_polyhedron){planes, cell.count + 1};
}

static void start(specimen *s, tc_vec3 up) {
    s->assembly = (tc_assembly){0};
    TC_PUSH(arena, s->assembly.pieces, (tc_assembly_piece){.up = turned(&s->motion, v3_unit(up))});
}

/// The piece keeps what is in front of the plane. Unless it is shaved, the rest is the last piece.
static void cut(specimen *s, int piece, tc_vec3 point, tc_vec3 normal, bool shaves) {
    tc_plane plane = plane_at(s, point, normal);
    tc_assembly_piece whole = s->assembly.pieces.at[piece];
    TC_PUSH(arena, s->assembly.cuts, (tc_assembly_cut){plane, whole.cell, .shaves = shaves});
    s->assembly.pieces.at[piece].cell = narrowed(whole.cell, plane);
    if (!shaves)
        TC_PUSH(arena, s->assembly.pieces,
                (tc_assembly_piece){narrowed(whole.cell, plane_reverse(plane)), whole.up});
}

static tc_vec3 at_level(double z) {
    return (tc_vec3){0, 0, z};
}

static tc_strength strength_of(const specimen *s, tc_load_case load) {
    tc_profile profile = fdm();
    return tc_strength_of(arena, &s->beam, &s->assembly, &profile, load);
}

#define CHECK_RATIO(s, load, wanted, limit)                                                        \
    (CHECK_SHARE(strength_of(s, load).ratio, wanted, 0.985, 1.005),                                \
     CHECK(strength_of(s, load).limited_by == (limit)))

static double level_of_failure(const specimen *s, tc_load_case load) {
    return frame_place(&s->motion, strength_of(s, load).point).z;
}

Test(strength, a_weak_plane_fails_where_the_stress_on_it_says) {
    tc_profile profile = fdm();
    for (int trial = 0; trial < 50; trial++) {
        double t = profile.glue_tensile_mpa = uniform(rng, 1, 30),
               h = profile.glue_shear_mpa = uniform(rng, 1, 30);
        double tilt = uniform(rng, 0, TC_QUARTER_TURN), worst = 0;
        tc_vec3 n = {sin(tilt), 0, cos(tilt)};
        for (int degrees = 0; degrees < 180; degrees++) {
            tc_vec3 round = {cos(degrees * TC_DEGREE), sin(degrees * TC_DEGREE), 0};
            tc_vec3 traction = v3_step(v3_scale(round, n.z), Z, v3_dot(round, n));
            worst =
                fmax(worst, hypot(v3_dot(traction, n) / t, v3_length(v3_reject(traction, n)) / h));
        }
        CHECK_NEAR(tc_glue_factor(&profile, TC_TORSION, n.z), sqrt(3) / 50 / worst, 1e-9);
        tc_vec3 pull = v3_scale(Z, n.z);
        CHECK_NEAR(tc_glue_factor(&profile, TC_TENSION, -n.z),
                   1 / (50 * hypot(v3_dot(pull, n) / t, v3_length(v3_reject(pull, n)) / h)), 1e-9);
    }
}

Test(strength, layers_butts_and_scarfs_in_a_bar) {
    specimen s = specimen_of(prism(arena, rectangle(14, 16), 400), 14);
    start(&s, Y);
    CHECK_RATIO(&s, TC_BENDING, 1, TC_LIMITED_BY_NOTHING);
    CHECK_RATIO(&s, TC_TORSION, 0.554, TC_LIMITED_BY_LAYERS);
    cut(&s, 0, at_level(150), (tc_vec3){10, 0, 1}, false);
    CHECK_RATIO(&s, TC_BENDING, 1, TC_LIMITED_BY_NOTHING);
    cut(&s, 0, at_level(300), (tc_vec3){5, 0, 1}, false);
    CHECK_RATIO(&s, TC_TENSION, 0.51, TC_LIMITED_BY_JOINT);
    CHECK_NEAR(level_of_failure(&s, TC_TENSION), 300, 0.01);
    start(&s, Z);
    CHECK_RATIO(&s, TC_BENDING, 0.54, TC_LIMITED_BY_LAYERS);
    cut(&s, 0, at_level(70), Z, false);
    CHECK_RATIO(&s, TC_BENDING, 0.1, TC_LIMITED_BY_JOINT);
    CHECK_RATIO(&s, TC_TORSION, 0.173, TC_LIMITED_BY_JOINT);
    CHECK_NEAR(level_of_failure(&s, TC_TORSION), 70, 0.01);
}

Test(strength, a_joint_holds_what_its_own_section_does) {
    specimen s = specimen_of(
        turned_shaft(arena, RING({0, 1}, {7, 6}, {60, 6}, {60, 9}, {100, 9}, {100, 6}, {160, 6})),
        18);
    static const double CASES[][2] = {{80, 1.5}, {60, 1}, {130, 1}, {3, 1}};
    for (int i = 0; i < TC_COUNT(CASES); i++) {
        start(&s, X);
        cut(&s, 0, at_level(CASES[i][0]), Z, false);
        CHECK_RATIO(&s, TC_TENSION, 0.1 * pow(CASES[i][1], 2), TC_LIMITED_BY_JOINT);
        CHECK_RATIO(&s, TC_BENDING, 0.1 * pow(CASES[i][1], 3), TC_LIMITED_BY_JOINT);
    }
}

Test(strength, halves_keep_their_bending_and_lose_their_torque) {
    specimen rod = specimen_of(prism(arena, circle(7), 150), 14),
             pipe = specimen_of(tube(arena, circle(10), circle(8), 150), 20);
    for (int i = 0; i < 2; i++) {
        specimen *s = i == 0 ? &rod : &pipe;
        start(s, X);
        cut(s, 0, at_level(0), X, false);
        CHECK_RATIO(s, TC_BENDING, 1, TC_LIMITED_BY_NOTHING);
    }
    CHECK_SHARE(strength_of(&rod, TC_TORSION).ratio, 0.446 * 0.554, 0.9, 1);
    CHECK_RATIO(&pipe, TC_TORSION, 0.173, TC_LIMITED_BY_JOINT);
    tc_profile weak = fdm();
    weak.glue_shear_mpa = 0.01;
    CHECK_SHARE(tc_strength_of(arena, &pipe.beam, &pipe.assembly, &weak, TC_TORSION).ratio,
                0.075 * 0.554, 0.98, 1.02);
}

Test(strength, a_row_of_notches_has_a_section_between_them_too) {
    loop loops[400];
    for (int i = 0; i < TC_COUNT(loops); i++)
        loops[i] = (loop){regular_polygon(arena, 4, i % 4 < 2 ? 5 : 3), floor((i + 1) / 2.0)};
    tc_points3 soup = {0};
    add_loft(arena, &soup, loops, TC_COUNT(loops));
    specimen s = specimen_of(soup, 10);
    double largest = 0;
    for (int i = 0; i < s.beam.stretches.count; i++)
        largest = fmax(largest, s.beam.stretches.at[i].modulus[TC_TENSION]);
    CHECK_NEAR(largest, 50, 0.01);
}

Test(strength, one_half_splints_the_other_as_far_as_the_seam_passes_the_load_on) {
    specimen s = specimen_of(prism(arena, rectangle(10, 10), 400), 10);
    // The seam passes 5 MPa x 10 mm x the stagger, of the 5000 N that the bar bears.
    static const double CASES[][2] = {{0, 0.1}, {2, 0.1}, {30, 0.3}, {100, 0.5}};
    for (int i = 0; i < TC_COUNT(CASES); i++) {
        start(&s, X);
        cut(&s, 0, at_level(0), X, false);
        cut(&s, 0, at_level(200), Z, false);
        cut(&s, 1, at_level(200 + CASES[i][0]), Z, false);
        CHECK_RATIO(&s, TC_TENSION, CASES[i][1], TC_LIMITED_BY_JOINT);
    }
    double half = 10.0 * 25 / 6 / sqrt(1.25), whole = 1000.0 / 6 / sqrt(2);
    CHECK_RATIO(&s, TC_BENDING, half / whole, TC_LIMITED_BY_JOINT);
}

Test(strength, a_flat_takes_its_share_only_where_it_is) {
    specimen s = specimen_of(prism(arena, rectangle(10, 10), 200), 10);
    start(&s, X);
    cut(&s, 0, (tc_vec3){-3, 0, 0}, X, true);
    CHECK_RATIO(&s, TC_TENSION, 0.8, TC_LIMITED_BY_FLAT);
    CHECK_RATIO(&s, TC_BENDING, 0.64 * sqrt(2 / 1.64), TC_LIMITED_BY_FLAT);
    cut(&s, 0, at_level(100), Z, false);
    CHECK_RATIO(&s, TC_TENSION, 0.08, TC_LIMITED_BY_JOINT);
    s = specimen_of(
        turned_shaft(arena, RING({0, 5}, {80, 5}, {80, 8}, {120, 8}, {120, 5}, {200, 5})), 16);
    start(&s, X);
    cut(&s, 0, (tc_vec3){-6, 0, 0}, X, true);
    CHECK_RATIO(&s, TC_BENDING, 1, TC_LIMITED_BY_NOTHING);
}

Test(strength, a_lap_holds_the_least_of_its_glue_its_spigot_and_its_socket) {
    specimen s = specimen_of(tube(arena, circle(13), circle(10), 400), 26);
    double whole = (pow(13, 4) - pow(10, 4)) / 13;
    static const double CASES[][2] = {{11.5, 20}, {11.5, 2}, {12.5, 30}}; // radius and depth
    for (int i = 0; i < TC_COUNT(CASES); i++) {
        double r = CASES[i][0], spigot = (pow(r, 4) - pow(10, 4)) / r / whole,
               wall = (pow(13, 4) - pow(r, 4)) / 13 / whole;
        double glue = 4 * r * r * CASES[i][1] * 0.1 / whole;
        const double wanted[] = {0.54 * spigot, fmax(glue, 0.1 * wall), 0.54 * wall};
        start(&s, Z);
        cut(&s, 0, at_level(200), Z, false);
        tc_assembly_cut *lap = s.assembly.cuts.at;
        lap->lap_depth = CASES[i][1];
        lap->spigot = hollow(circle(r), circle(10), 0);
        lap->socket_wall = hollow(circle(13), circle(r), 0);
        CHECK_RATIO(&s, TC_BENDING, wanted[i], TC_LIMITED_BY_JOINT);
    }
}

static bool measure_halves(const void *input, tc_error *error) {
    const tc_solid *solid = input;
    tc_arena own = {0};
    tc_profile profile = {.strand_tensile_mpa = 50,
                          .layer_tensile_mpa = 27,
                          .layer_shear_mpa = 16,
                          .glue_tensile_mpa = 5,
                          .glue_shear_mpa = 5};
    tc_part part = {tc_frame_around(at_level(50), Z), 100, .shape = TC_VARYING};
    tc_beam beam = tc_beam_along(&own, solid, &part, 12);
    tc_plane sides[] = {{X, 0}, {{-1, 0, 0}, 0}};
    tc_assembly_piece pieces[] = {{{&sides[0], 1}, X}, {{&sides[1], 1}, X}};
    tc_assembly_cut cuts[] = {
        {.plane = sides[0]}, {.plane = {Y, -3}, .shaves = true}, {.plane = {Z, 60}}};
    for (tc_load_case load = 0; load < TC_LOAD_CASES; load++)
        tc_strength_of(&own, &beam, &(tc_assembly){{pieces, 2, 2}, {cuts, 3, 3}}, &profile, load);
    tc_arena_free(&own);
    return tc_conclude(true, &own, "part", error);
}

Test(strength, lack_of_memory_is_reported) {
    tc_mesh *mesh = mesh_of(turned_shaft(arena, RING({0, 6}, {40, 6}, {40, 4}, {100, 4})));
    const char *fault = fail_in_turn(measure_halves, &mesh->solid, rng, 30);
    CHECK(!fault, "%s", fault);
    tc_mesh_free(mesh);
}
