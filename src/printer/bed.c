// The loads of a plate share one turn, but for quarter turns, so the work is done in their frame,
// with the bed turned the other way. A load may then be shifted to any point of one convex polygon,
// its room on the bed, outside a convex zone round each earlier load. It drops along a lane to the
// lowest such point.
#include "printer/bed.h"

#include "geometry/hull.h"
#include "outline/minkowski.h"
#include "printer/zone.h"

enum {
    FINE_TURNS = 1440, ///< tried for one load
    COARSE_STEP = 8,   ///< of those, for a plate
    EVEN_LANES = 9,
    CROWD = 16 ///< loads on a plate, beyond which no slanting turn is likely to take more
};

/// By which a load may be too large, so that rounding does not spoil an exact fit.
static const double SLACK = 1e-4;

/// By which a footprint is simplified before its zone is drawn. The zone grows by as much.
static const double ROUGHNESS = 0.05;

typedef struct {
    const tc_profile *profile;
    tc_ring outline;
    tc_ring head; ///< mirrored in the nozzle; empty if all loads are printed together
    int turns;    ///< how many of the fine turns differ
} bed;

static tc_vec2 rotated(tc_vec2 point, double turn) {
    return v2_turn(point, v2_along(turn));
}

static tc_ring moved(tc_arena *arena, tc_ring ring, double turn, tc_vec2 shift) {
    tc_ring copy = {0};
    for (int i = 0; i < ring.count; i++)
        TC_PUSH(arena, copy, v2_add(rotated(ring.at[i], turn), shift));
    return copy;
}

static double breadth(tc_ring hull, double angle) {
    return range_width(tc_hull_extent(hull, v2_along(angle)));
}

/// The width and the depth of the box round a hull, added up. Nothing in it is further apart.
static double box_sides(tc_ring hull) {
    return breadth(hull, 0) + breadth(hull, TC_QUARTER_TURN);
}

static tc_ring rectangle(tc_arena *arena, tc_range xs, tc_range ys) {
    tc_ring ring = {0};
    for (int i = 0; i < 4; i++)
        TC_PUSH(arena, ring,
                (tc_vec2){i == 1 || i == 2 ? xs.high : xs.low, i < 2 ? ys.low : ys.high});
    return ring;
}

static tc_ring outline_of(tc_arena *arena, const tc_profile *profile, double ample) {
    tc_ring outline = {0};
    for (int i = 0; i < profile->bed_outline_mm.count; i++)
        TC_PUSH(arena, outline, profile->bed_outline_mm.at[i]);
    double width = profile->bed_width_mm, depth = profile->bed_depth_mm;
    return outline.count > 0 ? outline
                             : rectangle(arena, (tc_range){0, isfinite(width) ? width : ample},
                                         (tc_range){0, isfinite(depth) ? depth : ample});
}

tc_ring tc_bed_outline(tc_arena *arena, const tc_profile *profile) {
    return isfinite(profile->bed_width_mm + profile->bed_depth_mm) ? outline_of(arena, profile, 0)
                                                                   : (tc_ring){0};
}

/// A bed without limits is given room for all the loads in a row.
static bed bed_for(tc_arena *arena, const tc_profile *profile, const tc_footprint *loads,
                   int count) {
    bed b = {profile, .turns = profile->bed_outline_mm.count > 0 ? FINE_TURNS : FINE_TURNS / 2};
    for (int i = 0; i < profile->head_outline_mm.count; i++)
        TC_PUSH(arena, b.head, v2_scale(profile->head_outline_mm.at[i], -1));
    if (b.head.count > 0)
        TC_PUSH(arena, b.head, (tc_vec2){0, 0});
    b.head = tc_hull(arena, b.head);
    double ample = 0, gap = 2 * profile->brim_mm + profile->clearance_mm + 1;
    for (int i = 0; i < count; i++)
        ample += box_sides(loads[i].footprint) + gap + (b.head.count > 0 ? box_sides(b.head) : 0);
    b.outline = outline_of(arena, profile, ample);
    return b;
}

/// None, then a quarter, then the rest in order.
static double nth_turn(int n) {
    int quarter = FINE_TURNS / 4;
    return (n == 1 ? quarter : n > 1 && n <= quarter ? n - 1 : n) * TC_TURN / FINE_TURNS;
}

/// By how much the footprint is too broad, across the bed's sides or along its own diagonals.
static double excess(const bed *b, tc_ring footprint, double turn) {
    double diagonal = atan2(breadth(footprint, TC_QUARTER_TURN), breadth(footprint, 0));
    const double angles[] = {-turn, TC_QUARTER_TURN - turn, diagonal, -diagonal};
    double most = -INFINITY;
    for (int k = 0; k < TC_COUNT(angles); k++)
        most = fmax(most, breadth(footprint, angles[k]) - breadth(b->outline, angles[k] + turn));
    return most + 2 * (b->profile->brim_mm - SLACK);
}

/// The shifts, in the load's frame, that leave it on the bed with its brim.
static tc_ring room_for(tc_arena *arena, const bed *b, tc_ring footprint, double turn) {
    if (tc_exhausted(arena) || excess(b, footprint, turn) > 0)
        return (tc_ring){0};
    tc_vec2 start = v2_sub(rotated(b->outline.at[0], -turn), footprint.at[0]);
    double reach = box_sides(b->outline) + 1;
    tc_ring room = rectangle(arena, range_around(start.x, reach), range_around(start.y, reach));
    for (int i = 0; i < b->outline.count && room.count > 0; i++) {
        double angle = v2_angle(ring_edge(b->outline, i));
        double offset = v2_dot(b->outline.at[i], v2_left_of(angle)) + b->profile->brim_mm - SLACK;
        offset -= tc_hull_extent(footprint, v2_left_of(angle - turn)).low;
        room = tc_ring_clip(arena, room, (tc_line){angle - turn, offset});
    }
    return room;
}

/// The first of the fine turns at which the load fits by itself, or -1.
static int first_turn(tc_arena *arena, const bed *b, const tc_footprint *load) {
    if (tc_exhausted(arena) || load->footprint.count < 3 ||
        load->height > b->profile->max_height_mm + SLACK)
        return -1;
    // A breadth changes by at most the diameter for each radian, so a large excess rules out the
    // turns that follow.
    double step = fmax(box_sides(load->footprint), box_sides(b->outline)) * TC_TURN / FINE_TURNS;
    for (int n = 0; n < b->turns; n++) {
        double over = excess(b, load->footprint, nth_turn(n));
        if (over > 0) {
            n += n > 1 ? (int)fmin(fmax(over / step - 1, 0), FINE_TURNS) : 0;
            continue;
        }
        tc_arena scratch = tc_scratch(arena);
        bool fits = room_for(&scratch, b, load->footprint, nth_turn(n)).count > 0;
        tc_arena_free(&scratch);
        if (fits)
            return n;
    }
    return -1;
}

bool tc_bed_holds(tc_arena *arena, const tc_profile *profile, const tc_footprint *load) {
    tc_arena scratch = tc_scratch(arena);
    bed b = bed_for(&scratch, profile, load, 1);
    bool holds = first_turn(&scratch, &b, load) >= 0;
    tc_arena_free(&scratch);
    return holds;
}

static tc_ring rough(tc_arena *arena, tc_ring footprint) {
    tc_ring simple = tc_ring_simplify(arena, footprint, ROUGHNESS);
    return simple.count >= 3 ? simple : footprint;
}

/// The shifts that bring `load`, or the head that prints it, too near to `earlier` at the origin.
static tc_ring zone_between(tc_arena *arena, const bed *b, tc_ring earlier, tc_ring load,
                            double turn) {
    tc_arena scratch = tc_scratch(arena);
    tc_ring own = rough(&scratch, earlier), mirrored = {0}, other = rough(&scratch, load);
    for (int i = 0; i < other.count; i++)
        TC_PUSH(&scratch, mirrored, v2_scale(other.at[i], -1));
    tc_ring head = tc_hull(&scratch, moved(&scratch, b->head, -turn, (tc_vec2){0, 0}));
    tc_rings zone = tc_exhausted(arena) ? (tc_rings){0}
                                        : tc_minkowski(&scratch, (tc_rings){&own, 1, 1}, mirrored);
    if (head.count > 0 && zone.count > 0)
        zone = tc_minkowski(&scratch, zone, head);
    zone = tc_zone(&scratch, zone,
                   2 * (b->profile->brim_mm + ROUGHNESS) + b->profile->clearance_mm +
                       TC_ZONE_PRECISION);
    tc_ring ring = zone.count > 0 ? moved(arena, zone.at[0], 0, (tc_vec2){0, 0}) : (tc_ring){0};
    tc_arena_free(&scratch);
    return ring;
}

/// The heights at which the lane at `x` is in a convex ring.
static tc_range lane_through(tc_ring ring, double x) {
    tc_range heights = TC_NOTHING;
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = ring.at[i], b = ring_corner(ring, i + 1);
        if (a.x == x)
            heights = range_cover(heights, a.y);
        else if ((a.x < x) != (b.x < x))
            heights = range_cover(heights, v2_mix(a, b, (x - a.x) / (b.x - a.x)).y);
    }
    return heights;
}

/// The middle of the bottom of the room, then that of its top, then even steps across it.
static double nth_lane(tc_ring room, int n) {
    tc_range xs = tc_extent(room, (tc_vec2){1, 0}), ys = tc_extent(room, (tc_vec2){0, 1});
    if (n >= 2)
        return xs.low + range_width(xs) * (n - 2) / (EVEN_LANES - 1);
    xs = TC_NOTHING;
    for (int i = 0; i < room.count; i++)
        if (fabs(room.at[i].y - (n == 0 ? ys.low : ys.high)) < SLACK / 100)
            xs = range_cover(xs, room.at[i].x);
    return range_middle(xs);
}

typedef struct {
    tc_ring ring;
    tc_range xs;
    double turn; ///< of the loads, on which the head's part in it depends
} zone;

/// Loads that follow each other and have one footprint.
typedef struct {
    int next, end;        ///< of those that fit and have no plate yet
    int turn;             ///< the first of the fine turns at which one fits
    tc_ring footprint[2]; ///< as it is, and after a quarter turn
    zone *zones[2];       ///< of each, round both footprints of each batch; filled in when needed
    double area;
} batch;

typedef struct {
    tc_arena *arena;
    bed bed;
    tc_footprint *loads;
    TC_LIST(batch) batches;
    tc_ranking by_size; ///< the batches, largest first
} shop;

typedef struct {
    int batch, quarters;
    tc_vec2 shift; ///< in the loads' frame
} berth;

typedef struct {
    TC_LIST(berth) berths;
    double turn, area;
    bool complete; ///< whether no load is left over
} plate;

/// Where `load` must not be, as seen from `earlier`.
static zone zone_for(const shop *s, berth earlier, berth load, double turn) {
    batch *own = &s->batches.at[load.batch];
    zone **row = &own->zones[load.quarters];
    if (!*row)
        *row = TC_NEW(s->arena, zone, 2 * s->batches.count);
    if (!*row)
        return (zone){.xs = TC_NOTHING};
    zone *known = &(*row)[2 * earlier.batch + earlier.quarters];
    if (known->ring.count == 0 || (s->bed.head.count > 0 && known->turn != turn)) {
        tc_ring ring = zone_between(s->arena, &s->bed,
                                    s->batches.at[earlier.batch].footprint[earlier.quarters],
                                    own->footprint[load.quarters], turn);
        *known = (zone){ring, tc_extent(ring, (tc_vec2){1, 0}), turn};
    }
    return *known;
}

/// Drops `load` to the lowest free point of the lane at `x`, if there is one.
static bool drop_at(tc_arena *arena, const shop *s, const plate *p, tc_ring room, double x,
                    berth *load) {
    tc_range open = lane_through(room, x);
    TC_LIST(tc_range) barred = {0};
    for (const berth *other = p->berths.at; other < TC_END(p->berths) && !range_is_empty(open);
         other++) {
        zone z = zone_for(s, *other, *load, p->turn);
        if (range_holds(z.xs, x - other->shift.x))
            TC_PUSH(arena, barred,
                    range_shift(lane_through(z.ring, x - other->shift.x), other->shift.y));
    }
    for (int i = 0; i < barred.count && !range_is_empty(open); i++) {
        if (barred.at[i].low < open.low && open.low < barred.at[i].high) {
            open.low = barred.at[i].high;
            i = -1;
        }
    }
    load->shift = (tc_vec2){x, open.low};
    return !range_is_empty(open);
}

/// A few loads go down the middle. To `pack` many, each goes as far left as it can, which is
/// mostly right beside an earlier one.
static bool drop(const shop *s, const plate *p, tc_ring room, bool pack, berth *load) {
    tc_arena scratch = tc_scratch(s->arena);
    tc_ranking lanes = {0};
    for (int n = 0; room.count > 0 && n < 2 + EVEN_LANES; n++)
        TC_PUSH(&scratch, lanes, (tc_ranked){nth_lane(room, n), n});
    for (const berth *other = p->berths.at; pack && room.count > 0 && other < TC_END(p->berths);
         other++)
        TC_PUSH(
            &scratch, lanes,
            (tc_ranked){other->shift.x + zone_for(s, *other, *load, p->turn).xs.high + SLACK, 0});
    if (pack)
        tc_rank(lanes);
    bool found = false;
    for (int i = 0; i < lanes.count && !found; i++)
        found = (i == 0 || lanes.at[i].key != lanes.at[i - 1].key) &&
                drop_at(&scratch, s, p, room, lanes.at[i].key, load);
    tc_arena_free(&scratch);
    return found;
}

/// Takes each waiting load that still finds room. Nothing follows one that the gantry would hit. To
/// `pack`, it takes the largest first unless the head needs them in order, and tries quarter turns.
static plate fill(tc_arena *arena, const shop *s, double turn, bool pack) {
    plate p = {.turn = turn, .complete = true};
    bool in_order = s->bed.head.count > 0, closed = false;
    for (int i = 0; i < s->batches.count && !tc_exhausted(arena); i++) {
        berth load = {.batch = pack && !in_order ? s->by_size.at[i].item : i};
        const batch *own = &s->batches.at[load.batch];
        int left = own->end - own->next;
        for (; load.quarters <= pack && left > 0 && !closed; load.quarters++) {
            tc_arena scratch = tc_scratch(arena);
            tc_ring room = room_for(&scratch, &s->bed, own->footprint[load.quarters], turn);
            for (; left > 0 && !closed && drop(s, &p, room, pack, &load); left--) {
                TC_PUSH(arena, p.berths, load);
                p.area += own->area;
                closed = in_order && s->loads[own->next].height > s->bed.profile->gantry_height_mm;
            }
            tc_arena_free(&scratch);
        }
        p.complete &= left == 0;
    }
    return p;
}

static plate fuller(plate best, plate other) {
    return other.area > best.area * (1 + 1e-9) || other.complete ? other : best;
}

/// The fullest plate among those at coarse turns and at one where the batch `first` is known to
/// fit.
static plate fullest(tc_arena *arena, const shop *s, const batch *first) {
    plate best = {0};
    for (int n = 0; n < 2 && !best.complete; n++)
        best = fuller(best, fill(arena, s, nth_turn(n), false));
    for (int n = 0; n < 2 && !best.complete; n++)
        best = fuller(best, fill(arena, s, nth_turn(n), true));
    for (int n = 2; n < s->bed.turns && !best.complete && best.berths.count <= CROWD; n++)
        if (n == first->turn || n % COARSE_STEP == (n <= FINE_TURNS / 4))
            best = fuller(best, fill(arena, s, nth_turn(n), false));
    return best;
}

/// Puts a group in the middle of the bed, or at the origin where the bed has no limit.
static tc_vec2 centring(tc_arena *arena, const bed *b, tc_points2 corners) {
    tc_ring group = tc_hull(arena, corners), room = room_for(arena, b, group, 0);
    tc_vec2 shift = {0, 0};
    for (int i = 0; i < room.count; i++)
        shift = v2_add(shift, v2_scale(room.at[i], 1.0 / room.count));
    if (isinf(b->profile->bed_width_mm))
        shift.x = b->profile->brim_mm - tc_extent(group, (tc_vec2){1, 0}).low;
    if (isinf(b->profile->bed_depth_mm))
        shift.y = b->profile->brim_mm - tc_extent(group, (tc_vec2){0, 1}).low;
    return shift;
}

/// Gives the berths of a plate to waiting loads, if there are enough of them.
static bool commit(const shop *s, const plate *p, int number) {
    tc_arena scratch = tc_scratch(s->arena);
    int *taken = TC_NEW(&scratch, int, s->batches.count);
    bool enough = taken && p->berths.count > 0;
    tc_points2 corners = {0};
    for (const berth *at = p->berths.at; enough && at < TC_END(p->berths); at++) {
        const batch *own = &s->batches.at[at->batch];
        enough = own->next + ++taken[at->batch] <= own->end;
        tc_ring placed =
            moved(&scratch, own->footprint[at->quarters], p->turn, rotated(at->shift, p->turn));
        for (int i = 0; i < placed.count; i++)
            TC_PUSH(&scratch, corners, placed.at[i]);
    }
    tc_vec2 shift = enough ? centring(&scratch, &s->bed, corners) : (tc_vec2){0, 0};
    for (const berth *at = p->berths.at; enough && at < TC_END(p->berths); at++) {
        tc_footprint *load = &s->loads[s->batches.at[at->batch].next++];
        *load =
            (tc_footprint){load->footprint, load->height, p->turn + at->quarters * TC_QUARTER_TURN,
                           v2_add(rotated(at->shift, p->turn), shift), number};
    }
    tc_arena_free(&scratch);
    return enough;
}

tc_ring tc_footprint_outline(tc_arena *arena, const tc_footprint *load) {
    return moved(arena, load->footprint, load->turn, load->shift);
}

static void add_batch(shop *s, int first, int end) {
    tc_ring footprint = s->loads[first].footprint;
    batch own = {first,
                 end,
                 first_turn(s->arena, &s->bed, &s->loads[first]),
                 {footprint},
                 .area = tc_ring_area(footprint)};
    own.next = own.turn < 0 ? end : first;
    own.footprint[1] =
        tc_hull(s->arena, moved(s->arena, footprint, TC_QUARTER_TURN, (tc_vec2){0, 0}));
    tc_vec2 corner = {-tc_extent(footprint, (tc_vec2){1, 0}).low,
                      -tc_extent(footprint, (tc_vec2){0, 1}).low};
    for (tc_footprint *load = s->loads + first; load < s->loads + end; load++)
        *load = (tc_footprint){footprint, load->height, .shift = corner};
    TC_PUSH(s->arena, s->by_size, (tc_ranked){-round(own.area), s->batches.count});
    TC_PUSH(s->arena, s->batches, own);
}

// A plate is repeated for as long as there are loads for it.
void tc_arrange(tc_arena *arena, const tc_profile *profile, tc_footprint *loads, int count) {
    tc_arena scratch = tc_scratch(arena);
    shop s = {&scratch, bed_for(&scratch, profile, loads, count), .loads = loads};
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && loads[end].footprint.at == loads[first].footprint.at &&
               loads[end].height == loads[first].height)
            end++;
        add_batch(&s, first, end);
    }
    tc_rank(s.by_size);
    int plates = 0;
    for (const batch *first = s.batches.at; first < TC_END(s.batches); first++) {
        while (first->next < first->end && !tc_exhausted(arena)) {
            tc_arena own = tc_scratch(arena);
            plate p = fullest(&own, &s, first);
            while (commit(&s, &p, plates + 1))
                plates++;
            tc_arena_free(&own);
        }
    }
    tc_arena_free(&scratch);
}
