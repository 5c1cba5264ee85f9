// What the readers of all formats share.
#pragma once

#include "base/options.h"
#include "io/stream.h"
#include "mesh/weld.h"
#include "outline/shape.h"
#include "repair/repair.h"

/// Keeps every count of sides and corners well within an int.
#define TC_MOST_FACETS 40000000

/// Of a file that is held whole.
#define TC_MOST_BYTES ((size_t)2 << 30)

/// The reading of one file.
typedef struct {
    tc_arena *scratch;
    tc_arena *keep; ///< in which the warnings grow
    tc_warnings *warnings;
    const tc_options *options;
    tc_error *error;
    const tc_unit *units; ///< that were given, or else that the file states; NULL for neither
} tc_reading;

static inline double reading_scale(const tc_reading *r) {
    return r->units ? r->units->millimetres : 1;
}

/// Takes the units that a file states. Those that were given count for more, with a warning.
void tc_state_units(tc_reading *r, const tc_unit *stated);

/// The same for a format whose lengths arrive in millimetres whatever was given.
void tc_fix_units(tc_reading *r, const char *reason);

/// All of a stream whose window has not been touched, decoded.
bool tc_whole_text(tc_reading *r, tc_stream *stream, tc_bytes *text);

/// Where readers deliver their facets, in the file's units.
typedef struct {
    tc_reading *reading;
    tc_welder welder;
    double rounding;     ///< by which writing the file may have changed a coordinate
    int extra_facets;    ///< how many more the file has than were delivered
    bool must_be_closed; ///< whether a hole is a converter's fault, and not to be filled
    tc_vec3 corners[96]; ///< that wait for the welder
    int waiting;
} tc_intake;

/// Makes room for `facets`, which may be a guess. Comes before the first facet.
bool tc_begin_intake(tc_intake *intake, size_t facets);

/// Checks and scales the points of `part`, and welds it as tc_welder_add() does.
bool tc_take_in(tc_intake *intake, tc_surface part);

/// Takes in the facets that wait.
bool tc_flush_intake(tc_intake *intake);

/// Takes in the three corners that have been put after those that wait.
static inline bool intake_facet(tc_intake *intake) {
    intake->waiting += 3;
    return intake->waiting < TC_COUNT(intake->corners) || tc_flush_intake(intake);
}

static inline bool intake_triangle(tc_intake *intake, tc_vec3 a, tc_vec3 b, tc_vec3 c) {
    tc_vec3 *at = intake->corners + intake->waiting;
    at[0] = a, at[1] = b, at[2] = c;
    return intake_facet(intake);
}

/// Starts a mesh that shares no point with those before it, so that bodies which touch stay whole.
static inline bool intake_apart(tc_intake *intake) {
    bool flushed = tc_flush_intake(intake);
    tc_welder_set_apart(&intake->welder);
    return flushed;
}

/// Fails if there was no facet. The soup lives in the reading's scratch arena.
bool tc_finish_intake(tc_intake *intake, tc_soup *soup);

/// Both have the limit TC_MOST_FACETS.
bool tc_fail_for_facets(tc_error *error);
bool tc_fail_for_points(tc_error *error);

/// Half the spacing of floats at the largest coordinate. Text has mostly been through floats too.
double tc_float_rounding(tc_points3 points, double unit);

/// Gives `mesh` its source, and the solid that the soup means or else a defect.
bool tc_solidify(const tc_reading *r, tc_soup soup, int body, tc_mesh *mesh);
