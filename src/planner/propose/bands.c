// Bands on which both pieces rest.
#include "planner/propose/bands.h"

#include "geometry/hull.h"

/// Where bands are open, the sweep samples them this far apart.
static const double SWEEP_STEP = 2 * TC_DEGREE;
static const tc_effort SWEEP_STOPS = {1e7, 20, 2000};

/// The highest point that needs support in some build, as far as it has been looked for.
typedef struct {
    tc_build build;
    double level;
    tc_vec3 point;
    int face; ///< -1 until a point is found
} summit;

static void climb_to(summit *s, tc_vec3 point, int face) {
    if (v3_dot(point, s->build.up) > s->level)
        *s = (summit){s->build, v3_dot(point, s->build.up), point, face};
}

static bool may_raise(const summit *s, const tc_bundle *bundle) {
    return bundle_sines(bundle, s->build.up).high > s->build.sine &&
           cuboid_extent(&bundle->box, s->build.up).high > s->level;
}

static void climb_patch(summit *s, const tc_solid *solid, const tc_patch *patch) {
    if (cuboid_extent(&patch->box, s->build.up).high > s->level &&
        face_is_steep(patch_face(solid, patch), s->build, TC_SEARCH_SLACK))
        for (int i = patch->points.first; i < patch->points.end; i++)
            climb_to(s, patch_point(solid, i), patch->face);
}

/// Returns the face that has the point, if that is higher than `highest` and so replaces it, or -1.
/// One point of each bundle gives a level that most of the boxes stay under.
static int find_highest_need(const tc_view *view, double angle, double allowance,
                             tc_vec2 *highest) {
    const tc_solid *solid = view->solid;
    const tc_bundle *end = TC_END(solid->bundles);
    summit s = {.build = tc_build_along(view_up(view, angle), allowance), .face = -1};
    s.level = v2_dot(*highest, v2_left_of(angle)) + v3_dot(view->part.frame.origin, s.build.up);
    for (const tc_bundle *bundle = solid->bundles.at; bundle < end; bundle++) {
        const tc_patch *patch = &solid->patches.at[bundle->patches.first];
        if (bundle_sines(bundle, s.build.up).high > s.build.sine &&
            v3_dot(patch_point(solid, patch->points.first), s.build.up) > s.level &&
            face_is_steep(patch_face(solid, patch), s.build, TC_SEARCH_SLACK))
            climb_to(&s, patch_point(solid, patch->points.first), patch->face);
    }
    for (const tc_bundle *bundle = solid->bundles.at; bundle < end; bundle++)
        if (may_raise(&s, bundle))
            for (int id = bundle->patches.first; id < bundle->patches.end; id++)
                climb_patch(&s, solid, &solid->patches.at[id]);
    if (s.face >= 0)
        *highest = view_point(view, s.point);
    return s.face;
}

tc_needs tc_needs_at(const tc_view *view, double angle, double allowance) {
    tc_vec2 up = v2_left_of(angle), down = v2_scale(up, -1);
    tc_needs needs = {
        .strait = {tc_hull_extreme(view->silhouette, up), tc_hull_extreme(view->silhouette, down)}};
    needs.faces[TC_RIGHT] = find_highest_need(view, angle, allowance, &needs.strait.right);
    needs.faces[TC_LEFT] =
        find_highest_need(view, angle + TC_HALF_TURN, allowance, &needs.strait.left);
    return needs;
}

void tc_add_band(tc_arena *arena, const tc_view *view, tc_splits *bands, tc_split band) {
    if (range_width(band.offsets) < -view->solid->tolerance)
        return;
    band.offsets = tc_split_offsets(band.offsets, view->solid->tolerance / 2);
    TC_PUSH(arena, *bands, band);
}

static tc_split band_through(tc_strait strait, double angle) {
    return (tc_split){
        angle, tc_strait_offsets(strait, angle), {angle, angle + TC_HALF_TURN}, {true, true}};
}

/// How far a base at `angle` must turn counter-clockwise before `face`, given `share` of its slack,
/// is no longer too steep.
static double turn_to_relieve(const tc_view *view, int face, double angle, double allowance,
                              double share) {
    if (face < 0)
        return INFINITY;
    const tc_face *f = &view->solid->faces.at[face];
    tc_vec2 outward = frame_flatten(&view->part.frame, f->normal);
    double steepest = tc_unwrap(v2_angle(outward) + TC_QUARTER_TURN, angle);
    double radius = acos(fmin(1, sin(allowance + share * f->slack) / v2_length(outward)));
    return steepest + radius - angle;
}

/// How far a closed band stays closed: until the line clears the two points that close it, or one
/// of their faces stops being too steep.
static double turn_to_open(const tc_view *view, tc_needs needs, double angle, double allowance,
                           double share) {
    double turn = tc_strait_turn(needs.strait, angle, 1, share * view->solid->tolerance);
    turn = fmin(turn, turn_to_relieve(view, needs.faces[TC_RIGHT], angle, allowance, share));
    return fmin(
        turn, turn_to_relieve(view, needs.faces[TC_LEFT], angle + TC_HALF_TURN, allowance, share));
}

/// Turns through a half turn, skipping the closed bands. A band opens a little early, by the slack,
/// so the angle at which it opens exactly is the next to be tried.
static void sweep(tc_arena *arena, const tc_view *view, double allowance, double start,
                  tc_splits *bands) {
    double angle = start, exact = start;
    for (int steps = tc_view_effort(view, SWEEP_STOPS); steps > 0 && angle < start + TC_HALF_TURN;
         steps--) {
        tc_needs needs = tc_needs_at(view, angle, allowance);
        if (tc_strait_turn(needs.strait, angle, 1, TC_SEARCH_SLACK * view->solid->tolerance) > 0) {
            exact = angle + turn_to_open(view, needs, angle, allowance, 0);
            angle += fmax(turn_to_open(view, needs, angle, allowance, TC_SEARCH_SLACK), 0) + 1e-9;
        } else {
            tc_add_band(arena, view, bands, band_through(needs.strait, angle));
            angle = exact > angle ? fmin(exact, angle + SWEEP_STEP) : angle + SWEEP_STEP;
        }
    }
}

tc_splits tc_common_base_bands(tc_arena *arena, const tc_view *view, double allowance,
                               tc_reals angles) {
    tc_splits bands = {0};
    for (int i = 0; i < angles.count; i++)
        tc_add_band(arena, view, &bands,
                    band_through(tc_needs_at(view, angles.at[i], allowance).strait, angles.at[i]));
    if (angles.count > 0)
        sweep(arena, view, allowance, angles.at[0] + SWEEP_STEP / 2, &bands);
    return bands;
}

void tc_avoid_tips(tc_arena *arena, const tc_view *view, tc_split *band) {
    tc_arena scratch = tc_scratch(arena);
    tc_piece whole = tc_piece_whole(view->solid);
    for (int side = 0; side < 2; side++) {
        if (!band->on_cut[side])
            continue;
        // A tip behind the band is in the other piece, whichever of its lines is taken.
        tc_vec3 up = view_up(view, band->bases[side]);
        double behind = side == TC_LEFT ? band->offsets.low : -band->offsets.high;
        tc_tips tips =
            tc_downward_tips(&scratch, &whole, up, behind + v3_dot(view->part.frame.origin, up));
        for (int i = 0; i < tips.count; i++) {
            double offset = v2_dot(view_point(view, tips.at[i].point), v2_left_of(band->angle));
            band->offsets =
                range_meet(band->offsets, side == TC_LEFT ? (tc_range){offset, INFINITY}
                                                          : (tc_range){-INFINITY, offset});
        }
    }
    tc_arena_free(&scratch);
}
