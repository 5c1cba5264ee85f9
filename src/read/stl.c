// Tells the two kinds of STL apart, and reads the binary one.
#include "read/stl.h"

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

bool tc_has_exact_size(tc_bytes head, size_t size) {
    return head.count >= HEADER_BYTES && size == HEADER_BYTES + declared_facets(head) * FACET_BYTES;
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

/// The stream's size has been found to agree with `count`.
static bool read_binary(tc_stream *stream, size_t count, tc_intake *intake) {
    if (!tc_begin_intake(intake, count))
        return false;
    tc_bytes *window = &stream->window;
    *window = (tc_bytes){window->at + HEADER_BYTES, window->count - HEADER_BYTES};
    for (size_t facet = 0; facet < count; facet++) {
        if (window->count < FACET_BYTES)
            tc_stream_refill(stream);
        if (window->count < FACET_BYTES)
            return tc_fail(intake->reading->error, TC_ERROR_FILE,
                           "it was shortened while it was being read");
        for (int k = 0; k < 3; k++) {
            const unsigned char *at = window->at + NORMAL_BYTES + k * CORNER_BYTES;
            intake->corners[intake->waiting + k] =
                (tc_vec3){float_at(at), float_at(at + 4), float_at(at + 8)};
        }
        *window = (tc_bytes){window->at + FACET_BYTES, window->count - FACET_BYTES};
        if (!intake_facet(intake))
            return false;
    }
    return true;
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
           tc_stream_of(r->scratch, whole, &held) &&
           count_facets(whole, &count, r->keep, r->warnings, r->error) &&
           read_binary(&held, count, intake);
}
