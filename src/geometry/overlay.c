// Joins the strips of a sweep into rings, or divides them into trapezoids.
#include "geometry/overlay.h"

#include "geometry/plane.h"
#include "geometry/strips.h"

static void add_trapezoids(tc_arena *arena, const tc_strip *strip, tc_trapezoids *found) {
    const tc_chain_corner *left = strip->left, *right = strip->right;
    tc_trapezoid t = strip->ends;
    while (t.ys.low < strip->ends.ys.high) {
        t.ys.high = lesser(strip->ends.ys.high, lesser(left[1].y, right[1].y));
        left = chain_seek(left, t.ys.high);
        right = chain_seek(right, t.ys.high);
        t.top = (tc_range){chain_x(left, t.ys.high), chain_x(right, t.ys.high)};
        TC_PUSH(arena, *found, t);
        t.ys.low = t.ys.high;
        t.bottom = t.top;
    }
}

tc_trapezoids tc_overlay(tc_arena *arena, tc_rings first, tc_rings second, tc_overlay_rule rule,
                         long *effort) {
    tc_arena scratch = tc_scratch(arena);
    tc_strips strips = tc_sweep_strips(&scratch, first, second, rule, effort);
    tc_trapezoids found = {0};
    for (const tc_strip *strip = strips.at; strip < TC_END(strips); strip++)
        add_trapezoids(arena, strip, &found);
    tc_arena_free(&scratch);
    return found;
}

// Side 2t of strip t is its left, which runs down, and side 2t + 1 its right, which runs up.

static tc_vec2 side_start(const tc_strip *all, int side) {
    const tc_trapezoid *t = &all[side / 2].ends;
    return side % 2 ? (tc_vec2){t->bottom.high, t->ys.low} : (tc_vec2){t->top.low, t->ys.high};
}

static tc_vec2 side_end(const tc_strip *all, int side) {
    const tc_trapezoid *t = &all[side / 2].ends;
    return side % 2 ? (tc_vec2){t->top.high, t->ys.high} : (tc_vec2){t->bottom.low, t->ys.low};
}

/// Adds the corners between the ends of a side.
static void add_inner_corners(tc_arena *arena, const tc_strip *all, int side, tc_ring *ring) {
    const tc_strip *strip = &all[side / 2];
    const tc_chain_corner *first = side % 2 ? strip->right : strip->left;
    int count = 0;
    while (first && first[count + 1].y < strip->ends.ys.high)
        count++;
    for (int i = 0; i < count; i++) {
        const tc_chain_corner *corner = first + (side % 2 ? i + 1 : count - i);
        TC_PUSH(arena, *ring, (tc_vec2){corner->x, corner->y});
    }
}

/// The sides by the y of one of their ends, and then by its x.
static tc_ranking sides_by(tc_arena *arena, tc_strips all, bool starts) {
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
static int *link_sides(tc_arena *arena, tc_strips strips) {
    tc_ranking starts = sides_by(arena, strips, true), ends = sides_by(arena, strips, false);
    int *next = TC_NEW(arena, int, starts.count);
    for (int i = 0; next && i < starts.count; i++)
        next[ends.at[i].item] = starts.at[i].item;
    return next;
}

static tc_islands join_strips(tc_arena *arena, tc_strips strips, double tolerance) {
    tc_islands islands = {0};
    if (strips.count == 0)
        return islands;
    tc_arena scratch = tc_scratch(arena);
    int *next = link_sides(&scratch, strips), *sets = tc_sets(&scratch, strips.count);
    int *island_of = TC_NEW(&scratch, int, strips.count); // of each set, counted from 1
    for (int side = 0; island_of && side < 2 * strips.count; side++)
        tc_join(sets, side / 2, next[side] / 2);
    tc_ring ring = {0};
    for (int first = 0; first < 2 * strips.count && !tc_exhausted(arena); first++) {
        ring.count = 0;
        for (int side = first, after; (after = next[side]) >= 0; side = after) {
            tc_vec2 end = side_end(strips.at, side), start = side_start(strips.at, after);
            add_inner_corners(&scratch, strips.at, side, &ring);
            TC_PUSH(&scratch, ring, end);
            if (start.x != end.x)
                TC_PUSH(&scratch, ring, start);
            next[side] = -1;
        }
        tc_ring simple = tc_ring_tidy(arena, ring, tolerance);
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

tc_islands tc_join_trapezoids(tc_arena *arena, tc_trapezoids trapezoids, double tolerance) {
    tc_arena scratch = tc_scratch(arena);
    tc_strips strips = {0};
    for (const tc_trapezoid *t = trapezoids.at; t < TC_END(trapezoids); t++)
        TC_PUSH(&scratch, strips, (tc_strip){.ends = *t});
    tc_islands islands = join_strips(arena, strips, tolerance);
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
        join_strips(arena, tc_sweep_strips(&scratch, first, second, rule, effort), tolerance);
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
    tc_strips both =
        tc_sweep_strips(&scratch, tc_dilate(&scratch, a, margin, 1), b, TC_IN_BOTH, effort);
    tc_arena_free(&scratch);
    return both.count > 0;
}
