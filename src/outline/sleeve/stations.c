#include "outline/sleeve/stations.h"

#include "geometry/plane.h"

enum {
    BLOCK = 8 ///< edges between the running sums that are kept
};

/// A part of the ring, as if it were bent from wire.
typedef struct tc_wire {
    double length;
    tc_vec2 moment;
} wire;

static wire straight_wire(tc_vec2 from, tc_vec2 to) {
    double length = v2_length(v2_sub(to, from));
    return (wire){length, v2_scale(v2_add(from, to), length / 2)};
}

/// a + factor * b.
static wire spliced(wire a, wire b, double factor) {
    return (wire){a.length + factor * b.length, stepped(a.moment, b.moment, factor)};
}

/// From station `first` on to `last`, about `origin`. They are not wrapped.
static wire measure(tc_stations all, int first, int last, tc_vec2 origin) {
    wire sum = {0};
    int at = tc_wrap(first, all.count);
    tc_vec2 from = v2_sub(all.at[at].at, origin);
    for (int s = first; s < last; s++) {
        at = at + 1 < all.count ? at + 1 : 0;
        tc_vec2 to = v2_sub(all.at[at].at, origin);
        sum = spliced(sum, straight_wire(from, to), 1);
        from = to;
    }
    return sum;
}

/// From the first station to station `s`, which is at most one lap on, and about the first.
static wire running_sum(tc_stations all, int s) {
    return spliced(all.wires[s / BLOCK], measure(all, s - s % BLOCK, s, all.at[0].at), 1);
}

/// As measure(), in O(1). A short wire is measured afresh, because the running sums would cancel.
static wire wire_between(tc_stations all, int first, int last, tc_vec2 origin) {
    if (last - first <= BLOCK)
        return measure(all, first, last, origin);
    wire w = spliced(running_sum(all, tc_wrap(last, all.count)),
                     running_sum(all, tc_wrap(first, all.count)), -1);
    if (tc_laps(first, all.count) != tc_laps(last, all.count))
        w = spliced(w, running_sum(all, all.count), 1);
    return (wire){w.length, stepped(w.moment, v2_sub(all.at[0].at, origin), w.length)};
}

tc_stations tc_stations_of(tc_arena *arena, tc_ring ring, const double *radii) {
    tc_stations all = {.at = TC_NEW(arena, tc_station, 3 * ring.count)};
    for (int i = 0; all.at && i < ring.count; i++) {
        for (int step = -1; step <= 1; step++) {
            tc_vec2 end = ring_corner(ring, i + step);
            double length = v2_length(v2_sub(end, ring.at[i])), reach = 2 * radii[i];
            if (step == 0)
                all.at[all.count++] = (tc_station){end, .corner = i};
            else if (reach > 0 && length > reach)
                all.at[all.count++] = (tc_station){
                    v2_mix(ring.at[i], end, lesser(reach / length, 1.0 / 3)), .corner = i};
        }
    }
    all.wires = TC_NEW(arena, wire, all.count / BLOCK + 1);
    for (int s = 0; all.wires && s + BLOCK <= all.count; s += BLOCK)
        all.wires[s / BLOCK + 1] =
            spliced(all.wires[s / BLOCK], measure(all, s, s + BLOCK, all.at[0].at), 1);
    return all;
}

static tc_vec2 unit(tc_vec2 a) {
    double length = v2_length(a);
    return length > 0 ? v2_scale(a, 1 / length) : a;
}

/// From station `s` to the centroid of what is within the horizon, going one `way`. The strides
/// grow, so that a fine ring takes few.
static tc_vec2 lean(tc_stations all, int s, int way, double horizon) {
    tc_vec2 origin = all.at[s].at, last = {0, 0};
    wire seen = {0};
    int reached = s;
    for (int step = 1; step <= all.count / 2 && horizon > 0; step += 1 + step / 4) {
        tc_vec2 next = v2_sub(all.at[tc_wrap(s + way * step, all.count)].at, origin);
        if (square_of(next) > horizon * horizon) {
            double share = (horizon - v2_length(last)) / (v2_length(next) - v2_length(last));
            seen = straight_wire(last, v2_mix(last, next, share));
            break;
        }
        last = next;
        reached = s + way * step;
    }
    seen = spliced(seen, wire_between(all, tc_min(s, reached), tc_max(s, reached), origin), 1);
    return seen.length > 0 ? v2_scale(seen.moment, 1 / seen.length)
                           : unit(v2_sub(all.at[tc_wrap(s + way, all.count)].at, origin));
}

tc_vec2 tc_course_at(tc_stations all, int s, double horizon) {
    return unit(v2_sub(lean(all, s, 1, horizon), lean(all, s, -1, horizon)));
}
