// Carries a tree out on a solid.
#pragma once

#include "planner/tree.h"

/// What is made in one face of a cut.
typedef struct {
    const struct tc_lap *lap; ///< or NULL
    tc_points3 pockets;       ///< their facets
} tc_fittings;

/// Pieces and cuts are numbered in the order of their visits, a cut before those on its sides.
typedef struct {
    void (*visit)(void *context, int number, const tc_tree *leaf, const tc_piece *piece);
    /// With this, each piece is closed, and is visited as the whole of a solid. Without, all cuts
    /// are flat, and a piece's last one is left open.
    tc_fittings (*fittings)(void *context, tc_arena *arena, int cut, int side);
    void *context;
    int pieces, cuts; ///< so far
} tc_cutter;

void tc_cut_up(tc_arena *arena, tc_cutter *cutter, const tc_solid *solid, const tc_tree *tree);
