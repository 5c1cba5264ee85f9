#include "base/parallel.h"

#include "base/order.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

typedef struct {
    tc_task *task;
    void *context;
    int count;
    atomic_int next;
} queue;

/// Each worker's arena is a root, because an arena records failure in its root without a lock.
typedef struct {
    queue *tasks;
    tc_arena *arena;
    pthread_t thread;
} worker;

static void *work(void *argument) {
    const worker *self = argument;
    queue *tasks = self->tasks;
    for (int i = tasks->next++; i < tasks->count && !tc_exhausted(self->arena); i = tasks->next++)
        tasks->task(self->arena, tasks->context, i);
    return NULL;
}

static int team_size(int count, int threads) {
    if (threads <= 0 && count > 1)
        threads = (int)sysconf(_SC_NPROCESSORS_ONLN);
    return tc_max(1, tc_min(threads, count));
}

tc_arenas tc_run_tasks(tc_arena *arena, tc_task *task, void *context, int count, int threads) {
    int size = team_size(count, threads);
    tc_arenas arenas = {TC_NEW(arena, tc_arena, size), size, size};
    worker *team = TC_NEW(arena, worker, size);
    if (!arenas.at || !team)
        return (tc_arenas){0};

    queue tasks = {.task = task, .context = context, .count = count};
    for (int i = 0; i < size; i++)
        team[i] = (worker){.tasks = &tasks, .arena = &arenas.at[i]};
    int started = 1;
    while (started < size && pthread_create(&team[started].thread, NULL, work, &team[started]) == 0)
        started++;
    work(&team[0]);
    for (int i = 1; i < started; i++)
        pthread_join(team[i].thread, NULL);

    for (int i = 0; i < started; i++)
        if (tc_exhausted(&arenas.at[i]))
            tc_exhaust(arena);
    return arenas;
}

void tc_arenas_free(tc_arenas arenas) {
    for (int i = 0; i < arenas.count; i++)
        tc_arena_free(&arenas.at[i]);
}
