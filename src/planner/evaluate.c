#include "planner/evaluate.h"

#include "joint/lap.h"
#include "mesh/cut.h"
#include "planner/poses.h"

#include <assert.h>

/// The angle to the axis under which a cut is a seam. A scarf of 1 in 10 has nearly 6 degrees.
static const double STEEPEST_SEAM = 5 * TC_DEGREE;

static const tc_tree *evaluate(tc_arena *arena, const tc_test *test, const tc_piece *piece,
                               const tc_recipe *recipe, unsigned flaws);

/// Whether a flat, or a cut across the axis or across a stretch that is to be kept clear, reaches
/// into that stretch.
static bool trespasses(const tc_test *test, const tc_recipe *recipe, const tc_piece *piece) {
    for (int i = 0; test->options && i < test->options->keep_clear_count; i++) {
        tc_clear_stretch s = test->options->keep_clear[i];
        tc_vec3 along = {s.coordinate == 0, s.coordinate == 1, s.coordinate == 2};
        tc_range reach = tc_extent3(piece->rim, along);
        bool crosses =
            recipe->across || fabs(v3_dot(recipe->cut.normal, along)) > sin(STEEPEST_SEAM);
        if ((crosses || recipe->role == TC_CUT_SHAVE) && reach.high > s.from + piece->solid->hair &&
            reach.low < s.to - piece->solid->hair)
            return true;
    }
    return false;
}

static unsigned flaws_of(tc_arena *arena, const tc_test *test, const tc_piece *piece) {
    unsigned flaws = 0;
    return tc_check_cut(arena, piece, test->rules, &flaws) ? flaws : flaws | TC_LOOSE;
}

/// Cuts out the sides, or returns false for a reason that is cheap to find. Most recipes end here.
static bool cut_sides(tc_arena *arena, const tc_test *test, const tc_solid *solid,
                      const tc_recipe *recipe, tc_piece pieces[2]) {
    bool slopes_decide = test->rigour == TC_ONLY_FREE && leeway_is_none(test->rules.leeway);
    for (int side = 0; side < 2 && recipe->sides[side]; side++) {
        const tc_recipe *own = recipe->sides[side];
        pieces[side] = tc_piece_cut(arena, solid, tree_plane(recipe, side));
        if (tc_exhausted(arena) || pieces[side].volume <= pow(solid->hair, 3) ||
            trespasses(test, recipe, &pieces[side]))
            return false;
        if (slopes_decide && tree_is_leaf(own) && !own->ways &&
            tc_piece_pose(&pieces[side], tc_build_along(own->outcome.up, test->rules.allowance))
                .too_steep)
            return false;
    }
    return true;
}

/// Slicing, or choosing among many poses, takes longer than learning that a piece has fallen apart.
static bool is_worth_posing(tc_arena *arena, const tc_test *test, const tc_recipe *leaf,
                            const tc_piece *piece) {
    return test->rigour != TC_ONLY_FREE || (!leaf->ways && leeway_is_none(test->rules.leeway)) ||
           tc_piece_holds_together(arena, piece);
}

/// The side that overhangs more when it rests on the cut, and so is the likelier to fail.
static int doubtful_side(const tc_test *test, const tc_recipe *recipe, const tc_piece pieces[2]) {
    if (test->rigour != TC_ONLY_FREE || leeway_is_none(test->rules.leeway) || !recipe->sides[1])
        return 0;
    double steep[2];
    for (int side = 0; side < 2; side++) {
        tc_build on_cut = tc_build_along(pieces[side].cut.normal, test->rules.allowance);
        steep[side] = tc_piece_pose(&pieces[side], on_cut).steep_area;
    }
    return steep[1] > steep[0];
}

/// A seam or a scarf is longer than the pieces reach out beyond it, square to the axis. A joint
/// that is not crosses a limb.
static void find_limb(const tc_test *test, const tc_piece pieces[2], tc_tree *node) {
    tc_vec3 axis = test->aim->gauge.axis, normal = pieces[0].cut.normal;
    tc_points3 rim = pieces[0].rim;
    node->crosses_limb = false;
    if (rim.count == 0 || fabs(v3_dot(normal, axis)) > sqrt(0.5))
        return;
    tc_vec3 out = v3_unit(v3_reject(normal, axis));
    tc_range joint = tc_extent3(rim, out);
    double reach = fmin(tc_piece_extent(&pieces[0], out).high - joint.high,
                        joint.low - tc_piece_extent(&pieces[1], out).low);
    node->crosses_limb = reach > range_width(tc_extent3(rim, axis));
    node->limb = rim.at[0];
}

/// The one piece of `side` that touches a cut, whose normal points into it, or NULL.
static const tc_tree *piece_at(const tc_tree *side, tc_plane cut) {
    while (side && !tree_is_leaf(side))
        side = side->across ? side->sides[v3_dot(side->cut.normal, cut.normal) > 0] : NULL;
    return side;
}

static const tc_lap *lap_for(tc_arena *arena, const tc_test *test, const tc_solid *solid,
                             const tc_recipe *recipe, const tc_tree *const sides[2]) {
    const tc_profile *profile = test->rules.printer;
    if (!recipe->may_lap || !recipe->across || profile->joint == TC_JOINT_BUTT)
        return NULL;
    tc_vec3 ups[2];
    double headroom[2];
    for (int side = 0; side < 2; side++) {
        const tc_tree *piece = piece_at(sides[side], tree_plane(recipe, side));
        if (!piece)
            return NULL;
        ups[side] = piece->outcome.up;
        headroom[side] = profile->max_height_mm - piece->outcome.height;
    }
    return tc_design_lap(arena, solid, recipe->cut, ups, headroom, profile);
}

// Flaws take longer to find than most faults of a pose, so where either is the end, they come last.
static const tc_tree *evaluate_cut(tc_arena *arena, tc_arena *scratch, const tc_test *test,
                                   const tc_solid *solid, const tc_recipe *recipe,
                                   unsigned inherited) {
    assert(fabs(v3_length(recipe->cut.normal) - 1) < 1e-9);
    tc_piece pieces[2];
    if (!cut_sides(scratch, test, solid, recipe, pieces))
        return NULL;
    int count = recipe->sides[1] ? 2 : 1;
    unsigned flaws[2] = {0, 0};
    bool admits_flaws = test->rigour != TC_ONLY_FREE && test->most_support == 0;
    for (int side = 0; side < count && admits_flaws; side++)
        flaws[side] = flaws_of(scratch, test, &pieces[side]);
    if (test->rigour == TC_ESTIMATED && ((flaws[0] | flaws[1]) & TC_LOOSE))
        return NULL;

    const tc_tree *sides[2] = {NULL, NULL};
    double support = 0;
    for (int k = 0, side = doubtful_side(test, recipe, pieces); k < count; k++, side = !side) {
        if (!is_worth_posing(scratch, test, recipe->sides[side], &pieces[side]))
            return NULL;
        sides[side] =
            evaluate(arena, test, &pieces[side], recipe->sides[side], inherited | flaws[side]);
        support += sides[side] ? outcome_burden(&sides[side]->outcome) : 0;
        if (!sides[side] || (test->most_support > 0 && support > test->most_support))
            return NULL;
    }
    for (int side = 0; side < count && !admits_flaws; side++)
        if (flaws_of(scratch, test, &pieces[side]))
            return NULL;
    tc_tree node = *recipe;
    node.lap = lap_for(arena, test, solid, recipe, sides);
    if (pieces[0].cut_area <= pow(solid->hair, 2) && node.role == TC_CUT_JOINT)
        node = tc_cut_in(test->view, node.cut, TC_CUT_APART);
    if (node.role <= TC_CUT_LENGTH)
        find_limb(test, pieces, &node);
    return tc_fork(arena, node, sides[0], sides[1]);
}

static const tc_tree *evaluate(tc_arena *arena, const tc_test *test, const tc_piece *piece,
                               const tc_recipe *recipe, unsigned flaws) {
    if (tree_is_leaf(recipe))
        return tc_pose_piece(arena, test, piece, recipe, flaws);
    tc_arena scratch = tc_scratch(arena);
    tc_solid solid =
        piece->is_cut ? tc_close_piece(&scratch, piece, (tc_points3){0}) : *piece->solid;
    tc_tree seen = tc_cut_in(test->view, recipe->cut, recipe->role);
    seen.may_lap = recipe->may_lap;
    seen.sides[0] = recipe->sides[0];
    seen.sides[1] = recipe->sides[1];
    const tc_tree *tree =
        solid.volume > 0 ? evaluate_cut(arena, &scratch, test, &solid, &seen, flaws) : NULL;
    tc_arena_free(&scratch);
    return tree;
}

const tc_tree *tc_evaluate(tc_arena *arena, const tc_test *test, const tc_recipe *recipe) {
    tc_piece whole = tc_piece_whole(test->view->solid);
    return recipe && !tc_exhausted(arena) ? evaluate(arena, test, &whole, recipe, 0) : NULL;
}

bool tc_evaluate_sides(tc_arena *arena, const tc_test *test, const tc_recipe *recipe,
                       const tc_tree *sides[2], double volumes[2]) {
    tc_arena scratch = tc_scratch(arena);
    tc_piece pieces[2];
    tc_test strict = *test;
    strict.rules = tc_strictly(test->rules);
    bool is_sound = cut_sides(&scratch, test, test->view->solid, recipe, pieces) &&
                    !flaws_of(&scratch, test, &pieces[0]) && !flaws_of(&scratch, test, &pieces[1]);
    for (int side = 0; is_sound && side < 2; side++) {
        sides[side] = evaluate(arena, &strict, &pieces[side], recipe->sides[side], 0);
        volumes[side] = pieces[side].volume;
    }
    if (is_sound && !sides[0] != !sides[1] && !leeway_is_none(test->rules.leeway)) {
        int side = !sides[1];
        sides[side] = evaluate(arena, test, &pieces[side], recipe->sides[side], 0);
    }
    tc_arena_free(&scratch);
    return is_sound;
}
