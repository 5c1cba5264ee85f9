// Each weak plane is tried in each stretch of the beam that it crosses, and the least that one
// holds is the strength. All the work is done on sections: at a given level, a plane is a line.
#include "measure/strength.h"

#include "geometry/overlay.h"
#include "geometry/plane.h"
#include "measure/moduli.h"

/// A cut is a seam if the cosine between its normal and the axis is less: 1 mm in a metre.
static const double SEAM_COSINE = 1e-3;

/// The points p at the level z, in the beam's frame, with p . across + z along >= offset.
typedef struct {
    tc_vec2 across;
    double along, offset;
} half_space;

/// What a cut has of one stretch.
typedef struct {
    double area; ///< 0 if it does not cross the material there
    tc_range levels;
    tc_vec2 middle;
} cut_face;

typedef struct {
    tc_arena *arena;
    const tc_beam *beam;
    const tc_assembly *assembly;
    const tc_profile *profile;
    tc_load_case load;
    bool has_flat;
    tc_strength weakest;
} trial;

const char *tc_strength_limit_name(tc_strength_limit limit) {
    static const char *const NAMES[] = {NULL, "layers", "joint", "flat"};
    return NAMES[limit];
}

// The plane fails when (normal stress / tensile)^2 + (shear stress / shear)^2 = 1. In torsion that
// depends on the place round the section, and is worst either where the twisting shear runs along
// the plane's slope or where it runs across.
static double plane_factor(const tc_profile *profile, tc_load_case load, double cosine,
                           double tensile, double shear) {
    double c = fmin(1, fabs(cosine)), s = sqrt(1 - c * c);
    double strain =
        load == TC_TORSION
            ? fmax(c / shear, hypot(2 * c * s / tensile, (c * c - s * s) / shear)) / sqrt(3)
            : hypot(c * c / tensile, c * s / shear);
    return strain > 0 ? 1 / (profile->strand_tensile_mpa * strain) : INFINITY;
}

double tc_glue_factor(const tc_profile *profile, tc_load_case load, double cosine) {
    return plane_factor(profile, load, cosine, profile->glue_tensile_mpa, profile->glue_shear_mpa);
}

double tc_layer_factor(const tc_profile *profile, tc_load_case load, double cosine) {
    return plane_factor(profile, load, cosine, profile->layer_tensile_mpa,
                        profile->layer_shear_mpa);
}

// Sections

static half_space in_front_of(const trial *t, tc_plane plane) {
    const tc_frame *frame = &t->beam->frame;
    return (half_space){frame_flatten(frame, plane.normal), v3_dot(plane.normal, frame->w),
                        -plane_height(plane, frame->origin)};
}

static bool is_lengthwise(half_space h) {
    return fabs(h.along) < SEAM_COSINE;
}

/// The points p of `rings` with p . normal >= offset. The normal may have any length, even none.
static tc_rings clipped(tc_arena *arena, tc_rings rings, tc_vec2 normal, double offset) {
    tc_range extent = tc_rings_extent(rings, normal);
    if (extent.low >= offset)
        return rings;
    if (extent.high <= offset)
        return (tc_rings){0};
    return tc_rings_clip(arena, rings,
                         (tc_line){v2_angle(normal) - TC_QUARTER_TURN, offset / v2_length(normal)});
}

/// The levels of a plane that is not parallel to the axis, over `rings`.
static tc_range levels_over(half_space h, tc_rings rings) {
    return range_shift(tc_rings_extent(rings, v2_scale(h.across, -1 / h.along)),
                       h.offset / h.along);
}

/// The points of `rings` over which `plane` is within `bound`.
static tc_rings under_plane_within(const trial *t, tc_rings rings, half_space plane,
                                   half_space bound) {
    double ratio = bound.along / plane.along;
    return clipped(t->arena, rings, stepped(bound.across, plane.across, -ratio),
                   bound.offset - ratio * plane.offset);
}

/// Whether an area is more than rounding leaves along a side of the section.
static bool is_material(const trial *t, const tc_beam_stretch *stretch, double area) {
    return area > t->beam->tolerance * sqrt(stretch->modulus[TC_TENSION]);
}

// The face is found as seen along the axis. A seam would be seen edge-on, so it is tilted by a
// micron in a metre.
static cut_face face_within(const trial *t, const tc_assembly_cut *cut,
                            const tc_beam_stretch *stretch, tc_range levels) {
    const double LEAST_TILT = 1e-6;
    half_space plane = in_front_of(t, cut->plane);
    plane.along = fabs(plane.along) < LEAST_TILT ? LEAST_TILT : plane.along;
    if (!ranges_overlap(levels_over(plane, stretch->rings), levels))
        return (cut_face){0};
    tc_rings seen = under_plane_within(t, stretch->rings, plane,
                                       (half_space){.along = 1, .offset = levels.low});
    seen = under_plane_within(t, seen, plane, (half_space){.along = -1, .offset = -levels.high});
    for (int i = 0; i < cut->cell.count; i++)
        seen = under_plane_within(t, seen, plane, in_front_of(t, cut->cell.planes[i]));
    double area = tc_rings_area(seen) / fabs(plane.along);
    if (!is_material(t, stretch, area))
        return (cut_face){0};
    return (cut_face){area, levels_over(plane, seen), bounds_middle(tc_bounds_of(seen))};
}

static cut_face face_of(const trial *t, const tc_assembly_cut *cut,
                        const tc_beam_stretch *stretch) {
    return face_within(t, cut, stretch, stretch->levels);
}

/// What of a section stays within `cell` at all `levels`.
static tc_rings passing_through(const trial *t, tc_rings section, tc_polyhedron cell,
                                tc_range levels) {
    // Torsion needs the true boundary, which takes an overlay with the cell's own section.
    tc_bounds box = tc_bounds_of(section);
    box = (tc_bounds){{box.x.low - 1, box.x.high + 1}, {box.y.low - 1, box.y.high + 1}};
    tc_vec2 corners[] = {{box.x.low, box.y.low},
                         {box.x.high, box.y.low},
                         {box.x.high, box.y.high},
                         {box.x.low, box.y.high}};
    tc_ring window = {corners, 4, 4};
    tc_rings kept = t->load == TC_TORSION ? (tc_rings){&window, 1, 1} : section;
    for (int i = 0; i < cell.count; i++) {
        half_space h = in_front_of(t, cell.planes[i]);
        kept = clipped(t->arena, kept, h.across,
                       h.offset - fmin(h.along * levels.low, h.along * levels.high));
    }
    if (t->load != TC_TORSION || kept.count == 0)
        return kept;
    if (kept.at == &window)
        return section;
    long effort = 1000000; // beyond which the section counts as nothing
    tc_islands islands =
        tc_overlay_islands(t->arena, section, kept, TC_IN_BOTH, t->beam->tolerance, &effort);
    return effort < 0 ? (tc_rings){0} : tc_rings_of(t->arena, islands);
}

/// The share of a stretch's modulus that some regions of its section have.
static double share_of(const trial *t, const tc_beam_stretch *stretch, const tc_rings *regions,
                       int count) {
    return fmin(1, tc_modulus(t->arena, regions, count, t->load) / stretch->modulus[t->load]);
}

static void note(trial *t, double ratio, tc_strength_limit limit, tc_vec2 place, double level) {
    const double NOISE = 1e-9; // so that the first of equals is named
    if (ratio < t->weakest.ratio - NOISE)
        t->weakest = (tc_strength){
            ratio, limit, frame_point(&t->beam->frame, (tc_vec3){place.x, place.y, level})};
}

// Layers

static double layers_of(const trial *t, const tc_assembly_piece *piece) {
    return fmin(1, tc_layer_factor(t->profile, t->load, v3_dot(piece->up, t->beam->frame.w)));
}

/// Holds all the levels of a stretch at which a piece has material.
static tc_range levels_of(const trial *t, const tc_assembly_piece *piece,
                          const tc_beam_stretch *stretch) {
    tc_range levels = stretch->levels;
    for (int i = 0; i < piece->cell.count; i++) {
        half_space h = in_front_of(t, piece->cell.planes[i]);
        double shortfall = h.offset - tc_rings_extent(stretch->rings, h.across).high;
        if (h.along > 0)
            levels.low = fmax(levels.low, shortfall / h.along);
        else if (h.along < 0)
            levels.high = fmin(levels.high, shortfall / h.along);
        else if (shortfall >= 0)
            return TC_NOTHING;
    }
    return levels;
}

/// The least that the layers leave of any piece at `levels` of a stretch.
static double layers_within(const trial *t, const tc_beam_stretch *stretch, tc_range levels) {
    double least = 1;
    for (const tc_assembly_piece *piece = t->assembly->pieces.at;
         piece < TC_END(t->assembly->pieces); piece++)
        if (layers_of(t, piece) < least &&
            !range_is_empty(range_meet(levels_of(t, piece, stretch), levels)))
            least = layers_of(t, piece);
    return least;
}

static void try_layers(trial *t, const tc_assembly_piece *piece) {
    double factor = layers_of(t, piece);
    for (const tc_beam_stretch *s = t->beam->stretches.at; s < TC_END(t->beam->stretches); s++) {
        if (s->is_end || factor * s->reserve[t->load] >= t->weakest.ratio)
            continue;
        tc_range levels = levels_of(t, piece, s);
        if (!range_is_empty(levels))
            note(t, factor * s->reserve[t->load], TC_LIMITED_BY_LAYERS, tc_rings_centroid(s->rings),
                 range_holds(levels, s->level) ? s->level : range_middle(levels));
    }
}

// Flats

/// A plane that faces more along the axis than across it only shortens the part.
static bool is_flat(const trial *t, const tc_assembly_cut *cut) {
    return cut->shaves && fabs(v3_dot(cut->plane.normal, t->beam->frame.w)) < sqrt(0.5);
}

/// The share of a stretch's modulus that the flats at `levels` leave.
static double left_by_flats(const trial *t, const tc_beam_stretch *stretch, tc_range levels) {
    TC_LIST(tc_plane) flats = {0};
    levels = range_around(range_middle(levels), fabs(range_width(levels) / 2 - t->beam->tolerance));
    for (const tc_assembly_cut *cut = t->assembly->cuts.at; cut < TC_END(t->assembly->cuts);
         cut++) {
        cut_face face =
            is_flat(t, cut) && !stretch->is_end ? face_of(t, cut, stretch) : (cut_face){0};
        if (face.area > 0 && ranges_overlap(face.levels, levels))
            TC_PUSH(t->arena, flats, cut->plane);
    }
    if (flats.count == 0)
        return 1;
    tc_rings rest =
        passing_through(t, stretch->rings, (tc_polyhedron){flats.at, flats.count}, levels);
    return share_of(t, stretch, &rest, 1);
}

static void try_flat(trial *t, const tc_assembly_cut *cut) {
    for (const tc_beam_stretch *s = t->beam->stretches.at; s < TC_END(t->beam->stretches); s++) {
        cut_face face = s->is_end ? (cut_face){0} : face_of(t, cut, s);
        if (face.area == 0)
            continue;
        double left = s->reserve[t->load] * left_by_flats(t, s, face.levels);
        double layers = layers_within(t, s, face.levels);
        note(t, left * layers, left < layers ? TC_LIMITED_BY_FLAT : TC_LIMITED_BY_LAYERS,
             face.middle, range_middle(face.levels));
    }
}

// Joints

/// The width of the narrowest seam at `levels` of a stretch, or 0 if it has none.
static double seam_width(const trial *t, const tc_beam_stretch *stretch, tc_range levels) {
    double width = INFINITY;
    levels = range_around(range_middle(levels),
                          range_width(levels) / 2 + sqrt(stretch->modulus[TC_TENSION]));
    for (const tc_assembly_cut *cut = t->assembly->cuts.at; cut < TC_END(t->assembly->cuts);
         cut++) {
        if (cut->shaves || !is_lengthwise(in_front_of(t, cut->plane)))
            continue;
        cut_face face = face_within(t, cut, stretch, levels);
        if (face.area > 0)
            width = fmin(width, face.area / range_width(face.levels));
    }
    return isfinite(width) ? width : 0;
}

// A piece that runs past a joint splints it. But if the piece itself ends soon after, the load has
// to cross the seam between the two joints, and it can bear no more than that much glue passes on.
static double anchorage(const trial *t, const tc_assembly_piece *piece,
                        const tc_beam_stretch *stretch, tc_rings splint, tc_range joint) {
    tc_range part = range_around(0, t->beam->length / 2 - t->beam->tolerance);
    double stagger = INFINITY;
    for (int i = 0; i < piece->cell.count; i++) {
        half_space h = in_front_of(t, piece->cell.planes[i]);
        tc_range end = is_lengthwise(h) ? TC_NOTHING : levels_over(h, splint);
        if (ranges_overlap(end, part))
            stagger = fmin(stagger, h.along > 0 ? joint.low - end.high : end.low - joint.high);
    }
    if (isinf(stagger))
        return 1;
    double passed = t->profile->glue_shear_mpa * seam_width(t, stretch, joint) * stagger;
    return range_clamp((tc_range){0, 1},
                       passed / (t->profile->strand_tensile_mpa * tc_rings_area(splint)));
}

/// The share of a stretch's strength that is left with all glue gone: that of the pieces that pass
/// through the levels of a `joint`.
static double left_unglued(const trial *t, const tc_beam_stretch *stretch, tc_range joint,
                           bool is_seam) {
    // A seam's own pieces end where it does, but a piece that ends at a butt joint is no splint.
    joint = range_around(range_middle(joint),
                         range_width(joint) / 2 + (is_seam ? -1 : 1) * t->beam->tolerance);
    TC_LIST(tc_rings) splints = {0};
    double factor = 1;
    for (const tc_assembly_piece *piece = t->assembly->pieces.at;
         piece < TC_END(t->assembly->pieces); piece++) {
        tc_rings splint = passing_through(t, stretch->rings, piece->cell, joint);
        if (!is_material(t, stretch, tc_rings_area(splint)))
            continue;
        TC_PUSH(t->arena, splints, splint);
        factor = fmin(factor, fmin(layers_of(t, piece),
                                   is_seam ? 1 : anchorage(t, piece, stretch, splint, joint)));
    }
    return factor * share_of(t, stretch, splints.at, splints.count);
}

// The glue round the spigot is a thin tube, as thick as the lap is deep, that is loaded in shear.
// The glued shoulder cracks long before the spigot beside it would, so the two do not add up.
static double left_by_lap(const trial *t, const tc_assembly_cut *cut,
                          const tc_beam_stretch *stretch, tc_range levels) {
    double enclosed = 0, perimeter = 0;
    for (const tc_ring *ring = cut->spigot.at; ring < TC_END(cut->spigot); ring++) {
        if (tc_ring_area(*ring) > 0) {
            enclosed += tc_ring_area(*ring);
            perimeter += tc_ring_perimeter(*ring);
        }
    }
    const double per_depth[TC_LOAD_CASES] = {perimeter, enclosed, 2 * sqrt(3) * enclosed};
    double glue = per_depth[t->load] * cut->lap_depth * t->profile->glue_shear_mpa /
                  t->profile->strand_tensile_mpa / stretch->modulus[t->load];
    double layers = layers_within(
        t, stretch, range_around(range_middle(levels), range_width(levels) + t->beam->tolerance));
    double spigot = share_of(t, stretch, &cut->spigot, 1),
           wall = share_of(t, stretch, &cut->socket_wall, 1);
    double shoulder = wall * tc_glue_factor(t->profile, t->load, 1);
    return fmin(fmax(fmin(glue, layers * spigot), shoulder), layers * wall);
}

static void try_joint(trial *t, const tc_assembly_cut *cut) {
    const tc_beam *beam = t->beam;
    half_space plane = in_front_of(t, cut->plane);
    double factor = tc_glue_factor(t->profile, t->load, plane.along);
    bool is_lap = cut->lap_depth > 0, is_seam = is_lengthwise(plane);
    if (!is_lap && factor >= 1)
        return;
    cut_face *faces = TC_NEW(t->arena, cut_face, beam->stretches.count);
    tc_range joint = TC_NOTHING;
    for (int i = 0; faces && i < beam->stretches.count; i++) {
        const tc_beam_stretch *s = &beam->stretches.at[i];
        if (!is_seam ||
            (!s->is_end && (t->has_flat || factor * s->reserve[t->load] < t->weakest.ratio)))
            faces[i] = face_of(t, cut, s);
        if (faces[i].area > 0)
            joint = range_join(joint, faces[i].levels);
    }
    for (int i = 0; faces && i < beam->stretches.count; i++) {
        const tc_beam_stretch *s = &beam->stretches.at[i];
        if (faces[i].area == 0)
            continue;
        double left = is_lap ? left_by_lap(t, cut, s, faces[i].levels)
                             : factor * left_by_flats(t, s, faces[i].levels);
        if (left * s->reserve[t->load] < t->weakest.ratio)
            left = fmax(left, left_unglued(t, s, is_seam ? faces[i].levels : joint, is_seam));
        note(t, left * s->reserve[t->load], TC_LIMITED_BY_JOINT, faces[i].middle,
             range_middle(faces[i].levels));
    }
}

tc_strength tc_strength_of(tc_arena *arena, const tc_beam *beam, const tc_assembly *assembly,
                           const tc_profile *profile, tc_load_case load) {
    tc_arena scratch = tc_scratch(arena);
    trial t = {&scratch, beam, assembly,
               profile,  load, .weakest = {1, .point = beam->frame.origin}};
    const tc_beam_stretch *weakest = tc_beam_weakest(beam, load);
    if (weakest) {
        tc_vec2 centre = tc_rings_centroid(weakest->rings);
        t.weakest.point = frame_point(&beam->frame, (tc_vec3){centre.x, centre.y, weakest->level});
    }
    for (const tc_assembly_piece *piece = assembly->pieces.at; piece < TC_END(assembly->pieces);
         piece++)
        try_layers(&t, piece);
    for (const tc_assembly_cut *cut = assembly->cuts.at; cut < TC_END(assembly->cuts); cut++) {
        if (is_flat(&t, cut)) {
            t.has_flat = true;
            try_flat(&t, cut);
        }
    }
    for (const tc_assembly_cut *cut = assembly->cuts.at; cut < TC_END(assembly->cuts); cut++)
        if (!cut->shaves)
            try_joint(&t, cut);
    tc_arena_free(&scratch);
    return t.weakest;
}
