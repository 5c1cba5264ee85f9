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

/// Gives the piece the patches that are clear of the cut, and lists those that reach it.
static tc_ints sort_patches(tc_arena *arena, tc_piece *piece) {
    const tc_solid *solid = piece->solid;
    tc_range plane = range_around(0, solid->tolerance);
    tc_ints crossed = {0};
    for (int i = 0; i < solid->patches.count; i++) {
        const tc_patch *patch = &solid->patches.at[i];
        tc_range heights =
            range_shift(cuboid_extent(&patch->box, piece->cut.normal), -piece->cut.offset);
        if (ranges_overlap(heights, plane))
            heights =
                range_shift(tc_patch_extent(solid, patch, piece->cut.normal), -piece->cut.offset);
        if (ranges_overlap(heights, plane))
            TC_PUSH(arena, crossed, i);
        else if (heights.low > 0)
            piece->shares[i] = &patch->measure;
    }
    return crossed;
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
    tc_ints crossed = sort_patches(arena, &piece);
    tc_measure *clipped = TC_NEW(arena, tc_measure, crossed.count), all = {0};
    for (int k = 0; clipped && k < crossed.count; k++)
        if (clip_patch(arena, &piece, &solid->patches.at[crossed.at[k]], &clipped[k]))
            piece.shares[crossed.at[k]] = &clipped[k];
    for (int i = 0; i < solid->patches.count; i++)
        if (piece.shares[i])
            measure_add(&all, *piece.shares[i]);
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

// One point of each patch gives a range that most of the boxes are inside.
tc_range tc_piece_extent(const tc_piece *piece, tc_vec3 direction) {
    const tc_solid *solid = piece->solid;
    const tc_patch *end = TC_END(solid->patches);
    tc_range extent = tc_extent3(piece->rim, direction);
    for (const tc_patch *patch = solid->patches.at; patch < end; patch++)
        if (piece_has_all(piece, patch))
            extent = range_cover(extent, v3_dot(patch->sample, direction));
    for (const tc_patch *patch = solid->patches.at; patch < end; patch++)
        if (piece_share(piece, patch) &&
            !range_includes(extent, cuboid_extent(&patch->box, direction)))
            extent = range_join(extent, extent_within(piece, patch, direction));
    return extent;
}

tc_ring tc_piece_shadow(tc_arena *arena, const tc_piece *piece, const tc_frame *frame) {
    tc_arena scratch = tc_scratch(arena);
    tc_points3 points = piece->solid->surface.points;
    tc_points2 flat = {.at = TC_NEW(&scratch, tc_vec2, points.count + piece->rim.count)};
    for (int i = 0; flat.at && i < points.count; i++)
        if (piece_depth(piece, points.at[i]) > 0)
            flat.at[flat.count++] = frame_project(frame, points.at[i]);
    for (int i = 0; flat.at && i < piece->rim.count; i++)
        flat.at[flat.count++] = frame_project(frame, piece->rim.at[i]);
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
    int shell = piece->solid->faces.at[patch->face].shell;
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
    for (int id = 0; w.first_node && id < solid->patches.count; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        w.first_node[id] = nodes;
        if (piece_share(piece, patch))
            nodes += piece_has_all(piece, patch) ? 1 : patch->facets.end - patch->facets.first;
    }
    w.sheets = tc_sets(&scratch, nodes);
    sheet *sheets = TC_NEW(&scratch, sheet, nodes);
    int *parts = TC_NEW(&scratch, int, solid->bodies + solid->cavities);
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

double tc_piece_skin_area(const tc_piece *piece, double thickness) {
    const tc_solid *solid = piece->solid;
    double area = 0, least_cosine = cos(29.9 * TC_DEGREE);
    for (int id = 0; id < solid->patches.count; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        if (!piece_share(piece, patch) ||
            v3_dot(patch_face(solid, patch)->normal, piece->cut.normal) <= least_cosine ||
            cuboid_extent(&patch->box, piece->cut.normal).low > piece->cut.offset + thickness)
            continue;
        for (tc_walk walk = walk_patch(piece, patch); walk_on(&walk);) {
            const tc_vec3 *at = walk.triangle.at;
            area += v3_length(triangle_area(walk.triangle)) *
                    share_below(piece_depth(piece, at[0]), piece_depth(piece, at[1]),
                                piece_depth(piece, at[2]), thickness);
        }
    }
    return area;
}
