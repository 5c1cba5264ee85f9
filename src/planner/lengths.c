// Taking the longest lengths from the far end gives their least number, and the earliest place for
// each joint. The latest is as far as the bed reaches from the joint before. Any choice between the
// two can be completed, so the joints are chosen one after another.
#include "planner/lengths.h"

#include "geometry/hull.h"
#include "mesh/cut.h"
#include "planner/poses.h"

enum {
    MOST_LENGTHS = 64,
    PLACES = 8 ///< tried for a joint on either side of where it is wanted
};

/// To which the reach of the bed is found, in millimetres.
static const double PRECISION = 0.02;

/// Joints aim to be this many of the part's least widths apart, or this many millimetres if that is
/// more, so that each piece splints the joints of the one beside it.
static const double STAGGER_WIDTHS = 3, STAGGER_MM = 20;

/// A piece that is to be cut across.
typedef struct {
    const tc_view *view;
    tc_rules rules;
    bool standing_too;
    tc_reals avoided; ///< the joints of the pieces before it
    const tc_tree *whole;
    tc_footprint load; ///< of the whole
    tc_range extent;   ///< along the axis
    int shift;         ///< -1 or 1: the way in which its joints are staggered; 0 if it is alone
    tc_reals earliest; ///< places of the joints, from the far end
} sawing;

static tc_footprint load_between(tc_arena *arena, const sawing *s, tc_range stretch) {
    if (view_stands(s->view, s->whole->outcome.up))
        return (tc_footprint){s->load.footprint, .height = range_width(stretch)};
    stretch = range_meet(stretch, (tc_range){s->extent.low - 1, s->extent.high + 1});
    tc_ring ring = tc_ring_clip(arena, s->load.footprint, (tc_line){-TC_QUARTER_TURN, stretch.low});
    ring = tc_ring_clip(arena, ring, (tc_line){TC_QUARTER_TURN, -stretch.high});
    return (tc_footprint){tc_hull(arena, ring), .height = s->load.height};
}

/// With the tolerance to spare, since a cut takes in the corners that are as near to it.
static bool holds_between(tc_arena *arena, const sawing *s, double from, double to) {
    tc_arena scratch = tc_scratch(arena);
    tc_footprint load = load_between(
        &scratch, s,
        range_around((from + to) / 2, fabs(to - from) / 2 + s->view->solid->tolerance));
    bool holds = tc_bed_holds(&scratch, s->rules.printer, &load);
    tc_arena_free(&scratch);
    return holds;
}

/// How far a length that fits can go from `start` towards `end`.
static double reach(tc_arena *arena, const sawing *s, double start, double end) {
    if (holds_between(arena, s, start, end))
        return end;
    double good = start;
    for (int step = 0; step < 64 && fabs(end - good) > PRECISION; step++) {
        double middle = (good + end) / 2;
        *(holds_between(arena, s, start, middle) ? &good : &end) = middle;
    }
    return good;
}

/// Fills in `earliest`, and returns whether any lengths would fit.
static bool count_lengths(tc_arena *arena, sawing *s) {
    s->earliest.count = 0;
    for (double joint = s->extent.high; s->earliest.count < MOST_LENGTHS && !tc_exhausted(arena);) {
        double next = reach(arena, s, joint, s->extent.low);
        if (next == s->extent.low)
            return s->earliest.count > 0;
        if (joint - next < range_width(s->extent) / (4 * MOST_LENGTHS))
            break;
        TC_PUSH(arena, s->earliest, joint = next);
    }
    return false;
}

/// The leaf for a length that rests as the whole piece does. With `sound`, there is none unless it
/// is as good as that was.
static const tc_tree *examined(tc_arena *arena, const sawing *s, const tc_piece *piece,
                               bool sound) {
    if (piece->volume <= 0 || tc_exhausted(arena))
        return NULL;
    tc_arena scratch = tc_scratch(arena);
    const tc_outcome *whole = &s->whole->outcome;
    tc_pose pose = tc_piece_pose(piece, tc_build_along(whole->up, s->rules.allowance));
    tc_outcome outcome;
    bool is_free = whole->support_free && tc_is_support_free(&scratch, &pose, s->rules, &outcome);
    if (!is_free)
        outcome = tc_estimate(&scratch, &pose, s->rules);
    if (!tc_check_cut(&scratch, piece, s->rules, &outcome.flaws))
        outcome.flaws |= TC_LOOSE;
    tc_arena_free(&scratch);
    if (sound && ((outcome.flaws & ~whole->flaws) || outcome.support_free < whole->support_free))
        return NULL;
    outcome.flaws |= whole->flaws & (TC_THIN_WALL | TC_SLIVER);
    return tc_leaf(arena, s->view, outcome,
                   tc_piece_fits(arena, s->view, piece, whole->up, s->rules.printer));
}

/// Joint `index` of `count` - 1 would divide the piece evenly, but for half of the stagger.
static double wanted_joint(const sawing *s, int index, int count) {
    double even = range_width(s->extent) / count;
    double stagger = fmin(fmax(STAGGER_WIDTHS * s->view->width, STAGGER_MM), even / 3);
    bool interleaves = s->avoided.count > 0 && s->avoided.count != count - 1;
    return s->extent.low + (index + 1) * even + (interleaves ? 0 : s->shift * stagger / 2);
}

static bool is_staggered(const sawing *s, double joint, int count) {
    double least = fmin(s->view->width, range_width(s->extent) / count / 8);
    for (int i = 0; s->shift != 0 && i < s->avoided.count; i++)
        if (fabs(joint - s->avoided.at[i]) < least)
            return false;
    return true;
}

/// One length and all that is beyond it.
typedef struct {
    double joint; ///< NaN if there is none
    const tc_tree *before, *beyond;
} sawn;

static sawn saw_at(tc_arena *arena, const sawing *s, const tc_solid *solid, double joint,
                   bool sound) {
    const tc_tree *sides[2] = {NULL, NULL};
    for (int side = 0; side < 2 && (side == 0 || sides[0]); side++) {
        tc_arena scratch = tc_scratch(arena);
        tc_plane cut = view_across(s->view, joint);
        tc_piece piece = tc_piece_cut(&scratch, solid, side ? cut : plane_reverse(cut));
        sides[side] = examined(arena, s, &piece, sound);
        tc_arena_free(&scratch);
    }
    return (sawn){sides[1] ? joint : NAN, sides[0], sides[1]};
}

/// Saws what is left after `start` as near to the wanted place as it can.
static sawn next_length(tc_arena *arena, const sawing *s, const tc_solid *left, double start,
                        int index, int count, bool sound) {
    double shortest = range_width(s->extent) / count / 8;
    int after = count - 2 - index;
    tc_range window = {after < s->earliest.count ? s->earliest.at[after] : start + shortest,
                       reach(arena, s, start, s->extent.high)};
    window.high = fmax(window.low, fmin(window.high, s->extent.high - (after + 1) * shortest));
    window.low = fmin(window.high, fmax(window.low, start + shortest));
    double wanted = fmin(window.high, fmax(window.low, wanted_joint(s, index, count)));
    for (int k = 0; k <= 2 * PLACES; k++) {
        int step = (k + 1) / 2;
        double joint = wanted + ((k % 2 ? window.low : window.high) - wanted) * step / PLACES;
        sawn result = (k == 0 || joint != wanted) && is_staggered(s, joint, count)
                          ? saw_at(arena, s, left, joint, sound)
                          : (sawn){.joint = NAN};
        if (!isnan(result.joint))
            return result;
    }
    return (sawn){.joint = NAN};
}

/// Makes `count` lengths, or returns NULL. Unless `sound`, they may be worse than the whole piece.
static const tc_tree *saw(tc_arena *arena, sawing *s, const tc_solid *solid, int count,
                          bool sound) {
    tc_arena held = tc_scratch(arena);
    tc_solid left = *solid;
    sawn lengths[MOST_LENGTHS + 1];
    int made = 0;
    for (double start = s->extent.low; made < count - 1; start = lengths[made++].joint) {
        if (made > 0) {
            tc_arena next = tc_scratch(arena);
            tc_piece beyond = tc_piece_cut(&held, &left, view_across(s->view, start));
            tc_solid closed = tc_close_piece(&next, &beyond, (tc_points3){0});
            tc_arena_free(&held);
            held = next;
            left = closed;
        }
        lengths[made] = next_length(arena, s, &left, start, made, count, sound);
        if (isnan(lengths[made].joint))
            break;
    }
    tc_arena_free(&held);
    const tc_tree *tree = made > 0 && made == count - 1 ? lengths[made - 1].beyond : NULL;
    while (tree && made-- > 0) {
        tree = tc_fork(arena, s->view, view_across(s->view, lengths[made].joint), tree,
                       lengths[made].before, true);
        TC_PUSH(arena, s->avoided, lengths[made].joint);
    }
    return tree;
}

/// One length more is a fair price for staggered joints, or for sound ones.
static const tc_tree *fewest_lengths(tc_arena *arena, sawing *s, const tc_tree *leaf,
                                     const tc_solid *solid) {
    const tc_frame *frame = &s->view->part.frame;
    tc_piece piece = tc_piece_whole(solid);
    s->whole = leaf;
    s->load = tc_footprint_of(arena, s->view, &piece, leaf->outcome.up, &(tc_frame){0});
    s->extent = range_shift(tc_piece_extent(&piece, frame->w), -v3_dot(frame->origin, frame->w));
    bool helps =
        (s->standing_too || !view_stands(s->view, leaf->outcome.up)) && count_lengths(arena, s);
    const tc_tree *tree = NULL;
    for (int k = 0; helps && !tree && k < 4; k++)
        tree = saw(arena, s, solid, s->earliest.count + 1 + k % 2, k < 2);
    return tree ? tree : leaf;
}

static const tc_tree *fitted(tc_arena *arena, sawing *s, const tc_tree *tree, const tc_solid *solid,
                             int shift) {
    s->shift = shift;
    if (tree_is_leaf(tree))
        return fewest_lengths(arena, s, tree, solid);
    const tc_tree *sides[2] = {tree->sides[0], tree->sides[1]};
    for (int side = 0; side < 2; side++) {
        if (sides[side]->fits)
            continue;
        tc_arena scratch = tc_scratch(arena);
        tc_piece piece = tc_piece_cut(&scratch, solid, tree_plane(tree, side));
        tc_solid closed = tc_close_piece(&scratch, &piece, (tc_points3){0});
        if (closed.volume > 0)
            sides[side] =
                fitted(arena, s, sides[side], &closed, tree->across ? shift : 2 * side - 1);
        tc_arena_free(&scratch);
    }
    return tc_fork(arena, s->view, tree->cut, sides[0], sides[1], tree->role == TC_CUT_LENGTH);
}

const tc_tree *tc_cut_to_lengths(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                                 tc_rules rules, bool standing_too) {
    sawing s = {view, rules, .standing_too = standing_too};
    return !tree || tree->fits || tc_exhausted(arena) ? tree
                                                      : fitted(arena, &s, tree, view->solid, 0);
}
