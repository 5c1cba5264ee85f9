#include "mesh/patches.h"

#include "mesh/bundles.h"

#include <float.h>

/// A query looks at every patch and into those along a curve, which balances at about the root.
static int patch_size(const tc_solid *solid) {
    return tc_max(8, (int)sqrt(facet_count(&solid->surface)) / 8);
}

tc_layout tc_layout_create(tc_arena *arena, tc_arena *scratch, const tc_solid *solid) {
    int facets = facet_count(&solid->surface), points = solid->surface.points.count;
    return (tc_layout){
        .scratch = scratch,
        .solid = solid,
        .surface = {{.at = TC_NEW(arena, tc_vec3, points)}, {.at = TC_NEW(arena, int, 3 * facets)}},
        .around = TC_NEW(arena, int, 3 * facets),
        .facets = TC_NEW(scratch, int, facets),
        .facet_places = TC_NEW(scratch, int, facets),
        .point_places = TC_NEW(scratch, int, points)};
}

/// Copies the facets from `first` to `end`. Points are numbered as the facets come to them.
static void copy_facets(tc_layout *l, int first, int end) {
    const tc_surface *old = &l->solid->surface;
    int points = l->surface.points.count;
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
static void spread_patch(tc_layout *l, int seed, int size) {
    const int *around = l->solid->around, *face_of = l->solid->face_of;
    int first = facet_count(&l->surface), end = first, face = face_of[seed];
    TC_PUSH(l->scratch, l->starts, first);
    l->facets[end++] = seed;
    l->facet_places[seed] = end;
    for (int i = first; i < end; i++) {
        for (int k = 0, facet = l->facets[i]; k < 3; k++) {
            int neighbour = around[3 * facet + k] / 3;
            if (l->facet_places[neighbour] || face_of[neighbour] != face)
                continue;
            if (end - first < size) {
                l->facets[end++] = neighbour;
                l->facet_places[neighbour] = end;
            } else {
                TC_PUSH(l->scratch, l->seeds, neighbour);
            }
        }
    }
    copy_facets(l, first, end);
}

void tc_lay_out_face(tc_layout *layout, int seed) {
    int size = patch_size(layout->solid);
    layout->seeds.count = 0;
    TC_PUSH(layout->scratch, layout->seeds, seed);
    for (int i = 0; i < layout->seeds.count && !tc_exhausted(layout->scratch); i++)
        if (!layout->facet_places[layout->seeds.at[i]])
            spread_patch(layout, layout->seeds.at[i], size);
}

typedef struct {
    tc_arena *arena;
    tc_solid *solid;
    tc_patch *patches;
    tc_ints points, neighbours;
    int *owner;      ///< of each point: the first patch that has it
    int *point_seen; ///< one more than the last patch that listed each point
    int *patch_seen; ///< the same for each neighbour
    int points_owned;
    tc_vec3 moment; ///< of the volume, about the anchor
} surveyor;

static void list_points_and_neighbours(surveyor *s, int id) {
    const tc_solid *solid = s->solid;
    tc_patch *patch = &s->patches[id];
    patch->points.first = s->points.count;
    patch->owned.first = s->points_owned;
    patch->neighbours.first = s->neighbours.count;
    for (int side = 3 * patch->facets.first; side < 3 * patch->facets.end; side++) {
        int point = side_tail(&solid->surface, side);
        if (s->point_seen[point] != id + 1) {
            s->point_seen[point] = id + 1;
            s->points.at[s->points.count++] = point;
            if (point == s->points_owned)
                s->owner[s->points_owned++] = id;
        }
        int neighbour = solid->patch_of[solid->around[side] / 3];
        if (neighbour != id && s->patch_seen[neighbour] != id + 1) {
            s->patch_seen[neighbour] = id + 1;
            TC_PUSH(s->arena, s->neighbours, neighbour);
        }
    }
    patch->points.end = s->points.count;
    patch->owned.end = s->points_owned;
    patch->neighbours.end = s->neighbours.count;
}

static double chord_between(tc_vec3 a, tc_vec3 b) {
    return v3_length(v3_sub(a, b));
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

static void measure(surveyor *s, tc_patch *patch) {
    tc_solid *solid = s->solid;
    tc_vec3 normal = solid->faces.at[patch->face].normal, anchor = solid_anchor(solid);
    tc_measure sum = {0};
    tc_symmetric spread = solid->spread;
    tc_vec3 moment = s->moment;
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
    patch->bend = sqrt(2 * (1 - least_cosine) + 8 * DBL_EPSILON);
    solid->volume += sum.volume;
    solid->spread = spread;
    s->moment = moment;
}

/// Tells the owners of the patch's points how far its normals are from their own.
static void widen_splays(surveyor *s, const tc_patch *patch) {
    const tc_face *faces = s->solid->faces.at;
    for (int i = patch->points.first, last = -1; i < patch->points.end; i++) {
        if (s->owner[s->points.at[i]] == last)
            continue;
        last = s->owner[s->points.at[i]];
        tc_patch *owner = &s->patches[last];
        double apart = chord_between(faces[owner->face].normal, faces[patch->face].normal);
        owner->splay = fmax(owner->splay, apart + patch->bend);
    }
}

/// The box lies flat on the face, and along the line from the first point to the furthest.
static tc_cuboid enclose(const surveyor *s, const tc_patch *patch) {
    const tc_vec3 *points = s->solid->surface.points.at;
    const int *first = s->points.at + patch->points.first, *end = s->points.at + patch->points.end;
    tc_vec3 grain = {0, 0, 0}, normal = s->solid->faces.at[patch->face].normal;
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

/// Moves the first and second moments from the anchor to the centroid.
static void centre_moments(tc_solid *solid, tc_vec3 moment) {
    tc_vec3 shift = v3_scale(moment, 1 / solid->volume);
    tc_measure all = {0};
    for (int i = 0; i < solid->patches.count; i++)
        measure_add(&all, solid->patches.at[i].measure);
    tc_vec3 centre = measure_centre(&all);
    tc_symmetric_add(&solid->spread, centre, -all.area);
    tc_symmetric_add(&solid->spread, v3_sub(centre, shift), all.area);
    solid->centroid = v3_add(solid_anchor(solid), shift);
}

/// Tells each patch and each facet of one another. Returns the patches' indices, in the order in
/// which they were laid out.
static const int *index_patches(tc_arena *arena, tc_solid *solid, const tc_layout *l) {
    int count = l->starts.count, facets = facet_count(&solid->surface);
    tc_sample *samples = TC_NEW(l->scratch, tc_sample, count);
    int *faces = TC_NEW(l->scratch, int, count), *by_index = TC_NEW(l->scratch, int, count);
    for (int i = 0; by_index && i < count; i++) {
        faces[i] = solid->face_of[l->facets[l->starts.at[i]]];
        samples[i] = (tc_sample){facet_point(&solid->surface, l->starts.at[i], 0),
                                 solid->faces.at[faces[i]].normal};
    }
    const int *indices = tc_plan_bundles(arena, l->scratch, solid, samples, count);
    int *patch_of = TC_NEW(arena, int, facets), *face_of = TC_NEW(arena, int, facets);
    solid->patches = (tc_patches){.at = TC_NEW(arena, tc_patch, count), .count = count};
    if (tc_exhausted(arena))
        return NULL;
    for (int i = 0; i < count; i++) {
        int id = indices[i], face = by_index[id] = faces[i];
        tc_run run = {l->starts.at[i], i + 1 < count ? l->starts.at[i + 1] : facets};
        solid->patches.at[id] = (tc_patch){.sample = samples[i].point, .face = face, .facets = run};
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

static void survey(tc_arena *arena, tc_arena *scratch, tc_solid *solid, const int *indices) {
    int count = solid->patches.count, points = solid->surface.points.count;
    surveyor s = {.arena = arena,
                  .solid = solid,
                  .patches = solid->patches.at,
                  .points = {.at = TC_NEW(arena, int, solid->surface.corners.count)},
                  .owner = TC_NEW(scratch, int, points),
                  .point_seen = TC_NEW(scratch, int, points),
                  .patch_seen = TC_NEW(scratch, int, count)};
    if (tc_exhausted(arena))
        return;
    solid->volume = 0;
    solid->spread = (tc_symmetric){0};
    for (int i = 0; i < count; i++) {
        tc_patch *patch = &s.patches[indices[i]];
        list_points_and_neighbours(&s, indices[i]);
        measure(&s, patch);
        widen_splays(&s, patch);
        patch->box = enclose(&s, patch);
    }
    solid->patch_points = s.points.at;
    solid->patch_neighbours = s.neighbours.at;
    if (solid->volume > 0)
        centre_moments(solid, s.moment);
    tc_measure_bundles(solid);
}

void tc_adopt_layout(tc_arena *arena, tc_solid *solid, tc_layout *layout) {
    if (tc_exhausted(arena))
        return;
    for (int side = 0, sides = layout->surface.corners.count; side < sides; side++) {
        int next = layout->around[side];
        layout->around[side] = 3 * (layout->facet_places[next / 3] - 1) + next % 3;
    }
    solid->surface = layout->surface;
    solid->around = layout->around;
    survey(arena, layout->scratch, solid, index_patches(arena, solid, layout));
}

void tc_divide_into_patches(tc_arena *arena, tc_solid *solid) {
    tc_arena scratch = tc_scratch(arena);
    tc_layout layout = tc_layout_create(arena, &scratch, solid);
    for (int facet = 0; facet < facet_count(&solid->surface) && !tc_exhausted(arena); facet++)
        if (!layout.facet_places[facet])
            tc_lay_out_face(&layout, facet);
    tc_adopt_layout(arena, solid, &layout);
    tc_arena_free(&scratch);
}

tc_range tc_patch_extent(const tc_solid *solid, const tc_patch *patch, tc_vec3 direction) {
    tc_range extent = TC_NOTHING;
    for (int i = patch->points.first; i < patch->points.end; i++)
        extent = range_cover(extent, v3_dot(patch_point(solid, i), direction));
    return extent;
}
