// Links from the report to each part's page. They are relative, so that the two can move together.
#include "write/report/row.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char UNRESERVED[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~/";

/// The address of the file `to` as seen from the folder `from`. Both are absolute and resolved.
static const char *address_of(tc_arena *arena, const char *from, const char *to) {
    tc_text address = {.arena = arena};
    size_t shared = strlen(from) > 1 ? strlen(from) : 0;
    while (strncmp(from, to, shared) != 0 || to[shared] != '/') {
        tc_print(&address, "../");
        while (from[--shared] != '/')
            continue;
    }
    for (const char *at = to + shared + 1; *at; at++)
        tc_print(&address, strchr(UNRESERVED, *at) ? "%c" : "%%%02X", (unsigned char)*at);
    return address.chars ? address.chars : "";
}

static void link_row(tc_arena *arena, tc_row *row, const char *home, const char *kits) {
    tc_arena scratch = tc_scratch(arena);
    tc_text path = {.arena = &scratch};
    char page[PATH_MAX];
    tc_print(&path, "%s/%s/plan.html", kits ? kits : *row->kits ? row->kits : home, row->folder);
    bool exists = *row->folder && path.chars && realpath(path.chars, page);
    row->link = exists ? tc_valid_utf8(arena, address_of(&scratch, home, page)) : "";
    tc_arena_free(&scratch);
}

bool tc_report_link(tc_report *report, const char *page, const char *kits, tc_error *error) {
    char home[PATH_MAX];
    if (kits && !realpath(kits, home))
        return tc_fail(error, TC_ERROR_FILE, "%s: there is no such folder", kits);
    const char *slash = strrchr(page, '/');
    tc_text folder = {.arena = &report->arena};
    tc_print(&folder, "%.*s.", slash ? (int)(slash - page) + 1 : 0, page);
    bool has_home = folder.chars && realpath(folder.chars, home);
    for (int i = 0; has_home && i < report->rows.count; i++)
        link_row(&report->arena, &report->rows.at[i], home, kits);
    return tc_conclude(true, &report->arena, "the report", error);
}
