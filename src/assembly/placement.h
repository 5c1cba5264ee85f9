// An option made ready for a printer: listed, with its pins, and arranged on plates.
#pragma once

#include "assembly/pins.h"
#include "base/options.h"

typedef struct {
    const tc_tree *tree;
    tc_kind kind;
    tc_parts_list parts;
    tc_pins pins;
    tc_listed_piece loose_pins; ///< if there are any, all as one
    int plates;
} tc_placed_option;

/// An alternative, which has no pins and no sketches.
tc_placed_option tc_place_alternative(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                                      tc_rules rules, const tc_options *options);

/// The plan, with up to `pins` pins, and a warning if there are fewer.
tc_placed_option tc_place_plan(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                               tc_rules rules, const tc_options *options, tc_warnings *warnings);

/// Where a point of the part goes with a piece.
tc_vec3 tc_on_bed(const tc_piece_info *piece, tc_vec3 point);

bool tc_placed_is_support_free(const tc_placed_option *placed);

/// The pieces, then the loose pins if there are any, and then NULL.
static inline const tc_listed_piece *placed_item(const tc_placed_option *placed, int index) {
    if (index < placed->parts.pieces.count)
        return &placed->parts.pieces.at[index];
    return index == placed->parts.pieces.count && placed->pins.list.count > 0 ? &placed->loose_pins
                                                                              : NULL;
}
