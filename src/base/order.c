#include "base/order.h"

#include <stdlib.h>

static inline bool precedes(tc_ranked a, tc_ranked b) {
    return (a.key < b.key) | ((a.key == b.key) & (a.item < b.item));
}

static int compare_ranked(const void *left, const void *right) {
    const tc_ranked *a = left, *b = right;
    return precedes(*b, *a) - precedes(*a, *b);
}

static void swap(tc_ranked *a, tc_ranked *b) {
    tc_ranked held = *a;
    *a = *b;
    *b = held;
}

/// Moves what precedes a pivot to the front, without a branch, and returns the pivot's place.
static int partition(tc_ranked *at, int count) {
    tc_ranked *a = at + count / 4, *b = at + count / 2, *c = at + count - 1 - count / 4;
    bool rising = precedes(*a, *b);
    swap(rising == precedes(*b, *c) ? b : rising == precedes(*a, *c) ? c : a, at + count - 1);
    tc_ranked pivot = at[count - 1];
    int front = 0;
    for (int i = 0; i < count - 1; i++) {
        bool before = precedes(at[i], pivot);
        swap(at + i, at + front);
        front += before;
    }
    swap(at + front, at + count - 1);
    return front;
}

/// Quicksort with the comparison inlined. Where the pivots keep being bad, the C library takes
/// over.
static void sort(tc_ranked *at, int count, int patience) {
    enum {
        FEW = 16
    };
    for (; count > FEW; patience--) {
        if (patience == 0) {
            qsort(at, (size_t)count, sizeof *at, compare_ranked);
            return;
        }
        int pivot = partition(at, count);
        sort(at + pivot + 1, count - pivot - 1, patience - 1);
        count = pivot;
    }
    for (int i = 1; i < count; i++) {
        tc_ranked next = at[i];
        int k = i;
        for (; k > 0 && precedes(next, at[k - 1]); k--)
            at[k] = at[k - 1];
        at[k] = next;
    }
}

void tc_rank(tc_ranking ranking) {
    enum {
        PATIENCE = 48 ///< levels, where 31 would do with perfect pivots
    };
    sort(ranking.at, ranking.count, PATIENCE);
}

int tc_rank_from(tc_ranking ranking, double key) {
    int low = 0;
    for (int high = ranking.count; low < high;) {
        int middle = low + (high - low) / 2;
        if (ranking.at[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

tc_groups tc_group(tc_arena *arena, const int *labels, int count, int group_count) {
    tc_groups groups = {TC_NEW(arena, int, group_count + 1), TC_NEW(arena, int, count)};
    if (tc_exhausted(arena))
        return (tc_groups){0};
    for (int i = 0; i < count; i++)
        groups.start[labels[i]]++;
    for (int g = 0; g < group_count; g++)
        groups.start[g + 1] += groups.start[g];
    for (int i = count - 1; i >= 0; i--)
        groups.items[--groups.start[labels[i]]] = i;
    return groups;
}

int *tc_sets(tc_arena *arena, int count) {
    int *sets = TC_NEW(arena, int, count);
    for (int i = 0; sets && i < count; i++)
        sets[i] = i;
    return sets;
}

void tc_join(int *sets, int a, int b) {
    a = tc_set_of(sets, a);
    b = tc_set_of(sets, b);
    sets[tc_max(a, b)] = tc_min(a, b);
}
