// The proposers. Each only suggests planes and poses to tc_try(), and may be wrong. A new one is a
// file here and a row of the table in search.c.
#pragma once

#include "measure/beam.h"
#include "planner/round.h"

typedef void tc_proposer(tc_arena *arena, tc_round *round);

/// No cut.
tc_proposer tc_propose_uncut;

/// A flat, shaved off so that the part can lie on it.
tc_proposer tc_propose_flats;

/// The same for one way up, if the part lies that way.
void tc_propose_flat_under(tc_arena *arena, tc_round *round, tc_vec3 up);

/// Lengthwise cuts that need no bridge, bore or ledge: the paper's splits, and the mesh's bands.
tc_proposer tc_propose_splits;

/// The planes in which the part is its own mirror image.
tc_proposer tc_propose_mirrors;

/// Lengthwise cuts through bores and along walls, which bridges, bores and ledges may free.
tc_proposer tc_propose_bores;

/// Cuts across the axis, at a shoulder, a flange or the face of a gear.
tc_proposer tc_propose_shoulders;

/// Lengthwise cuts spread over the section, and then near to the one with the least support.
tc_proposer tc_propose_samples;

/// Further cuts across for each piece of `tree` that is too long or too tall for the printer.
void tc_propose_lengths(tc_arena *arena, tc_round *round, const tc_tree *tree, bool standing_too);

/// Lengthwise cuts for a part that would stand along `up`, but is too wide for the bed.
void tc_propose_widths(tc_arena *arena, tc_round *round, tc_vec3 up);

typedef TC_LIST(tc_plane) tc_planes;

/// The levels along the axis at which a cut across might free both pieces, the likeliest first.
tc_reals tc_shoulders(tc_arena *arena, const tc_view *view, double allowance);

/// Lengthwise planes through and between the corners of the section, the likeliest first.
tc_planes tc_corner_planes(tc_arena *arena, const tc_view *view);
