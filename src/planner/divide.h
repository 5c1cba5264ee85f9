// The recursion: a first cut, and the search again on each side of it that no pose frees.
#pragma once

#include "planner/search.h"

/// Goes on with a search that has had its proposals, from `least` pieces to `most`, for as long as
/// that many are wanted.
void tc_divide(tc_arena *arena, tc_search *search, int least, int most);

/// A support-free recipe of two to `most_pieces` pieces for a piece of the search's object, or
/// NULL.
const tc_recipe *tc_divide_piece(tc_arena *arena, const tc_search *search, const tc_view *view,
                                 const tc_piece *piece, int most_pieces);
