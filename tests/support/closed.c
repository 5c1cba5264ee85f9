#include "support/closed.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    float ends[2][3];
} segment;

static int compare_segments(const void *a, const void *b) {
    return memcmp(a, b, sizeof(segment));
}

static segment segment_of(tc_vec3 a, tc_vec3 b) {
    return (segment){{{(float)a.x, (float)a.y, (float)a.z}, {(float)b.x, (float)b.y, (float)b.z}}};
}

bool is_closed_in_floats(tc_arena *arena, const tc_surface *surface) {
    int count = surface->corners.count;
    segment *forth = TC_NEW(arena, segment, count), *back = TC_NEW(arena, segment, count);
    if (count == 0 || !forth || !back)
        return false;
    for (int side = 0; side < count; side++) {
        tc_vec3 a = surface->points.at[side_tail(surface, side)],
                b = surface->points.at[side_head(surface, side)];
        if (a.x != (float)a.x || a.y != (float)a.y || a.z != (float)a.z ||
            v3_length(v3_sub(a, b)) == 0)
            return false;
        forth[side] = segment_of(a, b);
        back[side] = segment_of(b, a);
    }
    qsort(forth, (size_t)count, sizeof *forth, compare_segments);
    qsort(back, (size_t)count, sizeof *back, compare_segments);
    for (int i = 0; i < count; i++)
        if (compare_segments(&forth[i], &back[i]) != 0 ||
            (i > 0 && compare_segments(&forth[i - 1], &forth[i]) == 0))
            return false;
    return true;
}

double volume_of(const tc_surface *surface) {
    double volume = 0;
    for (int facet = 0; facet < facet_count(surface); facet++)
        volume += facet_volume(surface, facet, surface->points.at[0]);
    return volume;
}

tc_points3 soup_of(tc_arena *arena, const tc_surface *surface) {
    tc_points3 soup = {0};
    for (int side = 0; side < surface->corners.count; side++)
        TC_PUSH(arena, soup, surface->points.at[side_tail(surface, side)]);
    return soup;
}

double steep_area(const tc_surface *surface, double degrees) {
    double steep = 0;
    for (int facet = 0; facet < facet_count(surface); facet++) {
        tc_vec3 area = facet_area(surface, facet);
        if (triangle_extent(facet_triangle(surface, facet), (tc_vec3){0, 0, 1}).high > 0.01)
            steep += fmax(0, -area.z - sin(degrees * TC_DEGREE) * v3_length(area));
    }
    return steep;
}
