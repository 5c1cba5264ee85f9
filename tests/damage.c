// Random solids, damaged as modellers damage them, turned and rounded, against the sound solid.
#include "support/suite.h"

SUITE(damage);

typedef struct {
    tc_points3 meant, damaged;
} pair;

/// A bore of this radius prints lying, which spares the search for the least support.
static const double LENGTH = 90, BORE = 3.5;

static tc_points3 joined(tc_points3 soup, tc_points3 more) {
    tc_points3 both = {0};
    for (int i = 0; i < soup.count + more.count; i++)
        TC_PUSH(arena, both, i < soup.count ? soup.at[i] : more.at[i - soup.count]);
    return both;
}

static tc_points3 loft(const loop *loops, int count) {
    tc_points3 soup = {0};
    add_loft(arena, &soup, loops, count);
    return soup;
}

static tc_points3 bar(tc_ring ring, double from, double to) {
    return loft((loop[]){{ring, from}, {ring, to}}, 2);
}

/// The facets that lie in the plane at `z`, or else all the others.
static tc_points3 select_level(tc_points3 soup, double z, bool level) {
    tc_points3 chosen = {0};
    for (const tc_vec3 *p = soup.at; p < TC_END(soup); p += 3)
        for (int k = 0; (p[0].z == z && p[1].z == z && p[2].z == z) == level && k < 3; k++)
            TC_PUSH(arena, chosen, p[k]);
    return chosen;
}

/// It faces up or down.
static tc_points3 face(tc_ring ring, double z) {
    return select_level(roll(rng, 2) ? bar(ring, z, z + 1) : bar(ring, z - 1, z), z, true);
}

static tc_ring circle(double radius) {
    return regular_polygon(arena, 12 + roll(rng, 30), radius);
}

static tc_ring any_section(void) {
    return roll(rng, 2) ? circle(uniform(rng, 5, 15)) : random_polygon(arena, rng, 10);
}

static tc_points3 any_solid(void) {
    return roll(rng, 3) ? bar(any_section(), 0, LENGTH)
                        : tube(arena, circle(12), circle(BORE), LENGTH);
}

static pair with_t_junctions(void) {
    tc_points3 meant = any_solid(), soup = joined(meant, (tc_points3){0});
    for (int splits = 1 + roll(rng, 60); splits > 0; splits--) {
        int first = 3 * roll(rng, soup.count / 3), k = roll(rng, 3);
        tc_vec3 head = soup.at[first + (k + 1) % 3], apex = soup.at[first + (k + 2) % 3];
        tc_vec3 between = v3_mix(soup.at[first + k], head, (1 + roll(rng, 3)) / 4.0);
        soup.at[first + (k + 1) % 3] = between;
        soup = joined(soup, (tc_points3){(tc_vec3[]){between, head, apex}, 3, 3});
    }
    return (pair){meant, soup};
}

static pair with_inner_faces(void) {
    tc_ring ring = any_section();
    tc_points3 soup = loft((loop[]){{ring, 0}, {ring, 30}, {ring, 31}, {ring, LENGTH}}, 4);
    for (int z = 30; z <= 31; z++)
        for (int copies = roll(rng, 2) + (z == 30); copies > 0; copies--)
            soup = joined(soup, face(ring, z));
    return (pair){bar(ring, 0, LENGTH), soup};
}

static pair with_skins_over_a_bore(void) {
    tc_ring bore = circle(BORE);
    tc_points3 meant = tube(arena, circle(12), bore, LENGTH), soup = joined(meant, face(bore, 0));
    return (pair){meant, roll(rng, 2) ? soup : joined(soup, face(bore, LENGTH))};
}

static tc_points3 pipe_of(int corners) {
    return tube(arena, regular_polygon(arena, corners, 12), regular_polygon(arena, corners, BORE),
                LENGTH);
}

// Corners that chance brings within a gap's width of each other would be joined, and bend the wall.
static pair with_ends_missing_or_apart(void) {
    int step = 2 + roll(rng, 7);
    tc_points3 meant = pipe_of(4 * step), soup = meant;
    for (int end = roll(rng, 2); end >= 0; end--) {
        soup = select_level(soup, end * LENGTH, false);
        if (roll(rng, 2))
            soup = joined(soup,
                          select_level(pipe_of((roll(rng, 2) ? 3 : 5) * step), end * LENGTH, true));
    }
    return (pair){meant, soup};
}

static pair with_a_loose_sheet(void) {
    tc_points3 meant = any_solid();
    return (pair){meant, joined(meant, face(circle(uniform(rng, 1, 90)), 45 * roll(rng, 4)))};
}

static pair with_faces_both_ways(void) {
    tc_points3 meant = any_solid();
    tc_points3 copies =
        roll(rng, 2) ? joined(meant, (tc_points3){0}) : select_level(meant, 0, true);
    for (int facet = 0; facet < copies.count / 3; facet++)
        flip_facet(copies, facet);
    return (pair){meant, joined(meant, copies)};
}

static pair in_two_lengths(void) {
    tc_ring ring = any_section();
    tc_points3 second = bar(ring, 40 * roll(rng, 2), LENGTH);
    return (pair){bar(ring, 0, LENGTH), joined(bar(ring, 0, 40 + 7 * roll(rng, 2)),
                                               roll(rng, 2) ? second : subdivided(arena, second))};
}

static pair with_a_step_of_two_bodies(void) {
    tc_ring wide = circle(12), narrow = scaled(arena, wide, 0.5);
    double start = 20 * roll(rng, 3);
    tc_points3 pin = bar(narrow, start, LENGTH);
    return (pair){loft((loop[]){{wide, 0}, {wide, 40}, {narrow, 40}, {narrow, LENGTH}}, 4),
                  joined(bar(wide, 0, 40), roll(rng, 2) ? pin : select_level(pin, start, false))};
}

static pair with_a_plugged_bore(void) {
    tc_ring outer = circle(12), bore = circle(BORE);
    return (pair){bar(outer, 0, LENGTH), joined(tube(arena, outer, bore, LENGTH),
                                                bar(roll(rng, 2) ? bore : circle(9), 0, LENGTH))};
}

static tc_mesh *read_turned(tc_points3 soup, const tc_frame *motion, const char *number) {
    soup = motion ? tumbled(arena, soup, motion, rng) : soup;
    tc_bytes bytes = number ? text_stl(arena, soup, number) : binary_stl(arena, soup);
    return tc_mesh_parse(bytes.at, bytes.count, "part.stl", NULL, NULL);
}

static double area_of(const tc_solid *solid) {
    double area = 0;
    for (int id = 0; id < solid->faces.count; id++)
        area += solid->faces.at[id].area;
    return area;
}

static void check_repair(int trial, pair p) {
    const double ALLOWANCE = 41; // no section on a grid leans by just this
    tc_frame motion = random_motion(rng);
    const char *number = trial % 3 == 2 ? "%g" : NULL;
    tc_mesh *meant = read_turned(p.meant, trial % 3 ? &motion : NULL, number);
    tc_mesh *mesh = read_turned(p.damaged, trial % 3 ? &motion : NULL, number);
    const char *codes = codes_of(arena, mesh->warnings);
    CHECK(mesh->defect.status == TC_OK, "%d: %s", trial, mesh->defect.message);
    CHECK(mesh->warnings.count > 0 && mesh->solid.bodies == 1 && mesh->solid.cavities == 0,
          "%d: %s", trial, codes);
    double volume = mesh->solid.volume / meant->solid.volume;
    double area = area_of(&mesh->solid) / area_of(&meant->solid);
    CHECK(fabs(volume - 1) < 3e-4 && fabs(area - 1) < 3e-4, "%d: volume %g, area %g, %s", trial,
          volume, area, codes);
    tc_plan *wanted = plan_of(meant, "fdm", ALLOWANCE, 0);
    tc_plan *found = plan_of(mesh, "fdm", ALLOWANCE, 0);
    CHECK(wanted && found && tc_plan_is_support_free(found) == tc_plan_is_support_free(wanted) &&
              (!tc_plan_is_support_free(found) || tc_plan_kind(found) == tc_plan_kind(wanted)),
          "%d: %s", trial, codes);
    tc_plan_free(wanted);
    tc_plan_free(found);
    tc_mesh_free(meant);
    tc_mesh_free(mesh);
}

#define TEST_DAMAGE(make)                                                                          \
    Test(damage, make) {                                                                           \
        for (int trial = 0; trial < 6; trial++)                                                    \
            check_repair(trial, make());                                                           \
    }

TEST_DAMAGE(with_t_junctions)
TEST_DAMAGE(with_inner_faces)
TEST_DAMAGE(with_skins_over_a_bore)
TEST_DAMAGE(with_ends_missing_or_apart)
TEST_DAMAGE(with_a_loose_sheet)
TEST_DAMAGE(with_faces_both_ways)
TEST_DAMAGE(in_two_lengths)
TEST_DAMAGE(with_a_step_of_two_bodies)
TEST_DAMAGE(with_a_plugged_bore)
