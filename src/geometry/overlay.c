// No topology is kept, so there is none for rounding to break. Between two stops of the line, the
// edges on it do not cross, and the winding numbers tell which gaps between them are picked. An
// order that rounding got wrong costs a sliver, and nothing else.
#include "geometry/overlay.h"

#include "geometry/plane.h"

/// Heights are rounded to this many steps a millimetre. That bounds how nearly level an edge can
/// be, and with it the error in its x at a given height.
static const double GRID = 1 << 20;

enum {
    EDGE_EFFORT =
        32 ///< sorting an edge and joining it up costs as much as moving this many on the line
};

typedef struct {
    tc_vec2 low, high;
    double slope; ///< of x over y
    int region, winding;
    double x;      ///< at the next stop
    int trapezoid; ///< the latest that has it on the left, counted from 1
} edge;

/// A trapezoid that may still grow upwards.
typedef struct {
    tc_range ys;
    const edge *left, *right;
} strip;

typedef struct {
    tc_arena *arena;
    tc_overlay_rule rule;
    TC_LIST(edge) edges;
    edge **line; ///< the edges on it, from left to right
    int count;
    double y;
    TC_LIST(strip) strips;
    long effort;
} sweep;

static double x_at(const edge *e, double y) {
    return y == e->high.y ? e->high.x : e->low.x + (y - e->low.y) * e->slope;
}

static tc_vec2 on_grid(tc_vec2 point) {
    return (tc_vec2){point.x, rint(point.y * GRID) / GRID};
}

static void add_edges(sweep *s, tc_rings rings, int region) {
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        tc_vec2 b = ring->count > 0 ? on_grid(ring->at[0]) : (tc_vec2){0, 0};
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 a = b;
            b = on_grid(ring_corner(*ring, i + 1));
            if (a.y != b.y)
                TC_PUSH(s->arena, s->edges,
                        (edge){a.y < b.y ? a : b, a.y < b.y ? b : a, (b.x - a.x) / (b.y - a.y),
                               region, .winding = a.y < b.y ? -1 : 1});
        }
    }
}

static bool picks(tc_overlay_rule rule, bool first, bool second) {
    return rule == TC_IN_EITHER ? first | second : first & (second == (rule == TC_IN_BOTH));
}

/// Picks what is between two edges as far up as `y`, in the strip that it had so far if it can.
static void add_strip(sweep *s, edge *left, const edge *right, double y) {
    int last = left->trapezoid - 1;
    if (last >= 0 && s->strips.at[last].right == right && s->strips.at[last].ys.high == s->y) {
        s->strips.at[last].ys.high = y;
        return;
    }
    TC_PUSH(s->arena, s->strips, (strip){{s->y, y}, left, right});
    left->trapezoid = s->strips.count;
}

/// Moves the line up to `y`. No edges cross on the way.
static void advance(sweep *s, double y) {
    int first = 0, second = 0;
    edge *left = NULL;
    for (int i = 0, count = y > s->y ? s->count : 0; i < count; i++) {
        edge *e = s->line[i];
        first += e->region == 0 ? e->winding : 0;
        second += e->region == 1 ? e->winding : 0;
        if (picks(s->rule, first > 0, second > 0)) {
            left = left ? left : e;
        } else if (left) {
            add_strip(s, left, e, y);
            left = NULL;
        }
    }
    s->y = y > s->y ? y : s->y;
    s->effort -= s->count;
}

/// The place on the line of the neighbours that cross first below `stop`, or -1. They do at `y`.
static int first_crossing(const sweep *s, double stop, double *y) {
    int first = -1;
    for (int i = 0; i + 1 < s->count; i++) {
        const edge *a = s->line[i], *b = s->line[i + 1];
        if (a->x <= b->x)
            continue;
        double gap = x_at(b, s->y) - x_at(a, s->y);
        double at = gap > 0 ? s->y + (stop - s->y) * (gap / (gap + a->x - b->x)) : s->y;
        if (first < 0 || at < *y) {
            first = i;
            *y = at < stop ? at : stop;
        }
    }
    return first;
}

/// Each swap puts one pair in the order that it has at `stop`, so this ends. Returns where the next
/// of the remaining edges ends.
static double sweep_to(sweep *s, double stop) {
    bool crossed = false;
    double last = -INFINITY;
    for (int i = 0; i < s->count; i++) {
        s->line[i]->x = x_at(s->line[i], stop);
        crossed |= s->line[i]->x < last;
        last = s->line[i]->x;
    }
    double y = stop;
    for (int i; crossed && s->effort >= 0 && (i = first_crossing(s, stop, &y)) >= 0;) {
        advance(s, y);
        edge *held = s->line[i];
        s->line[i] = s->line[i + 1];
        s->line[i + 1] = held;
    }
    advance(s, stop);
    int kept = 0;
    double next = INFINITY;
    for (int i = 0; i < s->count; i++) {
        double end = s->line[i]->high.y;
        s->line[kept] = s->line[i];
        kept += end > stop;
        next = end > stop && end < next ? end : next;
    }
    s->count = kept;
    return next;
}

static void enter(sweep *s, edge *e) {
    int i = s->count++;
    e->x = e->low.x;
    for (; i > 0 && (s->line[i - 1]->x > e->x ||
                     (s->line[i - 1]->x == e->x && s->line[i - 1]->slope > e->slope));
         i--)
        s->line[i] = s->line[i - 1];
    s->line[i] = e;
}

tc_trapezoids tc_overlay(tc_arena *arena, tc_rings first, tc_rings second, tc_overlay_rule rule,
                         long *effort) {
    tc_arena scratch = tc_scratch(arena);
    sweep s = {.arena = &scratch, .rule = rule, .y = -INFINITY, .effort = *effort};
    TC_RESERVE(&scratch, s.edges, tc_rings_corners(first) + tc_rings_corners(second));
    add_edges(&s, first, 0);
    add_edges(&s, second, 1);
    s.effort -= EDGE_EFFORT * s.edges.count;
    tc_ranking starts = {TC_NEW(&scratch, tc_ranked, s.edges.count), s.edges.count, s.edges.count};
    s.line = TC_NEW(&scratch, edge *, s.edges.count);
    starts.count = starts.at && s.line ? starts.count : 0;
    for (int i = 0; i < starts.count; i++)
        starts.at[i] = (tc_ranked){s.edges.at[i].low.y, i};
    tc_rank(starts);
    double end = INFINITY;
    for (int next = 0; (next < starts.count || s.count > 0) && s.effort >= 0;) {
        double stop = next < starts.count && starts.at[next].key < end ? starts.at[next].key : end;
        end = sweep_to(&s, stop);
        for (; next < starts.count && starts.at[next].key == stop; next++) {
            edge *e = &s.edges.at[starts.at[next].item];
            enter(&s, e);
            end = e->high.y < end ? e->high.y : end;
        }
    }
    tc_trapezoids found = {0};
    TC_RESERVE(arena, found, s.strips.count);
    for (const strip *t = s.strips.at; t < TC_END(s.strips); t++)
        TC_PUSH(arena, found,
                (tc_trapezoid){t->ys,
                               {x_at(t->left, t->ys.low), x_at(t->right, t->ys.low)},
                               {x_at(t->left, t->ys.high), x_at(t->right, t->ys.high)},
                               t->left->region == 1 && t->right->region == 1});
    *effort = s.effort;
    tc_arena_free(&scratch);
    return found;
}

// Side 2t of trapezoid t is its left, which runs down, and side 2t + 1 its right, which runs up.

static tc_vec2 side_start(const tc_trapezoid *all, int side) {
    const tc_trapezoid *t = &all[side / 2];
    return side % 2 ? (tc_vec2){t->bottom.high, t->ys.low} : (tc_vec2){t->top.low, t->ys.high};
}

static tc_vec2 side_end(const tc_trapezoid *all, int side) {
    const tc_trapezoid *t = &all[side / 2];
    return side % 2 ? (tc_vec2){t->top.high, t->ys.high} : (tc_vec2){t->bottom.low, t->ys.low};
}

/// The sides by the y of one of their ends, and then by its x.
static tc_ranking sides_by(tc_arena *arena, tc_trapezoids all, bool starts) {
    int count = 2 * all.count;
    tc_ranking order = {TC_NEW(arena, tc_ranked, count), count, count};
    for (int i = 0; order.at && i < count; i++)
        order.at[i] = (tc_ranked){(starts ? side_start(all.at, i) : side_end(all.at, i)).y, i};
    if (order.at)
        tc_rank(order);
    for (int first = 0, end = 0; order.at && first < count; first = end) {
        double y = order.at[first].key;
        do {
            int side = order.at[end].item;
            order.at[end].key = (starts ? side_start(all.at, side) : side_end(all.at, side)).x;
        } while (++end < count && order.at[end].key == y);
        tc_rank((tc_ranking){order.at + first, end - first, end - first});
    }
    return order;
}

/// The side that follows each on its ring. As many sides start at a height as end there, and along
/// that level they alternate, so the nth end leads to the nth start.
static int *link_sides(tc_arena *arena, tc_trapezoids trapezoids) {
    tc_ranking starts = sides_by(arena, trapezoids, true),
               ends = sides_by(arena, trapezoids, false);
    int *next = TC_NEW(arena, int, starts.count);
    for (int i = 0; next && i < starts.count; i++)
        next[ends.at[i].item] = starts.at[i].item;
    return next;
}

/// Whether the ring doubles back at `b`, within the tolerance.
static bool is_needle(tc_vec2 a, tc_vec2 b, tc_vec2 c, double tolerance) {
    tc_vec2 in = v2_sub(b, a), out = v2_sub(c, b);
    return v2_dot(in, out) < 0 &&
           fabs(v2_cross(in, out)) <= tolerance * fmax(v2_length(in), v2_length(out));
}

/// Simplifies a ring, and takes out its needles, which have no area until they are dilated.
static tc_ring tidied(tc_arena *arena, tc_ring ring, double tolerance) {
    for (int before = -1; before != ring.count;) {
        ring = tc_ring_simplify(arena, ring, tolerance);
        before = ring.count;
        tc_vec2 last = before > 0 ? ring.at[before - 1] : (tc_vec2){0, 0};
        ring.count = 0;
        for (int i = 0; i < before; i++)
            if (!is_needle(last, ring.at[i], ring.at[(i + 1) % before], tolerance))
                last = ring.at[ring.count++] = ring.at[i];
    }
    return ring;
}

tc_islands tc_join_trapezoids(tc_arena *arena, tc_trapezoids trapezoids, double tolerance) {
    tc_arena scratch = tc_scratch(arena);
    int *next = link_sides(&scratch, trapezoids), *sets = tc_sets(&scratch, trapezoids.count);
    int *island_of = TC_NEW(&scratch, int, trapezoids.count); // of each set, counted from 1
    for (int side = 0; island_of && side < 2 * trapezoids.count; side++)
        tc_join(sets, side / 2, next[side] / 2);
    tc_islands islands = {0};
    tc_ring ring = {0};
    for (int first = 0; first < 2 * trapezoids.count && !tc_exhausted(arena); first++) {
        ring.count = 0;
        for (int side = first, after; (after = next[side]) >= 0; side = after) {
            tc_vec2 end = side_end(trapezoids.at, side), start = side_start(trapezoids.at, after);
            TC_PUSH(&scratch, ring, end);
            if (start.x != end.x)
                TC_PUSH(&scratch, ring, start);
            next[side] = -1;
        }
        tc_ring simple = tidied(arena, ring, tolerance);
        int *island = &island_of[tc_set_of(sets, first / 2)];
        if (simple.count >= 3 && !*island) {
            TC_PUSH(arena, islands, (tc_rings){0});
            *island = islands.count;
        }
        if (simple.count >= 3 && !tc_exhausted(arena))
            TC_PUSH(arena, islands.at[*island - 1], simple);
    }
    tc_arena_free(&scratch);
    return islands;
}

/// Whether an upright line meets fewer than half as many edges as a level one, on average.
static bool is_better_swept_sideways(const tc_rings regions[2]) {
    tc_vec2 run = {0, 0};
    tc_range xs = TC_NOTHING, ys = TC_NOTHING;
    for (int k = 0; k < 2; k++) {
        for (const tc_ring *ring = regions[k].at; ring < TC_END(regions[k]); ring++) {
            for (int i = 0; i < ring->count; i++) {
                tc_vec2 along = ring_edge(*ring, i);
                run = v2_add(run, (tc_vec2){fabs(along.x), fabs(along.y)});
                xs = range_cover(xs, ring->at[i].x);
                ys = range_cover(ys, ring->at[i].y);
            }
        }
    }
    return 2 * run.x * range_width(ys) < run.y * range_width(xs);
}

tc_islands tc_overlay_islands(tc_arena *arena, tc_rings first, tc_rings second,
                              tc_overlay_rule rule, double tolerance, long *effort) {
    tc_arena scratch = tc_scratch(arena);
    bool sideways = is_better_swept_sideways((tc_rings[]){first, second});
    if (sideways) {
        first = tc_rings_turned(&scratch, first, (tc_vec2){0, 1});
        second = tc_rings_turned(&scratch, second, (tc_vec2){0, 1});
    }
    tc_islands islands =
        tc_join_trapezoids(arena, tc_overlay(&scratch, first, second, rule, effort), tolerance);
    for (int i = 0; sideways && i < islands.count; i++)
        islands.at[i] = tc_rings_turned(arena, islands.at[i], (tc_vec2){0, -1});
    tc_arena_free(&scratch);
    return islands;
}

tc_rings tc_rings_of(tc_arena *arena, tc_islands islands) {
    tc_rings all = {0};
    for (int i = 0; i < islands.count; i++)
        for (int r = 0; r < islands.at[i].count; r++)
            TC_PUSH(arena, all, islands.at[i].at[r]);
    return all;
}

// If they do, a corner usually shows it.
bool tc_regions_meet(tc_arena *arena, tc_rings a, tc_rings b, double margin, long *effort) {
    const int TELLING_CORNERS = 4;
    if (!bounds_overlap(bounds_grown(tc_bounds_of(a), margin), tc_bounds_of(b)))
        return false;
    int count = tc_min(a.at->count, TELLING_CORNERS);
    for (int i = 0; i < count; i++)
        if (tc_rings_distance(b, a.at->at[i * a.at->count / count]) <= margin)
            return true;
    tc_arena scratch = tc_scratch(arena);
    tc_trapezoids both =
        tc_overlay(&scratch, tc_dilate(&scratch, a, margin, 1), b, TC_IN_BOTH, effort);
    tc_arena_free(&scratch);
    return both.count > 0;
}
