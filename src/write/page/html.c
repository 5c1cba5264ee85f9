#include "write/page/html.h"

#include "io/json_text.h"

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

void tc_embed_item(tc_text *page, cJSON *item) {
    tc_arena own = {0};
    tc_text line = {.arena = &own};
    tc_print_json_line(&line, item);
    if (tc_exhausted(&own))
        tc_exhaust(page->arena);
    tc_embed_json(page, line.chars ? line.chars : "");
    tc_arena_free(&own);
}
