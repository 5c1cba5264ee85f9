// The points of a ring at which rungs may stand, and the ring's course as seen from each.
#pragma once

#include "geometry/ring.h"

/// A corner, or a point of a long edge at which the band has regained its full width.
typedef struct {
    tc_vec2 at;
    int corner; ///< the nearer one
    short style;
    bool folded;
} tc_station;

typedef struct {
    tc_station *at;
    int count;
    struct tc_wire *wires; ///< from the first station to every eighth
} tc_stations;

/// `radii` are those of the band at each corner. O(n).
tc_stations tc_stations_of(tc_arena *arena, tc_ring ring, const double *radii);

/// The unit vector from the centroid of the ring behind station `s` to that of the ring ahead, each
/// as far as it stays within `horizon`. With a horizon of 0, it halves the turn at the station.
/// O(log n).
tc_vec2 tc_course_at(tc_stations all, int s, double horizon);
