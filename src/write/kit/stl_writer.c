#include "write/kit/stl_writer.h"

#include <stdint.h>
#include <string.h>

enum {
    TITLE_SIZE = 80,
    FACET_SIZE = 50
};

static unsigned char *put_word(unsigned char *at, uint32_t word) {
    for (int k = 0; k < 4; k++)
        *at++ = (unsigned char)(word >> 8 * k);
    return at;
}

/// -0 becomes 0, since readers that weld by bytes tell them apart.
static unsigned char *put_float(unsigned char *at, double value) {
    float single = (float)value + 0.0F;
    uint32_t word;
    memcpy(&word, &single, sizeof word);
    return put_word(at, word);
}

static unsigned char *put_vector(unsigned char *at, tc_vec3 vector) {
    return put_float(put_float(put_float(at, vector.x), vector.y), vector.z);
}

tc_bytes tc_write_stl(tc_arena *arena, const tc_surface *surface, const char *title) {
    size_t size = TITLE_SIZE + 4 + FACET_SIZE * (size_t)facet_count(surface);
    unsigned char *bytes = TC_NEW(arena, unsigned char, size);
    if (!bytes)
        return (tc_bytes){0};
    memcpy(bytes, title, strnlen(title, TITLE_SIZE));
    unsigned char *at = put_word(bytes + TITLE_SIZE, (uint32_t)facet_count(surface));
    for (int f = 0; f < facet_count(surface); f++, at += 2) {
        at = put_vector(at, v3_unit(facet_area(surface, f)));
        for (int k = 0; k < 3; k++)
            at = put_vector(at, facet_point(surface, f, k));
    }
    return (tc_bytes){bytes, size};
}
