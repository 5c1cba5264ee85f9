// The turning function of a polygon: each edge's direction, accumulated without wrapping.
//
// An edge is a base exactly when each later edge of the lap has turned from it by between
// 90 - A and 270 + A degrees. That takes the place of the paper's Lemma 2.1 and its trees of
// normals. It holds for any allowance A, and it rules out hanging tips, where the turn leaves that
// range although no edge faces down too far.
#pragma once

#include "geometry/hull_tree.h"
#include "terrain/terrain.h"

typedef struct {
    int count;
    tc_range *directions; ///< of each edge: all that it could have within the tolerance
    double least_turn;    ///< 90 - A degrees
} tc_turning;

tc_turning tc_turning_create(tc_arena *arena, tc_terrain_problem problem);

/// The directions of `edge`, which gain a turn with each lap.
static inline tc_range turning_at(const tc_turning *turning, int edge) {
    double laps = tc_laps(edge, turning->count);
    return range_shift(turning->directions[tc_wrap(edge, turning->count)], laps * TC_TURN);
}

/// The directions that a base may have if an edge that runs in `directions` comes after it.
static inline tc_range bases_before(const tc_turning *turning, tc_range directions) {
    return (tc_range){directions.low - TC_TURN + turning->least_turn,
                      directions.high - turning->least_turn};
}

/// The directions that a base may have if an edge that runs in `directions` comes before it.
static inline tc_range bases_after(const tc_turning *turning, tc_range directions) {
    return range_shift(bases_before(turning, directions), TC_TURN);
}

/// How far the boundary can be followed from a base before it needs support.
typedef struct {
    int edge;            ///< the last one reached: at most a lap less one edge away
    tc_range directions; ///< that remain for the base
} tc_reach;

/// Follows the boundary from `base`, forwards if `sense` is 1 and backwards if it is -1.
///
/// Two bases that reach the same edge forwards differ by 90 - A degrees or more, so at most
/// (270 + A) / (90 - A) of them do. Finding the reach of every edge therefore takes O(n) in all.
tc_reach tc_reach_from(const tc_turning *turning, int base, int sense);
