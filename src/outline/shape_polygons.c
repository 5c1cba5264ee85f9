// From rings as users write them to the polygons that the algorithms need, or to the reason why
// not.
#include "geometry/hull.h"
#include "geometry/predicates.h"
#include "geometry/sweep.h"
#include "geometry/sweep_line.h"
#include "outline/shape.h"

#include <float.h>

/// An arc with a larger bulge is a full circle for all that its ends can tell.
static const double MOST_BULGE = 1e6;

/// A coordinate below this counts as 0, so that no product of a few differences underflows.
static const double NEGLIGIBLE = 1e-30;

static bool is_in_reach(tc_vec2 point) {
    return fabs(point.x) <= TC_FARTHEST && fabs(point.y) <= TC_FARTHEST;
}

static bool check_corners(tc_path path, int r, tc_error *error) {
    for (int i = 0; i < path.count; i++) {
        if (!is_in_reach(path_point(path, i)))
            return tc_fail(error, TC_ERROR_FORMAT,
                           "corner %d of ring %d is not within %g mm of the origin", i, r,
                           TC_FARTHEST);
        if (!(fabs(path.at[i].bulge) <= MOST_BULGE))
            return tc_fail(error, TC_ERROR_FORMAT,
                           "the bulge at corner %d of ring %d is not between -%g and %g", i, r,
                           MOST_BULGE, MOST_BULGE);
    }
    return true;
}

/// Adds the start of a part of `edge`. If the part before it is empty, this one takes its place.
static void add_start(tc_arena *arena, tc_ring *ring, tc_ints *edges, tc_vec2 point, int edge) {
    point.x = fabs(point.x) < NEGLIGIBLE ? 0 : point.x;
    point.y = fabs(point.y) < NEGLIGIBLE ? 0 : point.y;
    if (tc_exhausted(arena))
        return;
    if (ring->count > 0 && v2_same(ring->at[ring->count - 1], point)) {
        edges->at[edges->count - 1] = edge;
        return;
    }
    TC_PUSH(arena, *ring, point);
    TC_PUSH(arena, *edges, edge);
}

/// Adds the chords of an arc but for the first. Returns whether they are all in reach.
static bool add_chords(tc_arena *arena, tc_ring *ring, tc_ints *edges, tc_path path, int edge,
                       double tolerance) {
    // The arc, an empty edge, and a segment back. A ring of two edges needs two chords an arc.
    tc_vec2 end = path_point(path, edge + 1);
    tc_corner corners[] = {{path_point(path, edge), path.at[edge].bulge}, {end, 0}, {end, 0}};
    tc_arena scratch = tc_scratch(arena);
    tc_contour arc = {.at = corners, .count = path.count > 3 ? 3 : 2};
    tc_ring chords = tc_flatten(&scratch, arc, tolerance);
    bool in_reach = true;
    for (int k = 1; k < chords.count; k++) {
        in_reach &= is_in_reach(chords.at[k]);
        add_start(arena, ring, edges, chords.at[k], edge);
    }
    tc_arena_free(&scratch);
    return in_reach;
}

/// Before any chord is made, so that a few huge arcs take no memory.
static bool check_paths(const tc_shape *shape, tc_error *error) {
    double corners = 0;
    for (int r = 0; r < shape->paths.count; r++) {
        tc_path path = shape->paths.at[r];
        if (!check_corners(path, r, error))
            return false;
        for (int i = 0; i < path.count; i++) {
            tc_vec2 chord = v2_sub(path_point(path, i + 1), path_point(path, i));
            double bulge = path.at[i].bulge;
            corners += bulge == 0 ? 1 : tc_chords_needed(chord, bulge, shape->arc_tolerance);
        }
    }
    return corners <= TC_MOST_CORNERS ||
           tc_fail(error, TC_ERROR_FORMAT,
                   "it has too many corners, with chords for its arcs: the limit is %d",
                   TC_MOST_CORNERS);
}

static bool add_ring(tc_arena *arena, const tc_shape *shape, int r, tc_polygons *polygons,
                     tc_error *error) {
    tc_path path = shape->paths.at[r];
    tc_ring ring = {TC_NEW(arena, tc_vec2, path.count), 0, path.count};
    tc_ints edges = {TC_NEW(arena, int, path.count), 0, path.count};
    if (!ring.at || !edges.at)
        return false;
    for (int i = 0; i < path.count; i++) {
        add_start(arena, &ring, &edges, path_point(path, i), i);
        if (path.at[i].bulge != 0 &&
            !add_chords(arena, &ring, &edges, path, i, shape->arc_tolerance))
            return tc_fail(error, TC_ERROR_FORMAT,
                           "edge %d of ring %d is not within %g mm of the origin", i, r,
                           TC_FARTHEST);
    }
    if (ring.count > 1 && v2_same(ring.at[0], ring.at[ring.count - 1]))
        edges.count = --ring.count;
    if (ring.count < 3)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "ring %d encloses nothing: it has %d distinct corner%s", r, ring.count,
                       tc_plural(ring.count));
    polygons->edges[r] = edges;
    TC_PUSH(arena, polygons->rings, ring);
    return !tc_exhausted(arena);
}

/// The lowest of the edges at the leftmost corner has the inside above it. Exact, and right even if
/// the ring touches itself there.
static bool is_counter_clockwise(tc_ring ring) {
    tc_vec2 least = ring.at[0];
    for (const tc_vec2 *p = ring.at; p < TC_END(ring); p++)
        if (v2_precedes(*p, least))
            least = *p;
    tc_vec2 lowest = least;
    bool leaves = false;
    for (int i = 0; i < ring.count; i++) {
        for (int step = -1; step <= 1 && v2_same(ring.at[i], least); step += 2) {
            tc_vec2 end = ring_corner(ring, i + step);
            if (v2_same(lowest, least) || tc_orientation(least, lowest, end) < 0) {
                lowest = end;
                leaves = step > 0;
            }
        }
    }
    return leaves;
}

/// Corner 0 stays, so the edges come in exactly the opposite order.
static void reverse(tc_ring ring, tc_ints edges) {
    for (int i = 0, j = ring.count - 1; i < j; i++, j--) {
        tc_vec2 corner = ring.at[i + 1];
        ring.at[i + 1] = ring.at[j];
        ring.at[j] = corner;
        int edge = edges.at[i];
        edges.at[i] = edges.at[j];
        edges.at[j] = edge;
    }
}

/// A ring is a hole if its parent is not. Each is decided once, after the ancestors on the stack.
static void wind(tc_arena *scratch, tc_polygons *polygons, const int *parents) {
    int count = polygons->rings.count;
    int *levels = TC_NEW(scratch, int, count), *stack = TC_NEW(scratch, int, count);
    for (int r = 0; levels && stack && r < count; r++) {
        int height = 0;
        for (int above = r; above >= 0 && levels[above] == 0; above = parents[above])
            stack[height++] = above;
        while (height-- > 0) {
            int parent = parents[stack[height]];
            levels[stack[height]] = parent < 0 ? 1 : levels[parent] + 1;
        }
        bool hole = levels[r] % 2 == 0;
        polygons->holes += hole;
        if (is_counter_clockwise(polygons->rings.at[r]) == hole)
            reverse(polygons->rings.at[r], polygons->edges[r]);
    }
}

static bool fail_at(const tc_shape *shape, const tc_polygons *polygons, tc_crossing crossing,
                    const char *verb, tc_error *error) {
    tc_edge_id a = crossing.edges[0], b = crossing.edges[1];
    a.edge = polygons->edges[a.ring].at[a.edge];
    b.edge = polygons->edges[b.ring].at[b.edge];
    if (a.ring > b.ring || (a.ring == b.ring && a.edge > b.edge)) {
        tc_edge_id first = b;
        b = a;
        a = first;
    }
    bool curved = shape->paths.at[a.ring].at[a.edge].bulge != 0 ||
                  shape->paths.at[b.ring].at[b.edge].bulge != 0;
    const char *caveat = curved ? ", or come within the arc tolerance" : "";
    tc_vec2 at = v2_add(crossing.point, (tc_vec2){0, 0}); // -0 becomes 0
    if (a.ring == b.ring)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "ring %d %s itself: edges %d and %d meet at (%.12g, %.12g)%s", a.ring, verb,
                       a.edge, b.edge, at.x, at.y, caveat);
    return tc_fail(error, TC_ERROR_FORMAT,
                   "ring %d %s ring %d: their edges %d and %d meet at (%.12g, %.12g)%s", a.ring,
                   verb, b.ring, a.edge, b.edge, at.x, at.y, caveat);
}

static bool make_polygons(tc_arena *arena, const tc_shape *shape, tc_polygons *polygons,
                          tc_error *error) {
    *polygons = (tc_polygons){.edges = TC_NEW(arena, tc_ints, shape->paths.count)};
    if (!polygons->edges || !check_paths(shape, error))
        return false;
    for (int r = 0; r < shape->paths.count; r++)
        if (!add_ring(arena, shape, r, polygons, error))
            return false;
    tc_arena scratch = tc_scratch(arena);
    int *parents = TC_NEW(&scratch, int, shape->paths.count);
    tc_crossing crossing;
    bool crosses = parents && tc_find_crossing(&scratch, polygons->rings, true, &crossing, parents);
    if (parents && !crosses)
        wind(&scratch, polygons, parents);
    tc_arena_free(&scratch);
    return !tc_exhausted(arena) &&
           (!crosses || fail_at(shape, polygons, crossing, "crosses", error));
}

static bool check_one_ring(const tc_polygons *polygons, tc_error *error) {
    int holes = polygons->holes, outlines = polygons->rings.count - holes;
    if (outlines == 0)
        return tc_fail(error, TC_ERROR_FORMAT, "one ring is needed, but the shape is empty");
    if (outlines + holes == 1)
        return true;
    tc_vec2 at = polygons->rings.at[1].at[0];
    return tc_fail(
        error, TC_ERROR_FORMAT,
        "one ring is needed, but the shape has %d outline%s and %d hole%s: ring 1 starts "
        "at (%.12g, %.12g)",
        outlines, tc_plural(outlines), holes, tc_plural(holes), at.x, at.y);
}

bool tc_polygons_of(tc_arena *arena, const tc_shape *shape, tc_demand demand, tc_polygons *polygons,
                    tc_error *error) {
    if (shape->polygons.edges)
        *polygons = shape->polygons;
    else if (!make_polygons(arena, shape, polygons, error))
        return false;
    if (demand == TC_ONE_RING && !check_one_ring(polygons, error))
        return false;
    tc_arena scratch = tc_scratch(arena);
    tc_crossing crossing;
    bool touches = demand != TC_ANY_RINGS &&
                   tc_find_crossing(&scratch, polygons->rings, false, &crossing, NULL);
    tc_arena_free(&scratch);
    return !tc_exhausted(arena) &&
           (!touches || fail_at(shape, polygons, crossing, "touches", error));
}

/// The corner that is furthest from the edge of the hull that spans it. A simple ring meets the
/// corners of its hull in their order.
static int deepest_dent(tc_ring ring, tc_ring hull, double *depth) {
    int start = 0, deepest = 0;
    while (!v2_same(ring.at[start], hull.at[0]))
        start++;
    *depth = 0;
    for (int i = start + 1, lid = 0; i < start + ring.count; i++) {
        tc_vec2 corner = ring_corner(ring, i);
        lid += v2_same(corner, ring_corner(hull, lid + 1));
        tc_vec2 along = ring_edge(hull, lid);
        double below = v2_cross(along, v2_sub(corner, hull.at[lid])) / v2_length(along);
        if (below > *depth) {
            *depth = below;
            deepest = i % ring.count;
        }
    }
    return deepest;
}

// Corners in line are rarely so once written as decimals, so a dent within rounding is forgiven.
bool tc_convex_ring_of(tc_arena *arena, const tc_shape *shape, tc_ring *convex, tc_error *error) {
    tc_polygons polygons;
    if (!tc_polygons_of(arena, shape, TC_ONE_RING, &polygons, error) || !polygons.rings.at)
        return false;
    tc_ring ring = polygons.rings.at[0];
    *convex = tc_hull(arena, ring);
    if (tc_exhausted(arena))
        return false;
    double depth, noise = 1e-9 * tc_ring_perimeter(*convex);
    int dent = deepest_dent(ring, *convex, &depth);
    tc_vec2 at = ring.at[dent];
    if (depth <= shape->rounding + noise + 4 * DBL_EPSILON * v2_length(at))
        return true;
    tc_ints edges = polygons.edges[0];
    int before = edges.at[tc_wrap(dent - 1, edges.count)], after = edges.at[dent];
    if (before == after)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "it is not convex: edge %d has a dent %.3g mm deep at (%.12g, %.12g)", after,
                       depth, at.x, at.y);
    return tc_fail(
        error, TC_ERROR_FORMAT,
        "it is not convex: edges %d and %d meet in a dent %.3g mm deep at (%.12g, %.12g)",
        tc_min(before, after), tc_max(before, after), depth, at.x, at.y);
}
