#include "assembly/joints.h"

#include "geometry/overlay.h"

#include <assert.h>

enum {
    EFFORT = 30000000
};

static tc_frame frame_of(const tc_view *view, const tc_parts_list *parts,
                         const tc_listed_cut *cut) {
    tc_vec3 w = cut->plane.normal, along = cut->axis;
    if (cut->joint == TC_BUTT || cut->joint == TC_LAP) {
        along =
            parts->has_objects ? tc_frame_around(view->part.frame.origin, w).u : view->part.frame.u;
        for (int side = 0; side < 2; side++) {
            tc_vec3 level = v3_cross(parts->pieces.at[cut->sides[side].first].outcome.up, w);
            if (v3_length(level) > sin(TC_DEGREE))
                along = level;
        }
    }
    along = v3_reject(along, w);
    tc_frame frame = tc_frame_around(plane_foot(cut->plane, view->part.frame.origin), w);
    if (v3_length(along) > sin(TC_DEGREE) / 2)
        frame = (tc_frame){frame.origin, v3_unit(along), v3_cross(w, v3_unit(along)), w};
    assert(fabs(v3_dot(frame.u, frame.w)) < 1e-6 && fabs(v3_length(frame.v) - 1) < 1e-6);
    return frame;
}

static tc_rings common(tc_arena *arena, const tc_solid *solid, tc_rings first, tc_rings second) {
    long effort = EFFORT;
    tc_islands both =
        tc_overlay_islands(arena, first, second, TC_IN_BOTH, solid->tolerance, &effort);
    return effort < 0 ? (tc_rings){0} : tc_rings_of(arena, both);
}

tc_rings tc_material_around(tc_arena *arena, const tc_solid *solid, const tc_frame *frame,
                            double distance, tc_rings region) {
    tc_arena scratch = tc_scratch(arena);
    tc_slicer slicer = tc_slicer_create(&scratch, solid, frame);
    region = common(&scratch, solid, region, tc_slice(&scratch, &slicer, -distance).rings);
    region = common(arena, solid, region, tc_slice(&scratch, &slicer, distance).rings);
    tc_arena_free(&scratch);
    return region;
}

/// What the other cuts of a piece leave of a convex `cell` in the frame of `cut`.
static tc_rings cell_of(tc_arena *arena, const tc_parts_list *parts, int piece, int cut,
                        const tc_frame *frame, tc_rings cell) {
    for (int other = 0; other < parts->cuts.count && cell.count > 0; other++)
        if (other != cut && tc_side_of_cut(parts, piece, other) != 0)
            cell =
                tc_rings_clip(arena, cell, frame_trace(frame, tc_plane_into(parts, piece, other)));
    return cell;
}

static tc_joint lengthwise(tc_arena *arena, tc_joint joint, double hair) {
    double along = range_width(tc_rings_extent(joint.face, (tc_vec2){1, 0})),
           across = range_width(tc_rings_extent(joint.face, (tc_vec2){0, 1}));
    bool turns = across > along + hair;
    tc_frame f = joint.frame;
    joint.frame = turns ? (tc_frame){f.origin, f.v, v3_scale(f.u, -1), f.w} : f;
    joint.face = tc_rings_turned(arena, joint.face, turns ? (tc_vec2){0, -1} : (tc_vec2){1, 0});
    joint.length = turns ? across : along;
    return joint;
}

static void add_joints_of(tc_arena *arena, const tc_view *view, const tc_parts_list *parts, int cut,
                          tc_joints *joints) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = view->solid;
    const tc_run *sides = parts->cuts.at[cut].sides;
    tc_frame frame = frame_of(view, parts, &parts->cuts.at[cut]);
    double far = 2 * solid->size;
    tc_vec2 corners[4] = {{-far, -far}, {far, -far}, {far, far}, {-far, far}};
    tc_rings plane = {&(tc_ring){corners, 4, 4}, 1, 1},
             material = tc_material_around(&scratch, solid, &frame, solid->hair, plane);
    for (int a = sides[0].first; a < sides[0].end; a++) {
        tc_rings own = cell_of(&scratch, parts, a, cut, &frame, plane);
        for (int b = sides[1].first; b < sides[1].end && own.count > 0; b++) {
            tc_rings cell = cell_of(&scratch, parts, b, cut, &frame, own);
            tc_joint joint = {cut, {a, b}, .frame = frame};
            if (cell.count > 0)
                joint.face = common(&scratch, solid, material, cell);
            if (joint.face.count > 0 &&
                tc_rings_area(joint.face) > solid->hair * tc_ring_perimeter(joint.face.at[0]))
                TC_PUSH(arena, *joints, lengthwise(arena, joint, solid->hair));
        }
    }
    tc_arena_free(&scratch);
}

tc_joints tc_find_joints(tc_arena *arena, const tc_view *view, const tc_parts_list *parts) {
    tc_joints found = {0}, sorted = {0};
    for (int cut = 0; cut < parts->cuts.count && !tc_exhausted(arena); cut++)
        if (parts->cuts.at[cut].joint != TC_NO_JOINT)
            add_joints_of(arena, view, parts, cut, &found);
    // In whole millimetres, so that rounding does not order equal joints.
    tc_ranking by_length = {0};
    for (int i = 0; i < found.count; i++)
        TC_PUSH(arena, by_length, (tc_ranked){-round(found.at[i].length), i});
    tc_rank(by_length);
    for (int i = 0; i < by_length.count; i++)
        TC_PUSH(arena, sorted, found.at[by_length.at[i].item]);
    return sorted;
}
