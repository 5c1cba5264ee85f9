// DXF. What is accepted must extrude to a closed surface, and be read again once it is written.
#include "io/words.h"
#include "read/formats.h"
#include "target.h"

#include <stdlib.h>

static const tc_shape_options COARSE = {.arc_tolerance_mm = 0.05};

static void require_prism(const tc_shape *shape) {
    tc_arena arena = {0};
    tc_error error = {0};
    tc_reading r = {&arena, &arena, &(tc_warnings){0}, &(tc_options){.length = 10},
                    .error = &error};
    tc_intake intake = {.reading = &r};
    tc_soup soup = {0};
    if (succeeded(tc_extrude(shape, &intake) && tc_finish_intake(&intake, &soup) ? &soup : NULL,
                  &error)) {
        const int *around = tc_link_sides(&arena, &soup.surface);
        for (int side = 0; side < soup.surface.corners.count; side++)
            require(around[side] != side, "a prism is closed", "");
    }
    tc_arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const int MOST_CORNERS = 2000; // beyond these, the time is better spent on other cases
    if (!tc_is_dxf((tc_bytes){data, size}))
        return 0;
    tc_error error = {0};
    tc_shape *shape = tc_shape_parse(data, size, "shape.dxf", &COARSE, &error);
    int corners = 0;
    for (int r = 0; shape && r < shape->polygons.rings.count; r++)
        corners += shape->polygons.rings.at[r].count;
    if (succeeded(shape, &error) && corners <= MOST_CORNERS) {
        require_prism(shape);
        char *dxf = tc_shape_dxf(shape, &error);
        require(dxf, "a shape can be written", error.message);
        tc_shape *again = tc_shape_parse(dxf, strlen(dxf), "again.dxf", &COARSE, &error);
        succeeded(again, &error);
        tc_shape_free(again);
        free(dxf);
    }
    tc_shape_free(shape);
    return 0;
}
