// The turning function, and with it the recognition of terrains: section 2 of the paper.
#include "terrain/turning.h"

tc_turning tc_turning_create(tc_arena *arena, tc_terrain_problem problem) {
    tc_ring ring = problem.ring;
    tc_turning turning = {ring.count, TC_NEW(arena, tc_range, ring.count),
                          TC_QUARTER_TURN - problem.allowance};
    double angle = 0;
    for (int i = 0; turning.directions && i < ring.count; i++) {
        tc_vec2 edge = ring_edge(ring, i);
        angle = tc_unwrap(v2_angle(edge), angle);
        // However short it is, an edge may not pass for both a base and the wall beside it.
        double slack = fmin(problem.tolerance / v2_length(edge), turning.least_turn / 4);
        turning.directions[i] = range_around(angle, slack);
    }
    return turning;
}

tc_reach tc_reach_from(const tc_turning *turning, int base, int sense) {
    tc_reach reach = {base, turning_at(turning, base)};
    for (int steps = 1; steps < turning->count; steps++) {
        tc_range next = turning_at(turning, reach.edge + sense);
        tc_range allowed = sense > 0 ? bases_before(turning, next) : bases_after(turning, next);
        allowed = range_meet(reach.directions, allowed);
        if (range_is_empty(allowed))
            break;
        reach = (tc_reach){reach.edge + sense, allowed};
    }
    return reach;
}

tc_reals tc_terrain_bases(tc_arena *arena, tc_terrain_problem problem) {
    tc_arena scratch = tc_scratch(arena);
    tc_turning turning = tc_turning_create(&scratch, problem);
    tc_reals bases = {0};
    for (int edge = 0; edge < turning.count && !tc_exhausted(arena); edge++) {
        tc_reach reach = tc_reach_from(&turning, edge, 1);
        if (reach.edge == edge + turning.count - 1)
            TC_PUSH(arena, bases, range_middle(reach.directions));
    }
    tc_arena_free(&scratch);
    return bases;
}
