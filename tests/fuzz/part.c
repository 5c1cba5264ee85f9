// Binary and text STL, and inspecting, planning and splitting what is accepted.
#include "target.h"
#include "terracut/outline.h"

#include <string.h>

enum {
    HEADER_BYTES = 84,
    FACET_BYTES = 50,
    CORNER_BYTES = 12
};

// The first byte, which a binary STL leaves free, chooses the profile and the pins.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const PROFILES[] = {"fdm", "exact", "resin"};
    tc_error error = {0};
    tc_mesh *mesh = tc_mesh_parse(data, size, "part.stl", NULL, &error);
    if (!succeeded(mesh, &error))
        return 0;
    require_json(tc_inspect_json(mesh, NULL, &error), &error);
    tc_shape *section = tc_shape_of_mesh(mesh, NULL, &error);
    succeeded(section, &error);
    tc_shape_free(section);
    tc_profile *profile = tc_profile_load(PROFILES[data[0] % 3], NULL);
    plan_and_split(mesh, profile, data[0] / 3 % 3);
    tc_profile_free(profile);
    tc_mesh_free(mesh);
    return 0;
}

static uint8_t *corner_at(uint8_t *data, int index) {
    return data + HEADER_BYTES + index / 3 * FACET_BYTES + (1 + index % 3) * CORNER_BYTES;
}

static float changed(float value, float other, dice *d) {
    switch (roll(d, 4)) {
    case 0:
        return other;
    case 1:
        return value + (float)(roll(d, 21) - 10);
    case 2:
        return other + ldexpf((float)uniform(d, -1, 1), -roll(d, 20));
    default:
        return ldexpf(value, roll(d, 9) - 4);
    }
}

/// Changing bytes nearly always tears a mesh. So most mutations of a binary one move a corner in
/// all its facets, alone or with those that are level with it or in line with it.
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    dice d = {seed};
    int corners = size > HEADER_BYTES ? (int)(size - HEADER_BYTES) / FACET_BYTES * 3 : 0;
    if (corners == 0 || data[HEADER_BYTES - 1] != 0 || roll(&d, 8) == 0)
        return LLVMFuzzerMutate(data, size, most);
    data[0] = roll(&d, 8) == 0 ? (uint8_t)roll(&d, 9) : data[0];
    float chosen[3], other[3], corner[3];
    memcpy(chosen, corner_at(data, roll(&d, corners)), CORNER_BYTES);
    memcpy(other, corner_at(data, roll(&d, corners)), CORNER_BYTES);
    int k = roll(&d, 3), compared = roll(&d, 8) | 1 << k;
    float value = changed(chosen[k], other[k], &d);
    for (int i = 0; i < corners; i++) {
        memcpy(corner, corner_at(data, i), CORNER_BYTES);
        bool alike = true;
        for (int j = 0; j < 3; j++)
            alike &= !(compared >> j & 1) || corner[j] == chosen[j];
        if (alike)
            memcpy(corner_at(data, i) + k * sizeof value, &value, sizeof value);
    }
    return size;
}
