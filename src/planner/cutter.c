#include "planner/cutter.h"

#include "joint/lap_mesh.h"
#include "mesh/cut.h"

static tc_solid closed(tc_arena *arena, const tc_piece *piece, tc_fittings fittings) {
    return fittings.lap ? tc_close_lapped(arena, piece, fittings.lap, fittings.pockets)
                        : tc_close_piece(arena, piece, fittings.pockets);
}

/// Gives the solid of a side. Returns false if it has none, or is a leaf that was visited open.
static bool take_side(tc_arena *arena, tc_cutter *cutter, const tc_solid *solid,
                      const tc_tree *tree, int number, int side, tc_solid *taken) {
    if (!tree->sides[side] || tc_exhausted(arena))
        return false;
    tc_arena scratch = tc_scratch(arena);
    tc_piece piece = tc_piece_cut(&scratch, solid, tree_plane(tree, side));
    bool stays_open = tree_is_leaf(tree->sides[side]) && !cutter->fittings;
    if (!stays_open)
        *taken = closed(arena, &piece,
                        cutter->fittings ? cutter->fittings(cutter->context, &scratch, number, side)
                                         : (tc_fittings){0});
    else if (!tc_exhausted(arena))
        cutter->visit(cutter->context, cutter->pieces++, tree->sides[side], &piece);
    tc_arena_free(&scratch);
    return !stays_open && !tc_exhausted(arena);
}

// The second side is taken in a loop, so that a long row of lengths holds two solids at a time.
void tc_cut_up(tc_arena *arena, tc_cutter *cutter, const tc_solid *solid, const tc_tree *tree) {
    tc_arena held = tc_scratch(arena);
    tc_solid left = *solid;
    bool any_left = !tc_exhausted(arena);
    while (any_left && !tree_is_leaf(tree)) {
        int number = cutter->cuts++, first = tree_first_side(tree);
        tc_arena own = tc_scratch(arena);
        tc_solid side = {0};
        if (take_side(&own, cutter, &left, tree, number, first, &side))
            tc_cut_up(arena, cutter, &side, tree->sides[first]);
        tc_arena_free(&own);
        any_left = take_side(&own, cutter, &left, tree, number, !first, &side);
        tc_arena_free(&held);
        held = own;
        left = side;
        tree = tree->sides[!first];
    }
    tc_piece whole = tc_piece_whole(&left);
    if (any_left)
        cutter->visit(cutter->context, cutter->pieces++, tree, &whole);
    tc_arena_free(&held);
}
