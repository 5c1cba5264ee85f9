// The same solid gets the same kind and much the same cut, however it is meshed, turned or moved.
#include "support/suite.h"

SUITE(invariance);

static tc_points3 model(const char *name) {
    tc_text path = {.arena = arena};
    tc_print(&path, "%s%s.stl", MODELS, name);
    tc_mesh *mesh = tc_mesh_read(path.chars, NULL, NULL);
    CHECK(mesh, "%s", name);
    const tc_surface *surface = &mesh->solid.surface;
    tc_points3 soup = {0};
    for (int side = 0; side < surface->corners.count; side++)
        TC_PUSH(arena, soup, surface->points.at[side_tail(surface, side)]);
    tc_mesh_free(mesh);
    return soup;
}

/// The measures of the smaller piece and of the larger, which a symmetry of the part leaves alone.
static void check_alike(const tc_plan *a, const tc_plan *b, const char *name) {
    const tc_tree *options[2] = {a->options.at->tree, b->options.at->tree};
    CHECK(tc_plan_kind(a) == tc_plan_kind(b) &&
              tc_plan_is_support_free(a) == tc_plan_is_support_free(b),
          "%s", name);
    CHECK(a->inspection.part.shape == b->inspection.part.shape, "%s", name);
    double heights[2], volumes[2];
    for (int k = 0; k < 2; k++) {
        heights[k] = options[k]->outcome.height;
        volumes[k] = tree_is_leaf(options[k]) ? 1
                                              : fmax(options[k]->sides[0]->outcome.volume,
                                                     options[k]->sides[1]->outcome.volume);
    }
    CHECK(fabs(heights[1] / heights[0] - 1) < 0.03 && fabs(volumes[1] / volumes[0] - 1) < 0.03,
          "%s: heights %g and %g, volumes %g and %g", name, heights[0], heights[1], volumes[0],
          volumes[1]);
    CHECK(fabs(options[0]->outcome.overhang - options[1]->outcome.overhang) < 1.1 * TC_DEGREE ||
              !tc_plan_is_support_free(a),
          "%s", name);
    CHECK(fabs(options[0]->outcome.support - options[1]->outcome.support) <=
              0.05 * options[0]->outcome.support,
          "%s", name);
}

/// With `one_cut`, the part has no symmetry that could move its cut, so the planes must agree too.
static void check_invariant(tc_points3 soup, const char *name, double degrees, bool one_cut) {
    tc_mesh *mesh = mesh_of(soup);
    tc_plan *first = plan_of(mesh, "fdm", degrees, TC_LYING);
    tc_mesh_free(mesh);
    for (int form = 0; form < 3; form++) {
        tc_frame motion = random_motion(rng);
        tc_points3 moved = tumbled(arena, form == 1 ? subdivided(arena, soup) : soup, &motion, rng);
        tc_bytes bytes = form == 2 ? text_stl(arena, moved, "%.6e") : binary_stl(arena, moved);
        mesh = tc_mesh_parse(bytes.at, bytes.count, NULL, NULL, NULL);
        tc_plan *second = plan_of(mesh, "fdm", degrees, TC_LYING);
        check_alike(first, second, name);
        if (one_cut) {
            const double *n = tc_plan_cut(first, 0)->normal, *m = tc_plan_cut(second, 0)->normal;
            tc_vec3 normal = turned(&motion, (tc_vec3){n[0], n[1], n[2]});
            CHECK(v3_length(v3_cross(normal, (tc_vec3){m[0], m[1], m[2]})) < TC_DEGREE, "%s", name);
        }
        tc_plan_free(second);
        tc_mesh_free(mesh);
    }
    tc_plan_free(first);
}

Test(invariance, of_shafts) {
    static const char *const NAMES[] = {"d-shaft",     "keyed-shaft",   "chamfered-keyed-shaft",
                                        "round-shaft", "splined-shaft", "stepped-shaft"};
    for (int i = 0; i < TC_COUNT(NAMES); i++)
        check_invariant(model(NAMES[i]), NAMES[i], 45, i < 3);
}

Test(invariance, of_rails) {
    static const char *const NAMES[] = {"i-beam", "hook-rail", "lipped-rail", "square-tube"};
    for (int i = 0; i < 2 * TC_COUNT(NAMES); i++)
        check_invariant(model(NAMES[i / 2]), NAMES[i / 2], i % 2 * 45, i / 2 < 3);
}

Test(invariance, of_a_tube_that_needs_support) {
    tc_ring round = regular_polygon(arena, 16, 10);
    check_invariant(tube(arena, round, scaled(arena, round, 0.7), 100), "tube", 45, false);
}

/// Keyways on different sides leave single directions to cut in, which no large face shows.
Test(invariance, of_a_shaft_with_two_keyways) {
    tc_ring round = regular_polygon(arena, 32, 10), keyed[2];
    for (int k = 0; k < 2; k++) {
        keyed[k] = scaled(arena, round, 1);
        tc_vec2 out = v2_along((k + 1) * TC_QUARTER_TURN);
        for (int i = 8 * k + 7; i <= 8 * k + 9; i++) {
            tc_vec2 side = round.at[i + (i - 8 * k - 8)];
            keyed[k].at[i] = v2_add(side, v2_scale(out, 6.5 - v2_dot(side, out)));
        }
    }
    tc_points3 soup = {0};
    loop loops[] = {{keyed[0], 0}, {keyed[0], 12},  {round, 40},
                    {round, 110},  {keyed[1], 138}, {keyed[1], 150}};
    add_loft(arena, &soup, loops, TC_COUNT(loops));
    check_invariant(soup, "two keyways", 45, false);
}

/// Corners in general position, so that no two cuts tie.
Test(invariance, of_random_prisms) {
    for (int trial = 0; trial < 20; trial++) {
        tc_ring ring = random_polygon(arena, rng, 9);
        for (int i = 0; i < ring.count; i++)
            ring.at[i] = v2_add(ring.at[i], v2_scale(v2_along(uniform(rng, 0, TC_TURN)), 0.2));
        if (is_simple(ring))
            check_invariant(prism(arena, ring, 200), show_ring(arena, ring), 45, false);
    }
}
