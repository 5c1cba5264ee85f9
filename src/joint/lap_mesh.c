// The outside of a piece ends at the cut, but its bore ends at the spigot's tip or the socket's
// roof. Lofts between the lap's rings run from one level to the other, and flat caps close the
// rest.
#include "joint/lap_mesh.h"

#include "geometry/hull.h"
#include "joint/polygon.h"
#include "mesh/cap.h"
#include "mesh/cut.h"

typedef struct {
    tc_arena *arena;
    const tc_lap *lap;
    bool is_spigot;
    tc_surface surface;
} workpiece;

typedef struct {
    int point;    ///< of the surface
    double angle; ///< of the edge of the loop's hull that runs past the edge from here
} loop_corner;

/// A level loop, counter-clockwise from its least angle. A single point has no edge.
typedef TC_LIST(loop_corner) loop;

static loop loop_through(const workpiece *w, tc_ring ring, const int *points) {
    tc_ring hull = tc_hull(w->arena, ring);
    double *angles = TC_NEW(w->arena, double, hull.count);
    loop result = {0};
    if (!angles || hull.count == 0)
        return result;
    int edge = 0, start = 0;
    for (int i = 0; i < hull.count; i++) {
        angles[i] = v2_angle(ring_edge(hull, i));
        edge = angles[i] < angles[edge] ? i : edge;
    }
    while (!v2_same(ring.at[start], hull.at[edge]))
        start++;
    for (int i = start; i < start + ring.count; i++) {
        if (i > start && v2_same(ring_corner(ring, i), ring_corner(hull, edge + 1)))
            edge = (edge + 1) % hull.count;
        TC_PUSH(w->arena, result, (loop_corner){points[i % ring.count], angles[edge]});
    }
    return result;
}

static loop add_loop(workpiece *w, tc_ring ring, double level) {
    tc_ints points = {0};
    for (int i = 0; i < ring.count; i++) {
        TC_PUSH(w->arena, points, w->surface.points.count);
        TC_PUSH(w->arena, w->surface.points,
                frame_point(&w->lap->frame, (tc_vec3){ring.at[i].x, ring.at[i].y, level}));
    }
    return tc_exhausted(w->arena) ? (loop){0} : loop_through(w, ring, points.at);
}

/// Takes the edges of both loops by their angles, which gives the side of their convex hull. Where
/// a loop has a dent, its edges there are fanned from one point of the other. Returns `high`.
static loop add_loft(workpiece *w, loop low, loop high) {
    if (low.count == 0 || high.count == 0)
        return high;
    int high_edges = high.count > 1 ? high.count : 0;
    for (int i = 0, j = 0; i < low.count || j < high_edges;) {
        int from = low.at[i % low.count].point, to = high.at[j % high.count].point, next;
        if (j == high_edges || (i < low.count && low.at[i].angle <= high.at[j].angle))
            next = low.at[++i % low.count].point;
        else
            next = high.at[++j % high.count].point;
        TC_PUSH(w->arena, w->surface.corners, from);
        TC_PUSH(w->arena, w->surface.corners, w->is_spigot ? next : to);
        TC_PUSH(w->arena, w->surface.corners, w->is_spigot ? to : next);
    }
    return high;
}

/// The open edges that are not on the cut.
static tc_edges raised_rim(const workpiece *w) {
    tc_edges rim = tc_rim(w->arena, &w->surface), raised = {0};
    for (const tc_edge *edge = rim.at; edge < TC_END(rim); edge++)
        if (frame_place(&w->lap->frame, w->surface.points.at[edge->tail]).z > w->lap->depth / 2)
            TC_PUSH(w->arena, raised, *edge);
    return raised;
}

/// The end of the bore, or nothing unless that is one loop.
static loop bore_loop(const workpiece *w) {
    tc_edges rim = raised_rim(w);
    int *next = TC_NEW(w->arena, int, w->surface.points.count);
    if (!next || rim.count == 0)
        return (loop){0};
    for (const tc_edge *edge = rim.at; edge < TC_END(rim); edge++)
        next[edge->tail] = edge->head;
    tc_ints points = {0};
    tc_ring ring = {0};
    int point = rim.at->tail, steps = 0;
    do {
        TC_PUSH(w->arena, points, point);
        TC_PUSH(w->arena, ring, frame_project(&w->lap->frame, w->surface.points.at[point]));
        point = next[point];
    } while (++steps < rim.count && point != rim.at->tail);
    bool is_one = steps == rim.count && point == rim.at->tail && !tc_exhausted(w->arena);
    return is_one ? loop_through(w, ring, points.at) : (loop){0};
}

static void add_spigot(workpiece *w) {
    const tc_lap *lap = w->lap;
    loop last = add_loop(w, lap->spigot.at[0], 0);
    last = add_loft(w, last, add_loop(w, lap->spigot.at[0], lap->depth));
    if (lap->height > lap->depth)
        add_loft(w, last, add_loop(w, lap->tip, lap->height));
}

static void add_socket(workpiece *w) {
    const tc_lap *lap = w->lap;
    loop ridge = lap->spigot.count > 1 ? bore_loop(w) : add_loop(w, lap->ridge, lap->reach);
    loop last = add_loop(w, lap->mouth, 0);
    if (lap->chamfer > 0)
        last = add_loft(w, last, add_loop(w, lap->socket, lap->chamfer));
    last = add_loft(w, last, add_loop(w, lap->socket, lap->depth + lap->clearance));
    if (ridge.count > 0)
        add_loft(w, last, ridge);
}

/// Whether each facet passes through the socket, from the cut up to `level`.
static const bool *find_bore(tc_arena *arena, const tc_solid *solid, const tc_lap *lap,
                             double level) {
    bool *in_bore = TC_NEW(arena, bool, facet_count(&solid->surface));
    for (int facet = 0; in_bore && facet < facet_count(&solid->surface); facet++) {
        tc_polygon p;
        polygon_start(&p, triangle_in(&lap->frame, facet_triangle(&solid->surface, facet)));
        tc_polygon_trim(&p, (tc_plane){{0, 0, -1}, solid->tolerance});
        tc_polygon_trim(&p, (tc_plane){{0, 0, 1}, level + 2 * solid->tolerance});
        in_bore[facet] = p.count > 0 && tc_hull_holds(lap->socket, (tc_vec2){p.at->x, p.at->y});
    }
    return in_bore;
}

tc_solid tc_close_lapped(tc_arena *arena, const tc_piece *piece, const tc_lap *lap,
                         tc_points3 pockets) {
    tc_arena scratch = tc_scratch(arena);
    workpiece w = {&scratch, lap, .is_spigot = v3_dot(piece->cut.normal, lap->frame.w) < 0};
    double level = w.is_spigot ? lap->height : lap->reach;
    tc_plane step = {piece->cut.normal, piece->cut.offset + (w.is_spigot ? -level : level)};
    w.surface =
        tc_mesh_with_step(&scratch, piece, step, find_bore(&scratch, piece->solid, lap, level))
            .surface;
    if (w.is_spigot)
        add_spigot(&w);
    else
        add_socket(&w);
    if (!tc_exhausted(arena))
        tc_cap(&scratch, &w.surface, raised_rim(&w), v3_scale(piece->cut.normal, -1));
    tc_solid solid = tc_close_mesh(arena, piece, (tc_piece_mesh){.surface = w.surface}, pockets);
    tc_arena_free(&scratch);
    return solid;
}
