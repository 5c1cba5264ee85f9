// A process that works on one part and ends. Whatever befalls it costs that part alone, and all of
// its memory goes back to the system.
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

/// Takes what is waiting on `channel`. Returns false once no more will come.
bool listen_to(worker *w);

/// Waits for the end of a worker that has fallen silent. Returns whether the part's earlier line is
/// still good. If not, `line` is the new one, which is NULL only if memory ran out.
bool conclude_worker(worker *w);

void stop_worker(worker *w);
