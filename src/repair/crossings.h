// Where the facets of a closed manifold in general position pass through each other.
//
// An edge may pierce a facet. Two facets that cross do so along one seam, each of whose ends is a
// piercing or a corner that they share. Three seams meet where three facets cross.
#pragma once

#include "geometry/box_tree.h"
#include "mesh/solid.h"

/// A place where an edge or a seam passes through a facet.
typedef struct {
    int line;     ///< the side that leads the edge, or the seam's index
    double share; ///< of the way from the line's tail to its head
    int point, facet;
    bool enters; ///< whether it goes from the front of the facet to its back
} tc_passage;

/// By line, and then along it.
typedef struct {
    TC_LIST(tc_passage) all;
    int *start; ///< of the passages of each line, and one more for their end
} tc_passages;

/// Seen from the front of the first facet, the part of it that is behind the second is on the left.
typedef struct {
    int first, second; ///< facets, in ascending order
    int tail, head;    ///< points
} tc_seam;

typedef struct {
    tc_surface surface; ///< its points are followed by one for each piercing, and then by the rest
    const int *around;  ///< see tc_link_sides()
    tc_box_tree tree;   ///< of the facets
    tc_passages piercings, triples;
    TC_LIST(tc_seam) seams; ///< by their facets
} tc_crossings;

/// Which edges pierce which facets is decided exactly, after the points have been rounded by a few
/// units in the last place of the largest coordinate. Returns false if they are not in general
/// position, or if the work would be out of all proportion to the surface.
bool tc_find_crossings(tc_arena *arena, tc_surface surface, tc_crossings *crossings);

/// 1 if the way from `from` to `to` enters the facet from its front, -1 if from its back, else 0.
int tc_passes_through(const tc_surface *surface, int facet, tc_vec3 from, tc_vec3 to);

static inline tc_run passages_on(const tc_passages *passages, int line) {
    return (tc_run){passages->start[line], passages->start[line + 1]};
}
