// The part in one piece: as it is, or with a flat.
#include "geometry/hull.h"
#include "planner/propose/bands.h"
#include "planner/propose/proposers.h"

enum {
    WALLS = 4,
    EVEN_ANGLES = 6
};

void tc_propose_uncut(tc_arena *arena, tc_round *round) {
    const tc_recipe *recipe = tc_unposed(arena, round->ways);
    tc_try(arena, round, (tc_trees){&recipe, 1, 1});
}

/// The level, along the left of `angle`, up to which the silhouette is too steep.
static double steep_up_to(const tc_view *view, double angle, double allowance) {
    tc_vec2 up = v2_left_of(angle);
    double level = tc_hull_extent(view->silhouette, up).low;
    for (int i = 0; i < view->silhouette.count; i++) {
        tc_vec2 edge = ring_edge(view->silhouette, i), from = view->silhouette.at[i];
        if (v2_cross(edge, up) > sin(allowance) * v2_length(edge) + view->solid->tolerance / 2)
            level = fmax(level, fmax(v2_dot(from, up), v2_dot(v2_add(from, edge), up)));
    }
    return level;
}

// A flat ends where the underside stops being too steep: that of the outline, or of all the mesh.
// If that is deeper than is allowed, a ledge may make up the rest. The shallowest come first.
static void try_flats(tc_arena *arena, tc_round *round, tc_reals angles, int sides) {
    const tc_view *view = round->test.view;
    tc_rules rules = round->test.rules;
    tc_trees all = {0}, recipes = {0};
    tc_ranking by_depth = {0};
    for (int i = 0; i < angles.count; i++) {
        for (int side = 0; side < sides; side++) {
            double angle = angles.at[i] + side * TC_HALF_TURN;
            tc_vec2 up = v2_left_of(angle);
            double bottom = tc_hull_extent(view->silhouette, up).low, before = 0;
            const double levels[] = {
                steep_up_to(view, angle, rules.allowance),
                v2_dot(tc_needs_at(view, angle, rules.allowance).strait.right, up)};
            for (int k = 0; k < TC_COUNT(levels); k++) {
                double depth = fmin(levels[k] - bottom, rules.printer->flat_mm);
                if (depth < before + view->solid->hair)
                    continue;
                tc_plane flat = frame_plane(&view->part.frame, (tc_line){angle, bottom + depth});
                TC_PUSH(arena, by_depth, (tc_ranked){ceil(depth / view->solid->hair), all.count});
                TC_PUSH(arena, all,
                        tc_fork(arena, tc_cut_in(view, flat, TC_CUT_SHAVE),
                                tc_posed(arena, flat.normal), NULL));
                before = depth;
            }
        }
    }
    tc_rank(by_depth);
    for (int i = 0; i < by_depth.count && !tc_exhausted(arena); i++)
        TC_PUSH(arena, recipes, all.at[by_depth.at[i].item]);
    tc_try(arena, round, recipes);
}

void tc_propose_flats(tc_arena *arena, tc_round *round) {
    try_flats(arena, round, tc_view_cut_angles(arena, round->test.view, WALLS, EVEN_ANGLES), 2);
}

void tc_propose_flat_under(tc_arena *arena, tc_round *round, tc_vec3 up) {
    const tc_frame *frame = &round->test.view->part.frame;
    double angle = frame_trace(frame, (tc_plane){up, 0}).angle;
    if (fabs(v3_dot(up, frame->w)) < sin(TC_DEGREE / 10))
        try_flats(arena, round, (tc_reals){&angle, 1, 1}, 1);
}
