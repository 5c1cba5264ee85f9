// Cuts across the axis, for pieces that are too long or too tall for the printer.
#pragma once

#include "planner/tree.h"

/// `tree` with each piece that does not fit in the fewest lengths that do, if any do. A length is
/// checked on the mesh like any piece, and the joints of pieces that lie side by side are
/// staggered. Standing pieces are cut only if `standing_too`.
const tc_tree *tc_cut_to_lengths(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                                 tc_rules rules, bool standing_too);
