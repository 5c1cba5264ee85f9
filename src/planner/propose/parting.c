// Planes that pass between bodies. A direction parts a group of shells if their extents along it
// leave a gap. A cavity lies within its body's extent, and so stays with it.
#include "planner/object.h"

enum {
    TELLING_FACES = 16,
    MOST_PAIRS = 128, ///< of shells, whose hulls give a direction
    MOST_STEPS = 200  ///< towards the shortest way between two hulls
};

typedef struct {
    tc_arena *arena;
    const tc_solid *solid;
    tc_points3 *points; ///< of each shell
} scene;

static tc_vec3 extreme(tc_points3 points, tc_vec3 direction) {
    tc_vec3 best = points.at[0];
    for (int i = 1; i < points.count; i++)
        if (v3_dot(v3_sub(points.at[i], best), direction) > 0)
            best = points.at[i];
    return best;
}

/// Gilbert's walk through the difference of two hulls, towards its point nearest the origin. It
/// stops at a direction along which `a` is ahead of `b` by half of what it could be.
static tc_vec3 way_between(tc_points3 a, tc_points3 b) {
    tc_vec3 way = v3_sub(a.at[0], b.at[0]);
    for (int step = 0; step < MOST_STEPS; step++) {
        tc_vec3 corner = v3_sub(extreme(a, v3_scale(way, -1)), extreme(b, way));
        tc_vec3 edge = v3_sub(corner, way);
        if (v3_dot(corner, way) >= v3_dot(way, way) / 2)
            break;
        way = v3_step(way, edge, fmin(1, -v3_dot(way, edge) / v3_dot(edge, edge)));
    }
    return v3_unit(way);
}

static const tc_recipe *part(const scene *s, tc_ints shells);

/// Parts the shells at the gap along `direction` that divides them most evenly, or returns NULL.
static const tc_recipe *part_along(const scene *s, tc_ints shells, tc_vec3 direction) {
    tc_arena scratch = tc_scratch(s->arena);
    tc_range *extents = TC_NEW(&scratch, tc_range, shells.count);
    tc_ranking order = {0};
    for (int i = 0; extents && i < shells.count; i++) {
        extents[i] = tc_extent3(s->points[shells.at[i]], direction);
        TC_PUSH(&scratch, order, (tc_ranked){extents[i].low, i});
    }
    tc_rank(order);
    int behind = 0;
    tc_plane plane = {.normal = direction};
    double reached = -INFINITY;
    for (int i = 1; i < order.count; i++) {
        reached = fmax(reached, extents[order.at[i - 1].item].high);
        if (order.at[i].key - reached > 2 * s->solid->hair &&
            tc_min(i, order.count - i) > tc_min(behind, order.count - behind)) {
            behind = i;
            plane.offset = (reached + order.at[i].key) / 2;
        }
    }
    tc_ints sides[2] = {{0}, {0}};
    for (int i = 0; behind > 0 && i < order.count; i++)
        TC_PUSH(&scratch, sides[i >= behind], shells.at[order.at[i].item]);
    // The normal points back, so that the objects are listed in order along the direction.
    const tc_recipe *recipe =
        behind > 0 ? tc_fork(s->arena, (tc_tree){.cut = plane_reverse(plane), .role = TC_CUT_APART},
                             part(s, sides[0]), part(s, sides[1]))
                   : NULL;
    tc_arena_free(&scratch);
    return recipe;
}

static const tc_recipe *part(const scene *s, tc_ints shells) {
    static const tc_vec3 AXES[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const tc_recipe *recipe = NULL;
    if (shells.count > 1 && s->points && !tc_exhausted(s->arena)) {
        for (int k = 0; !recipe && k < TC_COUNT(AXES); k++)
            recipe = part_along(s, shells, AXES[k]);
        for (int i = 0; !recipe && i < tc_min(TELLING_FACES, s->solid->faces.count); i++)
            recipe = part_along(s, shells, s->solid->faces.at[i].normal);
        for (int i = 1, pairs = 0; !recipe && i < shells.count; i++)
            for (int k = 0; !recipe && k < i && pairs < MOST_PAIRS; k++, pairs++)
                recipe = part_along(s, shells,
                                    way_between(s->points[shells.at[i]], s->points[shells.at[k]]));
    }
    return recipe ? recipe : tc_posed(s->arena, AXES[2]);
}

const tc_recipe *tc_find_parting(tc_arena *arena, const tc_solid *solid) {
    tc_arena scratch = tc_scratch(arena);
    int count =
        solid->bodies > 1 && solid->bodies <= TC_MOST_OBJECTS ? solid->bodies + solid->cavities : 0;
    scene s = {arena, solid, TC_NEW(&scratch, tc_points3, count + 1)};
    tc_ints shells = {0};
    for (int i = 0; i < count; i++)
        TC_PUSH(&scratch, shells, i);
    for (int id = 0; count > 0 && s.points && id < solid->patches.count; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        for (int i = patch->owned.first; i < patch->owned.end; i++)
            TC_PUSH(&scratch, s.points[patch_face(solid, patch)->shell],
                    solid->surface.points.at[i]);
    }
    const tc_recipe *recipe = part(&s, shells);
    tc_arena_free(&scratch);
    return recipe;
}
