// A sort for items that come in long runs, as the corners and the edges of a curve do.
#pragma once

#include "base/arena.h"

/// Negative if item `a` comes before `b`, and positive if it comes after.
typedef int tc_comparison(const void *context, int a, int b);

/// A stable merge sort. O(n log r), where the items rise or fall in r runs. If memory runs out,
/// they are left in any order.
void tc_sort_runs(tc_arena *arena, tc_ints items, tc_comparison *compare, const void *context);
