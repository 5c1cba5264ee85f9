// Profiles in JSON and in the slicers' forms, and planning and splitting under those accepted.
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tc_error error = {0};
    tc_profile *profile = tc_profile_parse(data, size, NULL, &error);
    if (!succeeded(profile, &error))
        return 0;
    tc_arena arena = {0};
    tc_ring zed =
        RING({2, 12}, {-12, 12}, {-12, 8}, {-2, 8}, {-2, -12}, {12, -12}, {12, -8}, {2, -8});
    tc_mesh *mesh = mesh_of(prism(&arena, size % 2 ? zed : regular_polygon(&arena, 8, 12), 120));
    plan_and_split(mesh, profile, (int)(size % 3));
    tc_mesh_free(mesh);
    tc_arena_free(&arena);
    tc_profile_free(profile);
    return 0;
}
