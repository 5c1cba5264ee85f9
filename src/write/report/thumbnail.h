// A small picture of a plan's section, whose size does not grow with the section's.
#pragma once

#include "base/arena.h"

#include <cJSON.h>

/// Draws a plan, given as JSON, in a square of 240 units with y down, turned so that the first
/// piece lies as on the bed. Returns "" if there is no section, or else JSON for page.js with
/// - `section` and `blocking`: SVG paths of the rings and of the edges that need support;
/// - `cut`: a point of the lengthwise cut and the direction to side 1, if there is one;
/// - `up`: for each side that lies, its middle and the direction that points up on the printer.
const char *tc_draw_thumbnail(tc_arena *arena, const cJSON *result);
