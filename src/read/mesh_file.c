// From a file's bytes, or from arrays, to a mesh in millimetres.
#include "io/words.h"
#include "read/formats.h"

#include <stdlib.h>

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

static bool read_section(tc_stream *stream, const tc_format_info *format, tc_intake *intake) {
    tc_reading *r = intake->reading;
    tc_shape shape = {.arena = tc_scratch(r->scratch),
                      .arc_tolerance = tc_shape_defaults().arc_tolerance_mm};
    tc_bytes text;
    tc_polygons polygons;
    bool read = tc_whole_text(r, stream, &text) && format->read_section(r, text, &shape) &&
                (r->options->length > 0 ||
                 tc_fail(r->error, TC_ERROR_FORMAT,
                         "this is a section: give the part's length with --length MM")) &&
                tc_polygons_of(&shape.arena, &shape, TC_ANY_RINGS, &polygons, r->error);
    if (read)
        shape.polygons = polygons;
    read = read && tc_extrude(&shape, intake);
    tc_arena_free(&shape.arena);
    return read;
}

static bool finish(tc_intake *intake, tc_mesh *mesh, bool may_be_misread) {
    const tc_reading *r = intake->reading;
    tc_soup soup;
    if (!tc_finish_intake(intake, &soup))
        return false;
    if (tc_solidify(r, soup, r->options->body, mesh) && may_be_misread && !r->units)
        question_units(mesh);
    if (tc_exhausted(&mesh->arena))
        return false;
    mesh->source.triangles += intake->extra_facets;
    for (int i = 0; intake->must_be_closed && i < mesh->warnings.count; i++)
        if (tc_is_among(bytes_of_string(mesh->warnings.at[i].code), "holes_filled loose_sheets"))
            return tc_fail(r->error, TC_ERROR_MESH,
                           "the mesh that was made from it is not closed: export a solid, or "
                           "export the part as STL or 3MF");
    return mesh->defect.status != TC_ERROR_ARGUMENT ||
           tc_fail(r->error, TC_ERROR_ARGUMENT, "%s", mesh->defect.message);
}

bool tc_load_mesh(const tc_reading *r, tc_stream *stream, const tc_format_info *format,
                  tc_mesh *mesh) {
    tc_reading own = {r->scratch, &mesh->arena, &mesh->warnings, r->options, r->error, r->units};
    tc_intake intake = {.reading = &own};
    if (format->read_section)
        return read_section(stream, format, &intake) && finish(&intake, mesh, false);
    if (!format->read_mesh)
        return tc_fail(r->error, TC_ERROR_FORMAT,
                       "this is not an STL, 3MF, OBJ, STEP, DXF or JSON file. It has neither the "
                       "keywords of a text STL nor the header of a binary one within the limit of "
                       "%d million triangles",
                       TC_MOST_FACETS / 1000000);
    if (r->options->length > 0)
        tc_warn(&mesh->arena, &mesh->warnings, "length",
                "The length given applies only to a section. This part keeps its own.");
    return format->read_mesh(stream, &intake) && finish(&intake, mesh, true);
}

/// Where a mesh comes from: its arrays if it has any, or else its bytes, or else its file.
typedef struct {
    const char *name;
    const tc_bytes *bytes;
    const struct arrays {
        const double *points;
        size_t point_count;
        const uint32_t *triangles;
        size_t triangle_count;
    } * arrays;
} origin;

static bool load_arrays(tc_reading *r, const struct arrays *a, tc_mesh *mesh) {
    tc_intake intake = {.reading = r};
    if (a->triangle_count > 0 && (!a->points || !a->triangles))
        return tc_fail(r->error, TC_ERROR_ARGUMENT, "the arrays are missing");
    if (!tc_begin_intake(&intake, a->triangle_count))
        return false;
    for (size_t side = 0; side < 3 * a->triangle_count; side++) {
        size_t index = a->triangles[side];
        if (index >= a->point_count)
            return tc_fail(r->error, TC_ERROR_ARGUMENT,
                           "triangle %zu has point %zu, but there are only %zu", side / 3, index,
                           a->point_count);
        const double *p = a->points + 3 * index;
        intake.corners[(size_t)intake.waiting + side % 3] = (tc_vec3){p[0], p[1], p[2]};
        if (side % 3 == 2 && !intake_facet(&intake))
            return false;
    }
    return finish(&intake, mesh, true);
}

static bool load_file(tc_reading *r, origin from, tc_mesh *mesh) {
    tc_stream stream;
    const tc_format_info *format =
        tc_stream_start(r->scratch, from.name, from.bytes, &stream, r->error)
            ? tc_find_format(r, &stream)
            : NULL;
    bool loaded = format && tc_load_mesh(r, &stream, format, mesh);
    return tc_stream_close(&stream, r->error) && loaded;
}

static tc_mesh *create(origin from, const tc_options *options, tc_error *error) {
    tc_mesh *mesh = calloc(1, sizeof *mesh);
    if (!mesh) {
        tc_conclude(false, &TC_NO_MEMORY, from.name, error);
        return NULL;
    }
    mesh->source.file = tc_valid_utf8(&mesh->arena, from.name);
    tc_arena scratch = tc_scratch(&mesh->arena);
    tc_options given = options ? *options : (tc_options){0};
    tc_reading r = {&scratch, &mesh->arena, &mesh->warnings, &given, error, given.units};
    bool loaded = from.arrays ? load_arrays(&r, from.arrays, mesh) : load_file(&r, from, mesh);
    tc_arena_free(&scratch);
    if (tc_conclude(loaded, &mesh->arena, from.name, error))
        return mesh;
    tc_mesh_free(mesh);
    return NULL;
}

tc_mesh *tc_mesh_create(const double *points, size_t point_count, const uint32_t *triangles,
                        size_t triangle_count, const char *name, const tc_options *options,
                        tc_error *error) {
    struct arrays arrays = {points, point_count, triangles, triangle_count};
    return create((origin){name ? name : "mesh", .arrays = &arrays}, options, error);
}

tc_mesh *tc_mesh_read_with(const char *path, const tc_options *options, tc_error *error) {
    return create((origin){.name = path}, options, error);
}

tc_mesh *tc_mesh_parse_with(const void *bytes, size_t size, const char *name,
                            const tc_options *options, tc_error *error) {
    return create((origin){name ? name : "mesh", .bytes = &(tc_bytes){bytes, size}}, options,
                  error);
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

int tc_mesh_bodies(const tc_mesh *mesh) {
    return mesh->defect.status == TC_OK ? mesh->solid.bodies : 0;
}

void tc_mesh_free(tc_mesh *mesh) {
    if (mesh)
        tc_arena_free(&mesh->arena);
    free(mesh);
}
