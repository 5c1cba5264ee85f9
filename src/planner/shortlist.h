// The best option of each kind in one view. Each search runs when it is first asked for, and once.
#pragma once

#include "base/options.h"
#include "planner/more_pieces.h"
#include "planner/search.h"

/// Less support than this, in cubic millimetres, is not worth a cut.
#define TC_NEGLIGIBLE_SUPPORT 1.0

typedef TC_LIST(tc_view) tc_views;

typedef struct {
    tc_views views;   ///< likeliest first
    int likely_views; ///< any after these is a last resort
    const tc_profile *profile;
    tc_rules rules;
    unsigned kinds; ///< to choose among
    const tc_options *options;
} tc_brief;

static inline bool brief_allows(const tc_brief *brief, tc_kind kind) {
    return (brief->kinds & TC_BIT(kind)) != 0;
}

/// Whether a kind is allowed, and so are the pieces that it takes.
static inline bool brief_may_search(const tc_brief *brief, tc_kind kind) {
    return brief_allows(brief, kind) && (kind <= TC_WHOLE || brief->profile->max_pieces > 1);
}

static inline bool brief_may_cut_across(const tc_brief *brief) {
    return brief->profile->allow_across && brief->profile->max_pieces > 1;
}

/// The ways in which the pieces of a cut across, or of several cuts, may rest.
static inline unsigned brief_ways(const tc_brief *brief) {
    bool may_stand = brief_allows(brief, TC_UPRIGHT) ||
                     (brief->profile->allow_upright && brief_allows(brief, TC_GENERAL));
    return (brief->kinds & TC_LYING ? TC_ON_CUT | TC_ON_WALL : 0U) | (may_stand ? TC_ON_END : 0U);
}

static inline tc_division brief_division(const tc_brief *brief, int most_pieces, double effort) {
    return (tc_division){tc_min(most_pieces, TC_MOST_PIECES), brief_allows(brief, TC_GENERAL),
                         brief->profile->allow_across, brief_ways(brief), effort};
}

/// Starts with its brief and its view.
typedef struct {
    const tc_brief *brief;
    const tc_view *view;
    const tc_tree *options[TC_KINDS], *in_lengths[TC_KINDS];
    const tc_tree *across; ///< the cut into two standing pieces with the least support, or NULL
    unsigned searched, earnest, sawn; ///< the kinds for which each of these has been done
    tc_care care;                     ///< with which the least support is being looked for
    bool eased;                       ///< whether that has been done for the cut kinds
} tc_shortlist;

/// Runs the searches for a support-free option of each kind side by side, unless they have run.
void tc_search_every_kind(tc_arena *arena, tc_shortlist *list);

/// The support-free, flawless option of a kind, or NULL. A cut is made as gentle as it can be, and
/// if there is none, one that relies on bridges, bores or ledges is looked for.
const tc_tree *tc_support_free_option(tc_arena *arena, tc_shortlist *list, tc_kind kind);

/// Finds the best option, with support or without, of each uncut kind, and of the cut ones if
/// asked.
void tc_complete_shortlist(tc_arena *arena, tc_shortlist *list, bool with_cuts, tc_care care);

/// Any tree of the list's view, in lengths if it is too long for the printer.
const tc_tree *tc_cut_to_fit(tc_arena *arena, const tc_shortlist *list, const tc_tree *tree);

/// The same for the list's own option of a kind.
const tc_tree *tc_option_in_lengths(tc_arena *arena, tc_shortlist *list, tc_kind kind);
