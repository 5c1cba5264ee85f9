// With the strands level, a sweep divides the island into trapezoids. One that has carried material
// on both sides is a bridge as far as it is narrow enough.
#include "printability/bridges.h"

#include "geometry/spans.h"
#include "printability/rules.h"

enum {
    TELLING_EDGES = 4, ///< the island's longest, across and along which strands are tried first
    EVEN_DIRECTIONS = 12,
    WITNESSES = 8 ///< corners that are asked before all of a region is
};

/// Juts are measured in steps of this many millimetres.
static const double JUT_STEP = 0.01;

static tc_rings without(const tc_gap *gap, tc_rings region, tc_rings cover, double reach) {
    tc_arena *arena = gap->arena;
    return tc_rings_of(arena, tc_overlay_islands(arena, region, tc_dilate(arena, cover, reach, 1),
                                                 TC_IN_FIRST_ONLY, gap->tolerance, gap->effort));
}

tc_rings tc_gap_beyond(const tc_gap *gap, double reach) {
    return without(gap, gap->island, gap->carried, reach + gap->hair);
}

/// Corners spread over all of `rings`.
static tc_points2 witnesses_of(tc_arena *arena, tc_rings rings) {
    int count = tc_rings_corners(rings);
    tc_points2 picked = {0};
    for (int r = 0, seen = 0; r < rings.count; r++)
        for (int i = 0; i < rings.at[r].count; i++, seen++)
            if ((long)seen * WITNESSES >= (long)picked.count * count)
                TC_PUSH(arena, picked, rings.at[r].at[i]);
    return picked;
}

bool tc_gap_is_within(const tc_gap *gap, double reach) {
    tc_points2 witnesses = witnesses_of(gap->arena, gap->island);
    for (int i = 0; i < witnesses.count; i++)
        if (tc_rings_distance(gap->carried, witnesses.at[i]) > reach + gap->hair)
            return false;
    return tc_gap_beyond(gap, reach).count == 0;
}

bool tc_gap_touches(const tc_gap *gap) {
    return tc_regions_meet(gap->arena, gap->island, gap->carried, 2 * gap->hair, gap->effort);
}

// Most islands jut furthest at a corner, so that is the first guess.
double tc_gap_jut(const tc_gap *gap, tc_range bounds) {
    double seen = 0;
    tc_points2 witnesses = witnesses_of(gap->arena, gap->island);
    for (int i = 0; i < witnesses.count; i++)
        seen = fmax(seen, tc_rings_distance(gap->carried, witnesses.at[i]) - gap->hair);
    if (bounds.low > 0 && seen <= bounds.low && tc_gap_beyond(gap, bounds.low).count == 0)
        return bounds.low;
    int fails = (int)(fmax(bounds.low, seen) / JUT_STEP), holds = (int)ceil(bounds.high / JUT_STEP);
    for (int stride = 1; holds - fails > 1; stride = tc_min(2 * stride, holds - fails)) {
        int middle = tc_min(fails + stride, (fails + holds) / 2);
        bool within = tc_gap_beyond(gap, middle * JUT_STEP - gap->hair / 2).count == 0;
        *(within ? &holds : &fails) = middle;
    }
    return fmin(holds * JUT_STEP, bounds.high);
}

static void add_direction(tc_arena *arena, tc_reals *angles, double angle) {
    for (int i = 0; i < angles->count; i++)
        if (fabs(remainder(angle - angles->at[i], TC_HALF_TURN)) < TC_DEGREE / 2)
            return;
    TC_PUSH(arena, *angles, angle);
}

/// They follow the island's edges, so they turn with the part.
static tc_reals directions_for(tc_arena *arena, tc_rings island) {
    tc_ranking by_length = {0};
    tc_points2 edges = {0};
    for (const tc_ring *ring = island.at; ring < TC_END(island); ring++) {
        for (int i = 0; i < ring->count; i++) {
            TC_PUSH(arena, by_length, (tc_ranked){-v2_length(ring_edge(*ring, i)), edges.count});
            TC_PUSH(arena, edges, ring_edge(*ring, i));
        }
    }
    tc_rank(by_length);
    tc_reals angles = {0};
    for (int k = 0, count = tc_min(TELLING_EDGES, by_length.count);
         k < 2 * count && !tc_exhausted(arena); k++)
        add_direction(arena, &angles,
                      v2_angle(edges.at[by_length.at[k % count].item]) +
                          (k < count ? TC_QUARTER_TURN : 0));
    for (int k = 1; k < EVEN_DIRECTIONS && angles.count > 0; k++)
        add_direction(arena, &angles, angles.at[0] + k * TC_HALF_TURN / EVEN_DIRECTIONS);
    return angles;
}

static tc_range mixed(tc_range a, tc_range b, double share) {
    return (tc_range){a.low + share * (b.low - a.low), a.high + share * (b.high - a.high)};
}

/// Cuts a trapezoid down to where it is at most `span` wide. Returns whether anything is left.
static bool narrow_to(tc_trapezoid *t, double span) {
    double below = range_width(t->bottom) - span, above = range_width(t->top) - span;
    if ((below > 0) == (above > 0))
        return below <= 0;
    double share = below / (below - above), y = t->ys.low + share * range_width(t->ys);
    *(below > 0 ? &t->ys.low : &t->ys.high) = y;
    *(below > 0 ? &t->bottom : &t->top) = mixed(t->bottom, t->top, share);
    return true;
}

/// The strands that run in the direction `along`.
static tc_bridge strands_along(tc_arena *arena, const tc_gap *gap, tc_rings anchors, tc_vec2 along,
                               double span) {
    tc_vec2 back = {along.x, -along.y};
    tc_trapezoids all = tc_overlay(arena, tc_rings_turned(arena, gap->island, back),
                                   tc_rings_turned(arena, anchors, back), TC_IN_FIRST_ONLY,
                                   gap->effort),
                  held = {0};
    tc_bridge bridge = {0};
    for (tc_trapezoid *t = all.at; t < TC_END(all); t++) {
        if (t->held && narrow_to(t, span)) {
            TC_PUSH(arena, held, *t);
            bridge.length = fmax(bridge.length, fmax(range_width(t->bottom), range_width(t->top)));
        }
    }
    bridge.strands = tc_rings_turned(
        arena, tc_rings_of(arena, tc_join_trapezoids(arena, held, gap->tolerance)), along);
    return bridge;
}

/// Whether the island has a strand on `line` that passes within `ledge` of `position`.
static bool has_strand(tc_arena *arena, const tc_gap *gap, tc_line line, double position,
                       double span, double ledge) {
    tc_spans spans = tc_spans_of(arena, gap->island, line);
    for (const tc_range *s = spans.at; s < TC_END(spans); s++)
        if (ranges_overlap(*s, range_around(position, ledge)) &&
            range_width(*s) <= span + 4 * gap->hair &&
            tc_rings_distance(gap->carried, line_point(line, s->low)) < 2 * gap->hair &&
            tc_rings_distance(gap->carried, line_point(line, s->high)) < 2 * gap->hair)
            return true;
    return false;
}

/// Whether some strands at `angle` pass near each witness, which rules most directions out at once.
static bool may_bridge(const tc_gap *gap, tc_points2 witnesses, double angle, double span,
                       double ledge) {
    const double asides[] = {gap->tolerance,    -gap->tolerance, ledge - gap->hair,
                             gap->hair - ledge, ledge / 2,       -ledge / 2};
    tc_arena scratch = tc_scratch(gap->arena);
    bool found = true;
    for (const tc_vec2 *w = witnesses.at; found && w < TC_END(witnesses); w++) {
        found = false;
        for (int k = 0; !found && k < TC_COUNT(asides); k++)
            found = has_strand(&scratch, gap,
                               (tc_line){angle, v2_dot(*w, v2_left_of(angle)) + asides[k]},
                               v2_dot(*w, v2_along(angle)), span, ledge);
    }
    tc_arena_free(&scratch);
    return found;
}

// What has to be bridged is found only once a direction has passed the island's own corners.
tc_bridge tc_bridge_gap(const tc_gap *gap, double span, double ledge) {
    tc_arena *arena = gap->arena;
    double reach = ledge + 2 * gap->hair;
    tc_points2 corners = witnesses_of(arena, gap->island), witnesses = {0};
    for (int i = 0; i < corners.count; i++)
        if (tc_rings_distance(gap->carried, corners.at[i]) > reach)
            TC_PUSH(arena, witnesses, corners.at[i]);
    tc_rings anchors = {0}, loose = {0};
    tc_reals angles = span > 0 ? directions_for(arena, gap->island) : (tc_reals){0};
    for (const double *angle = angles.at; angle < TC_END(angles) && *gap->effort >= 0; angle++) {
        if (anchors.count == 0 && may_bridge(gap, witnesses, *angle, span, reach)) {
            anchors = tc_dilate(arena, gap->carried, gap->hair, TC_MITRE);
            loose = without(gap, gap->island, gap->carried, reach);
            witnesses = witnesses_of(arena, loose);
        }
        if (anchors.count == 0 || !may_bridge(gap, witnesses, *angle, span, reach))
            continue;
        tc_bridge bridge = strands_along(arena, gap, anchors, v2_along(*angle), span);
        if (bridge.strands.count > 0 && without(gap, loose, bridge.strands, reach).count == 0)
            return bridge;
    }
    return (tc_bridge){0};
}

tc_bridge tc_shortest_bridge(const tc_gap *gap, double span, double ledge) {
    const int MOST_ROUNDS = 4;
    const double SHORTER = 0.95;
    tc_bridge best = {0};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        tc_bridge bridge = tc_bridge_gap(gap, span, ledge);
        if (bridge.strands.count == 0)
            break;
        best = bridge;
        span = SHORTER * bridge.length;
    }
    return best;
}
