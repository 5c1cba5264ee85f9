#include "repair/contact.h"

#include "geometry/box_tree.h"

/// Pairs of facets that are compared for one pair of surfaces: about two seconds' work.
static const int PATIENCE = 40000000;

/// Facets lie against each other only if the cosine between them is above this.
static const double PARALLEL = 0.999;

bool tc_surrounds(const tc_surface *outer, const tc_surface *inner, double depth) {
    int largest = 0;
    double most = 0, angle = 0;
    for (int facet = 0; facet < facet_count(inner); facet++) {
        double area = v3_length(facet_area(inner, facet));
        largest = area > most ? facet : largest;
        most = fmax(most, area);
    }
    tc_vec3 eye =
        v3_step(facet_centre(inner, largest), v3_unit(facet_area(inner, largest)), -depth);
    for (int facet = 0; facet < facet_count(outer); facet++)
        angle += tc_solid_angle(outer, facet, eye);
    return fabs(angle) > TC_TURN;
}

/// A triangle that is cut three times. Rounding can make each cut add half as many corners again.
typedef struct {
    tc_vec3 at[12];
    int count;
} polygon;

static polygon part_above(const polygon *whole, tc_plane plane) {
    polygon part = {0};
    for (int i = 0; i < whole->count; i++) {
        tc_vec3 from = whole->at[i], to = whole->at[(i + 1) % whole->count];
        double start = plane_height(plane, from), end = plane_height(plane, to);
        if (start > 0)
            part.at[part.count++] = from;
        if ((start > 0) != (end > 0))
            part.at[part.count++] = v3_mix(from, to, start / (start - end));
    }
    return part;
}

/// Whether `guest` lies against the inner part of `host`, or goes through it into the material.
static bool presses_on(tc_triangle guest, tc_triangle host, double tolerance) {
    guest = triangle_from(guest, host.at[0]);
    host = triangle_from(host, host.at[0]);
    tc_vec3 normal = v3_unit(triangle_area(host));
    tc_range near = range_around(0, tolerance);
    if (!ranges_overlap(triangle_extent(guest, normal), near))
        return false;
    polygon over = {{guest.at[0], guest.at[1], guest.at[2]}, 3};
    for (int k = 0; k < 3; k++) {
        tc_vec3 inwards = v3_unit(v3_cross(normal, v3_sub(host.at[(k + 1) % 3], host.at[k])));
        over = part_above(&over, (tc_plane){inwards, v3_dot(host.at[k], inwards) + 2 * tolerance});
    }
    tc_range heights = tc_extent3((tc_points3){over.at, over.count, over.count}, normal);
    if (!ranges_overlap(heights, near))
        return false;
    return heights.low < -2 * tolerance ||
           (range_includes(near, heights) &&
            fabs(v3_dot(v3_unit(triangle_area(guest)), normal)) > PARALLEL);
}

/// The boxes round a surface's facets, in the frame of its grain.
typedef struct {
    tc_frame frame;
    tc_box_tree boxes;
} facet_tree;

typedef struct {
    tc_arena *arena;
    tc_surfaces surfaces;
    tc_boxes boxes;    ///< round each surface
    facet_tree *trees; ///< of each surface, once it is needed
    tc_ints found;
    double tolerance;
} search;

static const facet_tree *tree_of(search *s, int id) {
    const tc_surface *surface = &s->surfaces.at[id];
    facet_tree *tree = &s->trees[id];
    int count = facet_count(surface);
    if (tree->boxes.items)
        return tree;
    tree->frame = tc_grain_of(surface);
    tc_boxes boxes = {TC_NEW(s->arena, tc_bounds3, count), count, count};
    for (int facet = 0; boxes.at && facet < count; facet++) {
        tc_vec3 corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = frame_place(&tree->frame, facet_point(surface, facet, k));
        boxes.at[facet] = tc_bounds3_of((tc_points3){corners, 3, 3});
    }
    tree->boxes = tc_box_tree_create(s->arena, boxes);
    return tree;
}

/// A facet is looked for as a box that slides along its longest side, which fits a long one well.
static void find_near_facet(search *s, const facet_tree *tree, const tc_surface *surface,
                            int facet) {
    int side = tc_longest_side(surface, facet);
    tc_vec3 start = frame_place(&tree->frame, surface->points.at[side_tail(surface, side)]);
    tc_vec3 end = frame_place(&tree->frame, surface->points.at[side_head(surface, side)]);
    tc_vec3 apex = frame_place(&tree->frame, surface->points.at[side_apex(surface, side)]);
    tc_vec3 way = v3_sub(end, start), rise = v3_reject(v3_sub(apex, start), v3_unit(way));
    tc_bounds3 box =
        box_join(box_around(start, s->tolerance), box_around(v3_add(start, rise), s->tolerance));
    tc_find_boxes(s->arena, &tree->boxes, box, way, &s->found);
}

static bool facets_meet(search *s, int first, int second) {
    bool first_is_larger =
        s->surfaces.at[first].corners.count >= s->surfaces.at[second].corners.count;
    int large = first_is_larger ? first : second;
    const tc_surface *small = &s->surfaces.at[first_is_larger ? second : first];
    const facet_tree *tree = tree_of(s, large);
    for (int facet = 0, compared = 0; facet < facet_count(small); facet++) {
        find_near_facet(s, tree, small, facet);
        tc_triangle one = facet_triangle(small, facet);
        for (int i = 0; i < s->found.count; i++) {
            tc_triangle other = facet_triangle(&s->surfaces.at[large], s->found.at[i]);
            if (++compared > PATIENCE || presses_on(one, other, s->tolerance) ||
                presses_on(other, one, s->tolerance))
                return true;
        }
    }
    return false;
}

static bool is_inside(const search *s, int inner, int outer) {
    return box_includes(box_widened(s->boxes.at[outer], 2 * s->tolerance), s->boxes.at[inner]) &&
           tc_surrounds(&s->surfaces.at[outer], &s->surfaces.at[inner], 2 * s->tolerance);
}

tc_contacts tc_find_contacts(tc_arena *arena, tc_surfaces surfaces, bool filled, double tolerance) {
    tc_arena scratch = tc_scratch(arena);
    search s = {&scratch, surfaces, .trees = TC_NEW(&scratch, facet_tree, surfaces.count),
                .tolerance = tolerance};
    for (int id = 0; id < surfaces.count; id++)
        TC_PUSH(&scratch, s.boxes, tc_bounds3_of(surfaces.at[id].points));
    tc_box_tree all = tc_box_tree_create(&scratch, s.boxes);
    tc_contacts contacts = {0};
    tc_ints near = {0};
    for (int id = 0; id < s.boxes.count && !tc_exhausted(arena); id++) {
        tc_find_boxes(&scratch, &all, box_widened(s.boxes.at[id], tolerance), (tc_vec3){0}, &near);
        for (const int *other = near.at; other < TC_END(near); other++)
            if (*other > id &&
                (facets_meet(&s, id, *other) ||
                 (filled && (is_inside(&s, id, *other) || is_inside(&s, *other, id)))))
                TC_PUSH(arena, contacts, (tc_contact){id, *other});
    }
    tc_arena_free(&scratch);
    return contacts;
}
