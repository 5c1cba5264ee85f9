// What one edge's own zone hides of one trace.
#pragma once

#include "outline/zone/trace.h"

/// Open ranges of a trace's parameter. A cover that passes the far side of a circle is `inverted`:
/// it is all that lies outside `range`.
typedef struct {
    tc_range range;
    bool inverted;
} tc_cover;

/// The part of the trace's whole line or circle that lies inside the sum of `edge` and the swollen
/// tool. The edge is not one of the trace's own. O(log m).
tc_cover tc_cover_of(const tc_trace *trace, const tc_border_edge *edge, const tc_tool *tool);
