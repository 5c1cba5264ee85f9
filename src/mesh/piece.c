#include "mesh/piece.h"

#include "geometry/hull.h"

enum {
    FEW_POINTS = 8192 ///< up to which visiting them all is quicker than asking the boxes
};

static void add_corner(tc_shard *shard, tc_vec3 point, int side, bool crossing) {
    shard->at[shard->count] = point;
    shard->sides[shard->count] = side;
    shard->crossing[shard->count++] = crossing;
}

// A crossing is measured from the end in the piece, so the facets on an edge agree on it exactly.
void tc_clip_facet(const tc_piece *piece, int facet, tc_shard *shard) {
    tc_triangle t = facet_triangle(&piece->solid->surface, facet);
    double depths[3] = {piece_depth(piece, t.at[0]), piece_depth(piece, t.at[1]),
                        piece_depth(piece, t.at[2])};
    tc_range span = range_cover(range_cover(range_around(depths[0], 0), depths[1]), depths[2]);
    if (span.low > 0) {
        *shard = (tc_shard){
            3, {t.at[0], t.at[1], t.at[2]}, .sides = {3 * facet, 3 * facet + 1, 3 * facet + 2}};
        return;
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
            // Of the two facets at a crossing, the one that leaves the piece there adds it.
            if (s.crossing[k] ? k > 0 && s.sides[k] == s.sides[k - 1]
                              : piece_depth(piece, s.at[k]) == 0)
                TC_PUSH(arena, piece->rim, plane_foot(piece->cut, s.at[k]));
        }
        any |= s.count > 0;
    }
    return any;
}

/// Gives the piece the patches of a bundle that are clear of the cut, and adds them to `sum`. Those
/// that reach the cut are listed as `crossed`.
static void sort_bundle(tc_arena *arena, tc_piece *piece, const tc_bundle *bundle,
                        tc_measure *sum) {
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
            TC_PUSH(arena, piece->crossed, id);
        } else if (levels.low > piece->cut.offset) {
            piece->shares[id] = &patch->measure;
            measure_add(sum, patch->measure);
        }
    }
}

tc_piece tc_piece_unclipped(tc_arena *arena, const tc_solid *solid, tc_plane plane,
                            tc_measure *whole) {
    static const tc_measure UNMEASURED = {0};
    tc_piece piece = {.solid = solid,
                      .is_cut = true,
                      .cut = plane,
                      .shares = TC_NEW(arena, const tc_measure *, solid->patches.count)};
    for (int b = 0; piece.shares && b < solid->bundles.count; b++)
        if (piece_may_reach(&piece, &solid->bundles.at[b].box))
            sort_bundle(arena, &piece, &solid->bundles.at[b], whole);
    for (int k = 0; piece.shares && k < piece.crossed.count; k++)
        piece.shares[piece.crossed.at[k]] = &UNMEASURED;
    return piece;
}

static tc_points3 corners_of(tc_arena *arena, const tc_piece *piece) {
    tc_points3 all = piece->solid->surface.points, own = {.at = TC_NEW(arena, tc_vec3, all.count)};
    for (int i = 0; own.at && i < all.count; i++) {
        own.at[own.count] = all.at[i];
        own.count += plane_height(piece->cut, all.at[i]) > piece->solid->tolerance;
    }
    return own;
}

tc_piece tc_piece_cut(tc_arena *arena, const tc_solid *solid, tc_plane plane) {
    tc_measure all = {0};
    tc_piece piece = tc_piece_unclipped(arena, solid, plane, &all);
    tc_measure *clipped = TC_NEW(arena, tc_measure, piece.crossed.count);
    int kept = 0;
    for (int k = 0; piece.shares && k < piece.crossed.count; k++) {
        int id = piece.crossed.at[k];
        piece.shares[id] = NULL;
        if (clipped && clip_patch(arena, &piece, &solid->patches.at[id], &clipped[kept])) {
            measure_add(&all, clipped[kept]);
            piece.shares[id] = &clipped[kept];
            piece.crossed.at[kept++] = id;
        }
    }
    piece.crossed.count = kept;
    if (solid->surface.points.count <= FEW_POINTS)
        piece.corners = corners_of(arena, &piece);
    piece.volume = measure_volume(&all, piece_apex(&piece));
    piece.cut_area = v3_dot(all.vector, plane.normal);
    return piece;
}

static bool may_peak_either_way(tc_vec3 normal, double splay, tc_vec3 unit) {
    return may_peak(normal, splay, unit) || may_peak(normal, splay, v3_scale(unit, -1));
}

/// Widens `extent` by the points that `patch` owns and the piece has.
static tc_range widened(tc_range extent, const tc_piece *piece, const tc_patch *patch,
                        tc_vec3 direction) {
    const tc_vec3 *points = piece->solid->surface.points.at;
    for (int i = patch->owned.first; i < patch->owned.end; i++)
        if (piece_depth(piece, points[i]) > 0)
            extent = range_cover(extent, v3_dot(points[i], direction));
    return extent;
}

tc_range tc_piece_extent(const tc_piece *piece, tc_vec3 direction) {
    const tc_solid *solid = piece->solid;
    tc_range extent = tc_extent3(piece->rim, direction);
    if (solid->surface.points.count <= FEW_POINTS)
        return range_join(
            extent, tc_extent3(piece->is_cut ? piece->corners : solid->surface.points, direction));
    tc_vec3 unit = v3_unit(direction);
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++) {
        if (!may_peak_either_way(b->normal, b->splay, unit) ||
            range_includes(extent, cuboid_extent(&b->box, direction)))
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++) {
            const tc_patch *patch = &solid->patches.at[id];
            if (piece_share(piece, patch) &&
                may_peak_either_way(patch->normal, patch->splay, unit) &&
                !range_includes(extent, cuboid_extent(&patch->box, direction)))
                extent = widened(extent, piece, patch, direction);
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
    bool may_graze = fabs(v3_dot(bundle->normal, frame->w)) <= bundle->splay + 1e-6;
    if (!may_graze || !piece_may_reach(piece, &bundle->box) ||
        hull_covers(inner, frame, &bundle->box))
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
            TC_PUSH(&scratch, flat, frame_project(frame, patch_point(solid, patch->points.first)));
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
