#include "printability/overhang.h"

#include "geometry/calipers.h"
#include "geometry/hull.h"

static bool is_on_bed(const tc_rest *rest, double level) {
    return level - rest->levels.low < rest->piece->solid->hair;
}

static bool is_carried(const tc_rest *rest, long patch) {
    return rest->overhang_of && (!rest->overhang_of[patch] ||
                                 !rest->overhangs.at[rest->overhang_of[patch] - 1].supported);
}

tc_need tc_patch_need(const tc_rest *rest, const tc_patch *patch) {
    const tc_solid *solid = rest->piece->solid;
    tc_range excess =
        range_around(-v3_dot(patch_face(solid, patch)->normal, rest->build.up) - rest->build.sine,
                     patch_bend(solid, patch));
    if (!rest->too_steep || !piece_share(rest->piece, patch) || excess.high <= 0 ||
        is_carried(rest, patch - solid->patches.at))
        return TC_NO_FACET;
    tc_range levels = cuboid_extent(&patch->box, rest->build.up);
    if (is_on_bed(rest, levels.high))
        return TC_NO_FACET;
    return excess.low > TC_SUPPORT_SLACK && !is_on_bed(rest, levels.low) ? TC_EVERY_FACET
                                                                         : TC_SOME_FACETS;
}

bool tc_needs_support(const tc_rest *rest, const tc_walk *walk) {
    const tc_solid *solid = rest->piece->solid;
    tc_face face = solid->faces.at[solid->face_of[walk->facet]];
    face.slack = face.slack < TC_SUPPORT_SLACK ? face.slack : TC_SUPPORT_SLACK;
    if (face.curved)
        face.normal = v3_unit(triangle_area(walk->triangle));
    return rest->too_steep && face_is_steep(&face, rest->build, 1) &&
           !is_carried(rest, solid->patch_of[walk->facet]) &&
           !is_on_bed(rest, triangle_extent(walk->triangle, rest->build.up).high);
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
static bool is_spanned(const tc_rest *rest, tc_vec3 point) {
    const tc_solid *solid = rest->piece->solid;
    double level = v3_dot(point, rest->build.up);
    for (const tc_overhang *o = rest->overhangs.at; o < TC_END(rest->overhangs); o++)
        if (!o->supported && ranges_overlap(o->levels, range_around(level, solid->hair)))
            for (int i = 0; i < o->patches.count; i++)
                if (is_in_box(&solid->patches.at[o->patches.at[i]].box, point, solid->hair))
                    return true;
    return false;
}

bool tc_edge_needs_support(const tc_rest *rest, const tc_frame *frame, double level, tc_vec2 from,
                           tc_vec2 to) {
    tc_vec2 edge = v2_sub(to, from), middle = v2_mix(from, to, 0.5);
    tc_face wall = {.normal = v3_unit(frame_lift(frame, (tc_vec2){edge.y, -edge.x})),
                    .slack = atan2(rest->piece->solid->tolerance, v2_length(edge))};
    tc_vec3 point = frame_point(frame, (tc_vec3){middle.x, middle.y, level});
    double rise = fabs(v3_dot(frame_lift(frame, edge), rest->build.up));
    return face_is_steep(&wall, rest->build, 1) &&
           !is_on_bed(rest, v3_dot(point, rest->build.up) + rise / 2) && !is_spanned(rest, point);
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
static double add_lean(tc_rest *rest, const tc_face *face, double area, double lowest) {
    double sine = -v3_dot(face->normal, rest->build.up);
    if (sine <= 0)
        return 0;
    sine = sine < 1 ? sine : 1;
    if (leans_further(sine, rest->overhang_sine, face->slack))
        rest->overhang_sine = sine;
    if (face_is_steep(face, rest->build, 1)) {
        rest->steep_area += area * sine;
        rest->steep_at_bed |= is_on_bed(rest, lowest);
        rest->too_steep = true;
    } else if (leans_further(sine, rest->gentle_sine, face->slack)) {
        rest->gentle_sine = sine;
    }
    return sine > rest->build.sine ? area * (sine - rest->build.sine) : 0;
}

static double add_cut(tc_rest *rest) {
    const tc_piece *piece = rest->piece;
    tc_face cut = piece_cut_face(piece);
    tc_range rim = tc_extent3(piece->rim, rest->build.up);
    if (is_on_bed(rest, rim.high)) {
        rest->contact_area += piece->cut_area;
        return 0;
    }
    rest->cut_is_steep = face_is_steep(&cut, rest->build, 1);
    return add_lean(rest, &cut, piece->cut_area, rim.low);
}

/// Takes in what the piece has of a patch. Returns how much of a level ledge that amounts to.
static double add_patch(tc_rest *rest, const tc_patch *patch, const tc_measure *share) {
    const tc_face *face = patch_face(rest->piece->solid, patch);
    tc_vec3 up = rest->build.up;
    tc_range bounds = cuboid_extent(&patch->box, up);
    if (!is_on_bed(rest, bounds.low))
        return add_lean(rest, face, share->area, bounds.low);
    if (is_on_bed(rest, bounds.high)) {
        rest->contact_area -= v3_dot(share->vector, up);
        return 0;
    }
    tc_range off_bed = TC_NOTHING;
    double area = 0;
    for (tc_walk walk = walk_patch(rest->piece, patch); walk_on(&walk);) {
        tc_range levels = triangle_extent(walk.triangle, up);
        if (is_on_bed(rest, levels.high)) {
            rest->contact_area -= v3_dot(triangle_area(walk.triangle), up);
        } else {
            area += v3_length(triangle_area(walk.triangle));
            off_bed = range_join(off_bed, levels);
        }
    }
    return range_is_empty(off_bed) ? 0 : add_lean(rest, face, area, off_bed.low);
}

tc_rest tc_piece_rest(const tc_piece *piece, tc_build build) {
    const tc_solid *solid = piece->solid;
    tc_rest rest = {.piece = piece, .build = build, .levels = tc_piece_extent(piece, build.up)};
    double ledge = piece->is_cut ? add_cut(&rest) : 0;
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++) {
        if (!piece_may_reach(piece, &b->box) ||
            (bundle_sines(b, build.up).high <= 0 &&
             !is_on_bed(&rest, cuboid_extent(&b->box, build.up).low)))
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++) {
            const tc_measure *share = piece_share(piece, &solid->patches.at[id]);
            if (share)
                ledge += add_patch(&rest, &solid->patches.at[id], share);
        }
    }
    rest.too_steep |= ledge > solid->hair * solid->size;
    return rest;
}

double tc_contact_length(tc_arena *arena, const tc_rest *rest) {
    tc_arena scratch = tc_scratch(arena);
    const tc_piece *piece = rest->piece;
    const tc_solid *solid = piece->solid;
    tc_frame bed = tc_frame_around(solid->centroid, rest->build.up);
    tc_points2 contact = {0};
    for (int i = 0; i < piece->rim.count; i++)
        if (is_on_bed(rest, v3_dot(piece->rim.at[i], bed.w)))
            TC_PUSH(&scratch, contact, frame_project(&bed, piece->rim.at[i]));
    for (int id = 0; id < solid->patches.count; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        if (!piece_share(piece, patch) || !is_on_bed(rest, cuboid_extent(&patch->box, bed.w).low))
            continue;
        for (int i = patch->points.first; i < patch->points.end; i++) {
            tc_vec3 point = patch_point(solid, i);
            if (is_on_bed(rest, v3_dot(point, bed.w)) && piece_depth(piece, point) > 0)
                TC_PUSH(&scratch, contact, frame_project(&bed, point));
        }
    }
    double length = tc_narrowest_box(&scratch, tc_hull(&scratch, contact)).length;
    tc_arena_free(&scratch);
    return length;
}

tc_tips tc_hanging_tips(tc_arena *arena, const tc_rest *rest) {
    return tc_downward_tips(arena, rest->piece, rest->build.up,
                            rest->levels.low + rest->piece->solid->hair);
}
