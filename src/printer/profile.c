#include "printer/profile.h"

#include "base/error.h"
#include "geometry/hull.h"

#include <string.h>

static const double DEEPEST_DENT = 0.01; ///< what rounding may do to a straight side, in mm
static const double FURTHEST = 1e6;

/// In MPa and g/cm3. docs/strength.md says where the figures come from.
static const struct {
    double strand_tensile, layer_tensile, layer_shear, glue, density;
} MATERIALS[TC_MATERIALS] = {
    [TC_PLA] = {50, 27, 16, 5, 1.24},   [TC_PETG] = {47, 21, 12, 5, 1.27},
    [TC_ABS] = {36, 20, 12, 5, 1.04},   [TC_ASA] = {42, 13, 7, 5, 1.07},
    [TC_RESIN] = {50, 50, 29, 5, 1.15},
};

const char *const TC_GOAL_NAMES[TC_GOALS] = {"support", "strength", "time"};
const char *const TC_LOAD_CASE_NAMES[TC_LOAD_CASES] = {"tension", "bending", "torsion"};
const char *const TC_JOINT_RULE_NAMES[TC_JOINT_RULES] = {"auto", "butt"};
const char *const TC_MATERIAL_NAMES[TC_MATERIALS] = {"pla", "petg", "abs", "asa", "resin"};

void tc_use_material(tc_profile *profile, tc_material material) {
    profile->material = material;
    profile->strand_tensile_mpa = MATERIALS[material].strand_tensile;
    profile->layer_tensile_mpa = MATERIALS[material].layer_tensile;
    profile->layer_shear_mpa = MATERIALS[material].layer_shear;
    profile->glue_tensile_mpa = profile->glue_shear_mpa = MATERIALS[material].glue;
    profile->density_g_cm3 = MATERIALS[material].density;
}

/// How far `point` lies inside the nearest side of a convex, counter-clockwise polygon.
static double depth_in(const tc_vec2 *corners, int count, tc_vec2 point) {
    double depth = INFINITY;
    for (int i = 0; i < count; i++) {
        tc_vec2 side = v2_sub(corners[(i + 1) % count], corners[i]);
        depth = fmin(depth, v2_cross(side, v2_sub(point, corners[i])) / v2_length(side));
    }
    return depth;
}

/// Every corner is on the hull. A ring that takes them out of order, or twice, is longer than it.
static bool follows_hull(tc_ring ring, tc_ring hull) {
    for (int i = 0; i < ring.count; i++)
        if (depth_in(hull.at, hull.count, ring.at[i]) > DEEPEST_DENT)
            return false;
    return tc_ring_perimeter(ring) <= tc_ring_perimeter(hull) + DEEPEST_DENT;
}

bool tc_store_outline(tc_arena *arena, tc_ring ring, const char *what, tc_profile_outline *outline,
                      tc_error *error) {
    for (int i = 0; i < ring.count; i++)
        if (!(fabs(ring.at[i].x) <= FURTHEST && fabs(ring.at[i].y) <= FURTHEST))
            return tc_fail(error, TC_ERROR_FORMAT, "%s must lie within %.0f mm of the origin", what,
                           FURTHEST);
    tc_ring hull = ring.count >= 3 ? tc_hull(arena, ring) : (tc_ring){0};
    if (hull.count < 3 || range_width(tc_extent(hull, (tc_vec2){1, 0})) < 1 ||
        range_width(tc_extent(hull, (tc_vec2){0, 1})) < 1)
        return tc_fail(error, TC_ERROR_FORMAT, "%s must enclose an area at least 1 mm across",
                       what);
    if (hull.count > TC_COUNT(outline->at))
        return tc_fail(error, TC_ERROR_FORMAT, "%s may have at most %d corners", what,
                       TC_COUNT(outline->at));
    if (!follows_hull(ring, hull))
        return tc_fail(error, TC_ERROR_FORMAT, "%s must be convex, with its corners in order",
                       what);
    memcpy(outline->at, hull.at, (size_t)hull.count * sizeof *hull.at);
    outline->count = hull.count;
    return true;
}

double tc_outline_inradius(const tc_profile_outline *outline) {
    return depth_in(outline->at, outline->count, (tc_vec2){0, 0});
}

/// Rounded, so that the noise of the subtraction does not show in a plan.
static double width_along(tc_ring ring, tc_vec2 direction) {
    return round(range_width(tc_extent(ring, direction)) * 1e9) / 1e9;
}

void tc_measure_bed(tc_profile *profile) {
    tc_ring bed = {.at = profile->bed_outline_mm.at, .count = profile->bed_outline_mm.count};
    if (bed.count == 0)
        return;
    profile->bed_width_mm = width_along(bed, (tc_vec2){1, 0});
    profile->bed_depth_mm = width_along(bed, (tc_vec2){0, 1});
}
