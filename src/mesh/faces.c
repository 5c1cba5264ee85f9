// Grows flat faces from the largest facets. Every corner is measured against the plane of the whole
// face so far, so a finely divided curve does not pass for flat.
#include "mesh/locality.h"
#include "mesh/patches.h"

#include <stdint.h>
#include <string.h>

enum {
    CLASS_BITS = 3, ///< of a squared area's mantissa, which makes a class about 4 % wide
    CLASSES = 64 << CLASS_BITS,
    ROUND = 1 << 15 ///< facets that are grown before they are laid out, unless their face has more
};

typedef struct {
    const tc_solid *solid;
    const int *shell_of; ///< each facet, or NULL
    const int *seeds;    ///< the facets, in the order in which they may start a face
    int *face_of;        ///< each facet, counted from 1
    int *members;        ///< of one face after another
    int seeds_used, members_found;
    tc_faces faces;
    tc_layout *layout;
    int laid_out, to_lay_out; ///< where the members of the last round's faces start and end
} grower;

static int class_of(const tc_surface *surface, int facet) {
    tc_vec3 area = facet_area(surface, facet);
    double square = v3_dot(area, area);
    uint64_t bits;
    memcpy(&bits, &square, sizeof bits);
    return (int)(bits >> (52 - CLASS_BITS));
}

/// The facets from the largest to the least, roughly. Within a class of like areas they keep their
/// order, so that noise does not decide it.
static const int *seeds_by_area(tc_arena *arena, const tc_surface *surface) {
    int count = facet_count(surface), *classes = TC_NEW(arena, int, count), highest = 0;
    if (!classes)
        return NULL;
    for (int facet = 0; facet < count; facet++)
        highest = tc_max(highest, classes[facet] = class_of(surface, facet));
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

static tc_face grow_face(grower *g, int seed) {
    const tc_solid *solid = g->solid;
    tc_triangle first = facet_triangle(&solid->surface, seed);
    tc_vec3 origin = triangle_centre(first);
    tc_measure face = triangle_measure(triangle_from(first, origin));
    int count = g->members_found, label = g->faces.count + 1;
    g->face_of[g->members[count++] = seed] = label;
    for (int i = g->members_found; i < count; i++) {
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
    g->members_found = count;
    return (tc_face){.shell = g->shell_of ? g->shell_of[seed] : 0,
                     .normal = v3_unit(face.vector),
                     .centre = v3_add(origin, measure_centre(&face)),
                     .area = v3_length(face.vector)};
}

/// Task 0 grows some more faces, while task 1 lays out those of the round before.
static void take_turn(tc_arena *arena, void *context, int task) {
    grower *g = context;
    if (task == 0) {
        int end = tc_min(g->members_found + ROUND, facet_count(&g->solid->surface));
        while (g->members_found < end && !tc_exhausted(arena)) {
            int seed = g->seeds[g->seeds_used++];
            if (g->face_of[seed])
                continue;
            tc_face face = grow_face(g, seed);
            TC_PUSH(arena, g->faces, face);
        }
        return;
    }
    for (int first = g->laid_out, end = first; first < g->to_lay_out; first = end) {
        while (end < g->to_lay_out && g->face_of[g->members[end]] == g->face_of[g->members[first]])
            end++;
        tc_lay_out_face(g->layout, g->members + first, end - first);
    }
}

/// Puts the largest faces first, and renumbers them in `face_of`.
static tc_faces sorted_faces(tc_arena *arena, tc_arena *scratch, const grower *g) {
    tc_ranking by_area = {0};
    TC_RESERVE(scratch, by_area, g->faces.count);
    for (int i = 0; i < g->faces.count; i++)
        TC_PUSH(scratch, by_area, (tc_ranked){-g->faces.at[i].area, i});
    tc_rank(by_area);
    int *place = TC_NEW(scratch, int, by_area.count);
    tc_faces sorted = {.at = TC_NEW(arena, tc_face, by_area.count)};
    for (; sorted.count < by_area.count && !tc_exhausted(arena); sorted.count++) {
        place[by_area.at[sorted.count].item] = sorted.count;
        sorted.at[sorted.count] = g->faces.at[by_area.at[sorted.count].item];
    }
    for (int facet = 0; sorted.at && facet < g->members_found; facet++)
        g->face_of[facet] = place[g->face_of[facet] - 1];
    return sorted;
}

void tc_grow_faces(tc_arena *arena, tc_solid *solid, const int *shell_of, tc_layout *layout) {
    tc_arena growth = tc_scratch(arena);
    int count = facet_count(&solid->surface);
    grower g = {solid,
                shell_of,
                seeds_by_area(&growth, &solid->surface),
                TC_NEW(layout->scratch, int, count),
                TC_NEW(&growth, int, count),
                .layout = layout};
    while (g.laid_out < count && !tc_exhausted(arena)) {
        tc_run_tasks(&growth, take_turn, &g, 2, &layout->crew);
        g.laid_out = g.to_lay_out;
        g.to_lay_out = g.members_found;
    }
    solid->faces = sorted_faces(arena, &growth, &g);
    solid->face_of = g.face_of;
    tc_arena_free(&growth);
}

void tc_find_faces(tc_arena *arena, tc_solid *solid, const int *shell_of, int threads) {
    tc_arena scratch = tc_scratch(arena);
    tc_layout layout = tc_layout_create(arena, &scratch, solid, threads);
    tc_grow_faces(arena, solid, shell_of, &layout);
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
