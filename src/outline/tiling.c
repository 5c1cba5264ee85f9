#include "outline/tiling.h"

/// Twins are in one group, that of their lesser point, and find each other by the greater.
static void pair_sides(tc_tiling *t, tc_groups groups, int point_count, int *waiting) {
    for (int point = 0; point < point_count; point++)
        waiting[point] = -1;
    for (int lesser = 0; lesser < point_count; lesser++) {
        for (int i = groups.start[lesser]; i < groups.start[lesser + 1]; i++) {
            int side = groups.items[i], greater = tc_max(t->tails[side], head_of(t, side));
            int other = waiting[greater];
            bool pairs = other >= 0 && tc_min(t->tails[other], head_of(t, other)) == lesser;
            t->twins[side] = pairs ? other : -1;
            if (pairs)
                t->twins[other] = side;
            waiting[greater] = side;
        }
    }
}

tc_tiling tc_tile(tc_arena *arena, tc_points2 points, tc_ints triangles) {
    tc_tiling t = {points.at, 0, triangles.at, TC_NEW(arena, int, triangles.count)};
    if (tc_exhausted(arena))
        return t;
    for (int side = 0; side < triangles.count; side++)
        t.twins[side] = tc_min(t.tails[side], head_of(&t, side));
    tc_arena scratch = tc_scratch(arena);
    tc_groups groups = tc_group(&scratch, t.twins, triangles.count, points.count);
    int *waiting = TC_NEW(&scratch, int, points.count);
    if (!tc_exhausted(arena)) {
        pair_sides(&t, groups, points.count, waiting);
        t.side_count = triangles.count;
    }
    tc_arena_free(&scratch);
    return t;
}
