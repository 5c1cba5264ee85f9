#include "outline/zone/trace.h"

static void add_disc_traces(tc_arena *arena, tc_traces *traces, const tc_border_edge *in,
                            const tc_border_edge *out, double radius) {
    if (out->bulge > 0) {
        tc_vec2 along = turned_by(in->along, out->bulge);
        TC_PUSH(arena, *traces,
                (tc_trace){TC_TRACE_ARC, 0, in, out, along, v2_scale(turned_right(along), radius),
                           range_around(0, out->bulge)});
    }
    TC_PUSH(arena, *traces,
            (tc_trace){TC_TRACE_EDGE, 0, out, out, out->along,
                       v2_scale(turned_right(out->along), radius),
                       (tc_range){out->mitre, out->length - out[1].mitre}});
}

static void add_polygon_traces(tc_arena *arena, tc_traces *traces, const tc_border_edge *in,
                               const tc_border_edge *out, const tc_tool *tool) {
    tc_ring corners = tool->corners;
    int last = tc_tool_contact(tool, out->from, out[1].from);
    int first = out->bulge > 0 ? tc_tool_contact(tool, in->from, out->from) : last;
    for (int k = first; k != last; k = (k + 1) % corners.count) {
        tc_vec2 face = ring_edge(corners, k);
        double length = v2_length(face);
        tc_vec2 along = {face.x / length, face.y / length};
        TC_PUSH(arena, *traces,
                (tc_trace){TC_TRACE_FACE, k, in, out, along, corners.at[k],
                           (tc_range){0, length * tool->swell}});
    }
    TC_PUSH(arena, *traces,
            (tc_trace){TC_TRACE_EDGE, last, out, out, out->along, corners.at[last],
                       (tc_range){0, out->length}});
}

void tc_add_traces(tc_arena *arena, tc_traces *traces, const tc_border *border, tc_strand strand,
                   const tc_tool *tool) {
    for (int i = strand.first, before = strand.before; i < strand.end; before = i++) {
        if (tool_is_disc(tool))
            add_disc_traces(arena, traces, &border->edges[before], &border->edges[i], tool->radius);
        else
            add_polygon_traces(arena, traces, &border->edges[before], &border->edges[i], tool);
    }
}
