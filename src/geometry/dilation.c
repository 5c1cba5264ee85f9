// The dilated ring is the convolution of the ring with a circle, as in Guibas, Ramshaw and Stolfi's
// kinetic framework: each edge moves out, and an arc joins it to the next, backwards at a reflex
// corner. It winds round a point once for each part that the region has in the circle about that
// point, less once for each hole. So the holes that would fit in the circle are filled first.
#include "geometry/overlay.h"

#include "geometry/plane.h"

/// A rounded corner is drawn with chords of at most this angle. They lie inside the true arc, by
/// 2 % of its radius at most.
static const double CHORD_ANGLE = TC_QUARTER_TURN / 4;

/// A backward arc has this share of the radius, so that it takes nothing away that those chords
/// have not added.
static const double BACK_ARC = 0.97;

typedef struct {
    tc_vec2 along; ///< a unit vector
    double length;
} heading;

static heading heading_of(tc_vec2 edge) {
    double length = v2_length(edge);
    return (heading){v2_scale(edge, length > 0 ? 1 / length : 0), length};
}

static tc_vec2 outwards(heading h, double distance) {
    return (tc_vec2){h.along.y * distance, -h.along.x * distance};
}

/// A convex corner goes at `most` beyond the ends of its edges.
static void add_corner(tc_arena *arena, tc_ring *ring, tc_vec2 corner, heading in, heading out,
                       double distance, double most, bool is_round) {
    double sine = v2_cross(in.along, out.along), cosine = v2_dot(in.along, out.along);
    tc_vec2 from = v2_add(corner, outwards(in, distance)),
            to = v2_add(corner, outwards(out, distance));
    // How far the mitre lies beyond the end of an edge, or short of it at a reflex corner.
    double extension = cosine > -1 + 1e-12 ? distance * sine / (1 + cosine) : INFINITY;
    if (extension < 0 ? -2 * extension <= lesser(in.length, out.length) : extension <= most) {
        TC_PUSH(arena, *ring, v2_add(from, v2_scale(in.along, extension)));
    } else if (extension < 0) {
        TC_PUSH(arena, *ring, from);
        TC_PUSH(arena, *ring, v2_mix(corner, from, BACK_ARC));
        TC_PUSH(arena, *ring, v2_mix(corner, to, BACK_ARC));
        TC_PUSH(arena, *ring, to);
    } else if (!is_round) {
        TC_PUSH(arena, *ring, v2_add(from, v2_scale(in.along, most)));
        TC_PUSH(arena, *ring, v2_sub(to, v2_scale(out.along, most)));
    } else {
        double turn = atan2(fabs(sine), cosine);
        int chords = (int)ceil(turn / CHORD_ANGLE);
        tc_vec2 arm = outwards(in, distance), step = v2_along(turn / chords);
        for (int k = 0; k <= chords; k++, arm = v2_turn(arm, step))
            TC_PUSH(arena, *ring, v2_add(corner, arm));
    }
}

static bool is_small_hole(tc_ring ring, double diameter) {
    tc_bounds box = TC_NO_BOUNDS;
    for (int i = 0; i < ring.count; i++) {
        box = bounds_cover(box, ring.at[i]);
        if (range_width(box.x) > diameter || range_width(box.y) > diameter)
            return false;
    }
    return tc_ring_area(ring) < 0;
}

tc_rings tc_dilate(tc_arena *arena, tc_rings region, double distance, double mitre) {
    double most = distance * fmax(sqrt(mitre * mitre - 1), 0.05);
    tc_rings dilated = {0};
    for (const tc_ring *ring = region.at; ring < TC_END(region); ring++) {
        if (is_small_hole(*ring, 2 * distance))
            continue;
        heading in = {0};
        for (int i = ring->count - 1; i >= 0 && in.length == 0; i--)
            in = heading_of(ring_edge(*ring, i));
        tc_ring grown = {0};
        TC_RESERVE(arena, grown, ring->count + ring->count / 4 + 16);
        for (int i = 0; i < ring->count; i++) {
            heading out = heading_of(ring_edge(*ring, i));
            if (out.length > 0) {
                add_corner(arena, &grown, ring->at[i], in, out, distance, most, mitre <= 1);
                in = out;
            }
        }
        TC_PUSH(arena, dilated, grown);
    }
    return dilated;
}
