// The check on the mesh. Nothing else calls a piece support-free.
#pragma once

#include "printability/balance.h"

/// What makes a piece a last resort.
enum {
    TC_NARROW_BASE = 1, ///< with its supports, it stands on less than the least base width
    TC_THIN_WALL = 2,   ///< a cut leaves a skin or a neck under the least wall
    TC_LOOSE = 4,       ///< cuts for the bed leave it in several parts
    TC_UNSTEADY = 8,    ///< it is too slender, or its weight falls outside its base; see tc_balance
};

enum {
    TC_FINE_SAMPLES = 8192 ///< the columns from which a support volume is found for a plan
};

/// What the check found of a piece that is built along `up`.
typedef struct {
    tc_vec3 up;
    double height, volume, support;
    double props; ///< roughly what the keels and tips need, which `support` leaves out
    double contact_area, steep_area; ///< see tc_pose
    double overhang;                 ///< the largest lean outside its bridges, bores and ledges
    bool support_free;
    unsigned flaws;
    tc_balance balance; ///< an estimate has it only where that is in doubt
    bool relies;        ///< whether it has a bridge, a bore or a ledge
    /// Whether what follows is filled in, and `support` and `props` are final.
    bool is_measured;
    tc_leeway leeway;  ///< the largest of each
    tc_overhang worst; ///< the largest overhang that needs support, without its patches
} tc_outcome;

/// By which options that need support are ranked.
static inline double outcome_burden(const tc_outcome *outcome) {
    return outcome->support + outcome->props;
}

/// Whether a resting piece is support-free, and if so its outcome. It stops at the first fault.
/// If that is its base or its balance, `outcome` has the flaw.
bool tc_is_support_free(tc_arena *arena, const tc_pose *pose, tc_rules rules, tc_outcome *outcome);

/// All that can be said of a resting piece. `pose` gains its overhangs, in `arena`, each with its
/// verdict. The support is estimated from `samples` columns, or left out if that is 0.
tc_outcome tc_examine(tc_arena *arena, tc_pose *pose, tc_rules rules, int samples);

/// Fills in the `limit` and `needed` of an overhang of `pose` that tc_examine() found to need
/// support. It may be a copy, such as an outcome's `worst`. It takes two slices.
void tc_explain_overhang(tc_arena *arena, const tc_pose *pose, tc_rules rules,
                         tc_overhang *overhang);

/// What the slopes alone say, for ranking pieces that need support. It is never support-free.
tc_outcome tc_estimate(tc_arena *arena, const tc_pose *pose, tc_rules rules);

/// Whether a cut piece is one body for each of the part's. Adds to `flaws` if it is thin.
/// A plane that cuts nothing will do if it has bodies on both sides.
bool tc_check_cut(tc_arena *arena, const tc_piece *piece, tc_rules rules, unsigned *flaws);

/// What an examination made of a facet.
typedef enum {
    TC_FACET_PLAIN,
    TC_FACET_SPANNED,  ///< part of a bridge, a bore or a ledge
    TC_FACET_SUPPORTED ///< in need of support, or beside a keel or a tip that is
} tc_mark;

/// The mark of the triangle that a walk over an examined piece is at.
tc_mark tc_mark_of(const tc_pose *pose, const tc_walk *walk);
