// From a file's bytes to a shape: rings in JSON, or the section of an STL.
#include "io/json_reader.h"
#include "mesh/inspection.h"
#include "outline/shape.h"
#include "read/stl.h"

#include <string.h>

// JSON

static tc_shape_corner read_corner(tc_json_reader *reader) {
    double values[3] = {0};
    int count = 0;
    tc_json_enter(reader, '[', "a corner such as [x, y]");
    while (tc_json_next_item(reader)) {
        if (count == 3)
            tc_json_fail(reader, "a corner is [x, y] or [x, y, bulge], but this one goes on");
        else
            values[count++] = tc_json_read_number(reader);
    }
    if (count < 2)
        tc_json_fail(reader, "a corner is [x, y] or [x, y, bulge], but this one has %d number%s",
                     count, tc_plural(count));
    return (tc_shape_corner){values[0], values[1], values[2]};
}

/// The corners of all rings go in one list, so that a ring of three costs no more than its share.
static void read_rings(tc_json_reader *reader, tc_path *corners, tc_ints *sizes) {
    tc_json_enter(reader, '[', "a list of rings");
    while (tc_json_next_item(reader)) {
        int start = corners->count;
        tc_json_enter(reader, '[', "a ring such as [[x, y], ...]");
        while (tc_json_next_item(reader)) {
            if (corners->count == TC_MOST_CORNERS)
                tc_json_fail(reader, "it has too many corners: the limit is %d", TC_MOST_CORNERS);
            tc_shape_corner corner = read_corner(reader);
            TC_PUSH(reader->arena, *corners, corner);
            reader->failed |= tc_exhausted(reader->arena);
        }
        if (corners->count == start)
            tc_json_fail(reader, "ring %d is empty", sizes->count);
        TC_PUSH(reader->arena, *sizes, corners->count - start);
    }
}

static bool read_json(tc_arena *scratch, tc_shape *shape, tc_bytes text, tc_error *error) {
    tc_json_reader reader = tc_json_open(scratch, text, error);
    tc_path corners = {0};
    tc_ints sizes = {0};
    bool found = false;
    tc_json_enter(&reader, '{', "an STL, or JSON such as {\"rings\": [[[x, y], ...]]}");
    for (const char *key; (key = tc_json_next_key(&reader)) != NULL;) {
        if (strcmp(key, "rings") != 0)
            tc_json_skip(&reader);
        else if (found)
            tc_json_fail(&reader, "the key \"rings\" is given twice");
        else
            read_rings(&reader, &corners, &sizes);
        found |= strcmp(key, "rings") == 0;
    }
    if (!tc_json_close(&reader))
        return false;
    if (!found)
        return tc_fail(error, TC_ERROR_FORMAT, "this is no shape: it has no key \"rings\"");
    return tc_shape_add_rings(shape, corners.at, sizes.at, sizes.count, error);
}

// STL

static bool take_section(tc_arena *scratch, tc_shape *shape, const tc_mesh *mesh,
                         tc_shape_options options, tc_error *error) {
    if (mesh->defect.status != TC_OK)
        return tc_fail(error, mesh->defect.status, "%s", mesh->defect.message);
    tc_inspection inspection;
    if (!tc_inspect(scratch, mesh, options.axis, &inspection, error))
        return false;
    for (int i = 0; i < inspection.warnings.count; i++)
        TC_PUSH(&shape->arena, shape->warnings, inspection.warnings.at[i]);
    if (inspection.part.shape != TC_PRISM)
        tc_warn(&shape->arena, &shape->warnings, "varying_section",
                "The section varies along the part. The one that runs furthest was taken.");
    shape->rounding = mesh->source.tolerance;
    tc_rings rings = inspection.part.sections.at->rings;
    for (int r = 0; r < rings.count; r++)
        TC_PUSH(&shape->arena, shape->paths, tc_path_of(&shape->arena, rings.at[r]));
    return true;
}

tc_shape *tc_shape_of_mesh(const tc_mesh *mesh, const tc_shape_options *options, tc_error *error) {
    tc_shape *shape = tc_shape_begin(mesh->source.file, options, error);
    if (!shape)
        return NULL;
    tc_arena scratch = tc_scratch(&shape->arena);
    bool taken =
        take_section(&scratch, shape, mesh, options ? *options : tc_shape_defaults(), error);
    tc_arena_free(&scratch);
    return tc_shape_finish(shape, taken, error);
}

static tc_shape *parse_stl(tc_bytes bytes, const char *name, const tc_shape_options *options,
                           tc_error *error) {
    tc_mesh_options reading = tc_mesh_defaults();
    reading.units = options ? options->units : NULL;
    tc_mesh *mesh = tc_mesh_parse(bytes.at, bytes.count, name, &reading, error);
    tc_shape *shape = mesh ? tc_shape_of_mesh(mesh, options, error) : NULL;
    tc_mesh_free(mesh);
    return shape;
}

// Either

/// The header of a binary STL may hold any text, but its count of facets has a control character.
/// What is neither kind of STL goes to the JSON reader, which can say what it found instead.
static bool is_stl(tc_bytes text) {
    enum {
        HEADER_BYTES = 84
    };
    for (size_t i = 0; text.count >= HEADER_BYTES && i < HEADER_BYTES; i++)
        if (text.at[i] < '\t')
            return true;
    size_t first = 0;
    while (first < text.count && text.at[first] <= ' ')
        first++;
    return first < text.count && text.at[first] != '{' && tc_is_text_stl(text);
}

/// Reads the file `name` if `bytes` is NULL.
static tc_shape *create(const char *name, const tc_bytes *bytes, const tc_shape_options *options,
                        tc_error *error) {
    tc_shape *shape = tc_shape_begin(name, options, error);
    if (!shape)
        return NULL;
    tc_arena scratch = tc_scratch(&shape->arena);
    tc_bytes content = bytes ? *bytes : (tc_bytes){0};
    bool read = bytes || tc_read_file(&scratch, name, TC_MOST_BYTES, &content, error);
    tc_bytes text = read ? tc_decode_text(&scratch, content) : (tc_bytes){0};
    if (is_stl(text)) {
        tc_shape *section = parse_stl(content, name, options, error);
        tc_arena_free(&scratch);
        tc_shape_free(shape);
        return section;
    }
    read = read && (text.count > 0 || tc_fail(error, TC_ERROR_FORMAT, "the file is empty")) &&
           read_json(&scratch, shape, text, error);
    tc_arena_free(&scratch);
    if (options && options->units && strcmp(options->units, "mm") != 0)
        tc_warn(&shape->arena, &shape->warnings, "units",
                "Rings in JSON are in millimetres. The units given apply only to an STL.");
    return tc_shape_finish(shape, read, error);
}

tc_shape *tc_shape_read(const char *path, const tc_shape_options *options, tc_error *error) {
    return create(path, NULL, options, error);
}

tc_shape *tc_shape_parse(const void *bytes, size_t size, const char *name,
                         const tc_shape_options *options, tc_error *error) {
    return create(name ? name : "shape", &(tc_bytes){bytes, size}, options, error);
}
