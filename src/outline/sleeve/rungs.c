// Each rung is a segment that lies in the discs round a run of the ring's points. Discs are convex,
// so the room between two rungs is as near to the edge between their runs. That holds however the
// rungs are turned. To be wide, they stand square to the ring's course as seen from a few radii
// away, where noise and the size of the edges no longer show.
#include "outline/sleeve/rungs.h"

#include "geometry/plane.h"
#include "outline/sleeve/stations.h"

/// Ways to place rungs, in radii. Where one folds, the next is tried: longer runs get through
/// noise, and shorter horizons round tight bends. With no horizon only rounding can fold them, and
/// then the last style pinches the sleeve.
static const struct style {
    double radius;
    double horizon; ///< over which the course is taken
    double run;     ///< how far ahead a rung serves. At 1/8 it loses under 1 % of its width.
} STYLES[] = {{1, 3, 0.125},   {1, 3, 0.25},    {1, 3, 0.4}, {1, 1.5, 0.125},
              {1, 0.75, 0.06}, {1, 0.35, 0.03}, {1, 0, 0},   {0, 0, 0}};

enum {
    PINCHED = TC_COUNT(STYLES) - 1,
    LOCAL_ROUNDS = 16, ///< after these, a fold changes the style everywhere
    MOST_ROUNDS = 32
};

/// The cosine of the angle by which the course may turn within a run.
static const double STEADY = 0.95;

typedef struct {
    tc_vec2 at, course;
    tc_range span;  ///< to the left of `at`
    int first, end; ///< of the stations in its run
} rung;

typedef struct {
    tc_stations stations;
    const double *radii;
    tc_post *posts;
    int *firsts; ///< the first station of each rung, and then the number of stations
    int count;   ///< of rungs
} row;

/// In lengths, at station `s`.
static struct style style_at(const row *r, int s) {
    struct style style = STYLES[r->stations.at[s].style];
    double radius = r->radii[r->stations.at[s].corner];
    return (struct style){style.radius * radius, style.horizon * radius, style.run * radius};
}

static tc_vec2 course_at(const row *r, int s) {
    return tc_course_at(r->stations, s, style_at(r, s).horizon);
}

/// What is left of `span` if the rung also serves station `s`. Empty if that is too far off.
static tc_range shared_span(const row *r, const rung *g, tc_range span, int s) {
    struct style style = style_at(r, s);
    tc_vec2 off = v2_sub(r->stations.at[s].at, g->at);
    double along = v2_dot(g->course, off);
    if (style.run == 0 || along >= style.run || along <= -style.radius)
        return TC_NOTHING;
    double half = sqrt(style.radius * style.radius - along * along);
    return range_meet(span, range_around(v2_cross(g->course, off), half));
}

/// The rung at station `s`, with its run. The course is checked each time that the run has doubled.
static rung rung_at(const row *r, int s) {
    rung g = {r->stations.at[s].at, course_at(r, s), range_around(0, style_at(r, s).radius), s,
              s + 1};
    for (bool more = style_at(r, s).run > 0; more;) {
        tc_range span = g.span;
        int next = g.end;
        for (; more && next < 2 * g.end - s; next += more) {
            tc_range left = next < r->stations.count ? shared_span(r, &g, span, next) : TC_NOTHING;
            more = left.low < left.high;
            span = more ? left : span;
        }
        if (next == g.end || v2_dot(course_at(r, next - 1), g.course) < STEADY)
            break;
        g.span = span;
        g.end = next;
    }
    return g;
}

/// Shortens `g` so that it stays clear of the line of `other`, which is one `way` from it.
static void keep_clear(rung *g, const rung *other, int way) {
    double room = way * v2_dot(other->course, v2_sub(other->at, g->at));
    double loss = way * v2_cross(g->course, other->course);
    room -= 0.01 * fabs(room);
    if (loss > 0)
        g->span.high = lesser(g->span.high, room / loss);
    else if (loss < 0)
        g->span.low = greater(g->span.low, room / loss);
}

static bool is_pinched(const row *r, int index) {
    return style_at(r, r->firsts[index]).radius == 0;
}

/// Sets the right post of a rung, and then its left.
static void set_posts(row *r, int index, const rung *before, rung g, const rung *after) {
    r->firsts[index] = g.first;
    if (!is_pinched(r, index)) {
        keep_clear(&g, before, -1);
        keep_clear(&g, after, 1);
    }
    if (range_is_empty(g.span)) // a rung with no width counts as a fold, unless it is pinched
        g.span = (tc_range){0, 0};
    r->posts[2 * index] = (tc_post){stepped(g.at, turned_left(g.course), g.span.low), -1, -1};
    r->posts[2 * index + 1] = (tc_post){stepped(g.at, turned_left(g.course), g.span.high), 1, -1};
}

static void place_rungs(row *r) {
    int end = r->stations.count;
    rung first = rung_at(r, 0), second = rung_at(r, first.end % end), before = first;
    r->count = 1;
    for (rung g = second; before.end < end; r->count++) {
        rung after = g.end < end ? rung_at(r, g.end) : first;
        set_posts(r, r->count, &before, g, &after);
        before = g;
        g = after;
    }
    set_posts(r, 0, &before, first, &second);
    r->firsts[r->count] = end;
}

/// Whether the room between two rungs is a convex quadrilateral, or what a pinch leaves of one.
static bool is_open(const row *r, int first, int second) {
    const tc_post *from = r->posts + 2 * first, *to = r->posts + 2 * second;
    for (int k = 0; k < 2; k++)
        if ((!is_pinched(r, first) && tc_orientation(from[1].at, from[0].at, to[k].at) <= 0) ||
            (!is_pinched(r, second) && tc_orientation(to[0].at, to[1].at, from[k].at) <= 0))
            return false;
    return !v2_same(from[0].at, to[0].at);
}

static bool mark_folds(const row *r) {
    bool any = false;
    for (int g = 0; g < r->count; g++) {
        const int pair[] = {g, (g + 1) % r->count};
        if (is_open(r, pair[0], pair[1]))
            continue;
        any = true;
        for (int k = 0; k < 2; k++)
            for (int s = r->firsts[pair[k]]; s < r->firsts[pair[k] + 1]; s++)
                r->stations.at[s].folded = true;
    }
    return any;
}

static void restyle(tc_stations all, bool everywhere) {
    for (tc_station *s = all.at; s < TC_END(all); s++) {
        if (s->style < PINCHED && (s->folded || (everywhere && s->style < PINCHED - 1)))
            s->style++;
        s->folded = false;
    }
}

tc_rungs tc_rungs_along(tc_arena *arena, tc_ring ring, const double *radii) {
    tc_arena scratch = tc_scratch(arena);
    row r = {tc_stations_of(&scratch, ring, radii), .radii = radii};
    r.posts = TC_NEW(arena, tc_post, 2 * r.stations.count);
    r.firsts = TC_NEW(arena, int, r.stations.count + 1);
    tc_rungs found = {{{.at = r.posts}, .rounding = tc_ring_rounding(ring)}, r.firsts};
    for (int round = 0; round < MOST_ROUNDS && r.posts && r.firsts; round++) {
        place_rungs(&r);
        if (!mark_folds(&r)) {
            found.sleeve.posts.count = 2 * r.count;
            for (int g = 0; g < r.count; g++)
                found.corners[g] = r.stations.at[r.firsts[g]].corner;
            break;
        }
        restyle(r.stations, round >= LOCAL_ROUNDS);
    }
    tc_arena_free(&scratch);
    return found;
}
