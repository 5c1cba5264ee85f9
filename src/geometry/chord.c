#include "geometry/chord.h"

#include "geometry/predicates.h"

static bool is_reflex(tc_ring ring, int i) {
    return tc_orientation(ring_corner(ring, i - 1), ring_corner(ring, i),
                          ring_corner(ring, i + 1)) < 0;
}

tc_ray_shooter tc_ray_shooter_create(tc_arena *arena, tc_ring ring, double snap) {
    bool *reflex = TC_NEW(arena, bool, ring.count);
    for (int i = 0; reflex && i < ring.count; i++)
        reflex[i] = is_reflex(ring, i);
    return (tc_ray_shooter){tc_hull_tree_create(arena, ring, NULL),
                            tc_hull_tree_create(arena, ring, reflex), snap};
}

/// The chord's end, where the ring passes from corner `before` on one side to `after` on the other.
/// If an edge lies in the line between them, the chord starts at its reflex end.
static tc_site crossing(tc_ring ring, int before, int after) {
    if (after == before + 1)
        return 2 * before + 1;
    return is_reflex(ring, before + 1) ? 2 * (before + 1) : 2 * (after - 1);
}

static tc_line shifted(tc_line line, double to_the_left) {
    return (tc_line){line.angle, line.offset + to_the_left};
}

/// Whether a reflex corner of `chain`, which is on the left of `line`, comes down to touch it.
static bool is_pinched(const tc_ray_shooter *shooter, tc_chain chain, tc_line line) {
    tc_line brink = line_reverse(shifted(line, shooter->snap));
    return tc_hull_tree_first_hit(&shooter->reflex_corners, chain, brink) <= chain.last;
}

// One chord means one run of corners on the left of the line and one on its right.
bool tc_find_chord(const tc_ray_shooter *shooter, tc_line line, tc_chord *chord) {
    const tc_hull_tree *tree = &shooter->corners;
    int n = tree->ring.count;
    tc_line left = shifted(line, shooter->snap);
    tc_line right = shifted(line_reverse(line), shooter->snap);
    int seed = tc_hull_tree_first_hit(tree, (tc_chain){0, n - 1}, right);
    if (seed == n)
        return false;

    tc_chain lap = {seed, seed + n};
    tc_chain above = {tc_hull_tree_first_hit(tree, lap, left),
                      tc_hull_tree_last_hit(tree, lap, left)};
    if (above.first > above.last)
        return false;
    tc_chain below = {tc_hull_tree_first_hit(tree, (tc_chain){above.first, lap.last}, right),
                      tc_hull_tree_last_hit(tree, (tc_chain){seed, above.first}, right) + n};
    if (below.first < above.last || is_pinched(shooter, above, line) ||
        is_pinched(shooter, below, line_reverse(line)))
        return false;

    tc_site start = crossing(tree->ring, below.last - n, above.first);
    tc_site end = crossing(tree->ring, above.last, below.first);
    int laps = tc_laps(start, 2 * n);
    *chord = (tc_chord){start - laps * 2 * n, end - laps * 2 * n};
    return true;
}
