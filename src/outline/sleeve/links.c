// The greedy walk of longest links, after S. K. Ghosh, "Computing the visibility polygon from a
// convex set and related problems" (1991).
//
// Every link touches the taut ring at a pivot, and runs on until it meets the far wall. That last
// part is its window. The next link is the furthest tangent that can be seen from the window. Some
// best ring runs along each edge at which the taut ring changes its way of turning, so a walk from
// such an edge is optimal.
#include "outline/sleeve/sleeve.h"

#include "geometry/plane.h"

#include <float.h>

enum {
    CONVEX_LAPS = 4 ///< each lap starts elsewhere, and so has a chance to save the one spare link
};

typedef struct {
    tc_arrow line; ///< it points along the edge that leads to the pivot, or short of the next edge
    tc_vec2 end;   ///< of the window
    int pivot;     ///< a bend of the taut ring, not wrapped
    int exit;      ///< the first post of the far wall that is past the window
} tangent;

typedef struct {
    tc_arena *arena;
    const tc_sleeve *sleeve;
    tc_ints taut;
    tc_arrow wall;     ///< the edge on which the present window ends
    bool rounded;      ///< whether that end is inexact
    tc_points2 passed; ///< the corners of a pocket that the window has on its near hand
    tc_points2 screen; ///< the convex chain of the far wall, from the window's end on
    int front;         ///< the corner of that chain which holds the next link back
} walk;

static int post_of_bend(const walk *w, int bend) {
    return w->taut.at[tc_wrap(bend, w->taut.count)] +
           tc_laps(bend, w->taut.count) * w->sleeve->posts.count;
}

static const tc_post *bend_at(const walk *w, int bend) {
    return sleeve_post(w->sleeve, w->taut.at[tc_wrap(bend, w->taut.count)]);
}

static tc_arrow edge_to(const walk *w, int bend) {
    return (tc_arrow){bend_at(w, bend - 1)->at, bend_at(w, bend)->at};
}

/// Follows the window into the pocket behind `side`, as far as a wall.
static void cross_pocket(walk *w, const tangent *t, int hand, int side) {
    const tc_tiling *tiling = &w->sleeve->pockets;
    while (side >= 0) {
        tc_vec2 apex = tiling->points[apex_of(tiling, side)];
        bool near = hand * arrow_side(t->line, apex) > 0;
        *(near ? &w->wall.to : &w->wall.from) = apex;
        if (near)
            TC_PUSH(w->arena, w->passed, apex);
        side = tiling->twins[near == (hand > 0) ? side_after(side) : side_before(side)];
    }
}

/// Finds the end of the window. It may graze the far wall.
static void open_window(walk *w, tangent *t) {
    int hand = bend_at(w, t->pivot)->hand, index = post_of_bend(w, t->pivot);
    while (sleeve_post(w->sleeve, index)->hand == hand)
        index--;
    const tc_post *post = NULL;
    for (bool clear = false;; index++) {
        post = sleeve_post(w->sleeve, index);
        if (post->hand == hand)
            continue;
        w->wall = (tc_arrow){w->wall.to, post->at};
        bool crosses = hand * arrow_side(t->line, post->at) > 0;
        if (clear && crosses)
            break;
        clear = !crosses;
    }
    t->exit = index;
    w->passed.count = 0;
    TC_PUSH(w->arena, w->passed, post->at);
    cross_pocket(w, t, hand, post->pocket);
    t->end = tc_meeting(w->wall, t->line);
    w->rounded = arrow_side(w->wall, t->end) != 0 || arrow_side(t->line, t->end) != 0;
}

/// The turn from a corner of the screen through two points. Exact, at the window's end too.
static int turn_from(const walk *w, const tangent *t, int corner, tc_vec2 a, tc_vec2 b) {
    return corner > 0 ? tc_orientation(w->screen.at[corner], a, b)
                      : tc_meeting_side(w->wall, t->line, (tc_arrow){a, b});
}

static void extend_screen(walk *w, const tangent *t, int hand, tc_vec2 point) {
    while (w->screen.count - 1 > w->front &&
           hand * turn_from(w, t, w->screen.count - 2, w->screen.at[w->screen.count - 1], point) >=
               0)
        w->screen.count--;
    TC_PUSH(w->arena, w->screen, point);
}

/// The point by which the furthest tangent through `pivot` passes the screen. If that is a rounded
/// end of the window, it gives way by more than its error. So the walk never falls behind the exact
/// one, and no tie is lost.
static tc_vec2 pass_screen(walk *w, const tangent *t, int hand, tc_vec2 pivot) {
    while (w->front + 1 < w->screen.count &&
           hand * turn_from(w, t, w->front, pivot, w->screen.at[w->front + 1]) > 0)
        w->front++;
    if (w->front > 0 || !w->rounded || v2_same(t->end, pivot))
        return w->screen.at[w->front];
    tc_vec2 way = v2_sub(pivot, t->end);
    return stepped(t->end, turned_right(way), hand * w->sleeve->rounding / v2_length(way));
}

/// The link after `t`, whose window has just been opened.
static tangent next_tangent(walk *w, const tangent *t) {
    int hand = bend_at(w, t->pivot)->hand, index = t->exit + 1, bend = t->pivot + 1;
    w->screen.count = w->front = 0;
    TC_PUSH(w->arena, w->screen, t->end);
    for (int i = w->passed.count - 1; i >= 0; i--)
        extend_screen(w, t, hand, w->passed.at[i]);
    for (; bend_at(w, bend)->hand == hand && bend < t->pivot + w->taut.count; bend++) {
        tc_vec2 pivot = bend_at(w, bend)->at;
        for (int end = post_of_bend(w, bend); index < end; index++)
            if (sleeve_post(w->sleeve, index)->hand != hand)
                extend_screen(w, t, hand, sleeve_post(w->sleeve, index)->at);
        if (tc_exhausted(w->arena))
            break;
        tc_vec2 from = pass_screen(w, t, hand, pivot);
        if (hand * arrow_side(edge_to(w, bend + 1), from) <= 0)
            continue;
        if (hand * arrow_side(edge_to(w, bend), from) >= 0)
            break;
        return (tangent){{from, pivot}, .pivot = bend};
    }
    return (tangent){edge_to(w, bend), .pivot = bend};
}

/// Whether `later` has got at least as far as `earlier` will one lap on.
static bool has_lapped(const walk *w, const tangent *earlier, const tangent *later) {
    int lead = later->pivot - earlier->pivot - w->taut.count;
    return lead != 0 ? lead > 0
                     : bend_at(w, later->pivot)->hand * arrow_turn(earlier->line, later->line) >= 0;
}

/// Where `line` crosses the window of `t`.
static tc_vec2 corner_on_window(const walk *w, const tangent *t, tc_arrow line) {
    tc_vec2 pivot = bend_at(w, t->pivot)->at, way = v2_sub(t->line.to, t->line.from);
    if (v2_same(line.from, t->end))
        return t->end;
    tc_vec2 corner = arrow_turn(t->line, line) != 0 ? tc_meeting(t->line, line) : pivot;
    return v2_dot(v2_sub(corner, t->end), way) > 0  ? t->end
           : v2_dot(v2_sub(corner, pivot), way) < 0 ? pivot
                                                    : corner;
}

static tc_links close_ring(tc_arena *arena, const walk *w, const tangent *lap, int count) {
    tc_links links = {TC_NEW(arena, tc_link, count), 0, count};
    for (int i = 0; links.at && i < count; i++) {
        const tangent *before = &lap[tc_wrap(i - 1, count)];
        tc_link link = {corner_on_window(w, before, lap[i].line),
                        post_of_bend(w, before->pivot - (i == 0 ? w->taut.count : 0)), lap[i].exit};
        if (links.count > 0 && v2_same(links.at[links.count - 1].start, link.start))
            links.at[links.count - 1].last = link.last;
        else
            links.at[links.count++] = link;
    }
    if (links.count > 1 && v2_same(links.at[links.count - 1].start, links.at[0].start))
        links.count--;
    return links;
}

tc_links tc_fewest_links(tc_arena *arena, const tc_sleeve *sleeve, tc_ints taut) {
    if (taut.count < 3)
        return (tc_links){0};
    tc_arena scratch = tc_scratch(arena);
    walk w = {&scratch, sleeve, .taut = taut};
    int start = 0;
    while (start < taut.count && bend_at(&w, start)->hand == bend_at(&w, start - 1)->hand)
        start++;
    int finish = start + taut.count * (start < taut.count ? 1 : CONVEX_LAPS);

    // The ring can be closed from any tangent to the last one that has not lapped it.
    TC_LIST(tangent) path = {TC_NEW(&scratch, tangent, taut.count), 0, taut.count};
    int first = 0, best = 0, fewest = 0;
    for (tangent t = {edge_to(&w, start), .pivot = start}; !tc_exhausted(arena);) {
        for (; first < path.count && has_lapped(&w, &path.at[first], &t); first++) {
            if (fewest == 0 || path.count - first < fewest) {
                fewest = path.count - first;
                best = first;
            }
        }
        if (t.pivot >= finish)
            break;
        open_window(&w, &t);
        TC_PUSH(&scratch, path, t);
        t = next_tangent(&w, &t);
    }
    tc_links links = fewest > 0 ? close_ring(arena, &w, path.at + best, fewest) : (tc_links){0};
    tc_arena_free(&scratch);
    return links;
}

tc_ring tc_ring_of_links(tc_arena *arena, tc_links links) {
    tc_ring ring = {.at = TC_NEW(arena, tc_vec2, links.count)};
    for (int i = 0; ring.at && i < links.count; i++)
        ring.at[ring.count++] = links.at[i].start;
    return ring;
}

double tc_ring_rounding(tc_ring ring) {
    tc_range span = range_join(tc_extent(ring, (tc_vec2){1, 0}), tc_extent(ring, (tc_vec2){0, 1}));
    return 4 * DBL_EPSILON * fmax(-span.low, span.high);
}
