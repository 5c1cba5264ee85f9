// Keeps a number of workers busy until every part has its line.
#pragma once

#include "cli/batch/part.h"
#include "cli/batch/progress.h"
#include "cli/batch/results.h"

typedef struct {
    int jobs;    ///< how many parts are in hand at once; 0 for one on each processor
    int seconds; ///< of processor time for each; 0 for any
} pool_limits;

/// Settles and counts every part. Complains and returns false if the run itself cannot go on.
bool work_through(catalogue *parts, const recipe *r, pool_limits limits, results *out,
                  progress *counts);
