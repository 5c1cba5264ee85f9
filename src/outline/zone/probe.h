// Tells which clumps of edges are too far from a trace to hide any of it.
#pragma once

#include "outline/zone/clumps.h"
#include "outline/zone/trace.h"

/// Stands for part of a trace, or for several traces, in the search for edges that may hide them.
typedef struct {
    const tc_tool *tool;
    const tc_trace *trace; ///< NULL for several
    tc_vec2 ends[2];       ///< all is within `most_stray` of the segment between these
    tc_vec2 normals[2];    ///< of a single trace, at its ends
    tc_vec2 middle;        ///< the edges that are nearest to this are likely to hide most
    double most_stray;
    double reaches[2]; ///< of the tool, along the first normal and against it
    tc_range turned;   ///< of the edges that draw it
    tc_bounds box;     ///< an edge that hides any of it is within `range` of this
    double range;
} tc_probe;

/// The `turned` of the edges that draw `trace`.
static inline tc_range trace_turned(const tc_trace *trace) {
    double turned = trace->out->turned;
    return (tc_range){trace->in <= trace->out ? trace->in->turned : turned - TC_KINK, turned};
}

/// Whether one tame chain holds both sets of edges.
static inline bool tame_together(tc_range a, tc_range b) {
    return greater(a.high, b.high) - lesser(a.low, b.low) < TC_TAME;
}

tc_probe tc_probe_part(const tc_trace *trace, tc_range part, const tc_tool *tool);

/// For the traces of one strand.
tc_probe tc_probe_all(tc_traces traces, const tc_tool *tool);

/// Infinite if no edge of `clump` can hide any of the probe. Otherwise it is less for a clump that
/// is likely to hide more.
double tc_probe_clearance(const tc_probe *probe, const tc_clump *clump);

/// The cheap half of that test.
static inline bool probe_may_meet(const tc_probe *probe, const tc_clump *clump) {
    tc_range x = range_meet(probe->box.x, clump->box.x), y = range_meet(probe->box.y, clump->box.y);
    tc_vec2 gap = {greater(0, x.low - x.high), greater(0, y.low - y.high)};
    return square_of(gap) < probe->range * probe->range &&
           !tame_together(probe->turned, clump->turned);
}
