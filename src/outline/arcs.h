// An offset is worked out on chords. This gives it back the arcs that they stood for.
#pragma once

#include "outline/shape.h"

/// Replaces each run of edges in `result` that follows an arc of `shape`, offset by `delta`, within
/// the arc tolerance, by that arc. It changes nothing if rings would then cross. O(n log n).
void tc_restore_arcs(tc_shape *result, const tc_shape *shape, double delta);
