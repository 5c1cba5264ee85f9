// Child processes for work that may crash, print or never end.
#pragma once

#include "io/file.h"

#include <sys/types.h>

typedef struct {
    pid_t id;
    int channel;  ///< leads to its standard input, and comes from its standard output
    int patience; ///< seconds of silence, after which it counts as stuck
} tc_child;

/// Runs in the child, which ends when this returns.
typedef void tc_child_work(const void *context);

/// Starts a child that may use `seconds` of processor time. It has none of the host's signal
/// handlers, and none of its files, and does not outlive it. Returns whether it started.
bool tc_child_start(tc_child *child, int seconds, tc_child_work *work, const void *context);

/// Each of these fails if the other side has ended or is stuck.
bool tc_child_send(const tc_child *child, const void *data, size_t size);
bool tc_child_receive(const tc_child *child, void *data, size_t size);

/// All that comes until the other side ends or is stuck.
tc_bytes tc_child_receive_rest(tc_arena *arena, const tc_child *child);

/// Ends the child, if it has not ended, and waits for it.
void tc_child_stop(const tc_child *child);

/// Lowers one of this process's limits, such as RLIMIT_AS. It is never raised.
void tc_lower_limit(int resource, size_t limit);
