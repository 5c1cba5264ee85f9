// Measures the pieces of an option on the mesh.
#pragma once

#include "assembly/placement.h"

typedef struct {
    const tc_view *view;
    tc_rules rules;
    bool with_sketches;
    /// Whether the pieces are taken as they are exported, with their laps and pockets. Their flat
    /// forms have been measured before.
    bool with_fittings;
} tc_measuring;

/// Fills in the outcome, the bed and the footprint of each piece.
void tc_measure_pieces(tc_arena *arena, tc_placed_option *placed, tc_measuring how);

/// Chooses the planes of the cutaways, which sketches need. The pins have been placed.
void tc_choose_cutaways(tc_arena *arena, tc_placed_option *placed, tc_joints joints);

/// Fills in `thin` for each piece.
void tc_measure_walls(tc_arena *arena, tc_parts_list *parts, const tc_view *view, double wall);
