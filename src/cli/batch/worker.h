// A process that works on one part after another. Whatever befalls it costs the part in hand alone.
#pragma once

#include "cli/batch/part.h"

typedef struct {
    entry part;
    long number; ///< the part's place in path order
    int seconds; ///< of processor time that it may take, or 0 for any
    pid_t process;
    int channel;
    char *line; ///< as far as it has come, with a NUL after it; for free()
    size_t length, capacity;
} worker;

/// The number of processors that this process may run on.
int count_processors(void);

/// Starts on `w->part`. Returns false with errno set.
bool start_worker(worker *w, const recipe *r);

/// Takes what is waiting on `channel`. Returns false once no more will come for this part.
bool listen_to(worker *w);

/// Returns whether the part's earlier line is still good. If not, `line` is the new one, which is
/// NULL only if memory ran out. If the worker has ended, `process` becomes 0.
bool conclude_part(worker *w);

/// Whether a worker that has concluded a part may have another.
bool can_go_on(const worker *w);

/// Sets it to work on `w->part`.
void hand_over(worker *w);

/// Ends the process, if there still is one, and frees the line.
void stop_worker(worker *w);
