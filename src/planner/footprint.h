// What the printer has to hold for a piece.
#pragma once

#include "planner/view.h"
#include "printer/bed.h"

/// Of a piece of the view's solid that is built along `up`. It is drawn in `bed`, which becomes a
/// frame on the bed, with u along the axis if the piece lies.
tc_footprint tc_footprint_of(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                             tc_vec3 up, tc_frame *bed);

bool tc_piece_fits(tc_arena *arena, const tc_view *view, const tc_piece *piece, tc_vec3 up,
                   const tc_profile *printer);
