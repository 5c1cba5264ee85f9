#include "joint/lap.h"

#include "geometry/calipers.h"
#include "geometry/hull.h"
#include "geometry/overlay.h"
#include "geometry/spans.h"
#include "joint/convex.h"
#include "joint/polygon.h"
#include "joint/roof.h"
#include "mesh/section.h"
#include "printer/zone.h"

enum {
    EFFORT = 10000000
};

/// Glue holds about a tenth of what the plastic does, so the spigot's glued side should have ten
/// times the area of its section. It need be no deeper than it is wide, but under 10 mm it rocks.
static const double GLUED_AREAS = 10, STEADY_MM = 10;

/// A lap is worth making at a third of that depth, and with a spigot of a tenth of the section.
static const double LEAST_DEPTH_SHARE = 1.0 / 3, LEAST_AREA_SHARE = 0.1;

/// What is asked of a lap.
typedef struct {
    const tc_profile *profile;
    double pitch;    ///< of its roof
    double spread;   ///< of the first layer, if the mouth is on the bed
    double headroom; ///< of the spigot's piece
    double room;     ///< for the socket
    double shoulder; ///< the least, beside the mouth
} request;

static tc_ring copy_of(tc_arena *arena, tc_ring ring) {
    tc_rings copy = tc_rings_turned(arena, (tc_rings){&ring, 1, 1}, (tc_vec2){1, 0});
    return copy.count > 0 ? copy.at[0] : (tc_ring){0};
}

static tc_ring reversed(tc_arena *arena, tc_ring ring) {
    tc_ring other = {0};
    for (int i = ring.count - 1; i >= 0; i--)
        TC_PUSH(arena, other, ring.at[i]);
    return other;
}

/// Without the corners that no printer would show.
static tc_ring plain_hull(tc_arena *arena, tc_ring ring) {
    return tc_ring_simplify(arena, tc_hull(arena, ring), TC_ZONE_PRECISION / 2);
}

static tc_ring convex_offset(tc_arena *arena, tc_ring convex, double delta) {
    tc_rings zone =
        convex.count >= 3 ? tc_zone(arena, (tc_rings){&convex, 1, 1}, delta) : (tc_rings){0};
    return zone.count > 0 ? plain_hull(arena, zone.at[0]) : (tc_ring){0};
}

/// The chord through the middle of a convex ring along its length, less half the width at each end.
static tc_ring ridge_of(tc_arena *arena, tc_ring convex) {
    tc_box box = tc_narrowest_box(arena, convex);
    tc_vec2 middle = tc_ring_centroid(convex);
    tc_line line = {box.angle, v2_dot(middle, v2_left_of(box.angle))};
    tc_spans chord = tc_spans_of(arena, (tc_rings){&convex, 1, 1}, line);
    tc_points2 ends = {0};
    if (chord.count > 0 && range_width(*chord.at) > 1.5 * box.width) {
        TC_PUSH(arena, ends, line_point(line, chord.at->low + box.width / 2));
        TC_PUSH(arena, ends, line_point(line, chord.at->high - box.width / 2));
    } else {
        TC_PUSH(arena, ends, middle);
    }
    return tc_hull(arena, ends);
}

/// Draws the rings of a lap round ring number `bore` of a section, or in its material if that is
/// -1. Returns whether they leave walls that print.
static bool draw_rings(tc_arena *arena, const request *r, tc_rings section, int bore, tc_lap *lap) {
    const double wall = tc_hole_wall(r->profile), clearance = r->profile->pin_clearance_mm;
    tc_rings filled = {0};
    double perimeter = 0;
    for (int i = 0; i < section.count; i++) {
        if (i != bore) {
            TC_PUSH(arena, filled, section.at[i]);
            perimeter += tc_ring_perimeter(section.at[i]);
        }
    }
    if (filled.count == 0 || tc_exhausted(arena) || !tc_is_region(arena, filled))
        return false;
    tc_vec2 centre = tc_ring_centroid(filled.at[0]);
    tc_ring seed = bore >= 0 ? tc_hull(arena, section.at[bore]) : (tc_ring){&centre, 1, 1};
    // The first is a quarter of a plate's thickness, and of a rod's radius.
    lap->shoulder = tc_rings_area(filled) / perimeter / 2;
    if (bore >= 0)
        lap->shoulder = fmin(lap->shoulder, tc_convex_gap(seed, filled) / 2);
    double inset = fmax(lap->shoulder - clearance / 2, fmax(wall, r->shoulder + r->spread));
    lap->shoulder = inset + clearance / 2;
    lap->clearance = clearance;
    lap->socket = plain_hull(arena, tc_convex_part(arena, tc_zone(arena, filled, -inset), seed));
    tc_ring outline = convex_offset(arena, lap->socket, -clearance);
    if (outline.count < 3)
        return false;
    double spread = fmin(r->spread, inset - wall);
    lap->mouth =
        spread > 2 * TC_ZONE_PRECISION ? convex_offset(arena, lap->socket, spread) : lap->socket;
    lap->chamfer = tc_convex_span(lap->mouth, lap->socket) / tan(r->pitch);
    lap->ridge = bore >= 0 ? seed : ridge_of(arena, outline);
    TC_PUSH(arena, lap->spigot, outline);
    if (bore >= 0)
        TC_PUSH(arena, lap->spigot, section.at[bore]);
    lap->wall = filled;
    TC_PUSH(arena, lap->wall, reversed(arena, lap->socket));
    for (int i = 0; i < lap->ridge.count; i++)
        if (!tc_hull_holds(outline, lap->ridge.at[i]))
            return false;
    return !tc_exhausted(arena) &&
           tc_convex_gap(lap->ridge, (tc_rings){&outline, 1, 1}) >= wall - TC_ZONE_PRECISION &&
           tc_rings_area(lap->spigot) >= LEAST_AREA_SHARE * tc_rings_area(section);
}

/// Round the largest hole if that will do, and else beside the holes. The first ring is the
/// largest.
static bool draw(tc_arena *arena, const request *r, tc_rings section, tc_lap *lap) {
    int bore = -1;
    for (int i = 0; i < section.count; i++)
        if (tc_ring_area(section.at[i]) < (bore < 0 ? 0 : tc_ring_area(section.at[bore])))
            bore = i;
    const tc_lap blank = *lap;
    if (bore >= 0 && draw_rings(arena, r, section, bore, lap))
        return true;
    *lap = blank;
    return section.count > 0 && draw_rings(arena, r, section, -1, lap);
}

static double wanted_depth(tc_arena *arena, const tc_lap *lap) {
    tc_ring outline = lap->spigot.at[0];
    return fmax(STEADY_MM,
                fmin(tc_narrowest_box(arena, outline).width,
                     GLUED_AREAS * tc_rings_area(lap->spigot) / tc_ring_perimeter(outline)));
}

/// How much of the roof the spigot's tip fills: until it is one nozzle thick round a bore, or half.
static double tip_share(const request *r, const tc_lap *lap) {
    double thickness = tc_convex_gap(lap->ridge, (tc_rings){lap->spigot.at, 1, 1});
    return lap->spigot.count > 1 ? 1 - fmax(r->profile->nozzle_mm / thickness, 0.1) : 0.5;
}

/// How far a hole with teeth, or one that tapers, is inside the hull that the roof was drawn for.
static double dent_of(tc_ring hull, tc_ring hole) {
    double dent = 0;
    for (int i = 0; i < hole.count; i++)
        dent = fmax(dent, tc_convex_gap((tc_ring){&hole.at[i], 1, 1}, (tc_rings){&hull, 1, 1}));
    return dent;
}

/// Gives the lap its levels, so that the socket ends within `room` of the cut. A `dent` makes the
/// roof higher, and leaves the spigot without a tip, which the roof might no longer clear.
static bool set_levels(tc_arena *arena, const request *r, double room, double dent, tc_lap *lap) {
    bool is_plain = dent <= 2 * TC_ZONE_PRECISION;
    double rise = (tc_convex_span(lap->socket, lap->ridge) + (is_plain ? 0 : dent)) / tan(r->pitch),
           share = is_plain ? tip_share(r, lap) : 0, wanted = wanted_depth(arena, lap);
    lap->depth =
        fmin(wanted, fmin(r->headroom - share * rise, fmin(room, r->room) - rise - lap->clearance));
    lap->height = lap->depth + share * rise;
    lap->reach = lap->depth + lap->clearance + rise;
    lap->tip = plain_hull(arena, tc_convex_between(arena, lap->spigot.at[0], lap->ridge, share));
    return lap->depth >= fmax(LEAST_DEPTH_SHARE * wanted, 2 * lap->chamfer) && lap->tip.count >= 3;
}

/// The lowest level from the cut up at which the surface of the part, outside the bore, comes
/// within `wall` of the socket.
static double free_depth(tc_arena *arena, const tc_solid *solid, const tc_lap *lap, double wall,
                         double most) {
    double slack = 2 * TC_ZONE_PRECISION + solid->tolerance;
    tc_ring guard = convex_offset(arena, lap->socket, wall - slack),
            bore = lap->spigot.count > 1 ? convex_offset(arena, lap->ridge, slack) : (tc_ring){0};
    double base = v3_dot(lap->frame.origin, lap->frame.w);
    for (const tc_patch *patch = solid->patches.at; patch < TC_END(solid->patches); patch++) {
        if (!ranges_overlap(cuboid_extent(&patch->box, lap->frame.w),
                            (tc_range){base, base + most}))
            continue;
        for (int facet = patch->facets.first; facet < patch->facets.end; facet++) {
            tc_polygon p;
            polygon_start(&p, triangle_in(&lap->frame, facet_triangle(&solid->surface, facet)));
            tc_polygon_trim(&p, (tc_plane){{0, 0, -1}, solid->tolerance});
            tc_polygon_trim(&p, (tc_plane){{0, 0, 1}, most});
            bool in_bore = bore.count >= 3;
            for (int k = 0; in_bore && k < p.count; k++)
                in_bore = tc_hull_holds(bore, (tc_vec2){p.at[k].x, p.at[k].y});
            for (int i = 0; !in_bore && i < guard.count && p.count > 0; i++) {
                tc_vec2 edge = ring_edge(guard, i);
                tc_polygon_trim(&p, (tc_plane){{edge.y, -edge.x, 0}, v2_cross(guard.at[i], edge)});
            }
            for (int k = 0; !in_bore && k < p.count; k++)
                most = fmin(most, p.at[k].z);
        }
    }
    return most;
}

static tc_rings slice_at(tc_arena *arena, tc_slicer *slicer, double level) {
    tc_rings rings = tc_slice(arena, slicer, level).rings, plain = {0};
    for (int i = 0; i < rings.count; i++) {
        tc_ring ring = tc_ring_simplify(arena, rings.at[i], TC_ZONE_PRECISION / 2);
        if (ring.count >= 3)
            TC_PUSH(arena, plain, ring);
    }
    return plain;
}

/// Where both have material, with the largest ring first.
static tc_rings common(tc_arena *arena, tc_rings first, tc_rings second) {
    long effort = EFFORT;
    tc_rings both = tc_rings_of(arena, tc_overlay_islands(arena, first, second, TC_IN_BOTH,
                                                          TC_ZONE_PRECISION / 2, &effort));
    for (int i = 1; i < both.count; i++) {
        tc_ring ring = both.at[i];
        if (tc_ring_area(ring) > tc_ring_area(both.at[0])) {
            both.at[i] = both.at[0];
            both.at[0] = ring;
        }
    }
    return effort < 0 ? (tc_rings){0} : both;
}

/// The dent of the bore where the roof meets it; infinite unless the socket has just one ring
/// there.
static double dent_at_roof(tc_arena *arena, tc_slicer *slicer, const tc_lap *lap) {
    tc_rings rings = slice_at(arena, slicer, lap->reach);
    int found = 0;
    double dent = 0;
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        if (tc_hull_holds(lap->socket, ring->at[0])) {
            found++;
            dent = dent_of(lap->ridge, *ring);
        }
    }
    return found == 1 ? dent : INFINITY;
}

static bool fit(tc_arena *arena, const request *r, tc_slicer *slicer, tc_rings section,
                tc_lap *lap) {
    if (!draw(arena, r, section, lap) || !set_levels(arena, r, INFINITY, 0, lap))
        return false;
    double wall = tc_hole_wall(r->profile);
    double dent = lap->spigot.count > 1 ? dent_of(lap->ridge, lap->spigot.at[1]) : 0;
    if (!set_levels(arena, r, INFINITY, dent, lap))
        return false;
    double room = free_depth(arena, slicer->solid, lap, wall, lap->reach + wall) - wall;
    if (!set_levels(arena, r, room, dent, lap))
        return false;
    double later = lap->spigot.count > 1 ? dent_at_roof(arena, slicer, lap) : 0;
    return later <= dent + 2 * TC_ZONE_PRECISION ||
           (isfinite(later) && set_levels(arena, r, room, later, lap));
}

// The section at the cut mostly holds throughout. If the part tapers, the lap is drawn in what the
// cut has in common with the section at its far end.
static const tc_lap *design(tc_arena *arena, const tc_solid *solid, const request *r,
                            tc_lap blank) {
    tc_arena scratch = tc_scratch(arena);
    tc_slicer slicer = tc_slicer_create(&scratch, solid, &blank.frame);
    tc_rings face = common(&scratch, slice_at(&scratch, &slicer, -solid->hair),
                           slice_at(&scratch, &slicer, solid->hair));
    tc_lap lap = blank;
    bool fits = fit(&scratch, r, &slicer, face, &lap);
    if (!fits && lap.spigot.count > 0) {
        double far = tc_lap_headroom(&scratch, face, r->profile);
        lap = blank;
        fits = far > 0 && fit(&scratch, r, &slicer,
                              common(&scratch, face, slice_at(&scratch, &slicer, far)), &lap);
    }
    const tc_lap *copy = fits ? tc_lap_copy(arena, &lap) : NULL;
    tc_arena_free(&scratch);
    return copy;
}

static request request_for(const tc_profile *profile, bool on_bed, double headroom) {
    // A socket that opens upwards has a seat in place of a roof, and any slope prints.
    return (request){profile,
                     on_bed ? tc_roof_pitch(profile) : 45 * TC_DEGREE,
                     on_bed ? profile->first_layer_compensation_mm : 0,
                     headroom,
                     INFINITY,
                     0};
}

const tc_lap *tc_design_lap(tc_arena *arena, const tc_solid *solid, tc_plane cut,
                            const tc_vec3 ups[2], const double headroom[2],
                            const tc_profile *profile) {
    const double parallel = cos(0.1 * TC_DEGREE);
    const tc_lap *lap = NULL;
    for (int turn = 0, side = headroom[1] >= headroom[0]; turn < 2 && !lap; turn++, side = !side) {
        tc_vec3 w = side ? cut.normal : v3_scale(cut.normal, -1);
        request r = request_for(profile, v3_dot(ups[!side], w) > 0, headroom[side]);
        if (v3_dot(ups[side], w) > parallel && fabs(v3_dot(ups[!side], w)) > parallel &&
            r.pitch > 0)
            lap = design(
                arena, solid, &r,
                (tc_lap){side, .frame = tc_frame_around(plane_foot(cut, solid->centroid), w)});
    }
    return lap;
}

double tc_lap_headroom(tc_arena *arena, tc_rings section, const tc_profile *profile) {
    tc_arena scratch = tc_scratch(arena);
    request r = request_for(profile, true, INFINITY);
    tc_lap lap = {0};
    bool fits = r.pitch > 0 && draw(&scratch, &r, common(&scratch, section, section), &lap) &&
                set_levels(&scratch, &r, INFINITY, 0, &lap);
    tc_arena_free(&scratch);
    return fits ? lap.height : 0;
}

const tc_lap *tc_widen_shoulder(tc_arena *arena, const tc_solid *solid, const tc_lap *lap,
                                double shoulder, const tc_profile *profile) {
    request r = request_for(profile, tc_roof_pitch(profile) > 0, lap->height);
    r.shoulder = shoulder;
    r.room = lap->reach;
    const tc_lap *wider = design(arena, solid, &r, (tc_lap){lap->spigot_side, .frame = lap->frame});
    return wider && tc_rings_area(wider->spigot) >= tc_rings_area(lap->spigot) / 2 ? wider : NULL;
}

const tc_lap *tc_lap_copy(tc_arena *arena, const tc_lap *lap) {
    tc_lap *copy = lap ? TC_NEW(arena, tc_lap, 1) : NULL;
    if (!copy)
        return NULL;
    *copy = *lap;
    copy->spigot = tc_rings_turned(arena, lap->spigot, (tc_vec2){1, 0});
    copy->wall = tc_rings_turned(arena, lap->wall, (tc_vec2){1, 0});
    copy->mouth = copy_of(arena, lap->mouth);
    copy->socket = copy_of(arena, lap->socket);
    copy->tip = copy_of(arena, lap->tip);
    copy->ridge = copy_of(arena, lap->ridge);
    return tc_exhausted(arena) ? NULL : copy;
}

tc_range tc_lap_extent(const tc_lap *lap, tc_vec3 direction) {
    tc_range base = range_shift(tc_extent(lap->mouth, frame_flatten(&lap->frame, direction)),
                                v3_dot(lap->frame.origin, direction));
    return range_join(base, range_shift(base, lap->reach * v3_dot(lap->frame.w, direction)));
}
