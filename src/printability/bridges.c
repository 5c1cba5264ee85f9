// With the strands level, a sweep divides the island into trapezoids. One that has carried material
// on both sides is a bridge as far as it is narrow enough.
#include "printability/bridges.h"

#include "geometry/plane.h"
#include "printability/rules.h"

enum {
    TELLING_EDGES = 4, ///< the island's longest, across and along which strands are tried first
    EVEN_DIRECTIONS = 12,
    MOST_CROSSINGS = 64, ///< of a line with an island, for a quick look
    WITNESSES = 8        ///< corners that are asked before all of a region is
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

void tc_gauge_gap(tc_gap *gap) {
    gap->witnesses = witnesses_of(gap->arena, gap->island);
    tc_range distances = TC_NOTHING;
    gap->juts = (tc_reals){0};
    for (int i = 0; i < gap->witnesses.count; i++) {
        double distance = tc_rings_distance(gap->carried, gap->witnesses.at[i]);
        distances = range_cover(distances, distance);
        TC_PUSH(gap->arena, gap->juts, distance);
    }
    gap->seen = distances;
}

/// Whether one edge of the carried material has all the island's corners within `reach`, and so all
/// the island. That settles the straight flanks and ledges, which are most.
static bool is_along_an_edge(const tc_gap *gap, double reach) {
    tc_ring outline = gap->island.at[0];
    for (int r = 0; gap->island.count == 1 && r < gap->carried.count; r++) {
        tc_ring ring = gap->carried.at[r];
        for (int i = 0; i < ring.count; i++) {
            tc_vec2 a = ring.at[i], b = ring_corner(ring, i + 1);
            const tc_vec2 *p = outline.at;
            while (p < TC_END(outline) &&
                   square_of(v2_sub(nearest_on_segment(a, b, *p), *p)) <= reach * reach)
                p++;
            if (p == TC_END(outline))
                return true;
        }
    }
    return false;
}

static bool has_nothing_beyond(const tc_gap *gap, double reach) {
    return is_along_an_edge(gap, reach + gap->hair) || tc_gap_beyond(gap, reach).count == 0;
}

bool tc_gap_is_within(const tc_gap *gap, double reach) {
    return gap->seen.high <= reach + gap->hair && has_nothing_beyond(gap, reach);
}

bool tc_gap_touches(const tc_gap *gap) {
    return gap->seen.low <= 2 * gap->hair ||
           tc_regions_meet(gap->arena, gap->island, gap->carried, 2 * gap->hair, gap->effort);
}

/// The point of the rings' edges that is nearest to `point`.
static tc_vec2 nearest_in(tc_rings rings, tc_vec2 point) {
    tc_vec2 nearest = {INFINITY, INFINITY};
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 own = nearest_on_segment(ring->at[i], ring_corner(*ring, i + 1), point);
            if (square_of(v2_sub(own, point)) < square_of(v2_sub(nearest, point)))
                nearest = own;
        }
    }
    return nearest;
}

/// Whether an edge of `rings` passes within `span` of `point`, on the side that `ahead` points to.
static bool has_edge_ahead(tc_rings rings, tc_vec2 point, tc_vec2 ahead, double span) {
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 a = v2_sub(ring->at[i], point), b = v2_sub(ring_corner(*ring, i + 1), point);
            double from = v2_dot(a, ahead), to = v2_dot(b, ahead);
            if (from <= 0 && to <= 0)
                continue;
            tc_vec2 border = from > 0 && to > 0 ? a : v2_mix(a, b, from / (from - to));
            tc_vec2 nearest =
                nearest_on_segment(from > 0 ? a : border, to > 0 ? b : border, (tc_vec2){0, 0});
            if (square_of(nearest) <= span * span)
                return true;
        }
    }
    return false;
}

// "Ahead" starts two hairs beyond the tangent at the corner's root.
bool tc_gap_faces_a_wall(const tc_gap *gap, tc_rings all, double ledge, double span) {
    for (int i = 0; i < gap->juts.count; i++) {
        if (gap->juts.at[i] <= ledge + gap->hair)
            continue;
        tc_vec2 corner = gap->witnesses.at[i], root = nearest_in(gap->carried, corner);
        if (!has_edge_ahead(all, v2_mix(root, corner, 2 * gap->hair / gap->juts.at[i]),
                            v2_sub(corner, root), span))
            return false;
    }
    return true;
}

// Most islands jut furthest at a corner, so that is the first guess.
double tc_gap_jut(const tc_gap *gap, tc_range bounds) {
    double seen = range_clamp((tc_range){0, bounds.high}, gap->seen.high - gap->hair);
    if (bounds.low > 0 && tc_gap_is_within(gap, bounds.low))
        return bounds.low;
    int fails = (int)(fmax(bounds.low, seen) / JUT_STEP), holds = (int)ceil(bounds.high / JUT_STEP);
    for (int stride = 1; holds - fails > 1; stride = tc_min(2 * stride, holds - fails)) {
        int middle = tc_min(fails + stride, (fails + holds) / 2);
        if (has_nothing_beyond(gap, middle * JUT_STEP - gap->hair / 2))
            holds = middle;
        else
            fails = middle;
    }
    return fmin(holds * JUT_STEP, bounds.high);
}

/// Unless it is within half a degree of one that is there.
static void add_direction(tc_arena *arena, tc_points2 *directions, tc_vec2 direction) {
    for (int i = 0; i < directions->count; i++)
        if (fabs(v2_cross(direction, directions->at[i])) < TC_DEGREE / 2)
            return;
    TC_PUSH(arena, *directions, direction);
}

/// The unit vectors along the island's longest edges, longest first. Returns their number.
static int longest_edges(tc_rings island, tc_vec2 edges[TELLING_EDGES]) {
    int count = 0;
    for (const tc_ring *ring = island.at; ring < TC_END(island); ring++) {
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 edge = ring_edge(*ring, i);
            int place = count;
            for (; place > 0 && square_of(edges[place - 1]) < square_of(edge); place--)
                if (place < TELLING_EDGES)
                    edges[place] = edges[place - 1];
            if (place < TELLING_EDGES)
                edges[place] = edge;
            count = tc_min(count + 1, TELLING_EDGES);
        }
    }
    for (int i = 0; i < count; i++)
        edges[i] = v2_scale(edges[i], 1 / v2_length(edges[i]));
    return count;
}

/// They follow the island's edges, so they turn with the part.
static tc_points2 directions_for(tc_arena *arena, tc_rings island) {
    tc_vec2 edges[TELLING_EDGES];
    int count = longest_edges(island, edges);
    tc_points2 directions = {0};
    for (int i = 0; i < count; i++)
        add_direction(arena, &directions, turned_left(edges[i]));
    for (int i = 0; i < count; i++)
        add_direction(arena, &directions, edges[i]);
    for (int k = 1; k < EVEN_DIRECTIONS && count > 0; k++) {
        edges[0] = v2_turn(edges[0], v2_along(TC_HALF_TURN / EVEN_DIRECTIONS));
        add_direction(arena, &directions, turned_left(edges[0]));
    }
    return directions;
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

/// Whether the island may have a strand along the unit vector `along` that passes within `ledge` of
/// `point`. The places at which the line crosses the island's edges pair up as strands.
static bool may_have_strand(const tc_gap *gap, tc_vec2 point, tc_vec2 along, double span,
                            double ledge) {
    double places[MOST_CROSSINGS];
    int count = 0;
    for (const tc_ring *ring = gap->island.at; ring < TC_END(gap->island); ring++) {
        tc_vec2 b = v2_sub(ring->at[ring->count - 1], point);
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 a = b;
            b = v2_sub(ring->at[i], point);
            double from = v2_cross(along, a), to = v2_cross(along, b);
            if ((from > 0) == (to > 0))
                continue;
            if (count == MOST_CROSSINGS)
                return true;
            double place = v2_dot(v2_mix(a, b, from / (from - to)), along);
            int k = count++;
            for (; k > 0 && places[k - 1] > place; k--)
                places[k] = places[k - 1];
            places[k] = place;
        }
    }
    for (int i = 0; i + 1 < count; i += 2)
        if (places[i] <= ledge && places[i + 1] >= -ledge &&
            places[i + 1] - places[i] <= span + 4 * gap->hair &&
            tc_rings_distance(gap->carried, stepped(point, along, places[i + 1])) < 2 * gap->hair &&
            tc_rings_distance(gap->carried, stepped(point, along, places[i])) < 2 * gap->hair)
            return true;
    return false;
}

/// Whether some strands pass near each witness, which rules most directions out at once. The one
/// that does so moves to the front, since it will likely rule out the next too.
static bool may_bridge(const tc_gap *gap, tc_points2 witnesses, tc_vec2 along, double span,
                       double ledge) {
    const double asides[] = {gap->tolerance,    -gap->tolerance, ledge - gap->hair,
                             gap->hair - ledge, ledge / 2,       -ledge / 2};
    for (int i = 0; i < witnesses.count; i++) {
        tc_vec2 witness = witnesses.at[i];
        bool found = false;
        for (int k = 0; !found && k < TC_COUNT(asides); k++)
            found = may_have_strand(gap, stepped(witness, turned_left(along), asides[k]), along,
                                    span, ledge);
        if (!found) {
            witnesses.at[i] = witnesses.at[0];
            witnesses.at[0] = witness;
            return false;
        }
    }
    return true;
}

// What has to be bridged is found only once a direction has passed the island's own corners.
tc_bridge tc_bridge_gap(const tc_gap *gap, double span, double ledge) {
    tc_arena *arena = gap->arena;
    double reach = ledge + 2 * gap->hair;
    if (span <= 0 || gap->seen.high > span / 2 + reach + 2 * gap->hair)
        return (tc_bridge){0};
    tc_points2 witnesses = {0}, directions = directions_for(arena, gap->island);
    for (int i = 0; i < gap->juts.count; i++)
        if (gap->juts.at[i] > reach)
            TC_PUSH(arena, witnesses, gap->witnesses.at[i]);
    tc_rings anchors = {0}, loose = {0};
    for (const tc_vec2 *along = directions.at; along < TC_END(directions) && *gap->effort >= 0;
         along++) {
        if (anchors.count == 0 && may_bridge(gap, witnesses, *along, span, reach)) {
            anchors = tc_dilate(arena, gap->carried, gap->hair, TC_MITRE);
            loose = without(gap, gap->island, gap->carried, reach);
            witnesses = witnesses_of(arena, loose);
        }
        if (anchors.count == 0 || !may_bridge(gap, witnesses, *along, span, reach))
            continue;
        tc_bridge bridge = strands_along(arena, gap, anchors, *along, span);
        if (bridge.strands.count > 0 &&
            (loose.count == 0 || without(gap, loose, bridge.strands, reach).count == 0))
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
