#include "mesh/patches.h"

#include "mesh/bundles.h"

#include <float.h>
#include <stdint.h>

// A query looks at every patch and into those along a curve, which balances at about the root.
tc_layout tc_layout_create(tc_arena *arena, tc_arena *scratch, const tc_solid *solid, int threads) {
    int facets = facet_count(&solid->surface), points = solid->surface.points.count;
    return (tc_layout){
        .scratch = scratch,
        .solid = solid,
        .surface = {{.at = TC_NEW(arena, tc_vec3, points)}, {.at = TC_NEW(arena, int, 3 * facets)}},
        .around = TC_NEW(arena, int, 3 * facets),
        .facets = TC_NEW(scratch, int, facets),
        .facet_places = TC_NEW(scratch, int, facets),
        .point_places = TC_NEW(scratch, int, points),
        .patch_size = tc_max(8, (int)sqrt(facets) / 8),
        .crew.size = threads_for(&solid->surface, threads)};
}

/// Copies the facets from `first` to `end`. Points are numbered as the facets come to them.
static void copy_facets(tc_layout *l, int first, int end) {
    const tc_surface *old = &l->solid->surface;
    int points = l->surface.points.count;
    for (int facet = first; facet < end; facet++) {
        for (int k = 0; k < 3; k++) {
            int point = facet_corner(old, l->facets[facet], k);
            __builtin_prefetch(&l->point_places[point]);
            __builtin_prefetch(&old->points.at[point]);
        }
    }
    for (int facet = first; facet < end; facet++) {
        for (int k = 0, was = l->facets[facet]; k < 3; k++) {
            int point = facet_corner(old, was, k);
            if (!l->point_places[point]) {
                l->surface.points.at[points++] = old->points.at[point];
                l->point_places[point] = points;
            }
            l->surface.corners.at[3 * facet + k] = l->point_places[point] - 1;
            l->around[3 * facet + k] = l->solid->around[3 * was + k];
        }
    }
    l->surface.points.count = points;
    l->surface.corners.count = 3 * end;
}

/// Spreads from `seed` over its face. The facets at which it stops are the seeds of later patches.
static void spread_patch(tc_layout *l, int seed) {
    const int *around = l->solid->around;
    int first = facet_count(&l->surface), end = first;
    TC_PUSH(l->scratch, l->starts, first);
    l->facets[end++] = seed;
    l->facet_places[seed] = end;
    for (int i = first; i < end; i++) {
        for (int k = 0, facet = l->facets[i]; k < 3; k++) {
            int neighbour = around[3 * facet + k] / 3;
            if (l->facet_places[neighbour] >= 0)
                continue;
            if (end - first < l->patch_size) {
                l->facets[end++] = neighbour;
                l->facet_places[neighbour] = end;
            } else {
                TC_PUSH(l->scratch, l->seeds, neighbour);
            }
        }
    }
    copy_facets(l, first, end);
}

void tc_lay_out_face(tc_layout *layout, const int *facets, int count) {
    for (int i = 0; i < count; i++) {
        layout->facet_places[facets[i]] = -1;
        __builtin_prefetch(&layout->solid->around[3 * facets[i]], 0, 2);
        __builtin_prefetch(&layout->solid->surface.corners.at[3 * facets[i]], 0, 2);
    }
    layout->seeds.count = 0;
    TC_PUSH(layout->scratch, layout->seeds, facets[0]);
    for (int i = 0; i < layout->seeds.count && !tc_exhausted(layout->scratch); i++)
        if (layout->facet_places[layout->seeds.at[i]] < 0)
            spread_patch(layout, layout->seeds.at[i]);
}

enum {
    /// Work on a whole surface is shared out in this many slices, however many threads there are,
    /// so that sums come out the same.
    SLICES = 16
};

/// One slice of the indices below `count`.
static tc_run slice_of(int count, int slice) {
    return (tc_run){(int)((int64_t)count * slice / SLICES),
                    (int)((int64_t)count * (slice + 1) / SLICES)};
}

/// About the anchor.
typedef struct {
    tc_vec3 moment; ///< of the volume
    tc_symmetric spread;
} moments;

typedef struct {
    tc_solid *solid;
    const tc_layout *layout;
    const int *indices; ///< of the patches, in the order in which they were laid out
    int *points;        ///< the solid's `patch_points`
    int *neighbours;    ///< the solid's `patch_neighbours`
    int *owner;         ///< of each point: the first patch that has it
    int *point_seen;    ///< one more than the last patch that listed each point
    int *patch_seen;    ///< the same for each neighbour
    moments sums[SLICES];
} describer;

static tc_patch *nth_patch(const describer *s, int n) {
    return &s->solid->patches.at[s->indices[n]];
}

/// The order of laying out is not that in memory, so a walk asks for what it will soon need.
static tc_patch *visit_patch(const describer *s, int n) {
    const int AHEAD = 6, LINE = 64;
    if (n + 2 * AHEAD < s->solid->patches.count) {
        for (int offset = 0; offset < (int)sizeof(tc_patch); offset += LINE)
            __builtin_prefetch((const char *)nth_patch(s, n + 2 * AHEAD) + offset);
        const tc_face *face = patch_face(s->solid, nth_patch(s, n + AHEAD));
        __builtin_prefetch(face);
        __builtin_prefetch(&face->curved);
    }
    return nth_patch(s, n);
}

static void list_points(const describer *s) {
    const int *corners = s->solid->surface.corners.at;
    for (int n = 0, listed = 0, owned = 0; n < s->solid->patches.count; n++) {
        tc_patch *patch = visit_patch(s, n);
        int id = s->indices[n];
        patch->points.first = listed;
        patch->owned.first = owned;
        for (int side = 3 * patch->facets.first, end = 3 * patch->facets.end; side < end; side++) {
            int point = s->points[listed] = corners[side];
            listed += s->point_seen[point] != id + 1;
            s->point_seen[point] = id + 1;
            if (point == owned)
                s->owner[owned++] = id;
        }
        patch->points.end = listed;
        patch->owned.end = owned;
    }
}

static double chord_between(tc_vec3 a, tc_vec3 b) {
    return v3_length(v3_sub(a, b));
}

/// A bound that is not negative stays one when it is rounded.
static float float_above(double bound) {
    return (float)(bound * (1 + FLT_EPSILON));
}

/// There is room for them.
static void list_neighbours(const describer *s, int id, tc_ints *neighbours) {
    const tc_solid *solid = s->solid;
    tc_patch *patch = &solid->patches.at[id];
    int first = 3 * patch->facets.first, end = 3 * patch->facets.end;
    patch->neighbours.first = neighbours->count;
    for (int side = first; side < end; side++) {
        int other = solid->around[side],
            neighbour = other >= first && other < end ? id : solid->patch_of[other / 3];
        if (neighbour != id && s->patch_seen[neighbour] != id + 1) {
            s->patch_seen[neighbour] = id + 1;
            neighbours->at[neighbours->count++] = neighbour;
            tc_vec3 normal = solid->patches.at[neighbour].normal;
            patch->crease = fmaxf(patch->crease, float_above(chord_between(patch->normal, normal)));
        }
    }
    patch->neighbours.end = neighbours->count;
}

/// The midpoints of a triangle's sides integrate a quadratic exactly, however it is meshed.
static inline void add_spread(tc_symmetric *spread, tc_triangle t, double area) {
    tc_vec3 a = v3_add(t.at[0], t.at[1]), b = v3_add(t.at[1], t.at[2]),
            c = v3_add(t.at[2], t.at[0]);
    tc_vec3 rows[3] = {{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}};
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++)
#pragma GCC unroll 3
        for (int j = i; j < 3; j++)
            spread->at[i][j] += area * (1.0 / 12) * v3_dot(rows[i], rows[j]);
}

static void measure(const tc_solid *solid, tc_patch *patch, moments *sums) {
    tc_vec3 normal = patch->normal, anchor = solid_anchor(solid);
    tc_measure sum = {0};
    tc_symmetric spread = sums->spread;
    tc_vec3 moment = sums->moment;
    double least_cosine = 1;
    for (int facet = patch->facets.first; facet < patch->facets.end; facet++) {
        tc_triangle t = triangle_from(facet_triangle(&solid->surface, facet), anchor);
        tc_measure one = triangle_measure(t);
        measure_add(&sum, one);
        add_spread(&spread, t, one.area);
        moment = v3_step(moment, triangle_centre(t), 0.75 * one.volume);
        if (v3_dot(one.vector, normal) < least_cosine * one.area)
            least_cosine = v3_dot(one.vector, normal) / one.area;
    }
    patch->measure = sum;
    patch->bend = float_above(sqrt(2 * (1 - least_cosine) + 8 * DBL_EPSILON));
    *sums = (moments){moment, spread};
}

/// Tells the owners of the patch's points how far its normals are from their own.
static void widen_splays(const describer *s, const tc_patch *patch) {
    for (int i = patch->points.first, last = -1; i < patch->points.end; i++) {
        if (s->owner[s->points[i]] == last)
            continue;
        last = s->owner[s->points[i]];
        tc_patch *owner = &s->solid->patches.at[last];
        double apart = chord_between(owner->normal, patch->normal);
        owner->splay = fmaxf(owner->splay, float_above(apart + patch->bend));
    }
}

/// The box lies flat on the face, and along the line from the first point to the furthest.
static tc_cuboid enclose(const describer *s, const tc_patch *patch) {
    const tc_vec3 *points = s->solid->surface.points.at;
    const int *first = s->points + patch->points.first, *end = s->points + patch->points.end;
    tc_vec3 grain = {0, 0, 0}, normal = patch->normal;
    for (const int *point = first; point < end; point++) {
        tc_vec3 arm = v3_sub(points[*point], points[*first]);
        grain = v3_dot(arm, arm) > v3_dot(grain, grain) ? arm : grain;
    }
    tc_frame frame = tc_frame_along(points[*first], grain, normal);
    tc_vec3 axes[3] = {frame.u, frame.v, frame.w};
    tc_range spans[3] = {{0, 0}, {0, 0}, {0, 0}};
    for (const int *point = first; point < end; point++)
        for (int k = 0; k < 3; k++)
            spans[k] = range_cover(spans[k], v3_dot(v3_sub(points[*point], frame.origin), axes[k]));
    return tc_cuboid_round(&frame, spans);
}

/// Fills in how well the plane is known of the face whose patches were laid out from number `n` on.
static void gauge_face(const describer *s, int n) {
    const tc_solid *solid = s->solid;
    int id = nth_patch(s, n)->face, first = nth_patch(s, n)->points.first;
    while (n + 1 < solid->patches.count && nth_patch(s, n + 1)->face == id)
        n++;
    tc_face *face = &solid->faces.at[id];
    tc_range squares = TC_NOTHING, heights = TC_NOTHING;
    for (int i = first, end = nth_patch(s, n)->points.end; i < end; i++) {
        tc_vec3 arm = v3_sub(patch_point(solid, i), face->centre);
        squares = range_cover(squares, v3_dot(arm, arm));
        heights = range_cover(heights, v3_dot(arm, face->normal));
    }
    face->slack = atan2(solid->tolerance, face->area / (2 * sqrt(squares.high)));
    face->curved = range_width(heights) > 4 * solid->rounding;
}

/// Adds up the slices, and moves the first and second moments from the anchor to the centroid.
static void centre_moments(tc_solid *solid, const moments *sums) {
    tc_measure all = {0};
    for (int i = 0; i < solid->patches.count; i++)
        measure_add(&all, solid->patches.at[i].measure);
    tc_vec3 moment = {0};
    solid->spread = (tc_symmetric){0};
    for (int slice = 0; slice < SLICES; slice++) {
        moment = v3_add(moment, sums[slice].moment);
        for (int k = 0; k < 9; k++)
            solid->spread.at[k / 3][k % 3] += sums[slice].spread.at[k / 3][k % 3];
    }
    solid->volume = all.volume;
    if (!(solid->volume > 0))
        return;
    tc_vec3 shift = v3_scale(moment, 1 / solid->volume), centre = measure_centre(&all);
    tc_symmetric_add(&solid->spread, centre, -all.area);
    tc_symmetric_add(&solid->spread, v3_sub(centre, shift), all.area);
    solid->centroid = v3_add(solid_anchor(solid), shift);
}

/// Tells each patch and each facet of one another. Returns the patches' indices, in the order in
/// which they were laid out.
static const int *index_patches(tc_arena *arena, tc_solid *solid, const tc_layout *l) {
    int count = l->starts.count, facets = facet_count(&solid->surface);
    int *faces = TC_NEW(l->scratch, int, count), *by_index = TC_NEW(l->scratch, int, count);
    for (int i = 0; by_index && i < count; i++)
        faces[i] = solid->face_of[l->facets[l->starts.at[i]]];
    tc_release(l->scratch, l->facets);
    tc_release(l->scratch, l->point_places);
    const int *indices = tc_plan_bundles(arena, l->scratch, solid, l->starts, faces);
    int *patch_of = TC_NEW(arena, int, facets), *face_of = TC_NEW(arena, int, facets);
    solid->patches = (tc_patches){.at = TC_NEW(arena, tc_patch, count), .count = count};
    if (tc_exhausted(arena))
        return NULL;
    for (int i = 0; i < count; i++) {
        int id = indices[i], face = by_index[id] = faces[i];
        tc_run run = {l->starts.at[i], i + 1 < count ? l->starts.at[i + 1] : facets};
        solid->patches.at[id] =
            (tc_patch){.normal = solid->faces.at[face].normal, .face = face, .facets = run};
        for (int facet = run.first; facet < run.end; facet++) {
            patch_of[facet] = id;
            face_of[facet] = face;
        }
    }
    solid->patch_of = patch_of;
    solid->face_of = face_of;
    solid->patches_of = tc_group(arena, by_index, count, solid->faces.count);
    return indices;
}

static void renumber_around(const tc_layout *l, tc_run facets) {
    for (int side = 3 * facets.first; side < 3 * facets.end; side++) {
        unsigned next = (unsigned)l->around[side];
        l->around[side] = 3 * (l->facet_places[next / 3] - 1) + (int)(next % 3);
    }
}

// In each of the two rounds, task 0 does what goes by the order of the patches, and the others do a
// slice of the rest.

static void first_round(tc_arena *unused, void *context, int task) {
    (void)unused;
    describer *s = context;
    if (task == 0) {
        list_points(s);
        return;
    }
    moments sums = {0};
    tc_run slice = slice_of(s->solid->patches.count, task - 1);
    for (int n = slice.first; n < slice.end; n++) {
        renumber_around(s->layout, visit_patch(s, n)->facets);
        measure(s->solid, nth_patch(s, n), &sums);
    }
    s->sums[task - 1] = sums;
}

static void second_round(tc_arena *unused, void *context, int task) {
    (void)unused;
    const describer *s = context;
    int count = s->solid->patches.count;
    if (task == 0) {
        tc_ints neighbours = {.at = s->neighbours};
        for (int n = 0; n < count; n++) {
            list_neighbours(s, s->indices[n], &neighbours);
            widen_splays(s, visit_patch(s, n));
        }
        return;
    }
    tc_run slice = slice_of(count, task - 1);
    for (int n = slice.first; n < slice.end; n++) {
        tc_patch *patch = visit_patch(s, n);
        patch->box = enclose(s, patch);
        if (n == 0 || nth_patch(s, n - 1)->face != patch->face)
            gauge_face(s, n);
    }
}

void tc_adopt_layout(tc_arena *arena, tc_solid *solid, tc_layout *layout) {
    if (tc_exhausted(arena))
        return;
    tc_arena *scratch = layout->scratch;
    solid->surface = layout->surface;
    solid->around = layout->around;
    describer s = {solid, layout, .indices = index_patches(arena, solid, layout)};
    solid->patch_points = s.points = TC_NEW(arena, int, solid->surface.corners.count);
    solid->patch_neighbours = s.neighbours = TC_NEW(arena, int, solid->surface.corners.count);
    s.owner = TC_NEW(scratch, int, solid->surface.points.count);
    s.point_seen = TC_NEW(scratch, int, solid->surface.points.count);
    s.patch_seen = TC_NEW(scratch, int, solid->patches.count);
    tc_run_tasks(scratch, first_round, &s, 1 + SLICES, &layout->crew);
    tc_run_tasks(scratch, second_round, &s, 1 + SLICES, &layout->crew);
    if (tc_exhausted(arena))
        return;
    centre_moments(solid, s.sums);
    tc_measure_bundles(scratch, solid, &layout->crew);
}

tc_range tc_patch_extent(const tc_solid *solid, const tc_patch *patch, tc_vec3 direction) {
    tc_range extent = TC_NOTHING;
    for (int i = patch->points.first; i < patch->points.end; i++)
        extent = range_cover(extent, v3_dot(patch_point(solid, i), direction));
    return extent;
}
