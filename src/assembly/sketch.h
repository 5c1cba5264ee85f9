// What a plan keeps of the mesh for its picture and its warnings.
#pragma once

#include "assembly/thin_walls.h"
#include "printability/check.h"

/// The convex hull of some marked surface, of a keel or of a tip.
typedef struct {
    tc_ring hull;
    tc_mark mark;
} tc_stain;

/// A piece on the bed: seen along the axis if it lies, and from the side if it stands.
typedef struct {
    tc_frame frame; ///< its v is up, and its origin is on the bed
    /// The slice through its middle, and its shadow. For a lying piece that is as long as the part
    /// they are left out, because the part's sections show it better.
    tc_rings slice;
    tc_ring shadow;
    TC_LIST(tc_stain) stains;
    tc_spot trapped;   ///< support that a slot shuts in
    bool joins_bodies; ///< whether support stands in a gap between two bodies
} tc_sketch;

/// `pose` has been examined if it has any overhang. `bed` is the piece's frame on the bed.
tc_sketch tc_sketch_piece(tc_arena *arena, const tc_view *view, const tc_pose *pose,
                          const tc_frame *bed);

/// The slice of the part through its axis. In `frame`, v is the axis.
tc_rings tc_sketch_side(tc_arena *arena, const tc_view *view, tc_frame *frame);
