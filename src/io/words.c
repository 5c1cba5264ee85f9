#include "io/words.h"

#include <stdint.h>

bool tc_contains(tc_bytes text, const char *word) {
    for (; text.count > 0; text = bytes_after(text, 1))
        if (text.at[0] == (unsigned char)word[0] && bytes_begin(text, word))
            return true;
    return false;
}

bool tc_is_among(tc_bytes word, const char *list) {
    for (tc_bytes rest = bytes_of_string(list); rest.count > 0;)
        if (tc_compare_caseless(tc_take_word(&rest), word) == 0)
            return true;
    return false;
}

static int small_letter(int byte) {
    return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

int tc_compare_caseless(tc_bytes a, tc_bytes b) {
    for (size_t i = 0; i < a.count && i < b.count; i++)
        if (small_letter(a.at[i]) != small_letter(b.at[i]))
            return small_letter(a.at[i]) - small_letter(b.at[i]);
    return (a.count > b.count) - (a.count < b.count);
}

static tc_bytes past_blanks(tc_bytes text) {
    size_t blanks = 0;
    while (blanks < text.count && text.at[blanks] <= ' ')
        blanks++;
    return bytes_after(text, blanks);
}

tc_bytes tc_trim(tc_bytes text) {
    while (text.count > 0 && text.at[text.count - 1] <= ' ')
        text.count--;
    return past_blanks(text);
}

tc_bytes tc_take_word(tc_bytes *text) {
    tc_bytes rest = past_blanks(*text), word = {rest.at, 0};
    while (word.count < rest.count && rest.at[word.count] > ' ')
        word.count++;
    *text = bytes_after(rest, word.count);
    return word;
}

tc_bytes tc_take_until(tc_bytes *text, char stop) {
    const unsigned char *end = text->count > 0 ? memchr(text->at, stop, text->count) : NULL;
    tc_bytes taken = {text->at, end ? (size_t)(end - text->at) : text->count};
    *text = bytes_after(*text, taken.count + (end != NULL));
    return tc_trim(taken);
}

bool tc_next_line(tc_lines *lines, tc_bytes *line) {
    tc_bytes rest = lines->rest;
    size_t length = 0;
    while (length < rest.count && rest.at[length] != '\n' && rest.at[length] != '\r')
        length++;
    *line = tc_trim((tc_bytes){rest.at, length});
    // Writing CRLF in Windows' text mode doubles the CR.
    tc_bytes end = bytes_after(rest, length);
    size_t ending = bytes_begin(end, "\r\n") ? 2 : bytes_begin(end, "\r\r\n") ? 3 : end.count > 0;
    lines->rest = bytes_after(end, ending);
    lines->number += rest.count > 0;
    return rest.count > 0;
}

bool tc_parse_integer(tc_bytes word, long *value) {
    bool negative = bytes_begin(word, "-");
    word = bytes_after(word, negative || bytes_begin(word, "+"));
    long size = 0;
    for (size_t i = 0; i < word.count; i++) {
        int digit = word.at[i] - '0';
        if (digit < 0 || digit > 9 || size > (INT32_MAX - digit) / 10)
            return false;
        size = 10 * size + digit;
    }
    *value = negative ? -size : size;
    return word.count > 0;
}

tc_excerpt tc_excerpt_of(tc_bytes word) {
    tc_excerpt shown = {""};
    for (size_t i = 0; i < word.count && i + 1 < sizeof shown.chars; i++)
        shown.chars[i] = (char)(word.at[i] >= ' ' && word.at[i] < 0x7F ? word.at[i] : '?');
    return shown;
}
