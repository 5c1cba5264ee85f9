// Andrew's monotone chain, and binary search on the result. A mesh's shadow has far more points
// than corners, so large sets are sifted in linear time before they are sorted.
#include "geometry/hull.h"

#include "geometry/predicates.h"

#include <stdlib.h>

enum {
    WORTH_SEARCHING = 128 ///< corners, under which it is quicker to visit them all
};

/// The points by x and then by y, with only the two ends of those that share an x.
static tc_points2 sorted_points(tc_arena *arena, tc_points2 points) {
    tc_ranked *order = TC_NEW(arena, tc_ranked, points.count);
    tc_points2 sorted = {.at = TC_NEW(arena, tc_vec2, points.count)};
    if (!sorted.at)
        return sorted;
    for (int i = 0; i < points.count; i++)
        order[i] = (tc_ranked){points.at[i].x, i};
    tc_rank((tc_ranking){order, points.count, points.count});
    for (int first = 0, end = 0; first < points.count; first = end) {
        tc_range ys = TC_NOTHING;
        for (; end < points.count && (end == first || order[end].key == order[first].key); end++)
            ys = range_cover(ys, points.at[order[end].item].y);
        sorted.at[sorted.count++] = (tc_vec2){order[first].key, ys.low};
        if (ys.high > ys.low)
            sorted.at[sorted.count++] = (tc_vec2){order[first].key, ys.high};
    }
    return sorted;
}

/// Appends `point`, after dropping the corners from `fixed` on at which the chain would not turn
/// left.
static int extend_chain(tc_vec2 *chain, int count, int fixed, tc_vec2 point) {
    while (count > fixed && tc_orientation(chain[count - 2], chain[count - 1], point) <= 0)
        count--;
    chain[count] = point;
    return count + 1;
}

static tc_ring monotone_chain(tc_arena *arena, tc_points2 points) {
    tc_arena scratch = tc_scratch(arena);
    tc_points2 sorted = sorted_points(&scratch, points);
    tc_vec2 *chain = TC_NEW(&scratch, tc_vec2, 2 * sorted.count);
    tc_ring hull = {0};
    if (sorted.count > 0 && chain) {
        int count = 0;
        for (int i = 0; i < sorted.count; i++)
            count = extend_chain(chain, count, 1, sorted.at[i]);
        for (int i = sorted.count - 2, lower = count; i >= 0; i--)
            count = extend_chain(chain, count, lower, sorted.at[i]);
        TC_RESERVE(arena, hull, count);
        for (int i = 0; i < tc_max(1, count - 1); i++)
            TC_PUSH(arena, hull, chain[i]);
    }
    tc_arena_free(&scratch);
    return hull;
}

/// Divides a range of x into equal strips.
typedef struct {
    double left, per_unit;
    int count;
} strips;

/// This never decreases as x grows, rounding included.
static inline int strip_of(const strips *s, double x) {
    double place = (x - s->left) * s->per_unit;
    return place < s->count ? (int)place : s->count - 1;
}

/// The hull of the lowest and the highest point in each strip, with the points at both ends.
static tc_ring inner_hull(tc_arena *arena, tc_points2 points, const strips *s,
                          const tc_vec2 ends[2]) {
    tc_vec2 *extremes = TC_NEW(arena, tc_vec2, 2 * s->count + 2);
    if (!extremes)
        return (tc_ring){0};
    for (int i = 0; i < 2 * s->count; i++)
        extremes[i].y = i % 2 ? -INFINITY : INFINITY;
    for (const tc_vec2 *p = points.at; p < TC_END(points); p++) {
        tc_vec2 *pair = &extremes[2 * strip_of(s, p->x)];
        if (p->y < pair[0].y)
            pair[0] = *p;
        if (p->y > pair[1].y)
            pair[1] = *p;
    }
    tc_points2 kept = {.at = extremes};
    for (int i = 0; i < 2 * s->count; i++)
        if (isfinite(extremes[i].y))
            kept.at[kept.count++] = extremes[i];
    kept.at[kept.count++] = ends[0];
    kept.at[kept.count++] = ends[1];
    return monotone_chain(arena, kept);
}

/// The lower or the upper side of a hull, from left to right.
typedef struct {
    tc_vec2 *at;
    int *edge_in; ///< each strip: no later than the first edge that reaches it
    int sense;    ///< 1 if the hull is above it, and -1 if below
} flank;

static flank flank_of(tc_arena *arena, tc_ring hull, const strips *s, int sense) {
    flank f = {TC_NEW(arena, tc_vec2, hull.count), TC_NEW(arena, int, s->count), sense};
    int count = 0;
    for (int i = 0; f.edge_in && i < hull.count; i++) {
        tc_vec2 corner = ring_corner(hull, sense * i);
        if (i > 0 && corner.x < f.at[count - 1].x)
            break;
        f.at[count++] = corner;
    }
    for (int strip = 0, edge = 0; f.edge_in && strip < s->count; strip++) {
        while (edge + 2 < count && strip_of(s, f.at[edge + 1].x) < strip)
            edge++;
        f.edge_in[strip] = edge;
    }
    return f;
}

static inline bool is_beyond(const flank *f, int strip, tc_vec2 point) {
    const tc_vec2 *edge = &f->at[f->edge_in[strip]];
    while (edge[1].x < point.x || edge[1].x == edge[0].x)
        edge++;
    for (int k = 0; k < 2; k++)
        if (point.x == edge[k].x && point.y == edge[k].y)
            return false;
    return f->sense * tc_orientation(edge[0], edge[1], point) < 0;
}

/// The points that may be corners of the hull: those of an inner hull, and those outside it. Two
/// corners of that at most are in each strip, so a point is compared with a few edges.
static tc_points2 sift(tc_arena *arena, tc_points2 points) {
    tc_vec2 ends[2] = {points.at[0], points.at[0]};
    for (const tc_vec2 *p = points.at; p < TC_END(points); p++) {
        if (p->x < ends[0].x)
            ends[0] = *p;
        if (p->x > ends[1].x)
            ends[1] = *p;
    }
    strips s = {.left = ends[0].x, .count = 4 * (int)sqrt(points.count)};
    s.per_unit = s.count / (ends[1].x - ends[0].x);
    if (!isnormal(s.per_unit))
        return points;
    tc_ring kept = inner_hull(arena, points, &s, ends);
    flank lower = flank_of(arena, kept, &s, 1), upper = flank_of(arena, kept, &s, -1);
    for (int i = 0; upper.edge_in && i < points.count; i++) {
        int strip = strip_of(&s, points.at[i].x);
        if (is_beyond(&lower, strip, points.at[i]) || is_beyond(&upper, strip, points.at[i]))
            TC_PUSH(arena, kept, points.at[i]);
    }
    return kept;
}

tc_ring tc_hull(tc_arena *arena, tc_points2 points) {
    const int WORTH_SIFTING = 300;
    tc_arena scratch = tc_scratch(arena);
    tc_ring hull =
        monotone_chain(arena, points.count < WORTH_SIFTING ? points : sift(&scratch, points));
    tc_arena_free(&scratch);
    return hull;
}

// The diagonals from the first corner divide the hull into triangles, in order of their angles.
bool tc_hull_holds(tc_ring hull, tc_vec2 point) {
    int low = 1, high = hull.count - 1;
    if (hull.count < 3 || tc_orientation(hull.at[0], hull.at[low], point) < 0 ||
        tc_orientation(hull.at[0], hull.at[high], point) > 0)
        return false;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(tc_orientation(hull.at[0], hull.at[middle], point) >= 0 ? &low : &high) = middle;
    }
    return tc_orientation(hull.at[low], hull.at[high], point) >= 0;
}

/// Whether the vector from a to b is half a turn or more round from the hull's first edge.
static inline bool in_second_half(tc_ring hull, tc_vec2 a, tc_vec2 b) {
    int side = tc_cross_sign(hull.at[0], hull.at[1], a, b);
    return side != 0 ? side < 0 : v2_dot(v2_sub(hull.at[1], hull.at[0]), v2_sub(b, a)) < 0;
}

// The edges are sorted by angle, so this is a binary search.
int tc_hull_tangent(tc_ring hull, tc_vec2 a, tc_vec2 b) {
    if (hull.count == 1)
        return 0;
    bool tangent_half = in_second_half(hull, a, b);
    int low = 0, high = hull.count;
    while (low < high) {
        int middle = (low + high) / 2;
        tc_vec2 from = hull.at[middle], to = hull.at[middle + 1 < hull.count ? middle + 1 : 0];
        bool edge_half = middle > 0 && in_second_half(hull, from, to);
        if (edge_half != tangent_half ? tangent_half : tc_cross_sign(from, to, a, b) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < hull.count ? low : 0;
}

static int extreme_corner(tc_ring hull, tc_vec2 direction) {
    return tc_hull_tangent(hull, (tc_vec2){0, 0}, (tc_vec2){-direction.y, direction.x});
}

tc_vec2 tc_hull_extreme(tc_ring hull, tc_vec2 direction) {
    return hull.at[extreme_corner(hull, direction)];
}

tc_range tc_hull_extent(tc_ring hull, tc_vec2 direction) {
    if (hull.count < WORTH_SEARCHING)
        return tc_extent(hull, direction);
    return (tc_range){v2_dot(tc_hull_extreme(hull, v2_scale(direction, -1)), direction),
                      v2_dot(tc_hull_extreme(hull, direction), direction)};
}

/// Where the hull passes `level` along `up`, between a corner that is `above` it and one `below`.
static tc_vec2 crossing(tc_ring hull, int above, int below, tc_vec2 up, double level) {
    while (abs(above - below) > 1) {
        int middle = above + (below - above) / 2;
        *(v2_dot(ring_corner(hull, middle), up) > level ? &above : &below) = middle;
    }
    tc_vec2 a = ring_corner(hull, above), b = ring_corner(hull, below);
    return v2_mix(a, b, (v2_dot(a, up) - level) / (v2_dot(a, up) - v2_dot(b, up)));
}

/// The range of `point . direction` over what a ring has above `level` along `up`. O(n).
static tc_range extent_beside(tc_ring ring, tc_vec2 up, double level, tc_vec2 direction) {
    tc_range extent = TC_NOTHING;
    tc_vec2 a = ring.at[ring.count - 1];
    for (int i = 0; i < ring.count; a = ring.at[i++]) {
        tc_vec2 b = ring.at[i];
        double from = v2_dot(a, up) - level, to = v2_dot(b, up) - level;
        if (to > 0)
            extent = range_cover(extent, v2_dot(b, direction));
        if ((from > 0) != (to > 0))
            extent = range_cover(extent, v2_dot(v2_mix(a, b, from / (from - to)), direction));
    }
    return extent;
}

// An extreme corner that is cut off gives way to an end of the chord.
tc_range tc_hull_extent_beside(tc_ring hull, tc_line line, tc_vec2 direction) {
    if (hull.count == 0)
        return TC_NOTHING;
    tc_vec2 up = v2_left_of(line.angle);
    if (hull.count < WORTH_SEARCHING)
        return extent_beside(hull, up, line.offset, direction);
    int top = extreme_corner(hull, up), bottom = extreme_corner(hull, v2_scale(up, -1));
    bool crossed =
        v2_dot(hull.at[top], up) > line.offset && v2_dot(hull.at[bottom], up) <= line.offset;
    tc_range extent = TC_NOTHING;
    for (int k = 0; k < 2; k++) {
        tc_vec2 extreme = tc_hull_extreme(hull, v2_scale(direction, k ? 1 : -1));
        if (v2_dot(extreme, up) > line.offset)
            extent = range_cover(extent, v2_dot(extreme, direction));
        int round = top + tc_wrap(bottom - top, hull.count) - k * hull.count;
        if (crossed)
            extent =
                range_cover(extent, v2_dot(crossing(hull, top, round, up, line.offset), direction));
    }
    return extent;
}
