// Tells the two kinds of STL apart, and reads the binary one.
#include "read/stl.h"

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

/// Whether a file that opens with `head` has the size that it would have as a binary one.
static bool has_exact_size(tc_bytes head, size_t size) {
    return head.count >= HEADER_BYTES && size == HEADER_BYTES + declared_facets(head) * FACET_BYTES;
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

static bool fail_for_count(tc_error *error) {
    return tc_fail(error, TC_ERROR_FORMAT, "it has too many triangles: the limit is %d million",
                   TC_MOST_FACETS / 1000000);
}

bool tc_flush_intake(tc_intake *intake, tc_error *error) {
    tc_points3 corners = {.at = intake->corners, .count = intake->waiting};
    for (int i = 0; i < corners.count; i++) {
        tc_vec3 given = corners.at[i], p = corners.at[i] = v3_scale(given, intake->millimetres);
        if (v3_dot(p, p) <= TC_FARTHEST * TC_FARTHEST)
            continue;
        int facet = intake->welder.facets + i / 3 + 1;
        if (isfinite(given.x) && isfinite(given.y) && isfinite(given.z))
            return tc_fail(error, TC_ERROR_FORMAT, "facet %d is over %g mm from the origin", facet,
                           TC_FARTHEST);
        return tc_fail(error, TC_ERROR_FORMAT,
                       "facet %d has a coordinate that is not a finite number", facet);
    }
    if (intake->welder.facets + corners.count / 3 > TC_MOST_FACETS)
        return fail_for_count(error);
    tc_welder_add(&intake->welder, corners);
    intake->waiting = 0;
    return !tc_exhausted(intake->welder.arena);
}

/// The stream's size has been found to agree with `count`.
static bool read_binary(tc_arena *arena, tc_stream *stream, size_t count, tc_intake *intake,
                        tc_error *error) {
    if (count > TC_MOST_FACETS)
        return fail_for_count(error);
    intake->welder = tc_welder_create(arena, (int)count);
    tc_bytes *window = &stream->window;
    *window = (tc_bytes){window->at + HEADER_BYTES, window->count - HEADER_BYTES};
    for (size_t facet = 0; facet < count; facet++) {
        if (window->count < FACET_BYTES)
            tc_stream_refill(stream);
        if (window->count < FACET_BYTES)
            return tc_fail(error, TC_ERROR_FILE, "it was shortened while it was being read");
        for (int k = 0; k < 3; k++) {
            const unsigned char *at = window->at + NORMAL_BYTES + k * CORNER_BYTES;
            intake->corners[intake->waiting + k] =
                (tc_vec3){float_at(at), float_at(at + 4), float_at(at + 8)};
        }
        *window = (tc_bytes){window->at + FACET_BYTES, window->count - FACET_BYTES};
        if (!intake_facet(intake, error))
            return false;
    }
    return true;
}

/// `opening` is the window as tc_decode_text() gives it.
static bool read_text(tc_arena *arena, tc_stream *stream, tc_bytes opening, tc_intake *intake,
                      double *rounding, tc_error *error) {
    tc_stream decoded;
    tc_bytes whole;
    if (opening.at + opening.count == stream->window.at + stream->window.count)
        stream->window = opening; // it lost a mark at most
    else if (tc_stream_whole(arena, stream, TC_MOST_BYTES, &whole, error) &&
             tc_stream_of(arena, tc_decode_text(arena, whole), &decoded))
        stream = &decoded;
    else
        return false;
    if (!tc_stream_within(stream, TC_MOST_TEXT_BYTES, error))
        return false;
    const size_t USUAL_FACET_BYTES = 170, MOST_GUESSED = 1 << 22;
    size_t guess = stream->size / USUAL_FACET_BYTES;
    intake->welder = tc_welder_create(arena, (int)(guess < MOST_GUESSED ? guess : MOST_GUESSED));
    return tc_read_text_stl(stream, intake, rounding, error);
}

/// Half the spacing of floats at the largest coordinate. Text has mostly been through floats too.
static double float_rounding(const tc_stl *stl) {
    tc_points3 points = stl->surface.points;
    tc_range sizes = {0, 0};
    for (const tc_vec3 *p = points.at; p < TC_END(points); p++)
        sizes = range_join(
            sizes, range_cover(range_cover(range_around(fabs(p->x), 0), fabs(p->y)), fabs(p->z)));
    return sizes.high > 0 ? ldexp(FLT_EPSILON / 2, ilogb(sizes.high / stl->millimetres)) : 0;
}

static bool read_facets(tc_arena *scratch, tc_stream *stream, tc_intake *intake, double *rounding,
                        tc_arena *keep, tc_warnings *warnings, tc_error *error) {
    tc_bytes head = stream->window, whole;
    if (head.count == 0)
        return tc_fail(error, TC_ERROR_FORMAT, "the file is empty");
    // A binary header may begin with "solid" too, so the size has the first word.
    if (has_exact_size(head, stream->size) && has_binary_count(head))
        return read_binary(scratch, stream, declared_facets(head), intake, error);
    tc_bytes opening = tc_decode_text(scratch, head);
    if (tc_is_text_stl(opening) && !(stream->size == 0 && has_binary_count(head)))
        return read_text(scratch, stream, opening, intake, rounding, error);
    if (has_exact_size(head, stream->size) ||
        (has_binary_count(head) &&
         stream->size > HEADER_BYTES + (size_t)TC_MOST_FACETS * FACET_BYTES))
        return fail_for_count(error);
    if (!has_binary_count(head))
        return tc_fail(error, TC_ERROR_FORMAT,
                       "this is not an STL file: it has neither the keywords of a text STL nor the "
                       "header of a binary one within the limit of %d million triangles",
                       TC_MOST_FACETS / 1000000);
    // The size is unknown, or disagrees with the count, so the file has to be seen whole.
    tc_stream held;
    size_t count = 0;
    if (!tc_stream_whole(scratch, stream, TC_MOST_BYTES, &whole, error) ||
        !tc_stream_of(scratch, whole, &held))
        return false;
    if (stream->size == 0)
        return read_facets(scratch, &held, intake, rounding, keep, warnings, error);
    return count_facets(whole, &count, keep, warnings, error) &&
           read_binary(scratch, &held, count, intake, error);
}

bool tc_read_stl(tc_arena *scratch, tc_stream *stream, tc_stl *stl, tc_arena *keep,
                 tc_warnings *warnings, tc_error *error) {
    tc_intake intake = {.millimetres = stl->millimetres};
    double rounding = 0;
    if (!read_facets(scratch, stream, &intake, &rounding, keep, warnings, error) ||
        !tc_flush_intake(&intake, error))
        return false;
    stl->facets = intake.welder.facets;
    stl->surface = tc_welder_finish(&intake.welder);
    stl->rounding = fmax(rounding, float_rounding(stl)) * stl->millimetres;
    return stl->facets > 0 || tc_fail(error, TC_ERROR_FORMAT, "the file holds no triangles");
}
