// Every test is for a separating line. A poor choice of line costs time, but never an edge.
#include "outline/zone/probe.h"

/// Room for the swelling of the tool, on the trace and on the edge, and for rounding.
static double margin(const tc_tool *tool) {
    return 3 * tool->slack;
}

static double reach_along(const tc_tool *tool, tc_vec2 way, double length) {
    return tool_is_disc(tool) ? tool->radius * length : tc_tool_reach(tool, way);
}

static void set_reach(tc_probe *probe) {
    const tc_tool *tool = probe->tool;
    tc_bounds box = bounds_cover(bounds_cover(TC_NO_BOUNDS, probe->ends[0]), probe->ends[1]);
    probe->box = (tc_bounds){{box.x.low - tool->core.x.high, box.x.high - tool->core.x.low},
                             {box.y.low - tool->core.y.high, box.y.high - tool->core.y.low}};
    probe->range = tool->radius + probe->most_stray + margin(tool);
    probe->reaches[0] = reach_along(tool, probe->normals[0], 1);
    probe->reaches[1] = reach_along(tool, v2_scale(probe->normals[0], -1), 1);
}

static tc_vec2 point_at(const tc_trace *trace, const tc_tool *tool, double t) {
    tc_spot spot = trace_spot(trace, tool, t);
    return v2_add(spot.foot, spot.arm);
}

tc_probe tc_probe_part(const tc_trace *trace, tc_range part, const tc_tool *tool) {
    tc_spot from = trace_spot(trace, tool, part.low), to = trace_spot(trace, tool, part.high);
    tc_probe probe = {.tool = tool,
                      .trace = trace,
                      .ends = {v2_add(from.foot, from.arm), v2_add(to.foot, to.arm)},
                      .normals = {turned_right(from.along), turned_right(to.along)},
                      .middle = from.foot,
                      .turned = trace_turned(trace)};
    if (trace->kind == TC_TRACE_EDGE) // a corner's trace loses most to the corner's neighbours
        probe.middle = v2_sub(v2_mix(probe.ends[0], probe.ends[1], 0.5), tool->centre);
    if (trace->kind == TC_TRACE_ARC) // a bound on the sagitta that is tight for a short arc
        probe.most_stray = tool->radius * lesser(1, range_width(part) * range_width(part) / 2);
    set_reach(&probe);
    return probe;
}

tc_probe tc_probe_all(tc_traces traces, const tc_tool *tool) {
    const tc_trace *first = traces.at, *last = &traces.at[traces.count - 1];
    tc_vec2 a = point_at(first, tool, first->span.low), b = point_at(last, tool, last->span.high);
    double length = v2_length(v2_sub(b, a)), bulge = 0;
    tc_vec2 along = length > 0 ? v2_scale(v2_sub(b, a), 1 / length) : first->along;
    tc_bounds spread = {{0, length}, {0, 0}};
    for (const tc_trace *trace = first; trace <= last; trace++) {
        if (trace->kind == TC_TRACE_ARC) { // it leads from one edge's trace to the next
            bulge = greater(bulge, trace->span.high);
            continue;
        }
        for (int k = 0; k < 2; k++) {
            tc_vec2 way = v2_sub(point_at(trace, tool, k ? trace->span.high : trace->span.low), a);
            spread = bounds_cover(spread, (tc_vec2){v2_dot(along, way), v2_cross(along, way)});
        }
    }
    tc_vec2 start = stepped(a, turned_left(along), range_middle(spread.y));
    tc_probe probe = {
        .tool = tool,
        .ends = {stepped(start, along, spread.x.low), stepped(start, along, spread.x.high)},
        .normals = {turned_right(along), turned_right(along)},
        .most_stray = range_width(spread.y) / 2 + 2 * tool->radius * bulge * bulge,
        .turned = {trace_turned(first).low, last->out->turned}};
    set_reach(&probe);
    return probe;
}

static bool is_arc(const tc_probe *probe) {
    return probe->trace && probe->trace->kind == TC_TRACE_ARC;
}

/// Whether the direction `way` from the centre points at the probe's arc.
static bool faces_arc(const tc_probe *probe, tc_vec2 way) {
    return v2_cross(probe->normals[0], way) > 0 && v2_cross(way, probe->normals[1]) > 0 &&
           v2_dot(way, v2_add(probe->normals[0], probe->normals[1])) >
               -0x1p-40 * (fabs(way.x) + fabs(way.y));
}

static tc_vec2 nearest_on_probe(const tc_probe *probe, tc_vec2 point) {
    if (!is_arc(probe))
        return nearest_on_segment(probe->ends[0], probe->ends[1], point);
    tc_vec2 centre = probe->trace->out->from, way = v2_sub(point, centre);
    if (faces_arc(probe, way))
        return stepped(centre, way, probe->tool->radius / v2_length(way));
    return probe->ends[v2_dot(way, probe->normals[1]) > v2_dot(way, probe->normals[0])];
}

/// The way to `point` from the nearest side of the clump.
static tc_vec2 way_from_clump(const tc_clump *clump, tc_vec2 point) {
    const tc_vec2 *corners = clump->corners;
    if (clump->second == 0)
        return v2_sub(point, nearest_on_segment(corners[0], corners[2], point));
    tc_vec2 best = {INFINITY, 0};
    for (int k = 0; k < 4; k++) {
        tc_vec2 way = v2_sub(point, nearest_on_segment(corners[k], corners[(k + 1) % 4], point));
        best = square_of(way) < square_of(best) ? way : best;
    }
    return best;
}

static double clump_reach(const tc_clump *clump, tc_vec2 way) {
    const tc_vec2 *corners = clump->corners;
    return greater(greater(v2_dot(corners[0], way), v2_dot(corners[1], way)),
                   greater(v2_dot(corners[2], way), v2_dot(corners[3], way)));
}

/// Whether the probe lies further along `way` than the clump's zone does. The tool has the given
/// `reach` along `way`, which has the given `length`.
static inline bool lies_beyond(const tc_probe *probe, const tc_clump *clump, tc_vec2 way,
                               double length, double reach) {
    const tc_tool *tool = probe->tool;
    double least = lesser(v2_dot(probe->ends[0], way), v2_dot(probe->ends[1], way));
    if (!is_arc(probe))
        least -= probe->most_stray * length;
    else if (faces_arc(probe, v2_scale(way, -1)))
        least = v2_dot(probe->trace->out->from, way) - tool->radius * length;
    return least > clump_reach(clump, way) + reach + (clump->most_stray + margin(tool)) * length;
}

/// An arc cannot be hidden by what is behind its centre as seen from both its ends.
static bool is_behind_arc(const tc_probe *probe, const tc_clump *clump) {
    tc_vec2 centre = probe->trace->out->from;
    double room = clump->most_stray + margin(probe->tool);
    return clump_reach(clump, probe->normals[0]) + room < v2_dot(centre, probe->normals[0]) &&
           clump_reach(clump, probe->normals[1]) + room < v2_dot(centre, probe->normals[1]) &&
           v2_dot(probe->normals[0], probe->normals[1]) > -0.99;
}

/// A face overlaps those at all the tips in line with it, as on a comb, but is not hidden by the
/// earlier ones. No margin can tell that, so this test is exact.
static bool is_behind_face(const tc_probe *probe, const tc_clump *clump) {
    const tc_trace *face = probe->trace;
    if (!face || face->kind != TC_TRACE_FACE || clump->most_stray > 0)
        return false;
    tc_vec2 foot = face->out->from, head = ring_corner(probe->tool->corners, face->contact + 1);
    for (int k = 0; k < 4; k++) {
        double rise = cross_between(foot, clump->corners[k], face->arm, head);
        if (rise > 0 || (rise == 0 && v2_dot(v2_sub(clump->corners[k], foot), face->along) >= 0))
            return false;
    }
    return true;
}

double tc_probe_clearance(const tc_probe *probe, const tc_clump *clump) {
    const tc_tool *tool = probe->tool;
    tc_vec2 normal = probe->normals[0];
    if (is_arc(probe) ? is_behind_arc(probe, clump)
                      : lies_beyond(probe, clump, normal, 1, probe->reaches[0]) ||
                            lies_beyond(probe, clump, v2_scale(normal, -1), 1, probe->reaches[1]))
        return INFINITY;

    tc_vec2 point = nearest_on_probe(probe, v2_add(bounds_middle(clump->box), tool->centre));
    tc_vec2 way = way_from_clump(clump, v2_sub(point, tool->centre));
    double distance = v2_length(way);
    if (lies_beyond(probe, clump, way, distance, reach_along(tool, way, distance)))
        return INFINITY;
    if (!tool_is_disc(tool)) {
        int face = tc_tool_face_towards(tool, way);
        tc_vec2 facing = tool->normals.at[face];
        if (lies_beyond(probe, clump, facing, 1, v2_dot(facing, tool->corners.at[face])) ||
            is_behind_face(probe, clump))
            return INFINITY;
    }
    return square_of(way_from_clump(clump, probe->middle));
}
