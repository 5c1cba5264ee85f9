#include "joint/polygon.h"

void tc_polygon_trim(tc_polygon *polygon, tc_plane plane) {
    tc_vec3 kept[2 * TC_COUNT(polygon->at)];
    int count = 0;
    for (int i = 0; i < polygon->count; i++) {
        tc_vec3 a = polygon->at[i], b = polygon->at[i + 1 < polygon->count ? i + 1 : 0];
        double from = plane_height(plane, a), to = plane_height(plane, b);
        if (from < 0)
            kept[count++] = a;
        if ((from < 0) != (to < 0))
            kept[count++] = v3_mix(a, b, from / (from - to));
    }
    if (count > TC_COUNT(polygon->at))
        return;
    for (polygon->count = 0; polygon->count < count; polygon->count++)
        polygon->at[polygon->count] = kept[polygon->count];
}
