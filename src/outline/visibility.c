// The visible edges follow Shin and Woo, "An optimal algorithm for finding all visible edges in a
// simple polygon" (1987), where the kernel is empty. docs/internals/visibility.md has the
// star-shaped case.
#include "outline/visibility.h"

#include "outline/illumination.h"
#include "outline/kernel.h"

static tc_vec2 along(tc_arrow edge, double share) {
    return share == 1 ? edge.to : v2_mix(edge.from, edge.to, share);
}

/// Whether `edge` lies in a line through `eye`, and does not hold it.
static bool is_edge_on(tc_arrow edge, tc_vec2 eye) {
    return arrow_side(edge, eye) == 0 && !v2_same(edge.from, eye) && !v2_same(edge.to, eye) &&
           v2_precedes(edge.from, eye) == v2_precedes(edge.to, eye);
}

static void add_corner(tc_arena *arena, tc_ring *ring, tc_vec2 corner) {
    if (ring->count == 0 ||
        !(v2_same(corner, ring->at[0]) || v2_same(corner, ring->at[ring->count - 1])))
        TC_PUSH(arena, *ring, corner);
}

// The lit stretches come round the eye in the order of the boundary, and sight lines join them.
tc_ring tc_visibility_polygon(tc_arena *arena, tc_ring ring, tc_vec2 eye) {
    tc_arena scratch = tc_scratch(arena);
    tc_room room = tc_room_create(&scratch, ring);
    tc_ring seen = {0};
    if (!tc_exhausted(arena))
        tc_light_from_point(&room, eye);
    for (int i = 0; i < ring.count && !tc_exhausted(arena); i++) {
        tc_arrow edge = ring_arrow(ring, i);
        if (range_is_empty(room.lit[i]) || is_edge_on(edge, eye))
            continue;
        add_corner(arena, &seen, along(edge, room.lit[i].low));
        add_corner(arena, &seen, along(edge, room.lit[i].high));
    }
    tc_arena_free(&scratch);
    return seen;
}

static void add_stretch(tc_arena *arena, tc_stretches *stretches, tc_ring ring, int edge,
                        tc_range shares) {
    tc_arrow line = ring_arrow(ring, edge);
    tc_stretch stretch = {edge, along(line, shares.low), along(line, shares.high)};
    if (!v2_same(stretch.from, stretch.to))
        TC_PUSH(arena, *stretches, stretch);
}

tc_stretches tc_hidden_stretches(tc_arena *arena, tc_ring ring, int mouth) {
    tc_arena scratch = tc_scratch(arena);
    tc_room room = tc_room_create(&scratch, ring);
    tc_stretches hidden = {0};
    if (!tc_exhausted(arena))
        tc_light_from_edge(&room, mouth);
    for (int i = 1; i < ring.count && !tc_exhausted(arena); i++) {
        int edge = (mouth + i) % ring.count;
        tc_range lit = range_is_empty(room.lit[edge]) ? (tc_range){1, 1} : room.lit[edge];
        add_stretch(arena, &hidden, ring, edge, (tc_range){0, lit.low});
        add_stretch(arena, &hidden, ring, edge, (tc_range){lit.high, 1});
    }
    tc_arena_free(&scratch);
    return hidden;
}

static bool is_behind(tc_ring ring, int edge, int screen) {
    tc_arrow line = ring_arrow(ring, screen), ends = ring_arrow(ring, edge);
    return arrow_side(line, ends.from) < 0 && arrow_side(line, ends.to) < 0;
}

/// Strikes off the edges that lie wholly behind the line of another, and so cannot see it. In a
/// star-shaped polygon those behind one line follow it without a break, so a stack of lines finds
/// them all, once the walk has gone round twice each `way`.
static void strike_screened(tc_arena *arena, tc_ring ring, int way, bool *struck) {
    tc_ints screens = {0};
    for (int step = 0; step < 2 * ring.count; step++) {
        int edge = tc_wrap(way * step, ring.count), previous = edge - way;
        while (screens.count > 0 && !is_behind(ring, edge, screens.at[screens.count - 1]))
            screens.count--;
        struck[edge] |= screens.count > 0;
        if (step < ring.count &&
            way * arrow_turn(ring_arrow(ring, previous), ring_arrow(ring, edge)) < 0)
            TC_PUSH(arena, screens, previous);
    }
}

static bool sees_everything(tc_room *room, int edge) {
    tc_room_darken(room);
    tc_light_from_edge(room, edge);
    for (int i = 0; i < room->ring.count; i++)
        if (room->lit[i].low != 0 || room->lit[i].high != 1)
            return false;
    return true;
}

/// No point sees all three witnesses, so at most three edges do. Each of those is tried.
static void strike_by_witnesses(tc_arena *arena, tc_ring ring, const int witnesses[3],
                                bool *struck) {
    tc_room room = tc_room_create(arena, ring);
    for (int w = 0; w < 3 && !tc_exhausted(arena); w++) {
        tc_room_darken(&room);
        tc_light_from_start(&room, witnesses[w]);
        for (int edge = 0; edge < ring.count; edge++)
            struck[edge] |= !room.touched[edge];
    }
    for (int edge = 0; edge < ring.count && !tc_exhausted(arena); edge++)
        struck[edge] = struck[edge] || !sees_everything(&room, edge);
}

tc_ints tc_visible_edges(tc_arena *arena, tc_ring ring) {
    tc_arena scratch = tc_scratch(arena);
    tc_kernel kernel = tc_ring_kernel(&scratch, ring);
    bool *struck = TC_NEW(&scratch, bool, ring.count);
    for (int way = -1; way <= 1 && !tc_exhausted(arena); way += 2)
        strike_screened(&scratch, ring, way, struck);
    if (kernel.corners.count == 0 && !tc_exhausted(arena))
        strike_by_witnesses(&scratch, ring, kernel.witnesses, struck);
    tc_ints visible = {0};
    for (int edge = 0; edge < ring.count && !tc_exhausted(arena); edge++)
        if (!struck[edge])
            TC_PUSH(arena, visible, edge);
    tc_arena_free(&scratch);
    return visible;
}
