// Cuts across the axis that avoid support: at a shoulder, a flange or the face of a gear.
#include "planner/propose/proposers.h"

enum {
    PASSES_WANTED = 3,  ///< because the order of the levels says little of their strength
    FIRST_SHOULDERS = 3 ///< the largest, which are tried before any other level
};

static const tc_effort SHOULDERS = {3e5, 2, 9};

static void add_level(tc_arena *arena, const tc_view *view, tc_reals *levels, double level) {
    bool is_new = fabs(level) < view->part.length / 2 - view->solid->hair;
    for (int i = 0; i < levels->count; i++)
        is_new &= fabs(levels->at[i] - level) > view->solid->hair;
    if (is_new)
        TC_PUSH(arena, *levels, level);
}

/// Adds the levels of the largest faces across the axis, until there are `most`.
static void add_shoulders(tc_arena *arena, const tc_view *view, tc_reals *levels, int most) {
    const tc_frame *frame = &view->part.frame;
    const tc_faces *faces = &view->solid->faces;
    for (int i = 0; i < faces->count && levels->count < most; i++)
        if (v3_length(v3_cross(faces->at[i].normal, frame->w)) <=
            fmin(faces->at[i].slack, TC_DEGREE))
            add_level(arena, view, levels, frame_place(frame, faces->at[i].centre).z);
}

/// The levels of all that would be too steep, off the bed, if the part stood with `sense` times the
/// axis pointing up.
static tc_range steep_levels(const tc_view *view, int sense, double allowance) {
    const tc_solid *solid = view->solid;
    const tc_frame *frame = &view->part.frame;
    tc_build build = tc_build_along(v3_scale(frame->w, sense), allowance);
    tc_range all = TC_NOTHING;
    for (int face = 0; face < solid->faces.count; face++) {
        if (!face_is_steep(&solid->faces.at[face], build, 1))
            continue;
        tc_range own =
            range_shift(tc_face_extent(solid, face, frame->w), -v3_dot(frame->origin, frame->w));
        if (sense * (sense > 0 ? own.high : own.low) > solid->hair - view->part.length / 2)
            all = range_join(all, own);
    }
    return all;
}

// Two pieces can stand on the cut if it is above all that faces down and below all that faces up,
// and on their far ends if it is the other way round.
tc_reals tc_shoulders(tc_arena *arena, const tc_view *view, double allowance) {
    tc_reals levels = {0};
    add_shoulders(arena, view, &levels, FIRST_SHOULDERS);
    tc_range under = steep_levels(view, 1, allowance), over = steep_levels(view, -1, allowance);
    const double others[] = {(under.high + over.low) / 2,
                             (under.low + over.high) / 2,
                             under.high,
                             over.low,
                             under.low,
                             over.high,
                             0};
    for (int i = 0; i < TC_COUNT(others); i++)
        add_level(arena, view, &levels, others[i]);
    add_shoulders(arena, view, &levels, levels.count + tc_view_effort(view, SHOULDERS));
    return levels;
}

void tc_propose_shoulders(tc_arena *arena, tc_round *round) {
    tc_reals levels = tc_shoulders(arena, round->test.view, round->test.rules.allowance);
    tc_trees recipes = {0};
    for (int i = 0; i < levels.count; i++)
        TC_PUSH(arena, recipes,
                tc_one_cut(arena, round, view_across(round->test.view, levels.at[i])));
    round->wanted = round->test.rules.quick ? 1 : PASSES_WANTED;
    tc_try(arena, round, recipes);
}
