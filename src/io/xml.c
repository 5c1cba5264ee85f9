#include "io/xml.h"

#include <string.h>

/// The length of the character at `at` if XML has no way to write it, or else 0.
static int forbidden_length(const char *at) {
    if ((unsigned char)*at < ' ')
        return strchr("\t\n\r", *at) ? 0 : 1;
    return strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0 ? 3 : 0;
}

static bool is_plain(const char *at) {
    return !strchr("<>&\"'\t\n\r", *at) && forbidden_length(at) == 0;
}

void tc_print_escaped(tc_text *text, const char *words) {
    tc_arena scratch = tc_scratch(text->arena);
    for (const char *at = tc_valid_utf8(&scratch, words); *at;) {
        int length = 0;
        while (is_plain(at + length))
            length++;
        if (length > 0)
            tc_print(text, "%.*s", length, at);
        else if ((length = forbidden_length(at)) > 0)
            tc_print(text, "?");
        else
            tc_print(text, "&#%d;", at[length++]);
        at += length;
    }
    tc_arena_free(&scratch);
}
