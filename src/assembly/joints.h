// The faces that two pieces share.
#pragma once

#include "assembly/parts_list.h"

typedef struct {
    int cut, pieces[2]; ///< that on the side of the cut's normal first
    /// w is that normal. Of the axis or a level line, and the direction across that, u is the one
    /// in which the face is longer.
    tc_frame frame;
    tc_rings face; ///< as if it were flat
    double length; ///< along u
} tc_joint;

typedef TC_LIST(tc_joint) tc_joints;

/// The longest first.
tc_joints tc_find_joints(tc_arena *arena, const tc_view *view, const tc_parts_list *parts);

/// What `region` has in common with the solid's sections at `distance` on both sides of a frame.
tc_rings tc_material_around(tc_arena *arena, const tc_solid *solid, const tc_frame *frame,
                            double distance, tc_rings region);
