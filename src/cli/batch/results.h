// Keeps each line from the moment that it is made, and passes the lines on in path order.
//
// For a result file FILE, lines are appended to the journal FILE.partial as they come, and copied
// in order to FILE.partial.sorted. Only when that is complete does it replace FILE, and then the
// journal goes. So at every moment, each finished line is in FILE or in the journal.
#pragma once

#include "cli/batch/catalogue.h"

typedef struct {
    const char *name; ///< for messages
    /// The three files. They are NULL if the lines go to a stream, whose journal is a scratch file.
    char *path, *journal_path, *sorted_path;
    FILE *earlier, *journal;
    int output;  ///< the descriptor that gets the lines in order, or -1
    FILE *index; ///< a stored_line for each part, at its number
    long passed, waiting;
} results;

// These complain when they fail.

/// Whether `path` is a file or can become one, as against standard output, a pipe or a device.
bool is_resumable(const char *path);

/// Takes hold of `path`, or of standard output for "-". With `resume`, adds the lines of earlier
/// runs to `parts`. close_results() has to follow, even on failure.
bool open_results(results *r, const char *path, bool resume, catalogue *parts);

/// Puts a new line in the journal, and notes its place in `stored`.
bool store_line(results *r, const char *line, size_t length, stored_line *stored);

/// Makes `stored` the line of part `number`, and passes on the lines whose turn has come.
bool settle(results *r, long number, stored_line stored);

/// Whether finishing would replace a file that holds something.
bool would_replace(const results *r);

/// Puts the file in place, once every part is settled.
bool finish_results(results *r);

void close_results(results *r);
