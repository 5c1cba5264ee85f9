// The plates of a plan from above, as the lower part of its picture.
#pragma once

#include "assembly/plan.h"

enum {
    TC_PANEL = 300 ///< the width of one drawing on the page
};

/// The style of a piece, which its lengths share.
static inline const char *piece_colour(const tc_listed_piece *piece) {
    static const char *const COLOURS[] = {"A", "B", "C", "D", "E", "F", "G", "H"};
    return COLOURS[piece->letter % TC_COUNT(COLOURS)];
}

/// Draws them in rows of `columns` from the height `top`, and returns where they end. A plan with
/// one plate, and on it one print of each letter and no pins, needs no such drawing.
int tc_draw_plates(tc_text *text, const tc_plan *plan, int columns, int top);
