#include "printability/overhang.h"

#include "geometry/calipers.h"
#include "geometry/hull.h"

static bool is_on_bed(const tc_pose *pose, double level) {
    return level - pose->levels.low < pose->piece->solid->hair;
}

static bool is_carried(const tc_pose *pose, long patch) {
    return pose->overhang_of && (!pose->overhang_of[patch] ||
                                 !pose->overhangs.at[pose->overhang_of[patch] - 1].supported);
}

tc_need tc_patch_need(const tc_pose *pose, const tc_patch *patch) {
    const tc_solid *solid = pose->piece->solid;
    if (!pose->too_steep || !piece_share(pose->piece, patch))
        return TC_NO_FACET;
    double lean = -v3_dot(patch->normal, pose->build.up) - pose->build.sine;
    bool is_clear = fabs(lean) > patch->bend + TC_SUPPORT_SLACK; // so the face need not be fetched
    tc_range excess = range_around(lean, is_clear ? 0 : patch_bend(solid, patch));
    if (excess.high <= 0 || is_carried(pose, patch - solid->patches.at))
        return TC_NO_FACET;
    tc_range levels = cuboid_extent(&patch->box, pose->build.up);
    if (is_on_bed(pose, levels.high))
        return TC_NO_FACET;
    return excess.low > TC_SUPPORT_SLACK && !is_on_bed(pose, levels.low) ? TC_EVERY_FACET
                                                                         : TC_SOME_FACETS;
}

bool tc_needs_support(const tc_pose *pose, const tc_walk *walk) {
    const tc_solid *solid = pose->piece->solid;
    tc_face face = solid->faces.at[solid->face_of[walk->facet]];
    face.slack = face.slack < TC_SUPPORT_SLACK ? face.slack : TC_SUPPORT_SLACK;
    if (face.curved)
        face.normal = v3_unit(triangle_area(walk->triangle));
    return pose->too_steep && face_is_steep(&face, pose->build, 1) &&
           !is_carried(pose, solid->patch_of[walk->facet]) &&
           !is_on_bed(pose, triangle_extent(walk->triangle, pose->build.up).high);
}

static bool is_in_box(const tc_cuboid *box, tc_vec3 point, double margin) {
    tc_vec3 off = v3_sub(point, box->centre);
    for (int k = 0; k < 3; k++) {
        double arm = v3_length(box->arms[k]);
        if (fabs(v3_dot(off, box->arms[k])) > arm * (arm + margin))
            return false;
    }
    return true;
}

/// Whether `point` is on steep surface that is carried.
static bool is_spanned(const tc_pose *pose, tc_vec3 point) {
    const tc_solid *solid = pose->piece->solid;
    double level = v3_dot(point, pose->build.up);
    for (int k = 0; k < pose->spanned.count; k++) {
        const tc_overhang *o = &pose->overhangs.at[pose->spanned.at[k]];
        if (!ranges_overlap(o->levels, range_around(level, solid->hair)))
            continue;
        for (int i = 0; i < o->patches.count; i++)
            if (is_in_box(&solid->patches.at[o->patches.at[i]].box, point, solid->hair))
                return true;
    }
    return false;
}

bool tc_edge_needs_support(const tc_pose *pose, const tc_frame *frame, double level, tc_vec2 from,
                           tc_vec2 to) {
    tc_vec2 edge = v2_sub(to, from), middle = v2_mix(from, to, 0.5);
    tc_face wall = {.normal = v3_unit(frame_lift(frame, (tc_vec2){edge.y, -edge.x})),
                    .slack = atan2(pose->piece->solid->tolerance, v2_length(edge))};
    tc_vec3 point = frame_point(frame, (tc_vec3){middle.x, middle.y, level});
    double rise = fabs(v3_dot(frame_lift(frame, edge), pose->build.up));
    return face_is_steep(&wall, pose->build, 1) &&
           !is_on_bed(pose, v3_dot(point, pose->build.up) + rise / 2) && !is_spanned(pose, point);
}

/// Whether a lean with this `sine` exceeds one with the sine `known` by more than `slack`. An angle
/// is under twice its own sine, which mostly settles it without trigonometry.
static bool leans_further(double sine, double known, double slack) {
    return sine > known &&
           2 * (sine * sqrt(1 - known * known) - known * sqrt(1 - sine * sine)) > slack &&
           asin(sine) > asin(known) + slack;
}

/// Takes in `area` of a face that is off the bed. Returns how much of a level ledge that amounts
/// to.
static double add_lean(tc_pose *pose, const tc_face *face, double area, double lowest) {
    double sine = -v3_dot(face->normal, pose->build.up);
    if (sine <= 0)
        return 0;
    sine = sine < 1 ? sine : 1;
    if (leans_further(sine, pose->overhang_sine, face->slack))
        pose->overhang_sine = sine;
    if (face_is_steep(face, pose->build, 1)) {
        pose->steep_area += area * sine;
        pose->steep_at_bed |= is_on_bed(pose, lowest);
        pose->too_steep = true;
    } else if (leans_further(sine, pose->gentle_sine, face->slack)) {
        pose->gentle_sine = sine;
    }
    return sine > pose->build.sine ? area * (sine - pose->build.sine) : 0;
}

static double add_cut(tc_pose *pose) {
    const tc_piece *piece = pose->piece;
    tc_face cut = piece_cut_face(piece);
    tc_range rim = tc_extent3(piece->rim, pose->build.up);
    if (is_on_bed(pose, rim.high)) {
        pose->contact_area += piece->cut_area;
        return 0;
    }
    pose->cut_is_steep = face_is_steep(&cut, pose->build, 1);
    return add_lean(pose, &cut, piece->cut_area, rim.low);
}

/// The sine of the least lean of a face that may count as on the bed. What a steeper one has within
/// a hair of it is a few hairs wide.
static const double NEARLY_LEVEL = 0.99;

/// Whether faces with these `sines` neither lie on the bed, nor have a lean that is news.
static bool are_plain(const tc_pose *pose, tc_range sines, double slack) {
    return sines.low > -NEARLY_LEVEL && sines.high < NEARLY_LEVEL &&
           sines.high <= pose->build.sine && sines.high <= pose->gentle_sine + slack / 2;
}

/// Takes in what the piece has of a patch. Returns how much of a level ledge that amounts to.
/// `slack` is at least that of its face, which is fetched only where it matters.
static double add_patch(tc_pose *pose, const tc_patch *patch, const tc_measure *share,
                        double slack) {
    const tc_face *face = patch_face(pose->piece->solid, patch);
    tc_vec3 up = pose->build.up;
    tc_range sine = range_around(-v3_dot(patch->normal, up), 0);
    if (are_plain(pose, sine, 0) ||
        (are_plain(pose, sine, slack) && are_plain(pose, sine, face->slack)))
        return 0;
    tc_range bounds = cuboid_extent(&patch->box, up);
    if (!is_on_bed(pose, bounds.low) && pose->too_steep && sine.low > pose->build.sine + slack &&
        sine.low <= pose->overhang_sine) {
        pose->steep_area += share->area * sine.low;
        return 0;
    }
    if (!is_on_bed(pose, bounds.low))
        return add_lean(pose, face, share->area, bounds.low);
    if (is_on_bed(pose, bounds.high)) {
        pose->contact_area -= v3_dot(share->vector, up);
        return 0;
    }
    tc_range off_bed = TC_NOTHING;
    double area = 0;
    for (tc_walk walk = walk_patch(pose->piece, patch); walk_on(&walk);) {
        tc_range levels = triangle_extent(walk.triangle, up);
        if (is_on_bed(pose, levels.high)) {
            pose->contact_area -= v3_dot(triangle_area(walk.triangle), up);
        } else {
            area += v3_length(triangle_area(walk.triangle));
            off_bed = range_join(off_bed, levels);
        }
    }
    return range_is_empty(off_bed) ? 0 : add_lean(pose, face, area, off_bed.low);
}

/// Takes in a bundle at once, if it is off the bed and has no lean that is news. Returns whether it
/// did.
static bool add_bundle(tc_pose *pose, const tc_bundle *bundle) {
    const tc_piece *piece = pose->piece;
    tc_vec3 up = pose->build.up;
    tc_range sines = bundle_sines(bundle, up);
    if (are_plain(pose, sines, 0))
        return true;
    if (is_on_bed(pose, cuboid_extent(&bundle->box, up).low))
        return false;
    if (sines.high <= fmin(pose->gentle_sine, pose->build.sine))
        return true;
    bool is_steep = pose->too_steep && sines.low > pose->build.sine + bundle->slack &&
                    fmin(sines.high, 1) <= pose->overhang_sine &&
                    (!piece->is_cut || cuboid_extent(&bundle->box, piece->cut.normal).low >
                                           piece->cut.offset + piece->solid->tolerance);
    pose->steep_area -= is_steep ? v3_dot(bundle->facing, up) : 0;
    return is_steep;
}

tc_pose tc_piece_pose(const tc_piece *piece, tc_build build) {
    const tc_solid *solid = piece->solid;
    tc_pose pose = {.piece = piece, .build = build, .levels = tc_piece_extent(piece, build.up)};
    double ledge = piece->is_cut ? add_cut(&pose) : 0;
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++) {
        if (!piece_may_reach(piece, &b->box) || add_bundle(&pose, b))
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++) {
            const tc_measure *share = piece_share(piece, &solid->patches.at[id]);
            if (share)
                ledge += add_patch(&pose, &solid->patches.at[id], share, b->slack);
        }
    }
    pose.too_steep |= ledge > solid->hair * solid->size;
    return pose;
}

static void add_contact(tc_arena *arena, const tc_pose *pose, const tc_frame *bed,
                        const tc_patch *patch, tc_points2 *contact) {
    if (!piece_share(pose->piece, patch) ||
        !is_on_bed(pose, cuboid_extent(&patch->box, bed->w).low))
        return;
    for (int i = patch->points.first; i < patch->points.end; i++) {
        tc_vec3 point = patch_point(pose->piece->solid, i);
        if (is_on_bed(pose, v3_dot(point, bed->w)) && piece_depth(pose->piece, point) > 0)
            TC_PUSH(arena, *contact, frame_project(bed, point));
    }
}

double tc_contact_length(tc_arena *arena, const tc_pose *pose) {
    tc_arena scratch = tc_scratch(arena);
    const tc_piece *piece = pose->piece;
    const tc_solid *solid = piece->solid;
    tc_frame bed = tc_frame_around(solid->centroid, pose->build.up);
    tc_points2 contact = {0};
    for (int i = 0; i < piece->rim.count; i++)
        if (is_on_bed(pose, v3_dot(piece->rim.at[i], bed.w)))
            TC_PUSH(&scratch, contact, frame_project(&bed, piece->rim.at[i]));
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++)
        if (is_on_bed(pose, cuboid_extent(&b->box, bed.w).low))
            for (int id = b->patches.first; id < b->patches.end; id++)
                add_contact(&scratch, pose, &bed, &solid->patches.at[id], &contact);
    double length = tc_narrowest_box(&scratch, tc_hull(&scratch, contact)).length;
    tc_arena_free(&scratch);
    return length;
}

tc_tips tc_hanging_tips(tc_arena *arena, const tc_pose *pose) {
    return tc_downward_tips(arena, pose->piece, pose->build.up,
                            pose->levels.low + pose->piece->solid->hair);
}
