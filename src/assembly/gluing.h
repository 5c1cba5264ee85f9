// The order in which the pieces are put together.
#pragma once

#include "assembly/joints.h"

/// One group of glued pieces is pushed onto another, against the normal of `cut`.
typedef struct {
    int cut;
    tc_ints pieces[2];
} tc_gluing_step;

typedef TC_LIST(tc_gluing_step) tc_gluing;

/// Joins the longest faces first, as far as every step is then a straight push that nothing blocks.
/// The pieces have been measured. With no `joints`, each cut is glued after those on its sides.
tc_gluing tc_order_gluing(tc_arena *arena, const tc_parts_list *parts, tc_joints joints);

/// Whether a joint closes along its own normal, and so can have pins.
bool tc_closes_squarely(const tc_gluing *gluing, const tc_parts_list *parts, const tc_joint *joint);
