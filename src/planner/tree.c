#include "planner/tree.h"

static const tc_tree *stored(tc_arena *arena, tc_tree node) {
    tc_tree *copy = TC_NEW(arena, tc_tree, 1);
    if (copy)
        *copy = node;
    return copy;
}

const tc_tree *tc_leaf(tc_arena *arena, const tc_view *view, tc_outcome outcome, bool fits) {
    return stored(
        arena,
        (tc_tree){.axis = view->part.frame.w, .outcome = outcome, .fits = fits, .pieces = 1});
}

const tc_tree *tc_fork(tc_arena *arena, const tc_view *view, tc_plane cut, const tc_tree *ahead,
                       const tc_tree *behind, bool for_bed) {
    if (!ahead || !behind)
        return NULL;
    const tc_outcome *a = &ahead->outcome, *b = &behind->outcome;
    tc_outcome both = {.height = fmax(a->height, b->height),
                       .volume = a->volume + b->volume,
                       .support = a->support + b->support,
                       .props = a->props + b->props,
                       .contact_area = a->contact_area + b->contact_area,
                       .steep_area = a->steep_area + b->steep_area,
                       .overhang = fmax(a->overhang, b->overhang),
                       .support_free = a->support_free && b->support_free,
                       .flaws = a->flaws | b->flaws,
                       .relies = a->relies || b->relies};
    return stored(arena, (tc_tree){{ahead, behind},
                                   cut,
                                   for_bed ? TC_CUT_LENGTH : TC_CUT_JOINT,
                                   NULL,
                                   view->part.frame.w,
                                   view_stands(view, cut.normal),
                                   both,
                                   ahead->fits && behind->fits,
                                   ahead->pieces + behind->pieces});
}

const tc_tree *tc_tree_copy(tc_arena *arena, const tc_tree *tree) {
    if (!tree)
        return NULL;
    tc_tree node = *tree;
    for (int side = 0; side < 2; side++)
        node.sides[side] = tc_tree_copy(arena, tree->sides[side]);
    return stored(arena, node);
}

typedef struct {
    int lengthwise, standing, on_cut;
} tally;

/// `cut` is the nearest lengthwise one above the tree, facing it.
static void count(const tc_view *view, const tc_tree *tree, const tc_plane *cut, tally *sums) {
    if (tree_is_leaf(tree)) {
        sums->standing += view_stands(view, tree->outcome.up);
        sums->on_cut += cut && tc_rests_on(*cut, tree->outcome.up);
        return;
    }
    sums->lengthwise += !tree->across;
    for (int side = 0; side < 2; side++) {
        tc_plane own = tree_plane(tree, side);
        count(view, tree->sides[side], tree->across ? cut : &own, sums);
    }
}

tc_kind tc_tree_kind(const tc_view *view, const tc_tree *tree) {
    tally sums = {0};
    count(view, tree, NULL, &sums);
    if (sums.lengthwise > 0)
        return sums.lengthwise == 1 && sums.on_cut == tree->pieces ? TC_COMMON_BASE : TC_GENERAL;
    return sums.standing == tree->pieces ? TC_UPRIGHT : sums.standing == 0 ? TC_WHOLE : TC_GENERAL;
}

const char *tc_kind_name(tc_kind kind) {
    static const char *const NAMES[TC_KINDS] = {"upright", "whole", "common_base", "general"};
    return (unsigned)kind < TC_KINDS ? NAMES[kind] : NULL;
}

int tc_tree_compare(const tc_tree *a, const tc_tree *b) {
    if (!a || !b)
        return !a - !b;
    const int differences[] = {
        b->fits - a->fits, a->pieces - b->pieces, a->outcome.relies - b->outcome.relies,
        tc_whole_degrees(a->outcome.overhang) - tc_whole_degrees(b->outcome.overhang)};
    for (int i = 0; i < TC_COUNT(differences); i++)
        if (differences[i] != 0)
            return differences[i];
    return 0;
}
