#include "base/order.h"

#include <stdlib.h>

static int compare_ranked(const void *left, const void *right) {
    const tc_ranked *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

void tc_rank(tc_ranking ranking) {
    if (ranking.count > 1)
        qsort(ranking.at, (size_t)ranking.count, sizeof *ranking.at, compare_ranked);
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
