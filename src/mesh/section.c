// Slices a solid by walking from facet to facet. A point at the level counts as above it, so every
// facet that is met has one side that goes down through the plane and one that comes up.
#include "mesh/section.h"

#include "geometry/plane.h"

enum {
    FACET_EFFORT = 16 ///< in the units of tc_overlay()
};

tc_slicer tc_slicer_create(tc_arena *arena, const tc_solid *solid, const tc_frame *frame) {
    return (tc_slicer){arena,
                       solid,
                       frame,
                       .band = TC_NOTHING,
                       .levels = TC_NEW(arena, tc_range, solid->patches.count),
                       .is_known = TC_NEW(arena, bool, solid->bundles.count),
                       .visits = TC_NEW(arena, int, facet_count(&solid->surface))};
}

/// One slice while it is traced.
typedef struct {
    tc_arena *arena;
    tc_slicer *slicer;
    const tc_surface *surface;
    const tc_piece *piece;
    tc_vec3 up;
    double level; ///< along `up`, from the world's origin
    tc_rings rings;
    tc_rings arcs; ///< the parts of rings from where they enter the piece to where they leave it
} tracer;

/// Where a ring crosses a side of the mesh.
typedef struct {
    tc_vec2 at;
    double depth; ///< behind the cut, less the tolerance
} crossing;

static inline double height_of(const tracer *t, int point) {
    return v3_dot(t->surface->points.at[point], t->up) - t->level;
}

/// The side of a facet that goes down through the plane, or -1.
static inline int descent_of(const tracer *t, int facet) {
    static const int SIDE[8] = {-1, 0, 1, 1, 2, 0, 2, -1}; // by a bit for each corner above
    int above = 0;
    for (int k = 0; k < 3; k++)
        above |= (height_of(t, facet_corner(t->surface, facet, k)) >= 0) << k;
    return SIDE[above] < 0 ? -1 : 3 * facet + SIDE[above];
}

/// The side of the same facet that comes up again.
static inline int ascent_after(const tracer *t, int down) {
    int up = next_side(down);
    return height_of(t, side_head(t->surface, up)) < 0 ? next_side(up) : up;
}

static inline crossing crossing_of(const tracer *t, int above, int below) {
    double high = height_of(t, above), low = height_of(t, below);
    tc_vec3 point =
        v3_mix(t->surface->points.at[above], t->surface->points.at[below], high / (high - low));
    const tc_piece *piece = t->piece;
    return (crossing){frame_project(t->slicer->frame, point),
                      piece->is_cut ? plane_height(piece->cut, point) - piece->solid->tolerance
                                    : 1};
}

static inline crossing start_in(const tracer *t, int down) {
    return crossing_of(t, side_tail(t->surface, down), side_head(t->surface, down));
}

static inline crossing end_in(const tracer *t, int up) {
    return crossing_of(t, side_head(t->surface, up), side_tail(t->surface, up));
}

/// The descending side of the next facet on the ring, or -1 if the ring has closed.
static inline int step_across(const tracer *t, int up) {
    const tc_slicer *s = t->slicer;
    for (int side = s->solid->around[up]; side != up; side = s->solid->around[side])
        if (s->visits[side / 3] != s->slices &&
            side_tail(t->surface, side) == side_head(t->surface, up))
            return side;
    return -1;
}

static tc_vec2 on_cut(crossing a, crossing b) {
    return v2_mix(a.at, b.at, a.depth / (a.depth - b.depth));
}

/// Follows a ring from the descending side `down`, until it closes or leaves the piece.
static tc_ring follow(const tracer *t, int down) {
    tc_ring ring = {0};
    crossing from = start_in(t, down);
    while (down >= 0) {
        t->slicer->visits[down / 3] = t->slicer->slices;
        int up = ascent_after(t, down);
        crossing to = end_in(t, up);
        if (from.depth > 0 || to.depth > 0)
            TC_PUSH(t->arena, ring, from.depth > 0 ? from.at : on_cut(from, to));
        if (to.depth <= 0) {
            if (from.depth > 0)
                TC_PUSH(t->arena, ring, on_cut(from, to));
            break;
        }
        from = to;
        down = step_across(t, up);
    }
    return ring;
}

/// Adds the arcs that enter the piece in `facets`.
static void trace_arcs(tracer *t, tc_run facets) {
    for (int facet = facets.first; facet < facets.end; facet++) {
        int down = t->slicer->visits[facet] == t->slicer->slices ? -1 : descent_of(t, facet);
        if (down < 0 || start_in(t, down).depth > 0)
            continue;
        tc_ring arc = follow(t, down);
        if (arc.count > 0)
            TC_PUSH(t->arena, t->arcs, arc);
    }
}

/// Adds the rings that pass through `facets` and are not known yet.
static void trace_rings(tracer *t, tc_run facets) {
    for (int facet = facets.first; facet < facets.end; facet++) {
        int down = t->slicer->visits[facet] == t->slicer->slices ? -1 : descent_of(t, facet);
        if (down >= 0)
            TC_PUSH(t->arena, t->rings, follow(t, down));
    }
}

/// Along the cut, exits and entries alternate, so the nth exit leads to the nth entry.
static void join_arcs(tracer *t) {
    tc_vec2 along = turned_left(frame_flatten(t->slicer->frame, t->piece->cut.normal));
    tc_ranking entries = {0}, exits = {0};
    for (int i = 0; i < t->arcs.count; i++) {
        tc_ring arc = t->arcs.at[i];
        TC_PUSH(t->arena, entries, (tc_ranked){v2_dot(arc.at[0], along), i});
        TC_PUSH(t->arena, exits, (tc_ranked){v2_dot(arc.at[arc.count - 1], along), i});
    }
    tc_rank(entries);
    tc_rank(exits);
    int *next = TC_NEW(t->arena, int, t->arcs.count);
    for (int i = 0; next && i < t->arcs.count; i++)
        next[exits.at[i].item] = entries.at[i].item;
    for (int first = 0; next && first < t->arcs.count; first++) {
        tc_ring ring = {0};
        for (int arc = first, after; (after = next[arc]) >= 0; arc = after) {
            for (int i = 0; i < t->arcs.at[arc].count; i++)
                TC_PUSH(t->arena, ring, t->arcs.at[arc].at[i]);
            next[arc] = -1;
        }
        TC_PUSH(t->arena, t->rings, ring);
    }
}

static void find_near_patches(tc_slicer *s, tc_range band) {
    const tc_solid *solid = s->solid;
    s->band = band;
    s->near.count = 0;
    for (int i = 0; i < solid->bundles.count && !tc_exhausted(s->arena); i++) {
        const tc_bundle *b = &solid->bundles.at[i];
        if (!ranges_overlap(cuboid_extent(&b->box, s->frame->w), band))
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++) {
            if (!s->is_known[i])
                s->levels[id] = cuboid_extent(&solid->patches.at[id].box, s->frame->w);
            if (ranges_overlap(s->levels[id], band))
                TC_PUSH(s->arena, s->near, (tc_near_patch){s->levels[id], id});
        }
        s->is_known[i] = true;
    }
}

/// The rings of a piece at `level`, with a corner on each side of the mesh that they cross.
static tc_rings trace(tc_arena *arena, tc_slicer *slicer, const tc_piece *piece, double level) {
    const tc_solid *solid = slicer->solid;
    tc_vec3 up = slicer->frame->w;
    tracer t = {arena, slicer, &solid->surface,
                piece, up,     .level = v3_dot(slicer->frame->origin, up) + level};
    slicer->slices++;
    tc_range plane = range_around(t.level, solid->tolerance);
    if (!range_includes(slicer->band, plane))
        find_near_patches(slicer, (tc_range){plane.low, plane.high + slicer->ahead});
    const tc_near_patch *first = slicer->near.at,
                        *end = slicer->visits ? TC_END(slicer->near) : first;
    for (const tc_near_patch *near = first; piece->is_cut && near < end; near++) {
        const tc_patch *patch = &solid->patches.at[near->patch];
        if (ranges_overlap(near->levels, plane) && piece_share(piece, patch) &&
            !piece_has_all(piece, patch))
            trace_arcs(&t, patch->facets);
    }
    for (const tc_near_patch *near = first; near < end; near++) {
        const tc_patch *patch = &solid->patches.at[near->patch];
        if (ranges_overlap(near->levels, plane) && piece_share(piece, patch))
            trace_rings(&t, patch->facets);
    }
    if (t.arcs.count > 0)
        join_arcs(&t);
    return t.rings;
}

typedef tc_ring cleaner(tc_arena *arena, tc_ring ring, double tolerance);

/// Outlines, largest first, then holes.
static tc_rings slice(tc_arena *arena, tc_slicer *slicer, const tc_piece *piece, double level,
                      cleaner *clean, long *effort) {
    tc_arena scratch = tc_scratch(arena);
    tc_rings found = trace(&scratch, slicer, piece, level), sorted = {0};
    *effort -= (long)FACET_EFFORT * tc_rings_corners(found);
    tc_ranking by_area = {0};
    for (int i = 0; i < found.count; i++) {
        found.at[i] = clean(arena, found.at[i], slicer->solid->tolerance / 2);
        if (found.at[i].count >= 3)
            TC_PUSH(&scratch, by_area, (tc_ranked){-tc_ring_area(found.at[i]), i});
    }
    tc_rank(by_area);
    for (int i = 0; i < by_area.count && !tc_exhausted(arena); i++)
        TC_PUSH(arena, sorted, found.at[by_area.at[i].item]);
    tc_arena_free(&scratch);
    return sorted;
}

tc_section tc_slice(tc_arena *arena, tc_slicer *slicer, double level) {
    tc_piece whole = tc_piece_whole(slicer->solid);
    return (tc_section){level,
                        .rings = slice(arena, slicer, &whole, level, tc_ring_simplify, &(long){0})};
}

tc_rings tc_slice_piece(tc_arena *arena, tc_slicer *slicer, const tc_piece *piece, double level,
                        long *effort) {
    return slice(arena, slicer, piece, level, tc_ring_tidy, effort);
}
