// Divides the faces of a solid into patches, and renumbers the mesh patch by patch, so that what is
// near on the surface is near in memory however the file was ordered.
#include "mesh/solid.h"

#include <float.h>

/// The facets in their new order.
typedef struct {
    int *facets;
    int *places; ///< of each facet in that order, counted from 1
    int count;
    tc_ints starts; ///< of each patch, and the end of the last
} layout;

/// A query looks at every patch and into those along a curve, which balances at about the root.
static int patch_size(const tc_solid *solid) {
    return tc_max(8, (int)sqrt(facet_count(&solid->surface)) / 4);
}

static void place(layout *l, int facet) {
    l->facets[l->count++] = facet;
    l->places[facet] = l->count;
}

/// Spreads from `seed` over its face. The facets at which it stops are the seeds of later patches.
static void spread_patch(tc_arena *arena, const tc_solid *solid, layout *l, int seed, int size,
                         tc_ints *seeds) {
    int first = l->count, face = solid->face_of[seed];
    TC_PUSH(arena, l->starts, first);
    place(l, seed);
    for (int i = first; i < l->count; i++) {
        for (int side = 3 * l->facets[i], end = side + 3; side < end; side++) {
            int neighbour = solid->around[side] / 3;
            if (l->places[neighbour])
                continue;
            if (l->count - first < size && solid->face_of[neighbour] == face)
                place(l, neighbour);
            else
                TC_PUSH(arena, *seeds, neighbour);
        }
    }
}

static layout lay_out(tc_arena *arena, const tc_solid *solid) {
    int count = facet_count(&solid->surface), size = patch_size(solid);
    layout l = {.facets = TC_NEW(arena, int, count), .places = TC_NEW(arena, int, count)};
    tc_ints seeds = {0};
    for (int unreached = 0; l.count < count && !tc_exhausted(arena);) {
        int seed = seeds.count > 0 ? seeds.at[--seeds.count] : unreached++;
        if (!l.places[seed])
            spread_patch(arena, solid, &l, seed, size, &seeds);
    }
    TC_PUSH(arena, l.starts, count);
    return l;
}

/// Points are numbered as the facets come to them.
static void renumber(tc_arena *arena, tc_arena *scratch, tc_solid *solid, const layout *l) {
    tc_surface old = solid->surface;
    int *places = TC_NEW(scratch, int, old.points.count), points = 0; // counted from 1
    int *corners = TC_NEW(arena, int, 3 * l->count), *around = TC_NEW(arena, int, 3 * l->count);
    int *face_of = TC_NEW(arena, int, l->count);
    tc_vec3 *at = TC_NEW(arena, tc_vec3, old.points.count);
    if (tc_exhausted(arena))
        return;
    for (int facet = 0; facet < l->count; facet++) {
        int was = l->facets[facet];
        face_of[facet] = solid->face_of[was];
        for (int k = 0; k < 3; k++) {
            int point = facet_corner(&old, was, k), next = solid->around[3 * was + k];
            if (!places[point]) {
                at[points++] = old.points.at[point];
                places[point] = points;
            }
            corners[3 * facet + k] = places[point] - 1;
            around[3 * facet + k] = 3 * (l->places[next / 3] - 1) + next % 3;
        }
    }
    solid->surface =
        (tc_surface){{.at = at, .count = points}, {.at = corners, .count = 3 * l->count}};
    solid->around = around;
    solid->face_of = face_of;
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
    patch->neighbours.first = s->neighbours.count;
    for (int side = 3 * patch->facets.first; side < 3 * patch->facets.end; side++) {
        int point = side_tail(&solid->surface, side);
        if (s->point_seen[point] <= id) {
            s->point_seen[point] = id + 1;
            s->points.at[s->points.count++] = point;
            if (point == s->points_owned)
                s->owner[s->points_owned++] = id;
        }
        int neighbour = solid->patch_of[solid->around[side] / 3];
        if (neighbour != id && s->patch_seen[neighbour] <= id) {
            s->patch_seen[neighbour] = id + 1;
            TC_PUSH(s->arena, s->neighbours, neighbour);
        }
    }
    patch->points.end = s->points.count;
    patch->neighbours.end = s->neighbours.count;
}

static double chord_between(tc_vec3 a, tc_vec3 b) {
    return v3_length(v3_sub(a, b));
}

/// The midpoints of a triangle's sides integrate a quadratic exactly, however it is meshed.
static void add_spread(tc_symmetric *spread, tc_triangle t, double area) {
    for (int k = 0; k < 3; k++)
        tc_symmetric_add(spread, v3_add(t.at[k], t.at[(k + 1) % 3]), area / 12);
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
    double margin = 64 * DBL_EPSILON * (v3_length(frame.origin) + v3_length(grain));
    tc_cuboid box = {.centre = frame.origin};
    for (int k = 0; k < 3; k++) {
        box.centre = v3_step(box.centre, axes[k], range_middle(spans[k]));
        box.arms[k] = v3_scale(axes[k], range_width(spans[k]) / 2 + margin);
    }
    return box;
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

static void survey(tc_arena *arena, tc_arena *scratch, tc_solid *solid, tc_ints starts) {
    int count = starts.count - 1, points = solid->surface.points.count;
    int *patch_of = TC_NEW(arena, int, facet_count(&solid->surface));
    int *faces = TC_NEW(scratch, int, count);
    surveyor s = {.arena = arena,
                  .solid = solid,
                  .patches = TC_NEW(arena, tc_patch, count),
                  .points = {.at = TC_NEW(arena, int, solid->surface.corners.count)},
                  .owner = TC_NEW(scratch, int, points),
                  .point_seen = TC_NEW(scratch, int, points),
                  .patch_seen = TC_NEW(scratch, int, count)};
    if (tc_exhausted(arena))
        return;
    for (int id = 0; id < count; id++)
        for (int facet = starts.at[id]; facet < starts.at[id + 1]; facet++)
            patch_of[facet] = id;
    solid->patch_of = patch_of;
    solid->volume = 0;
    solid->spread = (tc_symmetric){0};
    for (int id = 0; id < count; id++) {
        tc_patch *patch = &s.patches[id];
        patch->facets = (tc_run){starts.at[id], starts.at[id + 1]};
        patch->face = faces[id] = solid->face_of[patch->facets.first];
        list_points_and_neighbours(&s, id);
        measure(&s, patch);
        widen_splays(&s, patch);
        patch->box = enclose(&s, patch);
        patch->sample = facet_point(&solid->surface, patch->facets.first, 0);
    }
    solid->patches = (tc_patches){.at = s.patches, .count = count};
    solid->patch_points = s.points.at;
    solid->patch_neighbours = s.neighbours.at;
    solid->patches_of = tc_group(arena, faces, count, solid->faces.count);
    if (solid->volume > 0)
        centre_moments(solid, s.moment);
}

void tc_divide_into_patches(tc_arena *arena, tc_solid *solid) {
    tc_arena scratch = tc_scratch(arena);
    layout l = lay_out(&scratch, solid);
    renumber(arena, &scratch, solid, &l);
    if (!tc_exhausted(arena))
        survey(arena, &scratch, solid, l.starts);
    tc_arena_free(&scratch);
}

tc_range tc_patch_extent(const tc_solid *solid, const tc_patch *patch, tc_vec3 direction) {
    tc_range extent = TC_NOTHING;
    for (int i = patch->points.first; i < patch->points.end; i++)
        extent = range_cover(extent, v3_dot(patch_point(solid, i), direction));
    return extent;
}
