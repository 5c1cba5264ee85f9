// Reading STL in the forms that exporters write, and refusing what is none.
#include "io/decimal.h"
#include "support/suite.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

SUITE(stl);

static tc_points3 bar(void) {
    tc_points3 soup = {0};
    add_box(arena, &soup, (tc_vec3){0, 0, 0}, (tc_vec3){10.5, 20, 30}, false);
    return soup;
}

static tc_bytes bytes_of(const char *text) {
    return (tc_bytes){(const unsigned char *)text, strlen(text)};
}

static const char *bar_text(void) {
    return (const char *)text_stl(arena, bar(), "%g").at;
}

static const char *replaced(const char *text, const char *old, const char *new) {
    tc_text out = {.arena = arena};
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old))
        tc_print(&out, "%.*s%s", (int)(at - text), text, new);
    CHECK(out.chars, "no \"%s\" to replace", old);
    tc_print(&out, "%s", text);
    return out.chars;
}

static void check_reads_bar(tc_bytes bytes, const char *warnings) {
    tc_error error = {0};
    tc_mesh *mesh = tc_mesh_parse(bytes.at, bytes.count, "bar.stl", NULL, &error);
    CHECK(mesh && mesh->source.triangles == 12, "%s", error.message);
    CHECK_NEAR(mesh->solid.volume, 6300, 1e-6);
    cr_assert_str_eq(codes_of(arena, mesh->warnings), warnings);
    tc_mesh_free(mesh);
}

static void check_refused(tc_bytes bytes, const char *cause) {
    tc_error error;
    CHECK(!tc_mesh_parse(bytes.at, bytes.count, "bar.stl", NULL, &error), "%s", cause);
    CHECK(error.status == TC_ERROR_FORMAT && strstr(error.message, "bar.stl: ") &&
              strstr(error.message, cause),
          "%s", error.message);
}

Test(stl, text_is_read_however_it_is_laid_out) {
    static const char *const CHANGES[][2] = {
        {"\n", "\r\n"},
        {"\n", "\r"},
        {"\n", " "},
        {"\n", "\n \t\n\n"},
        {"vertex", "VERTEX"},
        {"facet", "Facet"},
        {"10.5", "10,5"},
        {"10.5", "+1.05E+001"},
        {"10.5", "1.05D1"},
        {"vertex 0", "vertex -0.0"},
        {"normal 0 0 0", "normal nan -1.#IND00 inf"},
        {"normal 0 0 0", "normal"},
        {" normal 0 0 0", ""},
        {"endsolid part\n", ""},
        {"solid part\n", "solid\n"},
        {"solid part", "solid my facet vertex part"},
        {"solid part", "solid \xE9\x9B\xB6\xFF"},
        {"endloop", "endloop of a facet"},
        {"endloop", "end loop"},
        {"endfacet\nfacet", "endfacet\nendsolid a\nsolid b\nfacet"},
    };
    for (int i = 0; i < TC_COUNT(CHANGES); i++)
        check_reads_bar(bytes_of(replaced(bar_text(), CHANGES[i][0], CHANGES[i][1])), "");
    check_reads_bar(bytes_of(strchr(bar_text(), '\n')), "");
}

Test(stl, text_is_read_in_each_encoding) {
    tc_text marked = {.arena = arena};
    tc_print(&marked, "\xEF\xBB\xBF%s", bar_text());
    check_reads_bar(bytes_of(marked.chars), "");
    tc_bytes text = bytes_of(bar_text());
    for (size_t low = 0; low < 2; low++) {
        unsigned char *wide = TC_NEW(arena, unsigned char, 2 * text.count + 2);
        wide[low] = 0xFF;
        wide[1 - low] = 0xFE;
        for (size_t i = 0; i < text.count; i++)
            wide[2 + 2 * i + low] = text.at[i];
        check_reads_bar((tc_bytes){wide, 2 * text.count + 2}, "");
        check_reads_bar((tc_bytes){wide + 2, 2 * text.count}, "");
    }
}

/// The text is several windows long, and the blanks move every word across their ends.
Test(stl, long_text_is_read_wherever_the_window_ends) {
    tc_points3 soup = prism(arena, regular_polygon(arena, 400, 10), 50);
    const char *plain = (const char *)text_stl(arena, soup, "%.9e").at;
    tc_mesh *first = tc_mesh_parse(plain, strlen(plain), NULL, NULL, NULL);
    static const char *const LINE_ENDS[] = {"\n", "\r\n", "\r", " \n"};
    const char *body = NULL;
    for (int trial = 0; trial < 24; trial++) {
        body = trial % 6 ? body : replaced(plain, "\n", LINE_ENDS[trial / 6]);
        tc_text text = {.arena = arena};
        tc_print(&text, "%*s%s", 1 + roll(rng, 200), "", body);
        tc_mesh *mesh = tc_mesh_parse(text.chars, text.length, NULL, NULL, NULL);
        CHECK(mesh && mesh->warnings.count == 0 && mesh->solid.volume == first->solid.volume);
        tc_mesh_free(mesh);
        tc_print(&text, "vertex 1");
        check_refused(bytes_of(text.chars), "line 11175: expected \"facet\"");
    }
    tc_mesh_free(first);
}

static tc_mesh *read_on(tc_bytes bytes, bool from_file, int threads, tc_error *error) {
    char path[] = "/tmp/terracut-stl-XXXXXX";
    tc_options options = {.threads = threads};
    if (!from_file)
        return tc_mesh_parse_with(bytes.at, bytes.count, NULL, &options, error);
    int file = mkstemp(path);
    CHECK(write(file, bytes.at, bytes.count) == (ssize_t)bytes.count && close(file) == 0);
    tc_mesh *mesh = tc_mesh_read_with(path, &options, error);
    unlink(path);
    return mesh;
}

static void check_same_solid(const tc_solid *a, const tc_solid *b) {
    CHECK(a->surface.points.count == b->surface.points.count &&
          a->surface.corners.count == b->surface.corners.count);
    for (int side = 0; side < a->surface.corners.count; side++)
        CHECK(v3_same(a->surface.points.at[side_tail(&a->surface, side)],
                      b->surface.points.at[side_tail(&b->surface, side)]));
    CHECK(a->volume == b->volume && v3_same(a->centroid, b->centroid) &&
          a->tolerance == b->tolerance);
}

/// The files have several stretches. A text without "endfacet" can be neither divided nor read the
/// quick way.
Test(stl, stretches_and_threads_change_nothing) {
    tc_points3 soup = prism(arena, regular_polygon(arena, 50, 10), 50);
    for (int k = 0; k < 4; k++)
        soup = subdivided(arena, soup);
    const char *text = (const char *)text_stl(arena, soup, "%.17e").at;
    char *undivided = (char *)text_stl(arena, soup, "%.17e").at;
    for (char *at = undivided; *at; at++) // strstr() would measure all of it each time under ASan
        if (at[0] == 'e' && at[1] == 'n' && at[2] == 'd' && at[3] == 'f')
            memset(at, ' ', strlen("endfacet"));
    tc_bytes forms[] = {bytes_of(text), bytes_of(undivided), binary_stl(arena, soup)};
    CHECK(forms[0].count > 12 << 20 && soup.count / 3 > 1 << 15);
    tc_error error = {0};
    tc_mesh *plain = read_on(forms[1], false, 1, &error),
            *binary = read_on(forms[2], false, 1, &error);
    for (int k = 0; k < 3; k += 2) {
        tc_mesh *mesh = read_on(forms[k], true, 3, &error);
        CHECK(mesh && plain && binary && mesh->warnings.count == 0 &&
                  mesh->source.triangles == soup.count / 3,
              "%s", error.message);
        check_same_solid(&mesh->solid, &(k == 0 ? plain : binary)->solid);
        tc_mesh_free(mesh);
    }
    tc_mesh_free(plain);
    tc_mesh_free(binary);

    char *fault = strstr((char *)text + (9 << 20), "vertex"), cause[64];
    int line = 1;
    for (const char *at = text; at < fault; at++)
        line += *at == '\n';
    fault[strlen("vertex ") + 1] = 'x';
    snprintf(cause, sizeof cause, "line %d: expected a finite number", line);
    CHECK(!read_on(forms[0], true, 3, &error) && strstr(error.message, cause), "%s", error.message);
}

Test(stl, bad_text_is_refused_with_its_line) {
    check_refused(bytes_of(""), "empty");
    check_refused(bytes_of("solid a\nendsolid a\n"), "no triangles");
    check_refused(bytes_of(replaced(bar_text(), "facet normal", "facit normal")),
                  "line 4: expected \"facet\"");
    check_refused(bytes_of("ply\nformat ascii 1.0\n"), "a PLY file");
    check_refused(bytes_of("hello"), "not an STL");
    check_refused(bytes_of(replaced(bar_text(), "vertex", "vertex nan")),
                  "line 4: expected a finite number");
    check_refused(bytes_of(replaced(bar_text(), "10.5", "1e999")), "finite number");
    check_refused(bytes_of(replaced(bar_text(), "10.5", "1e200")), "from the origin");
    check_refused(bytes_of(replaced(bar_text(), "10.5", "1,010.5")), "finite number");
    check_refused(bytes_of(replaced(bar_text(), "10.5", "10 5")), "expected \"vertex\"");
    check_refused(bytes_of(replaced(bar_text(), "endloop", "vertex 1 2 3 endloop")),
                  "line 2: a facet has 4 corners");
    check_refused((tc_bytes){bytes_of(bar_text()).at, 60}, "cut short");
}

Test(stl, binary_is_read_whatever_its_header_says) {
    tc_bytes bytes = binary_stl(arena, bar());
    unsigned char *header = (unsigned char *)bytes.at;
    check_reads_bar(bytes, "");
    snprintf((char *)header, 81, "%-80s", "solid bar\n");
    header[80] = 12;
    check_reads_bar(bytes, "");
    check_reads_bar((tc_bytes){bytes.at, bytes.count + 1}, "trailing_bytes ");
    check_reads_bar((tc_bytes){bytes.at, bytes.count + 50}, "trailing_bytes ");
    check_refused((tc_bytes){bytes.at, bytes.count - 7}, "cut short");
    for (int count = 0; count < 20; count += 5) {
        header[80] = (unsigned char)count;
        check_reads_bar(bytes, "facet_count ");
    }
    memset(header + 84 + 50 + 12, 0xFF, 4);
    check_refused(bytes, "facet 2 has a coordinate that is not a finite number");
}

Test(stl, damaged_bytes_never_crash_the_reader) {
    tc_bytes forms[] = {binary_stl(arena, bar()), bytes_of(bar_text())};
    for (int trial = 0; trial < 300; trial++) {
        tc_bytes form = forms[trial % 2];
        size_t size = trial % 3 ? form.count : (size_t)roll(rng, (int)form.count);
        unsigned char *copy = TC_NEW(arena, unsigned char, size);
        memcpy(copy, form.at, size);
        for (int k = 0; size > 0 && k < 3; k++)
            copy[roll(rng, (int)size)] = (unsigned char)roll(rng, 256);
        tc_error error = {0};
        tc_mesh *mesh = tc_mesh_parse(copy, size, "bar.stl", NULL, &error);
        char *json = mesh ? tc_inspect_json(mesh, NULL, &error) : NULL;
        CHECK(json || (error.status == TC_ERROR_FORMAT && !mesh), "%s", error.message);
        free(json);
        tc_mesh_free(mesh);
    }
}

Test(stl, numbers_agree_with_strtod) {
    static const char *const FORMATS[] = {"%.6g", "%.9e", "%.4f", "%.17g", "%.30f"};
    for (int trial = 0; trial < 5000; trial++) {
        char word[100];
        snprintf(word, sizeof word, FORMATS[trial % 5],
                 uniform(rng, -1, 1) * pow(10, roll(rng, 12) - 6));
        double value, wanted = strtod(word, NULL);
        CHECK(tc_parse_decimal(bytes_of(word), &value, &(tc_precision){0}), "%s", word);
        CHECK(fabs(value - wanted) <= (trial % 5 < 3 ? 0 : 1e-15 * fabs(wanted)), "%s", word);
    }
}

static double tolerance_as(tc_points3 soup, const char *number) {
    tc_bytes bytes = text_stl(arena, soup, number);
    tc_mesh *mesh = tc_mesh_parse(bytes.at, bytes.count, NULL, NULL, NULL);
    double tolerance = mesh->source.tolerance;
    tc_mesh_free(mesh);
    return tolerance;
}

Test(stl, the_tolerance_follows_the_digits_written) {
    tc_points3 soup = tumbled(
        arena, bar(), &(tc_frame){{200, 0, 0}, {0.6, 0.8, 0}, {-0.8, 0.6, 0}, {0, 0, 1}}, rng);
    soup =
        tumbled(arena, soup, &(tc_frame){{0.1234567, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, rng);
    CHECK_NEAR(tolerance_as(soup, "%.6g"), 8 * 5e-4, 1e-9);
    CHECK_NEAR(tolerance_as(soup, "%.3f"), 8 * 5e-4, 1e-9);
    CHECK(tolerance_as(soup, "%.9g") < 5e-4);
    CHECK(tolerance_as(bar(), "%g") < 5e-4, "short numbers are exact");
}
