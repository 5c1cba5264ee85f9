// The cuts and poses of a plan that was written earlier.
#pragma once

#include "geometry/space.h"

typedef struct {
    tc_plane plane;
    bool discards, laps, is_apart;
} tc_saved_cut;

typedef struct {
    const int *sides; ///< of each cut: 1, -1, or 0 if it does not apply
    tc_vec3 up;
    double volume;
    const char *name;
} tc_saved_piece;

typedef struct tc_saved_plan {
    const char *file;
    tc_vec3 axis;
    double volume, length;      ///< of its part
    TC_LIST(tc_saved_cut) cuts; ///< each before those on its sides
    TC_LIST(tc_saved_piece) pieces;
} tc_saved_plan;
