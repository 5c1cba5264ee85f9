// Whether a cut piece is in one part. Its surface falls into sheets that hang together by their
// edges. Every sheet of a single shell reaches the cut, so the sheets grow from there side by side,
// and the search ends as soon as they have all met. Mostly they meet along the rim itself.
#include "mesh/piece.h"

/// The nodes are the whole patches, each named by its first facet, and the facets of the others.
typedef struct {
    tc_arena *arena;
    const tc_piece *piece;
    int *place_of; ///< each node in `nodes`, counted from 1; 0 until it is reached
    tc_ints nodes;
    tc_ints sets; ///< of places, one for each sheet
    int sheets;
} growth;

typedef struct {
    double volume;
    int shell;
} sheet;

static const tc_patch *patch_with(const growth *g, int facet) {
    return &g->piece->solid->patches.at[g->piece->solid->patch_of[facet]];
}

/// The place of a node, which starts a sheet if it is new.
static int reach(growth *g, int node) {
    if (!g->place_of[node] && !tc_exhausted(g->arena)) {
        TC_PUSH(g->arena, g->nodes, node);
        TC_PUSH(g->arena, g->sets, g->sets.count);
        g->place_of[node] = g->sets.count;
        g->sheets++;
    }
    return g->place_of[node] - 1;
}

static void join(growth *g, int place, int node) {
    int other = reach(g, node);
    if (!g->sets.at || tc_exhausted(g->arena))
        return;
    int a = tc_set_of(g->sets.at, place), b = tc_set_of(g->sets.at, other);
    g->sets.at[tc_max(a, b)] = tc_min(a, b);
    g->sheets -= a != b;
}

/// Joins a facet to its neighbours across the edges that leave the cut, if it has any.
static void join_facet(growth *g, int facet) {
    const tc_solid *solid = g->piece->solid;
    bool deep[4];
    for (int k = 0; k < 3; k++)
        deep[k] = piece_depth(g->piece, facet_point(&solid->surface, facet, k)) > 0;
    deep[3] = deep[0];
    if (!deep[0] && !deep[1] && !deep[2])
        return;
    int place = reach(g, facet);
    for (int k = 0, side = 3 * facet; k < 3; k++, side++) {
        for (int other = solid->around[side]; (deep[k] || deep[k + 1]) && other != side;
             other = solid->around[other]) {
            const tc_patch *patch = patch_with(g, other / 3);
            if (piece_has_all(g->piece, patch))
                join(g, place, patch->facets.first);
            else if (other < side)
                join(g, place, other / 3);
        }
    }
}

static void join_patch(growth *g, int place, const tc_patch *patch) {
    const tc_solid *solid = g->piece->solid;
    for (int i = patch->neighbours.first; i < patch->neighbours.end; i++) {
        const tc_patch *other = &solid->patches.at[solid->patch_neighbours[i]];
        if (piece_has_all(g->piece, other))
            join(g, place, other->facets.first);
    }
}

/// The volume of the cone from the cut to a node.
static double volume_of(const growth *g, int node) {
    const tc_piece *piece = g->piece;
    const tc_patch *patch = patch_with(g, node);
    tc_vec3 apex = piece_apex(piece), origin = v3_add(solid_anchor(piece->solid), apex);
    if (piece_has_all(piece, patch))
        return measure_volume(&patch->measure, apex);
    double volume = 0;
    for (tc_walk walk = {piece, true, node - 1, .end = node + 1}; walk_on(&walk);) {
        tc_triangle t = triangle_from(walk.triangle, origin);
        volume += v3_dot(triangle_area(t), t.at[0]) / 3;
    }
    return volume;
}

/// A sheet with a negative volume lines a cavity or a pocket, and is no part of its own.
static bool has_one_part_a_body(growth *g) {
    const tc_solid *solid = g->piece->solid;
    int shells = solid->bodies + solid->cavities, most = 0, total = 0;
    sheet *sheets = TC_NEW(g->arena, sheet, g->nodes.count);
    int *parts = TC_NEW(g->arena, int, shells);
    for (int i = 0; parts && i < g->sets.count; i++) {
        sheet *s = &sheets[tc_set_of(g->sets.at, i)];
        s->volume += volume_of(g, g->nodes.at[i]);
        s->shell = shells > 1 ? patch_face(solid, patch_with(g, g->nodes.at[i]))->shell : 0;
    }
    for (int i = 0; parts && i < g->nodes.count; i++) {
        if (sheets[i].volume > 0) {
            most = tc_max(most, ++parts[sheets[i].shell]);
            total++;
        }
    }
    return most == 1 && total <= solid->bodies;
}

bool tc_piece_holds_together(tc_arena *arena, const tc_piece *piece) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = piece->solid;
    growth g = {&scratch, piece, .place_of = TC_NEW(&scratch, int, facet_count(&solid->surface))};
    for (int k = 0; g.place_of && k < piece->crossed.count; k++) {
        tc_run facets = solid->patches.at[piece->crossed.at[k]].facets;
        for (int facet = facets.first; facet < facets.end; facet++)
            join_facet(&g, facet);
    }
    bool from_cut = solid->bodies + solid->cavities == 1 && g.sheets > 0;
    for (int id = 0; g.place_of && !from_cut && id < solid->patches.count; id++)
        if (piece_has_all(piece, &solid->patches.at[id]))
            reach(&g, solid->patches.at[id].facets.first);
    for (int i = 0; i < g.nodes.count && g.sheets > 1 && !tc_exhausted(arena); i++)
        if (piece_has_all(piece, patch_with(&g, g.nodes.at[i])))
            join_patch(&g, i, patch_with(&g, g.nodes.at[i]));
    bool holds = !tc_exhausted(arena) && ((from_cut && g.sheets == 1) || has_one_part_a_body(&g));
    tc_arena_free(&scratch);
    return holds;
}

/// Whether the piece has a corner that is no deeper than `depth`.
static bool has_corner_within(const tc_piece *piece, double depth) {
    const tc_solid *solid = piece->solid;
    tc_range slab = {piece->cut.offset + solid->tolerance, piece->cut.offset + depth};
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++) {
        if (!ranges_overlap(cuboid_extent(&b->box, piece->cut.normal), slab))
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++)
            for (int i = solid->patches.at[id].owned.first; i < solid->patches.at[id].owned.end;
                 i++)
                if (range_holds(slab, v3_dot(solid->surface.points.at[i], piece->cut.normal)))
                    return true;
    }
    return false;
}

// The sheets change only where the plane passes a corner.
bool tc_piece_holds_planed(tc_arena *arena, const tc_piece *piece, double thickness) {
    double tolerance = piece->solid->tolerance;
    if (!has_corner_within(piece, thickness - tolerance))
        return true;
    tc_arena scratch = tc_scratch(arena);
    tc_plane deeper = {piece->cut.normal, piece->cut.offset + thickness - 2 * tolerance};
    tc_piece planed = tc_piece_unclipped(&scratch, piece->solid, deeper, &(tc_measure){0});
    bool holds = tc_piece_holds_together(&scratch, &planed);
    tc_arena_free(&scratch);
    return holds;
}
