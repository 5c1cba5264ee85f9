// Recipes that the user gives: cuts, ways up, or a saved plan.
#pragma once

#include "base/error.h"
#include "planner/saved.h"
#include "planner/search.h"

/// The options' cuts through the view's solid, with the way up of the uncut part if they give one.
/// Sets `met` for each cut that divides something. Fails if there are too many pieces.
const tc_recipe *tc_given_cuts(tc_arena *arena, const tc_view *view, const tc_brief *brief,
                               bool *met, tc_error *error);

/// The recipe of a saved plan. Fails if that is of another part than `solid`, or makes no sense.
const tc_recipe *tc_saved_recipe(tc_arena *arena, const tc_saved_plan *saved, const tc_solid *solid,
                                 tc_error *error);

/// Fails unless the pieces of `tree` are those of the saved plan.
bool tc_is_as_saved(tc_arena *arena, const tc_saved_plan *saved, const tc_tree *tree,
                    tc_error *error);

/// Adds the option of the search's given recipe. Unless that is final, pieces that it leaves open
/// are cut further if they need support and the brief allows it, and so are those that do not fit.
void tc_search_given(tc_arena *arena, tc_search *search);
