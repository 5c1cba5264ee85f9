// A facet that the file has both ways is two-faced. It is either on a wall between two bodies, or
// on a skin that was exported to be seen from both sides. Its neighbours tell which.
#include "repair/repeats.h"

#include <stdlib.h>

/// A facet's corners in ascending order, and 1 if it is wound that way or -1 if not.
typedef struct {
    int corners[3], winding, facet;
} triple;

static triple triple_of(const tc_surface *surface, int facet) {
    int side = 3 * facet;
    for (int other = side + 1; other < 3 * facet + 3; other++)
        if (side_tail(surface, other) < side_tail(surface, side))
            side = other;
    int next = side_head(surface, side), last = side_apex(surface, side);
    return (triple){{side_tail(surface, side), tc_min(next, last), tc_max(next, last)},
                    next < last ? 1 : -1,
                    facet};
}

static int compare_corners(const triple *a, const triple *b) {
    for (int k = 0; k < 3; k++)
        if (a->corners[k] != b->corners[k])
            return a->corners[k] - b->corners[k];
    return 0;
}

static int compare_triples(const void *left, const void *right) {
    const triple *a = left, *b = right;
    int order = compare_corners(a, b);
    return order != 0 ? order : a->facet - b->facet;
}

/// What becomes of a facet.
enum {
    PLAIN,
    TWO_FACED,
    COPY, ///< of a plain one, and wound the same way
    DROPPED
};

/// Gives each facet its role. Of those with the same corners, pairs that cancel are dropped.
static void find_copies(tc_arena *arena, const tc_surface *surface, int *roles) {
    int count = facet_count(surface);
    triple *triples = TC_NEW(arena, triple, count);
    if (!triples)
        return;
    for (int facet = 0; facet < count; facet++)
        triples[facet] = triple_of(surface, facet);
    qsort(triples, (size_t)count, sizeof *triples, compare_triples);
    for (int first = 0, end = 0; first < count; first = end) {
        int winding = 0;
        for (; end < count && compare_corners(&triples[first], &triples[end]) == 0; end++)
            winding += triples[end].winding;
        for (int i = first, kept = 0; i < end; i++) {
            bool stays = triples[i].winding * winding > 0 && kept < abs(winding);
            roles[triples[i].facet] = !stays ? DROPPED : kept++ > 0 ? COPY : PLAIN;
        }
        if (winding == 0)
            roles[triples[first].facet] = TWO_FACED;
    }
}

/// What the edges of some two-faced facets say of them.
enum {
    MEETS_WHOLE_SKIN = 1,
    FILLS_A_HOLE = 2
};

static void weigh_edge(const tc_linked *linked, const int *roles, int leader, int *sets,
                       int *verdicts) {
    int plain = 0, two_faced = 0, any = -1, side = leader;
    do {
        plain += roles[side / 3] == PLAIN || roles[side / 3] == COPY;
        two_faced += roles[side / 3] == TWO_FACED;
        any = roles[side / 3] == TWO_FACED ? side / 3 : any;
    } while ((side = linked->around[side]) != leader);
    do {
        if (roles[side / 3] == TWO_FACED && plain == 0)
            tc_join(sets, any, side / 3);
        else if (roles[side / 3] == TWO_FACED)
            verdicts[side / 3] |= plain % 2 ? FILLS_A_HOLE : two_faced % 2 ? MEETS_WHOLE_SKIN : 0;
    } while ((side = linked->around[side]) != leader);
}

/// Drops the two-faced facets that the skin round them does not need.
static void find_walls(tc_arena *arena, const tc_linked *linked, int *roles) {
    int count = facet_count(&linked->surface);
    int *sets = tc_sets(arena, count), *verdicts = TC_NEW(arena, int, count);
    if (!verdicts)
        return;
    for (int side = 0; side < 3 * count; side++)
        if (leads_edge(linked->around, side))
            weigh_edge(linked, roles, side, sets, verdicts);
    for (int facet = 0; facet < count; facet++)
        verdicts[tc_set_of(sets, facet)] |= verdicts[facet];
    for (int facet = 0; facet < count; facet++)
        if (roles[facet] == TWO_FACED && verdicts[tc_set_of(sets, facet)] == MEETS_WHOLE_SKIN)
            roles[facet] = DROPPED;
}

/// Whether the copies close bodies of their own, as when two bodies begin at the same face.
static bool needs_copies(const tc_linked *linked, const int *roles) {
    int gain = 0;
    for (int side = 0; side < linked->surface.corners.count; side++) {
        if (roles[side / 3] != COPY)
            continue;
        int without = edge_balance(linked, side, roles, PLAIN);
        gain += (without != 0) - (without + edge_balance(linked, side, roles, COPY) != 0);
    }
    return gain > 0;
}

int tc_drop_repeats(tc_arena *arena, tc_mending *job, tc_linked *linked) {
    if (linked->crowd == 0)
        return 0;
    tc_arena scratch = tc_scratch(arena);
    int count = facet_count(&linked->surface), *roles = TC_NEW(&scratch, int, count), vote = 0;
    bool *unwanted = TC_NEW(&scratch, bool, count);
    find_copies(&scratch, &linked->surface, roles);
    find_walls(&scratch, linked, roles);
    bool keeps_copies =
        unwanted && linked->crowd <= TC_LARGEST_CROWD && needs_copies(linked, roles);
    for (int facet = 0; unwanted && facet < count; facet++) {
        unwanted[facet] = roles[facet] == DROPPED || (roles[facet] == COPY && !keeps_copies);
        vote += (roles[facet] == TWO_FACED) - (roles[facet] == PLAIN);
    }
    job->two_sided |= vote > 0;
    int dropped = tc_drop_facets(arena, linked, unwanted);
    tc_arena_free(&scratch);
    return dropped;
}

void tc_cancel_opposites(tc_arena *arena, tc_linked *linked) {
    tc_arena scratch = tc_scratch(arena);
    int count = facet_count(&linked->surface), *roles = TC_NEW(&scratch, int, count);
    bool *unwanted = TC_NEW(&scratch, bool, count);
    find_copies(&scratch, &linked->surface, roles);
    for (int facet = 0; unwanted && facet < count; facet++)
        unwanted[facet] = roles[facet] == DROPPED || roles[facet] == TWO_FACED;
    tc_drop_facets(arena, linked, unwanted);
    tc_arena_free(&scratch);
}
