// What the commands on shapes share.
#pragma once

#include "cli/output.h"
#include "cli/planning.h"
#include "terracut/outline.h"

extern const flag ARC_TOLERANCE_FLAG, DXF_FLAG;

#define SHAPE_FLAGS &OUTPUT_FLAG, &SVG_FLAG, &UNITS_FLAG, &AXIS_FLAG, &ARC_TOLERANCE_FLAG

/// The paragraph of a command's help that says what a shape is.
#define SHAPE_HELP                                                                                 \
    "A shape is a DXF, a mesh, whose section is taken, or {\"rings\": [[[x, y], ...]]} in\n"       \
    "millimetres. A corner [x, y, bulge] starts an arc. A file may be - for standard input.\n\n"

/// Reads one shape for each of `files`, at most two, and prints their warnings. Returns the status.
/// The caller frees the shapes, whatever that is.
int read_shapes(operands files, tc_shape **shapes);

typedef tc_shape *shape_operation(tc_shape *const *shapes, tc_error *error);

/// Reads the shapes, and delivers what `operation` makes of them. Returns the status.
int run_on_shapes(operands files, shape_operation *operation);
