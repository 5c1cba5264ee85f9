// A thin wall has two sheets of surface back to back. Pairs of bundles and then of patches are
// ruled out by their boxes and normals. On what is left, evenly spread rays go into the material.
#include "printability/foil.h"

enum {
    MOST_RAYS = 16384, ///< on all of a surface; a small one gets one for each square of the nozzle
    FEWEST_RAYS = 1024,
    EFFORT = 1 << 28 ///< rays times patches, between those bounds
};

/// Of the angle between the sides of a wall. A blunter edge loses less than three nozzles' length.
static const double WIDEST_WEDGE = 10 * TC_DEGREE;

/// A loss matters from a square of this many nozzles on, or from this share of all the surface.
static const double LEAST_SIDE = 4, LEAST_SHARE = 0.01;

typedef struct {
    const tc_piece *piece;
    tc_vec3 up;
    double width, height; ///< the least of a wall that is kept
    double pitch, due;    ///< the area for each ray, and what has been passed since the last
    int rays;
    tc_foil foil;
} search;

static bool boxes_are_near(const tc_cuboid *a, const tc_cuboid *b, double margin) {
    for (int k = 0; k < 3; k++) {
        tc_range own = cuboid_extent(a, a->arms[k]);
        double slack = margin * v3_length(a->arms[k]);
        if (!ranges_overlap((tc_range){own.low - slack, own.high + slack},
                            cuboid_extent(b, a->arms[k])))
            return false;
    }
    return true;
}

static bool are_opposed(tc_vec3 a, tc_vec3 b, double bend) {
    tc_vec3 sum = v3_add(a, b);
    return v3_dot(sum, sum) <= (WIDEST_WEDGE + bend) * (WIDEST_WEDGE + bend);
}

/// How far a ray runs before it leaves the material through `t`; infinite if it misses that.
static double exit_distance(tc_triangle t, tc_vec3 start, tc_vec3 direction) {
    t = triangle_from(t, start);
    for (int k = 0; k < 3; k++)
        if (v3_dot(v3_cross(t.at[k], t.at[(k + 1) % 3]), direction) < 0)
            return INFINITY;
    tc_vec3 normal = triangle_area(t);
    double speed = v3_dot(normal, direction);
    return speed > 0 ? v3_dot(normal, t.at[0]) / speed : INFINITY;
}

static void shoot(search *s, tc_vec3 start, tc_vec3 normal, tc_ints backs) {
    const tc_solid *solid = s->piece->solid;
    double rise = fabs(v3_dot(normal, s->up));
    double least = fmax(s->height * rise, s->width * sqrt(fmax(0, 1 - rise * rise)));
    for (int i = 0; i < backs.count; i++) {
        const tc_patch *back = &solid->patches.at[backs.at[i]];
        if (!boxes_are_near(&back->box, &(tc_cuboid){.centre = start}, least))
            continue;
        for (tc_walk walk = walk_patch(s->piece, back); walk_on(&walk);) {
            double thickness = exit_distance(walk.triangle, start, v3_scale(normal, -1));
            if (thickness <= solid->tolerance || thickness >= least - solid->tolerance)
                continue;
            if (s->foil.area == 0 || thickness < s->foil.thickness - solid->tolerance)
                s->foil = (tc_foil){s->foil.area, thickness, start};
            s->foil.area += s->pitch / 2;
            return;
        }
    }
}

/// The patches of the bundles `near` that may be the back of a wall whose front is `patch`.
static tc_ints backs_of(tc_arena *arena, const search *s, const tc_patch *patch, tc_ints near) {
    const tc_solid *solid = s->piece->solid;
    tc_ints backs = {0};
    for (int i = 0; i < near.count; i++) {
        tc_run patches = solid->bundles.at[near.at[i]].patches;
        for (int id = patches.first; id < patches.end; id++) {
            const tc_patch *back = &solid->patches.at[id];
            if (piece_share(s->piece, back) && are_opposed(patch->normal, back->normal, 0) &&
                boxes_are_near(&patch->box, &back->box, fmax(s->width, s->height)))
                TC_PUSH(arena, backs, id);
        }
    }
    return backs;
}

static void search_patch(tc_arena *arena, search *s, const tc_patch *patch, tc_ints near) {
    const tc_measure *share = piece_share(s->piece, patch);
    if (!share || s->due + share->area < s->pitch) {
        s->due += share ? share->area : 0;
        return;
    }
    tc_arena scratch = tc_scratch(arena);
    tc_ints backs = backs_of(&scratch, s, patch, near);
    if (backs.count == 0)
        s->due = fmod(s->due + share->area, s->pitch);
    for (tc_walk walk = walk_patch(s->piece, patch); backs.count > 0 && walk_on(&walk);) {
        s->due += v3_length(triangle_area(walk.triangle));
        while (s->due >= s->pitch) {
            s->due -= s->pitch;
            shoot(s, triangle_sample(walk.triangle, s->rays++), patch->normal, backs);
        }
    }
    tc_arena_free(&scratch);
}

tc_foil tc_find_foil(tc_arena *arena, const tc_piece *piece, tc_vec3 up,
                     const tc_profile *profile) {
    tc_arena scratch = tc_scratch(arena);
    const tc_bundle *first = piece->solid->bundles.at, *end = TC_END(piece->solid->bundles);
    double area = 0, nozzle = profile->nozzle_mm;
    for (const tc_bundle *b = first; b < end; b++)
        area += b->measure.area;
    double least = fmin(LEAST_SIDE * nozzle * LEAST_SIDE * nozzle, LEAST_SHARE * area);
    double rays = range_clamp((tc_range){FEWEST_RAYS, MOST_RAYS},
                              (double)EFFORT / piece->solid->patches.count);
    search s = {piece, up, nozzle / 2, profile->layer_height_mm / 2,
                .pitch = fmax(least / (LEAST_SIDE * LEAST_SIDE), area / rays)};
    tc_ints near = {0};
    for (const tc_bundle *front = first; front < end && s.pitch > 0; front++) {
        if (s.due + front->measure.area < s.pitch) {
            s.due += front->measure.area;
            continue;
        }
        near.count = 0;
        for (const tc_bundle *back = first; back < end; back++)
            if (are_opposed(front->normal, back->normal, front->bend + back->bend) &&
                boxes_are_near(&front->box, &back->box, fmax(s.width, s.height)))
                TC_PUSH(&scratch, near, (int)(back - first));
        for (int id = front->patches.first; id < front->patches.end; id++)
            search_patch(&scratch, &s, &piece->solid->patches.at[id], near);
    }
    tc_arena_free(&scratch);
    return s.foil.area >= least ? s.foil : (tc_foil){0};
}
