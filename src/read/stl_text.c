// Text STL, read as a stream of words, so that case, spacing and line ends do not matter.
#include "io/words.h"
#include "read/stl.h"

#include <stdint.h>
#include <string.h>

enum {
    LOOKAHEAD = 1024,     ///< more than the longest word that means anything
    OPENING_BYTES = 4096, ///< in which a text has to show what it is
    STRETCH_BYTES = 4 << 20,
    MOST_WAITING = 1 << 15 ///< corners, where a text is read in one go
};

/// The window is followed by blanks, so a word can be scanned without looking out for the end.
typedef struct {
    tc_stream *stream;
    const unsigned char *at, *end; ///< what is left of the window
    tc_bytes word;                 ///< the current one; empty at the end of the text
    long line;                     ///< that it is on
} scanner;

static scanner scan(tc_stream *stream) {
    tc_bytes window = stream->window;
    return (scanner){.stream = stream, .at = window.at, .end = window.at + window.count, .line = 1};
}

/// Keeps `count` bytes from `at`, and reads on behind them. A text that is too long ends here.
static const unsigned char *refill(scanner *s, const unsigned char *at, size_t count) {
    s->stream->window = (tc_bytes){at, count};
    s->stream->ended |= s->stream->passed > TC_MOST_TEXT_BYTES;
    tc_stream_refill(s->stream);
    s->end = s->stream->window.at + s->stream->window.count;
    return s->stream->window.at;
}

/// Eight bytes, with the first one lowest.
static inline uint64_t eight_at(const unsigned char *at) {
    return at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16 | (uint64_t)at[3] << 24 |
           (uint64_t)at[4] << 32 | (uint64_t)at[5] << 40 | (uint64_t)at[6] << 48 |
           (uint64_t)at[7] << 56;
}

static const uint64_t EACH = 0x0101010101010101U;

/// Its lowest bit that is set, if any, is the top one of the first byte that is less than `limit`.
static inline uint64_t bytes_below(uint64_t bytes, unsigned limit) {
    return (bytes - limit * EACH) & ~bytes & 0x80 * EACH;
}

/// The first blank, which is any byte up to a space.
static inline const unsigned char *end_of_word(const unsigned char *at) {
    for (;; at += 8) {
        uint64_t blanks = bytes_below(eight_at(at), ' ' + 1);
        if (blanks)
            return at + __builtin_ctzll(blanks) / 8;
    }
}

/// Passes blanks as far as `limit`, and counts the lines that they end.
static inline const unsigned char *skip_blanks(scanner *s, const unsigned char *at,
                                               const unsigned char *limit) {
    for (; at < limit && *at <= ' '; at++)
        if (*at != ' ')
            s->line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return at;
}

/// advance(), for a word that may run past the window. Of a very long one, only the start is kept.
static void advance_with_care(scanner *s) {
    while (!s->stream->ended && s->end - s->at <= LOOKAHEAD) {
        s->at = refill(s, s->at, (size_t)(s->end - s->at));
        s->at = skip_blanks(s, s->at, s->end - !s->stream->ended);
    }
    s->word.at = skip_blanks(s, s->at, s->end);
    while ((s->at = end_of_word(s->word.at)) == s->end && !s->stream->ended)
        s->word.at = refill(s, s->word.at, LOOKAHEAD);
    s->word.count = (size_t)(s->at - s->word.at);
}

static inline void advance(scanner *s) {
    const unsigned char *start = skip_blanks(s, s->at, s->end - 1), *end = end_of_word(start);
    if (s->end - end > 1) {
        s->word = (tc_bytes){start, (size_t)(end - start)};
        s->at = end;
    } else {
        s->at = start;
        advance_with_care(s);
    }
}

/// `keyword` has up to eight lower-case letters and spaces. No blank turns into a letter.
static inline bool spells(const unsigned char *at, const char *keyword) {
    unsigned char wanted[8] = {0};
    size_t length = strlen(keyword);
    memcpy(wanted, keyword, length);
    return ((eight_at(at) | 0x20 * EACH) ^ eight_at(wanted)) << (64 - 8 * length) == 0;
}

static inline bool starts(const scanner *s, const char *keyword) {
    return spells(s->word.at, keyword);
}

static inline bool is(const scanner *s, const char *keyword) {
    return s->word.count == strlen(keyword) && starts(s, keyword);
}

/// A name may hold any word, so "facet" counts only when the right one follows it. Moves on by one
/// word in any case.
static inline bool pass_facet(scanner *s) {
    bool facet = is(s, "facet");
    advance(s);
    return facet && (s->word.count == 0 || starts(s, "normal") || is(s, "outer"));
}

bool tc_is_text_stl(tc_bytes text) {
    if (text.count == 0)
        return false;
    unsigned char opening[OPENING_BYTES + TC_WINDOW_PADDING] = {0};
    size_t count = text.count < OPENING_BYTES ? text.count : OPENING_BYTES;
    tc_stream stream = {.window = {memcpy(opening, text.at, count), count}, .ended = true};
    scanner s = scan(&stream);
    // A binary file has NULs in its first facets. A text has them, if at all, in its name or after
    // it.
    advance(&s);
    if (!memchr(opening, 0, count) && starts(&s, "solid"))
        return true;
    while (s.word.count > 0 && !pass_facet(&s))
        continue;
    while (s.word.count > 0 && !is(&s, "vertex"))
        advance(&s);
    return s.word.count > 0;
}

static bool fail_at(const scanner *s, const char *expected, tc_error *error) {
    if (s->at == s->end)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "the file is cut short: it ends inside a facet, on line %ld", s->line);
    return tc_fail(error, TC_ERROR_FORMAT, "line %ld: expected %s, found \"%.31s\"", s->line,
                   expected, tc_excerpt_of(s->word).chars);
}

static inline int add_point(tc_desk *d, const double values[3], tc_spelling spelt) {
    TC_PUSH(&d->arena, d->surface.points, (tc_vec3){values[0], values[1], values[2]});
    TC_PUSH(&d->arena, d->spellings, spelt);
    return d->surface.points.count - 1;
}

// The usual layout, with a statement on each line, is read without the scanner. These functions
// take a place in the window and return the next, or NULL where the layout is another or the window
// ends.

/// From the end of a line to the first word of the next.
static inline const unsigned char *next_line(const unsigned char *at) {
    at += *at == '\r';
    if (*at++ != '\n')
        return NULL;
    uint64_t others = eight_at(at) ^ ' ' * EACH;
    at += others ? __builtin_ctzll(others) / 8 : 8;
    while (*at == ' ' || *at == '\t')
        at++;
    return at;
}

/// The same past a normal. Each keyword has a letter with both of the bits 0x42, and no number
/// does.
static inline const unsigned char *pass_normal(const unsigned char *at) {
    for (;; at += 8) {
        uint64_t bytes = eight_at(at),
                 stops = bytes_below(bytes, ' ') | (bytes & bytes << 5 & 0x40 * EACH);
        if (stops)
            return next_line(at + __builtin_ctzll(stops) / 8);
    }
}

static bool parse_point(tc_desk *d, const unsigned char *at, const unsigned char *end,
                        double values[3]) {
    for (int k = 0; k < 3; k++) {
        while (*at == ' ')
            at++;
        const unsigned char *start = at;
        at = end_of_word(start);
        if (!tc_parse_decimal((tc_bytes){start, (size_t)(at - start)}, &values[k],
                              &d->stretch.precision))
            return false;
    }
    return tc_trim((tc_bytes){at, (size_t)(end - at)}).count == 0;
}

/// It is quicker to know a line again than to read its numbers.
static inline const unsigned char *read_vertex(tc_desk *d, const unsigned char *at, int *point) {
    tc_spelling spelt = {0};
    uint64_t hash = 0, ends = 0;
    int count = 0;
    for (; !ends; count++) {
        uint64_t bytes = eight_at(at + 8 * count);
        ends = bytes_below(bytes, ' ');
        bytes &= ends ? (ends & -ends) / 0x80 - 1 : UINT64_MAX;
        spelt.words[count % TC_SPELLING_WORDS] = bytes;
        hash = (hash << 23 | hash >> 41) + bytes;
    }
    const unsigned char *end = at + 8 * (count - 1) + __builtin_ctzll(ends) / 8,
                        *next = next_line(end);
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
    *point =
        count > TC_SPELLING_WORDS || end == at ? -1 : recall(d->latest, hash, d->spellings.count);
    uint64_t differs = *point < 0;
    for (int i = 0; *point >= 0 && i < count; i++)
        differs |= d->spellings.at[*point].words[i] ^ spelt.words[i];
    if (!next || !differs)
        return next;
    double values[3];
    if (!parse_point(d, at, end, values))
        return NULL;
    *point = add_point(d, values, count > TC_SPELLING_WORDS ? (tc_spelling){0} : spelt);
    remember(d->latest, hash, *point);
    return next;
}

static inline const unsigned char *read_usual_facet(tc_desk *d, const unsigned char *at) {
    int points[3];
    at = spells(at, "facet no") && spells(at + 8, "rmal ") ? pass_normal(at + 12) : NULL;
    at = at && spells(at, "outer lo") && spells(at + 8, "op") ? next_line(at + 10) : NULL;
    for (int k = 0; k < 3; k++)
        at = at && spells(at, "vertex") && at[6] == ' ' ? read_vertex(d, at + 7, &points[k]) : NULL;
    at = at && spells(at, "endloop") ? next_line(at + 7) : NULL;
    at = at && spells(at, "endfacet") ? next_line(at + 8) : NULL;
    for (int k = 0; at && k < 3; k++)
        TC_PUSH(&d->arena, d->surface.corners, points[k]);
    return at;
}

/// Reads on from the current word for as long as the layout is the usual one.
static bool read_usual_facets(scanner *s, tc_desk *d) {
    const int LINES = 7;
    const unsigned char *at = s->word.at;
    for (const unsigned char *next; (next = read_usual_facet(d, at)) != NULL; at = next)
        s->line += LINES;
    if (at == s->word.at)
        return false;
    s->at = at;
    advance(s);
    return true;
}

// Any layout

/// Starts at the word "vertex", and stops at its last number.
static bool read_corner(scanner *s, tc_desk *d, tc_error *error) {
    double values[3];
    for (int k = 0; k < 3; k++) {
        advance(s);
        if (!tc_parse_decimal(s->word, &values[k], &d->stretch.precision))
            return fail_at(s, "a finite number", error);
    }
    int point = add_point(d, values, (tc_spelling){0});
    TC_PUSH(&d->arena, d->surface.corners, point);
    return true;
}

static inline bool at_facet_end(const scanner *s) {
    return starts(s, "end") || is(s, "facet");
}

/// Starts at the word after "facet", which is on `line`.
static bool read_facet(scanner *s, long line, tc_desk *d, tc_error *error) {
    const int MOST_COUNTED = 1000;
    while (s->word.count > 0 && !is(s, "vertex") && !at_facet_end(s))
        advance(s); // past the normal, in whatever form
    int count = 0;
    for (; is(s, "vertex") && count < MOST_COUNTED; count++, advance(s))
        if (!read_corner(s, d, error))
            return false;
    if (!at_facet_end(s))
        return fail_at(s, "\"vertex\" or \"endloop\"", error);
    return count == 3 ||
           tc_fail(error, TC_ERROR_FORMAT, "line %ld: a facet has %d corner%s instead of 3", line,
                   count, tc_plural(count));
}

/// Reads all of `text`, which starts on `first_line`. If there is an intake, it takes the facets as
/// they come.
static bool read_facets(tc_stream *text, long first_line, tc_desk *d, tc_intake *intake) {
    tc_error *error = intake ? intake->reading->error : NULL;
    scanner s = scan(text);
    s.line = first_line;
    long name_line = 0;
    bool read = true;
    for (advance(&s); read && s.word.count > 0 && !tc_exhausted(&d->arena);) {
        long line = s.line;
        if (starts(&s, "solid") || starts(&s, "endsolid"))
            name_line = line;
        if (is(&s, "vertex") && line != name_line)
            read = fail_at(&s, "\"facet\"", error);
        else if (!read_usual_facets(&s, d) && pass_facet(&s))
            read = read_facet(&s, line, d, error);
        if (read && intake && d->surface.corners.count >= MOST_WAITING && !tc_exhausted(&d->arena))
            read = tc_clear_desk(d, intake);
    }
    d->stretch.lines = s.line - first_line;
    return read && !tc_exhausted(&d->arena) && (!intake || tc_clear_desk(d, intake));
}

/// The place where stretch `index` starts: between two facets, or 0 if none is found nearby.
static size_t start_of_stretch(tc_desk *d, const tc_stream *text, int index) {
    size_t from = (size_t)index * STRETCH_BYTES;
    if (from + STRETCH_BYTES > text->size)
        return text->size;
    if (!tc_stream_part(&d->arena, text, from, from + OPENING_BYTES, &d->part))
        return 0;
    tc_bytes rest = d->part.window, before = {0};
    tc_take_word(&rest); // which may be the end of one
    for (tc_bytes word; (word = tc_take_word(&rest)).count > 0; before = word) {
        tc_bytes after = rest;
        if (tc_is_among(before, "endfacet") && tc_is_among(word, "facet") &&
            tc_is_among(tc_take_word(&after), "normal"))
            return from + (size_t)(word.at - d->part.window.at);
    }
    return 0;
}

static void read_stretch(tc_desk *d, const tc_stream *text, int index) {
    // A byte-order mark may have been taken off the window.
    size_t from = index > 0 ? start_of_stretch(d, text, index) : text->passed - text->window.count;
    size_t to = d->stretch.end = start_of_stretch(d, text, index + 1);
    d->stretch.is_read = from < to && (from > 0 || index == 0) &&
                         tc_stream_part(&d->arena, text, from, to, &d->part) &&
                         read_facets(&d->part, 1, d, NULL) && d->part.passed == to - from;
}

// What cannot be read in stretches is read in one go, which also finds the line of an error.
bool tc_read_text_stl(tc_stream *text, tc_intake *intake) {
    tc_reading *r = intake->reading;
    tc_stretch sum = {0};
    tc_desk *d = TC_NEW(r->scratch, tc_desk, 1);
    if (!d ||
        !tc_read_stretches(text, (int)(text->size / STRETCH_BYTES), read_stretch, intake, &sum))
        return false;
    d->arena = tc_scratch(r->scratch);
    d->stretch = sum;
    tc_stream *rest = sum.end > 0 ? &d->part : text;
    bool read = (rest == text || tc_stream_part(&d->arena, text, sum.end, text->size, rest)) &&
                read_facets(rest, 1 + sum.lines, d, intake);
    text->failure = rest->failure;
    tc_arena_free(&d->arena);
    intake->rounding = tc_rounding_of(&d->stretch.precision);
    return tc_stream_within(text, TC_MOST_TEXT_BYTES, r->error) && read;
}
