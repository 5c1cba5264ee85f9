// Counts the finished parts, and keeps the user informed on standard error.
#pragma once

#include "cli/batch/line.h"
#include "cli/status_line.h"

/// Starts as `{.total = parts}`.
typedef struct {
    long total, done, reused; ///< files
    tally tally;
    long reused_lines;
    double began; ///< when the first part that is not reused began
} progress;

void count_part(progress *p, outcome brief, bool reused);

/// On a terminal, shows how far the run is and the time left, a few times a second at most.
void show_progress(progress *p);

/// Prints the count by kind.
void sum_up(const progress *p);

/// complain(), for text that holds names which nobody typed: control characters become '?'.
__attribute__((format(printf, 1, 2))) void tell(const char *format, ...);
