// Why a part has no support-free plan, and what would give it one.
#pragma once

#include "planner/choice.h"

enum {
    TC_STEEPEST_ADVICE = 70 ///< the largest allowance to advise, in degrees; no printer does more
};

/// An edge of the reported section that needs support in one of the pieces.
typedef struct {
    int piece, ring, edge;
    tc_vec2 from, to; ///< of the part of it that is in the piece
    double lean;
} tc_blocking_edge;

/// An overhang that needs support, without its patches.
typedef struct {
    tc_overhang overhang;
    int piece;
} tc_obstacle;

typedef TC_LIST(tc_obstacle) tc_obstacles;

typedef struct {
    const char *message; ///< NULL if nothing is blocked, and then all the rest is empty
    tc_kind kind;        ///< of the option that the edges and obstacles are those of
    TC_LIST(tc_blocking_edge) edges;
    tc_obstacles obstacles;    ///< the largest first
    int obstacle_count;        ///< including those left out of a long list
    double least_overhang_deg; ///< that has a support-free option, or NaN if none has
    unsigned limits;           ///< the flaws that alone rule out a support-free option, if any do
    int pieces_to_be_free; ///< if the plan needs support and a few more pieces would not; else 0
} tc_diagnosis;

tc_diagnosis tc_diagnose(tc_arena *arena, const tc_brief *brief, const tc_choice *choice);

/// Prints what hangs and where, such as "a keel of 60 mm is laid in mid-air at (0, 0, 30)".
void tc_print_overhang(tc_text *text, const tc_overhang *overhang);
