// NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's name for the switch to dladdr()
#define _GNU_SOURCE
#include "repair/helper.h"

#include "repair/child.h"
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

static bool send_operands(const tc_child *child, tc_surfaces operands, bool subtract) {
    for (const tc_surface *s = operands.at; s < TC_END(operands); s++) {
        tc_mesh_header header = {s->points.count, facet_count(s), subtract};
        if (!tc_child_send(child, &header, sizeof header) ||
            !tc_child_send(child, s->points.at, (size_t)s->points.count * sizeof(tc_vec3)) ||
            !tc_child_send(child, s->corners.at, (size_t)s->corners.count * sizeof(int)))
            return false;
    }
    tc_child_end_input(child);
    return true;
}

static int *receive_indices(tc_arena *arena, const tc_child *child, int count, int end) {
    int *indices = TC_NEW(arena, int, count);
    bool valid = indices && tc_child_receive(child, indices, (size_t)count * sizeof(int));
    for (int i = 0; valid && i < count; i++)
        valid = indices[i] >= 0 && indices[i] < end;
    return valid ? indices : NULL;
}

/// Returns the origins, or NULL. `facets` were sent.
static int *receive_result(tc_arena *arena, const tc_child *child, int facets, tc_surface *result) {
    const int MOST = 1 << 27; // more than the program has memory for
    tc_mesh_header header;
    if (!tc_child_receive(child, &header, sizeof header) || header.facets < 0 ||
        header.facets > MOST || header.points < 0 || header.points > 3 * header.facets)
        return NULL;
    tc_points3 points = {TC_NEW(arena, tc_vec3, header.points), header.points, header.points};
    if (!points.at || !tc_child_receive(child, points.at, (size_t)points.count * sizeof(tc_vec3)))
        return NULL;
    int count = 3 * header.facets, *corners = receive_indices(arena, child, count, points.count);
    *result = (tc_surface){points, {corners, count, count}};
    return corners ? receive_indices(arena, child, header.facets, facets) : NULL;
}

const char *tc_run_helper(tc_arena *arena, tc_surfaces operands, bool subtract, tc_surface *result,
                          int **origins) {
    launch l = {.file = find_program(arena)};
    for (int i = 0; i < operands.count; i++)
        l.facets += facet_count(&operands.at[i]);
    if (!l.file)
        return "the program " PROGRAM " was not found";
    tc_child child;
    if (!tc_child_start(&child, LEAST_SECONDS + l.facets / FACETS_PER_SECOND, become_helper, &l))
        return "the program " PROGRAM " could not be started";
    *origins = send_operands(&child, operands, subtract)
                   ? receive_result(arena, &child, l.facets, result)
                   : NULL;
    tc_child_stop(&child);
    return *origins ? NULL : PROGRAM " failed, or ran out of time or memory";
}
