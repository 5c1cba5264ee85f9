// Why a part has no support-free plan, and what would give it one.
#pragma once

#include "planner/remedies.h"

/// An edge of the reported section that needs support in one of the pieces.
typedef struct {
    int piece, ring, edge; ///< a piece is given by the number of its leaf, here and below
    tc_vec2 from, to;      ///< of the part of it that is in the piece
    double lean;
} tc_blocking_edge;

/// An overhang that needs support, without its patches.
typedef struct {
    tc_overhang overhang;
    int piece;
} tc_obstacle;

typedef TC_LIST(tc_obstacle) tc_obstacles;

typedef struct {
    const char *message,
        *limit; ///< NULL until it has been put into words, or if nothing is blocked
    int row; ///< of the option that the edges and obstacles are those of; -1 if nothing is blocked
    tc_kind kind; ///< the same
    TC_LIST(tc_blocking_edge) edges;
    tc_obstacles obstacles;    ///< the largest first
    int obstacle_count;        ///< including those left out of a long list
    double least_overhang_deg; ///< that was found to have a support-free option, or NaN
    unsigned limits;           ///< the flaws that alone rule out a support-free option, if any do
    int pieces_to_be_free; ///< if the plan needs support and a few more pieces would not; else 0
    tc_remedies remedies;  ///< only if the plan needs support
} tc_diagnosis;

/// Explains the plan, which is the first row, if it needs support. Otherwise, if lying would have
/// been better but needs support, it explains that. The edges are those of the section in `view`.
tc_diagnosis tc_diagnose(tc_arena *arena, const tc_view *view, tc_table rows);
