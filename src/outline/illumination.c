// A beam is all the lines from the source through the diagonals that it has passed. The corners
// that narrow it form a convex chain on either side, an hourglass, and its two extreme lines cross
// from one chain to the other. Each triangle is entered once, and splits the beam at its far
// corner. Every line runs through two given points, so every decision is exact.
#include "outline/illumination.h"

#include <float.h>

enum {
    LEFT,
    RIGHT
};

struct tc_beam {
    int side;          ///< by which it leaves a triangle; -1 if it only undoes a change to a hull
    tc_edge limits[2]; ///< the lines that lead furthest to the left and to the right
    int counts[2];     ///< of the corners in each hull
    int hand, corner;  ///< the last corner of one hull, yet to be stored; -1 if there is none
};

typedef struct tc_beam beam;

tc_room tc_room_create(tc_arena *arena, tc_ring ring) {
    tc_arena scratch = tc_scratch(arena);
    tc_points2 points = {.at = TC_NEW(arena, tc_vec2, ring.count + 1)};
    tc_edges edges = {.at = TC_NEW(&scratch, tc_edge, ring.count)};
    for (int i = 0; points.at && edges.at && i < ring.count; i++) {
        points.at[points.count++] = ring.at[i];
        edges.at[edges.count++] = (tc_edge){i, (i + 1) % ring.count};
    }
    tc_ints triangles = tc_triangulate(arena, points, edges);
    tc_arena_free(&scratch);

    tc_room room = {.arena = arena,
                    .ring = ring,
                    .tiling = tc_tile(arena, points, triangles),
                    .lit = TC_NEW(arena, tc_range, ring.count),
                    .touched = TC_NEW(arena, bool, ring.count),
                    .hulls = {TC_NEW(arena, int, ring.count), TC_NEW(arena, int, ring.count)}};
    room.pending.at = TC_NEW(arena, beam, ring.count);
    room.pending.capacity = room.pending.at ? ring.count : 0;
    if (!tc_exhausted(arena))
        tc_room_darken(&room);
    return room;
}

void tc_room_darken(tc_room *room) {
    for (int edge = 0; edge < room->ring.count; edge++) {
        room->lit[edge] = TC_NOTHING;
        room->touched[edge] = false;
    }
}

static tc_arrow line_of(const tc_room *room, tc_edge ends) {
    return (tc_arrow){room->tiling.points[ends.tail], room->tiling.points[ends.head]};
}

/// Positive if `corner` lies on the given hand of the line, and 0 if it is on it.
static int beyond(const tc_room *room, tc_edge line, int hand, int corner) {
    int side = arrow_side(line_of(room, line), room->tiling.points[corner]);
    return hand == LEFT ? side : -side;
}

static void touch_corner(tc_room *room, int corner) {
    room->touched[corner] = room->touched[tc_wrap(corner - 1, room->ring.count)] = true;
}

static void light_whole(tc_room *room, int edge) {
    room->lit[edge] = (tc_range){0, 1};
    touch_corner(room, edge);
    touch_corner(room, (edge + 1) % room->ring.count);
}

/// Where the light on `edge` ends on one hand. Seen from inside, the edge starts on the right.
static double shadow_line(const tc_room *room, const beam *b, tc_edge edge, int hand) {
    if (beyond(room, b->limits[hand], hand, hand == RIGHT ? edge.tail : edge.head) <= 0)
        return hand == RIGHT ? 0 : 1;
    if (beyond(room, b->limits[hand], hand, hand == RIGHT ? edge.head : edge.tail) >= 0)
        return hand == RIGHT ? 1 : 0;
    double share = tc_meeting_share(line_of(room, edge), line_of(room, b->limits[hand]));
    return fmin(fmax(share, DBL_MIN), 1 - DBL_EPSILON / 2);
}

/// What a segment sees of an edge is one stretch, so light from several of its points adds up by
/// covering. A beam that is a single line lights a stretch only of an edge that lies in it.
static void fall_on_edge(tc_room *room, const beam *b) {
    tc_edge edge = {room->tiling.tails[b->side], head_of(&room->tiling, b->side)};
    double low = shadow_line(room, b, edge, RIGHT), high = shadow_line(room, b, edge, LEFT);
    room->touched[edge.tail] = true;
    if (low == 0 && high == 1)
        light_whole(room, edge.tail);
    else if (low < high &&
             arrow_turn(line_of(room, b->limits[LEFT]), line_of(room, b->limits[RIGHT])) != 0)
        room->lit[edge.tail] = range_cover(range_cover(room->lit[edge.tail], low), high);
}

/// How many corners of a hull stay when `corner`, which is in the beam, is joined to it.
static int tangent(const tc_room *room, const beam *b, int hand, int corner) {
    const int *hull = room->hulls[hand];
    int low = 1, high = b->counts[hand];
    while (low < high) {
        int middle = (low + high) / 2;
        if (beyond(room, (tc_edge){hull[middle - 1], hull[middle]}, hand, corner) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void send(tc_room *room, const beam *b) {
    if (room->tiling.twins[b->side] < 0)
        fall_on_edge(room, b);
    else
        TC_PUSH(room->arena, room->pending, *b);
}

/// Lets a beam into the triangle of the side `entry`, and sends it on through the other two.
static void split(tc_room *room, const beam *b, int entry) {
    int apex = apex_of(&room->tiling, entry), outside[2], kept[2] = {0};
    for (int hand = LEFT; hand <= RIGHT; hand++)
        outside[hand] = beyond(room, b->limits[hand], hand, apex);
    if (outside[LEFT] <= 0 && outside[RIGHT] <= 0) {
        touch_corner(room, apex);
        for (int hand = LEFT; hand <= RIGHT; hand++)
            kept[hand] = tangent(room, b, hand, apex);
    }
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        if (outside[!hand] > 0)
            continue;
        beam part = *b; // the one that has the apex on this hand
        part.side = hand == LEFT ? side_after(entry) : side_before(entry);
        part.corner = -1;
        if (outside[hand] < 0) {
            part.limits[hand] = (tc_edge){room->hulls[!hand][kept[!hand] - 1], apex};
            part.counts[hand] = kept[hand] + 1;
            part.hand = hand;
            part.corner = apex;
        }
        send(room, &part);
    }
}

/// Depth first, so that all beams share the two hulls: each changes one corner, and has it put back
/// for those that still wait.
static void spread(tc_room *room) {
    while (room->pending.count > 0 && !tc_exhausted(room->arena)) {
        beam b = room->pending.at[--room->pending.count];
        if (b.corner >= 0) {
            int *last = &room->hulls[b.hand][b.counts[b.hand] - 1];
            beam undo = b;
            undo.side = -1;
            undo.corner = *last;
            if (b.side >= 0 && room->pending.count > 0)
                TC_PUSH(room->arena, room->pending, undo);
            *last = b.corner;
        }
        if (b.side >= 0)
            split(room, &b, room->tiling.twins[b.side]);
    }
}

static bool triangle_holds(const tc_room *room, int first_side, int point) {
    const tc_tiling *t = &room->tiling;
    for (int side = first_side; side < first_side + 3; side++)
        if (beyond(room, (tc_edge){t->tails[side], head_of(t, side)}, RIGHT, point) > 0)
            return false;
    return true;
}

/// Shines from `lamp` through a side of a triangle that holds it. If the lamp is the start of
/// `screen`, only on the left of that.
static void shine(tc_room *room, int lamp, int side, const tc_edge *screen) {
    int right = room->tiling.tails[side], left = head_of(&room->tiling, side);
    beam b = {side, {{lamp, left}, {lamp, right}}, {1, 1}, .corner = -1};
    if (beyond(room, (tc_edge){right, left}, LEFT, lamp) == 0) {
        if (room->tiling.twins[side] < 0)
            light_whole(room, right);
        return;
    }
    if (screen && beyond(room, *screen, RIGHT, right) > 0)
        return;
    touch_corner(room, right);
    if (screen && beyond(room, *screen, RIGHT, left) > 0)
        b.limits[LEFT] = (tc_edge){screen->head, screen->tail};
    else
        touch_corner(room, left);
    room->hulls[LEFT][0] = room->hulls[RIGHT][0] = lamp;
    send(room, &b);
    spread(room);
}

static void light_from(tc_room *room, int lamp, const tc_edge *screen) {
    for (int first = 0; first < room->tiling.side_count; first += 3) {
        const int *corners = room->tiling.tails + first;
        bool holds = lamp < room->ring.count
                         ? corners[0] == lamp || corners[1] == lamp || corners[2] == lamp
                         : triangle_holds(room, first, lamp);
        for (int side = first; holds && side < first + 3; side++)
            shine(room, lamp, side, screen);
    }
}

void tc_light_from_point(tc_room *room, tc_vec2 lamp) {
    room->tiling.points[room->ring.count] = lamp;
    light_from(room, room->ring.count, NULL);
}

void tc_light_from_start(tc_room *room, int edge) {
    light_from(room, edge, &(tc_edge){edge, (edge + 1) % room->ring.count});
}

void tc_light_from_edge(tc_room *room, int edge) {
    int start = edge, end = (edge + 1) % room->ring.count;
    light_whole(room, edge);
    room->hulls[LEFT][0] = start;
    room->hulls[RIGHT][0] = end;
    beam b = {.limits = {{end, start}, {start, end}}, .counts = {1, 1}};
    for (int side = 0; side < room->tiling.side_count; side++)
        if (room->tiling.twins[side] < 0 && room->tiling.tails[side] == edge)
            split(room, &b, side);
    spread(room);

    // An end that is reflex also sees behind the edge's line.
    if (beyond(room, (tc_edge){start, end}, RIGHT, tc_wrap(start - 1, room->ring.count)) > 0)
        light_from(room, start, NULL);
    if (beyond(room, (tc_edge){start, end}, RIGHT, (end + 1) % room->ring.count) > 0)
        light_from(room, end, NULL);
}
