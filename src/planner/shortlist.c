#include "planner/shortlist.h"

#include "planner/lengths.h"

/// Finds the best support-free option of a kind. A cut one has no bridges, bores or ledges.
static void search(tc_arena *arena, void *context, int index) {
    tc_shortlist *list = context;
    tc_kind kind = (tc_kind)(TC_GENERAL - index); // the longest search first
    tc_rules rules = list->brief->rules;
    tc_piece whole = tc_piece_whole(list->view->solid);
    if (!(list->searched & TC_BIT(kind)) && brief_may_search(list->brief, kind))
        list->options[kind] = kind <= TC_WHOLE
                                  ? tc_best_pose(arena, list->view, &whole,
                                                 kind == TC_WHOLE ? TC_ON_WALL : TC_ON_END, rules)
                                  : tc_find_split(arena, list->view, kind, rules);
}

void tc_search_every_kind(tc_arena *arena, tc_shortlist *list) {
    if (list->searched != ~0U)
        tc_run_tasks(arena, search, list, TC_KINDS, list->view->crew);
    list->searched = ~0U;
}

// A view in which one kind of cut is looked for will nearly always need the other too.
const tc_tree *tc_support_free_option(tc_arena *arena, tc_shortlist *list, tc_kind kind) {
    if (kind > TC_WHOLE)
        tc_search_every_kind(arena, list);
    search(arena, list, (int)(TC_GENERAL - kind));
    list->searched |= TC_BIT(kind);
    const tc_tree *known = list->options[kind];
    tc_rules rules = list->brief->rules;
    if (kind > TC_WHOLE && !(list->earnest & TC_BIT(kind)) && brief_may_search(list->brief, kind))
        list->options[kind] = known ? tc_gentlest_split(arena, list->view, known, rules)
                                    : tc_find_bridged_split(arena, list->view, kind, rules);
    list->earnest |= TC_BIT(kind);
    return tree_is_good(list->options[kind]) ? list->options[kind] : NULL;
}

const tc_tree *tc_cut_to_fit(tc_arena *arena, const tc_shortlist *list, const tc_tree *tree) {
    const tc_brief *brief = list->brief;
    return tc_cut_to_lengths(arena, list->view, tree, brief->rules, brief->profile->allow_across);
}

const tc_tree *tc_option_in_lengths(tc_arena *arena, tc_shortlist *list, tc_kind kind) {
    if (!(list->sawn & TC_BIT(kind)) && list->options[kind]) {
        list->in_lengths[kind] = tc_cut_to_fit(arena, list, list->options[kind]);
        list->sawn |= TC_BIT(kind);
    }
    return list->in_lengths[kind];
}

static bool lacks(const tc_shortlist *list, tc_kind kind) {
    return !list->options[kind] && brief_may_search(list->brief, kind);
}

static void ease_uncut(tc_arena *arena, void *context, int index) {
    tc_shortlist *list = context;
    if (lacks(list, (tc_kind)index))
        list->options[index] = tc_least_support_uncut(arena, list->view, (tc_kind)index,
                                                      list->brief->rules, list->care);
}

static bool needs_next_to_nothing(const tc_tree *tree) {
    return tree && !tree->outcome.flaws && outcome_burden(&tree->outcome) < TC_NEGLIGIBLE_SUPPORT;
}

/// Whether an uncut option is so good that no cut need be looked for.
static bool is_good_uncut(const tc_shortlist *list) {
    const tc_tree *upright = list->options[TC_UPRIGHT];
    return needs_next_to_nothing(list->options[TC_WHOLE]) ||
           (needs_next_to_nothing(upright) && upright->fits && list->care != TC_FOR_AN_ALTERNATIVE);
}

static void ease_cuts(tc_arena *arena, void *context, int across) {
    tc_shortlist *list = context;
    const tc_brief *brief = list->brief;
    const tc_tree *found[TC_KINDS] = {list->options[TC_UPRIGHT], list->options[TC_WHOLE]};
    if (across) {
        list->across = tc_least_support_across(arena, list->view, brief->rules, list->care);
    } else if (lacks(list, TC_COMMON_BASE) || lacks(list, TC_GENERAL)) {
        tc_least_support_cuts(arena, list->view, brief->rules, list->care, found);
        for (tc_kind kind = TC_COMMON_BASE; kind <= TC_GENERAL; kind++)
            list->options[kind] = lacks(list, kind) ? found[kind] : list->options[kind];
    }
}

void tc_complete_shortlist(tc_arena *arena, tc_shortlist *list, bool with_cuts, tc_care care) {
    tc_search_every_kind(arena, list);
    list->care = care;
    tc_run_tasks(arena, ease_uncut, list, TC_WHOLE + 1, list->view->crew);
    bool across_too = care != TC_FOR_AN_ALTERNATIVE && list->options[TC_UPRIGHT] &&
                      brief_may_cut_across(list->brief);
    if (with_cuts && !list->eased && !is_good_uncut(list))
        tc_run_tasks(arena, ease_cuts, list, 1 + across_too, list->view->crew);
    list->eased |= with_cuts;
}
