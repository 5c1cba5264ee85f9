// What fits on the printer, and where it goes.
#pragma once

#include "printer/profile.h"

/// Something to print. On the bed, its footprint is turned about the origin and then shifted.
typedef struct {
    tc_ring footprint; ///< convex
    double height;
    double turn;
    tc_vec2 shift;
    int plate; ///< from 1; 0 if it does not fit
} tc_footprint;

/// Counter-clockwise, and empty for a bed that has no limit in some direction.
tc_ring tc_bed_outline(tc_arena *arena, const tc_profile *profile);

/// Whether the printer holds `load` by itself, with its brim, at some turn.
bool tc_bed_holds(tc_arena *arena, const tc_profile *profile, const tc_footprint *load);

/// Fills in the turn, shift and plate of each load, for as few plates as it finds. Those on one
/// plate lie parallel or square, with brim and clearance between them, and with room for the print
/// head to make them one by one in this order. Copies should follow each other, and share their
/// footprint.
void tc_arrange(tc_arena *arena, const tc_profile *profile, tc_footprint *loads, int count);

/// The footprint in its place on the bed.
tc_ring tc_footprint_outline(tc_arena *arena, const tc_footprint *load);
