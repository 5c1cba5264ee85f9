#include "repair/pinches.h"

#include "repair/seams.h"
#include "repair/sheets.h"

/// The side that runs the other way, has no twin yet, and comes first in front of `side`.
static int facing_side(const tc_linked *linked, const int *twins, int side) {
    const tc_surface *surface = &linked->surface;
    if (is_manifold(linked->around, side))
        return linked->around[side];
    double start = tc_angle_in_fan(surface, side, side, 0), least = INFINITY;
    int nearest = side;
    for (int other = linked->around[side]; other != side; other = linked->around[other]) {
        double turn = tc_unwrap_after(tc_angle_in_fan(surface, side, other, 0) - start, 0);
        if (twins[other] == other && side_tail(surface, other) != side_tail(surface, side) &&
            turn < least) {
            least = turn;
            nearest = other;
        }
    }
    return nearest;
}

// Two pairs on one edge may still have the same ends, so each gets a middle point of its own.
tc_surface tc_without_pinches(tc_arena *arena, tc_surface closed) {
    tc_arena scratch = tc_scratch(arena);
    tc_linked linked = tc_link(&scratch, closed);
    int count = closed.corners.count;
    int *twins = tc_sets(&scratch, count), *fans = tc_sets(&scratch, count);
    tc_surface result = {.corners = {TC_NEW(arena, int, count), count, count}};
    tc_ints sides = {0}, middles = {0};
    for (int side = 0; side < count && !tc_exhausted(arena); side++) {
        if (twins[side] != side)
            continue;
        int twin = twins[side] = facing_side(&linked, twins, side);
        twins[twin] = side;
        tc_join(fans, side, next_side(twin));
        tc_join(fans, twin, next_side(side));
        if (is_manifold(linked.around, side))
            continue;
        for (int k = 0; k < 2; k++) {
            TC_PUSH(&scratch, sides, k ? twin : side);
            TC_PUSH(&scratch, middles, result.points.count);
        }
        TC_PUSH(arena, result.points, side_middle(&closed, side));
    }
    for (int side = 0; side < count && !tc_exhausted(arena); side++) {
        int first = tc_set_of(fans, side);
        result.corners.at[side] = first == side ? result.points.count : result.corners.at[first];
        if (first == side)
            TC_PUSH(arena, result.points, closed.points.at[side_tail(&closed, side)]);
    }
    tc_split_sides(arena, &result, sides, middles);
    tc_arena_free(&scratch);
    return tc_exhausted(arena) ? (tc_surface){0} : result;
}
