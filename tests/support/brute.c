#include "support/brute.h"

#include "support/random.h"

static const double EPSILON = 1e-9;

static bool strictly_inside(tc_ring ring, tc_vec2 point, double snap) {
    bool inside = false;
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = v2_sub(ring.at[i], point), b = v2_sub(ring_corner(ring, i + 1), point);
        if (fabs(v2_cross(a, b)) <= snap * v2_length(v2_sub(a, b)) && v2_dot(a, b) <= 0)
            return false;
        inside ^= (a.y > 0) != (b.y > 0) && a.x + (b.x - a.x) * a.y / (a.y - b.y) > 0;
    }
    return inside;
}

bool brute_cut(tc_arena *arena, tc_ring ring, tc_line line, double snap, tc_ring pieces[2]) {
    tc_vec2 up = v2_left_of(line.angle), along = v2_along(line.angle);
    tc_ring marked = {0};
    tc_ranking stops = {0};
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = ring.at[i], b = ring_corner(ring, i + 1);
        double from = v2_dot(a, up) - line.offset, to = v2_dot(b, up) - line.offset;
        TC_PUSH(arena, marked, a);
        bool crosses = from * to < 0 && fabs(from) > snap && fabs(to) > snap;
        if (crosses)
            TC_PUSH(arena, marked, v2_mix(a, b, from / (from - to)));
        if (crosses || fabs(from) <= snap)
            TC_PUSH(arena, stops,
                    (tc_ranked){v2_dot(marked.at[marked.count - 1], along), marked.count - 1});
    }
    tc_rank(stops);
    int chords = 0, ends[2] = {0, 0};
    for (int k = 1; k < stops.count; k++) {
        int a = stops.at[k - 1].item, b = stops.at[k].item;
        bool is_edge = tc_wrap(a - b, marked.count) == 1 || tc_wrap(b - a, marked.count) == 1;
        if (!is_edge && strictly_inside(ring, v2_mix(marked.at[a], marked.at[b], 0.5), EPSILON)) {
            chords++;
            ends[0] = b;
            ends[1] = a;
        }
    }
    for (int side = 0; chords == 1 && side < 2; side++) {
        tc_ring piece = {0};
        for (int k = 0; k <= tc_wrap(ends[!side] - ends[side], marked.count); k++)
            TC_PUSH(arena, piece, ring_corner(marked, ends[side] + k));
        pieces[side] = without_collinear(arena, piece, 1e-6);
    }
    return chords == 1;
}

bool brute_is_base(tc_ring ring, int base, double allowance, double slack) {
    tc_vec2 along = v2_along(v2_angle(ring_edge(ring, base))), up = {-along.y, along.x};
    for (int i = base + 1; i < base + ring.count; i++) {
        tc_vec2 edge = ring_edge(ring, i), before = ring_edge(ring, i - 1);
        bool steep = v2_dot(edge, along) > sin(allowance + slack) * v2_length(edge);
        bool tip = i > base + 1 && v2_cross(before, edge) > 0 &&
                   v2_dot(before, up) < -slack * v2_length(before) &&
                   v2_dot(edge, up) > slack * v2_length(edge);
        if (steep || tip)
            return false;
    }
    return true;
}

static void try_line(tc_ring ring, tc_line line, double allowance, brute_verdict *verdict) {
    tc_arena arena = {0};
    tc_ring pieces[2];
    bool on_cut[2] = {false, false}, on_edge[2] = {false, false};
    for (int side = 0, cuts = brute_cut(&arena, ring, line, EPSILON, pieces); cuts && side < 2;
         side++) {
        for (int base = 0; base < pieces[side].count; base++) {
            if (!brute_is_base(pieces[side], base, allowance, EPSILON))
                continue;
            double from_cut =
                v2_angle(ring_edge(pieces[side], base)) - line.angle - side * TC_HALF_TURN;
            *(fabs(remainder(from_cut, TC_TURN)) < 1e-7 ? &on_cut[side] : &on_edge[side]) = true;
        }
    }
    verdict->common_base |= on_cut[0] && on_cut[1];
    verdict->general |= (on_edge[0] && (on_edge[1] || on_cut[1])) || (on_cut[0] && on_edge[1]);
    tc_arena_free(&arena);
}

/// The distinct keys, and the values halfway between them.
static tc_reals with_midpoints(tc_arena *arena, tc_ranking keys) {
    tc_rank(keys);
    tc_reals values = {0};
    for (int i = 0; i < keys.count; i++) {
        if (i > 0 && keys.at[i].key - keys.at[i - 1].key < EPSILON)
            continue;
        if (i > 0)
            TC_PUSH(arena, values, (keys.at[i].key + keys.at[i - 1].key) / 2);
        TC_PUSH(arena, values, keys.at[i].key);
    }
    return values;
}

brute_verdict brute_splits(tc_ring ring, double allowance) {
    tc_arena arena = {0};
    brute_verdict verdict = {0};
    tc_ranking critical = {0};
    TC_PUSH(&arena, critical, (tc_ranked){-TC_QUARTER_TURN, 0});
    TC_PUSH(&arena, critical, (tc_ranked){TC_QUARTER_TURN, 0});
    for (int i = 0; i < ring.count; i++) {
        verdict.whole |= brute_is_base(ring, i, allowance, EPSILON);
        for (int j = 0; j < i; j++)
            TC_PUSH(
                &arena, critical,
                (tc_ranked){remainder(v2_angle(v2_sub(ring.at[i], ring.at[j])), TC_HALF_TURN), 0});
        for (int sense = -1; sense <= 1; sense += 2)
            TC_PUSH(&arena, critical,
                    (tc_ranked){remainder(v2_angle(ring_edge(ring, i)) + TC_QUARTER_TURN +
                                              sense * allowance,
                                          TC_HALF_TURN),
                                0});
    }
    tc_reals angles = with_midpoints(&arena, critical);
    for (int a = 0; a < angles.count && !(verdict.common_base && verdict.general); a++) {
        tc_ranking heights = {0};
        for (int i = 0; i < ring.count; i++)
            TC_PUSH(&arena, heights, (tc_ranked){v2_dot(ring.at[i], v2_left_of(angles.at[a])), 0});
        tc_reals offsets = with_midpoints(&arena, heights);
        for (int k = 1; k + 1 < offsets.count; k++)
            try_line(ring, (tc_line){angles.at[a], offsets.at[k]}, allowance, &verdict);
    }
    tc_arena_free(&arena);
    return verdict;
}

bool brute_splits_through_corners(tc_ring ring, double allowance) {
    brute_verdict verdict = {0};
    for (int i = 0; i < ring.count; i++) {
        for (int j = 0; j < i && !verdict.common_base && !verdict.general; j++) {
            double angle = v2_angle(v2_sub(ring.at[i], ring.at[j]));
            try_line(ring, (tc_line){angle, v2_dot(ring.at[i], v2_left_of(angle))}, allowance,
                     &verdict);
        }
    }
    return verdict.common_base || verdict.general;
}
