// The safety zone, or guard zone, of a region: its offset as segments and true arcs.
#pragma once

#include "outline/contour.h"

/// The points within `delta` of `region` or, if `delta` is negative, those that lie deeper in it
/// than -`delta`. A gap or a wall that closes exactly is gone, and 0 gives the region itself.
///
/// The region has its material on the left. Its rings may touch at points and repeat corners, but
/// do not cross. The result is the same for any number of `threads`; 0 means one for each
/// processor.
tc_contours tc_offset(tc_arena *arena, tc_rings region, double delta, int threads);

/// The outer boundary of the same: its holes are dropped, with the islands in them.
tc_contours tc_offset_outline(tc_arena *arena, tc_rings region, double delta, int threads);
