// The grammar is that of RFC 8259.
#include "io/json_reader.h"

#include "base/order.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    END = -1,
    MOST_DIGITS = 1100,     ///< enough to write any double out in full
    LARGEST_EXPONENT = 9999 ///< any larger one gives the same: 0, or too large a number
};

static int current(const tc_json_reader *r) {
    return r->at < r->end && !r->failed ? *r->at : END;
}

static bool accept(tc_json_reader *r, int byte) {
    bool found = current(r) == byte;
    r->at += found;
    return found;
}

/// The first byte of the next token.
static int peek(tc_json_reader *r) {
    int byte = current(r);
    for (; byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t'; byte = current(r))
        r->at++;
    return byte;
}

bool tc_json_fail(tc_json_reader *reader, const char *format, ...) {
    if (reader->failed)
        return false;
    reader->failed = true;
    long line = reader->first_line, column = 1;
    for (const unsigned char *at = reader->start; at < reader->at; at++) {
        bool ends_line = *at == '\n' || (*at == '\r' && (at + 1 == reader->end || at[1] != '\n'));
        line += ends_line;
        column = ends_line ? 1 : column + ((*at & 0xC0) != 0x80);
    }
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    tc_format(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return tc_fail(reader->error, TC_ERROR_FORMAT, "line %ld: %s (column %ld)", line, cause,
                   column);
}

static bool fail_for_want(tc_json_reader *r, const char *verdict, const char *what) {
    int byte = current(r), length = 0;
    if (byte == END)
        return tc_json_fail(r, "%sexpected %s, but the text ends", verdict, what);
    while (length < 16 && length < r->end - r->at && r->at[length] > ' ' && r->at[length] < 0x7F)
        length++;
    if (length > 0)
        return tc_json_fail(r, "%sexpected %s, found '%.*s'", verdict, what, length, r->at);
    if (byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t')
        return tc_json_fail(r, "%sexpected %s, found white space", verdict, what);
    return tc_json_fail(r, "%sexpected %s, found the byte 0x%02X", verdict, what, (unsigned)byte);
}

static bool fail_syntax(tc_json_reader *r, const char *what) {
    return fail_for_want(r, "this is not valid JSON: ", what);
}

static void *allocate(tc_json_reader *r, size_t size) {
    void *room = tc_allocate(r->arena, 1, size);
    r->failed |= !room;
    return room;
}

// Numbers

static bool at_digit(const tc_json_reader *r) {
    return current(r) >= '0' && current(r) <= '9';
}

/// Appends a run of one digit or more to the `count` that there are. Returns the new count.
static int take_digits(tc_json_reader *r, char *digits, int count) {
    if (!at_digit(r))
        fail_syntax(r, "a digit");
    while (at_digit(r) && count < MOST_DIGITS)
        digits[count++] = (char)*r->at++;
    if (at_digit(r))
        tc_json_fail(r, "a number has over %d digits", MOST_DIGITS);
    return count;
}

static int take_exponent(tc_json_reader *r) {
    if (!accept(r, 'e') && !accept(r, 'E'))
        return 0;
    int sign = !accept(r, '+') && accept(r, '-') ? -1 : 1, size = 0;
    if (!at_digit(r))
        fail_syntax(r, "a digit");
    for (; at_digit(r); r->at++)
        size = tc_min(10 * size + (*r->at - '0'), LARGEST_EXPONENT);
    return sign * size;
}

// strtod() gets the number without its point, which is the only part that a locale can change.
double tc_json_read_number(tc_json_reader *reader) {
    peek(reader);
    const unsigned char *start = reader->at;
    double sign = accept(reader, '-') ? -1 : 1;
    if (!at_digit(reader))
        fail_for_want(reader, "", "a number");
    char text[MOST_DIGITS + 16];
    int whole = take_digits(reader, text, 0);
    if (whole > 1 && text[0] == '0')
        tc_json_fail(reader, "this is not valid JSON: a number starts with a needless 0");
    int count = accept(reader, '.') ? take_digits(reader, text, whole) : whole;
    int scale = take_exponent(reader) - (count - whole);
    text[count++] = 'e';
    text[count++] = scale < 0 ? '-' : '+';
    for (int unit = 10000; unit > 0; unit /= 10)
        text[count++] = (char)('0' + abs(scale) / unit % 10);
    text[count] = '\0';
    double size = strtod(text, NULL);
    if (isfinite(size))
        return sign * size;
    reader->at = start;
    return tc_json_fail(reader, "a number is too large");
}

// Strings

static unsigned take_code_unit(tc_json_reader *r) {
    static const char DIGITS[] = "0123456789abcdef0123456789ABCDEF";
    unsigned unit = 0;
    for (int i = 0; i < 4; i++, r->at++) {
        const char *digit = current(r) > 0 ? strchr(DIGITS, current(r)) : NULL;
        if (!digit)
            return fail_syntax(r, "four hexadecimal digits");
        unit = unit << 4 | (unsigned)(digit - DIGITS) % 16;
    }
    return unit;
}

/// The character that the escape after a backslash stands for.
static unsigned take_escape(tc_json_reader *r) {
    static const char LETTERS[] = "\"\\/bfnrt", MEANINGS[] = "\"\\/\b\f\n\r\t";
    for (int i = 0; LETTERS[i]; i++)
        if (accept(r, LETTERS[i]))
            return (unsigned)MEANINGS[i];
    if (!accept(r, 'u'))
        return fail_syntax(r, "an escape such as \\\\ after the backslash");
    unsigned code = take_code_unit(r);
    if (code >= 0xD800 && code < 0xE000)
        code = accept(r, '\\') && accept(r, 'u') ? tc_join_surrogates(code, take_code_unit(r)) : 0;
    if (code == 0)
        tc_json_fail(r, "a string has an escape that stands for no character");
    return code;
}

static bool is_utf8(tc_arena *arena, const char *string) {
    tc_arena scratch = tc_scratch(arena);
    bool valid = strcmp(string, tc_valid_utf8(&scratch, string)) == 0;
    tc_arena_free(&scratch);
    return valid;
}

static char *read_string(tc_json_reader *r) {
    const unsigned char *start = r->at++;
    size_t length = 0, rest = (size_t)(r->end - r->at);
    while (length < rest && r->at[length] != '"')
        length += r->at[length] == '\\' ? 2 : 1;
    unsigned char *string = allocate(r, length + 1), *at = string;
    bool ascii = true;
    while (string && !r->failed && !accept(r, '"')) {
        ascii &= current(r) < 0x80;
        if (current(r) < ' ')
            fail_syntax(r, "the quote that ends the string");
        else if (accept(r, '\\'))
            at = tc_put_utf8(at, take_escape(r));
        else
            *at++ = *r->at++;
    }
    if (string && !ascii && !is_utf8(r->arena, (char *)string)) {
        r->at = start;
        tc_json_fail(r, "this is not Unicode text: save it as UTF-8");
    }
    return r->failed ? NULL : (char *)string;
}

// Arrays and objects

bool tc_json_enter(tc_json_reader *reader, char bracket, const char *what) {
    if (peek(reader) != bracket)
        return fail_for_want(reader, "", what);
    if (++reader->depth > TC_JSON_MOST_DEPTH)
        return tc_json_fail(reader, "it is nested too deeply: the limit is %d levels",
                            TC_JSON_MOST_DEPTH);
    reader->at++;
    reader->just_entered = true;
    return true;
}

static bool step(tc_json_reader *r, char closing) {
    bool first = r->just_entered;
    r->just_entered = false;
    if (peek(r) == closing) {
        r->at++;
        r->depth--;
        return false;
    }
    if (!first && !accept(r, ','))
        return fail_syntax(r, closing == ']' ? "',' or ']'" : "',' or '}'");
    if (peek(r) == closing)
        return tc_json_fail(r, "this is not valid JSON: a comma stands before '%c'", closing);
    return !r->failed;
}

bool tc_json_next_item(tc_json_reader *reader) {
    return step(reader, ']');
}

char *tc_json_next_key(tc_json_reader *reader) {
    if (!step(reader, '}') ||
        !(peek(reader) == '"' || fail_syntax(reader, "a key in double quotes")))
        return NULL;
    char *key = read_string(reader);
    peek(reader);
    return accept(reader, ':') || fail_syntax(reader, "':'") ? key : NULL;
}

// Values

static bool accept_word(tc_json_reader *r, const char *word) {
    size_t length = strlen(word);
    bool found = (size_t)(r->end - r->at) >= length && memcmp(r->at, word, length) == 0;
    r->at += found ? length : 0;
    return found;
}

static cJSON read_value(tc_json_reader *r, bool keep);

/// Links the items as cJSON does: the first one's `prev` is the last.
static cJSON *read_items(tc_json_reader *r, bool keyed, bool keep) {
    cJSON *first = NULL, *last = NULL;
    char *key = NULL;
    tc_json_enter(r, keyed ? '{' : '[', "a value");
    while (keyed ? (key = tc_json_next_key(r)) != NULL : tc_json_next_item(r)) {
        cJSON value = read_value(r, keep), *item = keep ? allocate(r, sizeof value) : NULL;
        if (!item)
            continue;
        *item = value;
        item->string = key;
        item->prev = last;
        *(last ? &last->next : &first) = item;
        last = item;
    }
    if (first)
        first->prev = last;
    return first;
}

static cJSON read_value(tc_json_reader *r, bool keep) {
    int byte = peek(r);
    if (byte == '{' || byte == '[')
        return (cJSON){.type = byte == '{' ? cJSON_Object : cJSON_Array,
                       .child = read_items(r, byte == '{', keep)};
    if (byte == '"')
        return (cJSON){.type = cJSON_String, .valuestring = read_string(r)};
    if (byte == '-' || at_digit(r)) {
        double value = tc_json_read_number(r);
        return (cJSON){.type = cJSON_Number,
                       .valuedouble = value,
                       .valueint = (int)fmax(INT_MIN, fmin(INT_MAX, value))};
    }
    if (accept_word(r, "true"))
        return (cJSON){.type = cJSON_True, .valueint = 1};
    if (accept_word(r, "false"))
        return (cJSON){.type = cJSON_False};
    if (!accept_word(r, "null"))
        fail_syntax(r, "a value");
    return (cJSON){.type = cJSON_NULL};
}

void tc_json_skip(tc_json_reader *reader) {
    tc_arena *arena = reader->arena, scratch = tc_scratch(arena);
    reader->arena = &scratch;
    read_value(reader, false);
    reader->arena = arena;
    tc_arena_free(&scratch);
}

tc_json_reader tc_json_open(tc_arena *arena, tc_bytes text, tc_error *error) {
    const unsigned char *start = text.count > 0 ? text.at : (const unsigned char *)"";
    return (tc_json_reader){arena,           start,         start, start + text.count,
                            .first_line = 1, .error = error};
}

bool tc_json_close(tc_json_reader *reader) {
    if (peek(reader) != END)
        fail_syntax(reader, "nothing more");
    return !reader->failed && !tc_exhausted(reader->arena);
}

const cJSON *tc_json_parse(tc_arena *arena, tc_bytes bytes, long first_line, tc_error *error) {
    tc_json_reader reader = tc_json_open(arena, tc_decode_text(arena, bytes), error);
    reader.first_line = first_line;
    cJSON *root = allocate(&reader, sizeof *root);
    if (root)
        *root = read_value(&reader, true);
    return tc_json_close(&reader) ? root : NULL;
}
