// Reads binary and text STL, and welds it on the way. Stored normals, names and colours are
// ignored.
#pragma once

#include "io/stream.h"
#include "mesh/weld.h"

/// Keeps every count of sides and corners well within an int.
#define TC_MOST_FACETS 40000000

/// Text in an 8-bit encoding is never held whole, so it may be larger than any other file.
#define TC_MOST_TEXT_BYTES ((size_t)8 << 30)
#define TC_MOST_BYTES ((size_t)2 << 30)

/// Starts with `millimetres` alone.
typedef struct {
    double millimetres; ///< in the file's unit
    tc_surface surface; ///< in millimetres
    int facets;         ///< in the file: at least one
    double rounding;    ///< by which writing the file may have changed a coordinate
} tc_stl;

/// `warnings` grow in `keep`, and all else in `scratch`.
bool tc_read_stl(tc_arena *scratch, tc_stream *stream, tc_stl *stl, tc_arena *keep,
                 tc_warnings *warnings, tc_error *error);

/// Where the readers of both forms deliver their facets.
typedef struct {
    tc_welder welder;
    double millimetres;
    tc_vec3 corners[96]; ///< that wait for the welder
    int waiting;
} tc_intake;

/// Checks the facets that wait, and welds them.
bool tc_flush_intake(tc_intake *intake, tc_error *error);

/// Takes in the three corners that have been put after those that wait.
static inline bool intake_facet(tc_intake *intake, tc_error *error) {
    intake->waiting += 3;
    return intake->waiting < TC_COUNT(intake->corners) || tc_flush_intake(intake, error);
}

/// Whether decoded `text` has the keywords of a text STL where they are to be expected.
bool tc_is_text_stl(tc_bytes text);

/// `rounding` becomes half the worth of the last digit, in the file's unit.
bool tc_read_text_stl(tc_stream *text, tc_intake *intake, double *rounding, tc_error *error);
