#include "write/page/html.h"

#include <string.h>

const char *tc_print_until(tc_text *page, const char *rest, const char *marker) {
    const char *place = strstr(rest, marker);
    tc_print(page, "%.*s", (int)(place - rest), rest);
    return place + strlen(marker);
}

void tc_embed_json(tc_text *page, const char *json) {
    for (const char *at = json; *at;) {
        int length = (int)strcspn(at, "<");
        tc_print(page, "%.*s%s", length, at, at[length] ? "\\u003c" : "");
        at += length + (at[length] == '<');
    }
}
