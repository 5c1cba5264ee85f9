// Whether a piece stays up while it is printed.
#pragma once

#include "printability/overhang.h"

/// Of the worst body. The base is the convex hull of its first layer.
typedef struct {
    double slenderness; ///< its height over the width of its base
    double overbalance; ///< how far its centre of mass ever is beyond the base and the brim, or 0
} tc_balance;

static inline bool balance_holds(tc_balance balance, tc_rules rules) {
    return balance.overbalance == 0 && balance.slenderness <= rules.max_slenderness;
}

/// All 0 if the rules set no limit. With `on_supports`, what needs support adds its shadow to the
/// base, and only the finished piece is weighed. It takes a visit to the corners that face down,
/// and one to every facet only if some of those are beyond the brim.
tc_balance tc_balance_of(tc_arena *arena, const tc_pose *pose, tc_rules rules, bool on_supports);
