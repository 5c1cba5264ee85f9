// What the steps of a repair share.
#pragma once

#include "base/error.h"
#include "mesh/surface.h"

/// Where the making of a solid reports to, and what its steps tell each other.
typedef struct {
    tc_arena *arena; ///< of the warnings
    tc_warnings *warnings;
    tc_error *error;
    double tolerance, hair; ///< see tc_solid
    int invented;           ///< how many of the last facets fill holes, and may be wound either way
    int reversed;           ///< how many of the file's facets have been turned over
    bool two_sided; ///< whether the file has its facets both ways, so that windings mean nothing
    bool is_all_subtracted; ///< whether the negative volumes have left nothing
} tc_mending;

typedef struct {
    tc_surface surface;
    int *around; ///< see tc_link_sides()
    int open;    ///< the number of edges with an odd number of facets
    int crowd;   ///< the most facets on one edge, or 0 if none has more than two
} tc_linked;

/// The work at an edge grows with the cube of its facets, so a mesh with more than this on one edge
/// is not repaired.
#define TC_LARGEST_CROWD 128

/// Links the sides of `surface`, which is borrowed. O(n).
tc_linked tc_link(tc_arena *arena, tc_surface surface);

/// Links the sides afresh. `arena` holds the old links.
void tc_relink(tc_arena *arena, tc_linked *linked);

/// Removes the facets that are `unwanted`, keeps the order of the rest, and links them afresh.
/// Returns how many went.
int tc_drop_facets(tc_arena *arena, tc_linked *linked, const bool *unwanted);

/// Replaces each point with the one that stands for its set, drops the facets that collapse, and
/// links the rest afresh.
void tc_merge_points(tc_arena *arena, tc_linked *linked, int *sets);

/// The number of facets on the edge of `side`.
static inline int facets_on_edge(const int *around, int side) {
    int facets = 1;
    for (int other = around[side]; other != side; other = around[other])
        facets++;
    return facets;
}

/// Whether `side` is the one that stands for an edge with an odd number of facets.
static inline bool leads_open_edge(const int *around, int side) {
    return !is_manifold(around, side) && leads_edge(around, side) &&
           facets_on_edge(around, side) % 2 == 1;
}

/// How many more of the sides on an edge run the way of `side` than against it. If there are
/// `labels`, one for each facet, only those with `label` count.
static inline int edge_balance(const tc_linked *linked, int side, const int *labels, int label) {
    int balance = 0, other = side;
    do {
        if (!labels || labels[other / 3] == label)
            balance +=
                side_tail(&linked->surface, other) == side_tail(&linked->surface, side) ? 1 : -1;
    } while ((other = linked->around[other]) != side);
    return balance;
}

static inline tc_vec3 side_vector(const tc_surface *surface, int side) {
    return v3_sub(surface->points.at[side_head(surface, side)],
                  surface->points.at[side_tail(surface, side)]);
}

static inline tc_vec3 side_middle(const tc_surface *surface, int side) {
    return v3_step(surface->points.at[side_tail(surface, side)], side_vector(surface, side), 0.5);
}

/// How far the facet's third corner is from the line of `side`.
static inline double height_over(const tc_surface *surface, int side) {
    double length = v3_length(side_vector(surface, side));
    return length > 0 ? 2 * v3_length(facet_area(surface, side / 3)) / length : 0;
}

static inline void turn_over(tc_surface *surface, int facet) {
    int first = facet_corner(surface, facet, 0);
    surface->corners.at[3 * facet] = facet_corner(surface, facet, 2);
    surface->corners.at[3 * facet + 2] = first;
}

int tc_longest_side(const tc_surface *surface, int facet);

/// Adds a facet, unless two of its corners are the same.
void tc_add_facet(tc_arena *arena, tc_ints *corners, int first, int second, int third);

/// Taken from the surface's first point, so that sums do not cancel far from the origin.
static inline tc_measure facet_measure(const tc_surface *surface, int facet) {
    return triangle_measure(triangle_from(facet_triangle(surface, facet), surface->points.at[0]));
}

/// The sum of facet_measure().
tc_measure tc_measure_surface(const tc_surface *surface);

typedef TC_LIST(tc_surface) tc_surfaces;

/// The surfaces one after the other. A single one is borrowed.
tc_surface tc_concatenate(tc_arena *arena, tc_surfaces surfaces);

/// A frame along the surface's long edges. Boxes that are square to it fit long facets well,
/// however the part is turned. O(n).
tc_frame tc_grain_of(const tc_surface *surface);

/// Whether a closed surface encloses more than a film as thick as the tolerance.
static inline bool encloses_volume(tc_measure measure, double tolerance) {
    return fabs(measure.volume) > measure.area * tolerance / 2;
}

/// How much of the surface a kind of repair has added or dropped.
typedef struct {
    int facets;
    double area;
    tc_vec3 place; ///< on the first of them
} tc_tally;

static inline void tally_facet(tc_tally *tally, const tc_surface *surface, int facet) {
    if (tally->facets++ == 0)
        tally->place = facet_centre(surface, facet);
    tally->area += v3_length(facet_area(surface, facet));
}

/// A place in a message: its format, and its arguments.
#define TC_PLACE "(%.6g, %.6g, %.6g)"
#define TC_AT(point) (point).x + 0.0, (point).y + 0.0, (point).z + 0.0
