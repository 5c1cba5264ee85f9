// The STL reader alone, which gets through far more cases than when each is planned.
#include "read/stl.h"
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tc_arena arena = {0};
    tc_stream stream;
    tc_stl stl = {.millimetres = 1};
    tc_warnings warnings = {0};
    tc_error error = {0};
    bool read = tc_stream_of(&arena, (tc_bytes){data, size}, &stream) &&
                tc_read_stl(&arena, &stream, &stl, &arena, &warnings, &error);
    if (succeeded(read ? &stl : NULL, &error)) {
        require(stl.facets > 0 && facet_count(&stl.surface) <= stl.facets, "facets are counted",
                "");
        require(stl.rounding >= 0 && isfinite(stl.rounding), "the rounding is a length", "");
        for (int side = 0; side < stl.surface.corners.count; side++)
            require(isfinite(v3_length(stl.surface.points.at[side_tail(&stl.surface, side)])),
                    "corners are finite", "");
    }
    tc_arena_free(&arena);
    return 0;
}
