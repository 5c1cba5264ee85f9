// The search against a plain scan of planes and poses, on racks, pinions, slotted tubes and shafts.
#include "support/asking.h"
#include "support/suite.h"

SUITE(scan);

enum {
    POSES = 48, ///< round the z axis
    ANGLES = 12,
    OFFSETS = 7
};

static bool lies_free(const tc_piece *piece, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    bool is_free = false;
    for (int i = 0; i < POSES && !is_free; i++) {
        tc_vec2 up = v2_along(i * TC_TURN / POSES);
        tc_pose pose =
            tc_piece_pose(piece, tc_build_along((tc_vec3){up.x, up.y, 0}, rules.allowance));
        is_free = tc_is_support_free(&scratch, &pose, rules, &(tc_outcome){0});
    }
    tc_arena_free(&scratch);
    return is_free;
}

static bool frees_both(const tc_solid *solid, tc_plane cut, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    bool is_free = true;
    for (int side = 0; side < 2 && is_free; side++) {
        tc_piece piece = tc_piece_cut(&scratch, solid, side ? plane_reverse(cut) : cut);
        unsigned flaws = 0;
        is_free =
            tc_check_cut(&scratch, &piece, rules, &flaws) && !flaws && lies_free(&piece, rules);
    }
    tc_arena_free(&scratch);
    return is_free;
}

/// The fewest lying pieces that the scan finds, or 3 if it finds none.
static int scanned(const tc_solid *solid, tc_rules rules) {
    tc_piece whole = tc_piece_whole(solid);
    if (lies_free(&whole, rules))
        return 1;
    for (int i = 0; i < ANGLES; i++) {
        tc_vec3 normal = {cos(i * TC_HALF_TURN / ANGLES), sin(i * TC_HALF_TURN / ANGLES), 0};
        tc_range extent = tc_solid_extent(solid, normal);
        for (int k = 1; k <= OFFSETS; k++)
            if (frees_both(solid,
                           (tc_plane){normal, extent.low + range_width(extent) * k / (OFFSETS + 1)},
                           rules))
                return 2;
    }
    return 3;
}

static tc_ring round_of(double radius) {
    return regular_polygon(arena, 24, radius);
}

/// `ring` with nothing beyond `level` along the direction at `angle`.
static tc_ring flattened(tc_ring ring, double angle, double level) {
    ring = scaled(arena, ring, 1);
    for (tc_vec2 *p = ring.at; p < TC_END(ring); p++)
        *p = v2_add(*p, v2_scale(v2_along(angle), fmin(0, level - v2_dot(*p, v2_along(angle)))));
    return ring;
}

/// Teeth across a bar that is round, or has a flat back or sides.
static tc_points3 rack(void) {
    double radius = uniform(rng, 5, 9), pitch = uniform(rng, 3, 9),
           depth = uniform(rng, 0.2, 0.4) * radius;
    tc_ring ring = round_of(radius);
    for (int side = 1; side < 4; side++)
        ring = roll(rng, 2)
                   ? flattened(ring, side * TC_QUARTER_TURN, uniform(rng, 0.7, 0.9) * radius)
                   : ring;
    tc_ring tip = flattened(ring, 0, 0.9 * radius), root = flattened(ring, 0, 0.9 * radius - depth);
    loop loops[24];
    for (int i = 0; i < TC_COUNT(loops); i++)
        loops[i] = (loop){i % 4 < 2 ? tip : root, i * pitch / 4 + (i > 0) * 40};
    tc_points3 soup = {0};
    add_loft(arena, &soup, loops, TC_COUNT(loops));
    return soup;
}

/// Straight teeth, with or without a hub at each end.
static tc_points3 pinion(void) {
    static const int TEETH[] = {6, 8, 12, 16};
    int teeth = TEETH[roll(rng, TC_COUNT(TEETH))];
    double radius = uniform(rng, 3, 9), root = uniform(rng, 0.7, 0.9),
           land = uniform(rng, 0.1, 0.25);
    const double turns[] = {-0.3, -land / 2, land / 2, 0.3};
    tc_ring gear = {0}, hub = {0};
    for (int i = 0; i < 4 * teeth; i++) {
        int tooth = i / 4;
        tc_vec2 out = v2_along((tooth + turns[i % 4]) * TC_TURN / teeth);
        TC_PUSH(arena, gear, v2_scale(out, i % 4 == 1 || i % 4 == 2 ? radius : root * radius));
        TC_PUSH(arena, hub, v2_scale(out, 0.6 * radius));
    }
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{gear, 0}, {gear, 40}, {hub, 40}, {hub, 55}},
             roll(rng, 2) ? 4 : 2);
    return soup;
}

/// A C, whose outside may be flat.
static tc_points3 slotted_tube(void) {
    double outer = uniform(rng, 5, 10), inner = outer * uniform(rng, 0.3, 0.65);
    int gap = 1 + roll(rng, 5);
    tc_ring outside = round_of(outer), inside = round_of(inner), ring = {0};
    for (int side = 1; side < 4; side++)
        outside = roll(rng, 2)
                      ? flattened(outside, side * TC_QUARTER_TURN, uniform(rng, 0.8, 0.95) * outer)
                      : outside;
    for (int i = gap; i <= 24 - gap; i++)
        TC_PUSH(arena, ring, outside.at[i]);
    for (int i = 24 - gap; i >= gap; i--)
        TC_PUSH(arena, ring, inside.at[i]);
    return prism(arena, ring, 80);
}

/// Some steps have a flat, each on a side of its own.
static tc_points3 stepped_shaft(void) {
    loop loops[8];
    for (int step = 0; step < 4; step++) {
        double radius = uniform(rng, 3, 8);
        tc_ring ring = round_of(radius);
        if (roll(rng, 2))
            ring = flattened(ring, roll(rng, 8) * TC_TURN / 8, uniform(rng, 0.4, 0.9) * radius);
        loops[2 * step] = (loop){ring, 20.0 * step + (step > 0)};
        loops[2 * step + 1] = (loop){ring, 20.0 * step + 20};
    }
    tc_points3 soup = {0};
    add_loft(arena, &soup, loops, TC_COUNT(loops));
    return soup;
}

/// With the limits of fdm and without them, in the paper's order, which takes the fewest pieces.
static void check_family(tc_points3 (*make)(void)) {
    static const char *const KEYS[] = {"paper_order=true allow_across=false",
                                       "paper_order=true allow_across=false min_wall_mm=0 "
                                       "min_base_width_mm=0 max_slenderness=null"};
    const char *more = getenv("TERRACUT_TRIALS");
    int found = 0;
    for (int trial = 0; trial < (more ? atoi(more) : 6); trial++) {
        tc_points3 soup = make();
        tc_frame motion = random_motion(rng);
        tc_plan *plan = plan_with(tumbled(arena, soup, &motion, rng), KEYS[trial % 2],
                                  &(tc_options){.kinds = TC_LYING, .skips_comparing = true}, NULL);
        tc_mesh *mesh = mesh_of(soup);
        int pieces = tc_plan_is_support_free(plan) ? plan->options.at->tree->pieces : 3;
        int least = pieces > 1 ? scanned(&mesh->solid, tc_rules_of(&plan->profile)) : 1;
        cr_expect(pieces <= least, "trial %d: %d pieces, where the scan finds %d", trial, pieces,
                  least);
        found += least < 3;
        tc_mesh_free(mesh);
        tc_plan_free(plan);
        tc_arena_free(arena);
    }
    CHECK(found > 0);
}

Test(scan, racks) {
    check_family(rack);
}

Test(scan, pinions) {
    check_family(pinion);
}

Test(scan, slotted_tubes) {
    check_family(slotted_tube);
}

Test(scan, stepped_shafts) {
    check_family(stepped_shaft);
}
