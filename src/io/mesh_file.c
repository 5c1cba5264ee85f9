// From the bytes of an STL to a mesh in millimetres.
#include "io/stl.h"
#include "planner/plan.h"

#include <stdlib.h>
#include <string.h>

/// Keeps every count of sides and corners well within an int.
static const size_t MOST_BYTES = (size_t)2 << 30;

/// Beyond these sizes, in millimetres, products of coordinates would lose their meaning.
static const double LARGEST = 1e12, SMALLEST = 1e-12;

typedef struct {
    const char *name;
    double millimetres;
} unit;

static const unit UNITS[] = {{"mm", 1}, {"cm", 10}, {"m", 1000}, {"in", 25.4}};

tc_mesh_options tc_mesh_defaults(void) {
    return (tc_mesh_options){0};
}

static const unit *check_options(tc_mesh_options options, tc_error *error) {
    if (!(options.tolerance_mm >= 0 && options.tolerance_mm < LARGEST)) {
        tc_fail(error, TC_ERROR_ARGUMENT, "the tolerance must be a positive length");
        return NULL;
    }
    for (const unit *u = UNITS; u < UNITS + TC_COUNT(UNITS); u++)
        if (!options.units || strcmp(options.units, u->name) == 0)
            return u;
    tc_fail(error, TC_ERROR_ARGUMENT, "the units must be mm, cm, m or in");
    return NULL;
}

static bool convert(tc_soup *soup, double millimetres, tc_error *error) {
    soup->rounding *= millimetres;
    for (int i = 0; i < soup->corners.count; i++) {
        soup->corners.at[i] = v3_scale(soup->corners.at[i], millimetres);
        if (v3_length(soup->corners.at[i]) > LARGEST)
            return tc_fail(error, TC_ERROR_FORMAT, "facet %d is over %g mm from the origin",
                           i / 3 + 1, LARGEST);
    }
    return true;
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

static bool load(tc_arena *scratch, tc_mesh *mesh, tc_bytes bytes, tc_mesh_options options,
                 tc_error *error) {
    const unit *units = check_options(options, error);
    tc_soup soup;
    if (bytes.count > MOST_BYTES)
        return tc_fail(error, TC_ERROR_FILE, "it is too large: the limit is %zu MiB",
                       MOST_BYTES >> 20);
    if (!units || !tc_parse_stl(scratch, bytes, &soup, &mesh->arena, &mesh->warnings, error) ||
        !convert(&soup, units->millimetres, error))
        return false;
    double size = tc_diagonal(soup.corners);
    double tolerance =
        options.tolerance_mm > 0 ? options.tolerance_mm : tc_default_tolerance(soup.rounding, size);
    tolerance = fmax(tolerance, fmax(1e-9 * size, SMALLEST));
    mesh->source = (tc_source){mesh->source.file, soup.corners.count / 3, units->name, tolerance};
    if (tc_solid_create(&mesh->arena, soup.corners, soup.rounding, tolerance, &mesh->solid,
                        &mesh->warnings, &mesh->defect) &&
        !options.units)
        question_units(mesh);
    return true;
}

/// Reads the file `name` if `bytes` is NULL.
static tc_mesh *create(const char *name, const tc_bytes *bytes, const tc_mesh_options *options,
                       tc_error *error) {
    tc_mesh *mesh = calloc(1, sizeof *mesh);
    if (!mesh) {
        tc_conclude(false, &TC_NO_MEMORY, name, error);
        return NULL;
    }
    mesh->source.file = tc_valid_utf8(&mesh->arena, name);
    tc_arena scratch = tc_scratch(&mesh->arena);
    tc_bytes content = bytes ? *bytes : (tc_bytes){0};
    bool loaded = (bytes || tc_read_file(&scratch, name, MOST_BYTES, &content, error)) &&
                  load(&scratch, mesh, content, options ? *options : tc_mesh_defaults(), error);
    tc_arena_free(&scratch);
    if (tc_conclude(loaded, &mesh->arena, name, error))
        return mesh;
    tc_mesh_free(mesh);
    return NULL;
}

tc_mesh *tc_mesh_read(const char *path, const tc_mesh_options *options, tc_error *error) {
    return create(path, NULL, options, error);
}

tc_mesh *tc_mesh_parse(const void *bytes, size_t size, const char *name,
                       const tc_mesh_options *options, tc_error *error) {
    return create(name ? name : "mesh", &(tc_bytes){bytes, size}, options, error);
}

void tc_mesh_free(tc_mesh *mesh) {
    if (mesh)
        tc_arena_free(&mesh->arena);
    free(mesh);
}
