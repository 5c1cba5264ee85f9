// What a plan keeps of the mesh for its picture and its warnings.
#pragma once

#include "assembly/thin_walls.h"
#include "printability/check.h"

/// The convex hull of some marked surface, of a keel or of a tip.
typedef struct {
    tc_ring hull;
    tc_mark mark;
} tc_stain;

/// The planes in which all pieces are sliced, to show how they fit together.
typedef enum {
    TC_ALONG_AXIS, ///< through a joint across the axis
    TC_THROUGH_PIN,
    TC_CUTAWAYS
} tc_cutaway;

/// A piece on the bed: seen along the axis if it lies, and from the side if it stands.
typedef struct {
    tc_frame frame; ///< its v is up, and its origin is on the bed
    /// The slice through its middle, and its shadow. They are left out where the part's sections
    /// show the piece better.
    tc_rings slice;
    tc_ring shadow;
    tc_rings first_layer; ///< in the piece's frame on the bed
    tc_rings cutaways[TC_CUTAWAYS];
    TC_LIST(tc_stain) stains;
    tc_spot trapped;   ///< support that a slot shuts in
    bool joins_bodies; ///< whether support stands in a gap between two bodies
} tc_sketch;

/// `pose` has been examined if it has any overhang. `bed` is the piece's frame on the bed, with u
/// along the axis unless it `stands`. `part` is NULL if the piece is one of several objects.
tc_sketch tc_sketch_piece(tc_arena *arena, const tc_part *part, const tc_pose *pose,
                          const tc_frame *bed, bool stands);

/// The rings that a piece has at a level of `frame`.
tc_rings tc_sketch_slice(tc_arena *arena, const tc_piece *piece, const tc_frame *frame,
                         double level);
