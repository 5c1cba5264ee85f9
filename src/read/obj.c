// Wavefront OBJ. Only its points and polygons are read, and all groups and objects make one part.
#include "io/decimal.h"
#include "io/words.h"
#include "read/filling.h"
#include "read/formats.h"

typedef struct {
    tc_reading *reading;
    tc_lines lines;
    tc_bytes line; ///< what is left of the current one
    tc_precision precision;
    tc_points3 points;
    tc_ints corners, sizes; ///< of the faces
    long facets;
    long greatest, greatest_line; ///< of the indices, which may name points that are still to come
    int tangled;                  ///< the number of faces that cross themselves
} parser;

bool tc_is_obj(tc_bytes text) {
    tc_lines lines = {.rest = text};
    for (tc_bytes line; tc_next_line(&lines, &line);)
        if (line.count > 0 && line.at[0] != '#')
            return tc_is_among(tc_take_word(&line), "v vt vn vp f o g s mtllib usemtl");
    return false;
}

/// The next word of the statement, which goes on in the next line after a backslash.
static tc_bytes next_word(parser *p) {
    tc_bytes word = tc_take_word(&p->line);
    while (word.count > 0 && p->line.count == 0 && word.at[word.count - 1] == '\\' &&
           word.at[0] != '#') {
        word.count--;
        tc_next_line(&p->lines, &p->line);
        if (word.count > 0)
            return word;
        word = tc_take_word(&p->line);
    }
    if (bytes_begin(word, "#"))
        word.count = p->line.count = 0;
    return word;
}

static bool fail_at(const parser *p, const char *expected, tc_bytes word) {
    return tc_fail(p->reading->error, TC_ERROR_FORMAT, "line %ld: expected %s, found \"%s\"",
                   p->lines.number, expected, tc_excerpt_of(word).chars);
}

/// A weight or a colour may follow.
static bool read_point(parser *p) {
    double values[3];
    for (int k = 0; k < 3; k++) {
        tc_bytes word = next_word(p);
        if (!tc_parse_decimal(word, &values[k], &p->precision))
            return fail_at(p, "a finite number", word);
    }
    if (p->points.count == TC_MOST_FACETS)
        return tc_fail_for_points(p->reading->error);
    TC_PUSH(p->reading->scratch, p->points, (tc_vec3){values[0], values[1], values[2]});
    return true;
}

/// Points count from 1, or back from -1 for the latest.
static bool read_face(parser *p) {
    int size = 0;
    for (tc_bytes word; (word = next_word(p)).count > 0; size++) {
        tc_bytes rest = word;
        long index;
        if (!tc_parse_integer(tc_take_until(&rest, '/'), &index) || index == 0 ||
            -index > p->points.count)
            return fail_at(p, "the number of a point", word);
        if (index > p->greatest) {
            p->greatest = index;
            p->greatest_line = p->lines.number;
        }
        TC_PUSH(p->reading->scratch, p->corners,
                (int)(index < 0 ? p->points.count + index : index - 1));
        if (size >= 2 && ++p->facets > TC_MOST_FACETS)
            return tc_fail_for_facets(p->reading->error);
    }
    TC_PUSH(p->reading->scratch, p->sizes, size);
    return size >= 3 ||
           tc_fail(p->reading->error, TC_ERROR_FORMAT, "line %ld: a face has only %d corner%s",
                   p->lines.number, size, tc_plural(size));
}

static bool parse(parser *p) {
    tc_error *error = p->reading->error;
    while (tc_next_line(&p->lines, &p->line)) {
        tc_bytes keyword = next_word(p);
        bool is_letter = keyword.count == 1;
        if (is_letter && (keyword.at[0] | 0x20) == 'v' && !read_point(p))
            return false;
        if (is_letter && (keyword.at[0] | 0x20) == 'f' && !read_face(p))
            return false;
        if (bytes_are(keyword, "surf"))
            return tc_fail(error, TC_ERROR_FORMAT,
                           "line %ld: free-form surfaces are not read: export the part as a "
                           "polygon mesh, or as STEP",
                           p->lines.number);
        if (tc_exhausted(p->reading->scratch))
            return false;
        // Other statements may be continued too, but a name may end in a backslash.
        while (bytes_begin(keyword, "v") && next_word(p).count > 0)
            continue;
    }
    return p->greatest <= p->points.count ||
           tc_fail(error, TC_ERROR_FORMAT, "line %ld: a face has point %ld, but there are only %d",
                   p->greatest_line, p->greatest, p->points.count);
}

static tc_vec3 fan_area(const tc_vec3 *points, const int *face, int i) {
    return triangle_area((tc_triangle){{points[face[0]], points[face[i]], points[face[i + 1]]}});
}

/// The triangles of a face, by the places of their corners in it. They are left empty if a fan from
/// the first corner serves, or if nothing does.
static tc_ints divide(tc_arena *arena, parser *p, const int *face, int size) {
    const tc_vec3 *points = p->points.at;
    tc_vec3 normal = {0};
    for (int i = 1; i + 1 < size; i++)
        normal = v3_add(normal, fan_area(points, face, i));
    bool is_fan = true;
    for (int i = 1; i + 1 < size; i++)
        is_fan &= v3_dot(normal, fan_area(points, face, i)) > 0;
    if (is_fan || !isnormal(v3_length(normal)))
        return (tc_ints){0};
    // Leaving out a coordinate keeps the others exact.
    tc_vec3 n = {fabs(normal.x), fabs(normal.y), fabs(normal.z)};
    tc_vec3 up = n.z >= n.x && n.z >= n.y ? (tc_vec3){0, 0, normal.z}
                 : n.y >= n.x             ? (tc_vec3){0, normal.y, 0}
                                          : (tc_vec3){normal.x, 0, 0};
    tc_frame frame = tc_frame_around((tc_vec3){0}, v3_unit(up));
    tc_ring ring = {0};
    for (int i = 0; i < size; i++)
        TC_PUSH(arena, ring, frame_project(&frame, points[face[i]]));
    tc_ints triangles = tc_fill_rings(arena, (tc_rings){.at = &ring, .count = 1});
    p->tangled += triangles.count == 0;
    return triangles;
}

static bool add_face(tc_intake *intake, parser *p, const int *face, int size) {
    const tc_vec3 *points = p->points.at;
    tc_arena scratch = tc_scratch(p->reading->scratch);
    tc_ints t = size > 3 ? divide(&scratch, p, face, size) : (tc_ints){0};
    bool added = true;
    for (int i = 0; added && i < t.count; i += 3)
        added = intake_triangle(intake, points[face[t.at[i]]], points[face[t.at[i + 1]]],
                                points[face[t.at[i + 2]]]);
    for (int i = 1; added && t.count == 0 && i + 1 < size; i++)
        added = intake_triangle(intake, points[face[0]], points[face[i]], points[face[i + 1]]);
    tc_arena_free(&scratch);
    return added;
}

bool tc_read_obj(tc_stream *stream, tc_intake *intake) {
    tc_reading *r = intake->reading;
    parser p = {.reading = r};
    if (!tc_whole_text(r, stream, &p.lines.rest) || !parse(&p) ||
        !tc_begin_intake(intake, (size_t)p.facets))
        return false;
    for (int i = 0; i < p.points.count; i++)
        if (v3_length(p.points.at[i]) > TC_FARTHEST)
            return tc_fail(r->error, TC_ERROR_FORMAT, "point %d is over %g units from the origin",
                           i + 1, TC_FARTHEST);
    for (int f = 0, start = 0; f < p.sizes.count; start += p.sizes.at[f++])
        if (!add_face(intake, &p, p.corners.at + start, p.sizes.at[f]))
            return false;
    if (p.tangled > 0)
        tc_warn(r->keep, r->warnings, "tangled_faces",
                "%d of the polygons cross themselves or are far from flat. Each was divided from "
                "its first corner, which may fold it over.",
                p.tangled);
    intake->rounding = tc_rounding_of(&p.precision);
    return true;
}
