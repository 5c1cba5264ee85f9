// Text STL, read as a stream of words, so that case, spacing and line ends do not matter.
#include "io/decimal.h"
#include "io/words.h"
#include "read/stl.h"

#include <stdint.h>
#include <string.h>

enum {
    LOOKAHEAD = 1024,     ///< more than the longest word that means anything
    OPENING_BYTES = 4096, ///< in which a text has to show what it is
    SPELLING_BYTES = 71,
    SPELLING_BITS = 12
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

/// The first blank, which is any byte up to a space. Taking 0x21 from it sets its top bit.
static inline const unsigned char *end_of_word(const unsigned char *at) {
    const uint64_t EACH = 0x0101010101010101U;
    for (;; at += 8) {
        uint64_t bytes = eight_at(at), blanks = (bytes - 0x21 * EACH) & ~bytes & 0x80 * EACH;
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

/// `keyword` has up to eight lower-case letters, none of which a blank turns into.
static inline bool starts(const scanner *s, const char *keyword) {
    unsigned char wanted[8] = {0};
    size_t length = strlen(keyword);
    memcpy(wanted, keyword, length);
    uint64_t lowered = eight_at(s->word.at) | 0x2020202020202020U;
    return (lowered ^ eight_at(wanted)) << (64 - 8 * length) == 0;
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

/// A line from "vertex" on, and what it meant. A corner is written about six times, mostly close
/// together, and it is quicker to know the line again than to read its numbers.
typedef struct {
    tc_vec3 corner;
    unsigned char count, text[SPELLING_BYTES];
} spelling;

typedef struct {
    tc_intake *intake;
    tc_precision precision;
    spelling *spellings; ///< the latest for each hash
} reader;

/// The rest of the line from the current word, or nothing if that is too long to remember.
static inline tc_bytes rest_of_line(const scanner *s) {
    const unsigned char *end =
        s->end - s->at > LOOKAHEAD ? memchr(s->word.at, '\n', SPELLING_BYTES) : NULL;
    return (tc_bytes){s->word.at, end && end - s->word.at >= 8 ? (size_t)(end - s->word.at) : 0};
}

static inline size_t hash_line(tc_bytes line) {
    const uint64_t MIXER = 0x9E3779B97F4A7C15U;
    uint64_t hash = line.count > 0 ? eight_at(line.at + line.count - 8) : 0;
    for (size_t i = 7; i + 8 < line.count; i += 8)
        hash = (hash << 23 | hash >> 41) + eight_at(line.at + i);
    return (size_t)((hash ^ hash >> 32) * MIXER >> (64 - SPELLING_BITS));
}

/// Starts at the word "vertex", and stops at its last number.
static inline bool read_corner(scanner *s, reader *r, tc_vec3 *corner, tc_error *error) {
    tc_bytes line = rest_of_line(s);
    spelling *known = &r->spellings[hash_line(line)];
    if (line.count > 0 && known->count == line.count &&
        memcmp(known->text, line.at, line.count) == 0) {
        *corner = known->corner;
        s->at = line.at + line.count;
        return true;
    }
    double values[3];
    long number = s->line;
    for (int k = 0; k < 3; k++) {
        advance(s);
        if (!tc_parse_decimal(s->word, &values[k], &r->precision))
            return fail_at(s, "a finite number", error);
    }
    *corner = (tc_vec3){values[0], values[1], values[2]};
    if (line.count > 0 && s->line == number && s->at + (*s->at == '\r') == line.at + line.count) {
        known->corner = *corner;
        known->count = (unsigned char)line.count;
        memcpy(known->text, line.at, line.count);
    }
    return true;
}

static inline bool at_facet_end(const scanner *s) {
    return starts(s, "end") || is(s, "facet");
}

/// Starts at the word after "facet", which is on `line`.
static bool read_facet(scanner *s, long line, reader *r, tc_error *error) {
    tc_intake *intake = r->intake;
    while (s->word.count > 0 && !is(s, "vertex") && !at_facet_end(s))
        advance(s); // past the normal, in whatever form
    int count = 0;
    for (; is(s, "vertex") && count < TC_MOST_FACETS; count++, advance(s))
        if (!read_corner(s, r, &intake->corners[intake->waiting + tc_min(count, 2)], error))
            return false;
    if (!at_facet_end(s))
        return fail_at(s, "\"vertex\" or \"endloop\"", error);
    if (count != 3)
        return tc_fail(error, TC_ERROR_FORMAT, "line %ld: a facet has %d corner%s instead of 3",
                       line, count, tc_plural(count));
    return intake_facet(intake);
}

bool tc_read_text_stl(tc_stream *text, tc_intake *intake) {
    tc_error *error = intake->reading->error;
    scanner s = scan(text);
    reader r = {intake, .spellings = TC_NEW(intake->welder.arena, spelling, 1 << SPELLING_BITS)};
    long name_line = 0;
    bool read = r.spellings != NULL;
    for (advance(&s); read && s.word.count > 0;) {
        long line = s.line;
        if (starts(&s, "solid") || starts(&s, "endsolid"))
            name_line = line;
        if (is(&s, "vertex") && line != name_line)
            read = fail_at(&s, "\"facet\"", error);
        else if (pass_facet(&s))
            read = read_facet(&s, line, &r, error);
    }
    intake->rounding = tc_rounding_of(&r.precision);
    return tc_stream_within(text, TC_MOST_TEXT_BYTES, error) && read;
}
