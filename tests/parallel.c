// Tasks on threads, and the arenas that they work in.
#include "base/parallel.h"
#include "support/suite.h"

#include <stdint.h>

SUITE(parallel);

enum {
    TASKS = 200
};

typedef struct {
    tc_crew *crew;
    int wanted, failing;
    int *results[TASKS];
    atomic_int taken, busy, most_busy, too_far_ahead;
} loop_state;

static void spin(tc_arena *unused, void *context, int index) {
    (void)unused;
    loop_state *s = context;
    int busy = ++s->busy, most = s->most_busy;
    while (busy > most && !atomic_compare_exchange_weak(&s->most_busy, &most, busy))
        ;
    for (volatile int i = 0; i < 3000 * index; i++)
        ;
    s->busy--;
}

static void square(tc_arena *own, void *context, int index) {
    loop_state *s = context;
    s->too_far_ahead += index >= s->taken + TC_MOST_AHEAD;
    tc_run_tasks(own, spin, s, index % 5, s->crew);
    s->results[index] = tc_allocate(own, index == s->failing ? SIZE_MAX : 1, sizeof(int));
    if (s->results[index])
        *s->results[index] = index * index;
}

static bool take_square(void *context, int index) {
    loop_state *s = context;
    CHECK(index == s->taken && *s->results[index] == index * index);
    return ++s->taken < s->wanted;
}

Test(parallel, results_are_taken_in_order_and_nested_tasks_keep_to_the_crew) {
    for (int trial = 0; trial < 40; trial++) {
        tc_crew crew = {.size = 1 + trial % 10};
        loop_state s = {&crew, 1 + roll(rng, TASKS + 20), .failing = -1};
        tc_run_ahead(arena, square, take_square, &s, TASKS, &crew);
        CHECK(s.taken == tc_min(s.wanted, TASKS) && !s.too_far_ahead);
        CHECK(s.most_busy <= crew.size && crew.helpers == 0);
        CHECK(*s.results[s.taken - 1] == (s.taken - 1) * (s.taken - 1), "it outlives the loop");
    }
}

Test(parallel, a_task_that_runs_out_of_memory_ends_the_loop_before_its_result) {
    for (int trial = 0; trial < 20; trial++) {
        tc_arena own = {0};
        tc_crew crew = {.size = 1 + trial % 4};
        loop_state s = {&crew, TASKS, .failing = roll(rng, TASKS)};
        tc_run_ahead(&own, square, take_square, &s, TASKS, &crew);
        CHECK(tc_exhausted(&own) && s.taken <= s.failing && crew.helpers == 0);
        tc_arena_free(&own);
    }
}
