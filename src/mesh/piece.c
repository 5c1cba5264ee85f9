#include "mesh/piece.h"

#include "geometry/hull.h"

static void add_corner(tc_shard *shard, tc_vec3 point, int side, bool crossing) {
    shard->at[shard->count] = point;
    shard->sides[shard->count] = side;
    shard->crossing[shard->count++] = crossing;
}

// A crossing is measured from the end in the piece, so the facets on an edge agree on it exactly.
void tc_clip_facet(const tc_piece *piece, int facet, tc_shard *shard) {
    tc_triangle t = facet_triangle(&piece->solid->surface, facet);
    double depths[3];
    tc_range span = TC_NOTHING;
    for (int k = 0; k < 3; k++) {
        depths[k] = piece_depth(piece, t.at[k]);
        span = range_cover(span, depths[k]);
    }
    shard->count = 0;
    if (span.high <= 0 && (span.low < 0 || v3_dot(triangle_area(t), piece->cut.normal) >= 0))
        return;
    for (int k = 0; k < 3; k++) {
        int next = k == 2 ? 0 : k + 1, in = depths[k] > 0 ? k : next, out = k + next - in;
        if (depths[k] >= 0)
            add_corner(shard, t.at[k], 3 * facet + k, false);
        if (depths[k] * depths[next] < 0)
            add_corner(shard, v3_mix(t.at[in], t.at[out], depths[in] / (depths[in] - depths[out])),
                       3 * facet + k, true);
    }
}

// The shard is used up from its last corner.
bool tc_walk_clipped(tc_walk *walk) {
    tc_shard *shard = &walk->shard;
    while (shard->count < 3) {
        if (++walk->facet == walk->end)
            return false;
        tc_clip_facet(walk->piece, walk->facet, shard);
    }
    shard->count--;
    walk->triangle =
        (tc_triangle){{shard->at[0], shard->at[shard->count - 1], shard->at[shard->count]}};
    return true;
}

/// Clips a patch that reaches the cut, and adds to the rim. Returns whether anything is left.
static bool clip_patch(tc_arena *arena, tc_piece *piece, const tc_patch *patch, tc_measure *share) {
    tc_vec3 anchor = solid_anchor(piece->solid);
    bool any = false;
    for (int facet = patch->facets.first; facet < patch->facets.end; facet++) {
        tc_shard s;
        tc_clip_facet(piece, facet, &s);
        for (int k = 0; k < s.count; k++) {
            if (k >= 2)
                measure_add(share, triangle_measure(triangle_from(
                                       (tc_triangle){{s.at[0], s.at[k - 1], s.at[k]}}, anchor)));
            if (shard_is_on_cut(piece, &s, k))
                TC_PUSH(arena, piece->rim, plane_foot(piece->cut, s.at[k]));
        }
        any |= s.count > 0;
    }
    return any;
}

/// Gives the piece the patches of a bundle that are clear of the cut, and adds them to `sum`. Those
/// that reach the cut are listed in `crossed`.
static void sort_bundle(tc_arena *arena, tc_piece *piece, const tc_bundle *bundle, tc_measure *sum,
                        tc_ints *crossed) {
    const tc_solid *solid = piece->solid;
    tc_range plane = range_around(piece->cut.offset, solid->tolerance);
    if (cuboid_extent(&bundle->box, piece->cut.normal).low > plane.high) {
        for (int id = bundle->patches.first; id < bundle->patches.end; id++)
            piece->shares[id] = &solid->patches.at[id].measure;
        measure_add(sum, bundle->measure);
        return;
    }
    for (int id = bundle->patches.first; id < bundle->patches.end; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        tc_range levels = cuboid_extent(&patch->box, piece->cut.normal);
        if (ranges_overlap(levels, plane))
            levels = tc_patch_extent(solid, patch, piece->cut.normal);
        if (ranges_overlap(range_shift(levels, -piece->cut.offset),
                           range_around(0, solid->tolerance))) {
            TC_PUSH(arena, *crossed, id);
        } else if (levels.low > piece->cut.offset) {
            piece->shares[id] = &patch->measure;
            measure_add(sum, patch->measure);
        }
    }
}

/// A point of the cut near the part, from the solid's anchor. Cones from it to the open surface add
/// up to the piece.
static tc_vec3 apex_of(const tc_piece *piece) {
    return v3_sub(plane_foot(piece->cut, piece->solid->centroid), solid_anchor(piece->solid));
}

tc_piece tc_piece_cut(tc_arena *arena, const tc_solid *solid, tc_plane plane) {
    tc_piece piece = {.solid = solid,
                      .is_cut = true,
                      .cut = plane,
                      .shares = TC_NEW(arena, const tc_measure *, solid->patches.count)};
    if (!piece.shares)
        return piece;
    tc_ints crossed = {0};
    tc_measure all = {0};
    for (int b = 0; b < solid->bundles.count; b++)
        if (piece_may_reach(&piece, &solid->bundles.at[b].box))
            sort_bundle(arena, &piece, &solid->bundles.at[b], &all, &crossed);
    tc_measure *clipped = TC_NEW(arena, tc_measure, crossed.count);
    for (int k = 0; clipped && k < crossed.count; k++) {
        if (clip_patch(arena, &piece, &solid->patches.at[crossed.at[k]], &clipped[k]))
            piece.shares[crossed.at[k]] = &clipped[k];
        measure_add(&all, clipped[k]);
    }
    piece.volume = measure_volume(&all, apex_of(&piece));
    piece.cut_area = v3_dot(all.vector, plane.normal);
    return piece;
}

/// The range of `point . direction` over the points of `patch` that are in the piece.
static tc_range extent_within(const tc_piece *piece, const tc_patch *patch, tc_vec3 direction) {
    if (piece_has_all(piece, patch))
        return tc_patch_extent(piece->solid, patch, direction);
    tc_range extent = TC_NOTHING;
    for (int i = patch->points.first; i < patch->points.end; i++)
        if (piece_depth(piece, patch_point(piece->solid, i)) > 0)
            extent = range_cover(extent, v3_dot(patch_point(piece->solid, i), direction));
    return extent;
}

// One point of each bundle gives a range that most of the boxes are inside.
tc_range tc_piece_extent(const tc_piece *piece, tc_vec3 direction) {
    const tc_solid *solid = piece->solid;
    const tc_bundle *end = TC_END(solid->bundles);
    tc_range extent = tc_extent3(piece->rim, direction);
    for (const tc_bundle *bundle = solid->bundles.at; bundle < end; bundle++) {
        const tc_patch *patch = &solid->patches.at[bundle->patches.first];
        if (piece_has_all(piece, patch))
            extent = range_cover(extent, v3_dot(patch->sample, direction));
    }
    for (const tc_bundle *bundle = solid->bundles.at; bundle < end; bundle++) {
        if (range_includes(extent, cuboid_extent(&bundle->box, direction)) ||
            !piece_may_reach(piece, &bundle->box))
            continue;
        for (int id = bundle->patches.first; id < bundle->patches.end; id++) {
            const tc_patch *patch = &solid->patches.at[id];
            if (piece_share(piece, patch) &&
                !range_includes(extent, cuboid_extent(&patch->box, direction)))
                extent = range_join(extent, extent_within(piece, patch, direction));
        }
    }
    return extent;
}

/// Whether the projection of `box` is within `hull`. It may say no where that is close.
static bool hull_covers(tc_ring hull, const tc_frame *frame, const tc_cuboid *box) {
    tc_range xs = cuboid_extent_in(box, frame, frame->u),
             ys = cuboid_extent_in(box, frame, frame->v);
    for (int k = 0; k < 4; k++)
        if (!tc_hull_holds(hull, (tc_vec2){k % 2 ? xs.low : xs.high, k / 2 ? ys.low : ys.high}))
            return false;
    return true;
}

/// Adds the points that the piece has and the patches of `bundle` own, unless `inner` covers them.
/// Asking that costs as much as a dozen points.
static void cast_bundle(tc_arena *arena, const tc_piece *piece, const tc_bundle *bundle,
                        const tc_frame *frame, tc_ring inner, tc_points2 *flat) {
    const tc_solid *solid = piece->solid;
    if (!piece_may_reach(piece, &bundle->box) || hull_covers(inner, frame, &bundle->box))
        return;
    for (int id = bundle->patches.first; id < bundle->patches.end; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        if (!piece_share(piece, patch) ||
            (patch->owned.end - patch->owned.first > 12 && hull_covers(inner, frame, &patch->box)))
            continue;
        for (int i = patch->owned.first; i < patch->owned.end; i++)
            if (piece_depth(piece, solid->surface.points.at[i]) > 0)
                TC_PUSH(arena, *flat, frame_project(frame, solid->surface.points.at[i]));
    }
}

// The rim and one point of each bundle give a hull that many of the boxes are inside.
tc_ring tc_piece_shadow(tc_arena *arena, const tc_piece *piece, const tc_frame *frame) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = piece->solid;
    tc_points2 flat = {0};
    for (int i = 0; i < piece->rim.count; i++)
        TC_PUSH(&scratch, flat, frame_project(frame, piece->rim.at[i]));
    for (int b = 0; b < solid->bundles.count; b++) {
        const tc_patch *patch = &solid->patches.at[solid->bundles.at[b].patches.first];
        if (piece_has_all(piece, patch))
            TC_PUSH(&scratch, flat, frame_project(frame, patch->sample));
    }
    tc_ring inner = tc_hull(&scratch, flat);
    flat.count = 0;
    for (int i = 0; i < inner.count; i++)
        TC_PUSH(&scratch, flat, inner.at[i]);
    for (int b = 0; b < solid->bundles.count; b++)
        cast_bundle(&scratch, piece, &solid->bundles.at[b], frame, inner, &flat);
    tc_ring hull = tc_hull(arena, flat);
    tc_arena_free(&scratch);
    return hull;
}

/// The surface of a piece in nodes: a whole patch is one, and so is each facet of a crossed patch.
typedef struct {
    const tc_piece *piece;
    int *first_node; ///< of each patch
    int *sheets;     ///< the sets of nodes that hang together
} web;

static int node_of(const web *w, int facet) {
    int id = w->piece->solid->patch_of[facet];
    const tc_patch *patch = &w->piece->solid->patches.at[id];
    return w->first_node[id] + (piece_has_all(w->piece, patch) ? 0 : facet - patch->facets.first);
}

/// Joins the facets of a crossed patch to their neighbours, across the edges that leave the cut.
static void join_facets(const web *w, const tc_patch *patch) {
    const tc_solid *solid = w->piece->solid;
    for (int facet = patch->facets.first; facet < patch->facets.end; facet++) {
        bool deep[4];
        for (int k = 0; k < 3; k++)
            deep[k] = piece_depth(w->piece, facet_point(&solid->surface, facet, k)) > 0;
        deep[3] = deep[0];
        for (int k = 0, side = 3 * facet; k < 3; k++, side++)
            for (int other = solid->around[side]; (deep[k] || deep[k + 1]) && other != side;
                 other = solid->around[other])
                tc_join(w->sheets, node_of(w, facet), node_of(w, other / 3));
    }
}

static void join_patch(const web *w, int id) {
    const tc_solid *solid = w->piece->solid;
    const tc_patch *patch = &solid->patches.at[id];
    if (piece_has_all(w->piece, patch)) {
        for (int i = patch->neighbours.first; i < patch->neighbours.end; i++) {
            int other = solid->patch_neighbours[i];
            if (piece_has_all(w->piece, &solid->patches.at[other]))
                tc_join(w->sheets, w->first_node[id], w->first_node[other]);
        }
    } else if (piece_share(w->piece, patch)) {
        join_facets(w, patch);
    }
}

typedef struct {
    double volume;
    int shell;
} sheet;

static void weigh_patch(const web *w, const tc_patch *patch, sheet *sheets) {
    const tc_piece *piece = w->piece;
    tc_vec3 apex = apex_of(piece), origin = v3_add(solid_anchor(piece->solid), apex);
    const tc_solid *solid = piece->solid;
    int shell = solid->bodies + solid->cavities > 1 ? patch_face(solid, patch)->shell : 0;
    if (piece_has_all(piece, patch)) {
        sheet *s = &sheets[tc_set_of(w->sheets, node_of(w, patch->facets.first))];
        *s = (sheet){s->volume + measure_volume(&patch->measure, apex), shell};
        return;
    }
    for (tc_walk walk = walk_patch(piece, patch); walk_on(&walk);) {
        tc_triangle t = triangle_from(walk.triangle, origin);
        sheet *s = &sheets[tc_set_of(w->sheets, node_of(w, walk.facet))];
        if (triangle_extent(t, piece->cut.normal).high > piece->solid->tolerance)
            *s = (sheet){s->volume + v3_dot(triangle_area(t), t.at[0]) / 3, shell};
    }
}

// A sheet of surface with a negative volume lines a cavity or a pocket, and is no part of its own.
bool tc_piece_holds_together(tc_arena *arena, const tc_piece *piece) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = piece->solid;
    web w = {.piece = piece, .first_node = TC_NEW(&scratch, int, solid->patches.count)};
    int nodes = 0, most = 0, total = 0;
    if (!w.first_node || !solid->patches.at) {
        tc_arena_free(&scratch);
        return false;
    }
    for (int id = 0; id < solid->patches.count; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        w.first_node[id] = nodes;
        if (piece_share(piece, patch))
            nodes += piece_has_all(piece, patch) ? 1 : patch->facets.end - patch->facets.first;
    }
    w.sheets = tc_sets(&scratch, nodes);
    sheet *sheets = TC_NEW(&scratch, sheet, nodes);
    int *parts = w.sheets && sheets ? TC_NEW(&scratch, int, solid->bodies + solid->cavities) : NULL;
    for (int id = 0; parts && id < solid->patches.count; id++)
        join_patch(&w, id);
    for (int id = 0; parts && id < solid->patches.count; id++)
        if (piece_share(piece, &solid->patches.at[id]))
            weigh_patch(&w, &solid->patches.at[id], sheets);
    for (int i = 0; parts && i < nodes; i++) {
        if (sheets[i].volume > 0) {
            most = tc_max(most, ++parts[sheets[i].shell]);
            total++;
        }
    }
    tc_arena_free(&scratch);
    return most == 1 && total <= solid->bodies;
}

/// Just under 30 degrees, so that noise does not decide on a hexagon.
static const double SKIN_ANGLE = 29.9 * TC_DEGREE;

/// The share of a triangle that is lower than `level`, given the heights of its corners.
static double share_below(double a, double b, double c, double level) {
    double low = fmin(a, fmin(b, c)), high = fmax(a, fmax(b, c));
    double middle = fmax(fmin(a, b), fmin(fmax(a, b), c));
    if (level <= low || level >= high)
        return level > low;
    if (level < middle)
        return (level - low) * (level - low) / ((middle - low) * (high - low));
    return 1 - (high - level) * (high - level) / ((high - middle) * (high - low));
}

static double skin_of(const tc_piece *piece, const tc_patch *patch, double thickness) {
    double area = 0;
    for (tc_walk walk = walk_patch(piece, patch); walk_on(&walk);) {
        const tc_vec3 *at = walk.triangle.at;
        area += v3_length(triangle_area(walk.triangle)) *
                share_below(piece_depth(piece, at[0]), piece_depth(piece, at[1]),
                            piece_depth(piece, at[2]), thickness);
    }
    return area;
}

/// Whether a cut across the part's longest direction makes a wedge with `face` that thickens along
/// it as a scarf's does. That direction is only near the axis of an uneven part.
static bool is_scarfed(const tc_face *face, tc_vec3 cut, tc_vec3 length) {
    const double FLATTEST_SCARF = 1.0 / 12;
    return range_holds((tc_range){FLATTEST_SCARF / 2, sin(SKIN_ANGLE)},
                       fabs(v3_dot(length, cut))) &&
           fabs(v3_dot(v3_unit(v3_reject(length, face->normal)), cut)) >= FLATTEST_SCARF;
}

double tc_piece_skin_area(const tc_piece *piece, double thickness) {
    const tc_solid *solid = piece->solid;
    tc_vec3 normal = piece->cut.normal, principal[3] = {0};
    double area = 0, least_cosine = cos(SKIN_ANGLE), top = piece->cut.offset + thickness;
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++) {
        if (-bundle_sines(b, normal).low <= least_cosine ||
            cuboid_extent(&b->box, normal).low > top)
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++) {
            const tc_patch *patch = &solid->patches.at[id];
            const tc_face *face = patch_face(solid, patch);
            if (!piece_share(piece, patch) || v3_dot(face->normal, normal) <= least_cosine ||
                cuboid_extent(&patch->box, normal).low > top)
                continue;
            if (v3_length(principal[2]) == 0)
                tc_eigenvectors(solid->spread, principal);
            if (!is_scarfed(face, normal, principal[2]))
                area += skin_of(piece, patch, thickness);
        }
    }
    return area;
}
