#include "repair/seams.h"

#include "geometry/box_tree.h"

/// The open edges, and a tree of their ends.
typedef struct {
    tc_ints sides; ///< one for each edge
    tc_ints points, groups;
    tc_box_tree tree;
} border;

static border find_border(tc_arena *arena, const tc_linked *linked, const int *groups) {
    const tc_surface *surface = &linked->surface;
    bool *listed = TC_NEW(arena, bool, surface->points.count);
    border b = {0};
    tc_boxes boxes = {0};
    for (int side = 0; listed && side < surface->corners.count; side++) {
        int group = groups ? groups[side / 3] : 0;
        if (group < 0 || !leads_open_edge(linked->around, side))
            continue;
        TC_PUSH(arena, b.sides, side);
        for (int k = 0; k < 2; k++) {
            int point = k ? side_head(surface, side) : side_tail(surface, side);
            if (listed[point])
                continue;
            listed[point] = true;
            TC_PUSH(arena, b.points, point);
            TC_PUSH(arena, b.groups, group);
            TC_PUSH(arena, boxes, box_around(surface->points.at[point], 0));
        }
    }
    b.tree = tc_box_tree_create(arena, boxes);
    return tc_exhausted(arena) ? (border){0} : b;
}

// A corner that has taken in others does not move, so slack does not add up along a fine curve.
int tc_merge_corners(tc_arena *arena, tc_linked *linked, double tolerance) {
    tc_arena scratch = tc_scratch(arena);
    tc_surface *surface = &linked->surface;
    border b = find_border(&scratch, linked, NULL);
    int moved = 0, *target = tc_sets(&scratch, surface->points.count);
    tc_ints near = {0};
    for (int i = 0; target && i < b.points.count; i++) {
        int point = b.points.at[i];
        tc_vec3 at = surface->points.at[point];
        if (target[point] != point)
            continue;
        tc_find_boxes(&scratch, &b.tree, box_around(at, tolerance), (tc_vec3){0}, &near);
        for (const int *k = near.at; k < TC_END(near); k++) {
            int other = b.points.at[*k];
            if (*k > i && target[other] == other &&
                v3_length(v3_sub(surface->points.at[other], at)) <= tolerance) {
                target[other] = point;
                moved++;
            }
        }
    }
    if (moved > 0)
        tc_merge_points(arena, linked, target);
    tc_arena_free(&scratch);
    return moved;
}

/// A corner that lies on an edge.
typedef struct {
    int side, point;
    double share; ///< of the way along the side
    double distance;
} junction;

typedef TC_LIST(junction) junctions;

/// Lowers `nearest`, for each point, to its distance from the edges that it lies on.
static junctions find_junctions(tc_arena *arena, const tc_linked *linked, const int *groups,
                                double gap, double *nearest) {
    const tc_surface *surface = &linked->surface;
    border b = find_border(arena, linked, groups);
    junctions found = {0};
    tc_ints near = {0};
    for (const int *side = b.sides.at; side < TC_END(b.sides); side++) {
        tc_vec3 start = surface->points.at[side_tail(surface, *side)];
        tc_vec3 way = side_vector(surface, *side);
        tc_find_boxes(arena, &b.tree, box_around(start, gap), way, &near);
        for (const int *k = near.at; k < TC_END(near); k++) {
            int point = b.points.at[*k];
            tc_vec3 arm = v3_sub(surface->points.at[point], start);
            double share = v3_dot(arm, way) / v3_dot(way, way);
            double distance = v3_length(v3_step(arm, way, -share));
            if (share > 0 && share < 1 && distance <= gap &&
                (!groups || b.groups.at[*k] != groups[*side / 3])) {
                TC_PUSH(arena, found, (junction){*side, point, share, distance});
                nearest[point] = fmin(nearest[point], distance);
            }
        }
    }
    return found;
}

/// The points that are to go into each side, in its own direction.
typedef struct {
    tc_ints points;
    tc_groups by_side;
} insertions;

/// A triangle within a facet, and for each of its sides the facet's side that it still has to be
/// split like, or -1.
typedef struct {
    int corners[3], sides[3];
} shard;

/// A fan from the far corner splits one side. Only its first and last triangles have the others.
static void split_shard(tc_arena *arena, const insertions *in, shard s, tc_ints *corners) {
    int k = 0;
    while (k < 3 &&
           (s.sides[k] < 0 || in->by_side.start[s.sides[k]] == in->by_side.start[s.sides[k] + 1]))
        k++;
    if (k == 3) {
        tc_add_facet(arena, corners, s.corners[0], s.corners[1], s.corners[2]);
        return;
    }
    int first = in->by_side.start[s.sides[k]], end = in->by_side.start[s.sides[k] + 1];
    for (int i = first, from = s.corners[k]; i <= end; i++) {
        int to = i < end ? in->points.at[in->by_side.items[i]] : s.corners[(k + 1) % 3];
        shard part = {
            {from, to, s.corners[(k + 2) % 3]},
            {-1, i == end ? s.sides[(k + 1) % 3] : -1, i == first ? s.sides[(k + 2) % 3] : -1}};
        split_shard(arena, in, part, corners);
        from = to;
    }
}

void tc_split_sides(tc_arena *arena, tc_surface *surface, tc_ints sides, tc_ints points) {
    if (sides.count == 0 || tc_exhausted(arena))
        return;
    tc_arena scratch = tc_scratch(arena);
    insertions in = {points, tc_group(&scratch, sides.at, sides.count, surface->corners.count)};
    tc_ints corners = {0};
    for (int side = 0; in.by_side.start && side < surface->corners.count; side += 3) {
        const int *c = &surface->corners.at[side];
        split_shard(arena, &in, (shard){{c[0], c[1], c[2]}, {side, side + 1, side + 2}}, &corners);
    }
    surface->corners = corners;
    tc_arena_free(&scratch);
}

/// Adds the junction for each side on its edge.
static void add_to_all_sides(tc_arena *arena, const tc_linked *linked, junction j, junctions *all) {
    int side = j.side;
    do {
        bool along = side_tail(&linked->surface, side) == side_tail(&linked->surface, j.side);
        TC_PUSH(arena, *all, (junction){side, j.point, along ? j.share : 1 - j.share, j.distance});
    } while ((side = linked->around[side]) != j.side);
}

static void split_at(tc_arena *arena, tc_linked *linked, junctions all) {
    tc_arena scratch = tc_scratch(arena);
    tc_ranking order = {0};
    tc_ints sides = {0}, points = {0};
    for (int i = 0; i < all.count; i++)
        TC_PUSH(&scratch, order, (tc_ranked){all.at[i].share, i});
    tc_rank(order);
    for (const tc_ranked *r = order.at; r < TC_END(order); r++) {
        TC_PUSH(&scratch, sides, all.at[r->item].side);
        TC_PUSH(&scratch, points, all.at[r->item].point);
    }
    tc_split_sides(arena, &linked->surface, sides, points);
    tc_relink(arena, linked);
    tc_arena_free(&scratch);
}

int tc_split_at_junctions(tc_arena *arena, tc_linked *linked, const int *groups, double gap,
                          double tolerance) {
    tc_arena scratch = tc_scratch(arena);
    int count = 0, points = linked->surface.points.count;
    double *nearest = TC_NEW(&scratch, double, points);
    for (int point = 0; nearest && point < points; point++)
        nearest[point] = INFINITY;
    junctions found = find_junctions(&scratch, linked, groups, gap, nearest), kept = {0};
    for (const junction *j = found.at; nearest && j < TC_END(found); j++) {
        if (j->distance <= nearest[j->point] + tolerance) {
            add_to_all_sides(&scratch, linked, *j, &kept);
            count++;
        }
    }
    if (count > 0)
        split_at(arena, linked, kept);
    tc_arena_free(&scratch);
    return count;
}
