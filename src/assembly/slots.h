// Supports that a slot shuts in.
#pragma once

#include "assembly/thin_walls.h"
#include "printability/overhang.h"

/// The longest stretch of a slot's wall that carries support, above it or below, and that cannot be
/// seen from the slot's mouth. A slot is a pocket between a section of the piece and its hull.
/// The piece lies along the axis of `part`, and has been examined.
tc_spot tc_find_trapped_support(tc_arena *arena, const tc_part *part, const tc_pose *pose);
