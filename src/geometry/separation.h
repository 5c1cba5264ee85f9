// The lines that keep one convex set on their left and another on their right.
#pragma once

#include "geometry/vector.h"

/// The two points that hem in the lines at some angle.
typedef struct {
    tc_vec2 left;  ///< the lowest point of the set on the left
    tc_vec2 right; ///< the highest point of the set on the right
} tc_strait;

/// Two convex sets, known only by their extreme points.
typedef struct {
    tc_strait (*strait)(const void *sets, double angle);
    const void *sets;
    double tolerance; ///< by which they may overlap
} tc_separation;

/// The offsets of the lines at `angle` that pass through `strait`.
tc_range tc_strait_offsets(tc_strait strait, double angle);

/// How far a line at `angle` must turn, counter-clockwise if `sense` is 1 and clockwise if it is
/// -1, before it can pass through `strait` within `tolerance`.
double tc_strait_turn(tc_strait strait, double angle, int sense, double tolerance);

/// Narrows `angles` to the first and the last of them at which a line separates the sets. The
/// result is empty if there is none.
tc_range tc_separating_angles(const tc_separation *separation, tc_range angles);
