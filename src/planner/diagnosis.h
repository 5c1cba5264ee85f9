// Why a part has no support-free plan, and what would give it one.
#pragma once

#include "planner/choice.h"

/// An edge of the reported section that is too steep in one of the pieces.
typedef struct {
    int piece, ring, edge;
    tc_vec2 from, to; ///< of the part of it that is in the piece
    double lean;
} tc_blocking_edge;

typedef enum {
    TC_OVERHANG,
    TC_HANGING_TIP
} tc_obstacle_kind;

/// A connected region of the mesh that is too steep, or a tip.
typedef struct {
    tc_obstacle_kind kind;
    int piece;
    tc_vec3 point; ///< on it
    double area, lean;
    tc_ring outline; ///< its convex hull in the view
} tc_obstacle;

typedef TC_LIST(tc_obstacle) tc_obstacles;

typedef struct {
    tc_option option; ///< that the edges and obstacles are those of; absent if nothing is blocked
    TC_LIST(tc_blocking_edge) edges;
    tc_obstacles obstacles;    ///< the largest first
    int obstacle_count;        ///< including those left out of a long list
    double least_overhang_deg; ///< that has a support-free option, or NaN if none has
    unsigned limits;           ///< the flaws that alone rule out a support-free option, if any do
    const char *message;
} tc_diagnosis;

tc_diagnosis tc_diagnose(tc_arena *arena, const tc_brief *brief, const tc_choice *choice);
