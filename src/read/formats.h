// The formats of parts and shapes, told apart by their content.
#pragma once

#include "read/reading.h"

/// Each takes a stream whose window has not been touched.
typedef bool tc_mesh_reader(tc_stream *stream, tc_intake *intake);

/// Adds paths, in millimetres, to a shape that has been begun.
typedef bool tc_section_reader(tc_reading *r, tc_bytes text, tc_shape *shape);

typedef struct {
    const char *name; ///< with its article
    const char *mark; ///< that its files open with, or NULL if it takes a test
    bool (*test)(tc_bytes text);
    bool is_binary; ///< whether it is told by its untrimmed opening, which need not be text
    tc_mesh_reader *read_mesh;
    tc_section_reader *read_section;
    const char *remedy; ///< for a format that has no reader
} tc_format_info;

/// The format of a stream, which is left untouched. Returns NULL with the cause if the file is
/// empty or of a format that is not read. If it is of none that is known, the result has no reader.
const tc_format_info *tc_find_format(tc_reading *r, tc_stream *stream);

/// Reads a stream into `mesh`, which has its file's name. A section is extruded. The warnings go to
/// the mesh. It may be no solid, and then has a defect.
bool tc_load_mesh(const tc_reading *r, tc_stream *stream, const tc_format_info *format,
                  tc_mesh *mesh);

tc_mesh_reader tc_read_stl, tc_read_3mf, tc_read_obj, tc_read_step;
tc_section_reader tc_read_dxf, tc_read_json_rings;

/// Whether decoded `text` opens as that format does.
bool tc_is_text_stl(tc_bytes text);
bool tc_is_obj(tc_bytes text);
bool tc_is_dxf(tc_bytes text);

/// Delivers the prism over a shape that has its polygons, from z = 0 up to the options' length.
bool tc_extrude(const tc_shape *shape, tc_intake *intake);
