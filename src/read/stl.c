// Tells the two kinds of STL apart, and reads the binary one.
#include "read/stl.h"

#include "io/words.h"

#include <stdint.h>
#include <string.h>

enum {
    HEADER_BYTES = 84,
    FACET_BYTES = 50,
    NORMAL_BYTES = 12,
    CORNER_BYTES = 12,
    STRETCH_FACETS = 1 << 15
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

bool tc_has_exact_size(tc_bytes head, size_t size) {
    return head.count >= HEADER_BYTES &&
           size == HEADER_BYTES + (uint64_t)declared_facets(head) * FACET_BYTES;
}

// Any count below 2^27 has a control character in its last byte, and text has none.
bool tc_has_binary_count(tc_bytes bytes) {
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
static bool count_facets(const tc_reading *r, tc_bytes bytes, size_t *count) {
    size_t declared = declared_facets(bytes), body = bytes.count - HEADER_BYTES,
           records = body / FACET_BYTES;
    if (declared > records && body % FACET_BYTES != 0)
        return tc_fail(r->error, TC_ERROR_FORMAT,
                       "the file is cut short, or is no STL: it ends inside facet %zu of %zu",
                       records + 1, declared);
    *count = declared > records || (declared < records && belongs(bytes, declared, records))
                 ? records
                 : declared;
    if (*count != declared)
        tc_warn(r->keep, r->warnings, "facet_count",
                "The header counts %zu facets, but the file holds %zu, which were read.%s",
                declared, records, declared > records ? " It may have been cut short." : "");
    size_t extra = body - *count * FACET_BYTES;
    if (extra > 0)
        tc_warn(r->keep, r->warnings, "trailing_bytes", "Ignored %zu byte%s after the last facet.",
                extra, tc_plural((long)extra));
    return true;
}

static inline uint64_t hash_corner(const unsigned char *at) {
    uint64_t hash = (word_at(at) | (uint64_t)word_at(at + 4) << 32) * 0x9E3779B97F4A7C15U;
    return (hash ^ hash >> 32 ^ word_at(at + 8)) * 0xD6E8FEB86659FD93U;
}

/// There is room for them. The work is done on a copy, which the compiler can keep in registers.
static tc_surface with_facets(tc_surface s, uint32_t *latest, const unsigned char *facets,
                              size_t count) {
    for (size_t facet = 0; facet < count; facet++) {
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            const unsigned char *at =
                facets + facet * FACET_BYTES + NORMAL_BYTES + k * CORNER_BYTES;
            tc_vec3 p = {float_at(at), float_at(at + 4), float_at(at + 8)};
            uint64_t hash = hash_corner(at);
            int point = recall(latest, hash, s.points.count);
            if (point < 0 || !v3_same(s.points.at[point], p)) {
                s.points.at[point = s.points.count++] = p;
                remember(latest, hash, point);
            }
            s.corners.at[s.corners.count++] = point;
        }
    }
    return s;
}

/// Reads from a stream of nothing but facets. A desk's first stretch is its longest.
static void read_binary_stretch(tc_desk *desk, const tc_stream *facets, int index) {
    size_t from = (size_t)index * STRETCH_FACETS * FACET_BYTES,
           left = (facets->size - from) / FACET_BYTES;
    int count = left < STRETCH_FACETS ? (int)left : STRETCH_FACETS;
    tc_stream *part = &desk->part;
    if (!desk->surface.points.at)
        desk->surface = (tc_surface){{.at = TC_NEW(&desk->arena, tc_vec3, 3 * count)},
                                     {.at = TC_NEW(&desk->arena, int, 3 * count)}};
    tc_stream_part(&desk->arena, facets, from, from + (size_t)count * FACET_BYTES, part);
    for (; !tc_exhausted(&desk->arena) && part->window.count >= FACET_BYTES;
         tc_stream_refill(part)) {
        size_t whole = part->window.count / FACET_BYTES;
        desk->surface = with_facets(desk->surface, desk->latest, part->window.at, whole);
        part->window = bytes_after(part->window, whole * FACET_BYTES);
    }
    desk->stretch.is_read = facet_count(&desk->surface) == count;
}

/// The stream's size has been found to agree with `count`.
static bool read_binary(const tc_stream *stream, size_t count, tc_intake *intake) {
    tc_stream facets = {0};
    tc_stretch sum = {0};
    if (!tc_begin_intake(intake, count) ||
        !tc_stream_part(intake->reading->scratch, stream, HEADER_BYTES,
                        HEADER_BYTES + count * FACET_BYTES, &facets))
        return false;
    int stretches = ((int)count + STRETCH_FACETS - 1) / STRETCH_FACETS;
    bool is_whole = facets.size == count * FACET_BYTES;
    return (!is_whole ||
            tc_read_stretches(&facets, stretches, read_binary_stretch, intake, &sum)) &&
           (sum.is_read || tc_fail(intake->reading->error, TC_ERROR_FILE,
                                   "it was shortened or lost while it was being read"));
}

/// `opening` is the window as tc_decode_text() gives it.
static bool read_text(tc_stream *stream, tc_bytes opening, tc_intake *intake) {
    tc_reading *r = intake->reading;
    tc_stream decoded;
    tc_bytes whole;
    if (opening.at + opening.count == stream->window.at + stream->window.count)
        stream->window = opening; // it lost a mark at most
    else if (tc_whole_text(r, stream, &whole) && tc_stream_of(r->scratch, whole, &decoded))
        stream = &decoded;
    else
        return false;
    if (!tc_stream_within(stream, TC_MOST_TEXT_BYTES, r->error))
        return false;
    const size_t USUAL_FACET_BYTES = 170, MOST_GUESSED = 1 << 22;
    size_t guess = stream->size / USUAL_FACET_BYTES;
    return tc_begin_intake(intake, guess < MOST_GUESSED ? guess : MOST_GUESSED) &&
           tc_read_text_stl(stream, intake);
}

bool tc_read_stl(tc_stream *stream, tc_intake *intake) {
    tc_reading *r = intake->reading;
    tc_bytes head = stream->window, whole;
    // A binary header may begin with "solid" too, so the size has the first word.
    if (tc_has_exact_size(head, stream->size) && tc_has_binary_count(head))
        return read_binary(stream, declared_facets(head), intake);
    tc_bytes opening = tc_decode_text(r->scratch, head);
    if (tc_is_text_stl(opening))
        return read_text(stream, opening, intake);
    if (tc_has_exact_size(head, stream->size) ||
        stream->size > HEADER_BYTES + (size_t)TC_MOST_FACETS * FACET_BYTES)
        return tc_fail_for_facets(r->error);
    // The size disagrees with the count, so the file has to be seen whole.
    tc_stream held;
    size_t count = 0;
    return tc_stream_whole(r->scratch, stream, TC_MOST_BYTES, &whole, r->error) &&
           tc_stream_of(r->scratch, whole, &held) && count_facets(r, whole, &count) &&
           read_binary(&held, count, intake);
}
