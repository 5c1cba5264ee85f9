// Lengthwise cuts for a part that stands support-free, but is too wide for the bed.
#pragma once

#include "planner/tree.h"

/// Halves the part, and its halves, until each piece fits standing. Returns NULL if that takes more
/// than TC_MOST_PIECES, or leaves a piece that is flawed or needs support.
const tc_tree *tc_cut_to_width(tc_arena *arena, const tc_view *view, tc_rules rules);
