// The carried material advances by the same slope between the layers, so a point of the surface
// juts by its distance from what is carried in the layer above it, and the advance up to there.
//
// A round bore is meshed as a polygon, which may have a side at the top instead of a corner. A gap
// between the two flanks that is no wider than their own sides is such a side, and the crown is on
// the circle over its middle. A wider one is a ceiling, which is bridged and no part of the flanks.
#include "printability/crowns.h"

#include "geometry/plane.h"
#include "geometry/spans.h"

/// A polygon is round from 16 sides on. Those beside its top slope by no more than this.
static const double ROUND_SLOPE = 23 * TC_DEGREE;

/// The sides of a polygon may differ by this factor.
static const double UNEVEN = 1.1;

typedef struct {
    const tc_stack *stack;
    const tc_gap *gap;
    tc_range slab;
    tc_bounds box; ///< of the island
} vault;

/// A facet of a flank.
typedef struct {
    tc_vec2 across; ///< the level unit vector away from the carried material
    double width;   ///< of its face, along that
    bool is_round;  ///< whether it may be next to the top of a round bore
} side;

/// How far along `across` the middle of the gap in the carried material is from `point`.
static double middle_of_gap(const vault *v, tc_vec2 point, tc_vec2 across) {
    tc_arena scratch = tc_scratch(v->gap->arena);
    tc_spans spans = tc_spans_of(&scratch, v->gap->carried,
                                 (tc_line){v2_angle(across), v2_cross(across, point)});
    double position = v2_dot(point, across), middle = INFINITY;
    for (int i = 1; i < spans.count; i++)
        if (spans.at[i - 1].high <= position && position <= spans.at[i].low)
            middle = (spans.at[i - 1].high + spans.at[i].low) / 2 - position;
    tc_arena_free(&scratch);
    return middle;
}

/// A circle that juts by j has the radius j / (2 TC_ARCH), and so rises by TC_ARCH x^2 / j from x
/// beside its crown.
static double jut_at(const vault *v, const side *s, tc_vec3 point, double to_beat) {
    const tc_gap *gap = v->gap;
    tc_vec2 at = v3_plan(point);
    double slope = v->stack->slope, advance = (v->slab.high - point.z) * slope;
    if (!range_holds(v->slab, point.z) ||
        !ranges_overlap(v->box.x, range_around(at.x, gap->hair)) ||
        !ranges_overlap(v->box.y, range_around(at.y, gap->hair)))
        return 0;
    *gap->effort -= tc_rings_corners(gap->carried);
    double jut = tc_rings_distance(gap->carried, at) + advance;
    double flat = sqrt(4 * gap->tolerance * jut / TC_ARCH); // what passes for level beside a crown
    double most = s->is_round ? UNEVEN * s->width / 2 + flat : 0;
    if (jut + most <= to_beat || tc_rings_distance(gap->island, at) > gap->hair)
        return 0;
    double aside = s->is_round ? middle_of_gap(v, at, s->across) : 0;
    if (aside <= 0 || aside > most)
        return jut;
    double top = tc_rings_distance(gap->carried, stepped(at, s->across, aside)) + advance;
    return fmax(jut, top - slope * TC_ARCH * aside * aside / top);
}

/// The middles of the sides count too, since both ends of a crown may be at walls.
static double jut_of_patch(const vault *v, const tc_patch *patch, double jut) {
    const tc_stack *s = v->stack;
    const tc_solid *solid = s->pose->piece->solid;
    const tc_face *face = patch_face(solid, patch);
    tc_vec3 level = v3_unit(v3_reject(face->normal, s->bed.w));
    double tilt = TC_QUARTER_TURN - face_lean(face, s->bed.w);
    if (!face->curved && tilt <= face->slack)
        return jut;
    side own = {frame_flatten(&s->bed, level),
                face->curved ? solid->tolerance / face->slack
                             : range_width(tc_face_extent(solid, patch->face, level)),
                tilt < ROUND_SLOPE && v3_length(level) > 0};
    if (own.width > 2 * fmax(s->arch, s->rules.leeway.ledge) &&
        own.width * tilt < s->rules.layer_height)
        return jut;
    for (tc_walk walk = walk_patch(s->pose->piece, patch); walk_on(&walk);) {
        tc_triangle t = triangle_in(&s->bed, walk.triangle);
        for (int k = 0; k < 3; k++) {
            jut = fmax(jut, jut_at(v, &own, t.at[k], jut));
            jut = fmax(jut, jut_at(v, &own, v3_mix(t.at[k], t.at[(k + 1) % 3], 0.5), jut));
        }
    }
    return jut;
}

tc_steep_patches tc_steep_patches_in(tc_arena *arena, const tc_stack *s, tc_range slab) {
    const tc_frame *bed = &s->bed;
    tc_steep_patches found = {0};
    for (int i = 0; i < s->active.count; i++) {
        tc_ints patches = s->pose->overhangs.at[s->active.at[i]].patches;
        for (int k = 0; k < patches.count; k++) {
            const tc_patch *patch = &s->pose->piece->solid->patches.at[patches.at[k]];
            if (ranges_overlap(cuboid_extent_in(&patch->box, bed, bed->w), slab))
                TC_PUSH(arena, found,
                        (tc_steep_patch){patch,
                                         s->active.at[i],
                                         {cuboid_extent_in(&patch->box, bed, bed->u),
                                          cuboid_extent_in(&patch->box, bed, bed->v)}});
        }
    }
    return found;
}

// The steep part of a round bore is 0.7 times as high as it juts.
tc_crown tc_find_crown(const tc_stack *s, const tc_gap *gap, tc_steep_patches near, tc_range slab,
                       bool has_flanks) {
    vault v = {s, gap, slab, tc_bounds_of(gap->island)};
    tc_crown crown = {0};
    for (int i = 0; i < near.count;) {
        int overhang = near.at[i].overhang;
        double jut = 0, height = range_width(s->pose->overhangs.at[overhang].levels);
        for (; i < near.count && near.at[i].overhang == overhang; i++)
            if (bounds_overlap(near.at[i].box, v.box))
                jut = jut_of_patch(&v, near.at[i].patch, jut);
        if (jut > crown.jut && (has_flanks || 2 * height >= jut))
            crown = (tc_crown){jut, overhang};
    }
    return crown;
}
