// The loads of a plate share one turn, so the work is done in their frame, with the bed turned the
// other way. A load may then be shifted to any point of one convex polygon, its room on the bed,
// outside a convex zone round each earlier load. It drops along a lane to the lowest such point.
#include "printer/bed.h"

#include "geometry/hull.h"
#include "outline/minkowski.h"
#include "printer/zone.h"

enum {
    FINE_TURNS = 1440, ///< tried for one load
    COARSE_STEP = 8,   ///< of those, for a plate
    EVEN_LANES = 9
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
static tc_ring zone_between(tc_arena *arena, const bed *b, const tc_footprint *earlier,
                            const tc_footprint *load, double turn) {
    tc_ring own = rough(arena, earlier->footprint), mirrored = {0},
            other = rough(arena, load->footprint);
    for (int i = 0; i < other.count; i++)
        TC_PUSH(arena, mirrored, v2_scale(other.at[i], -1));
    tc_ring head = tc_hull(arena, moved(arena, b->head, -turn, (tc_vec2){0, 0}));
    if (tc_exhausted(arena))
        return (tc_ring){0};
    tc_rings zone = tc_minkowski(arena, (tc_rings){&own, 1, 1}, mirrored);
    if (head.count > 0)
        zone = tc_minkowski(arena, zone, head);
    zone = tc_zone(arena, zone,
                   2 * (b->profile->brim_mm + ROUGHNESS) + b->profile->clearance_mm +
                       TC_ZONE_PRECISION);
    return zone.count > 0 ? zone.at[0] : (tc_ring){0};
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
    int load;
    tc_vec2 shift; ///< in the loads' frame
} berth;

typedef struct {
    TC_LIST(berth) berths;
    double turn, area;
    bool complete; ///< whether no load is left over
} plate;

static bool drop(tc_ring room, const plate *p, tc_rings zones, tc_vec2 *shift) {
    for (int n = 0; n < 2 + EVEN_LANES; n++) {
        double x = nth_lane(room, n);
        tc_range open = lane_through(room, x);
        for (int i = 0; i < zones.count && !range_is_empty(open); i++) {
            tc_vec2 at = p->berths.at[i].shift;
            tc_range barred = range_shift(lane_through(zones.at[i], x - at.x), at.y);
            if (barred.low < open.low && open.low < barred.high) {
                open.low = barred.high;
                i = -1;
            }
        }
        *shift = (tc_vec2){x, open.low};
        if (!range_is_empty(open))
            return true;
    }
    return false;
}

enum {
    WAITING = -1 ///< the plate of a load that fits but has none yet
};

/// Takes each waiting load that still finds room. Nothing follows one that the gantry would hit.
static plate fill(tc_arena *arena, const bed *b, const tc_footprint *loads, int count,
                  double turn) {
    plate p = {.turn = turn, .complete = true};
    bool closed = false;
    for (int i = 0; i < count && !tc_exhausted(arena); i++) {
        if (loads[i].plate != WAITING)
            continue;
        tc_arena scratch = tc_scratch(arena);
        tc_ring room = closed ? (tc_ring){0} : room_for(&scratch, b, loads[i].footprint, turn);
        tc_rings zones = {0};
        for (int k = 0; room.count > 0 && k < p.berths.count; k++)
            TC_PUSH(&scratch, zones,
                    zone_between(&scratch, b, &loads[p.berths.at[k].load], &loads[i], turn));
        berth found = {.load = i};
        if (room.count > 0 && drop(room, &p, zones, &found.shift)) {
            TC_PUSH(arena, p.berths, found);
            p.area += tc_ring_area(loads[i].footprint);
            closed = b->head.count > 0 && loads[i].height > b->profile->gantry_height_mm;
        } else {
            p.complete = false;
        }
        tc_arena_free(&scratch);
    }
    return p;
}

/// The fullest plate among those at coarse turns and at one where the load `first` is known to fit.
static plate fullest(tc_arena *arena, const bed *b, const tc_footprint *loads, int count,
                     int first) {
    int sure = first_turn(arena, b, &loads[first]);
    plate best = {0};
    for (int n = 0; n < b->turns && !best.complete; n++) {
        if (n > 1 && n != sure && n % COARSE_STEP != (n <= FINE_TURNS / 4))
            continue;
        plate p = fill(arena, b, loads, count, nth_turn(n));
        if (p.area > best.area * (1 + 1e-9) || p.complete)
            best = p;
    }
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

static void commit(tc_arena *arena, const bed *b, const plate *p, int number, tc_footprint *loads) {
    tc_points2 corners = {0};
    for (int k = 0; k < p->berths.count; k++) {
        tc_footprint *load = &loads[p->berths.at[k].load];
        *load = (tc_footprint){load->footprint, load->height, p->turn,
                               rotated(p->berths.at[k].shift, p->turn), number};
        tc_ring placed = tc_footprint_outline(arena, load);
        for (int i = 0; i < placed.count; i++)
            TC_PUSH(arena, corners, placed.at[i]);
    }
    tc_vec2 shift = centring(arena, b, corners);
    for (int k = 0; k < p->berths.count; k++)
        loads[p->berths.at[k].load].shift = v2_add(loads[p->berths.at[k].load].shift, shift);
}

tc_ring tc_footprint_outline(tc_arena *arena, const tc_footprint *load) {
    return moved(arena, load->footprint, load->turn, load->shift);
}

void tc_arrange(tc_arena *arena, const tc_profile *profile, tc_footprint *loads, int count) {
    tc_arena scratch = tc_scratch(arena);
    bed b = bed_for(&scratch, profile, loads, count);
    for (tc_footprint *load = loads; load < loads + count; load++) {
        load->plate = first_turn(&scratch, &b, load) >= 0 ? WAITING : 0;
        load->shift = (tc_vec2){-tc_extent(load->footprint, (tc_vec2){1, 0}).low,
                                -tc_extent(load->footprint, (tc_vec2){0, 1}).low};
    }
    for (int first = 0, plates = 0; first < count; first++) {
        while (loads[first].plate == WAITING && !tc_exhausted(arena)) {
            plate p = fullest(&scratch, &b, loads, count, first);
            commit(&scratch, &b, &p, ++plates, loads);
        }
    }
    tc_arena_free(&scratch);
}
