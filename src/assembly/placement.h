// An option made ready for a printer: cut to length, with its pins, and arranged on plates.
#pragma once

#include "assembly/pins.h"

typedef struct {
    char name[16];
    tc_length length;
    tc_piece_info info;
    int cuts[2]; ///< across, at its start and at its end; -1 where there is none
} tc_placed_piece;

typedef struct {
    tc_option option;
    TC_LIST(tc_cut_info) cuts; ///< the lengthwise one, and then each piece's across, in order
    TC_LIST(tc_placed_piece) pieces;
    tc_pins pins;
    tc_placed_piece loose_pins; ///< if there are any, all as one
    int plates;
} tc_placed_option;

/// With up to `pins` pins, and a warning if there are fewer.
tc_placed_option tc_place_option(tc_arena *arena, const tc_view *view, const tc_option *option,
                                 const tc_profile *profile, int pins, tc_warnings *warnings);

/// 1 if a piece is on the side that the normal of `cut` points to, -1 if it is on the other, and 0
/// if that cut is made in the other half.
int tc_side_of_cut(const tc_placed_option *placed, const tc_placed_piece *piece, int cut);

/// Where a point of the part goes with a piece.
tc_vec3 tc_on_bed(const tc_piece_info *piece, tc_vec3 point);

bool tc_placed_is_support_free(const tc_placed_option *placed);

/// The pieces, then the loose pins if there are any, and then NULL.
static inline const tc_placed_piece *placed_item(const tc_placed_option *placed, int index) {
    if (index < placed->pieces.count)
        return &placed->pieces.at[index];
    return index == placed->pieces.count && placed->pins.sites.count > 0 ? &placed->loose_pins
                                                                         : NULL;
}
