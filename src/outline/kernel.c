// The edges' inner half-planes are intersected in the order of their directions. The witnesses are
// those of Helly's theorem, as in Shin and Woo, "An optimal algorithm for finding all visible edges
// in a simple polygon" (1987).
#include "outline/kernel.h"

#include "base/runs.h"
#include "geometry/sweep_line.h"

/// A convex polygon, as a cycle of half-planes of which each turns left from the one before. Sides
/// of no length are kept, so a segment and a point need no case of their own.
typedef struct {
    const tc_arrow *lines;
    const int *planes; ///< the lines, by direction
    int *next, *previous;
    int cursor; ///< a plane in the cycle
    int *witnesses;
} cell;

static bool heads_left(tc_arrow line) {
    return v2_precedes(line.to, line.from);
}

static int compare_directions(const void *context, int a, int b) {
    const tc_arrow *lines = context;
    return arrow_turn(lines[b], lines[a]);
}

/// The edges that head to the right, and then the others.
static int *by_direction(tc_arena *arena, tc_arrows lines) {
    int *edges = TC_NEW(arena, int, lines.count);
    for (int backwards = 0, count = 0; edges && backwards < 2; backwards++) {
        tc_ints half = {.at = edges + count};
        for (int i = 0; i < lines.count; i++)
            if (heads_left(lines.at[i]) == backwards)
                half.at[half.count++] = i;
        tc_sort_runs(arena, half, compare_directions, lines.at);
        count += half.count;
    }
    return edges;
}

static tc_arrow line_of(const cell *c, int plane) {
    return c->lines[c->planes[plane]];
}

static void link_planes(cell *c, int from, int to) {
    c->next[from] = to;
    c->previous[to] = from;
}

static bool give_up(cell *c, int first, int second, int third) {
    int a = c->planes[first], b = c->planes[second], d = c->planes[third];
    c->witnesses[0] = tc_min(a, tc_min(b, d));
    c->witnesses[2] = tc_max(a, tc_max(b, d));
    c->witnesses[1] = a - c->witnesses[0] + b - c->witnesses[2] + d;
    return false;
}

static int turn(const cell *c, int from, int to) {
    return arrow_turn(line_of(c, from), line_of(c, to));
}

/// The side of `line` that the corner at the end of side `plane` is on.
static int corner_side(const cell *c, int plane, tc_arrow line) {
    return tc_meeting_side(line_of(c, plane), line_of(c, c->next[plane]), line);
}

/// The last plane that is less than half a turn on from `plane`.
static int furthest_turn(const cell *c, int count, int plane) {
    int low = plane;
    for (int high = plane + count; high - low > 1;) {
        int middle = low + (high - low) / 2, side = turn(c, plane, middle % count);
        bool ties = side == 0 && middle < count &&
                    heads_left(line_of(c, middle)) == heads_left(line_of(c, plane));
        *(side > 0 || ties ? &low : &high) = middle;
    }
    return low % count;
}

/// Starts with a triangle of the lines themselves or, if they have only two slopes, a
/// parallelogram. A box would do as well, but its sides could not be witnesses.
static bool enclose(cell *c, int count) {
    int sides[4] = {0};
    for (int i = 1; i < 4; i++)
        sides[i] = furthest_turn(c, count, sides[i - 1]);
    for (const int *s = sides; s < sides + 2; s++) {
        if (turn(c, s[2], s[0]) <= 0)
            continue;
        for (int i = 0; i < 3; i++)
            link_planes(c, s[i], s[(i + 1) % 3]);
        c->cursor = s[0];
        return corner_side(c, s[0], line_of(c, s[2])) >= 0 || give_up(c, s[0], s[1], s[2]);
    }
    for (int i = 0; i < 4; i++)
        link_planes(c, sides[i], sides[(i + 1) % 4]);
    for (int i = 0; i < 2; i++)
        if (arrow_side(line_of(c, sides[i]), line_of(c, sides[i + 2]).from) < 0)
            return give_up(c, sides[i], sides[i + 1], sides[i + 2]);
    return true;
}

/// Moves the cursor on to the side that ends at the corner furthest to the right of `line`.
static int seek(cell *c, tc_arrow line) {
    while (arrow_turn(line_of(c, c->cursor), line) < 0 ||
           arrow_turn(line, line_of(c, c->next[c->cursor])) <= 0)
        c->cursor = c->next[c->cursor];
    return c->cursor;
}

/// Returns false if nothing is left.
static bool clip(cell *c, int plane) {
    tc_arrow line = line_of(c, plane);
    int before = seek(c, line), after = c->next[before];
    if (corner_side(c, before, line) >= 0)
        return true;
    while (after != before && corner_side(c, after, line) < 0)
        after = c->next[after];
    if (after == before) {
        int nearest = seek(c, (tc_arrow){line.to, line.from});
        return give_up(c, nearest, c->next[nearest], plane);
    }
    while (corner_side(c, c->previous[before], line) < 0)
        before = c->previous[before];
    link_planes(c, before, plane);
    link_planes(c, plane, after);
    c->cursor = plane;
    return true;
}

/// The end of each side that has a length.
static tc_ring corners_of(tc_arena *arena, const cell *c) {
    tc_ring corners = {0};
    int plane = c->cursor;
    do {
        plane = c->next[plane];
        tc_vec2 end = tc_meeting(line_of(c, plane), line_of(c, c->next[plane]));
        bool has_length = corner_side(c, plane, line_of(c, c->previous[plane])) != 0;
        if (corners.count == 0 ? has_length || plane == c->cursor
                               : has_length && !v2_same(end, corners.at[0]) &&
                                     !v2_same(end, corners.at[corners.count - 1]))
            TC_PUSH(arena, corners, end);
    } while (plane != c->cursor);
    return corners;
}

tc_kernel tc_intersect_half_planes(tc_arena *arena, tc_arrows lines) {
    tc_kernel kernel = {.witnesses = {-1, -1, -1}};
    tc_arena scratch = tc_scratch(arena);
    cell c = {.lines = lines.at,
              .planes = by_direction(&scratch, lines),
              .next = TC_NEW(&scratch, int, lines.count),
              .previous = TC_NEW(&scratch, int, lines.count),
              .witnesses = kernel.witnesses};
    if (c.planes && c.next && c.previous) {
        bool remains = enclose(&c, lines.count);
        for (int i = 0; remains && i < lines.count; i++)
            remains = clip(&c, i);
        if (remains)
            kernel.corners = corners_of(arena, &c);
    }
    tc_arena_free(&scratch);
    return kernel;
}

tc_kernel tc_ring_kernel(tc_arena *arena, tc_ring ring) {
    tc_arena scratch = tc_scratch(arena);
    tc_arrows edges = {TC_NEW(&scratch, tc_arrow, ring.count), ring.count, ring.count};
    for (int i = 0; edges.at && i < ring.count; i++)
        edges.at[i] = ring_arrow(ring, i);
    tc_kernel kernel = edges.at ? tc_intersect_half_planes(arena, edges) : (tc_kernel){0};
    tc_arena_free(&scratch);
    return kernel;
}
