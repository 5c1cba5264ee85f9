// Puts pieces on the bed.
#pragma once

#include "planner/option.h"
#include "planner/profile.h"

/// Fills in a `tc_piece_info` for each piece. A lying piece runs along the bed's x axis, unless it
/// fits only when turned. Two pieces lie side by side if the bed holds both, and otherwise each has
/// the middle of the bed to itself.
void tc_place_option(tc_arena *arena, const tc_view *view, const tc_option *option,
                     const tc_profile *profile, tc_piece_info pieces[2]);
