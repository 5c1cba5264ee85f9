#include "outline/zone/border.h"

#include "geometry/predicates.h"

#include <float.h>

enum {
    STRAND_EDGES = 16
};
#define STRAND_TURN 0.9

/// An edge with a smaller square has no direction that could be computed.
#define LEAST_SQUARE 1e-200

static bool is_corner(tc_vec2 a, tc_vec2 b, tc_vec2 c) {
    return square_of(v2_sub(b, a)) > LEAST_SQUARE && square_of(v2_sub(c, b)) > LEAST_SQUARE &&
           cross_sign_between(a, b, b, c) != 0;
}

tc_ring tc_clean_ring(tc_arena *arena, tc_ring ring, tc_vec2 origin, bool reversed) {
    tc_vec2 *kept = TC_NEW(arena, tc_vec2, ring.count);
    int count = 0;
    for (int i = 0; kept && i < ring.count; i++) {
        tc_vec2 point = v2_sub(ring.at[reversed ? ring.count - 1 - i : i], origin);
        while (count >= 2 && !is_corner(kept[count - 2], kept[count - 1], point))
            count--;
        kept[count++] = point;
    }
    while (count >= 3) {
        if (!is_corner(kept[count - 2], kept[count - 1], kept[0])) {
            count--;
        } else if (!is_corner(kept[count - 1], kept[0], kept[1])) {
            kept++;
            count--;
        } else {
            return (tc_ring){kept, count, count};
        }
    }
    return (tc_ring){0};
}

/// Returns the perimeter.
static double lay_edges(tc_border_edge *edges, tc_ring ring) {
    double perimeter = 0;
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 way = v2_sub(ring.at[i + 1 < ring.count ? i + 1 : 0], ring.at[i]);
        double length = v2_length(way);
        edges[i] = (tc_border_edge){
            .from = ring.at[i], .along = {way.x / length, way.y / length}, .length = length};
        perimeter += length;
    }
    edges[ring.count].from = ring.at[0];
    return perimeter;
}

/// The chords between unit vectors keep their precision from no turn to half a turn. The sign is
/// exact, and the result is never 0.
static double bulge_between(const tc_border_edge *in, const tc_border_edge *out) {
    double size =
        v2_length(v2_sub(out->along, in->along)) / (2 + v2_length(v2_add(out->along, in->along)));
    double sine = v2_cross(in->along, out->along);
    if (fabs(sine) < 8 * DBL_EPSILON)
        sine = tc_orientation(in->from, out->from, out[1].from);
    return copysign(greater(size, DBL_MIN), sine);
}

/// Infinite where a polygon's offsets of the two edges do not meet end to end.
static double mitre_between(const tc_border_edge *in, const tc_border_edge *out,
                            const tc_tool *tool) {
    if (tool_is_disc(tool))
        return tool->radius * tool->swell * -2 * out->bulge / (1 - out->bulge * out->bulge);
    return tc_tool_contact(tool, in->from, out->from) ==
                   tc_tool_contact(tool, out->from, out[1].from)
               ? 0
               : INFINITY;
}

/// A ring starts with a kink, so that no tame chain runs from one ring into the next.
static double measure_corners(tc_border_edge *edges, int count, double turned,
                              const tc_tool *tool) {
    edges[0].bulge = bulge_between(&edges[count - 1], &edges[0]);
    edges[0].turned = turned += TC_KINK;
    for (tc_border_edge *in = edges, *out = edges + 1; out < edges + count; in++, out++) {
        out->bulge = bulge_between(in, out);
        double mitre = out->bulge < 0 ? mitre_between(in, out, tool) : 0;
        bool plain = mitre >= 0 && mitre < out->length && in->mitre + mitre < in->length;
        out->mitre = plain ? mitre : 0;
        out->turned = turned += plain ? 4 * fabs(out->bulge) : TC_KINK;
    }
    return turned;
}

/// Adds the strands of the next notch. None strays from its chord by as much as `most_stray`.
static void cut_strands(tc_arena *arena, tc_border *border, int first, int end, int before,
                        double most_stray) {
    const tc_border_edge *edges = border->edges;
    for (int start = first, i; start < end; start = i, before = i - 1) {
        double length = edges[start].length, turn = 0;
        for (i = start + 1; i < tc_min(end, start + STRAND_EDGES); i++) {
            length += edges[i].length;
            turn += 4 * fabs(edges[i].bulge);
            if (turn > STRAND_TURN || length * turn > 4 * most_stray)
                break;
        }
        TC_PUSH(arena, border->strands, (tc_strand){start, i, before, border->notches.count});
    }
}

/// Ends the notch whose strands were cut last.
static void close_notch(tc_arena *arena, tc_border *border, int before, bool on_hull) {
    int count = border->notches.count, first = count ? border->notches.at[count - 1].end : 0;
    if (first < border->strands.count)
        TC_PUSH(arena, border->notches, (tc_notch){first, border->strands.count, before, on_hull});
}

static void cut_notches(tc_arena *arena, tc_border *border, tc_rings rings, tc_stretches stretches,
                        double most_stray) {
    int first = 0, count = stretches.count;
    for (int k = 0; k < count; k++) {
        tc_stretch stretch = stretches.at[k];
        int before = tc_wrap(k - 1, count);
        cut_strands(arena, border, stretch.first, stretch.end, stretches.at[before].end - 1,
                    most_stray);
        close_notch(arena, border, before != k ? before : -1, stretch.on_hull);
        first = stretch.end + 1;
    }
    for (int r = count > 0; r < rings.count; r++) {
        int end = first + rings.at[r].count;
        cut_strands(arena, border, first, end, end - 1, most_stray);
        first = end + 1;
    }
    close_notch(arena, border, -1, false);
}

tc_border tc_border_of(tc_arena *arena, tc_rings rings, tc_stretches stretches, double area,
                       const tc_tool *tool) {
    int count = 0;
    for (int r = 0; r < rings.count; r++)
        count += rings.at[r].count + 1;
    tc_border border = {.edges = TC_NEW(arena, tc_border_edge, count)};
    if (!border.edges)
        return border;

    double perimeter = 0, turned = 0;
    for (int r = 0, first = 0; r < rings.count; first += rings.at[r++].count + 1) {
        perimeter += lay_edges(&border.edges[first], rings.at[r]);
        turned = measure_corners(&border.edges[first], rings.at[r].count, turned, tool);
    }
    // Area over perimeter is the usual gap between edges. Fatter strands would lie on each other.
    cut_notches(arena, &border, rings, stretches, area / perimeter);
    return border;
}
