// Ways up for a piece of a view's solid.
#pragma once

#include "planner/tree.h"

enum {
    TC_MOST_SECTORS = 72
};

/// The convex hull of the piece in the view.
tc_ring tc_piece_outline(tc_arena *arena, const tc_view *view, const tc_piece *piece);

/// Whether the part of `outline` on the left of `bed` juts beyond what slopes and a ledge could
/// carry from there. No bridge or bore helps with that. O(n).
bool tc_outline_juts(tc_arena *arena, const tc_view *view, tc_ring outline, tc_line bed,
                     tc_rules rules);

/// Those of `ways` in which the piece may be support-free: on its ends, its cut, and the faces that
/// its `outline` rests on.
tc_points3 tc_flat_bases(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                         tc_ring outline, unsigned ways, tc_rules rules);

/// For a piece that gets support: its ends, its cut, its back, and the longest edge of its outline
/// in each of some `sectors` of the circle of directions.
tc_points3 tc_any_bases(tc_arena *arena, const tc_view *view, const tc_piece *piece, unsigned ways,
                        int sectors);
