// Downward tips. With an overhang allowance, a tip can hang in the air although none of its sides
// is too steep, so the normals alone do not show it.
//
// A tip is a lowest point from which the surface cannot get any lower without first climbing by a
// hair, and which has the material above it. One with the material below is the bottom of a pit.
#include "mesh/overhang.h"

typedef struct {
    const tc_piece *piece;
    tc_vec3 up;
    double *levels;
    tc_groups sides_at; ///< each point
    int *flooded_from;  ///< for each point, one more than the low whose flood reached it, or 0
    int *queue;
} landscape;

/// The points with no lower neighbour, lowest first.
static tc_ranking local_lows(tc_arena *arena, const landscape *land) {
    const tc_surface *surface = &land->piece->surface;
    bool *slopes = TC_NEW(arena, bool, surface->points.count);
    tc_ranking lows = {0};
    for (int side = 0; slopes && side < surface->corners.count; side++) {
        int a = side_tail(surface, side), b = side_head(surface, side);
        slopes[a] |= land->levels[a] > land->levels[b];
        slopes[b] |= land->levels[b] > land->levels[a];
    }
    for (int i = 0; slopes && i < surface->points.count; i++)
        if (!slopes[i])
            TC_PUSH(arena, lows, (tc_ranked){land->levels[i], i});
    tc_rank(lows);
    return lows;
}

/// Floods the surface round `low` a hair deep. Returns whether that reaches a lower point, or the
/// flood of an earlier low.
static bool drains(landscape *land, int low) {
    const tc_surface *surface = &land->piece->surface;
    double bottom = land->levels[low], brim = bottom + land->piece->solid->hair;
    bool drained = false;
    int count = 0;
    land->flooded_from[land->queue[count++] = low] = low + 1;
    for (int i = 0; i < count; i++) {
        const int *start = &land->sides_at.start[land->queue[i]];
        for (int k = 2 * start[0]; k < 2 * start[1]; k++) {
            int side = land->sides_at.items[k / 2];
            int next = side_head(surface, k % 2 ? next_side(side) : side);
            if (land->levels[next] > brim || land->flooded_from[next] == low + 1)
                continue;
            if (land->levels[next] < bottom || land->flooded_from[next])
                drained = true;
            else
                land->flooded_from[land->queue[count++] = next] = low + 1;
        }
    }
    return drained;
}

/// Where the edge from `low` to `point` has risen by a hair, or its end if it never does.
static tc_vec3 at_brim(const landscape *land, int low, int point) {
    const tc_vec3 *points = land->piece->surface.points.at;
    double hair = land->piece->solid->hair;
    return v3_scale(v3_sub(points[point], points[low]),
                    hair / fmax(hair, land->levels[point] - land->levels[low]));
}

/// The level slice just above a tip is wound as an outline, and above a pit as a hole. At the rim
/// of a cut the slice is open, so its area is taken about a point of the missing side.
static bool has_material_above(const landscape *land, int low) {
    const tc_piece *piece = land->piece;
    tc_vec3 pole = {0, 0, 0}, rise = v3_reject(land->up, piece->cut.normal);
    if (piece->depths && piece->depths[low] == 0 && v3_dot(rise, land->up) > 1e-9)
        pole = v3_scale(rise, piece->solid->hair / v3_dot(rise, land->up));
    double area = 0;
    for (int k = land->sides_at.start[low]; k < land->sides_at.start[low + 1]; k++) {
        int side = land->sides_at.items[k];
        tc_vec3 a = at_brim(land, low, side_head(&piece->surface, side));
        tc_vec3 b = at_brim(land, low, side_head(&piece->surface, next_side(side)));
        area += v3_dot(v3_cross(v3_sub(b, pole), v3_sub(a, pole)), land->up);
    }
    return area > 0;
}

tc_ints tc_downward_tips(tc_arena *arena, const tc_piece *piece, tc_vec3 up) {
    tc_arena scratch = tc_scratch(arena);
    const tc_surface *surface = &piece->surface;
    int count = surface->points.count;
    landscape land = {piece,
                      up,
                      TC_NEW(&scratch, double, count),
                      tc_group(&scratch, surface->corners.at, surface->corners.count, count),
                      TC_NEW(&scratch, int, count),
                      TC_NEW(&scratch, int, count)};
    for (int i = 0; i < count && !tc_exhausted(arena); i++)
        land.levels[i] = v3_dot(surface->points.at[i], up);
    tc_ranking lows = local_lows(&scratch, &land);
    tc_ints tips = {0};
    for (int i = 0; i < lows.count; i++) {
        int low = lows.at[i].item;
        if (!land.flooded_from[low] && !drains(&land, low) && has_material_above(&land, low))
            TC_PUSH(arena, tips, low);
    }
    tc_arena_free(&scratch);
    return tips;
}
