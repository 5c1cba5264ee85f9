// One way to build a part is a tree. An inner node is a plane, along the axis or across it, and a
// leaf is a piece with its way up and what the check found. Trees never change, so they may share
// branches.
#pragma once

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

typedef struct tc_tree {
    /// The side that the cut's normal points to, and the other. NULL in a leaf.
    const struct tc_tree *sides[2];
    tc_plane cut;
    tc_cut_role role;
    const struct tc_lap *lap; ///< NULL if the joint is flat
    tc_vec3 axis;             ///< of the object that the node is part of
    bool across;              ///< whether the cut crosses the axis, as a butt joint or a scarf does
    /// What a leaf has. An inner node has the sums of the leaves' volumes, support and areas, the
    /// largest of their heights and overhangs, and all their flaws.
    tc_outcome outcome;
    bool fits; ///< whether every piece is within the build volume
    int pieces;
} tc_tree;

// These return NULL if memory runs out, or if they are given NULL.

const tc_tree *tc_leaf(tc_arena *arena, const tc_view *view, tc_outcome outcome, bool fits);
const tc_tree *tc_fork(tc_arena *arena, const tc_view *view, tc_plane cut, const tc_tree *ahead,
                       const tc_tree *behind, bool for_bed);
const tc_tree *tc_tree_copy(tc_arena *arena, const tc_tree *tree);

static inline bool tree_is_leaf(const tc_tree *tree) {
    return !tree->sides[0];
}

/// Whether there is a tree, and it is support-free and flawless.
static inline bool tree_is_good(const tc_tree *tree) {
    return tree && tree->outcome.support_free && !tree->outcome.flaws;
}

/// The side of a cut whose pieces are listed first. Across the axis, they go in order along it.
static inline int tree_first_side(const tc_tree *tree) {
    return tree->across;
}

/// The cut, with its normal pointing into `side`.
static inline tc_plane tree_plane(const tc_tree *tree, int side) {
    return side == 0 ? tree->cut : plane_reverse(tree->cut);
}

/// Whether a piece that is built along `up` rests on `cut`, whose normal points into it.
static inline bool tc_rests_on(tc_plane cut, tc_vec3 up) {
    return v3_dot(cut.normal, up) > cos(0.1 * TC_DEGREE);
}

tc_kind tc_tree_kind(const tc_view *view, const tc_tree *tree);

/// An overhang in whole degrees, rounded up but for noise.
static inline int tc_whole_degrees(double angle) {
    return (int)ceil(angle / TC_DEGREE - 0.05);
}

/// Between two support-free trees: negative if `a` is preferred, positive if `b` is, and 0 if only
/// taste can tell. First comes one that exists, then one that fits, then the fewest pieces, then
/// one with no bridges, bores or ledges, and then the least overhang.
int tc_tree_compare(const tc_tree *a, const tc_tree *b);
