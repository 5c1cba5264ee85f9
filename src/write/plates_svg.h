// The plates of a plan from above, as the lower part of its picture.
#pragma once

#include "assembly/plan.h"

enum {
    TC_PANEL = 300 ///< the width of one drawing on the page
};

/// Draws them in rows of `columns` from the height `top`, and returns where they end. A plan with
/// one plate, no cuts across and no pins needs no such drawing.
int tc_draw_plates(tc_text *text, const tc_plan *plan, int columns, int top);
