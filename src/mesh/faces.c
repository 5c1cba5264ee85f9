// Grows flat faces from the largest facets. Every corner is measured against the plane of the whole
// face so far, so a finely divided curve does not pass for flat.
#include "mesh/locality.h"
#include "mesh/patches.h"

#include <stdint.h>
#include <string.h>

enum {
    CLASS_BITS = 3, ///< of a squared area's mantissa, which makes a class about 4 % wide
    CLASSES = 64 << CLASS_BITS
};

typedef struct {
    const tc_solid *solid;
    int *face_of; ///< each facet, counted from 1
    int *members; ///< of the face that is growing
} grower;

typedef struct {
    const tc_surface *surface;
    int *classes;
} classifier;

static void classify_slice(tc_arena *unused, void *context, int slice) {
    (void)unused;
    const classifier *c = context;
    for (tc_run run = slice_of(facet_count(c->surface), slice); run.first < run.end; run.first++) {
        tc_vec3 area = facet_area(c->surface, run.first);
        double square = v3_dot(area, area);
        uint64_t bits;
        memcpy(&bits, &square, sizeof bits);
        c->classes[run.first] = (int)(bits >> (52 - CLASS_BITS));
    }
}

/// The facets from the largest to the least, roughly. Within a class of like areas they keep their
/// order, so that noise does not decide it.
static const int *seeds_by_area(tc_arena *arena, const tc_surface *surface, tc_crew *crew) {
    int count = facet_count(surface), *classes = TC_NEW(arena, int, count), highest = 0;
    tc_run_tasks(arena, classify_slice, &(classifier){surface, classes}, TC_SLICES, crew);
    if (tc_exhausted(arena))
        return NULL;
    for (int facet = 0; facet < count; facet++)
        highest = tc_max(highest, classes[facet]);
    for (int facet = 0; facet < count; facet++)
        classes[facet] = tc_min(highest - classes[facet], CLASSES - 1);
    return tc_group(arena, classes, count, CLASSES).items;
}

/// Both sides are multiplied by the face's area and by its vector's length, which saves dividing.
static bool lies_in(const tc_measure *face, tc_triangle t, double tolerance) {
    double level = v3_dot(face->moment, face->vector), reach = tolerance * face->area;
    double limit = reach * reach * v3_dot(face->vector, face->vector);
    bool within = limit > 0;
    for (int k = 0; k < 3; k++) {
        double height = face->area * v3_dot(t.at[k], face->vector) - level;
        within &= height * height <= limit;
    }
    return within;
}

/// Where a solid touches itself along an edge, a face goes on in the same plane the other way up. A
/// sliver's normal is noise, so it never counts as that.
static bool faces_away(const tc_measure *face, tc_triangle t, double tolerance) {
    tc_vec3 area = triangle_area(t);
    return v3_dot(area, face->vector) < 0 &&
           v3_length(area) > tolerance * (v3_length(v3_sub(t.at[1], t.at[0])) +
                                          v3_length(v3_sub(t.at[2], t.at[0])));
}

static tc_face grow_face(const grower *g, int seed, int label) {
    const tc_solid *solid = g->solid;
    tc_triangle first = facet_triangle(&solid->surface, seed);
    tc_vec3 origin = triangle_centre(first);
    tc_measure face = triangle_measure(triangle_from(first, origin));
    int count = 0;
    g->face_of[g->members[count++] = seed] = label;
    for (int i = 0; i < count; i++) {
        int facet = g->members[i];
        fetch_around(&solid->around[3 * facet]);
        fetch_around(&g->face_of[facet]);
        fetch_around(&solid->surface.corners.at[3 * facet]);
        for (int k = 0; k < 3; k++)
            fetch_around(&solid->surface.points.at[facet_corner(&solid->surface, facet, k)]);
        for (int side = 3 * facet, end = side + 3; side < end; side++) {
            int neighbour = solid->around[side] / 3;
            if (g->face_of[neighbour])
                continue;
            tc_triangle t = triangle_from(facet_triangle(&solid->surface, neighbour), origin);
            if (lies_in(&face, t, solid->tolerance) && !faces_away(&face, t, solid->tolerance)) {
                measure_add(&face, triangle_measure(t));
                g->face_of[g->members[count++] = neighbour] = label;
            }
        }
    }
    return (tc_face){.normal = v3_unit(face.vector),
                     .centre = v3_add(origin, measure_centre(&face)),
                     .area = v3_length(face.vector)};
}

/// Labels each facet with its face in `face_of`, and lays the faces out.
static tc_faces grow_faces(tc_arena *arena, const tc_solid *solid, const int *shell_of,
                           int *face_of, tc_layout *layout) {
    tc_arena scratch = tc_scratch(arena);
    int count = facet_count(&solid->surface);
    grower g = {solid, face_of, TC_NEW(&scratch, int, count)};
    const int *seeds = seeds_by_area(&scratch, &solid->surface, &layout->crew);
    tc_faces found = {0};
    tc_ranking by_area = {0};
    for (int i = 0; i < count && !tc_exhausted(arena); i++) {
        if (face_of[seeds[i]])
            continue;
        tc_face face = grow_face(&g, seeds[i], found.count + 1);
        tc_lay_out_face(layout, seeds[i]);
        face.shell = shell_of ? shell_of[seeds[i]] : 0;
        TC_PUSH(&scratch, by_area, (tc_ranked){-face.area, found.count});
        TC_PUSH(&scratch, found, face);
    }
    tc_rank(by_area);

    int *place = TC_NEW(&scratch, int, found.count);
    tc_faces sorted = {.at = TC_NEW(arena, tc_face, found.count)};
    for (; sorted.count < found.count && !tc_exhausted(arena); sorted.count++) {
        place[by_area.at[sorted.count].item] = sorted.count;
        sorted.at[sorted.count] = found.at[by_area.at[sorted.count].item];
    }
    for (int facet = 0; sorted.at && facet < count; facet++)
        face_of[facet] = place[face_of[facet] - 1];
    tc_arena_free(&scratch);
    return sorted;
}

void tc_find_faces(tc_arena *arena, tc_solid *solid, const int *shell_of, int threads) {
    tc_arena scratch = tc_scratch(arena);
    int *face_of = TC_NEW(&scratch, int, facet_count(&solid->surface));
    solid->face_of = face_of;
    tc_layout layout = tc_layout_create(arena, &scratch, solid, threads);
    solid->faces = grow_faces(arena, solid, shell_of, face_of, &layout);
    tc_adopt_layout(arena, solid, &layout);
    tc_arena_free(&scratch);
}

tc_range tc_face_extent(const tc_solid *solid, int face, tc_vec3 direction) {
    tc_range extent = TC_NOTHING;
    for (int k = solid->patches_of.start[face]; k < solid->patches_of.start[face + 1]; k++) {
        const tc_patch *patch = &solid->patches.at[solid->patches_of.items[k]];
        if (!range_includes(extent, cuboid_extent(&patch->box, direction)))
            extent = range_join(extent, tc_patch_extent(solid, patch, direction));
    }
    return extent;
}
