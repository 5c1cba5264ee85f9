// Downward tips. With an overhang allowance, a tip can hang in the air although none of its sides
// is too steep, so the normals alone do not show it.
//
// A tip is a lowest point from which the surface cannot get any lower without first climbing by a
// hair, and which has the material above it. One with the material below is the bottom of a pit.
#include "printability/overhang.h"

typedef struct {
    tc_arena *arena;
    const tc_piece *piece;
    tc_vec3 up;
    double floor;  ///< under which no tip is wanted
    int *flood_of; ///< each facet: one more than the low whose flood reached it, or 0
    tc_tips lows;  ///< the points that may be tips
    tc_ints pool;  ///< the facets of the latest flood
} landscape;

static bool may_own_tip(const landscape *land, tc_vec3 normal, double splay, const tc_cuboid *box) {
    return may_peak(normal, splay, v3_scale(land->up, -1)) &&
           cuboid_extent(box, land->up).high >= land->floor;
}

/// Goes round the tail of `side`, and returns whether it finds an edge that falls below `level`.
static bool slopes_away(const landscape *land, int side, double level) {
    const tc_solid *solid = land->piece->solid;
    const tc_surface *surface = &solid->surface;
    int spoke = side;
    do {
        if (v3_dot(surface->points.at[side_head(surface, spoke)], land->up) < level)
            return true;
        if (!is_manifold(solid->around, spoke))
            return false; // the flood will tell
        spoke = next_side(solid->around[spoke]);
    } while (spoke != side && side_tail(surface, spoke) == side_tail(surface, side));
    return false;
}

static void find_inner_lows(landscape *land, const tc_patch *patch) {
    const tc_surface *surface = &land->piece->solid->surface;
    for (int point = patch->owned.first, side = 3 * patch->facets.first; point < patch->owned.end;
         point++) {
        while (side_tail(surface, side) != point)
            side++;
        tc_vec3 at = surface->points.at[point];
        double level = v3_dot(at, land->up);
        if (level >= land->floor && !slopes_away(land, side, level) &&
            piece_depth(land->piece, at) > 0)
            TC_PUSH(land->arena, land->lows, (tc_tip){at, side / 3});
    }
}

/// Notes the lowest corner of each clipped facet, if that is on the cut.
static void find_rim_lows(landscape *land, const tc_patch *patch) {
    for (int facet = patch->facets.first; facet < patch->facets.end; facet++) {
        tc_shard shard;
        tc_clip_facet(land->piece, facet, &shard);
        int k = 0;
        for (int other = 1; other < shard.count; other++)
            if (v3_dot(shard.at[other], land->up) < v3_dot(shard.at[k], land->up))
                k = other;
        if (shard.count == 0 || v3_dot(shard.at[k], land->up) < land->floor ||
            !shard_is_on_cut(land->piece, &shard, k))
            continue;
        TC_PUSH(land->arena, land->lows, (tc_tip){shard.at[k], facet});
    }
}

/// Every point that could be a tip, and some others, lowest first.
static tc_ranking rank_lows(landscape *land) {
    const tc_piece *piece = land->piece;
    const tc_solid *solid = piece->solid;
    bool rim_hangs = tc_extent3(piece->rim, land->up).high + solid->tolerance >= land->floor;
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++) {
        if (!may_own_tip(land, b->normal, b->splay, &b->box))
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++) {
            const tc_patch *patch = &solid->patches.at[id];
            if (piece_share(piece, patch) && patch->owned.end > patch->owned.first &&
                may_own_tip(land, patch->normal, patch->splay, &patch->box))
                find_inner_lows(land, patch);
        }
    }
    for (int i = 0; rim_hangs && i < piece->crossed.count; i++)
        find_rim_lows(land, &solid->patches.at[piece->crossed.at[i]]);
    tc_ranking ranking = {0};
    for (int i = 0; i < land->lows.count; i++)
        TC_PUSH(land->arena, ranking, (tc_ranked){v3_dot(land->lows.at[i].point, land->up), i});
    tc_rank(ranking);
    return ranking;
}

/// Lets flood `label` into the other facets on the edge of `side`. Returns whether it meets an
/// earlier flood there.
static bool spill(landscape *land, int side, int label) {
    const int *around = land->piece->solid->around;
    for (int other = around[side]; other != side; other = around[other]) {
        int *flood = &land->flood_of[other / 3];
        if (*flood && *flood != label)
            return true;
        if (*flood)
            continue;
        tc_shard shard;
        tc_clip_facet(land->piece, other / 3, &shard);
        if (shard.count > 0) {
            *flood = label;
            TC_PUSH(land->arena, land->pool, other / 3);
        }
    }
    return false;
}

/// Floods the surface round a low a hair deep. Returns whether that reaches a lower point, or the
/// flood of an earlier low.
static bool drains(landscape *land, int index) {
    const tc_tip *start = &land->lows.at[index];
    double bottom = v3_dot(start->point, land->up), brim = bottom + land->piece->solid->hair;
    land->pool.count = 0;
    land->flood_of[start->facet] = index + 1;
    TC_PUSH(land->arena, land->pool, start->facet);
    for (int i = 0; i < land->pool.count; i++) {
        tc_shard shard;
        tc_clip_facet(land->piece, land->pool.at[i], &shard);
        for (int k = 0; k < shard.count; k++) {
            double level = v3_dot(shard.at[k], land->up);
            int side = shard.sides[k], before = next_side(next_side(side));
            if (level < bottom ||
                (level <= brim && (spill(land, side, index + 1) ||
                                   (!shard.crossing[k] && spill(land, before, index + 1)))))
                return true;
        }
    }
    return false;
}

/// Where the edge from `tip` to `point` has risen by a hair, or its end if it never does.
static tc_vec3 at_brim(const landscape *land, tc_vec3 tip, tc_vec3 point) {
    tc_vec3 edge = v3_sub(point, tip);
    double hair = land->piece->solid->hair;
    return v3_scale(edge, hair / fmax(hair, v3_dot(edge, land->up)));
}

/// The level slice just above a tip is wound as an outline, and above a pit as a hole. At the rim
/// of a cut the slice is open, so its area is taken about a point of the missing side.
static bool has_material_above(const landscape *land, tc_vec3 tip) {
    const tc_piece *piece = land->piece;
    tc_vec3 pole = {0, 0, 0}, rise = v3_reject(land->up, piece->cut.normal);
    if (piece_depth(piece, tip) == 0 && v3_dot(rise, land->up) > 1e-9)
        pole = v3_scale(rise, piece->solid->hair / v3_dot(rise, land->up));
    double area = 0;
    for (int i = 0; i < land->pool.count; i++) {
        tc_shard shard;
        tc_clip_facet(piece, land->pool.at[i], &shard);
        for (int k = 0; k < shard.count; k++) {
            if (!v3_same(shard.at[k], tip))
                continue;
            tc_vec3 a = at_brim(land, tip, shard.at[(k + 1) % shard.count]);
            tc_vec3 b = at_brim(land, tip, shard.at[(k + shard.count - 1) % shard.count]);
            area += v3_dot(v3_cross(v3_sub(b, pole), v3_sub(a, pole)), land->up);
        }
    }
    return area > 0;
}

tc_tips tc_downward_tips(tc_arena *arena, const tc_piece *piece, tc_vec3 up, double floor) {
    tc_arena scratch = tc_scratch(arena);
    const tc_surface *surface = &piece->solid->surface;
    landscape land = {.arena = &scratch, .piece = piece, .up = up, .floor = floor};
    tc_ranking ranking = rank_lows(&land);
    if (ranking.count > 0)
        land.flood_of = TC_NEW(&scratch, int, facet_count(surface));
    tc_tips tips = {0};
    for (int i = 0; land.flood_of && i < ranking.count; i++) {
        const tc_tip *next = &land.lows.at[ranking.at[i].item];
        if (!land.flood_of[next->facet] && !drains(&land, ranking.at[i].item) &&
            has_material_above(&land, next->point))
            TC_PUSH(arena, tips, *next);
    }
    tc_arena_free(&scratch);
    return tips;
}
