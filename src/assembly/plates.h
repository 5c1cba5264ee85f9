// Puts the items of an option on plates.
#pragma once

#include "assembly/placement.h"

/// Lays out the loose pins, and fills in the copies of `sets` sets, the number of plates, and the
/// `info` of each item, which is that of its first copy.
void tc_fill_plates(tc_arena *arena, tc_placed_option *placed, const tc_profile *profile, int sets);

/// An item where `load` puts it.
tc_piece_info tc_describe_copy(const tc_listed_piece *piece, const tc_footprint *load);

/// Where a point of the part goes with a piece.
tc_vec3 tc_on_bed(const tc_piece_info *piece, tc_vec3 point);
