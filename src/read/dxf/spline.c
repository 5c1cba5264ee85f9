// B-splines, evaluated by de Boor's algorithm.
#include "geometry/plane.h"
#include "read/dxf/drawing.h"

enum {
    MOST_HALVINGS = 20,
    /// Each round of relaxation at least halves the error of the slopes.
    ROUNDS = 50
};

/// The slope at each point for which the curvature is continuous, and 0 at a free end.
static tc_vec2 *find_slopes(tc_arena *arena, tc_points2 points, bool closed,
                            const tc_vec2 tangents[2]) {
    int n = points.count;
    tc_vec2 *slopes = TC_NEW(arena, tc_vec2, n);
    for (int round = 0; slopes && round < ROUNDS; round++) {
        for (int i = 0; i < n; i++) {
            tc_vec2 sum = {0, 0};
            double weights = 0;
            for (int step = -1; step <= 1; step += 2) {
                if (!closed && (i + step < 0 || i + step == n))
                    continue;
                int other = tc_wrap(i + step, n);
                tc_vec2 chord = v2_sub(points.at[other], points.at[i]);
                double weight = 1 / v2_length(chord);
                sum =
                    v2_add(sum, v2_scale(v2_sub(v2_scale(chord, 3 * step * weight), slopes[other]),
                                         weight));
                weights += 2 * weight;
            }
            bool is_given = !closed && (i == 0 || i == n - 1) && v2_length(tangents[i > 0]) > 0;
            slopes[i] = is_given ? tangents[i > 0] : v2_scale(sum, 1 / weights);
        }
    }
    return slopes;
}

// It is put together from a Bezier curve for each chord.
tc_spline tc_spline_through(tc_arena *arena, tc_points2 points, bool closed,
                            const tc_vec2 tangents[2]) {
    const tc_vec2 *slopes = find_slopes(arena, points, closed, tangents);
    tc_spline spline = {.degree = 3};
    int spans = points.count - !closed;
    TC_PUSH(arena, spline.points, (tc_vec3){points.at[0].x, points.at[0].y, 1});
    for (int i = 0; slopes && i < spans; i++) {
        int j = (i + 1) % points.count;
        double third = v2_length(v2_sub(points.at[j], points.at[i])) / 3;
        tc_vec2 more[] = {v2_add(points.at[i], v2_scale(slopes[i], third)),
                          v2_sub(points.at[j], v2_scale(slopes[j], third)), points.at[j]};
        for (int k = 0; k < 3; k++)
            TC_PUSH(arena, spline.points, (tc_vec3){more[k].x, more[k].y, 1});
    }
    for (int k = 0; k < spline.points.count + 4; k++)
        TC_PUSH(arena, spline.knots, tc_min(spans, tc_max(0, k - 1) / 3));
    return spline;
}

/// One polynomial piece: that between knot `span` and the next.
typedef struct {
    tc_arena *arena;
    const tc_spline *spline;
    int span, most;
    double sagitta;
    tc_contour *corners;
} piece;

static tc_vec2 point_at(const piece *p, double t) {
    int degree = p->spline->degree, first = p->span - degree;
    const double *knots = p->spline->knots.at + first;
    tc_vec3 d[TC_MOST_DEGREE + 1] = {0};
    for (int j = 0; j <= degree; j++) {
        tc_vec3 control = p->spline->points.at[first + j];
        d[j] = (tc_vec3){control.x * control.z, control.y * control.z, control.z};
    }
    for (int r = 1; r <= degree; r++)
        for (int j = degree; j >= r; j--)
            d[j] = v3_mix(d[j - 1], d[j], (t - knots[j]) / (knots[j + 1 + degree - r] - knots[j]));
    return (tc_vec2){d[degree].x / d[degree].z, d[degree].y / d[degree].z};
}

static bool is_near_chord(tc_vec2 point, tc_vec2 from, tc_vec2 to, double reach) {
    return !(v2_length(v2_sub(point, nearest_on_segment(from, to, point))) > reach);
}

/// The middle alone would pass a chord through an inflection.
static void add_chords(const piece *p, tc_range ts, tc_vec2 from, tc_vec2 to, int halvings) {
    if (p->corners->count >= p->most || tc_exhausted(p->arena))
        return;
    double half = range_middle(ts), quarter = range_width(ts) / 4;
    tc_vec2 middle = point_at(p, half);
    if (halvings == MOST_HALVINGS ||
        (is_near_chord(middle, from, to, p->sagitta) &&
         is_near_chord(point_at(p, half - quarter), from, to, p->sagitta) &&
         is_near_chord(point_at(p, half + quarter), from, to, p->sagitta))) {
        TC_PUSH(p->arena, *p->corners, (tc_corner){to, 0});
        return;
    }
    add_chords(p, (tc_range){ts.low, half}, from, middle, halvings + 1);
    add_chords(p, (tc_range){half, ts.high}, middle, to, halvings + 1);
}

void tc_flatten_spline(tc_arena *arena, const tc_spline *spline, double sagitta, int most,
                       tc_contour *corners) {
    piece p = {arena, spline, spline->degree, most, sagitta, corners};
    int parts = (spline->degree + 2) / 3; // of a span, each of which bends much as a cubic does
    for (int start = corners->count; p.span < spline->points.count; p.span++) {
        tc_range ts = {spline->knots.at[p.span], spline->knots.at[p.span + 1]};
        if (ts.low < ts.high && corners->count == start)
            TC_PUSH(arena, *corners, (tc_corner){point_at(&p, ts.low), 0});
        for (int k = 0; ts.low < ts.high && k < parts; k++) {
            tc_range part = {ts.low + range_width(ts) * k / parts,
                             ts.high - range_width(ts) * (parts - 1 - k) / parts};
            add_chords(&p, part, point_at(&p, part.low), point_at(&p, part.high), 0);
        }
    }
}
