// From the bytes of an STL to a mesh in millimetres.
#include "base/options.h"
#include "read/stl.h"
#include "repair/repair.h"

#include <stdlib.h>
#include <string.h>

/// Under this size, in millimetres, products of coordinates would lose their meaning.
static const double SMALLEST = 1e-12;

tc_mesh_options tc_mesh_defaults(void) {
    return (tc_mesh_options){0};
}

/// Goes by the size and by the thickness of a square bar of that length and volume.
static void question_units(tc_mesh *mesh) {
    double size = mesh->solid.size, thickness = sqrt(mesh->solid.volume / size);
    if (size >= 4 && (thickness >= 1.2 || size >= 60))
        return;
    tc_warn(&mesh->arena, &mesh->warnings, "units",
            "The part is only %.3g mm across and about %.2g mm thick, so the file may be in %s. It "
            "was not rescaled: give the units if so.",
            size, thickness, size < 0.5 || thickness < 0.1 ? "metres" : "inches");
}

static bool load(tc_arena *scratch, tc_mesh *mesh, tc_stream *stream, const tc_options *options,
                 tc_error *error) {
    const tc_unit *units = options->units ? options->units : tc_unit_named("mm");
    tc_stl stl = {.millimetres = units->millimetres};
    if (!tc_read_stl(scratch, stream, &stl, &mesh->arena, &mesh->warnings, error))
        return false;
    double size = tc_diagonal(stl.surface.points);
    double tolerance =
        options->tolerance > 0 ? options->tolerance : tc_default_tolerance(stl.rounding, size);
    tolerance = fmax(tolerance, fmax(1e-9 * size, SMALLEST));
    mesh->source = (tc_source){mesh->source.file, stl.facets, units->name, tolerance};
    tc_soup soup = {.surface = stl.surface, .facets = stl.facets, .rounding = stl.rounding};
    if (tc_make_solid(mesh, soup, options->body) && !options->units)
        question_units(mesh);
    return true;
}

/// Reads the file `name` if `bytes` is NULL.
static tc_mesh *create(const char *name, const tc_bytes *bytes, const tc_options *options,
                       tc_error *error) {
    tc_mesh *mesh = calloc(1, sizeof *mesh);
    if (!mesh) {
        tc_conclude(false, &TC_NO_MEMORY, name, error);
        return NULL;
    }
    mesh->source.file = tc_valid_utf8(&mesh->arena, name);
    tc_arena scratch = tc_scratch(&mesh->arena);
    tc_stream stream;
    bool loaded = (bytes ? tc_stream_of(&scratch, *bytes, &stream)
                         : tc_stream_open(&scratch, name, &stream, error)) &&
                  load(&scratch, mesh, &stream, options ? options : &(tc_options){0}, error);
    loaded &= tc_stream_close(&stream, error);
    tc_arena_free(&scratch);
    if (tc_conclude(loaded, &mesh->arena, name, error))
        return mesh;
    tc_mesh_free(mesh);
    return NULL;
}

tc_mesh *tc_mesh_read_with(const char *path, const tc_options *options, tc_error *error) {
    return create(path, NULL, options, error);
}

tc_mesh *tc_mesh_parse_with(const void *bytes, size_t size, const char *name,
                            const tc_options *options, tc_error *error) {
    return create(name ? name : "mesh", &(tc_bytes){bytes, size}, options, error);
}

static bool widen(const tc_mesh_options *narrow, const char *name, tc_options *wide,
                  tc_error *error) {
    *wide = (tc_options){0};
    return !narrow || tc_conclude(tc_options_set_tolerance(wide, narrow->tolerance_mm, error) &&
                                      tc_options_set_units(wide, narrow->units, error),
                                  &(tc_arena){0}, name, error);
}

tc_mesh *tc_mesh_read(const char *path, const tc_mesh_options *options, tc_error *error) {
    tc_options wide;
    return widen(options, path, &wide, error) ? tc_mesh_read_with(path, &wide, error) : NULL;
}

tc_mesh *tc_mesh_parse(const void *bytes, size_t size, const char *name,
                       const tc_mesh_options *options, tc_error *error) {
    tc_options wide;
    return widen(options, name ? name : "mesh", &wide, error)
               ? tc_mesh_parse_with(bytes, size, name, &wide, error)
               : NULL;
}

void tc_mesh_free(tc_mesh *mesh) {
    if (mesh)
        tc_arena_free(&mesh->arena);
    free(mesh);
}
