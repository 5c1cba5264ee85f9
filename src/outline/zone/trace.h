// Traces: the curves that the tool draws while it rests on one edge or corner of the border.
//
// Together they are the convolution of the border and the tool, without its backward parts. The
// boundary of the zone is what remains of them where the tool overlaps no other edge.
#pragma once

#include "outline/zone/border.h"

typedef enum {
    TC_TRACE_EDGE, ///< an edge, moved by the point of the tool that is furthest to its right
    TC_TRACE_ARC,  ///< a disc's arc about a convex corner
    TC_TRACE_FACE  ///< a polygon's face at a convex corner
} tc_trace_kind;

/// The parameter along a straight trace is its length, and along an arc the tangent of half the
/// angle from its middle. Either is measured on the swollen tool.
typedef struct {
    tc_trace_kind kind;
    int contact;                    ///< the polygon's corner at which the trace starts
    const tc_border_edge *in, *out; ///< the edges at the corner, or the same edge twice
    tc_vec2 along;                  ///< the unit direction, in the middle of an arc
    tc_vec2 arm;                    ///< from the border to the trace, at parameter 0
    tc_range span;                  ///< the parameters that the mitres leave
} tc_trace;

typedef TC_LIST(tc_trace) tc_traces;

/// A point of a trace: a point of the border plus one of the tool.
typedef struct {
    tc_vec2 foot, arm;
    tc_vec2 along; ///< the unit tangent
} tc_spot;

/// Appends the traces of each corner and edge of `strand`, in order.
void tc_add_traces(tc_arena *arena, tc_traces *traces, const tc_border *border, tc_strand strand,
                   const tc_tool *tool);

static inline tc_spot trace_spot(const tc_trace *trace, const tc_tool *tool, double t) {
    const tc_border_edge *out = trace->out;
    if (trace->kind == TC_TRACE_EDGE)
        return (tc_spot){t == out->length ? out[1].from : stepped(out->from, out->along, t),
                         trace->arm, out->along};
    if (trace->kind == TC_TRACE_FACE)
        return (tc_spot){out->from, stepped(trace->arm, trace->along, t / tool->swell),
                         trace->along};
    tc_vec2 along = t == trace->span.low    ? trace->in->along
                    : t == trace->span.high ? out->along
                                            : turned_by(trace->along, t);
    return (tc_spot){out->from, v2_scale(turned_right(along), tool->radius), along};
}

/// Where the swollen tool puts `spot`.
static inline tc_vec2 spot_swollen(tc_spot spot, const tc_tool *tool) {
    return stepped(spot.foot, spot.arm, tool->swell);
}

/// The length of a `part` of the trace, or up to twice that on an arc.
static inline double trace_length(const tc_trace *trace, const tc_tool *tool, tc_range part) {
    return range_width(part) * (trace->kind == TC_TRACE_ARC ? 2 * tool->radius * tool->swell : 1);
}

static inline double trace_bulge(const tc_trace *trace, tc_range part) {
    if (trace->kind != TC_TRACE_ARC)
        return 0;
    if (part.low == trace->span.low && part.high == trace->span.high)
        return trace->span.high;
    double sine = range_width(part), cosine = 1 + part.low * part.high; // of half the sweep, scaled
    return sine / (cosine + sqrt(sine * sine + cosine * cosine));
}
