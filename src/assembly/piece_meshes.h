// The meshes that a plan puts on the printer.
#pragma once

#include "assembly/plan.h"

/// The mesh of an item, turned about z and then shifted, is a copy of it.
typedef struct {
    int plate;
    double turn;
    tc_vec2 shift;
} tc_print_copy;

typedef struct {
    TC_LIST(tc_print_copy) copies; ///< one for each set, of which the first is the mesh as it lies
    const unsigned char *marks;    ///< the tc_mark of each facet, or NULL if all are plain
    char name[16];                 ///< a piece's name in the plan, or "pins"
    tc_surface surface; ///< closed, in place on the bed, with coordinates that floats hold exactly
    int plate;          ///< from 1; 0 if it fits no plate, and must not be put on one
    bool needs_support;
    bool rests_on_joint; ///< whether its first layer is a face that is glued or fitted
    bool has_scarf;      ///< whether it runs out in a feather edge
} tc_print_item;

/// The pieces in the plan's order, and then the loose pins as one item, if there are any.
typedef TC_LIST(tc_print_item) tc_print_items;

/// Carries a placed option out on the solid that it is for.
tc_print_items tc_make_prints(tc_arena *arena, const tc_solid *solid, const tc_profile *profile,
                              const tc_placed_option *placed);

/// Plans as tc_plan_create_with() does, and makes the meshes in `arena`.
/// Returns a plan for tc_plan_free(), or NULL with the cause in `error`.
tc_plan *tc_plan_prints(tc_arena *arena, const tc_mesh *mesh, const tc_profile *profile,
                        const tc_options *options, tc_print_items *items, tc_error *error);
