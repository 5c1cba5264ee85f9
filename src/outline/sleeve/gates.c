// Each gate is a segment that lies in the discs round a run of the ring's points. Discs are convex,
// so the room between two gates is as near to the edge between their runs. That holds however the
// gates are turned. To be wide, they stand square to the ring's course as seen from a few radii
// away, where noise and the size of the edges no longer show.
#include "outline/sleeve/gates.h"

#include "outline/zone/plane.h"

enum {
    LOCAL_ROUNDS = 16, ///< after these, a fold changes the style everywhere
    MOST_ROUNDS = 32
};

/// Ways to place gates, in radii. Where one folds, the next is tried: longer runs get through
/// noise, and shorter views round tight bends. A gate that stands 1/8 from the middle of a disc
/// loses under 1 % of its width.
static const struct style {
    double view; ///< over which the course is taken; with 0 it is that of the two edges
    double run;  ///< how far ahead a gate serves; behind, it serves as far as it can
} STYLES[] = {{3, 0.125}, {3, 0.25}, {3, 0.4}, {1.5, 0.125}, {0.75, 0.06}, {0.35, 0.03}, {0, 0}};

/// The cosine of the angle by which the course may turn within a run.
static const double STEADY = 0.95;

/// A corner, or a point of a long edge at which the sleeve has regained its width.
typedef struct {
    tc_vec2 at;
    double radius;
    int style;
    int corner;
    bool folded;
} station;

/// A part of the ring as a wire.
typedef struct {
    double length;
    tc_vec2 moment;
} wire;

typedef struct {
    station *at;
    int count;
    wire *wires; ///< from the first station to each and back to the first, about that one
} stations;

typedef struct {
    tc_vec2 at, course;
    tc_range span; ///< to the left of `at`
    int first;     ///< of the stations in its run
} gate;

typedef TC_LIST(gate) gates;

static station station_at(tc_vec2 at, int corner, double radius) {
    return (station){.at = at, .radius = radius, .corner = corner};
}

static wire straight_wire(tc_vec2 from, tc_vec2 to) {
    double length = v2_length(v2_sub(to, from));
    return (wire){length, v2_scale(v2_add(from, to), length / 2)};
}

/// a + factor * b.
static wire spliced(wire a, wire b, double factor) {
    return (wire){a.length + factor * b.length, stepped(a.moment, b.moment, factor)};
}

static stations stations_of(tc_arena *arena, tc_ring ring, const double *radii) {
    stations all = {.at = TC_NEW(arena, station, 3 * ring.count)};
    for (int i = 0; all.at && i < ring.count; i++) {
        for (int step = -1; step <= 1; step++) {
            tc_vec2 end = ring_corner(ring, i + step);
            double length = v2_length(v2_sub(end, ring.at[i])), reach = 2 * radii[i];
            if (step == 0)
                all.at[all.count++] = station_at(end, i, radii[i]);
            else if (reach > 0 && length > reach)
                all.at[all.count++] =
                    station_at(v2_mix(ring.at[i], end, fmin(reach / length, 1.0 / 3)), i, radii[i]);
        }
    }
    all.wires = TC_NEW(arena, wire, all.count + 1);
    for (int s = 0; all.wires && s < all.count; s++) {
        tc_vec2 from = all.at[s].at, to = all.at[(s + 1) % all.count].at, first = all.at[0].at;
        all.wires[s + 1] =
            spliced(all.wires[s], straight_wire(v2_sub(from, first), v2_sub(to, first)), 1);
    }
    return all;
}

static tc_vec2 unit(tc_vec2 a) {
    double length = v2_length(a);
    return length > 0 ? v2_scale(a, 1 / length) : a;
}

/// The ring between two stations, which are not wrapped, about `origin`.
static wire wire_between(stations all, int a, int b, tc_vec2 origin) {
    int low = tc_min(a, b), high = tc_max(a, b);
    wire w = spliced(all.wires[tc_wrap(high, all.count)], all.wires[tc_wrap(low, all.count)], -1);
    w = spliced(w, all.wires[all.count], tc_laps(high, all.count) - tc_laps(low, all.count));
    return (wire){w.length, stepped(w.moment, v2_sub(all.at[0].at, origin), w.length)};
}

/// From station `s` to the centroid of the ring that is in its view, going one `way`. The strides
/// grow, so that fine rings take O(log n).
static tc_vec2 lean(stations all, int s, int way) {
    tc_vec2 origin = all.at[s].at, last = {0, 0};
    double view = STYLES[all.at[s].style].view * all.at[s].radius;
    wire seen = {0};
    int reached = 0;
    for (int step = 1; step <= all.count / 2 && view > 0; step += 1 + step / 4) {
        tc_vec2 next = v2_sub(all.at[tc_wrap(s + way * step, all.count)].at, origin);
        if (square_of(next) > view * view) {
            double share = (view - v2_length(last)) / (v2_length(next) - v2_length(last));
            seen = straight_wire(last, v2_mix(last, next, share));
            break;
        }
        last = next;
        reached = step;
    }
    // The sums would cancel where the ring is much longer than a few of its edges.
    seen = spliced(seen,
                   reached > 1 ? wire_between(all, s, s + way * reached, origin)
                               : straight_wire((tc_vec2){0, 0}, last),
                   1);
    return seen.length > 0 ? v2_scale(seen.moment, 1 / seen.length)
                           : unit(v2_sub(all.at[tc_wrap(s + way, all.count)].at, origin));
}

static tc_vec2 course_at(stations all, int s) {
    return unit(v2_sub(lean(all, s, 1), lean(all, s, -1)));
}

/// What is left of the gate's span if it also serves `s`. Empty if that is too far off.
static tc_range shared_span(const gate *g, tc_range span, const station *s) {
    tc_vec2 off = v2_sub(s->at, g->at);
    double along = v2_dot(g->course, off), run = STYLES[s->style].run * s->radius;
    if (along >= run || along <= -s->radius || run == 0)
        return TC_NOTHING;
    double half = sqrt(s->radius * s->radius - along * along);
    return range_meet(span, range_around(v2_cross(g->course, off), half));
}

/// Lets the gate serve the stations that follow its first, and returns the one after them. The
/// course is checked each time that the run has doubled.
static int take_run(stations all, gate *g) {
    int end = g->first + 1;
    for (bool more = STYLES[all.at[g->first].style].run * all.at[g->first].radius > 0; more;) {
        tc_range span = g->span;
        int next = end;
        for (; more && next < 2 * end - g->first; next += more) {
            tc_range left = next < all.count ? shared_span(g, span, &all.at[next]) : TC_NOTHING;
            more = left.low < left.high;
            span = more ? left : span;
        }
        if (next == end || v2_dot(course_at(all, next - 1), g->course) < STEADY)
            break;
        g->span = span;
        end = next;
    }
    return end;
}

/// Shortens `g` so that it stays clear of the line of `other`, which is one `way` from it.
static void keep_clear(gate *g, const gate *other, int way) {
    double room = way * v2_dot(other->course, v2_sub(other->at, g->at));
    room -= 0.01 * fabs(room);
    double loss = way * v2_cross(g->course, other->course);
    if (loss > 0)
        g->span.high = fmin(g->span.high, room / loss);
    else if (loss < 0)
        g->span.low = fmax(g->span.low, room / loss);
}

static tc_post post_of(const gate *g, double offset, int hand) {
    return (tc_post){stepped(g->at, turned_left(g->course), offset), hand, -1};
}

/// Places the gates, each with its right post and then its left. Where the radius is 0, so is the
/// span.
static void place_gates(stations all, gates *row, tc_post *posts) {
    row->count = 0;
    for (int s = 0; s < all.count; row->count++) {
        gate *g = &row->at[row->count];
        *g = (gate){all.at[s].at, course_at(all, s), range_around(0, all.at[s].radius), s};
        s = take_run(all, g);
    }
    for (int i = 0; i < row->count; i++) {
        gate *g = &row->at[i];
        for (int way = -1; way <= 1 && all.at[g->first].radius > 0; way += 2)
            keep_clear(g, &row->at[tc_wrap(i + way, row->count)], way);
        posts[2 * i] = post_of(g, g->span.low, -1);
        posts[2 * i + 1] = post_of(g, g->span.high, 1);
    }
}

/// Whether the room between two gates is a convex quadrilateral, or what a pinch leaves of one.
static bool is_open(const tc_post *from, const tc_post *to, bool from_pinched, bool to_pinched) {
    for (int k = 0; k < 2; k++)
        if ((!from_pinched && tc_orientation(from[1].at, from[0].at, to[k].at) <= 0) ||
            (!to_pinched && tc_orientation(to[0].at, to[1].at, from[k].at) <= 0))
            return false;
    return !v2_same(from[0].at, to[0].at);
}

static bool mark_folds(stations all, gates row, const tc_post *posts) {
    bool any = false;
    for (int i = 0; i < row.count; i++) {
        int j = (i + 1) % row.count;
        const gate *from = &row.at[i], *to = &row.at[j];
        if (!range_is_empty(from->span) &&
            is_open(posts + 2 * i, posts + 2 * j, all.at[from->first].radius == 0,
                    all.at[to->first].radius == 0))
            continue;
        any = true;
        for (int k = 0; k < 2; k++) {
            int g = k ? j : i, end = g + 1 < row.count ? row.at[g + 1].first : all.count;
            for (int s = row.at[g].first; s < end; s++)
                all.at[s].folded = true;
        }
    }
    return any;
}

/// With no view the gates halve the ring's angles, and only rounding can fold them.
static void restyle(stations all, bool everywhere) {
    for (station *s = all.at; s < TC_END(all); s++) {
        if (s->style + 1 < TC_COUNT(STYLES))
            s->style += s->folded || everywhere;
        else if (s->folded)
            s->radius = 0;
        s->folded = false;
    }
}

tc_gates tc_gates_along(tc_arena *arena, tc_ring ring, const double *radii) {
    tc_arena scratch = tc_scratch(arena);
    stations all = stations_of(&scratch, ring, radii);
    gates row = {.at = TC_NEW(&scratch, gate, all.count)};
    tc_gates found = {
        {{.at = TC_NEW(arena, tc_post, 2 * all.count)}, .rounding = tc_ring_rounding(ring)},
        TC_NEW(arena, int, all.count)};
    for (int round = 0; round < MOST_ROUNDS && !tc_exhausted(arena); round++) {
        place_gates(all, &row, found.sleeve.posts.at);
        if (!mark_folds(all, row, found.sleeve.posts.at)) {
            found.sleeve.posts.count = 2 * row.count;
            for (int g = 0; g < row.count; g++)
                found.corners[g] = all.at[row.at[g].first].corner;
            break;
        }
        restyle(all, round >= LOCAL_ROUNDS);
    }
    tc_arena_free(&scratch);
    return found;
}
