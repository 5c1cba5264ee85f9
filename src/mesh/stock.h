// What is left of a solid after cuts, closed again each time so that it can be cut further.
#pragma once

#include "mesh/piece.h"

/// Its solid can be cut, sliced and checked, but not searched: the faces are those of the original
/// and one for each new facet, in no order.
typedef struct {
    tc_arena arena;
    tc_solid solid;
} tc_stock;

/// Borrows `solid` until the first cut. Free the stock's arena when done.
static inline tc_stock tc_stock_of(tc_arena *arena, const tc_solid *solid) {
    return (tc_stock){tc_scratch(arena), *solid};
}

/// Keeps the side that the normal points to. `pockets` are further facets, three corners each, that
/// reach into it from the cut face. O(n), and O(k log k) for a cut face of k corners.
void tc_stock_cut(tc_stock *stock, tc_plane plane, tc_points3 pockets);
