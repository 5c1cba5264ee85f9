// A short, wide part that is too large for the bed would have to be sliced like bread to lie. It is
// halved standing instead, and its halves too, until each fits.
#include "geometry/calipers.h"
#include "mesh/cut.h"
#include "planner/footprint.h"
#include "planner/propose/bases.h"
#include "planner/propose/proposers.h"

/// The recipe of at most `most` pieces for `piece`, or NULL. It is cut across the length of its
/// footprint, or along that if it then takes fewer.
static const tc_recipe *halved(tc_arena *arena, const tc_test *test, const tc_piece *piece,
                               tc_vec3 up, int most) {
    const tc_view *view = test->view;
    if (tc_piece_fits(arena, view, piece, up, test->rules.printer))
        return tc_posed(arena, up);
    if (most < 2)
        return NULL;
    tc_arena scratch = tc_scratch(arena);
    tc_solid solid =
        piece->is_cut ? tc_close_piece(&scratch, piece, (tc_points3){0}) : *piece->solid;
    tc_ring outline = tc_piece_outline(&scratch, view, piece);
    double along = tc_narrowest_box(&scratch, outline).angle;
    const double angles[] = {along + TC_QUARTER_TURN, along};
    const tc_recipe *best = NULL;
    for (int k = 0; k < 2 && solid.volume > 0 && !(best && best->pieces == 2); k++) {
        tc_line line = {angles[k], range_middle(tc_extent(outline, v2_left_of(angles[k])))};
        tc_tree cut = tc_cut_in(view, frame_plane(&view->part.frame, line), TC_CUT_JOINT);
        const tc_recipe *sides[2] = {NULL, NULL};
        for (int side = 0; side < 2 && (side == 0 || sides[0]); side++) {
            tc_piece half = tc_piece_cut(&scratch, &solid, tree_plane(&cut, side));
            unsigned flaws = 0;
            if (!tc_exhausted(arena) && tc_check_cut(&scratch, &half, test->rules, &flaws) &&
                !flaws)
                sides[side] = halved(arena, test, &half, up, most / 2);
        }
        const tc_recipe *recipe = tc_fork(arena, cut, sides[0], sides[1]);
        best = recipe && (!best || recipe->pieces < best->pieces) ? recipe : best;
    }
    tc_arena_free(&scratch);
    return best;
}

void tc_propose_widths(tc_arena *arena, tc_round *round, tc_vec3 up) {
    const tc_view *view = round->test.view;
    tc_piece whole = tc_piece_whole(view->solid);
    if (view->part.length > round->test.rules.printer->max_height_mm)
        return;
    const tc_recipe *recipe = halved(arena, &round->test, &whole, up, TC_MOST_PIECES);
    tc_try(arena, round, (tc_trees){&recipe, 1, 1});
}
