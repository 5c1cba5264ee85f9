// From a section to a prism.
#include "read/filling.h"
#include "read/formats.h"

enum {
    MOST_CORNERS = 1000000 ///< each of which makes four triangles
};

static bool add_prism(tc_intake *intake, tc_rings rings, tc_ints cap, tc_vec3 *corners) {
    double unit = reading_scale(intake->reading);
    tc_vec3 up = {0, 0, intake->reading->options->length / unit}, *at = corners;
    bool added = true;
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); at += ring++->count) {
        for (int i = 0; i < ring->count; i++)
            at[i] = (tc_vec3){ring->at[i].x / unit, ring->at[i].y / unit, 0};
        for (int i = 0; added && i < ring->count; i++) {
            tc_vec3 a = at[i], b = at[(i + 1) % ring->count];
            added = intake_triangle(intake, a, b, v3_add(b, up)) &&
                    intake_triangle(intake, a, v3_add(b, up), v3_add(a, up));
        }
    }
    for (int i = 0; added && i < cap.count; i += 3) {
        tc_vec3 a = corners[cap.at[i]], b = corners[cap.at[i + 1]], c = corners[cap.at[i + 2]];
        added = intake_triangle(intake, a, c, b) &&
                intake_triangle(intake, v3_add(a, up), v3_add(b, up), v3_add(c, up));
    }
    return added;
}

bool tc_extrude(const tc_shape *shape, tc_intake *intake) {
    tc_reading *r = intake->reading;
    tc_rings rings = shape->polygons.rings;
    int count = tc_rings_corners(rings);
    if (count == 0)
        return tc_fail(r->error, TC_ERROR_FORMAT, "the section is empty");
    if (count > MOST_CORNERS)
        return tc_fail(
            r->error, TC_ERROR_FORMAT,
            "the section has too many corners, with chords for its arcs: the limit is %d",
            MOST_CORNERS);
    tc_ints cap = tc_fill_rings(r->scratch, rings);
    // Rings that do not cross can only fail by a corner that touches an edge. This says where.
    if (cap.count == 0)
        return tc_polygons_of(r->scratch, shape, TC_SEPARATE_RINGS, &(tc_polygons){0}, r->error) &&
               tc_fail(r->error, TC_ERROR_FORMAT, "the section encloses nothing");
    tc_vec3 *corners = TC_NEW(r->scratch, tc_vec3, count);
    return corners && tc_begin_intake(intake, 4 * (size_t)count) &&
           add_prism(intake, rings, cap, corners);
}
