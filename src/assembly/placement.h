// An option made ready for a printer: listed, with its laps and pins, and arranged on plates.
#pragma once

#include "assembly/gluing.h"
#include "assembly/pins.h"
#include "planner/cutter.h"

/// A plane in which the pieces are drawn put together.
typedef struct {
    bool is_drawn;
    int cut;        ///< whose joint it shows
    tc_frame frame; ///< its origin is in the middle of what it shows
    double size;    ///< of that
} tc_cutaway_plane;

/// One print of a piece or of the loose pins.
typedef struct {
    int item; ///< see placed_item()
    tc_footprint load;
} tc_copy;

typedef struct {
    const tc_tree *tree; ///< with the laps as they are made
    tc_kind kind;
    tc_parts_list parts;
    tc_gluing gluing;
    tc_pins pins;
    tc_listed_piece loose_pins; ///< if any are printed, all as one
    tc_points3 loose_facets;    ///< of those, lying in rows on the plane z = 0
    tc_cutaway_plane cutaways[TC_CUTAWAYS];
    int sets;
    TC_LIST(tc_copy) copies; ///< one for each set of the first item, then of the next
    int plates;
} tc_placed_option;

/// An alternative, which has no pins and no sketches, and is printed once.
tc_placed_option tc_place_alternative(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                                      tc_rules rules, const tc_options *options);

/// The plan, with the pins and copies that `options` ask for, and a warning if there are fewer
/// pins.
tc_placed_option tc_place_plan(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                               tc_rules rules, const tc_options *options, tc_warnings *warnings);

/// What the option makes in one face of a cut.
tc_fittings tc_fittings_of(tc_arena *arena, const tc_placed_option *placed, int cut, int side);

bool tc_placed_is_support_free(const tc_placed_option *placed);

/// The pieces, then the loose pins if any are printed, and then NULL.
static inline const tc_listed_piece *placed_item(const tc_placed_option *placed, int index) {
    if (index < placed->parts.pieces.count)
        return &placed->parts.pieces.at[index];
    return index == placed->parts.pieces.count && placed->loose_facets.count > 0
               ? &placed->loose_pins
               : NULL;
}
