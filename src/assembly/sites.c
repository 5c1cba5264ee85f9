// A joint's face, inset by a pocket's radius and a wall, holds every place where a pin could go.
// Sites lie in columns across that room. A column is listed when it is first needed, and a site is
// tried against the facets nearby when it is first wanted.
#include "assembly/sites.h"

#include "geometry/overlay.h"
#include "geometry/spans.h"
#include "joint/polygon.h"
#include "printer/zone.h"

enum {
    LEAST_COLUMNS = 129,
    LEAST_ROWS = 3, ///< on either side of the middle of a strip
    EFFORT = 30000000
};

/// The outermost pins of a joint are this share of its sites from the ends.
static const double END_SHARE = 0.1;

/// Multiples of the golden ratio, less whole numbers, are as evenly spread as any sequence.
static const double GOLDEN = 0.6180339887498949;

typedef enum {
    UNTRIED,
    FREE,
    RULED_OUT
} site_state;

typedef struct {
    double v;
    site_state state;
} site;

typedef struct {
    bool is_listed, is_full;
    tc_spans strips;
    TC_LIST(site) sites; ///< by ascending v
} column;

/// A pin's centre must not have `point . direction` within `levels`.
typedef struct {
    tc_vec3 direction;
    tc_range levels;
} barred_slab;

struct tc_sites {
    tc_arena *arena;
    const tc_pinning *job;
    tc_pin pin; ///< at the joint's origin
    double wall;
    tc_vec3 reach; ///< of both pockets, with their wall
    tc_vec2 pitch; ///< at which two pins have one wall between them
    tc_rings room;
    tc_range extent; ///< of that along u
    column *columns;
    int count;
    tc_run usable; ///< from the first column with a free site to the last
    TC_LIST(barred_slab) barred;
    TC_LIST(tc_plane) neighbours; ///< the other cuts of the two pieces, which may have pins too
    tc_points3 laps;              ///< facets round those of the two pieces
};

bool tc_design_pin(const tc_pinning *job, const tc_joint *joint, tc_pin_size size, tc_pin *pin) {
    *pin = (tc_pin){joint->frame, joint->cut, .pieces = {joint->pieces[0], joint->pieces[1]}};
    for (int side = 0; side < 2; side++) {
        tc_frame frame = tc_pocket_frame(pin, side);
        tc_vec3 up = job->parts->pieces.at[joint->pieces[side]].outcome.up;
        if (!tc_design_pocket(
                job->profile, size,
                (tc_vec3){v3_dot(up, frame.u), v3_dot(up, frame.v), v3_dot(up, frame.w)},
                &pin->pockets[side]))
            return false;
    }
    return true;
}

/// Whether a triangle, in the frame of a pin, comes within a wall of its pockets.
static bool is_near(const tc_sites *s, tc_triangle t) {
    if (!ranges_overlap(triangle_extent(t, (tc_vec3){1, 0, 0}), range_around(0, s->reach.x)) ||
        !ranges_overlap(triangle_extent(t, (tc_vec3){0, 1, 0}), range_around(0, s->reach.y)))
        return false;
    if (tc_pocket_is_near(&s->pin.pockets[0], s->wall, t))
        return true;
    for (int k = 0; k < 3; k++)
        t.at[k] = (tc_vec3){t.at[k].x, -t.at[k].y, -t.at[k].z};
    return tc_pocket_is_near(&s->pin.pockets[1], s->wall, t);
}

static bool any_is_near(const tc_sites *s, const tc_frame *frame, tc_points3 facets) {
    for (const tc_vec3 *at = facets.at; at < TC_END(facets); at += 3)
        if (is_near(s, triangle_in(frame, (tc_triangle){{at[0], at[1], at[2]}})))
            return true;
    return false;
}

static bool may_reach(const tc_sites *s, const tc_frame *f, const tc_cuboid *box) {
    return ranges_overlap(cuboid_extent(box, f->u),
                          range_around(v3_dot(f->origin, f->u), s->reach.x)) &&
           ranges_overlap(cuboid_extent(box, f->v),
                          range_around(v3_dot(f->origin, f->v), s->reach.y)) &&
           ranges_overlap(cuboid_extent(box, f->w),
                          range_around(v3_dot(f->origin, f->w), s->reach.z));
}

static bool is_near_surface(const tc_sites *s, const tc_frame *frame) {
    const tc_solid *solid = s->job->solid;
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++) {
        if (!may_reach(s, frame, &b->box))
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++) {
            const tc_patch *patch = &solid->patches.at[id];
            if (!may_reach(s, frame, &patch->box))
                continue;
            for (int facet = patch->facets.first; facet < patch->facets.end; facet++)
                if (is_near(s, triangle_in(frame, facet_triangle(&solid->surface, facet))))
                    return true;
        }
    }
    return false;
}

static double column_place(const tc_sites *s, int c) {
    return s->extent.low + (c + 0.5) * range_width(s->extent) / s->count;
}

static tc_frame frame_at(const tc_sites *s, int c, const site *at) {
    tc_frame frame = s->pin.frame;
    frame.origin = frame_point(&frame, (tc_vec3){column_place(s, c), at->v, 0});
    return frame;
}

static bool is_free(const tc_sites *s, int c, site *at) {
    if (at->state == UNTRIED) {
        tc_frame frame = frame_at(s, c, at);
        bool is_barred = false;
        for (const barred_slab *slab = s->barred.at; slab < TC_END(s->barred); slab++)
            is_barred |= range_holds(slab->levels, v3_dot(frame.origin, slab->direction));
        at->state = is_barred || any_is_near(s, &frame, s->laps) || is_near_surface(s, &frame)
                        ? RULED_OUT
                        : FREE;
    }
    return at->state == FREE;
}

/// Only a pin on another cut can be in the way, and only if that cut is near.
static bool is_near_other_pins(const tc_sites *s, const tc_frame *frame, tc_pin_list placed) {
    bool any = false;
    for (const tc_plane *cut = s->neighbours.at; cut < TC_END(s->neighbours); cut++)
        any |= fabs(plane_height(*cut, frame->origin)) < 3 * v3_length(s->reach);
    tc_arena scratch = tc_scratch(s->arena);
    tc_points3 facets = {0};
    for (const tc_pin *other = placed.at; any && other < TC_END(placed); other++) {
        for (int side = 0; side < 2 && other->cut != s->pin.cut; side++) {
            int piece = other->pieces[side];
            tc_frame own = tc_pocket_frame(other, side);
            if ((piece == s->pin.pieces[0] || piece == s->pin.pieces[1]) &&
                v3_length(v3_sub(own.origin, frame->origin)) <
                    v3_length(s->reach) + v3_length(tc_pocket_reach(&other->pockets[side], 0)))
                tc_add_pocket(&scratch, &facets, &other->pockets[side], &own);
        }
    }
    bool near = !tc_exhausted(&scratch) && any_is_near(s, frame, facets);
    tc_arena_free(&scratch);
    return near;
}

static column *column_at(const tc_sites *s, int c) {
    column *own = &s->columns[c];
    if (own->is_listed)
        return own;
    own->is_listed = true;
    own->strips = tc_spans_of(s->arena, s->room, (tc_line){TC_QUARTER_TURN, -column_place(s, c)});
    for (const tc_range *strip = own->strips.at; strip < TC_END(own->strips); strip++) {
        int rows =
            LEAST_ROWS + (int)fmin(range_width(*strip) / s->pitch.y, 2 * sqrt(s->job->wanted));
        for (int row = -rows; row <= rows; row++)
            TC_PUSH(
                s->arena, own->sites,
                (site){range_middle(*strip) + row * range_width(*strip) / (2 * rows + 1), UNTRIED});
    }
    return own;
}

static bool has_free_site(const tc_sites *s, int c) {
    column *own = column_at(s, c);
    for (site *at = own->sites.at; at < TC_END(own->sites); at++)
        if (is_free(s, c, at))
            return true;
    return false;
}

/// Keeps the pocket of one side, or of both for side -1, from reaching into `levels`.
static void bar(tc_sites *s, const tc_points3 pockets[2], int side, tc_vec3 direction,
                tc_range levels) {
    tc_range extent = side >= 0 ? tc_extent3(pockets[side], direction)
                                : range_join(tc_extent3(pockets[0], direction),
                                             tc_extent3(pockets[1], direction));
    TC_PUSH(s->arena, s->barred,
            (barred_slab){direction, {levels.low - extent.high, levels.high - extent.low}});
}

/// The side of the prism that holds a lap.
static void add_lap(tc_sites *s, const tc_lap *lap) {
    static const int ENDS[6] = {0, 1, 1, 0, 1, 0}, LEVELS[6] = {0, 0, 1, 0, 1, 1};
    for (int i = 0; i < lap->mouth.count; i++) {
        for (int k = 0; k < TC_COUNT(ENDS); k++) {
            tc_vec2 at = ring_corner(lap->mouth, i + ENDS[k]);
            TC_PUSH(s->arena, s->laps,
                    frame_point(&lap->frame, (tc_vec3){at.x, at.y, LEVELS[k] * lap->reach}));
        }
    }
}

static void list_obstacles(tc_sites *s) {
    const tc_parts_list *parts = s->job->parts;
    tc_points3 pockets[2] = {0};
    for (int side = 0; side < 2; side++) {
        tc_frame frame = tc_pocket_frame(&s->pin, side);
        frame.origin = (tc_vec3){0, 0, 0};
        tc_add_pocket(s->arena, &pockets[side], &s->pin.pockets[side], &frame);
    }
    for (int cut = 0; cut < parts->cuts.count; cut++) {
        bool applies = false;
        for (int side = 0; side < 2; side++) {
            if (tc_side_of_cut(parts, s->pin.pieces[side], cut) == 0)
                continue;
            applies = true;
            tc_plane plane = tc_plane_into(parts, s->pin.pieces[side], cut);
            if (cut != s->pin.cut && parts->cuts.at[cut].role != TC_CUT_APART) {
                bar(s, pockets, side, plane.normal, (tc_range){-INFINITY, plane.offset + s->wall});
                TC_PUSH(s->arena, s->neighbours, plane);
            }
        }
        if (applies && parts->cuts.at[cut].lap)
            add_lap(s, parts->cuts.at[cut].lap);
    }
    for (int i = 0; i < s->job->stretches; i++) {
        const tc_clear_stretch *stretch = &s->job->keep_clear[i];
        bar(s, pockets, -1, stretch_direction(stretch), (tc_range){stretch->from, stretch->to});
    }
}

/// The face of a joint that a lap leaves flat.
static tc_rings shoulder_of(tc_arena *arena, const tc_joint *joint, const tc_lap *lap,
                            double tolerance) {
    tc_ring mouth = {0};
    for (int i = 0; i < lap->mouth.count; i++) {
        tc_vec2 at = lap->mouth.at[lap->spigot_side ? i : lap->mouth.count - 1 - i];
        TC_PUSH(arena, mouth,
                frame_project(&joint->frame, frame_point(&lap->frame, (tc_vec3){at.x, at.y, 0})));
    }
    return tc_rings_of(arena, tc_overlay_islands(arena, joint->face, (tc_rings){&mouth, 1, 1},
                                                 TC_IN_FIRST_ONLY, tolerance, &(long){EFFORT}));
}

static tc_rings room_in(const tc_sites *s, const tc_joint *joint) {
    const tc_solid *solid = s->job->solid;
    const tc_lap *lap = s->job->parts->cuts.at[joint->cut].lap;
    const tc_pocket *pocket = &s->pin.pockets[0];
    tc_rings face =
        tc_material_around(s->arena, solid, &joint->frame, pocket->depth,
                           lap ? shoulder_of(s->arena, joint, lap, solid->tolerance) : joint->face);
    if (face.count > 0 && tc_is_region(s->arena, face))
        face = tc_zone(s->arena, face, -pocket->radius - s->wall);
    return face;
}

tc_sites *tc_find_sites(tc_arena *arena, const tc_pinning *job, const tc_joint *joint,
                        const tc_pin *pin) {
    tc_sites *s = TC_NEW(arena, tc_sites, 1);
    if (!s)
        return NULL;
    *s = (tc_sites){arena, job, *pin, .wall = tc_hole_wall(job->profile)};
    tc_vec3 a = tc_pocket_reach(&pin->pockets[0], s->wall),
            b = tc_pocket_reach(&pin->pockets[1], s->wall);
    s->reach = (tc_vec3){fmax(a.x, b.x), fmax(a.y, b.y), fmax(a.z, b.z)};
    s->pitch = (tc_vec2){2 * s->reach.x - s->wall, 2 * s->reach.y - s->wall};
    s->room = room_in(s, joint);
    if (s->room.count == 0 || tc_exhausted(arena))
        return NULL;
    s->extent = tc_rings_extent(s->room, (tc_vec2){1, 0});
    s->count = LEAST_COLUMNS + 2 * (int)fmin(2 * range_width(s->extent) / s->pitch.x, job->wanted);
    s->columns = TC_NEW(arena, column, s->count);
    list_obstacles(s);
    if (tc_exhausted(arena))
        return NULL;
    s->usable = (tc_run){0, s->count};
    while (s->usable.first < s->usable.end && !has_free_site(s, s->usable.first))
        s->usable.first++;
    while (s->usable.first < s->usable.end && !has_free_site(s, s->usable.end - 1))
        s->usable.end--;
    return s->usable.first < s->usable.end ? s : NULL;
}

double tc_sites_length(const tc_sites *s) {
    return column_place(s, s->usable.end - 1) - column_place(s, s->usable.first) + 2 * s->reach.x;
}

static void rule_out_around(const tc_sites *s, int c, double v) {
    int beside = (int)fmin(s->pitch.x * s->count / range_width(s->extent), s->count);
    for (int k = tc_max(s->usable.first, c - beside); k < tc_min(s->usable.end, c + beside + 1);
         k++) {
        column *own = column_at(s, k);
        for (site *at = own->sites.at; at < TC_END(own->sites); at++)
            if (fabs(at->v - v) < s->pitch.y)
                at->state = RULED_OUT;
    }
}

/// Pins take turns in the strips of a column. They keep to the middle of a strip, unless it is
/// wider than their `spacing` along the joint.
static double wanted_row(const column *own, int turn, double spacing) {
    int from_side = turn / 2 % ((own->strips.count + 1) / 2);
    tc_range strip = own->strips.at[turn % 2 ? own->strips.count - 1 - from_side : from_side];
    return range_middle(strip) +
           (fmod(0.5 + turn * GOLDEN, 1) - 0.5) * fmax(0, range_width(strip) - spacing);
}

/// The free site of a column that is nearest to its wanted row, or NULL.
static const site *site_in(const tc_sites *s, int c, int turn, double spacing, tc_pin_list placed) {
    column *own = column_at(s, c);
    if (own->is_full || own->sites.count == 0)
        return NULL;
    double v = wanted_row(own, turn, spacing);
    site *sites = own->sites.at;
    int above = 0;
    while (above < own->sites.count && sites[above].v < v)
        above++;
    for (int below = above - 1; below >= 0 || above < own->sites.count;) {
        bool goes_up =
            below < 0 || (above < own->sites.count && sites[above].v - v < v - sites[below].v);
        site *at = &sites[goes_up ? above++ : below--];
        if (!is_free(s, c, at))
            continue;
        tc_frame frame = frame_at(s, c, at);
        if (!is_near_other_pins(s, &frame, placed))
            return at;
        at->state = RULED_OUT;
    }
    own->is_full = true;
    return NULL;
}

/// Takes the site that is nearest to column `wanted`, if any is left.
static bool take_near(tc_arena *arena, const tc_sites *s, int wanted, int turn, double spacing,
                      tc_pin_list *placed) {
    for (int away = 0; away < s->count; away++) {
        for (int c = wanted - away; c <= wanted + away; c += tc_max(1, 2 * away)) {
            const site *at = c >= s->usable.first && c < s->usable.end
                                 ? site_in(s, c, turn, spacing, *placed)
                                 : NULL;
            if (at) {
                tc_pin pin = s->pin;
                pin.frame = frame_at(s, c, at);
                TC_PUSH(arena, *placed, pin);
                rule_out_around(s, c, at->v);
                return true;
            }
        }
    }
    return false;
}

int tc_take_sites(tc_arena *arena, tc_sites *s, int count, tc_pin_list *placed) {
    int last = s->usable.end - 1 - s->usable.first, taken = 0;
    double spacing = tc_sites_length(s) / tc_max(1, count - 1),
           end = fmin(END_SHARE, 0.5 / tc_max(1, count));
    for (; taken < count && !tc_exhausted(arena); taken++) {
        double share = count == 1 ? 0.5 : end + (1 - 2 * end) * taken / (count - 1);
        if (!take_near(arena, s, s->usable.first + (int)lround(share * last), taken, spacing,
                       placed))
            break;
    }
    return taken;
}
