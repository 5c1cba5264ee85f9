#include "joint/pocket.h"

#include "joint/polygon.h"

/// Dowels are sold up to this much too long, and one that bottoms out holds the joint open.
static const double DOWEL_EXCESS_MM = 1;

/// A chamfer takes at most this share of a pocket's depth, and leaves the rest to guide the pin.
static const double CHAMFER_SHARE = 1.0 / 3;

/// A regular prism whose sides are `radius` from its middle, with one that faces along u.
static tc_pocket prism_of(int sides, double radius, double depth) {
    tc_pocket pocket = {.count = sides, .radius = radius, .depth = depth, .flare = 1};
    for (int k = 0; k < sides; k++)
        pocket.corners[k] =
            v2_scale(v2_along((k - 0.5) * TC_TURN / sides), radius / cos(TC_HALF_TURN / sides));
    return pocket;
}

/// Puts a gable on the cross-section: two walls at `pitch` from `up`, which touch it.
static void add_gable(tc_pocket *pocket, double up, double pitch) {
    const tc_pocket plain = *pocket;
    tc_vec2 normals[2];
    double offsets[2];
    int touching[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        normals[side] = v2_along(up + (side ? 1 : -1) * (TC_QUARTER_TURN - pitch));
        for (int k = 1; k < plain.count; k++)
            if (v2_dot(v2_sub(plain.corners[k], plain.corners[touching[side]]), normals[side]) > 0)
                touching[side] = k;
        offsets[side] = v2_dot(plain.corners[touching[side]], normals[side]);
    }
    pocket->count = 0;
    for (int k = touching[1]; pocket->count == 0 || k != (touching[0] + 1) % plain.count;
         k = (k + 1) % plain.count)
        pocket->corners[pocket->count++] = plain.corners[k];
    pocket->corners[pocket->count++] =
        v2_scale((tc_vec2){offsets[0] * normals[1].y - offsets[1] * normals[0].y,
                           offsets[1] * normals[0].x - offsets[0] * normals[1].x},
                 1 / v2_cross(normals[0], normals[1]));
}

static bool has_steep_wall(const tc_pocket *pocket, tc_vec3 up, double pitch) {
    for (int k = 0; k < pocket->count; k++)
        if (v2_dot(v2_along(k * TC_TURN / pocket->count), (tc_vec2){up.x, up.y}) >
            sin(pitch) + 1e-6)
            return true;
    return false;
}

// A pocket's end is parallel to the cut face, so it needs a roof only where that lies on the bed.
// There the first layer spreads, and would narrow a mouth that had no chamfer.
bool tc_design_pocket(const tc_profile *profile, tc_pin_size size, tc_vec3 up, tc_pocket *pocket) {
    double pitch = tc_roof_pitch(profile), radius = size.width / 2 + profile->pin_clearance_mm,
           depth = size.depth + profile->pin_clearance_mm;
    *pocket = size.is_dowel ? prism_of(TC_DOWEL_SIDES, radius, depth + DOWEL_EXCESS_MM / 2)
                            : prism_of(4, radius, depth);
    if (up.z > cos(0.1 * TC_DEGREE)) {
        if (pitch == 0)
            return false;
        double spread = fmax(profile->first_layer_compensation_mm, profile->nozzle_mm);
        pocket->roof = radius / tan(pitch);
        pocket->chamfer = fmin(spread / tan(pitch), CHAMFER_SHARE * pocket->depth);
        pocket->flare = 1 + pocket->chamfer * tan(pitch) / radius;
        return true;
    }
    tc_build build = tc_build_along(up, profile->overhang_deg * TC_DEGREE);
    if (face_is_steep(&(tc_face){.normal = {0, 0, -1}, .slack = 1e-6}, build, 1))
        return false;
    if (!has_steep_wall(pocket, up, pitch))
        return true;
    if (pitch > 0)
        add_gable(pocket, atan2(up.y, up.x), pitch);
    return pitch > 0;
}

/// The cross-section at one depth. With a scale of 0, it is a point.
typedef struct {
    double level, scale;
} course;

static tc_vec3 corner_of(const tc_pocket *pocket, course c, int k) {
    tc_vec2 corner = v2_scale(pocket->corners[k % pocket->count], c.scale);
    return (tc_vec3){corner.x, corner.y, c.level};
}

/// The facets between two courses face outwards as the second is further along w, unless `inwards`.
static void add_band(tc_arena *arena, tc_points3 *facets, const tc_pocket *pocket,
                     const tc_frame *frame, course from, course to, bool inwards) {
    for (int k = 0; k < pocket->count; k++) {
        tc_vec3 quad[4] = {corner_of(pocket, from, k), corner_of(pocket, from, k + 1),
                           corner_of(pocket, to, k + 1), corner_of(pocket, to, k)};
        for (int half = 0; half < (to.scale > 0 ? 2 : 1); half++) {
            TC_PUSH(arena, *facets, frame_point(frame, quad[0]));
            TC_PUSH(arena, *facets, frame_point(frame, quad[half + (inwards ? 2 : 1)]));
            TC_PUSH(arena, *facets, frame_point(frame, quad[half + (inwards ? 1 : 2)]));
        }
    }
}

/// Band i runs from course i to the next: the chamfer, the walls and the end.
static course course_of(const tc_pocket *p, int i) {
    const course courses[] = {
        {0, p->flare}, {p->chamfer, 1}, {p->depth, 1}, {p->depth + p->roof, 0}};
    return courses[i];
}

void tc_add_pocket(tc_arena *arena, tc_points3 *facets, const tc_pocket *pocket,
                   const tc_frame *frame) {
    for (int i = pocket->chamfer > 0 ? 0 : 1; i < 3; i++)
        add_band(arena, facets, pocket, frame, course_of(pocket, i), course_of(pocket, i + 1),
                 true);
}

void tc_add_pin(tc_arena *arena, tc_points3 *facets, tc_pin_size size, tc_vec2 corner) {
    double radius = size.width / 2, length = 2 * size.depth;
    tc_pocket pin = prism_of(4, radius, length);
    tc_frame frame = {{corner.x, corner.y + radius, radius}, {0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
    add_band(arena, facets, &pin, &frame, (course){0, 1}, (course){0, 0}, true);
    add_band(arena, facets, &pin, &frame, (course){0, 1}, (course){length, 1}, false);
    add_band(arena, facets, &pin, &frame, (course){length, 1}, (course){length, 0}, false);
}

tc_vec3 tc_pocket_reach(const tc_pocket *pocket, double wall) {
    tc_vec3 reach = {0, 0, pocket->depth + pocket->roof + wall};
    for (int k = 0; k < pocket->count; k++) {
        reach.x = fmax(reach.x, fabs(pocket->corners[k].x) * pocket->flare + wall);
        reach.y = fmax(reach.y, fabs(pocket->corners[k].y) * pocket->flare + wall);
    }
    return reach;
}

/// Whether the triangle meets the convex body that the bands from `first` to `last` bound, with its
/// planes moved out by the wall. The mouth is open, so little beyond it counts.
static bool meets_bands(const tc_pocket *pocket, int first, int last, double wall, tc_triangle t) {
    tc_polygon s;
    polygon_start(&s, t);
    tc_vec3 reach = tc_pocket_reach(pocket, wall);
    tc_polygon_trim(&s, (tc_plane){{0, 0, -1}, wall / 8});
    tc_polygon_trim(
        &s, (tc_plane){{0, 0, 1}, course_of(pocket, last + 1).level + (last == 2 ? wall : 0)});
    for (int sign = -1; sign <= 1; sign += 2) {
        tc_polygon_trim(&s, (tc_plane){{sign, 0, 0}, reach.x});
        tc_polygon_trim(&s, (tc_plane){{0, sign, 0}, reach.y});
    }
    for (int i = first; i <= last; i++) {
        for (int k = 0; k < pocket->count && s.count > 0; k++) {
            tc_vec3 a = corner_of(pocket, course_of(pocket, i), k);
            tc_vec3 normal =
                v3_unit(v3_cross(v3_sub(corner_of(pocket, course_of(pocket, i), k + 1), a),
                                 v3_sub(corner_of(pocket, course_of(pocket, i + 1), k), a)));
            tc_polygon_trim(&s, (tc_plane){normal, v3_dot(normal, a) + wall});
        }
    }
    return s.count > 0;
}

bool tc_pocket_is_near(const tc_pocket *pocket, double wall, tc_triangle triangle) {
    return meets_bands(pocket, 1, 2, wall, triangle) ||
           (pocket->chamfer > 0 && meets_bands(pocket, 0, 0, wall, triangle));
}
