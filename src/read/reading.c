#include "read/reading.h"

#include <float.h>

/// Under this size, in millimetres, products of coordinates would lose their meaning.
static const double SMALLEST = 1e-12;

void tc_state_units(tc_reading *r, const tc_unit *stated) {
    if (r->units && r->units != stated)
        tc_warn(r->keep, r->warnings, "units",
                "The file says that its unit is %s, but it was read in %s, as asked.", stated->name,
                r->units->name);
    r->units = r->units ? r->units : stated;
}

void tc_fix_units(tc_reading *r, const char *reason) {
    if (reading_scale(r) != 1)
        tc_warn(r->keep, r->warnings, "units", "%s The units given do not apply.", reason);
    r->units = tc_unit_named("mm");
}

bool tc_whole_text(tc_reading *r, tc_stream *stream, tc_bytes *text) {
    if (!tc_stream_whole(r->scratch, stream, TC_MOST_BYTES, text, r->error))
        return false;
    *text = tc_decode_text(r->scratch, *text);
    return !tc_exhausted(r->scratch);
}

bool tc_fail_for_facets(tc_error *error) {
    return tc_fail(error, TC_ERROR_FORMAT, "it has too many triangles: the limit is %d million",
                   TC_MOST_FACETS / 1000000);
}

bool tc_fail_for_points(tc_error *error) {
    return tc_fail(error, TC_ERROR_FORMAT, "it has too many points: the limit is %d million",
                   TC_MOST_FACETS / 1000000);
}

bool tc_begin_intake(tc_intake *intake, size_t facets) {
    if (facets > TC_MOST_FACETS)
        return tc_fail_for_facets(intake->reading->error);
    intake->welder = tc_welder_create(intake->reading->scratch, (int)facets);
    return !tc_exhausted(intake->welder.arena);
}

static bool fail_for_point(const tc_intake *intake, tc_surface part, int point) {
    int side = part.corners.at ? 0 : point;
    while (part.corners.at && side + 1 < part.corners.count && part.corners.at[side] != point)
        side++;
    int facet = intake->welder.facets + side / 3 + 1;
    tc_vec3 p = part.points.at[point];
    if (isfinite(p.x) && isfinite(p.y) && isfinite(p.z))
        return tc_fail(intake->reading->error, TC_ERROR_FORMAT,
                       "facet %d is over %g mm from the origin", facet, TC_FARTHEST);
    return tc_fail(intake->reading->error, TC_ERROR_FORMAT,
                   "facet %d has a coordinate that is not a finite number", facet);
}

bool tc_take_in(tc_intake *intake, tc_surface part) {
    double scale = reading_scale(intake->reading);
    for (int i = 0; i < part.points.count; i++) {
        tc_vec3 p = v3_scale(part.points.at[i], scale);
        if (!(v3_dot(p, p) <= TC_FARTHEST * TC_FARTHEST))
            return fail_for_point(intake, part, i);
        part.points.at[i] = p;
    }
    if (intake->welder.facets + facet_count(&part) > TC_MOST_FACETS)
        return tc_fail_for_facets(intake->reading->error);
    tc_welder_add(&intake->welder, part);
    return !tc_exhausted(intake->welder.arena);
}

bool tc_flush_intake(tc_intake *intake) {
    int count = intake->waiting;
    intake->waiting = 0;
    return tc_take_in(
        intake, (tc_surface){{.at = intake->corners, .count = count}, .corners.count = count});
}

double tc_float_rounding(tc_points3 points, double unit) {
    tc_range sizes = {0, 0};
    for (const tc_vec3 *p = points.at; p < TC_END(points); p++)
        sizes = range_join(
            sizes, range_cover(range_cover(range_around(fabs(p->x), 0), fabs(p->y)), fabs(p->z)));
    return sizes.high > 0 ? unit * ldexp(FLT_EPSILON / 2, ilogb(sizes.high / unit)) : 0;
}

bool tc_finish_intake(tc_intake *intake, tc_soup *soup) {
    if (!tc_flush_intake(intake))
        return false;
    double scale = reading_scale(intake->reading);
    *soup = (tc_soup){.facets = intake->welder.facets,
                      .arena = intake->welder.arena,
                      .surface = tc_welder_finish(&intake->welder)};
    soup->rounding = fmax(intake->rounding * scale, tc_float_rounding(soup->surface.points, scale));
    return soup->facets > 0 ||
           tc_fail(intake->reading->error, TC_ERROR_FORMAT, "the file holds no triangles");
}

bool tc_solidify(const tc_reading *r, tc_soup soup, int body, tc_mesh *mesh) {
    double size = tc_diagonal(soup.surface.points), tolerance = r->options->tolerance;
    tolerance = tolerance > 0 ? tolerance : tc_default_tolerance(soup.rounding, size);
    mesh->source = (tc_source){mesh->source.file, soup.facets, r->units ? r->units->name : "mm",
                               fmax(tolerance, fmax(1e-9 * size, SMALLEST)), body};
    mesh->threads = r->options->threads;
    return tc_make_solid(mesh, soup, body);
}
