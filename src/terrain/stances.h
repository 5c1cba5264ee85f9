// The ways in which the piece made of a run of edges and a chord can rest.
#pragma once

#include "geometry/chord.h"
#include "terrain/turning.h"

typedef struct {
    tc_range cuts;  ///< the directions that the chord may have, as an edge that follows the run
    tc_range bases; ///< the directions that the base may have
    bool on_cut;    ///< whether the base is the chord itself
} tc_stance;

typedef TC_LIST(tc_stance) tc_stances;

/// Answers questions about runs of edges, each less than a lap long.
typedef struct {
    tc_turning turning;
    tc_chain *reaches;      ///< of each base, counted from it
    tc_groups reachers;     ///< of each edge: the bases that reach it, counted from it
    tc_range *allowed_tree; ///< a segment tree of bases_before() over the edges
} tc_stance_index;

/// O(n) time and space for a given allowance.
tc_stance_index tc_stance_index_create(tc_arena *arena, tc_terrain_problem problem);

/// Whether a piece that has at least the edges `inner`, and at most `outer`, might rest on one of
/// them. O(1) for a given allowance.
bool tc_may_rest_on_edge(const tc_stance_index *index, tc_chain inner, tc_chain outer);

/// The directions of a cut on which a piece that includes `edges`, and perhaps more, might rest,
/// unwrapped as an edge that follows them. O(log n).
tc_range tc_cuts_to_rest_on(const tc_stance_index *index, tc_chain edges);

/// Replaces `stances` with those of the piece whose boundary runs from one site to another.
/// O(log n) for a given allowance.
void tc_list_stances(tc_arena *arena, const tc_stance_index *index, tc_chord piece,
                     tc_stances *stances);

/// The direction of the base of `stance` when the chord runs at `cut`.
double tc_stance_base(const tc_stance_index *index, tc_stance stance, double cut);
