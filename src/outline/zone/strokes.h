// Strokes: open runs of what is left of the traces, and how they are joined into contours.
#pragma once

#include "outline/contour.h"
#include "outline/zone/trace.h"

/// `count` corners, the last of which leads to `tail`.
typedef struct {
    tc_spot head, tail;
    int first, count;
} tc_stroke;

/// The strokes that one task has drawn.
typedef struct {
    TC_LIST(tc_stroke) strokes;
    tc_contour corners;
} tc_sketch;

typedef TC_LIST(tc_sketch) tc_sketches;

/// A length that is all rounding: a part of a trace that is shorter is dropped.
typedef struct {
    const tc_tool *tool;
    double grain;
} tc_nib;

/// Adds `part` of the trace to the last stroke if it starts where that ends, or else to a new one.
void tc_draw(tc_arena *arena, tc_sketch *sketch, tc_nib nib, const tc_trace *trace, tc_range part);

/// Adds `count` whole traces, each of which starts where the last stroke has got to.
void tc_draw_on(tc_arena *arena, tc_sketch *sketch, const tc_tool *tool, const tc_trace *traces,
                int count);

/// A copy with no room to spare.
tc_sketch tc_copy_sketch(tc_arena *arena, tc_sketch sketch);

/// Leads each stroke on to the one that starts nearest to its end, and adds `origin`. There are as
/// many heads as tails, so the contours close whatever the rounding was. Those without area are
/// dropped, and the rest are in the order of their first strokes. O(k log k).
tc_contours tc_join_strokes(tc_arena *arena, tc_sketches sketches, tc_nib nib, tc_vec2 origin);
