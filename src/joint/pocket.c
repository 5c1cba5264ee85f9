#include "joint/pocket.h"

/// Ceilings use this share of the allowance, because slicers differ on what lies at the limit.
static const double MARGIN = 0.9;

/// A roof with less pitch would be over ten times as high as the pocket is half wide.
static const double LEAST_PITCH = 5 * TC_DEGREE;

/// A chamfer takes at most this share of a pocket's depth, and leaves the rest to guide the pin.
static const double CHAMFER_SHARE = 1.0 / 3;

static tc_pocket square_of(double radius, double depth) {
    return (tc_pocket){{{radius, -radius}, {radius, radius}, {-radius, radius}, {-radius, -radius}},
                       4,
                       depth,
                       .flare = 1};
}

/// Puts a gable on the cross-section: two walls at `pitch` from `up`, which touch the square.
static void add_gable(tc_pocket *pocket, double up, double pitch) {
    const tc_pocket square = *pocket;
    tc_vec2 normals[2];
    double offsets[2];
    int touching[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        normals[side] = v2_along(up + (side ? 1 : -1) * (TC_QUARTER_TURN - pitch));
        for (int k = 1; k < 4; k++)
            if (v2_dot(v2_sub(square.corners[k], square.corners[touching[side]]), normals[side]) >
                0)
                touching[side] = k;
        offsets[side] = v2_dot(square.corners[touching[side]], normals[side]);
    }
    pocket->count = 0;
    for (int k = touching[1]; pocket->count == 0 || k != (touching[0] + 1) % 4; k = (k + 1) % 4)
        pocket->corners[pocket->count++] = square.corners[k];
    pocket->corners[pocket->count++] =
        v2_scale((tc_vec2){offsets[0] * normals[1].y - offsets[1] * normals[0].y,
                           offsets[1] * normals[0].x - offsets[0] * normals[1].x},
                 1 / v2_cross(normals[0], normals[1]));
}

// A pocket's end is parallel to the cut face, so it needs a roof only where that lies on the bed.
// There the first layer spreads, and would narrow a mouth that had no chamfer.
bool tc_design_pocket(const tc_profile *profile, tc_pin_size size, tc_vec3 up, tc_pocket *pocket) {
    double allowance = profile->overhang_deg * TC_DEGREE,
           pitch = MARGIN * fmin(allowance, 45 * TC_DEGREE);
    double radius = size.width / 2 + profile->pin_clearance_mm;
    *pocket = square_of(radius, size.depth + profile->pin_clearance_mm);
    if (up.z > cos(0.1 * TC_DEGREE)) {
        double spread = fmax(profile->first_layer_compensation_mm, profile->nozzle_mm);
        pitch = fmax(pitch, 1e-3);
        pocket->roof = radius / tan(pitch);
        pocket->chamfer = fmin(spread / tan(pitch), CHAMFER_SHARE * pocket->depth);
        pocket->flare = 1 + pocket->chamfer * tan(pitch) / radius;
        return pitch >= LEAST_PITCH;
    }
    tc_build build = tc_build_along(up, allowance);
    if (face_is_steep(&(tc_face){.normal = {0, 0, -1}, .slack = 1e-6}, build, 1))
        return false;
    if (fmax(fabs(up.x), fabs(up.y)) <= sin(pitch) + 1e-6)
        return true;
    if (pitch >= LEAST_PITCH)
        add_gable(pocket, atan2(up.y, up.x), pitch);
    return pitch >= LEAST_PITCH;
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
    tc_pocket pin = square_of(radius, length);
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

/// A convex polygon in space. A triangle gains at most one corner from each plane.
typedef struct {
    tc_vec3 at[32];
    int count;
} shard;

/// Keeps what is behind `plane`.
static void trim(shard *s, tc_plane plane) {
    shard kept;
    kept.count = 0;
    for (int i = 0; i < s->count && kept.count + 2 <= TC_COUNT(kept.at); i++) {
        tc_vec3 a = s->at[i], b = s->at[(i + 1) % s->count];
        double from = plane_height(plane, a), to = plane_height(plane, b);
        if (from < 0)
            kept.at[kept.count++] = a;
        if ((from < 0) != (to < 0))
            kept.at[kept.count++] = v3_mix(a, b, from / (from - to));
    }
    s->count = kept.count;
    for (int i = 0; i < kept.count; i++)
        s->at[i] = kept.at[i];
}

/// Whether the triangle meets the convex body that the bands from `first` to `last` bound, with its
/// planes moved out by the wall. The mouth is open, so little beyond it counts.
static bool meets_bands(const tc_pocket *pocket, int first, int last, double wall, tc_triangle t) {
    shard s = {{t.at[0], t.at[1], t.at[2]}, 3};
    tc_vec3 reach = tc_pocket_reach(pocket, wall);
    trim(&s, (tc_plane){{0, 0, -1}, wall / 8});
    trim(&s, (tc_plane){{0, 0, 1}, course_of(pocket, last + 1).level + (last == 2 ? wall : 0)});
    for (int sign = -1; sign <= 1; sign += 2) {
        trim(&s, (tc_plane){{sign, 0, 0}, reach.x});
        trim(&s, (tc_plane){{0, sign, 0}, reach.y});
    }
    for (int i = first; i <= last; i++) {
        for (int k = 0; k < pocket->count && s.count > 0; k++) {
            tc_vec3 a = corner_of(pocket, course_of(pocket, i), k);
            tc_vec3 normal =
                v3_unit(v3_cross(v3_sub(corner_of(pocket, course_of(pocket, i), k + 1), a),
                                 v3_sub(corner_of(pocket, course_of(pocket, i + 1), k), a)));
            trim(&s, (tc_plane){normal, v3_dot(normal, a) + wall});
        }
    }
    return s.count > 0;
}

bool tc_pocket_is_near(const tc_pocket *pocket, double wall, tc_triangle triangle) {
    return meets_bands(pocket, 1, 2, wall, triangle) ||
           (pocket->chamfer > 0 && meets_bands(pocket, 0, 0, wall, triangle));
}
