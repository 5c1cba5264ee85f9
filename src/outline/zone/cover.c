// Two traces that nearly run together cross at a point that their coordinates cannot give. So no
// curves are intersected here. All is measured from the trace's own foot on the border, where the
// small distances that decide are differences of input coordinates, and keep their precision.
#include "outline/zone/cover.h"

#define NO_COVER ((tc_cover){TC_NOTHING, false})
#define FULL_COVER ((tc_cover){TC_EVERYTHING, false})

/// A straight trace's line through its foot. The direction is also kept as two exact points.
typedef struct {
    tc_vec2 foot, along, tail, head;
    double scale; ///< 1 over the distance from tail to head
    int contact;
} baseline;

/// How far a point of the border is ahead of the foot, and how far it rises from the baseline
/// towards the trace. A point of the tool is measured from the contact, and rises the other way.
/// A point of the border hides the tool's chord at its own rise, moved ahead as far as it is.
typedef struct {
    double ahead, rise;
} place;

static baseline baseline_of(const tc_trace *trace, const tc_tool *tool) {
    const tc_border_edge *out = trace->out;
    if (trace->kind == TC_TRACE_EDGE)
        return (baseline){out->from,   out->along,      out->from,
                          out[1].from, 1 / out->length, trace->contact};
    return (baseline){out->from,
                      trace->along,
                      trace->arm,
                      ring_corner(tool->corners, trace->contact + 1),
                      tool->swell / trace->span.high,
                      trace->contact};
}

static inline place border_place(const baseline *base, tc_vec2 point) {
    return (place){v2_dot(v2_sub(point, base->foot), base->along),
                   cross_between(base->foot, point, base->tail, base->head) * base->scale};
}

static place tool_place(const baseline *base, const tc_tool *tool, int corner) {
    tc_vec2 contact = tool->corners.at[base->contact], point = ring_corner(tool->corners, corner);
    return (place){v2_dot(v2_sub(point, contact), base->along) * tool->swell,
                   cross_between(base->tail, base->head, contact, point) * base->scale *
                       tool->swell};
}

static double ahead_at(place low, place high, double rise) {
    return low.ahead + (high.ahead - low.ahead) * ((rise - low.rise) / (high.rise - low.rise));
}

/// The half chord of a circle, at `depth` below its top.
static double half_chord(double radius, double depth) {
    return sqrt(greater(0, depth * (2 * radius - depth)));
}

/// The end of the disc's cover on one `side`, 1 or -1. The edge runs from `low` to `high` in the
/// unit direction `way`, and covers furthest where the disc is tangent to it, if it reaches there.
static double disc_cover_end(place low, place high, place way, double radius, double side) {
    double cosine = side * way.ahead;
    double rise = radius * (cosine > 0 ? 1 + cosine : way.rise * way.rise / (1 - cosine));
    bool flat = low.rise == high.rise;
    if (flat ? cosine < 0 : rise <= low.rise)
        return low.ahead + side * half_chord(radius, low.rise);
    if (flat || rise >= high.rise)
        return high.ahead + side * half_chord(radius, high.rise);
    return ahead_at(low, high, rise) + side * radius * way.rise;
}

static tc_cover disc_covers_line(const baseline *base, const tc_border_edge *edge, double radius) {
    place a = border_place(base, edge->from), b = border_place(base, edge[1].from);
    bool rising = a.rise <= b.rise;
    place low = rising ? a : b, high = rising ? b : a;
    if (high.rise <= 0 || low.rise >= 2 * radius)
        return NO_COVER;
    place way = {(rising ? 1 : -1) * v2_dot(edge->along, base->along),
                 fabs(v2_cross(edge->along, base->along))};
    return (tc_cover){.range = {disc_cover_end(low, high, way, radius, -1),
                                disc_cover_end(low, high, way, radius, 1)}};
}

/// Where the polygon's chord at `rise` ends on one `side`. The corner `bottom` rises most.
static double flank_at(const baseline *base, const tc_tool *tool, int bottom, double rise,
                       int side) {
    int below = 0, above = tc_wrap(side * (bottom - base->contact), tool->corners.count);
    while (above - below > 1) {
        int middle = (below + above) / 2;
        if (tool_place(base, tool, base->contact + side * middle).rise <= rise)
            below = middle;
        else
            above = middle;
    }
    place low = tool_place(base, tool, base->contact + side * below);
    place high = tool_place(base, tool, base->contact + side * above);
    return rise >= high.rise ? high.ahead : ahead_at(low, high, greater(rise, low.rise));
}

static tc_cover polygon_covers_line(const baseline *base, const tc_border_edge *edge,
                                    const tc_tool *tool, bool is_face) {
    tc_vec2 ends[2] = {edge->from, edge[1].from};
    place a = border_place(base, ends[0]), b = border_place(base, ends[1]);
    bool rising = a.rise <= b.rise;
    place low = rising ? a : b, high = rising ? b : a;
    if (high.rise <= 0) {
        // Traces overlap here. With the tool turned a little to the left, what is on the baseline
        // and ahead of the foot rises above a face, and so each stretch is drawn once.
        place other = low.rise == 0 ? low : high;
        if (!is_face || high.rise < 0 || greater(high.ahead, other.ahead) <= 0)
            return NO_COVER;
        return (tc_cover){.range = {lesser(high.ahead, other.ahead), INFINITY}};
    }
    int bottom = tc_tool_contact(tool, base->head, base->tail);
    if (low.rise >= tool_place(base, tool, bottom).rise)
        return NO_COVER;

    double reach[2];
    for (int side = -1, k = 0; k < 2; side = 1, k++) {
        int tail = k == rising;
        place tangent = tool_place(base, tool, tc_tool_contact(tool, ends[tail], ends[!tail]));
        place end = tangent.rise < low.rise ? low : high;
        reach[k] = tangent.rise < low.rise || tangent.rise >= high.rise
                       ? end.ahead + flank_at(base, tool, bottom, end.rise, side)
                       : ahead_at(low, high, tangent.rise) + tangent.ahead;
    }
    return (tc_cover){.range = {reach[0], reach[1]}};
}

/// The arc's parameter for the direction of `arm`, which has the length `radius`.
static double arc_parameter(const tc_trace *arc, tc_vec2 arm, double radius) {
    double sine = v2_dot(arm, arc->along), cosine = v2_cross(arm, arc->along);
    return cosine > 0 ? sine / (radius + cosine) : (radius - cosine) / sine;
}

/// Where the circle about `point` crosses the one about the origin, to its left or right.
static tc_vec2 circles_cross(tc_vec2 point, double radius, double side) {
    double square = square_of(point);
    return stepped(v2_scale(point, 0.5), turned_left(point),
                   side * sqrt(greater(0, radius * radius / square - 0.25)));
}

static tc_cover disc_covers_arc(const tc_trace *arc, const tc_border_edge *edge, double radius) {
    tc_vec2 centre = arc->out->from;
    double gap = cross_between(centre, edge->from, edge->from, edge[1].from) / edge->length;
    if (fabs(gap) >= 2 * radius)
        return NO_COVER;
    // Seen from the centre, the edge runs counter-clockwise from a to b.
    bool forward = gap >= 0;
    tc_vec2 a = v2_sub(edge[!forward].from, centre), b = v2_sub(edge[forward].from, centre);
    tc_vec2 way = v2_scale(edge->along, forward ? 1 : -1);
    double start = v2_dot(a, way), end = v2_dot(b, way);
    bool abreast = start < 0 && end > 0;
    if (!abreast && square_of(start >= 0 ? a : b) >= 4 * radius * radius)
        return NO_COVER;

    double half = half_chord(radius, fabs(gap)), ends[2];
    if (abreast && fabs(gap) < radius && half < 0x1p-46 * radius)
        return FULL_COVER; // the edge passes through the centre, and the ends cannot be told apart
    tc_vec2 level = v2_scale(turned_right(way), fabs(gap) - radius);
    for (int side = -1, k = 0; k < 2; side = 1, k++) {
        double tangent = side * half;
        tc_vec2 point = tangent <= start ? a : b;
        tc_vec2 arm = start < tangent && tangent < end ? stepped(level, way, tangent)
                      : square_of(point) > 0
                          ? circles_cross(point, radius, side)
                          : v2_scale(turned_left(way), side * (end > 0 ? radius : -radius));
        ends[k] = arc_parameter(arc, arm, radius);
    }
    return ends[0] <= ends[1] ? (tc_cover){{ends[0], ends[1]}, false}
                              : (tc_cover){{ends[1], ends[0]}, true};
}

/// Where rings touch, the open space at a corner belongs to the edge that bounds it on arrival. The
/// corner has no trace if another edge there lies within half a turn on the open side of that edge.
static bool crowds_corner(const tc_trace *trace, const tc_border_edge *edge) {
    tc_vec2 corner = trace->out->from;
    for (int k = 0; k < 2; k++)
        if (edge[k].from.x == corner.x && edge[k].from.y == corner.y)
            return cross_between(trace->in->from, corner, corner, edge[!k].from) <= 0;
    return false;
}

tc_cover tc_cover_of(const tc_trace *trace, const tc_border_edge *edge, const tc_tool *tool) {
    double radius = tool->radius * tool->swell;
    if (trace->kind != TC_TRACE_EDGE && crowds_corner(trace, edge))
        return FULL_COVER;
    if (trace->kind == TC_TRACE_ARC)
        return disc_covers_arc(trace, edge, radius);
    baseline base = baseline_of(trace, tool);
    return tool_is_disc(tool)
               ? disc_covers_line(&base, edge, radius)
               : polygon_covers_line(&base, edge, tool, trace->kind == TC_TRACE_FACE);
}
