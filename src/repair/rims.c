#include "repair/rims.h"

#include "geometry/box_tree.h"
#include "geometry/triangulation.h"
#include "repair/sheets.h"

/// A loop that passes no point twice, and runs as its lid's boundary has to.
typedef struct {
    tc_ints points;
    tc_frame frame; ///< its lid faces along w
    double area;
    tc_bounds3 box;
    bool done;
} rim;

typedef TC_LIST(rim) rim_list;

typedef struct {
    tc_arena *arena;
    const tc_surface *surface;
    rim_list rims;
    double tolerance;
} filling;

/// The edges that lids have to supply.
static tc_edges list_free_edges(tc_arena *arena, const tc_linked *linked, tc_sheets sheets,
                                bool warped_too) {
    const tc_surface *surface = &linked->surface;
    bool *attached = TC_NEW(arena, bool, sheets.count);
    tc_edges edges = {0};
    for (int side = 0; attached && side < surface->corners.count; side++)
        attached[sheets.of[side / 3]] |=
            linked->around[side] != side && edge_balance(linked, side, NULL, 0) != 0;
    for (int side = 0; attached && side < surface->corners.count; side++) {
        const tc_measure *sheet = &sheets.measures[sheets.of[side / 3]];
        if (linked->around[side] == side &&
            (attached[sheets.of[side / 3]] || !(warped_too ? is_shallow(sheet) : is_flat(sheet))))
            TC_PUSH(arena, edges, (tc_edge){side_head(surface, side), side_tail(surface, side)});
    }
    return edges;
}

static void add_rim(filling *f, const int *points, int count) {
    const tc_vec3 *at = f->surface->points.at;
    rim r = {.box = box_around(at[points[0]], 0)};
    tc_measure lid = {0};
    tc_vec3 centre = {0};
    for (int i = 0; i < count; i++) {
        tc_triangle t = {{at[points[0]], at[points[i]], at[points[(i + 1) % count]]}};
        measure_add(&lid, triangle_measure(t));
        centre = v3_step(centre, at[points[i]], 1.0 / count);
        r.box = box_join(r.box, box_around(at[points[i]], 0));
        TC_PUSH(f->arena, r.points, points[i]);
    }
    r.area = v3_length(lid.vector);
    r.frame = tc_frame_around(centre, v3_unit(lid.vector));
    if (r.area > 0)
        TC_PUSH(f->arena, f->rims, r);
}

/// Walks along the edges, and cuts off a rim whenever it comes back to a point on its path.
static void trace_rims(filling *f, tc_edges edges) {
    int points = f->surface->points.count;
    int *leaving = TC_NEW(f->arena, int, points), *next = TC_NEW(f->arena, int, edges.count);
    int *place = TC_NEW(f->arena, int, points), *path = TC_NEW(f->arena, int, edges.count + 1);
    if (!path)
        return;
    for (int e = 0; e < edges.count; e++) { // all of these count from 1
        next[e] = leaving[edges.at[e].tail];
        leaving[edges.at[e].tail] = e + 1;
    }
    for (int start = 0; start < edges.count; start++) {
        int length = 1;
        place[path[0] = edges.at[start].tail] = 1;
        while (length > 0) {
            int point = path[length - 1], e = leaving[point] - 1;
            if (e < 0) {
                place[path[--length]] = 0;
                continue;
            }
            leaving[point] = next[e];
            int head = edges.at[e].head, first = place[head] - 1;
            if (first < 0) {
                path[length++] = head;
                place[head] = length;
                continue;
            }
            add_rim(f, &path[first], length - first);
            while (length > first + 1)
                place[path[--length]] = 0;
        }
    }
}

static bool lies_in_plane(const filling *f, const rim *r, const tc_frame *plane) {
    for (const int *point = r->points.at; point < TC_END(r->points); point++)
        if (fabs(v3_dot(v3_sub(f->surface->points.at[*point], plane->origin), plane->w)) >
            f->tolerance)
            return false;
    return true;
}

/// A lid in the making: edges in its plane, between points that stand for the surface's.
typedef struct {
    const tc_frame *frame;
    tc_points2 flat;
    tc_ints points;
    tc_edges edges;
} lid;

static void add_to_lid(tc_arena *arena, const filling *f, const rim *r, lid *l) {
    int first = l->flat.count;
    for (int i = 0; i < r->points.count; i++) {
        TC_PUSH(arena, l->flat, frame_project(l->frame, f->surface->points.at[r->points.at[i]]));
        TC_PUSH(arena, l->points, r->points.at[i]);
        TC_PUSH(arena, l->edges, (tc_edge){first + i, first + (i + 1) % r->points.count});
    }
}

/// By the parity of the edges that a ray to the right crosses.
static bool covers(const lid *l, tc_vec3 point) {
    tc_vec2 p = frame_project(l->frame, point);
    bool inside = false;
    for (const tc_edge *e = l->edges.at; e < TC_END(l->edges); e++) {
        tc_vec2 a = l->flat.at[e->tail], b = l->flat.at[e->head];
        inside ^=
            (a.y > p.y) != (b.y > p.y) && (v2_cross(v2_sub(b, a), v2_sub(p, a)) > 0) == (b.y > a.y);
    }
    return inside;
}

/// Makes a lid over `outer` with openings at those of the `near` rims that fit, which come largest
/// first. Returns whether it could.
static bool add_lid(const filling *f, rim *outer, tc_ranking near, tc_arena *arena,
                    tc_ints *corners) {
    tc_arena scratch = tc_scratch(arena);
    lid l = {.frame = &outer->frame};
    tc_ints openings = {0};
    add_to_lid(&scratch, f, outer, &l);
    for (int i = 0; i < near.count && !tc_exhausted(arena); i++) {
        const rim *r = &f->rims.at[near.at[i].item];
        if (!r->done && r->area < outer->area && v3_dot(r->frame.w, outer->frame.w) < 0 &&
            lies_in_plane(f, r, l.frame) && covers(&l, f->surface->points.at[r->points.at[0]])) {
            add_to_lid(&scratch, f, r, &l);
            TC_PUSH(&scratch, openings, near.at[i].item);
        }
    }
    tc_ints found = tc_exhausted(arena) ? (tc_ints){0} : tc_triangulate(&scratch, l.flat, l.edges);
    for (const int *c = found.at; l.points.at && c < TC_END(found); c += 3)
        tc_add_facet(arena, corners, l.points.at[c[0]], l.points.at[c[1]], l.points.at[c[2]]);
    outer->done = found.count > 0;
    for (int i = 0; i < openings.count; i++)
        f->rims.at[openings.at[i]].done = outer->done;
    tc_arena_free(&scratch);
    return outer->done;
}

/// Replaces `ranking` with the rims in `ids`, largest first.
static void rank_by_area(const filling *f, tc_ints ids, tc_ranking *ranking) {
    ranking->count = 0;
    for (const int *id = ids.at; id < TC_END(ids); id++)
        TC_PUSH(f->arena, *ranking, (tc_ranked){-f->rims.at[*id].area, *id});
    tc_rank(*ranking);
}

static void add_lids(const filling *f, bool warped_too, tc_arena *arena, tc_ints *corners) {
    tc_boxes boxes = {0};
    tc_ints ids = {0};
    for (int id = 0; id < f->rims.count; id++) {
        TC_PUSH(f->arena, boxes, f->rims.at[id].box);
        TC_PUSH(f->arena, ids, id);
    }
    tc_box_tree tree = tc_box_tree_create(f->arena, boxes);
    tc_ranking all = {0}, near = {0};
    rank_by_area(f, ids, &all);
    for (int i = 0; i < all.count && !tc_exhausted(arena); i++) {
        rim *r = &f->rims.at[all.at[i].item];
        if (r->done || !(warped_too || lies_in_plane(f, r, &r->frame)))
            continue;
        tc_find_boxes(f->arena, &tree, box_widened(r->box, f->tolerance), (tc_vec3){0}, &ids);
        rank_by_area(f, ids, &near);
        if (!add_lid(f, r, near, arena, corners))
            add_lid(f, r, (tc_ranking){0}, arena, corners);
    }
}

void tc_fill_rims(tc_arena *arena, tc_mending *job, tc_linked *linked, bool warped_too,
                  tc_tally *filled) {
    tc_sheets sheets = tc_wind_sheets(arena, job, linked);
    tc_arena scratch = tc_scratch(arena);
    tc_surface *surface = &linked->surface;
    filling f = {&scratch, surface, .tolerance = job->tolerance};
    int before = facet_count(surface);
    trace_rims(&f, list_free_edges(&scratch, linked, sheets, warped_too));
    add_lids(&f, warped_too, arena, &surface->corners);
    for (int facet = before; facet < facet_count(surface); facet++)
        tally_facet(filled, surface, facet);
    if (surface->corners.count > 3 * before)
        tc_relink(arena, linked);
    tc_arena_free(&scratch);
}
