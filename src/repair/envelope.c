// Winding numbers are carried along the edges and the seams, and change by one at each facet that
// these pass through. A stretch of an edge or a seam bounds the part of a facet that stays if that
// part lies on just one side of it. So each facet is told its rim, and no cell is ever built. The
// idea is that of Smith and Dodgson (2007), with the triple points of a surface that crosses
// itself.
#include "repair/envelope.h"

#include "mesh/cap.h"
#include "repair/crossings.h"
#include "repair/mending.h"

typedef struct {
    int added, taken;
} winding;

typedef struct {
    tc_arena *arena;
    tc_crossings c;
    int added;
    int first_new;      ///< of the points
    winding *at_tail;   ///< in front of each side, where it starts
    winding *at_corner; ///< how it changes within a facet, from the side before to each side
    winding *at_point;  ///< for each piercing, in front of both the edge and the facet
    tc_edges rims;      ///< of what stays of the facets
    tc_ints rim_facets; ///< of each of those edges
} tracer;

static winding sum_of(winding a, winding b) {
    return (winding){a.added + b.added, a.taken + b.taken};
}

static winding difference_of(winding a, winding b) {
    return (winding){a.added - b.added, a.taken - b.taken};
}

/// The winding after going through `facet`, from its front if the way `enters`.
static winding beyond(const tracer *t, winding w, int facet, bool enters) {
    int step = enters ? 1 : -1;
    return sum_of(w, facet < t->added ? (winding){step, 0} : (winding){0, step});
}

static winding change_along(const tracer *t, const tc_passages *passages, int line) {
    winding change = {0};
    for (tc_run run = passages_on(passages, line); run.first < run.end; run.first++)
        change = beyond(t, change, passages->all.at[run.first].facet,
                        passages->all.at[run.first].enters);
    return change;
}

/// The winding in front of `side`, where it ends.
static winding at_head(const tracer *t, int side) {
    if (leads_edge(t->c.around, side))
        return sum_of(t->at_tail[side], change_along(t, &t->c.piercings, side));
    return difference_of(t->at_tail[side], change_along(t, &t->c.piercings, t->c.around[side]));
}

static void cross_at_corner(tracer *t, int facet, int corner, int other, bool enters) {
    for (int side = 3 * facet; side < 3 * facet + 3; side++)
        if (side_tail(&t->c.surface, side) == corner)
            t->at_corner[side] = beyond(t, t->at_corner[side], other, enters);
}

/// A way round a facet's corner crosses the seams that start there from left to right.
static void find_changes_at_corners(tracer *t) {
    for (const tc_seam *seam = t->c.seams.at; seam < TC_END(t->c.seams); seam++) {
        int corner = tc_min(seam->tail, seam->head);
        if (corner >= t->first_new)
            continue;
        cross_at_corner(t, seam->first, corner, seam->second, corner == seam->head);
        cross_at_corner(t, seam->second, corner, seam->first, corner == seam->tail);
    }
}

/// From the tail of a leading side to its first piercing, or else to its head.
static tc_vec3 first_stretch(const tracer *t, int side) {
    tc_run run = passages_on(&t->c.piercings, side);
    return v3_scale(side_vector(&t->c.surface, side),
                    run.first < run.end ? t->c.piercings.all.at[run.first].share : 1);
}

/// Points away from the edge of `side`, midway between the fronts of its two facets.
static tc_vec3 outwards_from(const tracer *t, int side) {
    return v3_add(v3_unit(facet_area(&t->c.surface, side / 3)),
                  v3_unit(facet_area(&t->c.surface, t->c.around[side] / 3)));
}

/// The winding in front of a leading side where it starts, counted along a ray from outside.
static winding count_along_ray(const tracer *t, int side, double size) {
    const tc_surface *surface = &t->c.surface;
    tc_vec3 near =
        v3_step(surface->points.at[side_tail(surface, side)], first_stretch(t, side), 0.5);
    tc_vec3 way = v3_scale(v3_unit(outwards_from(t, side)), 2 * size);
    tc_arena scratch = tc_scratch(t->arena);
    tc_ints met = {0};
    tc_find_boxes(&scratch, &t->c.tree, box_around(near, 1e-12 * size), way, &met);
    winding w = {0};
    for (const int *facet = met.at; facet < TC_END(met); facet++) {
        int passes = *facet == side / 3 || *facet == t->c.around[side] / 3
                         ? 0
                         : tc_passes_through(surface, *facet, v3_add(near, way), near);
        w = passes != 0 ? beyond(t, w, *facet, passes > 0) : w;
    }
    tc_arena_free(&scratch);
    return w;
}

/// Lists the sides of the shell of `seed`, and gives them windings as if that of the seed were 0.
static int spread_windings(tracer *t, int seed, int *sides, bool *is_reached) {
    int count = 0;
    is_reached[sides[count++] = seed] = true;
    for (int i = 0; i < count; i++) {
        winding w = at_head(t, sides[i]);
        int twin = t->c.around[sides[i]], next = next_side(sides[i]);
        if (!is_reached[twin]) {
            is_reached[sides[count++] = twin] = true;
            t->at_tail[twin] = w;
        }
        if (!is_reached[next]) {
            is_reached[sides[count++] = next] = true;
            t->at_tail[next] = sum_of(w, t->at_corner[next]);
        }
    }
    return count;
}

/// One ray settles a shell. It starts from a long stretch of a blunt edge, where rounding is least.
static void find_windings(tracer *t, int *sides, bool *is_reached) {
    double size = tc_diagonal(t->c.surface.points);
    for (int seed = 0; seed < t->c.surface.corners.count; seed++) {
        if (is_reached[seed])
            continue;
        int count = spread_windings(t, seed, sides, is_reached), clearest = seed;
        double most = 0;
        for (const int *side = sides; side < sides + count; side++) {
            double room = leads_edge(t->c.around, *side) ? v3_length(first_stretch(t, *side)) *
                                                               v3_length(outwards_from(t, *side))
                                                         : 0;
            clearest = room > most ? *side : clearest;
            most = fmax(most, room);
        }
        winding offset = difference_of(count_along_ray(t, clearest, size), t->at_tail[clearest]);
        for (const int *side = sides; side < sides + count; side++)
            t->at_tail[*side] = sum_of(t->at_tail[*side], offset);
    }
}

static bool is_material(winding w) {
    return w.added > 0 && w.taken <= 0;
}

/// Whether a part of `facet` that has the winding `front` before it is a part of the envelope.
static bool stays(const tracer *t, int facet, winding front) {
    return is_material(front) != is_material(beyond(t, front, facet, true));
}

static void add_rim(tracer *t, int facet, tc_edge edge, bool left_stays, bool right_stays) {
    if (left_stays == right_stays)
        return;
    TC_PUSH(t->arena, t->rims, left_stays ? edge : (tc_edge){edge.head, edge.tail});
    TC_PUSH(t->arena, t->rim_facets, facet);
}

static void trace_edge(tracer *t, int side) {
    const tc_passage *piercings = t->c.piercings.all.at;
    tc_run run = passages_on(&t->c.piercings, side);
    winding w = t->at_tail[side];
    tc_edge stretch = {.head = side_tail(&t->c.surface, side)};
    for (int i = run.first; i <= run.end; i++) {
        stretch = (tc_edge){stretch.head,
                            i < run.end ? piercings[i].point : side_head(&t->c.surface, side)};
        add_rim(t, side / 3, stretch, stays(t, side / 3, w), false);
        add_rim(t, t->c.around[side] / 3, stretch, false, stays(t, side / 3, w));
        if (i == run.end)
            break;
        winding next = beyond(t, w, piercings[i].facet, piercings[i].enters);
        t->at_point[piercings[i].point - t->first_new] = piercings[i].enters ? w : next;
        w = next;
    }
}

/// `w` is the winding in front of both facets.
static void trace_seam(tracer *t, int id) {
    const tc_passage *triples = t->c.triples.all.at;
    tc_run run = passages_on(&t->c.triples, id);
    tc_seam seam = t->c.seams.at[id];
    winding w = seam.tail >= t->first_new ? t->at_point[seam.tail - t->first_new]
                                          : difference_of(t->at_point[seam.head - t->first_new],
                                                          change_along(t, &t->c.triples, id));
    tc_edge stretch = {.head = seam.tail};
    for (int i = run.first; i <= run.end; i++) {
        stretch = (tc_edge){stretch.head, i < run.end ? triples[i].point : seam.head};
        add_rim(t, seam.first, stretch, stays(t, seam.first, beyond(t, w, seam.second, true)),
                stays(t, seam.first, w));
        add_rim(t, seam.second, stretch, stays(t, seam.second, w),
                stays(t, seam.second, beyond(t, w, seam.first, true)));
        w = i < run.end ? beyond(t, w, triples[i].facet, triples[i].enters) : w;
    }
}

/// The rim of one facet, with points of its own.
typedef struct {
    tc_surface surface;
    tc_edges rim;
    tc_ints points;  ///< of the whole surface
    tc_ints surplus; ///< of edges that leave each point over those that come to it
    int *places;     ///< of the whole surface's points among these, from 1; zeros between facets
} outline;

static int place_in(const tracer *t, outline *o, int point, int surplus) {
    if (o->places[point] == 0) {
        TC_PUSH(t->arena, o->points, point);
        TC_PUSH(t->arena, o->surplus, 0);
        TC_PUSH(t->arena, o->surface.points, t->c.surface.points.at[point]);
        o->places[point] = o->points.count;
    }
    if (!tc_exhausted(t->arena))
        o->surplus.at[o->places[point] - 1] += surplus;
    return o->places[point] - 1;
}

/// Triangulates what stays of a facet into `o`. Returns whether its rim is closed.
static bool fill_facet(const tracer *t, tc_groups rims, int facet, outline *o) {
    o->rim.count = o->points.count = o->surplus.count = 0;
    o->surface.points.count = o->surface.corners.count = 0;
    for (int k = rims.start[facet]; k < rims.start[facet + 1]; k++) {
        tc_edge edge = t->rims.at[rims.items[k]];
        edge.tail = place_in(t, o, edge.tail, 1);
        edge.head = place_in(t, o, edge.head, -1);
        TC_PUSH(t->arena, o->rim, edge);
    }
    bool is_closed = !tc_exhausted(t->arena);
    for (int i = 0; is_closed && i < o->points.count; i++) {
        o->places[o->points.at[i]] = 0;
        is_closed = o->surplus.at[i] == 0;
    }
    if (is_closed && o->rim.count == 3)
        tc_add_facet(t->arena, &o->surface.corners, 0, 1, 2); // the first edge runs from 0 to 1
    else if (is_closed && o->rim.count > 0)
        tc_cap(t->arena, &o->surface, o->rim, v3_unit(facet_area(&t->c.surface, facet)));
    return is_closed && !tc_exhausted(t->arena);
}

/// A facet of what is taken away faces the other way.
static bool fill_facets(const tracer *t, tc_arena *arena, tc_ints *corners, tc_ints *origins) {
    int facets = facet_count(&t->c.surface);
    tc_groups rims = tc_group(t->arena, t->rim_facets.at, t->rim_facets.count, facets);
    outline o = {.places = TC_NEW(t->arena, int, t->c.surface.points.count)};
    for (int facet = 0; o.places && facet < facets; facet++) {
        if (!fill_facet(t, rims, facet, &o))
            return false;
        int turn = facet >= t->added;
        for (const int *c = o.surface.corners.at; c < TC_END(o.surface.corners); c += 3) {
            TC_PUSH(arena, *corners, o.points.at[c[0]]);
            TC_PUSH(arena, *corners, o.points.at[c[1 + turn]]);
            TC_PUSH(arena, *corners, o.points.at[c[2 - turn]]);
            TC_PUSH(arena, *origins, facet);
        }
    }
    return !tc_exhausted(arena);
}

static bool trace_rims(tracer *t) {
    int count = t->c.surface.corners.count, *sides = TC_NEW(t->arena, int, count);
    bool *is_reached = TC_NEW(t->arena, bool, count);
    t->at_tail = TC_NEW(t->arena, winding, count);
    t->at_corner = TC_NEW(t->arena, winding, count);
    t->at_point = TC_NEW(t->arena, winding, t->c.piercings.all.count);
    if (tc_exhausted(t->arena))
        return false;
    find_changes_at_corners(t);
    find_windings(t, sides, is_reached);
    for (int side = 0; side < count; side++)
        if (leads_edge(t->c.around, side))
            trace_edge(t, side);
    for (int id = 0; id < t->c.seams.count; id++)
        trace_seam(t, id);
    return !tc_exhausted(t->arena);
}

bool tc_envelope(tc_arena *arena, tc_surface surface, int added, tc_surface *envelope,
                 tc_ints *origins) {
    tc_arena scratch = tc_scratch(arena);
    tracer t = {&scratch, .added = added, .first_new = surface.points.count};
    *envelope = (tc_surface){0};
    *origins = (tc_ints){0};
    bool made = tc_find_crossings(&scratch, surface, &t.c) && trace_rims(&t) &&
                fill_facets(&t, arena, &envelope->corners, origins);
    for (int i = 0; made && i < t.c.surface.points.count; i++)
        TC_PUSH(arena, envelope->points, t.c.surface.points.at[i]);
    tc_arena_free(&scratch);
    return made && !tc_exhausted(arena);
}
