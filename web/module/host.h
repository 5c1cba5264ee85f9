// What the module and its host, web/worker/worker.js, do for each other.
#pragma once

#include <stdbool.h>
#include <stddef.h>

/// `text` holds words that each end with a NUL: a task's name, and then those that follow "split".
/// Returns the status. Complaints go to standard error.
int run_words(char *text, size_t size);

/// Has the next task read its part afresh.
void forget_part(void);

/// Hands a copy of one part of the answer to the page.
void host_answer(const char *name, const void *bytes, size_t size);

/// Says that the part has been read, and what share of the planning is done.
void host_progress(double share);

/// Begins work that may crash or take over `seconds`. If it does, the page starts a new worker with
/// the same request, in which this call returns false.
bool host_begin_risk(int seconds);
void host_end_risk(void);

enum {
    HOST_UNREAD = -1,
    HOST_FACES_MISSING = -2
};

/// Returns the size of the binary STL that host_collect() then copies, or one of the above.
int host_convert_step(const void *text, size_t size);
void host_collect(void *bytes);
