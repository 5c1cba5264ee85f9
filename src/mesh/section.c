// Slices a solid by walking from facet to facet. A point at the level counts as above it, so every
// facet that is met has one side that goes down through the plane and one that comes up.
#include "mesh/section.h"

typedef struct {
    const tc_solid *solid;
    const tc_frame *frame;
    double level;
    bool *visited; ///< each facet
} slicer;

static double height_of(const slicer *s, int point) {
    return v3_dot(v3_sub(s->solid->surface.points.at[point], s->frame->origin), s->frame->w) -
           s->level;
}

static bool goes_down(const slicer *s, int side) {
    const tc_surface *surface = &s->solid->surface;
    return height_of(s, side_tail(surface, side)) >= 0 &&
           height_of(s, side_head(surface, side)) < 0;
}

static tc_vec2 crossing(const slicer *s, int side) {
    const tc_surface *surface = &s->solid->surface;
    int a = side_tail(surface, side), b = side_head(surface, side);
    double share = height_of(s, a) / (height_of(s, a) - height_of(s, b));
    return frame_project(s->frame, v3_mix(surface->points.at[a], surface->points.at[b], share));
}

/// The descending side of the next facet on the ring, or -1 if the ring has closed.
static int step_across(const slicer *s, int down) {
    int up = next_side(down);
    if (height_of(s, side_head(&s->solid->surface, up)) < 0)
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
    slicer s = {solid, frame, level, TC_NEW(&scratch, bool, facet_count(&solid->surface))};
    tc_range plane = range_around(v3_dot(frame->origin, frame->w) + level, solid->tolerance);
    tc_rings found = {0};
    tc_ranking by_area = {0};
    for (int id = 0; s.visited && id < solid->patches.count; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        if (!ranges_overlap(cuboid_extent(&patch->box, frame->w), plane))
            continue;
        for (int side = 3 * patch->facets.first; side < 3 * patch->facets.end; side++) {
            if (s.visited[side / 3] || !goes_down(&s, side))
                continue;
            tc_ring ring = trace_ring(arena, &s, side);
            if (ring.count >= 3) {
                TC_PUSH(&scratch, by_area, (tc_ranked){-tc_ring_area(ring), found.count});
                TC_PUSH(&scratch, found, ring);
            }
        }
    }
    tc_rank(by_area);
    tc_section section = {.level = level};
    for (int i = 0; i < found.count && !tc_exhausted(arena); i++)
        TC_PUSH(arena, section.rings, found.at[by_area.at[i].item]);
    tc_arena_free(&scratch);
    return section;
}
