// What a search has been asked for, the options that it has found, and what could still beat them.
#pragma once

#include "planner/object.h"
#include "planner/round.h"

typedef struct {
    tc_rules rules;
    unsigned kinds; ///< to choose among
    int most_pieces;
    bool may_stand; ///< whether a piece of a general option may
    const tc_options *options;
    bool has_no_split; ///< whether the search for one without bridges, bores and ledges has failed
                       ///< already
} tc_brief;

typedef struct {
    const tc_tree *tree;
    const tc_view *view;
    tc_figures figures;
} tc_option;

/// What a search is for.
typedef enum {
    TC_FOR_A_PLAN,  ///< the best option, and others to compare it with
    TC_FOR_ADVICE,  ///< any support-free one that fits, by the start of the search for a plan
    TC_FOR_A_BRANCH ///< any support-free one, as one side of a cut
} tc_purpose;

/// Starts with the fields before `found`.
typedef struct tc_search {
    tc_brief brief;
    tc_object *object;
    tc_purpose purpose;
    const tc_view *view;    ///< the only one to search in; NULL for all the object's
    const tc_recipe *given; ///< the user's, in that view, which takes the place of the proposers
    bool is_final;          ///< whether nothing may be added to it
    TC_LIST(tc_option) found;
    int searched;                  ///< the most pieces that have been tried
    struct tc_division *divisions; ///< see divide.h; NULL until they have been surveyed
    int division_count;
} tc_search;

/// The ways in which the pieces of any option may rest.
unsigned tc_ways_allowed(const tc_brief *brief);

tc_test tc_test_for(const tc_search *search, const tc_view *view, tc_rigour rigour);

/// `keep` takes the round's best tree.
tc_round tc_begin_round(tc_arena *keep, const tc_search *search, tc_test test, unsigned ways);

/// The figures that no support-free option of that kind and so many pieces could beat, but for its
/// overhang.
tc_figures tc_hope_for(const tc_search *search, tc_kind kind, int pieces, bool across);

bool tc_is_wanted(const tc_search *search, const tc_figures *hope);

/// Adds an option, and if it is too large for the printer, the best way to cut it to fit.
void tc_offer(tc_arena *arena, tc_search *search, const tc_view *view, const tc_tree *tree);

/// Which options to choose among. Each field that is 0 or NULL admits all.
typedef struct {
    const tc_view *view;
    unsigned kinds;
    bool uncut;
} tc_filter;

/// NULL if there is none.
const tc_option *tc_best_option(const tc_search *search, tc_goal goal, tc_filter filter);

/// The best for the profile's goal, or NULL.
const tc_option *tc_leader(const tc_search *search);

/// The best option if it is support-free and flawless, and fits unless it is a branch; else NULL.
const tc_tree *tc_free_option(const tc_search *search);
