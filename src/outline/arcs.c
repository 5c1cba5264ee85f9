// The corners that come from one arc's chords are all at one distance from its centre. So three of
// them give that centre again, and the run is followed from there in both directions.
#include "outline/arcs.h"

#include "geometry/plane.h"

enum {
    MOST_LOOKS = 64 ///< among circles that are alike in the ranking
};

typedef struct {
    tc_vec2 centre;
    double radius;
} circle;

typedef struct {
    TC_LIST(circle) circles; ///< on which the offsets of the arcs lie
    tc_ranking ranking;
    double tolerance;
} finder;

static double key_of(circle c) {
    return v2_dot(c.centre, TC_ASKEW) + c.radius;
}

/// The point at `share` of the chord's length to the left of the middle of an edge's chord.
static tc_vec2 beside_edge(tc_path path, int edge, double share) {
    tc_vec2 from = path_point(path, edge), chord = v2_sub(path_point(path, edge + 1), from);
    return v2_add(from, (tc_vec2){chord.x / 2 - share * chord.y, chord.y / 2 + share * chord.x});
}

static finder list_circles(tc_arena *arena, const tc_shape *shape, double delta) {
    finder f = {.tolerance = 1.01 * shape->arc_tolerance};
    for (const tc_path *path = shape->paths.at; path < TC_END(shape->paths); path++) {
        for (int i = 0; i < path->count; i++) {
            double bulge = path->at[i].bulge;
            for (int side = -1; fabs(bulge) > 1e-9 && side <= 1; side += 2) {
                circle c = {.centre = beside_edge(*path, i, (1 / bulge - bulge) / 4)};
                c.radius = v2_length(v2_sub(path_point(*path, i), c.centre)) + side * delta;
                TC_PUSH(arena, f.ranking, (tc_ranked){key_of(c), f.circles.count});
                TC_PUSH(arena, f.circles, c);
            }
        }
    }
    tc_rank(f.ranking);
    return f;
}

/// The circle that the corners `first`, `first` + 2 and `first` + 4 are on, or NULL.
static const circle *circle_at(const finder *f, tc_path path, int first) {
    tc_vec2 origin = path_point(path, first);
    tc_vec2 a = v2_sub(path_point(path, first + 2), origin),
            b = v2_sub(path_point(path, first + 4), origin);
    if (v2_cross(a, b) == 0)
        return NULL;
    tc_vec2 across = v2_scale(v2_sub(v2_scale(b, v2_dot(a, a)), v2_scale(a, v2_dot(b, b))),
                              0.5 / v2_cross(a, b));
    circle own = {{origin.x + across.y, origin.y - across.x}, v2_length(across)};
    int start = tc_rank_from(f->ranking, key_of(own) - 2 * f->tolerance);
    for (int k = start; k < f->ranking.count && k < start + MOST_LOOKS &&
                        f->ranking.at[k].key <= key_of(own) + 2 * f->tolerance;
         k++) {
        const circle *c = &f->circles.at[f->ranking.at[k].item];
        if (v2_length(v2_sub(c->centre, own.centre)) <= f->tolerance &&
            fabs(c->radius - own.radius) <= f->tolerance)
            return c;
    }
    return NULL;
}

static double sweep_of(const circle *c, tc_path path, int edge) {
    tc_vec2 a = v2_sub(path_point(path, edge), c->centre),
            b = v2_sub(path_point(path, edge + 1), c->centre);
    return atan2(v2_cross(a, b), v2_dot(a, b));
}

/// Whether an edge keeps to a circle, and goes round it with the sign of `way`.
static bool follows(const finder *f, const circle *c, tc_path path, int edge, double way) {
    tc_vec2 points[] = {path_point(path, edge), beside_edge(path, edge, -path.at[edge].bulge / 2),
                        path_point(path, edge + 1)};
    bool near = sweep_of(c, path, edge) * way > 0;
    for (int k = 0; k < TC_COUNT(points); k++)
        near &= fabs(v2_length(v2_sub(points[k], c->centre)) - c->radius) <= f->tolerance;
    return near;
}

/// The arc that an edge is part of. `way` is 0 if there is none.
typedef struct {
    const circle *on;
    int way;
} label;

static bool same_arc(label a, label b) {
    return a.on && a.on == b.on && a.way == b.way;
}

static void label_edges(const finder *f, tc_path path, label *labels) {
    for (int i = 0; i < path.count; i++) {
        const circle *c = labels[i].on ? NULL : circle_at(f, path, i);
        int way = c && sweep_of(c, path, i) > 0 ? 1 : -1;
        for (int step = 1; c && step >= -1; step -= 2)
            for (int edge = tc_wrap(i - (step < 0), path.count);
                 !labels[edge].on && follows(f, c, path, edge, way);
                 edge = tc_wrap(edge + step, path.count))
                labels[edge] = (label){c, way};
    }
}

/// An arc of over half a turn comes in two halves.
static void add_arc(tc_arena *arena, tc_path *path, const circle *c, tc_vec2 from, double sweep) {
    int parts = fabs(sweep) > TC_HALF_TURN + 1e-9 ? 2 : 1;
    double bulge = tan(sweep / parts / 4);
    TC_PUSH(arena, *path, (tc_shape_corner){from.x, from.y, bulge});
    tc_vec2 middle = v2_add(
        c->centre, v2_scale(v2_along(v2_angle(v2_sub(from, c->centre)) + sweep / 2), c->radius));
    if (parts == 2)
        TC_PUSH(arena, *path, (tc_shape_corner){middle.x, middle.y, bulge});
}

static tc_path with_arcs(tc_arena *arena, tc_path path, const label *labels) {
    int n = path.count, start = 0;
    while (start < n && same_arc(labels[start], labels[tc_wrap(start - 1, n)]))
        start++;
    tc_path restored = {0};
    const circle *c = labels[0].on;
    if (start == n) {
        TC_PUSH(arena, restored,
                (tc_shape_corner){c->centre.x + c->radius, c->centre.y, labels[0].way});
        TC_PUSH(arena, restored,
                (tc_shape_corner){c->centre.x - c->radius, c->centre.y, labels[0].way});
        return restored;
    }
    for (int i = start, end; i < start + n; i = end) {
        double sweep = 0;
        for (end = i; end < start + n && same_arc(labels[i % n], labels[end % n]); end++)
            sweep += sweep_of(labels[i % n].on, path, end);
        if (end > i)
            add_arc(arena, &restored, labels[i % n].on, path_point(path, i), sweep);
        else
            TC_PUSH(arena, restored, path.at[i % n]);
        end = tc_max(end, i + 1);
    }
    return restored;
}

void tc_restore_arcs(tc_shape *result, const tc_shape *shape, double delta) {
    tc_arena scratch = tc_scratch(&result->arena);
    finder f = list_circles(&scratch, shape, delta);
    tc_shape trial = {.arc_tolerance = result->arc_tolerance};
    for (int r = 0; f.circles.count > 0 && r < result->paths.count; r++) {
        label *labels = TC_NEW(&scratch, label, result->paths.at[r].count);
        if (!labels)
            break;
        label_edges(&f, result->paths.at[r], labels);
        TC_PUSH(&result->arena, trial.paths,
                with_arcs(&result->arena, result->paths.at[r], labels));
    }
    if (trial.paths.count > 0 && !tc_exhausted(&scratch) &&
        tc_polygons_of(&scratch, &trial, TC_ANY_RINGS, &(tc_polygons){0}, NULL))
        result->paths = trial.paths;
    tc_arena_free(&scratch);
}
