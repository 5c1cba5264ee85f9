#include "planner/round.h"

enum {
    MOST_TOO_LARGE = 4 ///< options that do not fit count as one that does
};

typedef struct {
    const tc_tree *tree;
    tc_figures figures;
    long spent;
} attempt;

typedef struct {
    tc_round *round;
    tc_test test; ///< as it was before any of the recipes, so that threads change nothing
    tc_trees recipes;
    attempt *attempts;
    const tc_tree *best;
    int too_large;
} batch;

static bool wants_more(const tc_round *round) {
    return round->test.rigour != TC_ONLY_FREE ||
           (round->wanted > 0 && round->tries > 0 && round->slicing > 0);
}

static void run(tc_arena *arena, void *context, int index) {
    const batch *b = context;
    attempt *a = &b->attempts[index];
    tc_test test = b->test;
    test.rules.spent = &a->spent;
    a->tree = tc_evaluate(arena, &test, b->recipes.at[index]);
    if (a->tree)
        a->figures = tc_figures_of(arena, &test.aim->gauge, a->tree);
}

static bool take(void *context, int index) {
    batch *b = context;
    tc_round *round = b->round;
    const attempt *a = &b->attempts[index];
    round->slicing -= a->spent;
    round->tries--;
    if (a->tree && (round->kinds & TC_BIT(a->figures.kind))) {
        round->wanted -= a->tree->fits || ++b->too_large == MOST_TOO_LARGE;
        if ((!round->best && !b->best) || tc_beats(b->test.aim, &a->figures, &round->figures)) {
            b->best = a->tree;
            round->figures = a->figures;
        }
    }
    return wants_more(round);
}

bool tc_try(tc_arena *arena, tc_round *round, tc_trees recipes) {
    if (!wants_more(round))
        return false;
    tc_arena scratch = tc_scratch(arena);
    batch b = {round, round->test, recipes, .attempts = TC_NEW(&scratch, attempt, recipes.count)};
    if (round->best && b.test.rigour == TC_ESTIMATED && b.test.aim->goal == TC_GOAL_SUPPORT)
        b.test.most_support = tc_support_to_beat(&round->figures);
    if (b.attempts)
        tc_run_ahead(&scratch, run, take, &b, recipes.count, b.test.view->crew);
    if (b.best)
        round->best = tc_tree_copy(round->keep, b.best);
    tc_arena_free(&scratch);
    return wants_more(round) && !tc_exhausted(arena);
}

// If no common base is allowed, one side keeps off the cut.
const tc_recipe *tc_one_cut(tc_arena *arena, const tc_round *round, tc_plane plane) {
    unsigned barred = round->kinds & TC_BIT(TC_COMMON_BASE) ? 0 : TC_ON_CUT;
    return tc_fork(arena, tc_cut_in(round->test.view, plane, TC_CUT_JOINT),
                   tc_unposed(arena, round->ways),
                   tc_unposed(arena, round->test.rigour == TC_ONLY_FREE ? round->ways
                                                                        : round->ways & ~barred));
}
