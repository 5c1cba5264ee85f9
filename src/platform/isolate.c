#include "platform/child.h"
#include "platform/platform.h"

#include <unistd.h>

typedef struct {
    tc_risky_work *work;
    const void *context;
    int seconds;
} task;

/// The channel is also the child's standard output, where whatever it prints would spoil the
/// answer.
static void answer_parent(const void *context) {
    const task *t = context;
    close(STDOUT_FILENO);
    tc_arena arena = {0};
    tc_bytes answer = t->work(&arena, t->context);
    tc_child_send(&(tc_child){.channel = STDIN_FILENO, .patience = t->seconds}, answer.at,
                  answer.count);
}

bool tc_isolate(tc_arena *arena, int seconds, tc_risky_work *work, const void *context,
                tc_bytes *answer) {
    tc_child child;
    if (!tc_child_start(&child, seconds, answer_parent, &(task){work, context, seconds}))
        return false;
    *answer = tc_child_receive_rest(arena, &child);
    tc_child_stop(&child);
    return true;
}
