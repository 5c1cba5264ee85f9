// Independent tasks on several threads.
#pragma once

#include "base/arena.h"

/// Does task number `index`. Whatever it allocates comes from `arena`, which no other thread uses.
typedef void tc_task(tc_arena *arena, void *context, int index);

/// The arenas that hold what the tasks allocated, one for each thread.
typedef TC_LIST(tc_arena) tc_arenas;

/// Runs the tasks 0 to `count` - 1, in no fixed order, on up to `threads` threads: the caller's is
/// one, and 0 means one for each processor. If a thread cannot be started, the others do its share.
/// If a task runs out of memory, some may be left undone, and `arena` is exhausted.
tc_arenas tc_run_tasks(tc_arena *arena, tc_task *task, void *context, int count, int threads);

void tc_arenas_free(tc_arenas arenas);
