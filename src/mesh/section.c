// Slices a solid by walking from facet to facet. A point at the level counts as above it, so every
// facet that is met has one side that goes down through the plane and one that comes up.
#include "mesh/section.h"

typedef struct {
    const tc_solid *solid;
    const tc_frame *frame;
    double *heights; ///< of each point, over the plane
    bool *visited;   ///< each facet
} slicer;

static bool goes_down(const slicer *s, int side) {
    const tc_surface *surface = &s->solid->surface;
    return s->heights[side_tail(surface, side)] >= 0 && s->heights[side_head(surface, side)] < 0;
}

static tc_vec2 crossing(const slicer *s, int side) {
    const tc_surface *surface = &s->solid->surface;
    int a = side_tail(surface, side), b = side_head(surface, side);
    double share = s->heights[a] / (s->heights[a] - s->heights[b]);
    return frame_project(s->frame, v3_mix(surface->points.at[a], surface->points.at[b], share));
}

/// The descending side of the next facet on the ring, or -1 if the ring has closed.
static int step_across(const slicer *s, int down) {
    int up = next_side(down);
    if (s->heights[side_head(&s->solid->surface, up)] < 0)
        up = next_side(up);
    for (int side = s->solid->around[up]; side != up; side = s->solid->around[side])
        if (!s->visited[side / 3] && goes_down(s, side))
            return side;
    return -1;
}

static tc_ring trace_ring(tc_arena *arena, slicer *s, int side) {
    tc_arena scratch = tc_scratch(arena);
    tc_ring ring = {0};
    for (; side >= 0; side = step_across(s, side)) {
        s->visited[side / 3] = true;
        TC_PUSH(&scratch, ring, crossing(s, side));
    }
    ring = tc_ring_simplify(arena, ring, s->solid->tolerance / 2);
    tc_arena_free(&scratch);
    return ring;
}

tc_section tc_slice(tc_arena *arena, const tc_solid *solid, const tc_frame *frame, double level) {
    tc_arena scratch = tc_scratch(arena);
    const tc_surface *surface = &solid->surface;
    slicer s = {solid, frame, TC_NEW(&scratch, double, surface->points.count),
                TC_NEW(&scratch, bool, facet_count(surface))};
    for (int i = 0; i < surface->points.count && !tc_exhausted(arena); i++)
        s.heights[i] = v3_dot(v3_sub(surface->points.at[i], frame->origin), frame->w) - level;

    tc_rings found = {0};
    tc_ranking by_area = {0};
    for (int side = 0; side < surface->corners.count && !tc_exhausted(arena); side++) {
        tc_ring ring = !s.visited[side / 3] && goes_down(&s, side) ? trace_ring(arena, &s, side)
                                                                   : (tc_ring){0};
        if (ring.count >= 3) {
            TC_PUSH(&scratch, by_area, (tc_ranked){-tc_ring_area(ring), found.count});
            TC_PUSH(&scratch, found, ring);
        }
    }
    tc_rank(by_area);
    tc_section section = {.level = level};
    for (int i = 0; i < found.count && !tc_exhausted(arena); i++)
        TC_PUSH(arena, section.rings, found.at[by_area.at[i].item]);
    tc_arena_free(&scratch);
    return section;
}
