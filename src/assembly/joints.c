// A joint's face, inset by a pocket's radius and a wall, holds every place where a pin could go.
// Places in it are then tried against the facets nearby.
#include "assembly/joints.h"

#include "geometry/overlay.h"
#include "geometry/spans.h"
#include "printer/zone.h"

enum {
    PLACES = 128, ///< tried along a joint, at most, on either side of where a pin is wanted
    EFFORT = 30000000
};

static tc_frame frame_of(const tc_view *view, const tc_parts_list *parts, int cut,
                         const int pieces[2]) {
    const tc_listed_cut *c = &parts->cuts.at[cut];
    const tc_frame *part = &view->part.frame;
    tc_vec3 w = c->plane.normal, u = c->across ? part->u : part->w;
    for (int side = 0; c->across && side < 2; side++)
        if (!parts->pieces.at[pieces[side]].stands)
            u = v3_unit(v3_cross(parts->pieces.at[pieces[side]].outcome.up, w));
    return (tc_frame){plane_foot(c->plane, part->origin), u, v3_cross(w, u), w};
}

/// Where the part has material at both of two levels of a frame, within the convex `cell`.
static tc_rings material_at(tc_arena *arena, const tc_solid *solid, const tc_frame *frame,
                            tc_range levels, tc_rings cell) {
    tc_arena scratch = tc_scratch(arena);
    tc_slicer slicer = tc_slicer_create(&scratch, solid, frame);
    long effort = EFFORT;
    for (int k = 0; k < 2; k++)
        cell = tc_rings_of(
            arena, tc_overlay_islands(
                       arena, cell, tc_slice(&scratch, &slicer, k ? levels.high : levels.low).rings,
                       TC_IN_BOTH, solid->tolerance, &effort));
    tc_arena_free(&scratch);
    return effort < 0 ? (tc_rings){0} : cell;
}

/// What the other cuts leave to both pieces in the joint's plane.
static tc_rings cell_of(tc_arena *arena, const tc_solid *solid, const tc_parts_list *parts,
                        const tc_joint *joint) {
    double far = 2 * solid->size;
    tc_vec2 corners[4] = {{-far, -far}, {far, -far}, {far, far}, {-far, far}};
    tc_rings cell =
        tc_rings_turned(arena, (tc_rings){&(tc_ring){corners, 4, 4}, 1, 1}, (tc_vec2){1, 0});
    for (int k = 0; k < 2 * parts->cuts.count && cell.count > 0; k++) {
        int cut = k / 2, piece = joint->pieces[k % 2];
        if (cut != joint->cut && tc_side_of_cut(parts, piece, cut) != 0)
            cell = tc_rings_clip(arena, cell,
                                 frame_trace(&joint->frame, tc_plane_into(parts, piece, cut)));
    }
    return cell;
}

tc_joints tc_find_joints(tc_arena *arena, const tc_view *view, const tc_parts_list *parts) {
    const tc_solid *solid = view->solid;
    tc_joints found = {0}, sorted = {0};
    tc_ranking by_area = {0};
    for (int cut = 0; cut < parts->cuts.count; cut++) {
        const tc_run *sides = parts->cuts.at[cut].sides;
        for (int a = sides[0].first; a < sides[0].end; a++) {
            for (int b = sides[1].first; b < sides[1].end && !tc_exhausted(arena); b++) {
                tc_joint joint = {cut, {a, b}, .frame = frame_of(view, parts, cut, (int[]){a, b})};
                tc_rings cell = cell_of(arena, solid, parts, &joint);
                if (cell.count > 0)
                    joint.face =
                        material_at(arena, solid, &joint.frame, range_around(0, solid->hair), cell);
                if (tc_rings_area(joint.face) > solid->hair * solid->size) {
                    TC_PUSH(arena, by_area,
                            (tc_ranked){-round(tc_rings_area(joint.face)), found.count});
                    TC_PUSH(arena, found, joint);
                }
            }
        }
    }
    tc_rank(by_area);
    for (int i = 0; i < by_area.count && !tc_exhausted(arena); i++)
        TC_PUSH(arena, sorted, found.at[by_area.at[i].item]);
    return sorted;
}

static tc_points3 facets_near(tc_arena *arena, const tc_solid *solid, const tc_seat *seat) {
    const tc_frame *frame = &seat->pin.frame;
    tc_range slab = range_around(v3_dot(frame->origin, frame->w), seat->reach.z);
    tc_points3 near = {0};
    for (const tc_patch *patch = solid->patches.at; patch < TC_END(solid->patches); patch++) {
        if (!ranges_overlap(cuboid_extent(&patch->box, frame->w), slab))
            continue;
        for (int side = 3 * patch->facets.first; side < 3 * patch->facets.end; side++)
            TC_PUSH(arena, near,
                    frame_place(frame, solid->surface.points.at[side_tail(&solid->surface, side)]));
    }
    return near;
}

tc_seat tc_prepare_seat(tc_arena *arena, const tc_solid *solid, const tc_parts_list *parts,
                        const tc_joint *joint, const tc_profile *profile, tc_pin_size size) {
    tc_seat seat = {parts,
                    tc_pocket_wall(profile),
                    {joint->frame, joint->cut, .pieces = {joint->pieces[0], joint->pieces[1]}},
                    .printable = true,
                    .places = TC_NOTHING};
    for (int side = 0; side < 2; side++) {
        tc_frame frame = tc_pocket_frame(&seat.pin, side);
        tc_vec3 up = parts->pieces.at[joint->pieces[side]].outcome.up;
        seat.printable &= tc_design_pocket(
            profile, size, (tc_vec3){v3_dot(up, frame.u), v3_dot(up, frame.v), v3_dot(up, frame.w)},
            &seat.pin.pockets[side]);
        tc_vec3 own = tc_pocket_reach(&seat.pin.pockets[side], seat.wall);
        seat.reach = (tc_vec3){fmax(seat.reach.x, own.x), fmax(seat.reach.y, own.y),
                               fmax(seat.reach.z, own.z)};
    }
    if (!seat.printable)
        return seat;
    tc_rings face = material_at(arena, solid, &joint->frame,
                                range_around(0, seat.pin.pockets[0].depth), joint->face);
    if (face.count > 0 && tc_is_region(arena, face))
        face = tc_zone(arena, face, -size.width / 2 - profile->pin_clearance_mm - seat.wall);
    seat.room = face;
    seat.places = tc_rings_extent(face, (tc_vec2){1, 0});
    if (face.count > 0)
        seat.near = facets_near(arena, solid, &seat);
    return seat;
}

/// Whether any of the facets, which are in the joint's frame, comes within a wall of the pockets at
/// `centre`.
static bool any_is_near(const tc_seat *seat, tc_points3 facets, tc_vec2 centre) {
    for (int first = 0; first + 2 < facets.count; first += 3) {
        tc_triangle t = triangle_from(
            (tc_triangle){{facets.at[first], facets.at[first + 1], facets.at[first + 2]}},
            (tc_vec3){centre.x, centre.y, 0});
        if (!ranges_overlap(triangle_extent(t, (tc_vec3){1, 0, 0}),
                            range_around(0, seat->reach.x)) ||
            !ranges_overlap(triangle_extent(t, (tc_vec3){0, 1, 0}), range_around(0, seat->reach.y)))
            continue;
        if (tc_pocket_is_near(&seat->pin.pockets[0], seat->wall, t))
            return true;
        for (int k = 0; k < 3; k++)
            t.at[k] = (tc_vec3){t.at[k].x, -t.at[k].y, -t.at[k].z};
        if (tc_pocket_is_near(&seat->pin.pockets[1], seat->wall, t))
            return true;
    }
    return false;
}

static bool clears_other_cuts(tc_arena *arena, const tc_seat *seat, const tc_pin *pin) {
    for (int side = 0; side < 2; side++) {
        tc_points3 facets = {0};
        tc_frame frame = tc_pocket_frame(pin, side);
        tc_add_pocket(arena, &facets, &pin->pockets[side], &frame);
        for (int cut = 0; cut < seat->parts->cuts.count; cut++) {
            tc_plane plane = tc_plane_into(seat->parts, pin->pieces[side], cut);
            if (cut != pin->cut && tc_side_of_cut(seat->parts, pin->pieces[side], cut) != 0 &&
                tc_extent3(facets, plane.normal).low < plane.offset + seat->wall)
                return false;
        }
    }
    return true;
}

static bool clears_other_pins(tc_arena *arena, const tc_seat *seat, tc_pin_list placed,
                              const tc_pin *pin) {
    tc_points3 facets = {0};
    for (const tc_pin *other = placed.at; other < TC_END(placed); other++) {
        double apart = v3_length(v3_sub(other->frame.origin, pin->frame.origin));
        for (int side = 0; side < 2; side++) {
            tc_frame frame = tc_pocket_frame(other, side);
            if (apart <
                v3_length(seat->reach) + v3_length(tc_pocket_reach(&other->pockets[side], 0)))
                tc_add_pocket(arena, &facets, &other->pockets[side], &frame);
        }
    }
    for (int i = 0; i < facets.count; i++)
        facets.at[i] = frame_place(&pin->frame, facets.at[i]);
    return !any_is_near(seat, facets, (tc_vec2){0, 0});
}

/// Looks across the joint at `place`: first in the middle of each stretch of room, widest first.
static bool find_across(tc_arena *arena, const tc_seat *seat, tc_pin_list placed, double place,
                        tc_pin *pin) {
    static const double SHARES[] = {0.5, 0.25, 0.75, 0.375, 0.625, 0.125, 0.875};
    tc_arena scratch = tc_scratch(arena);
    tc_spans spans = tc_spans_of(&scratch, seat->room, (tc_line){TC_QUARTER_TURN, -place});
    tc_ranking by_width = {0};
    for (int i = 0; i < spans.count; i++)
        TC_PUSH(&scratch, by_width, (tc_ranked){-range_width(spans.at[i]), i});
    tc_rank(by_width);
    bool found = false;
    for (int k = 0; !found && k < TC_COUNT(SHARES) * by_width.count; k++) {
        tc_range span = spans.at[by_width.at[k % by_width.count].item];
        tc_vec2 centre = {place, span.low + SHARES[k / by_width.count] * range_width(span)};
        *pin = seat->pin;
        pin->frame.origin = frame_point(&seat->pin.frame, (tc_vec3){centre.x, centre.y, 0});
        found = clears_other_pins(&scratch, seat, placed, pin) &&
                !any_is_near(seat, seat->near, centre) && clears_other_cuts(&scratch, seat, pin);
    }
    tc_arena_free(&scratch);
    return found && !tc_exhausted(arena);
}

bool tc_find_place(tc_arena *arena, const tc_seat *seat, tc_pin_list placed, double wanted,
                   tc_pin *pin) {
    double step = range_width(seat->places) / PLACES;
    for (int k = 0; k <= 2 * PLACES; k++) {
        int steps = k % 2 ? (k + 1) / 2 : -k / 2;
        double place = wanted + steps * step;
        if (range_holds(seat->places, place) && find_across(arena, seat, placed, place, pin))
            return true;
    }
    return false;
}
