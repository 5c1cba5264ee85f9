// A ring meets the corners of its hull in their order, so they are found without sorting.
#include "outline/zone/notches.h"

#include "geometry/sweep_line.h"

enum {
    NONE = -1
};

static const tc_vec2 LOW = {0, 0}, HIGH = {0, 1};

/// Of the corners from `first` up to but without `end`, the one that is furthest to the right of
/// the direction from a to b, and of several the rearmost. NONE if the ring is there twice. Exact.
static int furthest_right(tc_ring ring, double size, int first, int end, tc_vec2 a, tc_vec2 b) {
    int furthest = first;
    bool twice = false;
    tc_vec2 way = v2_sub(b, a);
    double most = v2_cross(ring.at[first], way);
    double doubt = 0x1p-49 * size * (fabs(way.x) + fabs(way.y));
    for (int i = first + 1; i < end; i++) {
        double reach = v2_cross(ring.at[i], way);
        if (reach < most - doubt)
            continue;
        tc_vec2 best = ring.at[furthest], point = ring.at[i];
        double gain = reach > most + doubt ? 1 : cross_sign_between(best, point, a, b);
        if (gain > 0 || (gain == 0 && v2_dot(v2_sub(point, best), way) < 0)) {
            most = reach;
            furthest = i;
            twice = false;
        } else if (gain == 0 && v2_same(best, point)) {
            twice = true;
        }
    }
    return twice ? NONE : furthest;
}

/// The corner after the last is the first.
static tc_vec2 corner_at(tc_ring ring, int i) {
    return ring.at[i < ring.count ? i : 0];
}

static bool is_convex_between(tc_ring ring, int first, int end) {
    for (int i = first + 1; i < end; i++)
        if (side_of(ring.at[i - 1], ring.at[i], corner_at(ring, i + 1)) < 0)
            return false;
    return true;
}

/// Parts the edges between two corners of the hull, which at first are both the leftmost. They were
/// split from so many that were `together`. If that took off few, it is not worth going on.
static void part(tc_arena *arena, tc_stretches *stretches, tc_ring ring, double size, int first,
                 int end, int together) {
    int count = end - first, corner = NONE;
    bool on_hull = is_convex_between(ring, first, end);
    if (!on_hull && count == ring.count)
        corner = furthest_right(ring, size, first, end, LOW, HIGH);
    else if (!on_hull && count <= together - together / 8)
        corner = furthest_right(ring, size, first, end, ring.at[first], corner_at(ring, end));
    if (corner > first) {
        part(arena, stretches, ring, size, first, corner, count);
        part(arena, stretches, ring, size, corner, end, count);
    } else if (on_hull && stretches->count > 0 && stretches->at[stretches->count - 1].on_hull) {
        stretches->at[stretches->count - 1].end = end;
    } else {
        TC_PUSH(arena, *stretches, (tc_stretch){first, end, on_hull});
    }
}

static void reverse(tc_vec2 *first, tc_vec2 *end) {
    for (; first + 1 < end; first++, end--) {
        tc_vec2 held = *first;
        *first = end[-1];
        end[-1] = held;
    }
}

tc_stretches tc_find_notches(tc_arena *arena, tc_rings rings, double size) {
    tc_stretches stretches = {0};
    int outline = NONE, start = 0;
    for (int r = 0; r < rings.count; r++) {
        tc_ring ring = rings.at[r];
        int i = furthest_right(ring, size, 0, ring.count, HIGH, LOW);
        if (i != NONE && side_of(ring_corner(ring, i - 1), ring.at[i], corner_at(ring, i + 1)) < 0)
            continue;
        if (i == NONE || outline != NONE)
            return stretches;
        outline = r;
        start = i;
    }
    if (outline == NONE)
        return stretches;
    tc_ring ring = rings.at[outline];
    rings.at[outline] = rings.at[0];
    rings.at[0] = ring;
    reverse(ring.at, ring.at + start);
    reverse(ring.at + start, ring.at + ring.count);
    reverse(ring.at, ring.at + ring.count);
    part(arena, &stretches, ring, size, 0, ring.count, ring.count);
    return stretches;
}
