// Kruskal's algorithm over the joints, from the longest. Two groups are joined only if they could
// be drawn apart again along the joint's normal. Any two pieces have one cut between them, so they
// part freely if they move along that cut or away from it, or else if their shadows do not overlap.
#include "assembly/gluing.h"

#include "geometry/hull.h"

/// The sine by which two planes that were meant to be parallel or square may be out.
static const double SKEW = 1e-5;

static bool are_parallel(tc_vec3 a, tc_vec3 b) {
    return v3_length(v3_cross(a, b)) < SKEW;
}

static int cut_between(const tc_parts_list *parts, int a, int b) {
    int cut = 0;
    while (tc_side_of_cut(parts, a, cut) * tc_side_of_cut(parts, b, cut) >= 0)
        cut++;
    return cut;
}

/// Of the prism on a piece's footprint, which holds the piece.
static tc_ring shadow_of(tc_arena *arena, const tc_listed_piece *piece, const tc_frame *frame) {
    tc_points2 points = {0};
    for (const tc_vec2 *at = piece->load.footprint.at; at < TC_END(piece->load.footprint); at++)
        for (int top = 0; top < 2; top++)
            TC_PUSH(arena, points,
                    frame_project(frame,
                                  frame_point(&piece->bed,
                                              (tc_vec3){at->x, at->y, top * piece->load.height})));
    return tc_hull(arena, points);
}

/// Whether all of `other` is outside one edge of `hull`.
static bool is_beyond_an_edge(tc_ring hull, tc_ring other) {
    for (int i = 0; i < hull.count && other.count > 0; i++) {
        tc_vec2 inwards = v2_left_of(v2_angle(ring_edge(hull, i)));
        if (tc_hull_extent(other, inwards).high <= v2_dot(hull.at[i], inwards))
            return true;
    }
    return false;
}

/// Whether piece `a` can leave piece `b` along `way`.
static bool can_leave(tc_arena *arena, const tc_parts_list *parts, int a, int b, tc_vec3 way) {
    int cut = cut_between(parts, a, b);
    tc_vec3 normal = tc_plane_into(parts, a, cut).normal;
    if (parts->cuts.at[cut].lap)
        return are_parallel(normal, way) && v3_dot(normal, way) > 0;
    if (v3_dot(normal, way) > -SKEW)
        return true;
    tc_arena scratch = tc_scratch(arena);
    tc_frame frame = tc_frame_around(parts->pieces.at[a].bed.origin, way);
    tc_ring first = shadow_of(&scratch, &parts->pieces.at[a], &frame),
            second = shadow_of(&scratch, &parts->pieces.at[b], &frame);
    bool passes = is_beyond_an_edge(first, second) || is_beyond_an_edge(second, first);
    tc_arena_free(&scratch);
    return passes;
}

static bool is_possible(tc_arena *arena, const tc_parts_list *parts, const tc_gluing_step *step) {
    tc_vec3 way = parts->cuts.at[step->cut].plane.normal;
    for (const int *a = step->pieces[0].at; a < TC_END(step->pieces[0]); a++)
        for (const int *b = step->pieces[1].at; b < TC_END(step->pieces[1]); b++)
            if (!can_leave(arena, parts, *a, *b, way))
                return false;
    return true;
}

static tc_gluing_step step_at(tc_arena *arena, const tc_parts_list *parts, int *groups,
                              const tc_joint *joint) {
    tc_gluing_step step = {.cut = joint->cut};
    for (int side = 0; side < 2; side++)
        for (int piece = 0; piece < parts->pieces.count; piece++)
            if (tc_set_of(groups, piece) == tc_set_of(groups, joint->pieces[side]))
                TC_PUSH(arena, step.pieces[side], piece);
    return step;
}

/// Adds the step that closes `joint`, if that is still open and nothing blocks it.
static bool try_joint(tc_arena *arena, const tc_parts_list *parts, int *groups,
                      const tc_joint *joint, tc_gluing *steps) {
    if (tc_exhausted(arena) ||
        tc_set_of(groups, joint->pieces[0]) == tc_set_of(groups, joint->pieces[1]))
        return false;
    tc_gluing_step step = step_at(arena, parts, groups, joint);
    if (!is_possible(arena, parts, &step))
        return false;
    TC_PUSH(arena, *steps, step);
    tc_join(groups, joint->pieces[0], joint->pieces[1]);
    return true;
}

// Groups only grow, so a joint that is blocked once stays blocked.
static tc_gluing longest_first(tc_arena *arena, const tc_parts_list *parts, tc_joints joints) {
    tc_gluing steps = {0};
    int *groups = tc_sets(arena, parts->pieces.count);
    for (const tc_joint *joint = joints.at; joint < TC_END(joints); joint++)
        try_joint(arena, parts, groups, joint, &steps);
    return steps;
}

/// Prim's algorithm in place of Kruskal's: one group takes a piece at a time. Two pairs of halves
/// whose scarfs cross lock each other out, but each half can still be laid on by itself.
static tc_gluing piece_by_piece(tc_arena *arena, const tc_parts_list *parts, tc_joints joints) {
    tc_gluing steps = {0};
    int *groups = tc_sets(arena, parts->pieces.count);
    for (const tc_joint *seed = joints.at; seed < TC_END(joints); seed++) {
        if (!try_joint(arena, parts, groups, seed, &steps))
            continue;
        for (int i = 0; i < joints.count; i++) {
            const tc_joint *joint = &joints.at[i];
            int grown = tc_set_of(groups, seed->pieces[0]);
            bool touches = tc_set_of(groups, joint->pieces[0]) == grown ||
                           tc_set_of(groups, joint->pieces[1]) == grown;
            if (touches && try_joint(arena, parts, groups, joint, &steps))
                i = -1;
        }
    }
    return steps;
}

/// Undoing the cuts always works, because each step has one plane between its two groups.
static tc_gluing last_cut_first(tc_arena *arena, const tc_parts_list *parts) {
    tc_gluing steps = {0};
    for (int cut = parts->cuts.count - 1; cut >= 0; cut--) {
        const tc_listed_cut *c = &parts->cuts.at[cut];
        if (c->joint == TC_NO_JOINT)
            continue;
        tc_gluing_step step = {.cut = cut};
        for (int side = 0; side < 2; side++)
            for (int piece = c->sides[side].first; piece < c->sides[side].end; piece++)
                TC_PUSH(arena, step.pieces[side], piece);
        TC_PUSH(arena, steps, step);
    }
    return steps;
}

tc_gluing tc_order_gluing(tc_arena *arena, const tc_parts_list *parts, tc_joints joints) {
    tc_gluing best = longest_first(arena, parts, joints), sure = last_cut_first(arena, parts);
    if (best.count != sure.count)
        best = piece_by_piece(arena, parts, joints);
    return best.count == sure.count ? best : sure;
}

static bool holds(tc_ints pieces, int piece) {
    for (int i = 0; i < pieces.count; i++)
        if (pieces.at[i] == piece)
            return true;
    return false;
}

bool tc_closes_squarely(const tc_gluing *gluing, const tc_parts_list *parts,
                        const tc_joint *joint) {
    for (const tc_gluing_step *step = gluing->at; step < TC_END(*gluing); step++)
        for (int side = 0; side < 2; side++)
            if (holds(step->pieces[side], joint->pieces[0]) &&
                holds(step->pieces[!side], joint->pieces[1]))
                return are_parallel(parts->cuts.at[step->cut].plane.normal, joint->frame.w);
    return false;
}
