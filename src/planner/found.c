#include "planner/found.h"

#include "planner/propose/proposers.h"

#include <limits.h>

/// The effort of slicing that a round may spend, and what each facet adds to that. Most plans are
/// found on a common base, so that gets twice as much. Advice gets a quarter.
static const long SLICING = 8000000, SLICING_A_FACET = 200;

unsigned tc_ways_allowed(const tc_brief *brief) {
    unsigned kinds = brief->kinds;
    bool stands =
        (kinds & TC_BIT(TC_UPRIGHT)) || (brief->may_stand && (kinds & TC_BIT(TC_GENERAL)));
    return (stands ? TC_ON_END : 0U) | (kinds & TC_LYING ? TC_ON_CUT : 0U) |
           (kinds & (TC_BIT(TC_WHOLE) | TC_BIT(TC_GENERAL)) ? TC_ON_SIDE : 0U);
}

tc_test tc_test_for(const tc_search *s, const tc_view *view, tc_rigour rigour) {
    return (tc_test){view, s->brief.rules, rigour, &s->object->aim, .options = s->brief.options};
}

tc_round tc_begin_round(tc_arena *keep, const tc_search *s, tc_test test, unsigned ways) {
    long slicing = SLICING + SLICING_A_FACET * facet_count(&test.view->solid->surface);
    slicing *= ways == TC_ON_CUT ? 2 : 1;
    return (tc_round){test,
                      s->purpose == TC_FOR_A_BRANCH ? ~0U : s->brief.kinds,
                      ways,
                      .wanted = 1,
                      .tries = INT_MAX,
                      .slicing = s->purpose == TC_FOR_A_PLAN ? slicing : slicing / 4,
                      .keep = keep};
}

const tc_option *tc_best_option(const tc_search *s, tc_goal goal, tc_filter filter) {
    tc_aim aim = s->object->aim;
    aim.goal = goal;
    const tc_option *best = NULL;
    for (const tc_option *o = s->found.at; o < TC_END(s->found); o++)
        if ((!filter.view || o->view == filter.view) &&
            (!filter.kinds || (filter.kinds & TC_BIT(o->figures.kind))) &&
            (!filter.uncut || tree_is_leaf(o->tree)) &&
            (!best || tc_beats(&aim, &o->figures, &best->figures)))
            best = o;
    return best;
}

const tc_tree *tc_free_option(const tc_search *s) {
    const tc_option *best = tc_best_option(s, TC_GOAL_SUPPORT, (tc_filter){0});
    return best && tree_is_good(best->tree) && (best->tree->fits || s->purpose == TC_FOR_A_BRANCH)
               ? best->tree
               : NULL;
}

const tc_option *tc_leader(const tc_search *s) {
    return tc_best_option(s, s->object->aim.goal, (tc_filter){0});
}

bool tc_is_wanted(const tc_search *s, const tc_figures *hope) {
    if (s->purpose != TC_FOR_A_PLAN)
        return !tc_free_option(s);
    return !tc_leader(s) || tc_beats(&s->object->aim, hope, &tc_leader(s)->figures);
}

/// The most that any section bears, over what the weakest does.
static double greatest_reserve(const tc_gauge *gauge) {
    double most = gauge->beam ? 1 : INFINITY;
    for (int i = 0; gauge->beam && i < gauge->beam->stretches.count; i++)
        most = fmax(most, gauge->beam->stretches.at[i].reserve[gauge->profile->load]);
    return most;
}

tc_figures tc_hope_for(const tc_search *s, tc_kind kind, int pieces, bool across) {
    const tc_gauge *gauge = &s->object->aim.gauge;
    const tc_profile *p = gauge->profile;
    double longest = fmax(hypot(p->bed_width_mm, p->bed_depth_mm), p->max_height_mm);
    int lengths =
        across ? 1 : (int)fmin(1 + s->object->views[0]->part.length / longest, TC_MOST_PIECES);
    double layers = fmax(tc_layer_factor(p, p->load, 1),
                         kind == TC_UPRIGHT ? 0 : tc_layer_factor(p, p->load, 0));
    double joint = across ? tc_glue_factor(p, p->load, 1) * greatest_reserve(gauge) : 1;
    return (tc_figures){.kind = kind,
                        .pieces = pieces * lengths,
                        .fits = true,
                        .support_free = true,
                        .is_cut = pieces > 1,
                        .is_cut_across = across,
                        .is_in_lengths = lengths > 1,
                        .strength = fmin(1, fmin(layers, joint)),
                        .minutes = (pieces - 1) * p->glue_minutes,
                        .stands = kind == TC_UPRIGHT,
                        .overhang = 90};
}

/// NULL unless every plane and way up is along the axis of `view` or square to it, or comes after a
/// cut across that axis.
static const tc_tree *seen_in(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                              bool is_across) {
    if (!tree)
        return NULL;
    tc_vec3 direction = tree_is_leaf(tree) ? tree->outcome.up : tree->cut.normal;
    double cosine = fabs(v3_dot(direction, view->part.frame.w));
    is_across |= !tree_is_leaf(tree) && cosine > sqrt(0.5);
    if (!(is_across || cosine < sin(TC_DEGREE / 10) || cosine > cos(TC_DEGREE / 10)))
        return NULL;
    tc_tree node = *tree;
    node.axis = view->part.frame.w;
    node.across = !tree_is_leaf(tree) && tc_cut_in(view, tree->cut, tree->role).across;
    return tree_is_leaf(tree)
               ? tc_node(arena, node)
               : tc_fork(arena, node, seen_in(arena, view, tree->sides[0], is_across),
                         seen_in(arena, view, tree->sides[1], is_across));
}

/// What was found in another view is described in the likeliest, if the brief allows it there and
/// it has no lengths. In the paper's order, an option keeps the kind that it was found as.
static void add_option(tc_arena *arena, tc_search *s, const tc_view *view, const tc_tree *tree) {
    const tc_profile *profile = s->brief.rules.printer;
    const tc_tree *seen = s->view || view == s->object->views[0] || profile->paper_order
                              ? NULL
                              : seen_in(arena, s->object->views[0], tree, false);
    tc_counts counts = seen ? tc_counts_of(seen) : (tc_counts){0};
    if (seen && seen->fits && counts.cuts[TC_CUT_LENGTH] == 0 &&
        (s->brief.kinds & TC_BIT(tc_tree_kind(seen))) &&
        (counts.standing == 0 || (tc_ways_allowed(&s->brief) & TC_ON_END)) &&
        (profile->allow_across || counts.lengthwise == counts.cuts[TC_CUT_JOINT])) {
        tree = seen;
        view = s->object->views[0];
    }
    if (tree && !tc_exhausted(arena))
        TC_PUSH(arena, s->found,
                (tc_option){tree, view, tc_figures_of(arena, &s->object->aim.gauge, tree)});
}

// A piece that needs no support but would topple may well have lengths that stay up.
void tc_offer(tc_arena *arena, tc_search *s, const tc_view *view, const tc_tree *tree) {
    add_option(arena, s, view, tree);
    if (!tree || tree->fits || s->purpose == TC_FOR_A_BRANCH || tc_exhausted(arena))
        return;
    tc_figures hope = s->found.at[s->found.count - 1].figures;
    hope.fits = true;
    tc_arena scratch = tc_scratch(arena);
    tc_round round = tc_begin_round(arena, s, tc_test_for(s, view, TC_ONLY_FREE), 0);
    bool across = s->brief.rules.printer->allow_across,
         needs_none = outcome_burden(&tree->outcome) == 0;
    round.kinds |= TC_BIT(hope.kind);
    if (needs_none)
        tc_propose_lengths(&scratch, &round, tree, across);
    if (needs_none && tree_is_leaf(tree) && hope.kind == TC_UPRIGHT && s->brief.most_pieces > 1) {
        round.wanted = 1;
        tc_propose_widths(&scratch, &round, tree->outcome.up);
    }
    if (!round.best && s->purpose == TC_FOR_A_PLAN && tc_is_wanted(s, &hope)) {
        round.test.rigour = TC_EXAMINED;
        round.test.rules.quick = true;
        tc_propose_lengths(&scratch, &round, tree, across);
    }
    tc_arena_free(&scratch);
    add_option(arena, s, view, round.best);
}
