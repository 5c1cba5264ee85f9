#include "geometry/ring.h"

#include "geometry/plane.h"

double tc_ring_area(tc_ring ring) {
    double twice = 0;
    for (int i = 1; i + 1 < ring.count; i++)
        twice += v2_cross(v2_sub(ring.at[i], ring.at[0]), ring_edge(ring, i));
    return twice / 2;
}

tc_vec2 tc_ring_centroid(tc_ring ring) {
    tc_vec2 moment = {0, 0};
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = ring.at[i], b = ring_corner(ring, i + 1);
        moment = v2_add(moment, v2_scale(v2_add(a, b), v2_cross(a, b) / 6));
    }
    return v2_scale(moment, 1 / tc_ring_area(ring));
}

double tc_ring_perimeter(tc_ring ring) {
    double perimeter = 0;
    for (int i = 0; i < ring.count; i++)
        perimeter += v2_length(ring_edge(ring, i));
    return perimeter;
}

tc_range tc_extent(tc_points2 points, tc_vec2 direction) {
    tc_range extent = TC_NOTHING;
    for (int i = 0; i < points.count; i++)
        extent = range_cover(extent, v2_dot(points.at[i], direction));
    return extent;
}

tc_ring tc_ring_clip(tc_arena *arena, tc_ring ring, tc_line line) {
    tc_vec2 up = v2_left_of(line.angle);
    tc_ring kept = {0};
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = ring.at[i], b = ring_corner(ring, i + 1);
        double height_a = v2_dot(a, up) - line.offset, height_b = v2_dot(b, up) - line.offset;
        if (height_a > 0)
            TC_PUSH(arena, kept, a);
        if ((height_a > 0) != (height_b > 0))
            TC_PUSH(arena, kept, v2_mix(a, b, height_a / (height_a - height_b)));
    }
    return kept;
}

tc_rings tc_rings_clip(tc_arena *arena, tc_rings rings, tc_line line) {
    tc_rings kept = {0};
    for (int r = 0; r < rings.count; r++) {
        tc_ring part = tc_ring_clip(arena, rings.at[r], line);
        if (part.count >= 3)
            TC_PUSH(arena, kept, part);
    }
    return kept;
}

tc_rings tc_rings_turned(tc_arena *arena, tc_rings rings, tc_vec2 turn) {
    tc_rings copies = {0};
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        tc_ring copy = {TC_NEW(arena, tc_vec2, ring->count), ring->count, ring->count};
        for (int i = 0; copy.at && i < ring->count; i++)
            copy.at[i] = v2_turn(ring->at[i], turn);
        if (copy.at)
            TC_PUSH(arena, copies, copy);
    }
    return copies;
}

int tc_rings_corners(tc_rings rings) {
    int count = 0;
    for (int r = 0; r < rings.count; r++)
        count += rings.at[r].count;
    return count;
}

double tc_rings_area(tc_rings rings) {
    double area = 0;
    for (int r = 0; r < rings.count; r++)
        area += tc_ring_area(rings.at[r]);
    return area;
}

tc_range tc_rings_extent(tc_rings rings, tc_vec2 direction) {
    tc_range extent = TC_NOTHING;
    for (int r = 0; r < rings.count; r++)
        extent = range_join(extent, tc_extent(rings.at[r], direction));
    return extent;
}

// An edge whose box is no nearer than the best so far is not measured.
double tc_rings_distance(tc_rings rings, tc_vec2 point) {
    double least = INFINITY;
    int winding = 0;
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        tc_vec2 b = ring->count > 0 ? v2_sub(ring->at[ring->count - 1], point) : point;
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 a = b;
            b = v2_sub(ring->at[i], point);
            if ((a.y > 0) != (b.y > 0) && (v2_cross(a, b) > 0) == (b.y > 0))
                winding += b.y > 0 ? 1 : -1;
            double away = greater(greater(lesser(a.x, b.x), -greater(a.x, b.x)),
                                  greater(lesser(a.y, b.y), -greater(a.y, b.y)));
            if (away * fabs(away) < least)
                least = lesser(least, square_of(nearest_on_segment(a, b, (tc_vec2){0, 0})));
        }
    }
    return winding > 0 ? 0 : sqrt(least);
}

/// A corner of a ring that has been gone round at most twice.
static inline tc_vec2 lapped_corner(tc_ring ring, int i) {
    return ring.at[i < ring.count ? i : i - ring.count];
}

/// The corner between `first` and `last` that strays furthest from the segment that joins them, or
/// `first` if none strays by more than `tolerance`.
static int furthest_stray(tc_ring ring, int first, int last, double tolerance) {
    tc_vec2 a = lapped_corner(ring, first), edge = v2_sub(lapped_corner(ring, last), a);
    double square = v2_dot(edge, edge), most = tolerance * tolerance;
    double per_square = square > 0 ? 1 / square : 0;
    int furthest = first;
    for (int i = first + 1; i < last; i++) {
        tc_vec2 arm = v2_sub(lapped_corner(ring, i), a);
        double share = range_clamp((tc_range){0, 1}, v2_dot(arm, edge) * per_square);
        tc_vec2 stray = v2_sub(arm, v2_scale(edge, share));
        if (v2_dot(stray, stray) > most) {
            most = v2_dot(stray, stray);
            furthest = i;
        }
    }
    return furthest;
}

/// Whether `point` is further than `tolerance` from the line through a and b, which mostly spares
/// furthest_stray().
static inline bool is_off_line(tc_vec2 a, tc_vec2 point, tc_vec2 b, double tolerance) {
    double cross = v2_cross(v2_sub(b, a), v2_sub(point, a));
    return cross * cross > tolerance * tolerance * square_of(v2_sub(b, a));
}

/// Whether corner `i`, or another between `first` and `last`, strays from the segment between
/// those.
static inline bool any_strays(tc_ring ring, int first, int i, int last, double tolerance) {
    return is_off_line(lapped_corner(ring, first), lapped_corner(ring, i),
                       lapped_corner(ring, last), tolerance) ||
           furthest_stray(ring, first, last, tolerance) != first;
}

/// Douglas and Peucker's simplification of one lap from `start`. Corners too sharp to be dropped
/// are kept beforehand, which spares the method its quadratic case on jagged rings.
static tc_ints keep_strays(tc_arena *arena, tc_ring ring, int start, double tolerance) {
    tc_ints kept = {0}, ahead = {0};
    TC_RESERVE(arena, kept, ring.count + 1);
    TC_RESERVE(arena, ahead, ring.count + 1);
    TC_PUSH(arena, kept, start);
    for (int i = start + ring.count; i > start; i--)
        if (i == start + ring.count || any_strays(ring, i - 1, i, i + 1, 2 * tolerance))
            TC_PUSH(arena, ahead, i);
    while (ahead.count > 0 && !tc_exhausted(arena)) {
        int first = kept.at[kept.count - 1], last = ahead.at[ahead.count - 1];
        int stray = last > first + 1 ? furthest_stray(ring, first, last, tolerance) : first;
        if (stray != first)
            TC_PUSH(arena, ahead, stray);
        else
            TC_PUSH(arena, kept, ahead.at[--ahead.count]);
    }
    return kept;
}

/// The corner furthest from `from`. It cannot lie inside a straight run.
static int furthest_corner(tc_ring ring, tc_vec2 from) {
    int furthest = 0;
    double most = 0;
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 arm = v2_sub(ring.at[i], from);
        if (v2_dot(arm, arm) > most) {
            most = v2_dot(arm, arm);
            furthest = i;
        }
    }
    return furthest;
}

tc_ring tc_ring_simplify(tc_arena *arena, tc_ring ring, double tolerance) {
    tc_ring simple = {0};
    if (ring.count < 3)
        return simple;
    tc_arena scratch = tc_scratch(arena);
    tc_ints kept = keep_strays(&scratch, ring, furthest_corner(ring, ring.at[0]), tolerance);

    // On a run parallel to the segment, every corner strays equally, and the one chosen may lie in
    // its middle. So each is asked once more whether its neighbours can do without it.
    TC_RESERVE(arena, simple, kept.count);
    for (int k = 0, previous = 0; k + 1 < kept.count; k++) {
        if (k > 0 && !any_strays(ring, previous, kept.at[k], kept.at[k + 1], tolerance))
            continue;
        previous = kept.at[k];
        TC_PUSH(arena, simple, lapped_corner(ring, previous));
    }
    tc_arena_free(&scratch);
    return simple;
}

/// Whether the ring doubles back at `b`, within the tolerance.
static bool is_needle(tc_vec2 a, tc_vec2 b, tc_vec2 c, double tolerance) {
    tc_vec2 in = v2_sub(b, a), out = v2_sub(c, b);
    double cross = v2_cross(in, out);
    return v2_dot(in, out) < 0 &&
           cross * cross <= tolerance * tolerance * greater(square_of(in), square_of(out));
}

tc_ring tc_ring_tidy(tc_arena *arena, tc_ring ring, double tolerance) {
    for (int before = -1; before != ring.count;) {
        ring = tc_ring_simplify(arena, ring, tolerance);
        before = ring.count;
        tc_vec2 last = before > 0 ? ring.at[before - 1] : (tc_vec2){0, 0};
        ring.count = 0;
        for (int i = 0; i < before; i++)
            if (!is_needle(last, ring.at[i], ring.at[i + 1 < before ? i + 1 : 0], tolerance))
                last = ring.at[ring.count++] = ring.at[i];
    }
    return ring;
}
