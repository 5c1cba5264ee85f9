// The lines of a result file. docs/batch.schema.json is the contract.
#pragma once

#include "cli/cli.h"

#include <stdint.h>
#include <sys/types.h>

/// 64-bit FNV-1a. Stamps, shards and folder names rest on it, so it can never change.
typedef uint64_t digest;

#define EMPTY_DIGEST UINT64_C(0xcbf29ce484222325)

/// The digest of what `sum` stands for, followed by `bytes`.
digest digest_more(digest sum, const void *bytes, size_t size);

digest digest_of(const char *text);

/// What a plan was made from. It stays good for as long as both are the same.
typedef struct {
    digest content, settings;
    digest export; ///< of the plan.json that was exported, if any
} stamp;

/// Numbers of lines.
typedef struct {
    long lines, failed;
    long
        out_of_reach; ///< those that failed by their file or folder, which says nothing of the part
    long need_support, support_free[TC_GENERAL + 1];
} tally;

void add_tally(tally *sum, tally more);

/// What a line says, in brief. With --each-body a file may have a line for each body. They stay
/// together, and count as one with the sums of their tallies and of their exports' digests.
typedef struct {
    tally tally;
    stamp stamp;      ///< all zeros if it has none
    int body, bodies; ///< as in a subject
} outcome;

void add_outcome(outcome *sum, outcome more);

/// What a line is about.
typedef struct {
    const char *path;
    int body;   ///< from 1, or 0 for the whole file
    int bodies; ///< of the file if each has a line, and else 0
} subject;

/// Where a line is stored, with its newline. A length of 0 means that there is none.
typedef struct {
    int descriptor;
    off_t offset;
    size_t length;
    outcome outcome;
} stored_line;

/// The line for a plan, given as JSON, which was exported to `folder` unless that is NULL.
/// Returns text for free(), or NULL if memory ran out.
char *plan_line(subject part, const char *json, stamp made_from, const char *folder);

/// The same for a part that failed.
char *error_line(subject part, const char *code, const char *message);

const char *error_code(tc_status status);

/// Reads a line. Returns the path of its part, or NULL if it is no result. `message`, which may be
/// NULL, gets the message of an error line. Both are for free().
char *read_line(const char *line, size_t length, outcome *brief, char **message);

/// Whether a line that cannot be read looks like what a kill or a power cut leaves of a result.
bool is_torn(const char *line);
