// The structures over chains of a ring, against scans of the chain.
#include "geometry/chord.h"
#include "geometry/path_hull.h"
#include "support/brute.h"
#include "support/suite.h"

SUITE(chains);

static tc_ring awkward_polygon(int trial) {
    if (trial % 10 == 0)
        return spiral_polygon(arena, 200 + trial % 37, 3);
    return trial % 10 == 1 ? comb_polygon(arena, 2 + roll(rng, 40))
                           : random_polygon(arena, rng, 24);
}

static double highest(tc_ring ring, tc_chain chain, tc_vec2 up) {
    double height = -INFINITY;
    for (int i = chain.first; i <= chain.last; i++)
        height = fmax(height, v2_dot(ring_corner(ring, i), up));
    return height;
}

/// Along an edge half of the time, where extremes tie.
static double random_angle(tc_ring ring) {
    double along_edge = v2_angle(ring_edge(ring, roll(rng, ring.count)));
    return roll(rng, 2) ? along_edge + roll(rng, 4) * TC_HALF_TURN : uniform(rng, -10, 10);
}

Test(chains, path_hull_follows_a_sliding_chain) {
    for (int trial = 0; trial < 600; trial++) {
        tc_ring ring = awkward_polygon(trial);
        tc_path_hull hull = tc_path_hull_create(arena, ring);
        tc_chain chain = {-ring.count, -ring.count};
        while (chain.first < 2 * ring.count) {
            chain.first += roll(rng, 3);
            chain.last =
                tc_min(chain.first + ring.count, tc_max(chain.first, chain.last + roll(rng, 4)));
            tc_path_hull_slide(&hull, chain.first, chain.last);
            tc_vec2 up = v2_left_of(random_angle(ring));
            CHECK_NEAR(v2_dot(tc_path_hull_extreme(&hull, up), up), highest(ring, chain, up), 1e-9);
        }
    }
}

Test(chains, hull_tree_finds_extremes_and_hits) {
    for (int trial = 0; trial < 300; trial++) {
        tc_ring ring = awkward_polygon(trial);
        bool *chosen = TC_NEW(arena, bool, ring.count);
        for (int i = 0, odds = 1 + roll(rng, 12); i < ring.count; i++)
            chosen[i] = roll(rng, odds) == 0;
        tc_hull_tree all = tc_hull_tree_create(arena, ring, NULL),
                     some = tc_hull_tree_create(arena, ring, chosen);
        for (int query = 0; query < 100; query++) {
            tc_chain chain = {roll(rng, 3 * ring.count) - ring.count, 0};
            chain.last = chain.first + roll(rng, ring.count + 1);
            double angle = random_angle(ring);
            tc_vec2 up = v2_left_of(angle);
            CHECK_NEAR(v2_dot(tc_hull_tree_extreme(&all, chain, angle), up),
                       highest(ring, chain, up), 1e-9);

            tc_line line = {angle, v2_dot(ring.at[roll(rng, ring.count)], up) +
                                       (query % 2 ? 1e-7 : -1e-7)};
            tc_chain hits = {chain.last + 1, chain.first - 1};
            for (int i = chain.first; i <= chain.last; i++)
                if (chosen[tc_wrap(i, ring.count)] &&
                    v2_dot(ring_corner(ring, i), up) > line.offset)
                    hits = (tc_chain){tc_min(hits.first, i), i};
            CHECK(tc_hull_tree_first_hit(&some, chain, line) == hits.first);
            CHECK(tc_hull_tree_last_hit(&some, chain, line) == hits.last);
        }
    }
}

static tc_vec2 point_of(tc_ring ring, tc_site site, tc_line line) {
    tc_vec2 a = ring_corner(ring, site / 2), edge = ring_edge(ring, site / 2),
            up = v2_left_of(line.angle);
    return is_corner(site)
               ? a
               : v2_add(a, v2_scale(edge, (line.offset - v2_dot(a, up)) / v2_dot(edge, up)));
}

Test(chains, chords_are_counted_through_corners_and_along_edges) {
    int single = 0, others = 0;
    for (int trial = 0; trial < 400; trial++) {
        tc_ring ring = awkward_polygon(trial), pieces[2];
        tc_ray_shooter shooter = tc_ray_shooter_create(arena, ring, 1e-9);
        for (int query = 0; query < 40; query++) {
            tc_vec2 a = ring.at[roll(rng, ring.count)], b = ring.at[roll(rng, ring.count)];
            tc_line line = {query % 2 ? v2_angle(v2_sub(b, a)) : random_angle(ring), 0};
            line.offset = v2_dot(a, v2_left_of(line.angle)) + (query % 5 ? 0 : 0.37);
            tc_chord chord;
            bool one = brute_cut(arena, ring, line, 1e-9, pieces);
            CHECK(tc_find_chord(&shooter, line, &chord) == one, "%s", show_ring(arena, ring));
            *(one ? &single : &others) += 1;
            if (!one)
                continue;
            tc_ring left = {0};
            TC_PUSH(arena, left, point_of(ring, chord.start, line));
            for (int i = chord.start / 2 + 1; 2 * i < chord.end; i++)
                TC_PUSH(arena, left, ring_corner(ring, i));
            TC_PUSH(arena, left, point_of(ring, chord.end, line));
            CHECK_NEAR(tc_ring_perimeter(left), tc_ring_perimeter(pieces[0]), 1e-6);
        }
    }
    CHECK(single > 2000 && others > 2000);
}
