#include "mesh/axis.h"

#include "mesh/piece.h"

enum {
    MOST_AXES = 3,
    TELLING_FACES = 8
};

/// Axes whose scores differ by less than this are both tried.
static const double CLOSE_CALL = 0.2;

/// An axis is a long one if the part measures this share of its greatest length along it.
static const double LONG_SHARE = 0.6;

bool tc_is_wall(const tc_solid *solid, int face, tc_vec3 axis) {
    const tc_face *f = &solid->faces.at[face];
    double tilt = fabs(v3_dot(f->normal, axis));
    return tilt <= f->slack &&
           (tilt * solid->size <= 2 * solid->tolerance ||
            tilt * range_width(tc_face_extent(solid, face, axis)) <= 2 * solid->tolerance);
}

bool tc_is_prism(const tc_solid *solid, tc_vec3 axis, tc_range ends) {
    for (int face = 0; face < solid->faces.count; face++) {
        if (tc_is_wall(solid, face, axis))
            continue;
        tc_range levels = tc_face_extent(solid, face, axis);
        if (fmin(levels.high - ends.low, ends.high - levels.low) > 2 * solid->tolerance)
            return false;
    }
    return true;
}

static bool is_along(const tc_face *face, tc_vec3 axis, double within) {
    return fabs(v3_dot(face->normal, axis)) <= within;
}

static bool is_across(const tc_face *face, tc_vec3 axis, double within) {
    tc_vec3 tilt = v3_cross(face->normal, axis);
    return v3_dot(tilt, tilt) <= within * within;
}

/// The least-squares axis of the faces that are nearly along `axis` or across it.
static tc_vec3 refit(const tc_solid *solid, tc_vec3 axis, double within) {
    tc_symmetric misfit = {0};
    tc_symmetric_add(&misfit, axis,
                     -1e-9 * solid->faces.at[0].area); // settles what they leave open
    for (int i = 0; i < solid->faces.count; i++) {
        const tc_face *face = &solid->faces.at[i];
        if (is_along(face, axis, within))
            tc_symmetric_add(&misfit, face->normal, face->area);
        else if (is_across(face, axis, within))
            tc_symmetric_add(&misfit, face->normal, -face->area);
    }
    tc_vec3 vectors[3];
    tc_eigenvectors(misfit, vectors);
    return v3_dot(vectors[0], axis) < 0 ? v3_scale(vectors[0], -1) : vectors[0];
}

/// Refits to ever fewer faces, then zeroes the coordinates that are only noise.
static tc_vec3 refine(const tc_solid *solid, tc_vec3 axis) {
    static const double WITHIN[] = {2 * TC_DEGREE, 0.2 * TC_DEGREE, 0.02 * TC_DEGREE};
    for (int step = 0; step < TC_COUNT(WITHIN); step++)
        axis = refit(solid, axis, WITHIN[step]);
    double noise = fmin(0.1 * solid->tolerance / solid->size, 1e-4);
    return v3_unit((tc_vec3){fabs(axis.x) < noise ? 0 : axis.x, fabs(axis.y) < noise ? 0 : axis.y,
                             fabs(axis.z) < noise ? 0 : axis.z});
}

tc_vec3 tc_sharpen_axis(const tc_solid *solid, tc_vec3 guess) {
    guess = v3_unit(guess);
    tc_vec3 sharp = refine(solid, guess);
    return v3_length(v3_sub(sharp, guess)) < 0.1 * TC_DEGREE ? sharp : guess;
}

tc_vec3 tc_pointing_forward(tc_vec3 axis) {
    double largest = fabs(axis.x) >= fabs(axis.y) ? axis.x : axis.y;
    largest = fabs(largest) > fabs(axis.z) ? largest : axis.z;
    return largest < 0 ? v3_scale(axis, -1) : axis;
}

static bool is_new(tc_points3 axes, tc_vec3 axis, double within) {
    for (int i = 0; i < axes.count; i++)
        if (v3_length(v3_cross(axes.at[i], axis)) < within)
            return false;
    return true;
}

static void propose(tc_arena *arena, tc_points3 *guesses, tc_vec3 guess) {
    if (v3_length(guess) >= 1e-3 && is_new(*guesses, v3_unit(guess), 0.01 * TC_DEGREE))
        TC_PUSH(arena, *guesses, v3_unit(guess));
}

/// The normals of the largest faces, the lines where their planes meet, and the principal axes of
/// the surface's normals and of its area.
static tc_points3 guess_axes(tc_arena *arena, const tc_solid *solid) {
    tc_points3 guesses = {0};
    const tc_face *faces = solid->faces.at;
    for (int i = 0; i < tc_min(TELLING_FACES, solid->faces.count); i++) {
        propose(arena, &guesses, faces[i].normal);
        for (int j = 0; j < tc_min(i, 2); j++)
            propose(arena, &guesses, v3_cross(faces[i].normal, faces[j].normal));
    }
    tc_symmetric spreads[2] = {[1] = solid->spread};
    for (int i = 0; i < solid->faces.count; i++)
        tc_symmetric_add(&spreads[0], faces[i].normal, faces[i].area);
    for (int which = 0; which < 2; which++) {
        tc_vec3 vectors[3];
        tc_eigenvectors(spreads[which], vectors);
        for (int k = 0; k < 3; k++)
            propose(arena, &guesses, vectors[k]);
    }
    return guesses;
}

/// How much of the surface neither extruding nor turning about `axis` explains. It is the root of
/// the share, so that an axis that explains everything stands out.
static double misfit_of(const tc_solid *solid, tc_vec3 axis) {
    const double SQUARE = 0.2 * TC_DEGREE, RADIAL = 5 * TC_DEGREE;
    double explained = 0, total = 0;
    for (int i = 0; i < solid->faces.count; i++) {
        const tc_face *face = &solid->faces.at[i];
        tc_vec3 tangent = v3_unit(v3_cross(axis, v3_sub(face->centre, solid->centroid)));
        if (is_along(face, axis, SQUARE) || is_across(face, axis, SQUARE))
            explained += face->area;
        else if (is_along(face, tangent, RADIAL))
            explained += 0.75 * face->area; // less, because a flat face can look radial by chance
        total += face->area;
    }
    return sqrt(fmax(0, 1 - explained / total));
}

typedef struct {
    const tc_solid *solid;
    tc_vec3 axis;
    double length, misfit;
    bool is_prism;
} candidate;

static void assess(tc_arena *unused, void *candidates, int index) {
    (void)unused;
    candidate *c = (candidate *)candidates + index;
    c->axis = tc_pointing_forward(refine(c->solid, c->axis));
    tc_range ends = tc_solid_extent(c->solid, c->axis);
    c->length = range_width(ends);
    c->is_prism = tc_is_prism(c->solid, c->axis, ends);
    c->misfit = c->is_prism ? 0 : misfit_of(c->solid, c->axis);
}

tc_axes tc_find_axes(tc_arena *arena, const tc_solid *solid, tc_crew *crew) {
    tc_points3 guesses = guess_axes(arena, solid), distinct = {0};
    TC_LIST(candidate) all = {0};
    for (int i = 0; i < guesses.count; i++)
        TC_PUSH(arena, all, (candidate){solid, .axis = guesses.at[i]});
    tc_run_tasks(arena, assess, all.at, all.count, crew);
    double longest = 0;
    for (int i = 0; i < all.count; i++)
        longest = fmax(longest, all.at[i].length);

    tc_ranking prisms = {0}, others = {0};
    for (int i = 0; i < all.count; i++) {
        const candidate *c = &all.at[i];
        if (!is_new(distinct, c->axis, 0.1 * TC_DEGREE))
            continue;
        TC_PUSH(arena, distinct, c->axis);
        tc_ranking *own = c->is_prism ? &prisms : &others;
        TC_PUSH(arena, *own, (tc_ranked){c->misfit - c->length / longest / 3, i});
    }
    tc_ranking best = prisms.count > 0 ? prisms : others;
    tc_rank(best);
    tc_axes axes = {0};
    bool has_long_one = false;
    for (int i = 0; i < (prisms.count > 0 ? 1 : best.count); i++) {
        const candidate *c = &all.at[best.at[i].item];
        bool likely = i < MOST_AXES && best.at[i].key < best.at[0].key + CLOSE_CALL;
        bool is_long = c->length >= LONG_SHARE * longest;
        if (likely || (is_long && !has_long_one))
            TC_PUSH(arena, axes.directions, c->axis);
        axes.likely += likely;
        has_long_one |= is_long;
    }
    return axes;
}
