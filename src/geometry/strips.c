// The rings are broken into rising chains, and a line sweeps up over them. It stops only where a
// chain starts, ends or crosses its neighbour, and winding numbers tell which gaps are picked.
//
// No topology is kept, so there is none for rounding to break. Two neighbours swap as soon as they
// are out of order at a corner of either, so an order that rounding got wrong costs a sliver, and
// nothing else.
#include "geometry/strips.h"

#include "geometry/plane.h"

#include <string.h>

/// Heights are rounded to this many steps a millimetre. That bounds how nearly level an edge can
/// be, and with it the error in its x at a given height.
static const double GRID = 1 << 20;

enum {
    CORNER_EFFORT = 32 ///< against one for each chain on the line at a stop
};

typedef struct chain {
    const tc_chain_corner *corner; ///< no higher than the line
    double top;
    tc_range xs;
    int region, winding;
    int first, second;   ///< the winding numbers of the two regions on its right
    bool picks;          ///< whether the gap on its right is picked
    struct chain *other; ///< the right side of the strip that it is the left of, or NULL
    int strip;
} chain;

/// A place on the line.
typedef struct {
    double due; ///< where its chain ends or crosses the next
    chain *chain;
} slot;

typedef struct {
    tc_arena *arena;
    tc_overlay_rule rule;
    tc_chain_corner *spare; ///< for more chains' corners
    int room, corners;      ///< how many fit there, and how many the rings have in all
    TC_LIST(chain) chains;
    slot *line;
    int count;
    int same_left, same_right; ///< how many slots at each end have not changed at this stop
    double y;
    tc_strips strips;
    long effort;
} sweep;

/// Adding and subtracting WHOLE rounds to a whole number, without a call.
static double on_grid(double y) {
    const double WHOLE = 0x1.8p52;
    return (y * GRID + WHOLE - WHOLE) / GRID;
}

/// Makes a chain of the `count` corners at `spare`, which all rise or all fall.
static void add_chain(sweep *s, int count, int region) {
    tc_chain_corner *at = s->spare;
    bool falls = at[0].y > at[1].y;
    for (int i = 0, k = count - 1; falls && i < k; i++, k--) {
        tc_chain_corner held = at[i];
        at[i] = at[k];
        at[k] = held;
    }
    tc_range xs = range_around(at[count - 1].x, 0);
    for (int i = 0; i + 1 < count; i++) {
        at[i].slope = (at[i + 1].x - at[i].x) / (at[i + 1].y - at[i].y);
        xs = range_cover(xs, at[i].x);
    }
    at[count] = (tc_chain_corner){.y = INFINITY};
    s->spare += count + 1;
    s->room -= count + 1;
    TC_PUSH(s->arena, s->chains,
            (chain){at, at[count - 1].y, xs, region, .winding = falls ? 1 : -1});
}

/// Makes room for a chain of up to `edges`, if it can.
static bool has_room(sweep *s, int edges) {
    if (s->room < edges + 2) {
        s->room = s->corners + s->corners / 2 + 2;
        s->spare = TC_NEW(s->arena, tc_chain_corner, s->room);
    }
    return s->spare != NULL;
}

/// Level edges are left out.
static void add_ring(sweep *s, tc_ring ring, int region) {
    tc_chain_corner from = {ring.at[ring.count - 1].x, on_grid(ring.at[ring.count - 1].y), 0};
    int count = 0, sense = 0;
    for (int i = 0; i < ring.count; i++) {
        tc_chain_corner to = {ring.at[i].x, on_grid(ring.at[i].y), 0};
        int rise = (to.y > from.y) - (to.y < from.y);
        if (rise != sense && count > 0) {
            add_chain(s, count, region);
            count = 0;
        }
        sense = rise;
        if (count == 0 && !has_room(s, ring.count - i))
            return;
        if (rise != 0 && count == 0)
            s->spare[count++] = from;
        if (rise != 0)
            s->spare[count++] = to;
        from = to;
    }
    if (count > 0)
        add_chain(s, count, region);
}

static double x_now(const sweep *s, chain *c) {
    c->corner = chain_seek(c->corner, s->y);
    return chain_x(c->corner, s->y);
}

/// Where `left` first gets to the right of `right`, or infinity.
static double crossing(sweep *s, chain *left, chain *right) {
    if (left->xs.high <= right->xs.low)
        return INFINITY;
    double gap = x_now(s, right) - x_now(s, left), top = lesser(left->top, right->top);
    const tc_chain_corner *a = left->corner, *b = right->corner;
    for (double y = s->y; y < top; s->effort--) {
        double next = lesser(a[1].y, b[1].y);
        a += a[1].y == next;
        b += b[1].y == next;
        double after = chain_x(b, next) - chain_x(a, next);
        if (after < 0)
            return gap > 0 ? lesser(next, y + (next - y) * (gap / (gap - after))) : y;
        y = next;
        gap = after;
    }
    return INFINITY;
}

/// Notes that the slots from `first` up to, but without, `end` are new.
static void renew(sweep *s, int first, int end) {
    s->same_left = tc_min(s->same_left, first);
    s->same_right = tc_min(s->same_right, s->count - end);
    for (int i = tc_max(0, first - 1); i < end; i++) {
        chain *c = s->line[i].chain;
        s->line[i].due =
            i + 1 < s->count ? lesser(c->top, crossing(s, c, s->line[i + 1].chain)) : c->top;
    }
}

static void close_strip(sweep *s, chain *left) {
    if (!left->other)
        return;
    tc_strip *strip = &s->strips.at[left->strip];
    strip->ends.ys.high = s->y;
    strip->ends.top = (tc_range){x_now(s, left), x_now(s, left->other)};
    left->other = NULL;
}

static void open_strip(sweep *s, chain *left, chain *right) {
    close_strip(s, left);
    left->strip = s->strips.count;
    tc_trapezoid ends = {range_around(s->y, 0),
                         {x_now(s, left), x_now(s, right)},
                         .held = left->region == 1 && right->region == 1};
    TC_PUSH(s->arena, s->strips, (tc_strip){ends, left->corner, right->corner});
    left->other = s->strips.count > left->strip ? right : NULL;
}

/// Among chains that start at one point, the slope decides.
static void enter(sweep *s, chain *c) {
    int low = 0;
    for (int high = s->count; low < high;) {
        int middle = (low + high) / 2;
        chain *other = s->line[middle].chain;
        double x = x_now(s, other);
        if (x < c->corner->x || (x == c->corner->x && other->corner->slope <= c->corner->slope))
            low = middle + 1;
        else
            high = middle;
    }
    memmove(s->line + low + 1, s->line + low, (size_t)(s->count++ - low) * sizeof *s->line);
    s->line[low].chain = c;
    renew(s, low, low + 1);
}

/// Takes out the chains that end at the line, and swaps those that cross there. No pair swaps back
/// at the same height, so this ends.
static void settle(sweep *s) {
    for (int i = 0; i < s->count && s->effort >= 0; i++) {
        if (s->line[i].due > s->y)
            continue;
        chain *c = s->line[i].chain;
        if (c->top <= s->y) {
            close_strip(s, c);
            memmove(s->line + i, s->line + i + 1, (size_t)(--s->count - i) * sizeof *s->line);
            renew(s, i, i);
        } else {
            s->line[i].chain = s->line[i + 1].chain;
            s->line[i + 1].chain = c;
            renew(s, i, i + 2);
        }
        s->effort--;
        i = tc_max(i - 2, -1);
    }
}

static bool picks(tc_overlay_rule rule, bool first, bool second) {
    return rule == TC_IN_EITHER ? first | second : first & (second == (rule == TC_IN_BOTH));
}

/// Brings the strips up to date over the slots that have changed, and on to the next gaps that are
/// not picked. Beyond those, the winding numbers are as they were.
static void pick_gaps(sweep *s) {
    int i = s->same_left;
    while (i > 0 && s->line[i - 1].chain->picks)
        i--;
    int first = i > 0 ? s->line[i - 1].chain->first : 0,
        second = i > 0 ? s->line[i - 1].chain->second : 0;
    for (chain *left = NULL; i < s->count && (left || i < s->count - s->same_right); i++) {
        chain *c = s->line[i].chain;
        c->first = first += c->region == 0 ? c->winding : 0;
        c->second = second += c->region == 1 ? c->winding : 0;
        c->picks = picks(s->rule, first > 0, second > 0);
        if (c->picks && !left) {
            left = c;
            continue;
        }
        close_strip(s, c);
        if (left && !c->picks) {
            if (left->other != c)
                open_strip(s, left, c);
            left = NULL;
        }
    }
}

/// The chains by the heights at which they start.
static tc_ranking rank_chains(sweep *s, const tc_rings regions[2]) {
    s->corners = tc_rings_corners(regions[0]) + tc_rings_corners(regions[1]);
    s->effort -= (long)CORNER_EFFORT * s->corners;
    for (int region = 0; region < 2; region++)
        for (const tc_ring *ring = regions[region].at; ring < TC_END(regions[region]); ring++)
            if (ring->count > 0)
                add_ring(s, *ring, region);
    s->line = TC_NEW(s->arena, slot, s->chains.count);
    tc_ranking starts = {0};
    TC_RESERVE(s->arena, starts, s->chains.count);
    for (int i = 0; i < s->chains.count; i++)
        TC_PUSH(s->arena, starts, (tc_ranked){s->chains.at[i].corner->y, i});
    tc_rank(starts);
    return starts;
}

tc_strips tc_sweep_strips(tc_arena *arena, tc_rings first, tc_rings second, tc_overlay_rule rule,
                          long *effort) {
    sweep s = {.arena = arena, .rule = rule, .effort = *effort};
    tc_ranking starts = rank_chains(&s, (tc_rings[]){first, second});
    for (int next = 0; (next < starts.count || s.count > 0) && s.effort >= 0;) {
        s.y = next < starts.count ? starts.at[next].key : INFINITY;
        for (int i = 0; i < s.count; i++)
            s.y = lesser(s.y, s.line[i].due);
        s.effort -= s.count;
        s.same_left = s.same_right = s.count;
        for (; next < starts.count && starts.at[next].key == s.y; next++)
            enter(&s, &s.chains.at[starts.at[next].item]);
        settle(&s);
        pick_gaps(&s);
    }
    *effort = s.effort;
    return s.effort >= 0 && !tc_exhausted(arena) ? s.strips : (tc_strips){0};
}
