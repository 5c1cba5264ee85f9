// Walls that a cut leaves too thin.
#pragma once

#include "planner/view.h"

/// A place in one of a part's sections. There is none if `size` is 0.
typedef struct {
    tc_vec2 at;
    double level, size;
} tc_spot;

/// For the piece on each side of a lengthwise cut, the widest stretch of the cut face that has less
/// than `wall` behind it, if that is more than the edge of a wedge would be.
void tc_find_thin_walls(tc_arena *arena, const tc_view *view, tc_line line, double wall,
                        tc_spot spots[2]);
