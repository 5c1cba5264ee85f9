#include "assembly/pocket.h"

/// Ceilings use this share of the allowance, because slicers differ on what lies at the limit.
static const double MARGIN = 0.9;

/// A roof with less pitch would be over ten times as high as the pocket is half wide.
static const double LEAST_PITCH = 5 * TC_DEGREE;

// A pocket's end is parallel to the cut face, so it needs a roof only where that lies on the bed.
bool tc_design_pin(const tc_profile *profile, tc_frame axes, const tc_vec3 ups[2],
                   tc_pin_form *form) {
    double allowance = profile->overhang_deg * TC_DEGREE;
    *form = (tc_pin_form){.axes = axes,
                          .corners = {{1, -1}, {1, 1}, {-1, 1}, {-1, -1}},
                          .pitch = MARGIN * fmin(allowance, 45 * TC_DEGREE),
                          .pin_radius = profile->pin_width_mm / 2,
                          .pin_depth = profile->pin_depth_mm,
                          .radius = profile->pin_width_mm / 2 + profile->pin_clearance_mm,
                          .depth = profile->pin_depth_mm + profile->pin_clearance_mm};
    for (int side = 0; side < 2; side++) {
        double downward = v3_dot(axes.w, ups[side]) * (side == 0 ? 1 : -1);
        bool on_bed = downward > cos(0.1 * TC_DEGREE);
        bool tilted = fabs(v3_dot(axes.v, ups[side])) > sin(form->pitch) + 1e-6;
        if ((on_bed || tilted) && form->pitch < LEAST_PITCH)
            return false;
        if (!on_bed && downward > sin(allowance) + 1e-6)
            return false;
        form->roofs[side] = on_bed ? form->radius / tan(form->pitch) : 0;
        form->rhombic |= tilted;
    }
    for (int k = 0; form->rhombic && k < 4; k++) {
        double sign = k < 2 ? 1 : -1;
        form->corners[k] =
            k % 2 ? (tc_vec2){0, sign / sin(form->pitch)} : (tc_vec2){sign / cos(form->pitch), 0};
    }
    return true;
}

static void add_facet(tc_arena *arena, tc_points3 *facets, tc_vec3 a, tc_vec3 b, tc_vec3 c,
                      bool reversed) {
    TC_PUSH(arena, *facets, a);
    TC_PUSH(arena, *facets, reversed ? c : b);
    TC_PUSH(arena, *facets, reversed ? b : c);
}

/// A prism from a frame's plane to the level `top`, and a pyramid from there to the level `apex`.
typedef struct {
    double radius, top, apex;
} tower;

/// It faces outwards if it rises along w, unless `reversed`.
static void add_tower(tc_arena *arena, tc_points3 *facets, const tc_pin_form *form,
                      const tc_frame *frame, tower t, bool reversed) {
    tc_vec3 feet[4], heads[4], peak = v3_step(frame->origin, frame->w, t.apex);
    for (int k = 0; k < 4; k++) {
        feet[k] = v3_step(frame->origin, frame_lift(frame, form->corners[k]), t.radius);
        heads[k] = v3_step(feet[k], frame->w, t.top);
    }
    for (int k = 0, next = 1; k < 4; k++, next = (k + 1) % 4) {
        if (t.top != 0) {
            add_facet(arena, facets, feet[k], feet[next], heads[next], reversed);
            add_facet(arena, facets, feet[k], heads[next], heads[k], reversed);
        }
        add_facet(arena, facets, heads[k], heads[next], peak, reversed);
    }
}

void tc_add_pocket(tc_arena *arena, tc_points3 *facets, const tc_pin_form *form, tc_vec3 centre,
                   int side) {
    tc_frame frame = form->axes;
    frame.origin = centre;
    double way = side == 0 ? 1 : -1;
    add_tower(arena, facets, form, &frame,
              (tower){form->radius, way * form->depth, way * (form->depth + form->roofs[side])},
              side == 0);
}

void tc_add_pin(tc_arena *arena, tc_points3 *facets, const tc_pin_form *form, tc_vec2 centre) {
    tc_frame frame = {{centre.x, centre.y, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    double length = 2 * form->pin_depth;
    add_tower(arena, facets, form, &frame, (tower){form->pin_radius, length, length}, false);
    add_tower(arena, facets, form, &frame, (tower){form->pin_radius, 0, 0}, true);
}

tc_vec3 tc_pocket_reach(const tc_pin_form *form, double wall) {
    return (tc_vec3){form->corners[0].x * (form->radius + wall),
                     form->corners[1].y * (form->radius + wall),
                     form->depth + fmax(form->roofs[0], form->roofs[1]) + wall};
}

/// A convex polygon in space. A triangle gains at most one corner from each of 14 planes.
typedef struct {
    tc_vec3 at[32];
    int count;
} shard;

/// Keeps what is behind `plane`.
static void trim(shard *s, tc_plane plane) {
    shard kept = {.count = 0};
    for (int i = 0; i < s->count && kept.count + 2 <= TC_COUNT(kept.at); i++) {
        tc_vec3 a = s->at[i], b = s->at[(i + 1) % s->count];
        double from = plane_height(plane, a), to = plane_height(plane, b);
        if (from < 0)
            kept.at[kept.count++] = a;
        if ((from < 0) != (to < 0))
            kept.at[kept.count++] = v3_mix(a, b, from / (from - to));
    }
    *s = kept;
}

// The two pockets form a convex body. Its planes are moved out by the wall.
bool tc_pocket_is_near(const tc_pin_form *form, double wall, const tc_vec3 triangle[3]) {
    shard s = {{triangle[0], triangle[1], triangle[2]}, 3};
    for (int side = 0; side < 2; side++)
        trim(&s, (tc_plane){{0, 0, side == 0 ? 1 : -1}, form->depth + form->roofs[side] + wall});
    for (int k = 0; k < 4 && s.count > 0; k++) {
        tc_vec2 edge = v2_sub(form->corners[(k + 1) % 4], form->corners[k]);
        tc_vec3 outward = v3_unit((tc_vec3){edge.y, -edge.x, 0});
        trim(&s, (tc_plane){outward, form->radius + wall});
        double level = cos(form->pitch), rise = sin(form->pitch);
        for (int side = 0; side < 2; side++)
            if (form->roofs[side] > 0)
                trim(&s,
                     (tc_plane){{level * outward.x, level * outward.y, side == 0 ? rise : -rise},
                                level * form->radius + rise * form->depth + wall});
    }
    return s.count > 0;
}
