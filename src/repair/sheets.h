// A sheet is a set of facets that hang together across edges with just two facets.
#pragma once

#include "repair/mending.h"

typedef struct {
    int count;
    int *of;              ///< each facet
    tc_measure *measures; ///< of each sheet, from the surface's first point
} tc_sheets;

/// Filled holes may make up this much of a repaired surface. More would be guesswork.
#define TC_MOST_INVENTED 0.4

/// Whether too much would have to be made up to close a sheet on its own.
static inline bool is_shallow(const tc_measure *sheet) {
    double least_lid = v3_length(sheet->vector);
    return least_lid >= TC_MOST_INVENTED * (sheet->area + least_lid);
}

/// Whether a sheet faces one way, to within two or three degrees.
static inline bool is_flat(const tc_measure *sheet) {
    return v3_length(sheet->vector) >= 0.999 * sheet->area;
}

/// Finds the sheets, and winds each one alike: the way that most of its area has in the file.
/// `arena` holds the links, and gets the result. O(n).
tc_sheets tc_wind_sheets(tc_arena *arena, tc_mending *job, tc_linked *linked);

/// Whether the sheet of `side` ends on its edge: it does not run along it as often one way as the
/// other.
static inline bool ends_at(const tc_linked *linked, tc_sheets sheets, int side) {
    return !is_manifold(linked->around, side) &&
           edge_balance(linked, side, sheets.of, sheets.of[side / 3]) != 0;
}

/// The angle of the facet of `side`, counter-clockwise round the direction of `leader`, which is on
/// the same edge. Facets that coincide are ordered as if bodies had shrunk a little, and the more
/// so the higher their `rank`, from 0 to 1.
double tc_angle_in_fan(const tc_surface *surface, int leader, int side, double rank);

/// The same, such that sheets that coincide have the same order on each of their edges.
static inline double sheet_angle(const tc_surface *surface, tc_sheets sheets, int leader,
                                 int side) {
    int sheet = sheets.of[side / 3];
    return tc_angle_in_fan(surface, leader, side, (double)sheet / sheets.count);
}
