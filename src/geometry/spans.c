#include "geometry/spans.h"

tc_spans tc_spans_of(tc_arena *arena, tc_rings rings, tc_line line) {
    tc_arena scratch = tc_scratch(arena);
    tc_vec2 along = v2_along(line.angle), up = v2_left_of(line.angle);
    tc_ranking crossings = {0};
    for (int r = 0; r < rings.count; r++) {
        tc_ring ring = rings.at[r];
        for (int i = 0; i < ring.count; i++) {
            tc_vec2 a = ring.at[i], b = ring_corner(ring, i + 1);
            double from = v2_dot(a, up) - line.offset, to = v2_dot(b, up) - line.offset;
            if ((from > 0) != (to > 0))
                TC_PUSH(&scratch, crossings,
                        (tc_ranked){v2_dot(v2_mix(a, b, from / (from - to)), along), i});
        }
    }
    tc_rank(crossings);
    tc_spans spans = {0};
    for (int i = 0; i + 1 < crossings.count; i += 2)
        TC_PUSH(arena, spans, (tc_range){crossings.at[i].key, crossings.at[i + 1].key});
    tc_arena_free(&scratch);
    return spans;
}

tc_spans tc_spans_without(tc_arena *arena, tc_spans spans, tc_spans holes) {
    tc_spans left = {0};
    for (int i = 0, h = 0; i < spans.count; i++) {
        tc_range rest = spans.at[i];
        for (; h < holes.count && holes.at[h].low < rest.high; h++) {
            if (holes.at[h].low > rest.low)
                TC_PUSH(arena, left, (tc_range){rest.low, holes.at[h].low});
            rest.low = fmax(rest.low, holes.at[h].high);
            if (rest.low > rest.high)
                break;
        }
        if (rest.low < rest.high)
            TC_PUSH(arena, left, rest);
    }
    return left;
}
