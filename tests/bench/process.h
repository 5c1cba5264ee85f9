// Times whole runs of programs, on files in a temporary folder.
#pragma once

#include "base/arena.h"

typedef struct {
    double seconds; ///< by the clock; NAN if the run failed
    double bytes;   ///< of peak memory
} cost;

/// In seconds.
double wall_clock(void);

/// Runs the program `words[0]`. The words end with NULL. Its results go to the file `output`, and
/// its messages nowhere.
cost run(const char *const *words, const char *output);

/// A new folder, for remove_folder(). The benchmark ends if there can be none.
const char *make_folder(tc_arena *arena);

void remove_folder(const char *folder);

const char *path_in(tc_arena *arena, const char *folder, const char *name);

/// What the benchmark asks of a plan.
typedef struct {
    int pieces; ///< 0 if the file is no plan
    bool support_free;
    double support; ///< its volume
} outcome;

outcome read_outcome(const char *path);

/// Prints a row: a ratio, the bound that it is meant to keep, and the two figures that it is of.
void print_ratio(const char *name, double first, double second, const char *unit,
                 const char *target);
