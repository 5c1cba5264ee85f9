// What an option is judged by.
#pragma once

#include "measure/strength.h"
#include "planner/tree.h"

typedef struct {
    tc_kind kind;
    int pieces;
    bool fits, flawed, support_free;
    double support; ///< in cubic millimetres, with keels and tips as thin walls
    /// Whether it has a joint that the bed does not call for, one of those across the axis, one
    /// that the bed does call for, and a flat.
    bool is_cut, is_cut_across, is_in_lengths, is_shaved;
    double strength; ///< under the profile's load
    double minutes;  ///< of printing and handwork
    bool stands;     ///< whether every piece has its layers across the load's axis
    bool relies;     ///< on a bridge, a bore or a ledge
    bool has_sliver; ///< whether a joint parts off less than `min_piece_fraction`
    int overhang;    ///< in whole degrees
    double steep_area, contact_area, height;
} tc_figures;

/// What options are measured against.
typedef struct {
    const tc_profile *profile;
    tc_vec3 axis;        ///< along which the load acts
    const tc_beam *beam; ///< if NULL, every joint counts as crossing all of the weakest section
} tc_gauge;

tc_figures tc_figures_of(tc_arena *arena, const tc_gauge *gauge, const tc_tree *tree);

/// Of one object, for which `gauge` has a beam.
tc_strength tc_tree_strength(tc_arena *arena, const tc_gauge *gauge, const tc_tree *tree,
                             tc_load_case load);

/// Whether a joint parts off less than that `fraction` of the volume.
bool tc_has_sliver(const tc_tree *tree, double fraction);

/// The minutes of gluing and of clearing support.
double tc_handwork(const tc_profile *profile, const tc_tree *tree);
