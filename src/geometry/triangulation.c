// Hertel and Mehlhorn's sweep. Each strip of material on the line keeps its front: the convex chain
// behind which all is triangulated. A new corner is joined to as much of the front as it sees.
#include "geometry/triangulation.h"

#include "geometry/predicates.h"

typedef struct {
    int point;
    int next[2]; ///< the nodes below and above it in its front, or -1
} node;

enum {
    DOWN,
    UP
};

typedef struct {
    int ends[2]; ///< its nodes on the edges below and above the strip
    int latest;  ///< its rightmost node, which any corner that splits the strip can see
} front;

typedef struct {
    tc_arena *arena;
    tc_points2 points;
    tc_edges boundary;
    node *nodes;
    int node_count;
    front *fronts; ///< by the edge below the strip
    tc_ints triangles;
} mesher;

static bool is_floor(const mesher *m, int edge) {
    return edge >= 0 && v2_precedes(m->points.at[m->boundary.at[edge].tail],
                                    m->points.at[m->boundary.at[edge].head]);
}

static int add_node(mesher *m, int point) {
    m->nodes[m->node_count] = (node){point, {-1, -1}};
    return m->node_count++;
}

static void link_nodes(mesher *m, int from, int way, int to) {
    m->nodes[from].next[way] = to;
    if (to >= 0)
        m->nodes[to].next[!way] = from;
}

/// Makes `point` the end of the front that lies the given `way`.
static front extend(mesher *m, front f, int way, int point) {
    int near = f.ends[way];
    for (int far; (far = m->nodes[near].next[!way]) >= 0; near = far) {
        int upper = m->nodes[way == UP ? near : far].point;
        int lower = m->nodes[way == UP ? far : near].point;
        if (tc_orientation(m->points.at[lower], m->points.at[point], m->points.at[upper]) <= 0)
            break;
        TC_PUSH(m->arena, m->triangles, lower);
        TC_PUSH(m->arena, m->triangles, point);
        TC_PUSH(m->arena, m->triangles, upper);
    }
    f.latest = f.ends[way] = add_node(m, point);
    link_nodes(m, near, way, f.latest);
    return f;
}

/// Parts a front at its latest node, which both halves keep. Returns the upper half.
static front split(mesher *m, front *f) {
    int twin = add_node(m, m->nodes[f->latest].point);
    front upper = {{twin, f->ends[UP] == f->latest ? twin : f->ends[UP]}, twin};
    link_nodes(m, twin, UP, m->nodes[f->latest].next[UP]);
    link_nodes(m, f->ends[UP] = f->latest, UP, -1);
    return upper;
}

/// Joins two fronts that end at the same point.
static front merge(mesher *m, front lower, front upper) {
    link_nodes(m, lower.latest, UP, m->nodes[upper.latest].next[UP]);
    lower.ends[UP] = upper.ends[UP];
    return lower;
}

static void take_corner(mesher *m, const tc_sweep *sweep, int point) {
    bool inside_below = is_floor(m, sweep->below), inside_above = inside_below;
    front above = {0};
    if (inside_below && sweep->arriving.count == 0)
        above = extend(m, split(m, &m->fronts[sweep->below]), DOWN, point);
    for (int i = 0; i < sweep->arriving.count; i++) {
        inside_above = is_floor(m, sweep->arriving.at[i]);
        if (inside_above)
            above = extend(m, m->fronts[sweep->arriving.at[i]], DOWN, point);
    }
    if (inside_below)
        m->fronts[sweep->below] = extend(m, m->fronts[sweep->below], UP, point);
    if (inside_below && sweep->leaving.count == 0)
        m->fronts[sweep->below] = merge(m, m->fronts[sweep->below], above);
    for (int i = 0; i < sweep->leaving.count; i++) {
        int edge = sweep->leaving.at[i];
        if (inside_above && i == sweep->leaving.count - 1) {
            m->fronts[edge] = above;
        } else if (is_floor(m, edge)) {
            int start = add_node(m, point);
            m->fronts[edge] = (front){{start, start}, start};
        }
    }
}

/// The point at which all the edges at the stop end. If there is none, or if floors and ceilings
/// do not take turns, notes a clash and returns -1.
static int corner_at(const mesher *m, tc_sweep *sweep) {
    int point = -1, first = -1, surplus = 0;
    for (int side = 0; side < 2; side++) {
        tc_ints edges = side ? sweep->leaving : sweep->arriving;
        for (int i = 0, below = sweep->below; i < edges.count; below = edges.at[i++]) {
            int e = edges.at[i];
            bool comes = is_floor(m, e) != side, alternates = is_floor(m, e) != is_floor(m, below);
            int end = comes ? m->boundary.at[e].head : m->boundary.at[e].tail;
            surplus += comes ? 1 : -1;
            first = first < 0 ? e : first;
            point = point < 0 ? end : point;
            if (end != point || !alternates) {
                sweep->clash[0] = end != point || below < 0 ? first : below;
                sweep->clash[1] = e;
                return -1;
            }
        }
    }
    if (surplus != 0)
        sweep->clash[0] = sweep->clash[1] = first;
    return surplus != 0 ? -1 : point;
}

tc_ints tc_try_triangulation(tc_arena *arena, tc_points2 points, tc_edges boundary,
                             int culprits[2]) {
    for (int e = 0; e < boundary.count; e++) {
        culprits[0] = culprits[1] = e;
        if (v2_same(points.at[boundary.at[e].tail], points.at[boundary.at[e].head]))
            return (tc_ints){0};
    }
    tc_arena scratch = tc_scratch(arena);
    mesher m = {arena,
                points,
                boundary,
                .nodes = TC_NEW(&scratch, node, 3 * boundary.count),
                .fronts = TC_NEW(&scratch, front, boundary.count),
                .triangles = {.at = TC_NEW(arena, int, 3 * boundary.count)}};
    m.triangles.capacity = m.triangles.at ? 3 * boundary.count : 0; // enough, with up to one hole
    tc_sweep sweep = tc_sweep_start(&scratch, points, boundary);
    while (!tc_exhausted(arena) && tc_sweep_advance(&sweep)) {
        int point = corner_at(&m, &sweep);
        if (point >= 0)
            take_corner(&m, &sweep, point);
    }
    tc_arena_free(&scratch);
    culprits[0] = sweep.clash[0];
    culprits[1] = sweep.clash[1];
    return sweep.clash[0] < 0 && !tc_exhausted(arena) ? m.triangles : (tc_ints){0};
}

tc_ints tc_triangulate(tc_arena *arena, tc_points2 points, tc_edges boundary) {
    return tc_try_triangulation(arena, points, boundary, (int[2]){0});
}
