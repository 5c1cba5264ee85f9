#include "assembly/parts_list.h"

#include "geometry/hull.h"
#include "planner/poses.h"

#include <stdio.h>

typedef struct {
    tc_arena *arena;
    const tc_view *view;
    tc_rules rules;
    bool with_sketches;
    tc_parts_list list;
} lister;

/// `number` is that of the tree's first length, or 0 if it is not made of lengths.
static void list_tree(lister *l, const tc_tree *tree, int number) {
    tc_parts_list *list = &l->list;
    if (number == 0 && (tree_is_leaf(tree) || tree->role == TC_CUT_LENGTH)) {
        list->letters++;
        number = tree->role == TC_CUT_LENGTH;
    }
    if (tree_is_leaf(tree)) {
        tc_listed_piece piece = {.letter = list->letters - 1,
                                 .outcome = tree->outcome,
                                 .stands = view_stands(l->view, tree->outcome.up)};
        // A precision of 0 prints nothing for 0.
        snprintf(piece.name, sizeof piece.name, "%c%.0d", 'A' + piece.letter, number);
        TC_PUSH(l->arena, list->pieces, piece);
        return;
    }
    tc_vec3 point = plane_foot(tree->cut, l->view->part.frame.origin), normal = tree->cut.normal;
    tc_listed_cut cut = {tree->cut,
                         {{point.x, point.y, point.z}, {normal.x, normal.y, normal.z}},
                         tree->across,
                         .for_bed = tree->role == TC_CUT_LENGTH};
    int first = tree_first_side(tree), middle = list->pieces.count + tree->sides[first]->pieces;
    cut.sides[first] = (tc_run){list->pieces.count, middle};
    cut.sides[!first] = (tc_run){middle, list->pieces.count + tree->pieces};
    TC_PUSH(l->arena, list->cuts, cut);
    list_tree(l, tree->sides[first], number);
    list_tree(l, tree->sides[!first], number > 0 ? number + tree->sides[first]->pieces : 0);
}

// The search only learns whether a piece relies on anything, and not on how much.
static void measure(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    lister *l = context;
    tc_arena scratch = tc_scratch(l->arena);
    tc_listed_piece *own = &l->list.pieces.at[number];
    const tc_outcome *known = &leaf->outcome;
    tc_footprint load = tc_footprint_of(&scratch, l->view, piece, known->up, &own->bed);
    own->load = (tc_footprint){tc_hull(l->arena, load.footprint), .height = load.height};
    for (int cut = 0; cut < l->list.cuts.count; cut++)
        own->rests_on_joint |=
            tc_side_of_cut(&l->list, number, cut) != 0 &&
            tc_rests_on(tc_plane_into(&l->list, number, cut), known->up) &&
            fabs(plane_height(l->list.cuts.at[cut].plane, own->bed.origin)) < piece->solid->hair;
    tc_pose pose = {.piece = piece, .build = tc_build_along(known->up, l->rules.allowance)};
    bool is_unmeasured = !known->is_measured;
    if (is_unmeasured || (l->with_sketches && (known->relies || !known->support_free))) {
        pose = tc_piece_pose(piece, pose.build);
        tc_outcome outcome =
            tc_examine(&scratch, &pose, l->rules, is_unmeasured ? TC_FINE_SAMPLES : 0);
        outcome.flaws |= known->flaws;
        own->outcome = is_unmeasured ? outcome : *known;
    }
    if ((l->with_sketches || own->stands) && !tc_exhausted(l->arena))
        own->sketch = tc_sketch_piece(l->arena, l->view, &pose, &own->bed);
    tc_arena_free(&scratch);
}

tc_parts_list tc_list_parts(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                            tc_rules rules, bool with_sketches) {
    lister l = {arena, view, rules, .with_sketches = with_sketches};
    list_tree(&l, tree, 0);
    tc_cut_up(arena, &(tc_cutter){measure, .context = &l}, view->solid, tree);
    return l.list;
}

int tc_side_of_cut(const tc_parts_list *list, int piece, int cut) {
    const tc_listed_cut *c = &list->cuts.at[cut];
    if (piece >= c->sides[0].first && piece < c->sides[0].end)
        return 1;
    bool behind = c->for_bed
                      ? list->pieces.at[piece].letter == list->pieces.at[c->sides[1].first].letter
                      : piece >= c->sides[1].first && piece < c->sides[1].end;
    return behind ? -1 : 0;
}
