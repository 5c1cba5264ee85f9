// Independent tasks on several threads.
#pragma once

#include "base/arena.h"

#include <stdatomic.h>

/// The threads that some work may use. Tasks that start tasks share one crew, and a thread that one
/// of them can spare goes to the next that asks. It starts as `{.size = n}`.
typedef struct {
    int size;           ///< with the caller's own thread; 0 for one on each processor
    atomic_int helpers; ///< how many are at work besides one
} tc_crew;

/// Does task number `index`. No other thread uses `arena` meanwhile, and what is left in it goes to
/// the arena of the caller.
typedef void tc_task(tc_arena *arena, void *context, int index);

/// Runs the tasks 0 to `count` - 1, starting them in that order. If a thread cannot be started, the
/// others do its share. If a task runs out of memory, some may be left undone.
void tc_run_tasks(tc_arena *arena, tc_task *task, void *context, int count, tc_crew *crew);

enum {
    TC_MOST_AHEAD = 8 ///< tasks of tc_run_ahead() that have started and are not yet taken
};

/// Takes the result of task `index`, and returns whether the next is wanted.
typedef bool tc_taker(void *context, int index);

/// A loop that may end early. Its results are taken one at a time and in order, while spare threads
/// run the tasks ahead. As long as no task reads what `take` writes, they change nothing but the
/// time.
void tc_run_ahead(tc_arena *arena, tc_task *task, tc_taker *take, void *context, int count,
                  tc_crew *crew);
