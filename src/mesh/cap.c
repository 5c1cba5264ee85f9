// A rim is tangled where the cut grazes a face and rounding decides what is above it. Clipping an
// ear off a loop is always right in the sum, so the smallest ears are clipped until the knot is
// gone.
#include "mesh/cap.h"

#include <stdlib.h>

/// How many edges may be swept over in all, in attempts that meet a knot.
static const int PATIENCE = 10000000;

tc_edges tc_rim(tc_arena *arena, const tc_surface *surface) {
    tc_arena scratch = tc_scratch(arena);
    const int *around = tc_link_sides(&scratch, surface);
    tc_edges rim = {0};
    for (int side = 0; side < surface->corners.count && !tc_exhausted(arena); side++) {
        if (!leads_edge(around, side))
            continue;
        int tail = side_tail(surface, side), head = side_head(surface, side), surplus = 1;
        for (int other = around[side]; other != side; other = around[other])
            surplus += side_tail(surface, other) == tail ? 1 : -1;
        for (int k = 0; k < abs(surplus); k++)
            TC_PUSH(arena, rim, surplus > 0 ? (tc_edge){head, tail} : (tc_edge){tail, head});
    }
    tc_arena_free(&scratch);
    return rim;
}

typedef struct {
    tc_arena *arena;
    tc_surface *surface;
    tc_points2 flat; ///< the surface's points, seen from outside the cap
    tc_edges rim;
} capping;

static void add_facet(capping *c, int first, int second, int third) {
    TC_PUSH(c->arena, c->surface->corners, first);
    TC_PUSH(c->arena, c->surface->corners, second);
    TC_PUSH(c->arena, c->surface->corners, third);
}

static void drop_edge(capping *c, int edge) {
    c->rim.at[edge] = c->rim.at[--c->rim.count];
}

/// Two edges of the rim, of which the second starts where the first ends.
typedef struct {
    int in, out;
    double area;
} ear;

static ear least_ear(const capping *c, int edge, ear least) {
    for (int k = 0; k < 2 * c->rim.count; k++) {
        int in = k % 2 ? edge : k / 2, out = k % 2 ? k / 2 : edge;
        if (c->rim.at[in].head != c->rim.at[out].tail)
            continue;
        tc_vec2 tip = c->flat.at[c->rim.at[in].head];
        double area = fabs(v2_cross(v2_sub(c->flat.at[c->rim.at[in].tail], tip),
                                    v2_sub(c->flat.at[c->rim.at[out].head], tip)));
        if (area < least.area)
            least = (ear){in, out, area};
    }
    return least;
}

static void clip_ear(capping *c, ear e) {
    tc_edge in = c->rim.at[e.in], out = c->rim.at[e.out];
    if (in.tail != out.head) {
        add_facet(c, in.tail, in.head, out.head);
        c->rim.at[e.in].head = out.head;
        drop_edge(c, e.out);
    } else {
        drop_edge(c, tc_max(e.in, e.out));
        drop_edge(c, tc_min(e.in, e.out));
    }
}

/// The last resort: facets from one point, which overlap but add up to the cap.
static void fan(capping *c) {
    for (int e = 0; e < c->rim.count; e++) {
        int apex = c->rim.at[0].tail;
        if (c->rim.at[e].tail != apex && c->rim.at[e].head != apex)
            add_facet(c, apex, c->rim.at[e].tail, c->rim.at[e].head);
    }
}

/// Finishes the cap, or else clips an ear at the knot that is in the way.
static void attempt(capping *c) {
    tc_arena scratch = tc_scratch(c->arena);
    int culprits[2];
    tc_ints corners = tc_try_triangulation(&scratch, c->flat, c->rim, culprits);
    for (int i = 0; i < corners.count; i++)
        TC_PUSH(c->arena, c->surface->corners, corners.at[i]);
    if (corners.count > 0 || tc_exhausted(c->arena))
        c->rim.count = 0;
    else
        clip_ear(c, least_ear(c, culprits[1], least_ear(c, culprits[0], (ear){.area = INFINITY})));
    tc_arena_free(&scratch);
}

void tc_cap(tc_arena *arena, tc_surface *surface, tc_edges rim, tc_vec3 outward) {
    tc_arena scratch = tc_scratch(arena);
    int count = surface->points.count;
    capping c = {arena, surface, {TC_NEW(&scratch, tc_vec2, count), count, count}, {0}};
    for (int e = 0; e < rim.count && !tc_exhausted(arena); e++)
        TC_PUSH(&scratch, c.rim, rim.at[e]);
    if (c.rim.count > 0 && !tc_exhausted(arena)) {
        tc_frame frame = tc_frame_around(surface->points.at[rim.at[0].tail], outward);
        for (int e = 0; e < rim.count; e++)
            c.flat.at[rim.at[e].tail] = frame_project(&frame, surface->points.at[rim.at[e].tail]);
        for (int left = 1 + PATIENCE / rim.count; c.rim.count > 0 && left > 0; left--)
            attempt(&c);
        fan(&c);
    }
    tc_arena_free(&scratch);
}
