// Numbers, the JSON reader and escaping, against the C library and cJSON.
#include "io/json.h"
#include "io/json_reader.h"
#include "io/number.h"
#include "io/xml.h"
#include "support/suite.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

SUITE(json);

static const cJSON *parse(const char *text, tc_error *error) {
    return tc_json_parse(arena, (tc_bytes){(const unsigned char *)text, strlen(text)}, 1, error);
}

static void check_round_trip(double value) {
    char text[TC_NUMBER_ROOM], plain[32];
    CHECK(*tc_put_number(text, value) == '\0');
    CHECK(strtod(text, NULL) == value, "%s for %a", text, value);
    const cJSON *read = parse(text, NULL);
    CHECK(read && read->valuedouble == value, "%s for %a", text, value);
    snprintf(plain, sizeof plain, "%.15g", value);
    CHECK(strtod(plain, NULL) != value || strcmp(plain, text) == 0, "%s for %s", text, plain);
    tc_arena_free(arena);
}

Test(json, numbers_read_back_exactly_and_short_ones_stay_short) {
    for (int i = 0; i < 30000; i++) {
        double value = ldexp(uniform(rng, -1, 1), roll(rng, 90) - 30) / 3;
        check_round_trip(value);
        check_round_trip(tc_round_to(value, roll(rng, 14) - 2) + 0.0);
    }
    for (int power = -1074; power < 1024; power++) {
        double edges[] = {ldexp(1, power), pow(10, power % 300)};
        for (int k = 0; k < 2; k++) {
            check_round_trip(-edges[k]);
            check_round_trip(nextafter(edges[k], 0));
            check_round_trip(nextafter(edges[k], INFINITY));
        }
    }
    check_round_trip(-DBL_MAX);
}

Test(json, points_print_as_cjson_prints_them) {
    tc_json json = {.arena = arena, .length_places = 6};
    cJSON *points = tc_json_points(&json, RING({0.1234567, -1e-9}, {2e-5, 1e9}, {NAN, -7}));
    char *text = cJSON_Print(points);
    cr_assert_str_eq(text, "[[0.123457, 0], [2e-05, 1000000000], [null, -7]]");
    free(text);
    cJSON_Delete(points);
}

/// cJSON is the more lenient, so whatever is read must be read by it too, and as the same.
Test(json, damaged_texts_are_refused_or_read_as_cjson_reads_them) {
    static const char SOUND[] = "{\"a\": [1, -2.5e+3, 0.125, [], {}, [true, false, null]],\r\n"
                                "\"b\\n\": {\"c\": \"\\u00e9\\ud83d\\ude00\\\"\xC3\xA9\"}}";
    int accepted = 0;
    for (int i = 0; i < 20000; i++) {
        char text[sizeof SOUND];
        memcpy(text, SOUND, sizeof text);
        for (int changes = i > 0 ? 1 + roll(rng, 2) : 0; changes > 0; changes--)
            text[roll(rng, sizeof text - 1)] = SOUND[roll(rng, sizeof text)];
        tc_error error;
        const cJSON *tree = parse(text, &error);
        CHECK(tree || (i > 0 && strncmp(error.message, "line ", 5) == 0), "%s", text);
        cJSON *theirs = tree ? cJSON_ParseWithOpts(text, NULL, true) : NULL;
        CHECK(!tree || cJSON_Compare(tree, theirs, true), "%s", text);
        accepted += tree != NULL;
        cJSON_Delete(theirs);
        tc_arena_free(arena);
    }
    CHECK(accepted > 1000, "%d", accepted);
}

Test(json, an_error_names_the_line_and_the_cause) {
    static const char *const CASES[][3] = {
        {"", "line 1:", "the text ends"},
        {"[1,\n2,\r\n3,\r]", "line 4:", "a comma stands before ']' (column 1)"},
        {"{}\n{}", "line 2:", "expected nothing more"},
        {"[1e999]", "line 1:", "too large (column 2)"},
        {"[NaN]", "line 1:", "found 'NaN]'"},
        {"[1,05]", "line 1:", "needless 0"},
        {"{'a': 1}", "line 1:", "double quotes"},
        {"\n[\"caf\xE9\"]", "line 2:", "save it as UTF-8"},
        {"[\"\\u0000\"]", "line 1:", "no character"},
        {"[\"\\ud83d\"]", "line 1:", "no character"},
        {"[\"C:\\parts\"]", "line 1:", "backslash"},
    };
    for (int i = 0; i < TC_COUNT(CASES); i++) {
        tc_error error = {0};
        CHECK(!parse(CASES[i][0], &error) && strstr(error.message, CASES[i][1]) &&
                  strstr(error.message, CASES[i][2]),
              "%s: %s", CASES[i][0], error.message);
    }
}

Test(json, nesting_is_limited) {
    for (int depth = TC_JSON_MOST_DEPTH; depth <= TC_JSON_MOST_DEPTH + 1; depth++) {
        char *text = TC_NEW(arena, char, 2 * depth + 1);
        memset(text, '[', depth);
        memset(text + depth, ']', depth);
        tc_error error = {0};
        CHECK(depth > TC_JSON_MOST_DEPTH ? !parse(text, &error) && strstr(error.message, "nested")
                                         : parse(text, &error) != NULL);
    }
}

Test(json, words_are_escaped_for_xml) {
    tc_text text = {.arena = arena};
    tc_print_escaped(&text, "<a b=\"c\" d='&'>\x01\n\xFF\xEF\xBF\xBF\xC3\xA9");
    cr_assert_str_eq(text.chars, "&#60;a b=&#34;c&#34; d=&#39;&#38;&#39;&#62;?&#10;??\xC3\xA9");
}
