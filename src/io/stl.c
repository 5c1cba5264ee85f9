// Tells the two kinds of STL apart, and reads the binary one.
#include "io/stl.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

enum {
    HEADER_BYTES = 84,
    FACET_BYTES = 50,
    NORMAL_BYTES = 12,
    CORNER_BYTES = 12
};

static uint32_t word_at(const unsigned char *at) {
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static double float_at(const unsigned char *at) {
    uint32_t word = word_at(at);
    float value;
    memcpy(&value, &word, sizeof value);
    return value;
}

static const unsigned char *corner_bytes(tc_bytes bytes, size_t side) {
    return bytes.at + HEADER_BYTES + side / 3 * FACET_BYTES + NORMAL_BYTES +
           side % 3 * CORNER_BYTES;
}

static size_t declared_facets(tc_bytes bytes) {
    return word_at(bytes.at + HEADER_BYTES - 4);
}

static bool has_exact_size(tc_bytes bytes) {
    return bytes.count >= HEADER_BYTES &&
           bytes.count == HEADER_BYTES + declared_facets(bytes) * FACET_BYTES;
}

/// Any count below 2^27 has a control character in its last byte, and text has none.
static bool has_binary_count(tc_bytes bytes) {
    return bytes.count >= HEADER_BYTES && bytes.at[HEADER_BYTES - 1] < '\t';
}

/// Whether record `facet` is a facet of the mesh rather than padding: its first corner differs from
/// its others and is used again.
static bool belongs(tc_bytes bytes, size_t facet, size_t records) {
    const unsigned char *corner = corner_bytes(bytes, 3 * facet);
    bool shared = false;
    for (size_t side = 0; side < 3 * records; side++) {
        if (side != 3 * facet && memcmp(corner, corner_bytes(bytes, side), CORNER_BYTES) == 0) {
            if (side / 3 == facet)
                return false;
            shared = true;
        }
    }
    return shared;
}

/// Exporters that stream their output leave a wrong count, and others pad the file.
static bool count_facets(tc_bytes bytes, size_t *count, tc_arena *keep, tc_warnings *warnings,
                         tc_error *error) {
    size_t declared = declared_facets(bytes), body = bytes.count - HEADER_BYTES,
           records = body / FACET_BYTES;
    if (declared > records && body % FACET_BYTES != 0)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "the file is cut short, or is no STL: it ends inside facet %zu of %zu",
                       records + 1, declared);
    *count = declared > records || (declared < records && belongs(bytes, declared, records))
                 ? records
                 : declared;
    if (*count != declared)
        tc_warn(keep, warnings, "facet_count",
                "The header counts %zu facets, but the file holds %zu, which were read.%s",
                declared, records, declared > records ? " It may have been cut short." : "");
    size_t extra = body - *count * FACET_BYTES;
    if (extra > 0)
        tc_warn(keep, warnings, "trailing_bytes", "Ignored %zu byte%s after the last facet.", extra,
                tc_plural((long)extra));
    return true;
}

static bool read_binary(tc_arena *arena, tc_bytes bytes, size_t count, tc_soup *soup,
                        tc_error *error) {
    tc_vec3 *corners = TC_NEW(arena, tc_vec3, 3 * count);
    for (size_t side = 0; corners && side < 3 * count; side++) {
        const unsigned char *at = corner_bytes(bytes, side);
        corners[side] = (tc_vec3){float_at(at), float_at(at + 4), float_at(at + 8)};
        if (!isfinite(v3_dot(corners[side], corners[side])))
            return tc_fail(error, TC_ERROR_FORMAT,
                           "facet %zu has a coordinate that is not a finite number", side / 3 + 1);
    }
    soup->corners = (tc_points3){.at = corners, .count = (int)(3 * count)};
    return corners != NULL;
}

/// Half the spacing of floats at the largest coordinate. Text has mostly been through floats too.
static double float_rounding(tc_points3 corners) {
    double largest = 0;
    for (const tc_vec3 *p = corners.at; p < corners.at + corners.count; p++)
        largest = fmax(largest, fmax(fabs(p->x), fmax(fabs(p->y), fabs(p->z))));
    return largest > 0 ? ldexp(FLT_EPSILON / 2, ilogb(largest)) : 0;
}

bool tc_parse_stl(tc_arena *scratch, tc_bytes bytes, tc_soup *soup, tc_arena *keep,
                  tc_warnings *warnings, tc_error *error) {
    *soup = (tc_soup){0};
    if (bytes.count == 0)
        return tc_fail(error, TC_ERROR_FORMAT, "the file is empty");
    // A binary header may begin with "solid" too, so the size has the first word.
    tc_bytes text = has_exact_size(bytes) ? (tc_bytes){0} : tc_decode_text(scratch, bytes);
    size_t count = 0;
    bool read;
    if (tc_is_text_stl(text))
        read = tc_parse_text_stl(scratch, text, soup, error);
    else if (has_binary_count(bytes))
        read = count_facets(bytes, &count, keep, warnings, error) &&
               read_binary(scratch, bytes, count, soup, error);
    else
        read = tc_fail(error, TC_ERROR_FORMAT,
                       "this is not an STL file: it has neither the keywords of a text STL nor the "
                       "header of a binary one");
    if (!read)
        return false;
    if (soup->corners.count == 0)
        return tc_fail(error, TC_ERROR_FORMAT, "the file holds no triangles");
    soup->rounding = fmax(soup->rounding, float_rounding(soup->corners));
    return true;
}
