// Ways to arrange the integers 0..n-1: ranked by a key, grouped by a label, or joined into sets.
#pragma once

#include "base/arena.h"

typedef struct {
    double key;
    int item;
} tc_ranked;

typedef TC_LIST(tc_ranked) tc_ranking;

/// Sorts by ascending key. Ties go by item, so the result does not depend on the C library.
void tc_rank(tc_ranking ranking);

/// The first place in a sorted `ranking` whose key is at least `key`, or its count. O(log n).
int tc_rank_from(tc_ranking ranking, double key);

/// Group g holds `items[start[g]]` up to, but without, `items[start[g + 1]]`, in ascending order.
typedef struct {
    int *start, *items;
} tc_groups;

/// Groups the items by `labels[item]`, which is less than `group_count`. O(n).
tc_groups tc_group(tc_arena *arena, const int *labels, int count, int group_count);

/// Disjoint sets, each of one item at first.
int *tc_sets(tc_arena *arena, int count);

/// The least item of the set that holds `item`.
static inline int tc_set_of(int *sets, int item) {
    while (sets[item] != item) {
        sets[item] = sets[sets[item]];
        item = sets[item];
    }
    return item;
}

void tc_join(int *sets, int a, int b);

static inline int tc_min(int a, int b) {
    return a < b ? a : b;
}

static inline int tc_max(int a, int b) {
    return a > b ? a : b;
}

/// `index` modulo `count`, never negative.
static inline int tc_wrap(int index, int count) {
    if (index >= 0 && index < count)
        return index; // which spares a division
    int rest = index % count;
    return rest < 0 ? rest + count : rest;
}

/// How many times `index` has gone round a cycle of `count`: the quotient that goes with tc_wrap.
static inline int tc_laps(int index, int count) {
    return index >= 0 && index < count ? 0 : (index - tc_wrap(index, count)) / count;
}
