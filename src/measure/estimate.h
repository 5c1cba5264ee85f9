// The filament and the time that pieces take to print, from sums over their surfaces and without
// slicing. docs/strength.md has the model and its error.
#pragma once

#include "mesh/piece.h"
#include "printer/profile.h"

/// What the printer has to do for one piece, with its support and its brim.
typedef struct {
    double height, extruded_mm3;
    double level_seconds; ///< for the first layer and the skins, which take long enough to cool
    /// For all the rest, which is spread over the height: at full speed, and at the least speed.
    double rising_seconds, slowest_seconds;
} tc_workload;

/// Of a piece that is built along `up`, over `support` mm3 of columns. O(patches) at worst.
tc_workload tc_workload_of(const tc_piece *piece, tc_vec3 up, double support,
                           const tc_profile *profile);

/// Of `count` loose square pins, lying.
tc_workload tc_workload_of_pins(int count, double width, double length, const tc_profile *profile);

typedef struct {
    double grams, minutes;
} tc_print_cost;

/// Of `count` workloads. `plates` has a number for each, or is NULL if they share one plate. Pieces
/// on one plate let each other's layers cool, unless the profile prints them one by one. O(n^2).
tc_print_cost tc_print_cost_of(const tc_workload *workloads, const int *plates, int count,
                               const tc_profile *profile);
