// Grows flat faces from the largest facets. Every corner is measured against the plane of the whole
// face so far, so a finely divided curve does not pass for flat.
#include "mesh/solid.h"

/// A face while it grows.
typedef struct {
    tc_vec3 area, moment;
    double weight;
} patch;

static void absorb(patch *face, const tc_surface *surface, int facet) {
    tc_vec3 area = facet_area(surface, facet);
    double weight = v3_length(area) + 1e-100; // so that a face with no area has a centre too
    face->area = v3_add(face->area, area);
    face->moment = v3_step(face->moment, facet_centre(surface, facet), weight);
    face->weight += weight;
}

static tc_vec3 centre_of(const patch *face) {
    return v3_scale(face->moment, 1 / face->weight);
}

static bool lies_in(const patch *face, const tc_solid *solid, int facet) {
    tc_vec3 normal = v3_unit(face->area);
    tc_range heights = facet_extent(&solid->surface, facet, normal);
    tc_range flat = range_around(v3_dot(centre_of(face), normal), solid->tolerance);
    return v3_dot(normal, normal) > 0 && flat.low <= heights.low && heights.high <= flat.high;
}

/// Labels the face of `seed` with `label`. `members` has room for every facet.
static tc_face grow_face(const tc_solid *solid, int seed, int label, int *face_of, int *members) {
    const tc_surface *surface = &solid->surface;
    patch face = {0};
    int count = 0;
    absorb(&face, surface, seed);
    face_of[members[count++] = seed] = label;
    for (int i = 0; i < count; i++) {
        for (int side = 3 * members[i]; side < 3 * members[i] + 3; side++) {
            int neighbour = solid->around[side] / 3;
            if (face_of[neighbour] < 0 && lies_in(&face, solid, neighbour)) {
                absorb(&face, surface, neighbour);
                face_of[members[count++] = neighbour] = label;
            }
        }
    }
    tc_face grown = {
        .normal = v3_unit(face.area), .centre = centre_of(&face), .area = v3_length(face.area)};
    double radius = 0;
    tc_range heights = TC_NOTHING;
    for (int side = 0; side < 3 * count; side++) {
        tc_vec3 arm = v3_sub(facet_point(surface, members[side / 3], side % 3), grown.centre);
        radius = fmax(radius, v3_length(arm));
        heights = range_cover(heights, v3_dot(arm, grown.normal));
    }
    grown.slack = atan2(solid->tolerance, grown.area / (2 * radius));
    grown.curved = range_width(heights) > 4 * solid->rounding;
    return grown;
}

void tc_find_faces(tc_arena *arena, tc_solid *solid, const int *shell_of) {
    tc_arena scratch = tc_scratch(arena);
    int count = facet_count(&solid->surface);
    int *face_of = TC_NEW(arena, int, count), *members = TC_NEW(&scratch, int, count);
    tc_ranking seeds = {0}, by_area = {0};
    for (int facet = 0; facet < count && !tc_exhausted(arena); facet++) {
        face_of[facet] = -1;
        TC_PUSH(&scratch, seeds,
                (tc_ranked){-v3_length(facet_area(&solid->surface, facet)), facet});
    }
    tc_rank(seeds);

    tc_faces found = {0};
    for (int i = 0; i < count && !tc_exhausted(arena); i++) {
        int seed = seeds.at[i].item;
        if (face_of[seed] >= 0)
            continue;
        tc_face face = grow_face(solid, seed, found.count, face_of, members);
        face.shell = shell_of[seed];
        TC_PUSH(&scratch, by_area, (tc_ranked){-face.area, found.count});
        TC_PUSH(&scratch, found, face);
    }
    tc_rank(by_area);

    int *place = TC_NEW(&scratch, int, found.count);
    for (int i = 0; i < found.count && !tc_exhausted(arena); i++) {
        place[by_area.at[i].item] = i;
        TC_PUSH(arena, solid->faces, found.at[by_area.at[i].item]);
    }
    for (int facet = 0; facet < count && !tc_exhausted(arena); facet++)
        face_of[facet] = place[face_of[facet]];
    solid->face_of = face_of;
    solid->facets_of = tc_group(arena, face_of, count, found.count);
    tc_arena_free(&scratch);
}

tc_range tc_face_extent(const tc_solid *solid, int face, tc_vec3 direction) {
    const tc_groups *facets = &solid->facets_of;
    tc_range extent = TC_NOTHING;
    for (int i = facets->start[face]; i < facets->start[face + 1]; i++) {
        tc_range facet = facet_extent(&solid->surface, facets->items[i], direction);
        extent = range_cover(range_cover(extent, facet.low), facet.high);
    }
    return extent;
}
