// Where a line runs through a region.
#pragma once

#include "geometry/ring.h"

typedef TC_LIST(tc_range) tc_spans;

/// The stretches of `line` that are inside `rings`, in order, as positions along its direction. A
/// corner on the line counts as being to its right. O(n + k log k).
tc_spans tc_spans_of(tc_arena *arena, tc_rings rings, tc_line line);

/// What is left of `spans` outside `holes`. Both are in order. O(n).
tc_spans tc_spans_without(tc_arena *arena, tc_spans spans, tc_spans holes);

/// The point at `position` along `line`.
static inline tc_vec2 line_point(tc_line line, double position) {
    return v2_add(v2_scale(v2_along(line.angle), position),
                  v2_scale(v2_left_of(line.angle), line.offset));
}
