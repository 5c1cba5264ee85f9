#include "planner/widths.h"

#include "geometry/calipers.h"
#include "mesh/cut.h"
#include "planner/poses.h"

/// Cuts across the length of the footprint, or else along it.
static const tc_tree *halved(tc_arena *arena, const tc_view *view, tc_rules rules, int most);

static const tc_tree *standing(tc_arena *arena, const tc_view *view, tc_plane cut, tc_rules rules,
                               int most) {
    tc_arena scratch = tc_scratch(arena);
    tc_piece piece = tc_piece_cut(&scratch, view->solid, cut);
    const tc_tree *tree = tc_is_sound(&scratch, &piece, rules)
                              ? tc_best_pose(arena, view, &piece, TC_ON_END, rules)
                              : NULL;
    if (tree && !tree->fits) {
        tc_solid solid =
            most > 1 ? tc_close_piece(&scratch, &piece, (tc_points3){0}) : (tc_solid){0};
        tc_view own = solid.volume > 0 ? tc_view_along(&scratch, &scratch, &solid,
                                                       view->part.frame.w, view->crew)
                                       : (tc_view){0};
        tree = own.solid && !tc_exhausted(arena) ? halved(arena, &own, rules, most) : NULL;
    }
    tc_arena_free(&scratch);
    return tree;
}

static const tc_tree *halved(tc_arena *arena, const tc_view *view, tc_rules rules, int most) {
    double along = tc_narrowest_box(arena, view->silhouette).angle;
    const tc_tree *best = NULL;
    for (int k = 1; k >= 0 && !(best && best->pieces == 2); k--) {
        double angle = along + k * TC_QUARTER_TURN;
        tc_plane cut = frame_plane(
            &view->part.frame,
            (tc_line){angle, range_middle(tc_extent(view->silhouette, v2_left_of(angle)))});
        const tc_tree *ahead = standing(arena, view, cut, rules, most / 2);
        const tc_tree *behind =
            ahead ? standing(arena, view, plane_reverse(cut), rules, most / 2) : NULL;
        const tc_tree *tree = tc_fork(arena, view, cut, ahead, behind, false);
        best = tc_tree_compare(tree, best) < 0 ? tree : best;
    }
    return best;
}

const tc_tree *tc_cut_to_width(tc_arena *arena, const tc_view *view, tc_rules rules) {
    return view->part.length <= rules.printer->max_height_mm
               ? halved(arena, view, rules, TC_MOST_PIECES)
               : NULL;
}
