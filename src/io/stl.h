// Reads binary and text STL. Stored normals, names and colours are ignored.
#pragma once

#include "geometry/vector.h"
#include "io/file.h"

typedef struct {
    tc_points3 corners; ///< three to a facet, all finite; there is at least one facet
    double rounding;    ///< by which writing the file may have changed a coordinate
} tc_soup;

/// `warnings` grow in `keep`, and all else in `scratch`.
bool tc_parse_stl(tc_arena *scratch, tc_bytes bytes, tc_soup *soup, tc_arena *keep,
                  tc_warnings *warnings, tc_error *error);

/// Whether decoded `text` has the keywords of a text STL where they are to be expected.
bool tc_is_text_stl(tc_bytes text);

bool tc_parse_text_stl(tc_arena *arena, tc_bytes text, tc_soup *soup, tc_error *error);
