// Candidate splits drawn from the whole mesh, where no one section tells the story: parts that vary
// along their length, and sections with holes or several outlines.
//
// For a given way of resting, some of the mesh would need support. A cut works when it leaves all
// of that to the other piece, so the cuts at one angle form a band.
#pragma once

#include "geometry/separation.h"
#include "planner/view.h"
#include "printability/overhang.h"
#include "terrain/terrain.h"

/// What hems in a cut on which both pieces are to rest, tips aside.
typedef struct {
    /// `right` is the highest point that needs support from below, and `left` the lowest that would
    /// need it upside down. Where there is none, they are the ends of the silhouette.
    tc_strait strait;
    int faces[2]; ///< that hold those two points, by TC_LEFT and TC_RIGHT, or -1
} tc_needs;

/// O(n).
tc_needs tc_needs_at(const tc_view *view, double angle, double allowance);

/// Bands with both pieces on the cut: at each of `angles`, and wherever a sweep finds one.
tc_splits tc_common_base_bands(tc_arena *arena, const tc_view *view, double allowance,
                               tc_reals angles);

/// Bands with a piece on one of the largest walls. The other rests on a wall too, or on a cut at
/// one of `angles`.
tc_splits tc_general_bands(tc_arena *arena, const tc_view *view, double allowance, tc_reals angles);

/// Narrows a band so that no piece that rests on the cut has a hanging tip. O(n).
void tc_avoid_tips(tc_arena *arena, const tc_view *view, tc_split *band);

/// Adds `band` if it is open within the tolerance.
void tc_add_band(tc_arena *arena, const tc_view *view, tc_splits *bands, tc_split band);

/// Candidates use this share of a face's slack, which leaves the rest for the check.
#define TC_SEARCH_SLACK 0.5
