#include "base/runs.h"

#include <string.h>

typedef struct {
    int *items, *spare;
    tc_comparison *compare;
    const void *context;
} sorter;

static bool falls(const sorter *s, int index) {
    return s->compare(s->context, s->items[index - 1], s->items[index]) > 0;
}

/// Returns the end of the run that starts at `first`, and turns it round if it falls.
static int take_run(const sorter *s, int first, int count) {
    int end = first + 1;
    bool falling = end < count && falls(s, end++);
    while (end < count && falls(s, end) == falling)
        end++;
    for (int *low = s->items + first, *high = s->items + end - 1; falling && low < high;) {
        int held = *low;
        *low++ = *high;
        *high-- = held;
    }
    return end;
}

/// Merges `count` runs, which lie between the given `bounds`.
static void merge(const sorter *s, const int *bounds, int count) {
    if (count < 2)
        return;
    merge(s, bounds, count / 2);
    merge(s, bounds + count / 2, count - count / 2);
    int to = bounds[0], right = bounds[count / 2], waiting = right - to;
    memcpy(s->spare, s->items + to, (size_t)waiting * sizeof *s->spare);
    for (int left = 0; left < waiting; to++) {
        bool overtakes =
            right < bounds[count] && s->compare(s->context, s->spare[left], s->items[right]) > 0;
        s->items[to] = *(overtakes ? s->items + right : s->spare + left);
        right += overtakes;
        left += !overtakes;
    }
}

void tc_sort_runs(tc_arena *arena, tc_ints items, tc_comparison *compare, const void *context) {
    tc_arena scratch = tc_scratch(arena);
    sorter s = {items.at, TC_NEW(&scratch, int, items.count), compare, context};
    int *bounds = TC_NEW(&scratch, int, items.count / 2 + 2), runs = 0;
    if (s.spare && bounds) {
        for (; bounds[runs] < items.count; runs++)
            bounds[runs + 1] = take_run(&s, bounds[runs], items.count);
        merge(&s, bounds, runs);
    }
    tc_arena_free(&scratch);
}
