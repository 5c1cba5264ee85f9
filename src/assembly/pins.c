// A slice of the part at the pockets' depth, inset by their radius and a wall, holds every place
// where a pin could go. Places in it are then tried against the facets nearby.
#include "assembly/pins.h"

#include "geometry/spans.h"
#include "printer/zone.h"

enum {
    STATIONS = 256 ///< tried along a seam, at most, on either side of where a pin is wanted
};

/// The face that two lengths share.
typedef struct {
    tc_frame frame;
    int pieces[2];
    tc_rings room;   ///< the inset
    tc_range places; ///< for a centre, along u
    int share;       ///< of the pins
    tc_reals taken;  ///< the places that have one
} seam;

typedef TC_LIST(seam) seams;

typedef struct {
    tc_arena *arena;
    const tc_solid *solid;
    const tc_pin_form *form;
    double wall;
    tc_vec3 reach;
} site_search;

/// The smaller of the slices through the two pockets' shoulders, inset.
static tc_rings room_in(const site_search *search, const tc_frame *frame) {
    tc_rings least = {0};
    double least_area = INFINITY, depth = search->form->depth;
    tc_arena scratch = tc_scratch(search->arena);
    tc_slicer slicer = tc_slicer_create(&scratch, search->solid, frame);
    for (int side = -1; side <= 1; side += 2) {
        tc_rings rings = tc_slice(search->arena, &slicer, side * depth).rings;
        double area = 0;
        for (int r = 0; r < rings.count; r++)
            area += tc_ring_area(rings.at[r]);
        if (area < least_area && (rings.count == 0 || tc_is_region(search->arena, rings))) {
            least = rings;
            least_area = area;
        }
    }
    tc_arena_free(&scratch);
    return least.count > 0 ? tc_zone(search->arena, least, -search->form->radius - search->wall)
                           : least;
}

static void add_seam(const site_search *search, seams *list, seam s) {
    tc_range extent = TC_NOTHING;
    for (int r = 0; r < s.room.count; r++)
        for (int i = 0; i < s.room.at[r].count; i++)
            extent = range_cover(extent, s.room.at[r].at[i].x);
    s.places = range_meet(
        extent, (tc_range){s.places.low + search->reach.x, s.places.high - search->reach.x});
    if (!range_is_empty(s.places))
        TC_PUSH(search->arena, *list, s);
}

static seams seams_along(const site_search *search, tc_lengths lengths) {
    seams list = {0};
    tc_rings room = room_in(search, &search->form->axes);
    for (int a = 0; a < lengths.count; a++)
        for (int b = a; b < lengths.count; b++)
            if (lengths.at[a].half < lengths.at[b].half)
                add_seam(
                    search, &list,
                    (seam){search->form->axes,
                           {a, b},
                           room,
                           .places = range_meet(lengths.at[a].stretch, lengths.at[b].stretch)});
    return list;
}

static seams seams_across(const site_search *search, tc_lengths lengths) {
    seams list = {0};
    for (int i = 1; i < lengths.count; i++) {
        tc_frame frame = search->form->axes;
        frame.origin = v3_step(frame.origin, frame.w, lengths.at[i].stretch.low);
        add_seam(search, &list,
                 (seam){frame, {i, i - 1}, room_in(search, &frame), .places = TC_EVERYTHING});
    }
    return list;
}

/// The corners of the facets that come as near to a seam as a pocket's wall, in its frame.
static tc_points3 facets_near(tc_arena *arena, const site_search *search, const seam *s) {
    const tc_surface *surface = &search->solid->surface;
    tc_range slab = range_around(v3_dot(s->frame.origin, s->frame.w), search->reach.z);
    tc_points3 near = {0};
    for (int facet = 0; facet < facet_count(surface); facet++) {
        if (range_is_empty(range_meet(facet_extent(surface, facet, s->frame.w), slab)))
            continue;
        for (int k = 0; k < 3; k++) {
            tc_vec3 point = v3_sub(facet_point(surface, facet, k), s->frame.origin);
            tc_vec2 flat = frame_flatten(&s->frame, point);
            TC_PUSH(arena, near, (tc_vec3){flat.x, flat.y, v3_dot(point, s->frame.w)});
        }
    }
    return near;
}

static bool is_clear(const site_search *search, tc_points3 near, tc_vec2 centre) {
    for (int first = 0; first + 2 < near.count; first += 3) {
        tc_vec3 triangle[3];
        tc_range xs = TC_NOTHING, ys = TC_NOTHING;
        for (int k = 0; k < 3; k++) {
            triangle[k] = v3_sub(near.at[first + k], (tc_vec3){centre.x, centre.y, 0});
            xs = range_cover(xs, triangle[k].x);
            ys = range_cover(ys, triangle[k].y);
        }
        if (!range_is_empty(range_meet(xs, range_around(0, search->reach.x))) &&
            !range_is_empty(range_meet(ys, range_around(0, search->reach.y))) &&
            tc_pocket_is_near(search->form, search->wall, triangle))
            return false;
    }
    return true;
}

/// Looks across the seam at `place`: first in the middle of each stretch of room, widest first.
static bool find_across(const site_search *search, const seam *s, tc_points3 near, double place,
                        tc_vec2 *centre) {
    static const double SHARES[] = {0.5, 0.25, 0.75, 0.375, 0.625, 0.125, 0.875};
    for (int i = 0; i < s->taken.count; i++)
        if (fabs(place - s->taken.at[i]) < 2 * search->reach.x - search->wall)
            return false;
    tc_arena scratch = tc_scratch(search->arena);
    tc_spans spans = tc_spans_of(&scratch, s->room, (tc_line){TC_QUARTER_TURN, -place});
    tc_ranking by_width = {0};
    for (int i = 0; i < spans.count; i++)
        TC_PUSH(&scratch, by_width, (tc_ranked){-range_width(spans.at[i]), i});
    tc_rank(by_width);
    bool found = false;
    for (int k = 0; !found && k < TC_COUNT(SHARES) * by_width.count; k++) {
        tc_range span = spans.at[by_width.at[k % by_width.count].item];
        *centre = (tc_vec2){place, span.low + SHARES[k / by_width.count] * range_width(span)};
        found = is_clear(search, near, *centre);
    }
    tc_arena_free(&scratch);
    return found;
}

/// Finds the free place that is nearest to `wanted`.
static bool find_along(const site_search *search, const seam *s, tc_points3 near, double wanted,
                       tc_vec2 *centre) {
    double step = range_width(s->places) / STATIONS;
    for (int k = 0; k <= 2 * STATIONS; k++) {
        int steps = k % 2 ? (k + 1) / 2 : -k / 2;
        double place = wanted + steps * step;
        if (range_holds(s->places, place) && find_across(search, s, near, place, centre))
            return true;
    }
    return false;
}

/// Spreads the seam's share of the pins out, since they align better the further they are apart.
/// A seam that proves full is emptied of places.
static void fill_seam(const site_search *search, seam *s, tc_arena *keep, tc_pins *pins) {
    tc_arena scratch = tc_scratch(search->arena);
    tc_points3 near = s->share > 0 ? facets_near(&scratch, search, s) : (tc_points3){0};
    for (int i = 0; i < s->share && !range_is_empty(s->places); i++) {
        double along = s->share == 1 ? 0.5 : 0.1 + 0.8 * i / (s->share - 1);
        tc_vec2 centre;
        if (find_along(search, s, near, s->places.low + along * range_width(s->places), &centre)) {
            TC_PUSH(search->arena, s->taken, centre.x);
            TC_PUSH(keep, pins->sites,
                    (tc_pin){v3_add(s->frame.origin, frame_lift(&s->frame, centre)),
                             {s->pieces[0], s->pieces[1]}});
        } else {
            s->places = TC_NOTHING;
        }
    }
    s->share = 0;
    tc_arena_free(&scratch);
}

/// Gives a pin to the seam that then has the most room for each. Returns false if all are full.
static bool allot(seams list) {
    seam *best = NULL;
    double most = -1;
    for (seam *s = list.at; s < TC_END(list); s++) {
        double room = range_width(s->places) / (s->share + s->taken.count + 0.5);
        if (room > most) {
            best = s;
            most = room;
        }
    }
    if (best)
        best->share++;
    return best;
}

static void find_sites(tc_arena *arena, const tc_view *view, const tc_profile *profile,
                       tc_lengths lengths, int wanted, tc_pins *pins) {
    tc_arena scratch = tc_scratch(arena);
    double wall = fmax(profile->min_wall_mm, 2 * profile->nozzle_mm);
    site_search search = {&scratch, view->solid, &pins->form, wall,
                          tc_pocket_reach(&pins->form, wall)};
    seams list = lengths.at[lengths.count - 1].half > 0 ? seams_along(&search, lengths)
                                                        : seams_across(&search, lengths);
    while (pins->sites.count < wanted && allot(list) && !tc_exhausted(arena)) {
        for (int i = pins->sites.count + 1; i < wanted; i++)
            allot(list);
        for (int i = 0; i < list.count; i++)
            fill_seam(&search, &list.at[i], arena, pins);
    }
    tc_arena_free(&scratch);
}

static void hollow_out(tc_arena *arena, const tc_pins *pins, tc_lengths lengths) {
    tc_arena scratch = tc_scratch(arena);
    for (int side = 0; side < 2; side++) {
        tc_points3 facets = {0};
        tc_add_pocket(&scratch, &facets, &pins->form, (tc_vec3){0, 0, 0}, side);
        tc_surface pocket = tc_weld(&scratch, facets);
        for (int i = 0; i < pins->sites.count; i++) {
            tc_outcome *outcome = &lengths.at[pins->sites.at[i].pieces[side]].outcome;
            for (int facet = 0; facet < facet_count(&pocket); facet++) {
                tc_face face = {.normal = v3_unit(facet_area(&pocket, facet))};
                outcome->volume += facet_volume(&pocket, facet, (tc_vec3){0, 0, 0});
                outcome->overhang = fmax(outcome->overhang, face_lean(&face, outcome->up));
            }
        }
    }
    tc_arena_free(&scratch);
}

static tc_frame joint_axes(const tc_view *view, const tc_option *option) {
    const tc_frame *part = &view->part.frame;
    if (option_pieces(option) == 1)
        return (tc_frame){part->origin, v3_cross(option->pieces[0].up, part->w),
                          option->pieces[0].up, part->w};
    tc_vec3 normal = view_up(view, option->cut.angle);
    return (tc_frame){v3_step(part->origin, normal, option->cut.offset), part->w,
                      v3_cross(normal, part->w), normal};
}

tc_pins tc_place_pins(tc_arena *arena, const tc_view *view, const tc_option *option,
                      const tc_profile *profile, tc_lengths lengths, int wanted,
                      tc_warnings *warnings) {
    tc_pins pins = {0};
    const tc_vec3 ups[2] = {option->pieces[0].up, option->pieces[option_pieces(option) - 1].up};
    if (lengths.count < 2) {
        tc_warn(arena, warnings, "pins_omitted", "The plan has no cut, so there are no pins.");
    } else if (!tc_design_pin(profile, joint_axes(view, option), ups, &pins.form)) {
        tc_warn(arena, warnings, "pins_omitted",
                "There are no pins, because their pockets would need support at %g degrees.",
                profile->overhang_deg);
    } else {
        find_sites(arena, view, profile, lengths, wanted, &pins);
        hollow_out(arena, &pins, lengths);
        if (pins.sites.count < wanted)
            tc_warn(
                arena, warnings, "pins_omitted",
                "There is room for %d of %d pin%s with a wall all round. A smaller pin_width_mm or "
                "pin_depth_mm in the profile may fit.",
                pins.sites.count, wanted, tc_plural(wanted));
    }
    return pins;
}

tc_points3 tc_loose_pins(tc_arena *arena, const tc_pins *pins, const tc_profile *profile) {
    const tc_pin_form *form = &pins->form;
    double gap = fmax(profile->clearance_mm, 4 * profile->nozzle_mm);
    tc_vec2 pitch = {2 * form->pin_radius * form->corners[0].x + gap,
                     2 * form->pin_radius * form->corners[1].y + gap};
    int columns = tc_max(4, (int)ceil(sqrt(pins->sites.count)));
    tc_points3 facets = {0};
    for (int i = 0; i < pins->sites.count; i++) {
        int row = i / columns;
        tc_add_pin(arena, &facets, form, (tc_vec2){i % columns * pitch.x, row * pitch.y});
    }
    return facets;
}
