#include "planner/choice.h"

#include "planner/search.h"
#include "planner/widths.h"

/// A cut must save support of at least this share of the part's own volume.
static const double LEAST_SAVING = 0.01;

/// A less likely axis must save this share of the support, and a general cut this share of what a
/// common base needs.
static const double AXIS_MARGIN = 0.2, GENERAL_MARGIN = 0.05;

/// The facets that may be searched for each number of pieces above two.
static const double DIVISION_EFFORT = 1e6;

static bool will_do(const tc_tree *tree) {
    return tree && tree->fits && tree_is_good(tree);
}

/// Makes `tree` the plan, if it will do and its kind is allowed. It is already cut to fit.
static bool settle(tc_shortlist *list, const tc_tree *tree, tc_choice *choice) {
    if (!will_do(tree) || !brief_allows(list->brief, tc_tree_kind(list->view, tree)))
        return false;
    *choice = (tc_choice){list->view, .chosen = tc_tree_kind(list->view, tree)};
    choice->options[choice->chosen] = tree;
    return true;
}

/// Whole, common base and general: each in every view before the next, and all that fit as they are
/// before any that must be cut to fit.
static bool choose_lying(tc_arena *arena, tc_shortlist *lists, int count, tc_choice *choice) {
    for (int sawing = 0; sawing < 2; sawing++)
        for (tc_kind kind = TC_WHOLE; kind <= TC_GENERAL; kind++)
            for (tc_shortlist *list = lists; list < lists + count; list++)
                if (tc_support_free_option(arena, list, kind) &&
                    settle(list,
                           sawing ? tc_option_in_lengths(arena, list, kind) : list->options[kind],
                           choice))
                    return true;
    return false;
}

// A slender part is not made stubby by seeing it from the side, so only the likeliest view counts.
static bool choose_stubby(tc_arena *arena, tc_shortlist *list, tc_choice *choice) {
    const tc_brief *brief = list->brief;
    tc_piece whole = tc_piece_whole(list->view->solid);
    if (!brief_allows(brief, TC_UPRIGHT) ||
        !tc_is_stubby(arena, list->view, &whole, brief->profile))
        return false;
    return settle(list, list->options[TC_UPRIGHT], choice) ||
           (brief_may_cut_across(brief) &&
            settle(list, tc_find_cut_across(arena, list->view, TC_ON_END, brief->rules), choice));
}

/// At a shoulder or into standing lengths, whichever takes fewer pieces.
static bool choose_across(tc_arena *arena, tc_shortlist *list, tc_choice *choice) {
    const tc_brief *brief = list->brief;
    const tc_tree *lengths = tc_support_free_option(arena, list, TC_UPRIGHT)
                                 ? tc_option_in_lengths(arena, list, TC_UPRIGHT)
                                 : NULL;
    const tc_tree *shoulder = NULL;
    if (brief_may_cut_across(brief) && !(will_do(lengths) && lengths->pieces == 2))
        shoulder = tc_cut_to_fit(
            arena, list, tc_find_cut_across(arena, list->view, brief_ways(brief), brief->rules));
    bool shoulder_first = tc_tree_compare(shoulder, lengths) < 0;
    return (shoulder_first && settle(list, shoulder, choice)) || settle(list, lengths, choice) ||
           settle(list, shoulder, choice);
}

/// A short, wide part that stands but for the bed's size would have to be sliced like bread to lie.
/// It is divided standing instead, if that takes fewer pieces than the plan so far.
static bool choose_widths(tc_arena *arena, tc_shortlist *list, tc_choice *choice) {
    const tc_brief *brief = list->brief;
    const tc_tree *upright = list->options[TC_UPRIGHT], *plan = choice->options[choice->chosen];
    if (!tree_is_good(upright) || upright->fits || (plan && plan->pieces <= 2) ||
        !brief_may_search(brief, TC_GENERAL))
        return plan;
    const tc_tree *tree = tc_cut_to_width(arena, list->view, brief->rules);
    return (tree && (!plan || tree->pieces < plan->pieces) && settle(list, tree, choice)) || plan;
}

/// Every step that ends in a support-free plan that fits.
static bool choose_support_free(tc_arena *arena, const tc_brief *brief, tc_shortlist *lists,
                                tc_choice *choice) {
    int likely = brief->likely_views;
    if (!choose_stubby(arena, lists, choice))
        choose_lying(arena, lists, likely, choice);
    if (choose_widths(arena, lists, choice))
        return true;
    tc_report_progress(arena, brief->options, 0.4);
    for (tc_shortlist *list = lists; list < lists + likely; list++)
        if (settle(list, tc_support_free_option(arena, list, TC_UPRIGHT), choice))
            return true;
    for (tc_shortlist *list = lists; list < lists + likely; list++)
        if (choose_across(arena, list, choice))
            return true;
    if (choose_lying(arena, lists + likely, brief->views.count - likely, choice))
        return true;
    tc_report_progress(arena, brief->options, 0.5);
    const tc_tree *tree = tc_find_more_pieces(
        arena, lists->view, brief_division(brief, (int)brief->profile->max_pieces, DIVISION_EFFORT),
        brief->rules);
    return settle(lists, tc_cut_to_fit(arena, lists, tree), choice);
}

/// Whether `challenger` is flawless where `holder` is not, or else needs under `share` of its
/// support and `saving` less.
static bool beats(const tc_tree *challenger, const tc_tree *holder, double share, double saving) {
    if (!challenger || !holder)
        return challenger;
    if (!challenger->outcome.flaws != !holder->outcome.flaws)
        return !challenger->outcome.flaws;
    if (challenger->outcome.flaws && challenger->pieces != holder->pieces)
        return challenger->pieces < holder->pieces;
    if (tree_is_good(challenger) != tree_is_good(holder))
        return tree_is_good(challenger);
    double support = outcome_burden(&challenger->outcome);
    return support < share * outcome_burden(&holder->outcome) &&
           support < outcome_burden(&holder->outcome) - saving;
}

/// The option with the least support, where a cut has to earn its glue joint.
static const tc_tree *least_support(const tc_shortlist *list, bool upright_too) {
    const tc_brief *brief = list->brief;
    const tc_tree *const *options = list->options;
    const tc_tree *upright = options[TC_UPRIGHT], *uncut = options[TC_WHOLE],
                  *cut = options[TC_COMMON_BASE];
    if (beats(options[TC_GENERAL], cut, 1 - GENERAL_MARGIN, 0))
        cut = options[TC_GENERAL];
    upright_too &= upright && (upright->fits || (!uncut && !cut));
    // A rod that is too thin to lie has even less to stand on.
    if (upright_too && (!uncut || !upright->outcome.flaws) && beats(upright, uncut, 1, 0))
        uncut = upright;
    if (upright_too && beats(list->across, cut, 1, 0))
        cut = list->across;
    double saving = fmax(LEAST_SAVING * list->view->solid->volume, TC_NEGLIGIBLE_SUPPORT);
    return beats(cut, uncut, 1 - brief->profile->min_saving_fraction, saving) ? cut : uncut;
}

/// The first support-free option of a view, though it is too large for the printer.
static const tc_tree *too_large(tc_arena *arena, tc_shortlist *list, bool may_be_stubby) {
    tc_piece whole = tc_piece_whole(list->view->solid);
    bool stubby = may_be_stubby && tc_is_stubby(arena, list->view, &whole, list->brief->profile);
    const tc_tree *tree = NULL;
    for (tc_kind kind = stubby ? TC_UPRIGHT : TC_WHOLE; !tree && kind <= TC_GENERAL; kind++)
        tree = tc_support_free_option(arena, list, kind);
    return tree;
}

/// The option with the least support that a quick look at a view finds.
typedef struct {
    tc_shortlist list;
    const tc_tree *least;
} glance;

static void take_glance(tc_arena *arena, void *glances, int index) {
    glance *g = (glance *)glances + index;
    tc_complete_shortlist(arena, &g->list, true, TC_FOR_A_VIEW);
    g->least = least_support(&g->list, true);
}

/// Of the likely views, the one that is worth a close look.
static tc_shortlist *most_promising(tc_arena *arena, const tc_brief *brief, tc_shortlist *lists) {
    int count = brief->likely_views, best = 0;
    glance *glances = count > 1 ? TC_NEW(arena, glance, count) : NULL;
    if (!glances)
        return lists;
    for (int i = 0; i < count; i++)
        glances[i].list = lists[i];
    tc_run_tasks(arena, take_glance, glances, count, lists->view->crew);
    for (int i = 1; i < count; i++)
        best = beats(glances[i].least, glances[best].least, 1 - AXIS_MARGIN, 0) ? i : best;
    return &lists[best];
}

/// What is support-free but too large comes before anything that needs support. A view that is a
/// last resort counts only then.
static void choose_least_support(tc_arena *arena, const tc_brief *brief, tc_shortlist *lists,
                                 tc_choice *choice) {
    const tc_tree *best = NULL;
    tc_shortlist *home = lists;
    while (home < lists + brief->views.count && !(best = too_large(arena, home, home == lists)))
        home++;
    if (!best) {
        home = most_promising(arena, brief, lists);
        tc_complete_shortlist(arena, home, true, TC_FOR_A_PLAN);
        best = least_support(home, true);
    }
    if (!best)
        return;
    *choice = (tc_choice){home->view, .chosen = tc_tree_kind(home->view, best),
                          .blocked = tree_is_good(best) ? NULL : best};
    choice->options[choice->chosen] = tc_cut_to_fit(arena, home, best);
}

/// Where a part stands or is cut across only because nothing lies support-free, the best lying
/// option is explained.
static void add_alternatives(tc_arena *arena, tc_shortlist *list, bool lying_failed,
                             tc_choice *choice) {
    tc_complete_shortlist(arena, list, lying_failed, TC_FOR_AN_ALTERNATIVE);
    const tc_tree *lying = lying_failed && !choice->blocked ? least_support(list, false) : NULL;
    if (lying && !tree_is_good(lying) && tc_tree_kind(list->view, lying) != choice->chosen)
        choice->blocked = lying;
    for (tc_kind kind = TC_UPRIGHT; kind <= TC_GENERAL; kind++) {
        const tc_tree *option = list->options[kind];
        if (kind != choice->chosen && option &&
            (!option->outcome.flaws || option == choice->blocked))
            choice->options[kind] = tc_option_in_lengths(arena, list, kind);
    }
}

void tc_choose(tc_arena *arena, const tc_brief *brief, tc_choice *choice) {
    *choice = (tc_choice){0};
    tc_shortlist *lists = TC_NEW(arena, tc_shortlist, brief->views.count);
    if (!lists || tc_exhausted(arena))
        return;
    for (int i = 0; i < brief->views.count; i++)
        lists[i] = (tc_shortlist){brief, .view = &brief->views.at[i]};
    tc_search_every_kind(arena, lists);
    tc_report_progress(arena, brief->options, 0.3);
    if (!tc_exhausted(arena) && !choose_support_free(arena, brief, lists, choice) &&
        !tc_exhausted(arena))
        choose_least_support(arena, brief, lists, choice);
    tc_report_progress(arena, brief->options, 0.6);
    if (!choice->view || tc_exhausted(arena))
        return;
    tc_shortlist *home = &lists[choice->view - brief->views.at];
    bool lying_failed = home->earnest & TC_BIT(TC_GENERAL);
    for (tc_kind kind = TC_WHOLE; kind <= TC_GENERAL; kind++)
        lying_failed &= !tree_is_good(home->options[kind]);
    add_alternatives(arena, home, lying_failed, choice);
}
