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
const tc_tree *tc_support_free_option(tc_arena *arena, tc_shortlist *list, tc_kind kind,
                                      bool in_earnest) {
    if (kind > TC_WHOLE)
        tc_search_every_kind(arena, list);
    search(arena, list, (int)(TC_GENERAL - kind));
    list->searched |= TC_BIT(kind);
    const tc_tree *known = list->options[kind];
    tc_rules rules = list->brief->rules;
    if (in_earnest && kind > TC_WHOLE && !(list->earnest & TC_BIT(kind)) &&
        brief_may_search(list->brief, kind))
        list->options[kind] = known ? tc_gentlest_split(arena, list->view, known, rules)
                                    : tc_find_bridged_split(arena, list->view, kind, rules);
    list->earnest |= in_earnest ? TC_BIT(kind) : 0;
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

static void ease_uncut(tc_arena *arena, void *context, int index) {
    tc_shortlist *list = context;
    if (!list->options[index] && brief_may_search(list->brief, (tc_kind)index))
        list->options[index] = tc_least_support_uncut(arena, list->view, (tc_kind)index,
                                                      list->brief->rules, list->care);
}

void tc_complete_shortlist(tc_arena *arena, tc_shortlist *list, bool with_cuts, tc_care care) {
    tc_search_every_kind(arena, list);
    list->care = care;
    tc_run_tasks(arena, ease_uncut, list, TC_WHOLE + 1, list->view->crew);
    const tc_tree *found[TC_KINDS] = {list->options[TC_UPRIGHT], list->options[TC_WHOLE]};
    bool searched = false;
    for (tc_kind kind = TC_COMMON_BASE; with_cuts && kind <= TC_GENERAL && !list->eased; kind++) {
        if (list->options[kind] || !brief_may_search(list->brief, kind) ||
            tree_needs_next_to_nothing(found[TC_WHOLE]) ||
            (tree_needs_next_to_nothing(found[TC_UPRIGHT]) && found[TC_UPRIGHT]->fits &&
             care != TC_FOR_AN_ALTERNATIVE))
            continue;
        if (!searched)
            tc_least_support_cuts(arena, list->view, list->brief->rules, care, found);
        searched = true;
        list->options[kind] = found[kind];
    }
    list->eased |= with_cuts;
}
