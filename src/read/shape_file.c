// From a file's bytes to a shape: its rings, or the section of its mesh.
#include "mesh/inspection.h"
#include "read/formats.h"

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

/// What is in no known format goes to the JSON reader, which can say what it found instead.
static bool read_shape(tc_reading *r, tc_stream *stream, tc_shape *shape,
                       tc_shape_options options) {
    const tc_format_info *format = tc_find_format(r, stream);
    if (!format)
        return false;
    if (!format->read_mesh) {
        tc_bytes text;
        return tc_whole_text(r, stream, &text) &&
               (format->read_section ? format->read_section : tc_read_json_rings)(r, text, shape);
    }
    tc_mesh mesh = {.arena = tc_scratch(r->scratch), .source.file = shape->name};
    bool read = tc_load_mesh(r, stream, format, &mesh) &&
                take_section(r->scratch, shape, &mesh, options, r->error);
    tc_arena_free(&mesh.arena);
    return read;
}

/// Reads the file `name` if `bytes` is NULL.
static tc_shape *create(const char *name, const tc_bytes *bytes, const tc_shape_options *options,
                        tc_error *error) {
    tc_shape *shape = tc_shape_begin(name, options, error);
    if (!shape)
        return NULL;
    tc_shape_options given = options ? *options : tc_shape_defaults();
    tc_options wide = {0};
    if (!tc_options_set_units(&wide, given.units, error))
        return tc_shape_finish(shape, false, error);
    tc_arena scratch = tc_scratch(&shape->arena);
    tc_reading r = {&scratch, &shape->arena, &shape->warnings, &wide, error, wide.units};
    tc_stream stream;
    bool read = tc_stream_start(&scratch, name, bytes, &stream, error) &&
                read_shape(&r, &stream, shape, given);
    read &= tc_stream_close(&stream, error);
    tc_arena_free(&scratch);
    return tc_shape_finish(shape, read, error);
}

tc_shape *tc_shape_read(const char *path, const tc_shape_options *options, tc_error *error) {
    return create(path, NULL, options, error);
}

tc_shape *tc_shape_parse(const void *bytes, size_t size, const char *name,
                         const tc_shape_options *options, tc_error *error) {
    return create(name ? name : "shape", &(tc_bytes){bytes, size}, options, error);
}
