// Every kind of text gives the same result in any encoding, with any line ends, in any locale.
#include "support/suite.h"
#include "terracut/outline.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <uchar.h>
#include <unistd.h>

SUITE(encodings);

/// What the library makes of a file: all its results as one text, or the error.
typedef const char *reader(tc_bytes bytes);

static const char *joined(char *first, char *second, const tc_error *error) {
    tc_text text = {.arena = arena};
    tc_print(&text, "%s%s", first ? first : error->message, second ? second : "");
    free(first);
    free(second);
    return text.chars;
}

static const char *plan_text(tc_mesh *mesh, tc_profile *profile, tc_error *error) {
    tc_plan *plan = mesh && profile ? tc_plan_create(mesh, profile, NULL, error) : NULL;
    const char *text = joined(plan ? tc_plan_json(plan, error) : NULL,
                              plan ? tc_plan_svg(plan, error) : NULL, error);
    tc_plan_free(plan);
    tc_mesh_free(mesh);
    tc_profile_free(profile);
    return text;
}

static const char *read_part(tc_bytes bytes) {
    tc_error error;
    return plan_text(tc_mesh_parse(bytes.at, bytes.count, "part", NULL, &error),
                     tc_profile_load(NULL, &error), &error);
}

/// The profile comes through standard input, so that its name is always the same.
static const char *read_profile(tc_bytes bytes) {
    FILE *file = tmpfile();
    CHECK(file && fwrite(bytes.at, 1, bytes.count, file) == bytes.count && fflush(file) == 0);
    CHECK(dup2(fileno(file), STDIN_FILENO) == STDIN_FILENO && fclose(file) == 0);
    rewind(stdin);
    tc_error error;
    return plan_text(mesh_of(prism(arena, RING({0, 0}, {9, 0}, {0, 9}), 50)),
                     tc_profile_load("-", &error), &error);
}

static const char *read_shape(tc_bytes bytes) {
    tc_error error;
    tc_shape *shape = tc_shape_parse(bytes.at, bytes.count, "shape", NULL, &error);
    const char *text = joined(shape ? tc_shape_json(shape, &error) : NULL,
                              shape ? tc_shape_svg(shape, &error) : NULL, &error);
    tc_shape_free(shape);
    return text;
}

#define FACET(a, b, c)                                                                             \
    "FACET NORMAL 0 0 0\nOUTER LOOP\nVERTEX " a "\nVERTEX " b "\nVERTEX " c "\nENDLOOP\nENDFACET"  \
    "\n"

static const struct {
    reader *read;
    const char32_t *text;
    const char *expected;
} SAMPLES[] = {
    {read_part,
     U"SOLID Größe 𝄞\n" FACET("0 0 0", "0 9.5 0", "40.25 0 0") FACET("0 0 0", "40.25 0 0", "0 0 8")
         FACET("0 0 0", "0 0 8", "0 9.5 0") FACET("40.25 0 0", "0 9.5 0", "0 0 8") "ENDSOLID\n",
     "509.8333"},
    {read_part, U"solid\n" FACET("0 0 0", "1.5 x 0", "0 1 0"), "line 5: expected a finite number"},
    {read_profile, U"{\n\"name\": \"Größe 𝄞\",\n\"layer_height_mm\": 0.125\n}\n", "Größe 𝄞"},
    {read_part,
     U"# Größe\nv 0 0 0\nv 0 9.5 0\nv 40.25 0 0\nv 0 0 8\nf 1 2 \\\n3\nf 1 3 4\nf 1 4 2\nf -2 -3 "
     U"-1\n",
     "509.8333"},
    {read_part, U"o Größe\nv 0 0 0\n\nv 1.5 x 0\n", "line 4: expected a finite number"},
    {read_shape,
     U"999\nGröße\n  0\nSECTION\n  2\nENTITIES\n  0\nCIRCLE\n  8\n\n 40\n2.25\n  0\nENDSEC\n  "
     U"0\nEOF\n",
     "[-2.25, 0, 1]"},
    {read_shape, U"0\nSECTION\n2\nENTITIES\n0\nLINE\n11\n1.5\n0\nENDSEC\n",
     "line 6: the outline does not close"},
    {read_profile, U"{\n\"type\": \"process\",\n\"layer_height\": 0.125\n}\n", "0.125"},
    {read_profile, U"; Größe\nG1 X0\n; max_print_height = 180.5\n", "180.5"},
    {read_profile, U"{}", "0.2"},
    {read_profile, U"{\n\"nozzle_mm\": 0.4,\n\"layer_height_mm\": 0,125\n}\n", "line 3: "},
    {read_profile, U"# Größe\nbed_shape = 0x0,180.5x0,180.5x99,0x99\nlayer_height = 0.125\n",
     "180.5"},
    {read_shape, U"{\"𝄞\": 1,\n\"rings\": [[[0.5, 0],\n[2.25e1, 1.5e-9, 0.25],\n[0, 7]]]}\n",
     "[22.5, 1.5e-09, 0.25]"},
    {read_shape, U"{\n\"rings\":\n[[[0.5; 0]]]}\n", "line 3: this is not valid JSON"},
    {read_shape, U"{\"rings\": [[[0, 0], [1, 1], [1, 0], [0, 1]]]}", "at (0.5, 0.5)"},
};

typedef struct {
    int width; ///< of a code unit
    bool big_endian, marked;
    const char *line_end;
} form;

typedef TC_LIST(unsigned char) byte_list;

static void put_unit(byte_list *bytes, form f, unsigned unit) {
    for (int k = 0; k < f.width; k++)
        TC_PUSH(arena, *bytes, (unsigned char)(unit >> 8 * (f.big_endian ? f.width - 1 - k : k)));
}

static void put_character(byte_list *bytes, form f, unsigned code) {
    if (f.width == 1) {
        unsigned char units[4], *end = tc_put_utf8(units, code);
        for (const unsigned char *at = units; at < end; at++)
            put_unit(bytes, f, *at);
    } else if (f.width == 2 && code > 0xFFFF) {
        put_unit(bytes, f, 0xD800 + (code - 0x10000) / 1024);
        put_unit(bytes, f, 0xDC00 + code % 1024);
    } else {
        put_unit(bytes, f, code);
    }
}

static tc_bytes encoded(const char32_t *text, form f) {
    byte_list bytes = {0};
    if (f.marked)
        put_character(&bytes, f, 0xFEFF);
    for (; *text; text++) {
        for (const char *at = f.line_end; *text == '\n' && *at; at++)
            put_character(&bytes, f, (unsigned char)*at);
        if (*text != '\n')
            put_character(&bytes, f, *text);
    }
    return (tc_bytes){bytes.at, (size_t)bytes.count};
}

static const char *plain_result(int sample) {
    return SAMPLES[sample].read(encoded(SAMPLES[sample].text, (form){1, .line_end = "\n"}));
}

Test(encodings, marks_widths_and_line_ends_change_nothing) {
    static const char *const LINE_ENDS[] = {"\n", "\r\n", "\r"};
    for (int i = 0; i < TC_COUNT(SAMPLES); i++) {
        const char *plain = plain_result(i);
        CHECK(strstr(plain, SAMPLES[i].expected), "sample %d: %s", i, plain);
        for (int k = 0; k < 36; k++) {
            form f = {1 << k % 3, k / 3 % 2, k / 6 % 2, LINE_ENDS[k / 12]};
            const char *result = SAMPLES[i].read(encoded(SAMPLES[i].text, f));
            CHECK(strcmp(result, plain) == 0, "sample %d in form %d: %s", i, k, result);
        }
    }
}

/// Turkish has a decimal comma, and the small form of its I is not i.
static void enter_turkish_locale(void) {
    char folder[] = "/tmp/terracut-locale-XXXXXX", command[200];
    CHECK(mkdtemp(folder));
    snprintf(command, sizeof command, "localedef -i tr_TR -f ISO-8859-9 %s/tr_TR", folder);
    bool entered =
        system(command) == 0 && setenv("LOCPATH", folder, 1) == 0 && setlocale(LC_ALL, "tr_TR");
    unsetenv("LOCPATH");
    snprintf(command, sizeof command, "rm -r %s", folder);
    CHECK(system(command) == 0 && entered, "this test needs the package locales");
    CHECK(strcmp(localeconv()->decimal_point, ",") == 0);
}

Test(encodings, the_locale_changes_nothing) {
    const char *plain[TC_COUNT(SAMPLES)];
    for (int i = 0; i < TC_COUNT(SAMPLES); i++)
        plain[i] = plain_result(i);
    enter_turkish_locale();
    for (int i = 0; i < TC_COUNT(SAMPLES); i++)
        CHECK(strcmp(plain_result(i), plain[i]) == 0, "sample %d: %s", i, plain_result(i));
}
