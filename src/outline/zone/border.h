// A region's edges, with what the trimming needs to know about each, cut into short strands.
#pragma once

#include "outline/zone/notches.h"
#include "outline/zone/tool.h"

/// An edge and the corner that it starts at. It ends where the next entry starts.
typedef struct {
    tc_vec2 from, along;
    double length;
    double bulge;  ///< the tangent of a quarter of the corner's turn; positive if it is convex
    double mitre;  ///< how much the two edges' offsets cut from each other at a reflex corner
    double turned; ///< no less than all turns so far, left or right, with TC_KINK for each kink
} tc_border_edge;

/// A chain is **tame** if its corners turn by less than half a turn in all, and the offsets of its
/// edges meet in plain mitres that leave something of each. Its offset is then the graph of a
/// function, and so the upper envelope of all that the chain sweeps: it cannot cut itself.
/// Edges i to j are tame if their `turned` differ by less than this.
#define TC_TAME 3.0

/// What a corner adds to `turned` if no tame chain may pass it.
#define TC_KINK 4.0

/// A short and nearly straight run of edges, `first` up to but without `end`.
typedef struct {
    int first, end;
    int before; ///< the edge that leads to `first`
    int notch;
} tc_strand;

/// Strands whose traces no other edge can hide, `first` up to but without `end`: a notch, a run
/// along the hull, or all that is not parted in that way.
typedef struct {
    int first, end;
    int before; ///< the notch that shares the first corner, and may hide its trace too; or -1
    bool on_hull;
} tc_notch;

typedef struct {
    tc_border_edge *edges; ///< ring after ring, each closed by an entry that only has `from`
    TC_LIST(tc_strand) strands;
    TC_LIST(tc_notch) notches;
} tc_border;

/// A copy of `ring`, less `origin` and perhaps reversed, without repeated or collinear corners.
/// It is empty if fewer than three remain.
tc_ring tc_clean_ring(tc_arena *arena, tc_ring ring, tc_vec2 origin, bool reversed);

/// The border of clean `rings`, which lie within a box of the given `area`. The `stretches` part
/// the first ring, if there are any. O(n log m).
tc_border tc_border_of(tc_arena *arena, tc_rings rings, tc_stretches stretches, double area,
                       const tc_tool *tool);
