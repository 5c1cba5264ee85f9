#include "planner/search.h"

#include "planner/divide.h"
#include "planner/given.h"
#include "planner/propose/proposers.h"

typedef enum {
    UNCUT,
    SHAVED,
    SPLIT,   ///< lengthwise, with no bridge, bore or ledge, and as little overhang as can be
    MIRROR,  ///< lengthwise
    BRIDGED, ///< lengthwise, with some of those
    ACROSS
} style;

/// A proposer, and what it is asked for.
typedef struct {
    tc_proposer *propose;
    tc_kind kind;
    style style;
} task;

/// The first three are cheap, and fill the table of options, so they run for every plan.
static const task PROPOSERS[] = {
    {tc_propose_uncut, TC_UPRIGHT, UNCUT},       {tc_propose_uncut, TC_WHOLE, UNCUT},
    {tc_propose_splits, TC_COMMON_BASE, SPLIT},  {tc_propose_flats, TC_WHOLE, SHAVED},
    {tc_propose_splits, TC_GENERAL, SPLIT},      {tc_propose_mirrors, TC_COMMON_BASE, MIRROR},
    {tc_propose_bores, TC_COMMON_BASE, BRIDGED}, {tc_propose_shoulders, TC_GENERAL, ACROSS},
    {tc_propose_bores, TC_GENERAL, BRIDGED}};

enum {
    ROUTINE = 3,
    /// The recipes of a round that slices, if it is not for the plan. In a less likely view, most
    /// cuts of the general kind have been tried in the likeliest, and such a round gets twice as
    /// many.
    QUICK_TRIES = 4
};

/// Those for the least support.
static const task SUPPORTED[] = {{tc_propose_uncut, TC_UPRIGHT, UNCUT},
                                 {tc_propose_uncut, TC_WHOLE, UNCUT},
                                 {tc_propose_samples, TC_GENERAL, BRIDGED},
                                 {tc_propose_shoulders, TC_UPRIGHT, ACROSS}};

static tc_figures hope_of(const tc_search *s, const task *t) {
    tc_figures hope = tc_hope_for(s, t->kind, t->style <= SHAVED ? 1 : 2, t->style == ACROSS);
    hope.is_shaved = t->style == SHAVED;
    hope.relies = t->style == BRIDGED;
    if (t->style == ACROSS && s->object->aim.proportion == TC_STUBBY &&
        (s->brief.kinds & TC_BIT(TC_UPRIGHT))) {
        hope.kind = TC_UPRIGHT;
        hope.stands = true;
    }
    return hope;
}

/// The ways in which the pieces of a task may rest, or 0 if the brief rules the task out. A general
/// task may find other kinds too: a cut across may leave two lying pieces, for one.
static unsigned ways_for(const tc_search *s, const task *t) {
    static const unsigned WAYS[TC_KINDS] = {TC_ON_END, TC_ON_SIDE, TC_ON_CUT,
                                            TC_ON_CUT | TC_ON_SIDE};
    const tc_brief *brief = &s->brief;
    const tc_profile *profile = brief->rules.printer;
    unsigned kinds = TC_BIT(t->kind), ways = WAYS[t->kind];
    if (t->kind == TC_GENERAL && t->style == ACROSS) {
        kinds |= TC_BIT(TC_WHOLE) | TC_BIT(TC_UPRIGHT);
        ways |= TC_ON_END;
    }
    if (t->propose == tc_propose_samples)
        kinds |= TC_BIT(TC_COMMON_BASE);
    if (!(brief->kinds & kinds) || (t->style > SHAVED && brief->most_pieces < 2) ||
        (t->style == ACROSS && !profile->allow_across) ||
        (t->style == SHAVED && profile->flat_mm == 0) ||
        (t->style == SPLIT && brief->has_no_split) ||
        (t->style <= SHAVED && s->purpose == TC_FOR_A_BRANCH))
        return 0;
    return ways & tc_ways_allowed(brief);
}

/// The best that a task finds. The rounds of a branch, which counts its slicing, share one
/// allowance. It changes nothing in the search, so several may run side by side.
static const tc_tree *run(tc_arena *arena, const tc_search *s, const task *t, tc_test test) {
    tc_arena scratch = tc_scratch(arena);
    if (t->style == SPLIT) {
        test.rules = tc_strictly(test.rules);
        test.rules.quick = s->purpose != TC_FOR_A_PLAN;
    }
    tc_round round = tc_begin_round(arena, s, test, ways_for(s, t));
    if (s->purpose != TC_FOR_A_PLAN && t->style != SPLIT)
        round.tries = QUICK_TRIES;
    else if (test.view != s->object->views[0] && t->kind == TC_GENERAL && t->style != SPLIT)
        round.tries = 2 * QUICK_TRIES;
    round.slicing -= test.rules.spent && t->style != SPLIT ? *test.rules.spent : 0;
    long allowed = round.slicing;
    if (round.ways && round.slicing > 0)
        t->propose(&scratch, &round);
    if (test.rules.spent)
        *test.rules.spent += allowed - round.slicing;
    tc_arena_free(&scratch);
    return round.best;
}

/// Bisects the allowance of a split, in whole degrees, for as long as less overhang would count. No
/// allowance at all is the likeliest answer, and one degree less than the best so far the next.
static const tc_tree *gentlest(tc_arena *arena, tc_search *s, const task *t, tc_test test,
                               const tc_tree *best) {
    for (int step = 0, fails = -1; best && s->purpose == TC_FOR_A_PLAN && !tc_exhausted(arena);
         step++) {
        tc_figures figures = tc_figures_of(arena, &test.aim->gauge, best), hope = figures;
        hope.overhang = fails + 1;
        hope.fits = true;
        if (figures.overhang <= hope.overhang || !tc_is_wanted(s, &hope))
            break;
        int degrees = step == 0   ? 0
                      : step == 1 ? figures.overhang - 1
                                  : (fails + figures.overhang) / 2;
        test.rules.allowance = degrees * TC_DEGREE;
        const tc_tree *gentler = run(arena, s, t, test);
        hope = gentler ? tc_figures_of(arena, &test.aim->gauge, gentler) : figures;
        if (hope.overhang < figures.overhang && tc_beats(test.aim, &hope, &figures))
            best = gentler;
        else
            fails = degrees;
    }
    return best;
}

/// In the likeliest view, a split that could only win by its overhang is sought with less.
static void give_round(tc_arena *arena, tc_search *s, const task *t, int index) {
    tc_figures hope = hope_of(s, t);
    bool outright = tc_is_wanted(s, &hope);
    hope.overhang = 0;
    if (!ways_for(s, t) ||
        !(outright || (t->style == SPLIT && index == 0 && tc_is_wanted(s, &hope))))
        return;
    if (s->purpose == TC_FOR_A_PLAN)
        tc_report_progress(arena, s->brief.options, 0.4);
    const tc_view *view = s->view ? s->view : tc_view_of(arena, s->object, index);
    if (!view || (!outright && tc_leader(s)->figures.overhang == 0))
        return;
    tc_test test = tc_test_for(s, view, TC_ONLY_FREE);
    if (!outright)
        test.rules.allowance =
            fmin(test.rules.allowance, (tc_leader(s)->figures.overhang - 1) * TC_DEGREE);
    const tc_tree *tree = run(arena, s, t, test);
    tc_offer(arena, s, view, t->style == SPLIT ? gentlest(arena, s, t, test, tree) : tree);
}

/// Whether the search has `tree`, which is uncut, already.
static bool has_pose(const tc_search *s, const tc_tree *tree) {
    for (const tc_option *o = s->found.at; o < TC_END(s->found); o++)
        if (tree_is_leaf(o->tree) &&
            v3_dot(o->tree->outcome.up, tree->outcome.up) > cos(TC_DEGREE / 10))
            return true;
    return false;
}

static const tc_tree *examined(tc_arena *arena, tc_test test, const tc_tree *estimated) {
    test.rigour = TC_EXAMINED;
    test.rules.quick = true;
    return tc_evaluate(arena, &test, estimated);
}

typedef struct {
    const tc_search *search;
    const tc_view *view;
    tc_aim aim; ///< without the beam, which is made meanwhile
    const tc_tree *trees[ROUTINE];
} routine;

static void run_routine(tc_arena *arena, void *context, int index) {
    routine *r = context;
    if (index == ROUTINE) {
        tc_add_beam(arena, r->search->object);
        return;
    }
    const task *t = &PROPOSERS[index];
    tc_test test = tc_test_for(r->search, r->view, TC_ONLY_FREE);
    test.aim = &r->aim;
    r->trees[index] = run(arena, r->search, t, test);
    if (r->trees[index] || t->style != UNCUT)
        return;
    test.rigour = TC_ESTIMATED;
    test.rules.quick = true;
    r->trees[index] = examined(arena, test, run(arena, r->search, t, test));
}

void tc_search_plain(tc_arena *arena, tc_search *s, const tc_view *view) {
    routine r = {s, view, .aim = s->object->aim};
    bool is_first = s->found.count == 0;
    tc_run_tasks(arena, run_routine, &r, is_first ? ROUTINE + 1 : TC_WHOLE + 1, view->crew);
    // What fits comes first, since it may spare the rest being cut for the bed.
    for (int k = 0; k < 2 * ROUTINE; k++) {
        const task *t = &PROPOSERS[k % ROUTINE];
        const tc_tree *tree = r.trees[k % ROUTINE];
        tc_test test = tc_test_for(s, view, TC_ONLY_FREE);
        if (tree && tree->fits == (k < ROUTINE))
            tc_offer(arena, s, view, t->style == SPLIT ? gentlest(arena, s, t, test, tree) : tree);
    }
}

/// Each task in every view before the next.
static void give_rounds(tc_arena *arena, tc_search *s, int tasks, int first_view, int end_view) {
    for (int i = 0; i < tasks; i++)
        for (int index = first_view; index < end_view && !tc_exhausted(arena); index++)
            if (!(s->purpose == TC_FOR_A_PLAN && index == 0 && i < ROUTINE))
                give_round(arena, s, &PROPOSERS[i], index);
}

// A view that is no close call, such as that of a disc from the side, is only for sparing a cut, or
// else a last resort.
void tc_search_proposals(tc_arena *arena, tc_search *s) {
    const tc_axes *axes = &s->object->axes;
    if (s->purpose == TC_FOR_A_PLAN)
        tc_search_plain(arena, s, s->object->views[0]);
    give_rounds(arena, s, TC_COUNT(PROPOSERS), 0, s->view ? 1 : axes->likely);
    const tc_tree *found = tc_free_option(s);
    if (!s->view && (!found || found->pieces > 1))
        give_rounds(arena, s, found ? TC_WHOLE + 1 : TC_COUNT(PROPOSERS), axes->likely,
                    axes->directions.count);
    s->searched = 2;
}

/// The estimates choose among the views, and only their choice is examined.
static void give_round_with_support(tc_arena *arena, tc_search *s, const task *t) {
    tc_figures hope = hope_of(s, t), least = {0};
    hope.support_free = hope.relies = false;
    tc_test chosen = {0};
    const tc_tree *best = NULL;
    for (int index = 0; index < s->object->axes.likely && ways_for(s, t) && tc_is_wanted(s, &hope);
         index++) {
        const tc_view *view = tc_view_of(arena, s->object, index);
        tc_test test = tc_test_for(s, view, TC_ESTIMATED);
        test.rules.quick = t->style != UNCUT || index > 0;
        const tc_option *ahead = tc_leader(s);
        if (test.aim->goal == TC_GOAL_SUPPORT && ahead && t->style != UNCUT)
            test.most_support = tc_support_to_beat(best ? &least : &ahead->figures);
        const tc_tree *tree = view ? run(arena, s, t, test) : NULL;
        tc_figures figures = tree ? tc_figures_of(arena, &test.aim->gauge, tree) : least;
        if (tree && (!best || tc_beats(test.aim, &figures, &least))) {
            best = tree;
            least = figures;
            chosen = test;
        }
    }
    chosen.most_support = 0;
    if (best && !(tree_is_leaf(best) && has_pose(s, best)))
        tc_offer(arena, s, chosen.view, examined(arena, chosen, best));
}

void tc_search_all(tc_arena *arena, tc_search *s) {
    if (s->given) {
        tc_search_given(arena, s);
        return;
    }
    tc_search_proposals(arena, s);
    tc_divide(arena, s, 2, s->brief.most_pieces);
    for (int i = 0; i < TC_COUNT(SUPPORTED) && s->purpose == TC_FOR_A_PLAN && !tc_exhausted(arena);
         i++)
        give_round_with_support(arena, s, &SUPPORTED[i]);
}
