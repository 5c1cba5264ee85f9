// The parts of a run in path order, each with the line that an earlier run left for it.
//
// Entries are sorted on disk, by merging, so memory does not grow with their number.
#pragma once

#include "cli/batch/line.h"

#include <limits.h>
#include <stdio.h>

/// What is known of a path. Its entries add up to one.
typedef struct {
    bool listed;         ///< whether this run is to plan it
    int cause;           ///< the errno of a folder that could not be listed
    stored_line earlier; ///< the last that was added
} facts;

typedef struct {
    facts facts;
    char path[PATH_MAX];
} entry;

enum {
    MOST_LOOSE = 1024,
    MOST_RUNS = 48
};

/// Starts as `{0}`.
typedef struct {
    struct loose_entry {
        facts facts;
        char *path;
        int order;
    } loose[MOST_LOOSE];
    int loose_count;
    FILE *runs[MOST_RUNS]; ///< a binary counter: run i is none, or 2^i sorted loads of `loose`
    FILE *sorted;
    long parts, strays; ///< once sorted: paths that are listed, and those with only a line
} catalogue;

// These complain when they fail.

/// `path` is shorter than PATH_MAX.
bool add_entry(catalogue *c, const char *path, facts known);

/// Ends the adding. O(n log n).
bool sort_catalogue(catalogue *c);

/// Gives each of the `parts` in turn.
bool next_part(catalogue *c, entry *part);

void free_catalogue(catalogue *c);
