// One way to build a part is a tree. An inner node is a plane, and a leaf is a piece with its way
// up and what the check found. Trees never change, so they may share branches.
#pragma once

#include "measure/estimate.h"
#include "planner/view.h"
#include "printability/check.h"
#include "terracut/terracut.h"

enum {
    TC_KINDS = 4
};

#define TC_BIT(kind) (1U << (unsigned)(kind))
#define TC_LYING (TC_BIT(TC_WHOLE) | TC_BIT(TC_COMMON_BASE) | TC_BIT(TC_GENERAL))

/// What a cut is for.
typedef enum {
    TC_CUT_JOINT,  ///< its sides are glued
    TC_CUT_LENGTH, ///< the same, but it is only there because a piece would be too long for the bed
    TC_CUT_SHAVE,  ///< what is behind it is thrown away, so it has no second side
    TC_CUT_APART,  ///< it passes between separate objects, and touches none
} tc_cut_role;

/// The ways in which a piece may rest.
enum {
    TC_ON_CUT = 1,  ///< lying on a lengthwise cut
    TC_ON_SIDE = 2, ///< lying on anything else
    TC_ON_END = 4,  ///< standing
};

typedef struct tc_tree {
    /// The side that the cut's normal points to, and the other. NULL in a leaf.
    const struct tc_tree *sides[2];
    tc_plane cut;
    tc_cut_role role;
    bool may_lap;
    const struct tc_lap *lap; ///< NULL if the joint is flat
    tc_vec3 axis;             ///< of the object that the node is part of
    bool across;              ///< whether the cut crosses the axis, as a butt joint or a scarf does
    unsigned ways;            ///< of a leaf whose way up has yet to be chosen; else 0
    /// Whether the joint or the layers cross a limb that stands out from the load's axis, as the
    /// arms of a bracket do, and if so where. They are then as weak as if they crossed that axis.
    bool crosses_limb;
    tc_vec3 limb;
    /// What a leaf has. An inner node has the sums of the leaves' volumes, support and areas, the
    /// largest of their heights and overhangs, and all their flaws.
    tc_outcome outcome;
    tc_workload work; ///< of a leaf
    bool fits;        ///< whether every piece is within the build volume
    int pieces;
} tc_tree;

/// A tree that only says what to do: its planes with their roles, and the `ways` or `outcome.up` of
/// its leaves. Nothing else in it is believed, so every option is also a recipe.
typedef tc_tree tc_recipe;

typedef TC_LIST(const tc_tree *) tc_trees;

// These return NULL if memory runs out, or if they are given NULL.

const tc_tree *tc_node(tc_arena *arena, tc_tree node);

/// A piece that is to be built along `up`.
const tc_recipe *tc_posed(tc_arena *arena, tc_vec3 up);

/// A piece whose way up is to be chosen.
const tc_recipe *tc_unposed(tc_arena *arena, unsigned ways);

/// A cut with no sides yet, for tc_fork().
static inline tc_tree tc_cut_in(const tc_view *view, tc_plane plane, tc_cut_role role) {
    return (tc_tree){.cut = plane,
                     .role = role,
                     .axis = view->part.frame.w,
                     .across = role <= TC_CUT_LENGTH && view_crosses(view, plane.normal)};
}

/// The cut of `node` with these sides. A shave has none `behind`.
const tc_tree *tc_fork(tc_arena *arena, tc_tree node, const tc_tree *ahead, const tc_tree *behind);

/// `tree` with each leaf replaced by the branch of its number, unless that is NULL. Leaves are
/// numbered in the order in which their pieces are listed.
const tc_tree *tc_graft(tc_arena *arena, const tc_tree *tree, const tc_tree *const *branches);

const tc_tree *tc_tree_copy(tc_arena *arena, const tc_tree *tree);

/// In the order in which their pieces are listed.
tc_trees tc_leaves(tc_arena *arena, const tc_tree *tree);

static inline bool tree_is_leaf(const tc_tree *tree) {
    return !tree->sides[0];
}

/// Whether there is a tree, and it is support-free and flawless.
static inline bool tree_is_good(const tc_tree *tree) {
    return tree && tree->outcome.support_free && !tree->outcome.flaws;
}

/// The side of a cut whose pieces are listed first. Across the axis, they go in order along it.
static inline int tree_first_side(const tc_tree *tree) {
    return tree->across && v3_dot(tree->cut.normal, tree->axis) > 0;
}

/// The cut, with its normal pointing into `side`.
static inline tc_plane tree_plane(const tc_tree *tree, int side) {
    return side == 0 ? tree->cut : plane_reverse(tree->cut);
}

/// Whether a piece that is built along `up` rests on `cut`, whose normal points into it.
static inline bool tc_rests_on(tc_plane cut, tc_vec3 up) {
    return v3_dot(cut.normal, up) > cos(0.1 * TC_DEGREE);
}

/// How many of a tree's cuts and pieces there are of each sort.
typedef struct {
    int cuts[TC_CUT_APART + 1]; ///< by role
    int lengthwise;             ///< of the joints
    int standing, on_cut, supported;
} tc_counts;

tc_counts tc_counts_of(const tc_tree *tree);

tc_kind tc_tree_kind(const tc_tree *tree);

/// An overhang in whole degrees, rounded up but for noise.
static inline int tc_whole_degrees(double angle) {
    return (int)ceil(angle / TC_DEGREE - 0.05);
}
