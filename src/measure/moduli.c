#include "measure/moduli.h"

#include "geometry/plane.h"

enum {
    WALL_PROBES = 32 ///< corners of a hole from which the thinnest wall round it is sought
};

/// The second moments of an area about its centroid.
typedef struct {
    double xx, xy, yy;
} inertia;

/// The point from which sums over a region are taken, so that they do not cancel.
static tc_vec2 anchor_of(tc_rings region) {
    return region.count > 0 && region.at[0].count > 0 ? region.at[0].at[0] : (tc_vec2){0, 0};
}

tc_vec2 tc_rings_centroid(tc_rings region) {
    tc_vec2 anchor = anchor_of(region), moment = {0, 0};
    double area = 0;
    for (const tc_ring *ring = region.at; ring < TC_END(region); ring++) {
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 a = v2_sub(ring->at[i], anchor), b = v2_sub(ring_corner(*ring, i + 1), anchor);
            area += v2_cross(a, b) / 2;
            moment = stepped(moment, v2_add(a, b), v2_cross(a, b) / 6);
        }
    }
    return area > 0 ? stepped(anchor, moment, 1 / area) : anchor;
}

static void add_inertia(inertia *sum, tc_rings region, tc_vec2 centroid) {
    for (const tc_ring *ring = region.at; ring < TC_END(region); ring++) {
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 a = v2_sub(ring->at[i], centroid),
                    b = v2_sub(ring_corner(*ring, i + 1), centroid);
            double weight = v2_cross(a, b) / 12;
            sum->xx += weight * (a.x * a.x + a.x * b.x + b.x * b.x);
            sum->yy += weight * (a.y * a.y + a.y * b.y + b.y * b.y);
            sum->xy += weight * (a.x * a.y + (a.x * b.y + b.x * a.y) / 2 + b.x * b.y);
        }
    }
}

// The regions bend alike, each about its own centroid. With J the sum of their inertias, a moment m
// gives the stress m . J^-1 r at the arm r, and the worst unit moment gives |J^-1 r|.
static double bending_modulus(const tc_rings *regions, int count) {
    inertia sum = {0};
    for (int k = 0; k < count; k++)
        add_inertia(&sum, regions[k], tc_rings_centroid(regions[k]));
    double determinant = sum.xx * sum.yy - sum.xy * sum.xy, worst = 0;
    for (int k = 0; k < count; k++) {
        tc_vec2 centroid = tc_rings_centroid(regions[k]);
        for (const tc_ring *ring = regions[k].at; ring < TC_END(regions[k]); ring++) {
            for (int i = 0; i < ring->count; i++) {
                tc_vec2 r = v2_sub(ring->at[i], centroid);
                worst = greater(worst, square_of((tc_vec2){sum.yy * r.x - sum.xy * r.y,
                                                           sum.xx * r.y - sum.xy * r.x}));
            }
        }
    }
    return determinant > 0 && worst > 0 ? determinant / sqrt(worst) : 0;
}

/// An outline and the holes in it.
typedef struct {
    tc_ring outline, largest_hole;
    tc_bounds box;
    double enclosed, hollow; ///< the areas within the outline and within the holes
    double largest_hollow, hole_perimeter;
} island;

typedef TC_LIST(island) island_list;

/// The island with the smallest outline round `point`.
static island *island_round(island_list islands, tc_vec2 point) {
    island *best = NULL;
    for (island *each = islands.at; each < TC_END(islands); each++)
        if (range_holds(each->box.x, point.x) && range_holds(each->box.y, point.y) &&
            (!best || each->enclosed < best->enclosed) &&
            (islands.count == 1 || tc_rings_distance((tc_rings){&each->outline, 1, 1}, point) == 0))
            best = each;
    return best;
}

static island_list islands_of(tc_arena *arena, tc_rings region) {
    island_list islands = {0};
    for (tc_ring *ring = region.at; ring < TC_END(region); ring++) {
        double area = tc_ring_area(*ring);
        if (area > 0)
            TC_PUSH(arena, islands,
                    (island){*ring, .box = tc_bounds_of((tc_rings){ring, 1, 1}), .enclosed = area});
    }
    for (const tc_ring *ring = region.at; ring < TC_END(region); ring++) {
        double area = -tc_ring_area(*ring);
        island *owner = area > 0 ? island_round(islands, ring->at[0]) : NULL;
        if (!owner)
            continue;
        owner->hollow += area;
        owner->hole_perimeter += tc_ring_perimeter(*ring);
        if (area > owner->largest_hollow) {
            owner->largest_hollow = area;
            owner->largest_hole = *ring;
        }
    }
    return islands;
}

/// The least and the greatest distance from `point` to the curve.
static tc_range distances_to(tc_ring ring, tc_vec2 point) {
    tc_range squares = TC_NOTHING;
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 foot = nearest_on_segment(ring.at[i], ring_corner(ring, i + 1), point);
        squares.low = lesser(squares.low, square_of(v2_sub(foot, point)));
        squares.high = greater(squares.high, square_of(v2_sub(ring.at[i], point)));
    }
    return (tc_range){sqrt(squares.low), sqrt(squares.high)};
}

/// The thinnest wall round the largest hole over the mean one, or 1 with no hole.
static double evenness_of(const island *i) {
    tc_ring hole = i->largest_hole;
    if (hole.count == 0)
        return 1;
    double mean = 2 * (i->enclosed - i->largest_hollow) /
                  (tc_ring_perimeter(i->outline) + tc_ring_perimeter(hole));
    double thinnest = mean;
    for (int k = 0; k < hole.count; k += 1 + (hole.count - 1) / WALL_PROBES)
        thinnest = lesser(thinnest, distances_to(i->outline, hole.at[k]).low);
    return thinnest / mean;
}

// With the areas A of the material, E within the outline and H within the holes, and the outline's
// length P, the modulus (E + H) A / P is exact for a circle and a round tube. It is Bredt's formula
// for any thin tube, whose stress is greatest in its thinnest wall. A thin strip, bent or straight,
// has two thirds of it. Solid sections fall between, and approach the strip as fast as the fourth
// power of their least radius over their greatest, which errs low for the shapes that have a
// closed form.
static double island_modulus(const island *i) {
    const double STRIP = 2.0 / 3;
    double area = fmax(0, i->enclosed - i->hollow), perimeter = tc_ring_perimeter(i->outline);
    tc_ring outline = i->outline;
    tc_vec2 centre = tc_rings_centroid((tc_rings){&outline, 1, 1});
    tc_range radii = distances_to(outline, centre);
    if (tc_rings_distance((tc_rings){&outline, 1, 1}, centre) > 0)
        radii.low = 0;
    double solid = STRIP + (1 - STRIP) * pow(radii.low / radii.high, 4);
    double shape = solid + (1 - solid) * i->hollow / i->enclosed;
    double closed = shape * (i->enclosed + i->hollow) * area / perimeter;
    // Teeth and threads lengthen the outline, but take nothing from the round core.
    double core = TC_HALF_TURN * radii.low * radii.low;
    if (core > i->hollow)
        closed = fmax(closed, (core + i->hollow) * (core - i->hollow) / (TC_TURN * radii.low));
    // A wall that is very thin somewhere bears what it would if it were slit there.
    double slit = STRIP * area * area / (perimeter + i->hole_perimeter);
    return fmax(closed * evenness_of(i), slit);
}

// The islands twist alike, so the stress in each is in proportion to its thickness, and only the
// thickest reaches the limit.
static double torsion_modulus(tc_arena *arena, const tc_rings *regions, int count) {
    tc_arena scratch = tc_scratch(arena);
    double stiffness = 0, thickest = 0;
    for (int k = 0; k < count; k++) {
        island_list islands = islands_of(&scratch, regions[k]);
        for (const island *i = islands.at; i < TC_END(islands); i++) {
            double thickness = 2 * i->enclosed / tc_ring_perimeter(i->outline);
            stiffness += island_modulus(i) * thickness;
            thickest = greater(thickest, thickness);
        }
    }
    tc_arena_free(&scratch);
    return thickest > 0 ? stiffness / thickest : 0;
}

double tc_modulus(tc_arena *arena, const tc_rings *regions, int count, tc_load_case load) {
    if (load == TC_BENDING)
        return bending_modulus(regions, count);
    if (load == TC_TORSION)
        return torsion_modulus(arena, regions, count);
    double area = 0;
    for (int k = 0; k < count; k++)
        area += tc_rings_area(regions[k]);
    return fmax(0, area);
}
