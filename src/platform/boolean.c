// Finds and runs terracut-boolean.
// NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's name for the switch to dladdr()
#define _GNU_SOURCE

#include "platform/child.h"
#include "platform/platform.h"
#include "repair/helper/protocol.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define PROGRAM "terracut-boolean"

/// What the program may use. It needs about a tenth of this.
enum {
    LEAST_SECONDS = 20,
    FACETS_PER_SECOND = 5000,
    LEAST_BYTES = 1 << 30,
    BYTES_PER_FACET = 4000
};

static void add_folder_of(tc_text *folders, const char *file, const char *relative) {
    const char *slash = strrchr(file, '/');
    if (slash)
        tc_print(folders, "%.*s/%s:", (int)(slash - file), file, relative);
}

/// Where the program may be, in the form of PATH.
static const char *list_folders(tc_arena *arena) {
    static const char WITHIN_THIS_CODE = 0;
    tc_text folders = {.arena = arena};
    Dl_info library;
    if (dladdr(&WITHIN_THIS_CODE, &library) && strstr(library.dli_fname, ".so")) {
        add_folder_of(&folders, library.dli_fname, ".");
        add_folder_of(&folders, library.dli_fname, LIBRARY_TO_PROGRAMS);
    }
    char host[PATH_MAX] = "";
    if (readlink("/proc/self/exe", host, sizeof host - 1) > 0)
        add_folder_of(&folders, host, ".");
    const char *path = getenv("PATH");
    tc_print(&folders, "%s:%s", INSTALLED_PROGRAMS, path ? path : "");
    return tc_exhausted(arena) ? "" : folders.chars;
}

static const char *find_program(tc_arena *arena) {
    const char *named = secure_getenv("TERRACUT_BOOLEAN");
    if (named)
        return access(named, X_OK) == 0 ? named : NULL;
    for (const char *folder = list_folders(arena); *folder; folder += strspn(folder, ":")) {
        size_t length = strcspn(folder, ":");
        tc_text file = {.arena = arena};
        tc_print(&file, "%.*s/" PROGRAM, (int)length, folder);
        if (!tc_exhausted(arena) && access(file.chars, X_OK) == 0)
            return file.chars;
        folder += length;
    }
    return NULL;
}

typedef struct {
    const char *file;
    int facets;
} launch;

static void become_helper(const void *context) {
    const launch *l = context;
    tc_lower_limit(RLIMIT_AS, LEAST_BYTES + (size_t)l->facets * BYTES_PER_FACET);
    execl(l->file, PROGRAM, TC_BOOLEAN_PROTOCOL, (char *)NULL);
}

const char *tc_answer_boolean(tc_arena *arena, tc_bytes request, int facets, tc_bytes *answer) {
    launch l = {find_program(arena), facets};
    if (!l.file)
        return "the program " PROGRAM " was not found";
    tc_child child;
    if (!tc_child_start(&child, LEAST_SECONDS + facets / FACETS_PER_SECOND, become_helper, &l))
        return "the program " PROGRAM " could not be started";
    *answer = (tc_bytes){0};
    if (tc_child_send(&child, request.at, request.count)) {
        tc_child_end_input(&child);
        *answer = tc_child_receive_rest(arena, &child);
    }
    tc_child_stop(&child);
    return NULL;
}
