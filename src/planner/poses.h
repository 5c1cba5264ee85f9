// How a given piece should rest on the bed, and whether the printer then holds it.
#pragma once

#include "planner/tree.h"
#include "printer/bed.h"

/// The ways of resting that may be tried.
enum {
    TC_ON_CUT = 1,  ///< lying on a lengthwise cut
    TC_ON_WALL = 2, ///< lying on anything else
    TC_ON_END = 4,  ///< standing
};

enum {
    TC_MOST_SLICED = 12 ///< of the poses of one piece that have too-steep surface
};

/// The best support-free leaf for a piece of the view's solid, or NULL. A stubby piece would rather
/// stand, and any other would rather lie.
const tc_tree *tc_best_pose(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                            unsigned ways, tc_rules rules);

/// The leaf for a resting piece, if it is support-free.
const tc_tree *tc_try_pose(tc_arena *arena, const tc_view *view, const tc_pose *pose,
                           tc_rules rules);

typedef TC_LIST(tc_plane) tc_planes;

/// Gets a cut with tc_best_pose() on both sides, or NULL if it leaves a piece that is flawed or has
/// none. Returns whether the next is wanted.
typedef bool tc_cut_taker(void *context, const tc_tree *tree);

/// Hands the cuts to `take` in order, until it wants no more or the search has sliced enough.
void tc_try_cuts(tc_arena *arena, const tc_view *view, tc_planes cuts, unsigned ways,
                 tc_rules rules, tc_cut_taker *take, void *context);

/// Whether a cut piece holds together and is nowhere thin.
bool tc_is_sound(tc_arena *arena, const tc_piece *piece, tc_rules rules);

/// What the printer has to hold for a piece that is built along `up`. The footprint is drawn in
/// `bed`, which becomes a frame on the bed, with u along the axis if the piece lies.
tc_footprint tc_footprint_of(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                             tc_vec3 up, tc_frame *bed);

bool tc_piece_fits(tc_arena *arena, const tc_view *view, const tc_piece *piece, tc_vec3 up,
                   const tc_profile *printer);

/// Whether a piece is at most `stubby_ratio` times as long as it is wide.
bool tc_is_stubby(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                  const tc_profile *profile);
