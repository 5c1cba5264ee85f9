// Text STL, read as a stream of words, so that case, spacing and line ends do not matter.
#include "io/decimal.h"
#include "io/stl.h"

#include <string.h>

typedef struct {
    tc_bytes rest;
    tc_bytes word; ///< the current one; empty at the end of the text
    long line;     ///< that it is on
} scanner;

static bool is_blank(unsigned char byte) {
    return byte <= ' ';
}

static void advance(scanner *s) {
    const unsigned char *at = s->rest.at, *end = at + s->rest.count;
    for (; at < end && is_blank(*at); at++)
        s->line += *at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n'));
    s->word.at = at;
    while (at < end && !is_blank(*at))
        at++;
    s->word.count = (size_t)(at - s->word.at);
    s->rest = (tc_bytes){at, (size_t)(end - at)};
}

static bool starts(const scanner *s, const char *keyword) {
    size_t length = strlen(keyword);
    for (size_t i = 0; i < length; i++)
        if (i == s->word.count || (s->word.at[i] | 0x20) != keyword[i])
            return false;
    return true;
}

static bool is(const scanner *s, const char *keyword) {
    return s->word.count == strlen(keyword) && starts(s, keyword);
}

/// A name may hold any word, so "facet" counts only when the right one follows it.
static bool at_facet(const scanner *s) {
    if (!is(s, "facet"))
        return false;
    scanner next = *s;
    advance(&next);
    return next.word.count == 0 || starts(&next, "normal") || is(&next, "outer");
}

bool tc_is_text_stl(tc_bytes text) {
    if (text.count == 0)
        return false;
    scanner s = {.rest = {text.at, text.count < 4096 ? text.count : 4096}};
    // A binary file has NULs in its first facets. A text has them, if at all, in its name or after
    // it.
    bool plain = !memchr(s.rest.at, 0, s.rest.count);
    advance(&s);
    if (plain && starts(&s, "solid"))
        return true;
    while (s.word.count > 0 && !at_facet(&s))
        advance(&s);
    while (s.word.count > 0 && !is(&s, "vertex"))
        advance(&s);
    return s.word.count > 0;
}

static bool fail_at(const scanner *s, const char *expected, tc_error *error) {
    if (s->rest.count == 0)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "the file is cut short: it ends inside a facet, on line %ld", s->line);
    char shown[32] = "";
    for (size_t i = 0; i < s->word.count && i + 1 < sizeof shown; i++)
        shown[i] = (char)(s->word.at[i] < 0x7F ? s->word.at[i] : '?');
    return tc_fail(error, TC_ERROR_FORMAT, "line %ld: expected %s, found \"%s\"", s->line, expected,
                   shown);
}

static bool read_corner(scanner *s, tc_vec3 *corner, tc_precision *precision, tc_error *error) {
    double values[3];
    for (int k = 0; k < 3; k++) {
        advance(s);
        if (!tc_parse_decimal(s->word, &values[k], precision))
            return fail_at(s, "a finite number", error);
    }
    *corner = (tc_vec3){values[0], values[1], values[2]};
    advance(s);
    return true;
}

static bool at_facet_end(const scanner *s) {
    return starts(s, "end") || is(s, "facet");
}

static bool read_facet(tc_arena *arena, scanner *s, tc_soup *soup, tc_precision *precision,
                       tc_error *error) {
    long line = s->line;
    do // past the normal, in whatever form
        advance(s);
    while (s->word.count > 0 && !is(s, "vertex") && !at_facet_end(s));
    int count = 0;
    for (tc_vec3 corner; is(s, "vertex"); count++) {
        if (!read_corner(s, &corner, precision, error))
            return false;
        TC_PUSH(arena, soup->corners, corner);
    }
    if (!at_facet_end(s))
        return fail_at(s, "\"vertex\" or \"endloop\"", error);
    return count == 3 ||
           tc_fail(error, TC_ERROR_FORMAT, "line %ld: a facet has %d corner%s instead of 3", line,
                   count, tc_plural(count));
}

bool tc_parse_text_stl(tc_arena *arena, tc_bytes text, tc_soup *soup, tc_error *error) {
    scanner s = {.rest = text, .line = 1};
    tc_precision precision = {0};
    long name_line = 0;
    for (advance(&s); s.word.count > 0;) {
        if (starts(&s, "solid") || starts(&s, "endsolid"))
            name_line = s.line;
        if (at_facet(&s)) {
            if (!read_facet(arena, &s, soup, &precision, error))
                return false;
        } else if (is(&s, "vertex") && s.line != name_line) {
            return fail_at(&s, "\"facet\"", error);
        } else {
            advance(&s);
        }
    }
    soup->rounding = tc_rounding_of(&precision);
    return !tc_exhausted(arena);
}
