#include "base/parallel.h"

#include "base/order.h"

#include <pthread.h>
#include <unistd.h>

typedef struct worker worker;

typedef struct {
    tc_task *task;
    tc_taker *take; ///< or NULL
    void *context;
    int count;
    tc_crew *crew;
    pthread_mutex_t lock; ///< for all that follows, and for `take`
    pthread_cond_t room;  ///< for another task to run ahead
    worker *team;
    int size, started;
    int next, taken;
    bool *done; ///< of each task
    bool over;
} queue;

struct worker {
    queue *tasks;
    tc_arena arena; ///< a root, because an arena records failure in its root without a lock
    pthread_t thread;
};

static void *help(void *argument);

static void hire(queue *q) {
    for (; q->started < tc_min(q->size, 1 + q->count - q->next); q->started++) {
        worker *next = &q->team[q->started];
        next->tasks = q;
        if (++q->crew->helpers >= q->crew->size ||
            pthread_create(&next->thread, NULL, help, next) != 0) {
            q->crew->helpers--;
            return;
        }
    }
}

static void work(queue *q, tc_arena *arena) {
    pthread_mutex_lock(&q->lock);
    while (q->next < q->count && !q->over) {
        if (q->take && q->next == q->taken + TC_MOST_AHEAD) {
            pthread_cond_wait(&q->room, &q->lock);
            continue;
        }
        int index = q->next++;
        hire(q);
        pthread_mutex_unlock(&q->lock);
        q->task(arena, q->context, index);
        pthread_mutex_lock(&q->lock);
        q->done[index] = true;
        q->over |= tc_exhausted(arena);
        while (q->take && !q->over && q->taken < q->count && q->done[q->taken])
            q->over = !q->take(q->context, q->taken++);
        pthread_cond_broadcast(&q->room);
    }
    pthread_mutex_unlock(&q->lock);
}

static void *help(void *argument) {
    worker *self = argument;
    work(self->tasks, &self->arena);
    self->tasks->crew->helpers--;
    return NULL;
}

// Nobody is hired once the caller has run out of tasks. While it waits, its thread is spare.
void tc_run_ahead(tc_arena *arena, tc_task *task, tc_taker *take, void *context, int count,
                  tc_crew *crew) {
    // Only the first use of a crew can find no size, and then it has no helpers yet.
    if (crew->size <= 0 && count > 1)
        crew->size = tc_max(1, (int)sysconf(_SC_NPROCESSORS_ONLN));
    tc_arena scratch = tc_scratch(arena);
    int size = tc_max(1, tc_min(crew->size, count));
    queue q = {task,
               take,
               context,
               count,
               crew,
               PTHREAD_MUTEX_INITIALIZER,
               PTHREAD_COND_INITIALIZER,
               TC_NEW(&scratch, worker, size),
               size,
               .started = 1,
               .done = TC_NEW(&scratch, bool, count)};
    if (q.team && q.done)
        work(&q, &q.team->arena);
    for (int i = 1; i < q.started; i++) {
        crew->helpers--;
        pthread_join(q.team[i].thread, NULL);
        crew->helpers++;
    }
    for (int i = 0; q.team && i < q.started; i++)
        tc_arena_adopt(arena, &q.team[i].arena);
    pthread_cond_destroy(&q.room);
    pthread_mutex_destroy(&q.lock);
    tc_arena_free(&scratch);
}

void tc_run_tasks(tc_arena *arena, tc_task *task, void *context, int count, tc_crew *crew) {
    tc_run_ahead(arena, task, NULL, context, count, crew);
}
