// A small picture of a plan, whose size does not grow with the section's.
#pragma once

#include "base/arena.h"

#include <cJSON.h>

/// Draws `option`, which is the plan or an alternative of `result`, in a square of 240 units with y
/// down, turned so that the first piece that lies is as on the bed. Returns "" if there is no
/// section, or else JSON in the form that types.d.ts describes.
const char *tc_draw_thumbnail(tc_arena *arena, const cJSON *result, const cJSON *option);
