#include "planner/given.h"

#include "planner/cutter.h"
#include "planner/divide.h"
#include "planner/propose/proposers.h"

#include <string.h>

enum {
    MOST_GIVEN_PIECES = 256
};

/// The shares by which a saved plan's part may differ in volume and length, and a piece in volume.
/// Pockets change a piece.
static const double SAME_PART = 0.005, SAME_PIECE = 0.15;

static tc_vec3 vector_of(const double values[3]) {
    return (tc_vec3){values[0], values[1], values[2]};
}

typedef struct {
    tc_arena *arena;
    tc_tree cut;
    const tc_tree **branches;
    bool met;
} slicing;

static void divide_if_met(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    slicing *s = context;
    tc_range heights = range_shift(tc_piece_extent(piece, s->cut.cut.normal), -s->cut.cut.offset);
    if (heights.low < -piece->solid->hair && heights.high > piece->solid->hair) {
        s->branches[number] = tc_fork(s->arena, s->cut, leaf, leaf);
        s->met = true;
    }
}

const tc_recipe *tc_given_cuts(tc_arena *arena, const tc_view *view, const tc_brief *brief,
                               bool *met, tc_error *error) {
    const tc_options *options = brief->options;
    const tc_recipe *recipe = tc_unposed(arena, tc_ways_allowed(brief));
    for (int i = 0; i < options->up_count; i++)
        if (!options->ups[i].piece[0])
            recipe = tc_posed(arena, vector_of(options->ups[i].up));
    for (int i = 0; recipe && i < options->cut_count; i++) {
        tc_vec3 normal = vector_of(options->cuts[i].normal);
        tc_plane plane = {normal, v3_dot(normal, vector_of(options->cuts[i].point))};
        slicing s = {arena, tc_cut_in(view, plane, TC_CUT_JOINT),
                     .branches = TC_NEW(arena, const tc_tree *, recipe->pieces)};
        s.cut.may_lap = true;
        if (s.branches)
            tc_cut_up(arena, &(tc_cutter){divide_if_met, .context = &s}, view->solid, recipe);
        met[i] |= s.met;
        recipe = tc_graft(arena, recipe, s.branches);
        if (recipe && recipe->pieces > MOST_GIVEN_PIECES) {
            tc_fail(error, TC_ERROR_NO_PLAN, "the cuts leave over %d pieces", MOST_GIVEN_PIECES);
            return NULL;
        }
    }
    return recipe;
}

static bool are_lengths_of_one(const tc_saved_plan *saved, tc_ints pieces) {
    const char *first = saved->pieces.at[pieces.at[0]].name;
    size_t letters = strcspn(first, "0123456789");
    for (int i = 1; i < pieces.count; i++) {
        const char *name = saved->pieces.at[pieces.at[i]].name;
        if (strcspn(name, "0123456789") != letters || strncmp(name, first, letters) != 0)
            return false;
    }
    return true;
}

/// The recipe for some of the pieces, from the cuts from `first` on. Each cut is listed before
/// those on its sides, so the first that applies to all of them and parts them is the one to make.
static const tc_recipe *recipe_for(tc_arena *arena, const tc_saved_plan *saved, tc_ints pieces,
                                   int first) {
    for (int k = first; k < saved->cuts.count && pieces.count > 0; k++) {
        const tc_saved_cut *cut = &saved->cuts.at[k];
        int sense = saved->pieces.at[pieces.at[0]].sides[k], applies = 0, ahead = 0;
        for (int i = 0; i < pieces.count; i++) {
            applies += saved->pieces.at[pieces.at[i]].sides[k] != 0;
            ahead += saved->pieces.at[pieces.at[i]].sides[k] > 0;
        }
        if (applies < pieces.count || (ahead % pieces.count == 0) != cut->discards)
            continue;
        if (cut->discards)
            return tc_fork(arena,
                           (tc_tree){.cut = sense > 0 ? cut->plane : plane_reverse(cut->plane),
                                     .role = TC_CUT_SHAVE},
                           recipe_for(arena, saved, pieces, k + 1), NULL);
        tc_ints sides[2] = {{0}, {0}};
        for (int i = 0; i < pieces.count; i++)
            TC_PUSH(arena, sides[saved->pieces.at[pieces.at[i]].sides[k] < 0], pieces.at[i]);
        tc_cut_role role = cut->is_apart                       ? TC_CUT_APART
                           : are_lengths_of_one(saved, pieces) ? TC_CUT_LENGTH
                                                               : TC_CUT_JOINT;
        return tc_fork(arena, (tc_tree){.cut = cut->plane, .role = role, .may_lap = cut->laps},
                       recipe_for(arena, saved, sides[0], k + 1),
                       recipe_for(arena, saved, sides[1], k + 1));
    }
    return pieces.count == 1 ? tc_posed(arena, saved->pieces.at[pieces.at[0]].up) : NULL;
}

const tc_recipe *tc_saved_recipe(tc_arena *arena, const tc_saved_plan *saved, const tc_solid *solid,
                                 tc_error *error) {
    double length = range_width(tc_solid_extent(solid, saved->axis));
    if (fabs(saved->volume / solid->volume - 1) > SAME_PART ||
        fabs(saved->length / length - 1) > SAME_PART) {
        tc_fail(
            error, TC_ERROR_NO_PLAN,
            "%s is the plan of another part, or of this one turned or in other units: that holds "
            "%.6g mm3 and is %.6g mm long, but this holds %.6g mm3 and is %.6g mm long that way",
            saved->file, saved->volume, saved->length, solid->volume, length);
        return NULL;
    }
    tc_ints pieces = {0};
    for (int i = 0; i < saved->pieces.count; i++)
        TC_PUSH(arena, pieces, i);
    const tc_recipe *recipe = recipe_for(arena, saved, pieces, 0);
    if (!recipe)
        tc_fail(error, TC_ERROR_FORMAT, "in %s, the cuts do not part the pieces as their sides say",
                saved->file);
    return recipe;
}

// A plan may have been edited, so a piece without a volume passes, and the order does not matter.
// A lap may move any share of one piece to the next.
bool tc_is_as_saved(tc_arena *arena, const tc_saved_plan *saved, const tc_tree *tree,
                    tc_error *error) {
    tc_trees leaves = tc_leaves(arena, tree);
    bool is_same = tree, has_laps = false;
    for (int k = 0; k < saved->cuts.count; k++)
        has_laps |= saved->cuts.at[k].laps;
    for (const tc_saved_piece *piece = saved->pieces.at; is_same && piece < TC_END(saved->pieces);
         piece++) {
        is_same = has_laps || isnan(piece->volume);
        for (int i = 0; !is_same && i < leaves.count; i++)
            is_same =
                fabs(leaves.at[i]->outcome.volume - piece->volume) <= SAME_PIECE * piece->volume;
    }
    return is_same ||
           tc_fail(error, TC_ERROR_NO_PLAN,
                   "%s is the plan of another part, or of this one in another place: its "
                   "cuts do not leave its pieces",
                   saved->file);
}

typedef struct {
    tc_arena *arena;
    const tc_search *search;
    const tc_tree **branches;
    int spare; ///< pieces
} filling;

static void fill_leaf(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    filling *f = context;
    if (!leaf->outcome.support_free)
        f->branches[number] =
            tc_divide_piece(f->arena, f->search, f->search->view, piece, f->spare + 1);
    f->spare -= f->branches[number] ? f->branches[number]->pieces - 1 : 0;
}

static void offer_flat(tc_arena *arena, tc_search *s, tc_vec3 up) {
    tc_round round = tc_begin_round(arena, s, tc_test_for(s, s->view, TC_ONLY_FREE), TC_ON_SIDE);
    round.kinds = ~0U;
    tc_propose_flat_under(arena, &round, up);
    tc_offer(arena, s, s->view, round.best);
}

/// A piece that would topple is laid down with support, though its lengths might stand without.
static void offer_standing(tc_arena *arena, tc_search *s, const tc_test *test,
                           const tc_tree *tree) {
    tc_trees leaves = tc_leaves(arena, tree);
    const tc_tree **branches = TC_NEW(arena, const tc_tree *, leaves.count);
    bool any = false;
    for (int i = 0; branches && i < leaves.count; i++) {
        const tc_outcome *outcome = &leaves.at[i]->outcome;
        if (!outcome->support_free && !view_stands(s->view, outcome->up))
            branches[i] = tc_unposed(arena, TC_ON_END);
        any |= branches[i] != NULL;
    }
    if (any)
        tc_offer(arena, s, s->view, tc_evaluate(arena, test, tc_graft(arena, tree, branches)));
}

void tc_search_given(tc_arena *arena, tc_search *s) {
    const tc_recipe *recipe = s->given;
    tc_aim aim = s->object->aim;
    aim.requires_support_free |= s->purpose == TC_FOR_ADVICE;
    tc_test test = tc_test_for(s, s->view, TC_EXAMINED);
    test.aim = &aim;
    test.options = NULL;
    const tc_tree *tree = tc_evaluate(arena, &test, recipe);
    if (!tree || tc_exhausted(arena))
        return;
    if (s->is_final) {
        TC_PUSH(arena, s->found,
                (tc_option){tree, s->view, tc_figures_of(arena, &test.aim->gauge, tree)});
        return;
    }
    tc_offer(arena, s, s->view, tree);
    filling f = {arena, s, TC_NEW(arena, const tc_tree *, tree->pieces),
                 s->brief.most_pieces - tree->pieces};
    tc_trees leaves = tc_leaves(arena, recipe);
    if (tree->outcome.support_free || tc_exhausted(arena))
        return;
    unsigned ways = leaves.at[0]->ways;
    if (!ways && tree_is_leaf(tree) && s->brief.rules.printer->flat_mm > 0)
        offer_flat(arena, s, tree->outcome.up);
    if ((ways & TC_ON_END) && !tc_free_option(s))
        offer_standing(arena, s, &test, tree);
    if (!ways || f.spare <= 0)
        return;
    tc_cut_up(arena, &(tc_cutter){fill_leaf, .context = &f}, s->view->solid, tree);
    if (f.spare < s->brief.most_pieces - tree->pieces)
        tc_offer(arena, s, s->view, tc_evaluate(arena, &test, tc_graft(arena, tree, f.branches)));
}
