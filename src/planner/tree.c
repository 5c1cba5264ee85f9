#include "planner/tree.h"

#include "joint/lap.h"

const tc_tree *tc_node(tc_arena *arena, tc_tree node) {
    tc_tree *copy = TC_NEW(arena, tc_tree, 1);
    if (copy)
        *copy = node;
    return copy;
}

const tc_recipe *tc_posed(tc_arena *arena, tc_vec3 up) {
    return tc_node(arena, (tc_tree){.outcome.up = up, .pieces = 1});
}

const tc_recipe *tc_unposed(tc_arena *arena, unsigned ways) {
    return ways ? tc_node(arena, (tc_tree){.ways = ways, .pieces = 1}) : NULL;
}

static tc_outcome both(const tc_outcome *a, const tc_outcome *b) {
    return (tc_outcome){.height = fmax(a->height, b->height),
                        .volume = a->volume + b->volume,
                        .support = a->support + b->support,
                        .props = a->props + b->props,
                        .contact_area = a->contact_area + b->contact_area,
                        .steep_area = a->steep_area + b->steep_area,
                        .overhang = fmax(a->overhang, b->overhang),
                        .support_free = a->support_free && b->support_free,
                        .flaws = a->flaws | b->flaws,
                        .relies = a->relies || b->relies};
}

const tc_tree *tc_fork(tc_arena *arena, tc_tree node, const tc_tree *ahead, const tc_tree *behind) {
    if (!ahead || (!behind && node.role != TC_CUT_SHAVE))
        return NULL;
    node.sides[0] = ahead;
    node.sides[1] = behind;
    node.outcome = behind ? both(&ahead->outcome, &behind->outcome) : ahead->outcome;
    node.fits = ahead->fits && (!behind || behind->fits);
    node.pieces = ahead->pieces + (behind ? behind->pieces : 0);
    return tc_node(arena, node);
}

const tc_tree *tc_graft(tc_arena *arena, const tc_tree *tree, const tc_tree *const *branches) {
    if (!tree || !branches)
        return NULL;
    if (tree_is_leaf(tree))
        return *branches ? *branches : tree;
    int first = tree_first_side(tree);
    const tc_tree *sides[2];
    sides[first] = tc_graft(arena, tree->sides[first], branches);
    sides[!first] = tc_graft(arena, tree->sides[!first], branches + tree->sides[first]->pieces);
    return tc_fork(arena, *tree, sides[0], sides[1]);
}

const tc_tree *tc_tree_copy(tc_arena *arena, const tc_tree *tree) {
    if (!tree)
        return NULL;
    tc_tree node = *tree;
    node.lap = tc_lap_copy(arena, tree->lap);
    for (int side = 0; side < 2; side++)
        node.sides[side] = tc_tree_copy(arena, tree->sides[side]);
    return tc_node(arena, node);
}

static void add_leaves(tc_arena *arena, const tc_tree *tree, tc_trees *leaves) {
    if (tree && tree_is_leaf(tree)) {
        TC_PUSH(arena, *leaves, tree);
    } else if (tree) {
        add_leaves(arena, tree->sides[tree_first_side(tree)], leaves);
        add_leaves(arena, tree->sides[!tree_first_side(tree)], leaves);
    }
}

tc_trees tc_leaves(tc_arena *arena, const tc_tree *tree) {
    tc_trees leaves = {0};
    add_leaves(arena, tree, &leaves);
    return leaves;
}

/// `seam` is the nearest lengthwise cut above the tree, facing it.
static void count(const tc_tree *tree, const tc_plane *seam, tc_counts *counts) {
    if (tree_is_leaf(tree)) {
        counts->standing += tc_stands(tree->axis, tree->outcome.up);
        counts->on_cut += seam && tc_rests_on(*seam, tree->outcome.up);
        counts->supported += !tree->outcome.support_free;
        return;
    }
    bool is_seam = tree->role == TC_CUT_JOINT && !tree->across;
    counts->cuts[tree->role]++;
    counts->lengthwise += is_seam;
    for (int side = 0; side < 2 && tree->sides[side]; side++) {
        tc_plane own = tree_plane(tree, side);
        count(tree->sides[side], is_seam ? &own : seam, counts);
    }
}

tc_counts tc_counts_of(const tc_tree *tree) {
    tc_counts counts = {0};
    count(tree, NULL, &counts);
    return counts;
}

tc_kind tc_tree_kind(const tc_tree *tree) {
    tc_counts t = tc_counts_of(tree);
    if (t.lengthwise > 0)
        return t.lengthwise == 1 && t.on_cut == tree->pieces ? TC_COMMON_BASE : TC_GENERAL;
    return t.standing == tree->pieces ? TC_UPRIGHT : t.standing == 0 ? TC_WHOLE : TC_GENERAL;
}

const char *tc_kind_name(tc_kind kind) {
    static const char *const NAMES[TC_KINDS] = {"upright", "whole", "common_base", "general"};
    return (unsigned)kind < TC_KINDS ? NAMES[kind] : NULL;
}
