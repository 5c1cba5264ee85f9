// Closed curves of segments and circular arcs.
#pragma once

#include "geometry/ring.h"

/// An arc leads to the next corner. `bulge` is the tangent of a quarter of its sweep: positive if
/// it turns left, and 0 for a segment.
typedef struct {
    tc_vec2 at;
    double bulge;
} tc_corner;

/// Material is on the left, as with a ring.
typedef TC_LIST(tc_corner) tc_contour;
typedef TC_LIST(tc_contour) tc_contours;

/// Positive for an outline, negative for a hole. Arcs count in full.
double tc_contour_area(tc_contour contour);

/// How many chords keep within `sagitta` of the arc over `chord`.
int tc_chords_needed(tc_vec2 chord, double bulge, double sagitta);

/// Replaces each arc by equal chords that end on it and stray from it by at most `sagitta`, which
/// is positive. A contour of two arcs gets at least four corners.
tc_ring tc_flatten(tc_arena *arena, tc_contour contour, double sagitta);

/// The outlines that lie in no hole, in their order. Contours may touch at corners, but do not
/// cross. O(n log n) and a step for each pair of an outline and a hole's edge that are abreast.
tc_contours tc_outermost(tc_arena *arena, tc_contours contours);
