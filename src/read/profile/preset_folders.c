// Where OrcaSlicer and Bambu Studio keep their presets: a user's in user/ID/KIND, and a vendor's in
// system/VENDOR/KIND, each with any folders within it.
#include "read/profile/slicer.h"

#include <dirent.h>
#include <sys/stat.h>

enum {
    DEEPEST = 2 ///< folder within that of a kind
};

static const char *const KINDS[] = {"machine", "process", "filament"};

typedef struct {
    tc_arena *arena;
    const char *name;
    tc_found_preset found;
} search;

static const char *joined(tc_arena *arena, const char *first, const char *second,
                          const char *third) {
    tc_text text = {.arena = arena};
    tc_print(&text, "%s%s%s", first, second, third);
    return tc_exhausted(arena) ? "" : text.chars;
}

/// Folders end in a slash, or are empty.
static void look_in(search *s, const char *folder) {
    const char *path = joined(s->arena, folder, s->name, ".json");
    struct stat status;
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
        s->found = (tc_found_preset){path, s->found.count + 1};
}

typedef void looker(search *s, const char *folder, int depth);

static void look_in_each(search *s, const char *folder, looker *look, int depth) {
    DIR *entries = opendir(folder);
    for (const struct dirent *entry; entries && (entry = readdir(entries));)
        if (entry->d_name[0] != '.' && !strstr(entry->d_name, ".json"))
            look(s, joined(s->arena, folder, entry->d_name, "/"), depth);
    if (entries)
        closedir(entries);
}

static void look_under(search *s, const char *folder, int depth) {
    look_in(s, folder);
    if (depth > 0)
        look_in_each(s, folder, look_under, depth - 1);
}

/// In the folder of a vendor or a user.
static void look_under_kinds(search *s, const char *folder, int depth) {
    for (int k = 0; k < TC_COUNT(KINDS); k++)
        look_under(s, joined(s->arena, folder, KINDS[k], "/"), depth);
}

// The common ancestors have the same names for each vendor, so the nearest folders come first.
tc_found_preset tc_find_preset(tc_arena *arena, const char *path, const char *name) {
    static const char *const NEAR[] = {"", "base/", "../"};
    static const char *const OWNERS[DEEPEST + 1] = {"../", "../../", "../../../"};
    const char *slash = strrchr(path, '/');
    tc_text text = {.arena = arena};
    tc_print(&text, "%.*s", slash ? (int)(slash + 1 - path) : 0, path);
    if (tc_exhausted(arena) || strchr(name, '/'))
        return (tc_found_preset){0};
    const char *folder = slash ? text.chars : "";
    search s = {arena, name, {0}};
    for (int i = 0; s.found.count == 0 && i < TC_COUNT(NEAR); i++)
        look_in(&s, joined(arena, folder, NEAR[i], ""));
    for (int i = 0; s.found.count == 0 && i < TC_COUNT(OWNERS); i++)
        look_under_kinds(&s, joined(arena, folder, OWNERS[i], ""), DEEPEST);
    for (int i = 0; s.found.count == 0 && i < TC_COUNT(OWNERS); i++)
        look_in_each(&s, joined(arena, folder, OWNERS[i], "../../system/"), look_under_kinds,
                     DEEPEST);
    return s.found;
}
