// The search for the options of one object. Every proposer gets a round, unless the best that it
// could find would lose to what has been found already.
#pragma once

#include "planner/found.h"

/// Looks for support-free options of up to two pieces.
void tc_search_proposals(tc_arena *arena, tc_search *search);

/// The same, then for more pieces if the brief allows them, and for a plan, the least support.
void tc_search_all(tc_arena *arena, tc_search *search);

/// Adds the uncut part in `view`, lying and standing, with support if need be.
void tc_search_plain(tc_arena *arena, tc_search *search, const tc_view *view);
