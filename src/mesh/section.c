// Slices a solid by walking from facet to facet. A point at the level counts as above it, so every
// facet that is met has one side that goes down through the plane and one that comes up.
#include "mesh/section.h"

#include "geometry/overlay.h"

tc_slicer tc_slicer_create(tc_arena *arena, const tc_solid *solid, const tc_frame *frame) {
    return (tc_slicer){arena, solid, frame, .band = TC_NOTHING,
                       .visits = TC_NEW(arena, int, facet_count(&solid->surface))};
}

static inline double height_of(const tc_slicer *s, int point) {
    return slicer_level(s, point) - s->level;
}

/// The side of a facet that goes down through the plane, or -1.
static inline int descent_of(const tc_slicer *s, int facet) {
    static const int SIDE[8] = {-1, 0, 1, 1, 2, 0, 2, -1}; // by a bit for each corner above
    int above = 0;
    for (int k = 0; k < 3; k++)
        above |= (height_of(s, facet_corner(&s->solid->surface, facet, k)) >= 0) << k;
    return SIDE[above] < 0 ? -1 : 3 * facet + SIDE[above];
}

static tc_vec2 crossing(const tc_slicer *s, int side) {
    const tc_surface *surface = &s->solid->surface;
    int a = side_tail(surface, side), b = side_head(surface, side);
    double share = height_of(s, a) / (height_of(s, a) - height_of(s, b));
    return frame_project(s->frame, v3_mix(surface->points.at[a], surface->points.at[b], share));
}

/// The descending side of the next facet on the ring, or -1 if the ring has closed.
static int step_across(const tc_slicer *s, int down) {
    int up = next_side(down);
    if (height_of(s, side_head(&s->solid->surface, up)) < 0)
        up = next_side(up);
    for (int side = s->solid->around[up]; side != up; side = s->solid->around[side])
        if (s->visits[side / 3] != s->slices && descent_of(s, side / 3) == side)
            return side;
    return -1;
}

static tc_ring trace_ring(tc_arena *arena, tc_slicer *s, int side) {
    tc_arena scratch = tc_scratch(arena);
    tc_ring ring = {0};
    for (; side >= 0; side = step_across(s, side)) {
        s->visits[side / 3] = s->slices;
        TC_PUSH(&scratch, ring, crossing(s, side));
    }
    ring = tc_ring_simplify(arena, ring, s->solid->tolerance / 2);
    tc_arena_free(&scratch);
    return ring;
}

/// Adds the rings that pass through `facets` and are not known yet.
static void trace_from(tc_arena *arena, tc_slicer *s, tc_run facets, tc_rings *rings) {
    for (int facet = facets.first; facet < facets.end; facet++) {
        int side = descent_of(s, facet);
        if (side < 0 || s->visits[facet] == s->slices)
            continue;
        tc_ring ring = trace_ring(arena, s, side);
        if (ring.count >= 3)
            TC_PUSH(arena, *rings, ring);
    }
}

static void find_near_patches(tc_slicer *s, tc_range band) {
    const tc_solid *solid = s->solid;
    s->band = band;
    s->near.count = 0;
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++) {
        if (!ranges_overlap(cuboid_extent(&b->box, s->frame->w), band))
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++) {
            tc_range levels = cuboid_extent(&solid->patches.at[id].box, s->frame->w);
            if (ranges_overlap(levels, band))
                TC_PUSH(s->arena, s->near, (tc_near_patch){levels, solid->patches.at[id].facets});
        }
    }
}

tc_section tc_slice(tc_arena *arena, tc_slicer *slicer, double level) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = slicer->solid;
    tc_vec3 w = slicer->frame->w;
    slicer->level = level;
    slicer->slices++;
    tc_range plane = range_around(v3_dot(slicer->frame->origin, w) + level, solid->tolerance);
    tc_rings found = {0};
    if (!range_includes(slicer->band, plane))
        find_near_patches(slicer, (tc_range){plane.low, plane.high + slicer->ahead});
    for (int i = 0; slicer->visits && i < slicer->near.count; i++)
        if (ranges_overlap(slicer->near.at[i].levels, plane))
            trace_from(arena, slicer, slicer->near.at[i].facets, &found);
    tc_ranking by_area = {0};
    for (int i = 0; i < found.count; i++)
        TC_PUSH(&scratch, by_area, (tc_ranked){-tc_ring_area(found.at[i]), i});
    tc_rank(by_area);
    tc_section section = {.level = level};
    for (int i = 0; i < found.count && !tc_exhausted(arena); i++)
        TC_PUSH(arena, section.rings, found.at[by_area.at[i].item]);
    tc_arena_free(&scratch);
    return section;
}

// Clipping the rings one by one would leave slivers along the cut, across the holes that it opens.
tc_rings tc_slice_piece(tc_arena *arena, tc_slicer *slicer, const tc_piece *piece, double level,
                        long *effort) {
    tc_rings rings = tc_slice(arena, slicer, level).rings;
    if (!piece->is_cut)
        return rings;
    const tc_solid *solid = piece->solid;
    tc_frame frame = *slicer->frame;
    frame.origin = v3_step(frame.origin, frame.w, level);
    tc_line cut =
        frame_trace(&frame, (tc_plane){piece->cut.normal, piece->cut.offset + solid->tolerance});
    double far = 2 * solid->size + v2_length(frame_project(&frame, solid->centroid));
    if (cut.offset <= -far)
        return rings;
    tc_vec2 corners[4] = {{-far, -far}, {far, -far}, {far, far}, {-far, far}};
    tc_ring half = tc_ring_clip(arena, (tc_ring){corners, 4, 4}, cut);
    return tc_rings_of(arena, tc_overlay_islands(arena, rings, (tc_rings){&half, 1, 1}, TC_IN_BOTH,
                                                 solid->tolerance / 2, effort));
}
