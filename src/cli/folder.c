// The new files are written in full into a hidden stage inside the folder. Then the old ones move
// onto the stage and the new ones off it, by renames that need no room and can be undone. plan.json
// leaves first and comes last, so a folder that has one is complete, even after a kill.
//
// Those renames are not atomic. So meanwhile a twin of the folder stands in its place, with links
// to the new files and to the user's own. A kill then leaves the one kit or the other, whole.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for renameat2

#include "cli/folder.h"

#include "cli/output.h"
#include "cli/planning.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

struct exporting exporting;

/// The library refuses more only once it has read a part, which would fail each part of a batch.
static bool read_pins(const char *text, void *setting) {
    return read_count(text, setting) && *(int *)setting <= 1000;
}

const flag OUT_FLAG = {"out",     "DIR",          "the folder for the pieces, plates and settings",
                       read_word, &exporting.out, .expected = "a folder's name"};
const flag PINS_FLAG = {"pins",
                        "N",
                        "add pockets, and N loose pins that align the pieces",
                        read_pins,
                        &exporting.pins,
                        .expected = "a whole number from 0 to 1000"};
const flag FORCE_FLAG = {"force", NULL, "replace existing files and an earlier export", read_switch,
                         .setting = &exporting.force};

static const char STAGE[] = ".terracut-stage";

enum {
    NAME_ROOM = 64 ///< more than a kit's names take
};

/// A name in the folder that the export gives a new file, takes an old one from, or both.
typedef struct {
    char name[NAME_ROOM];
    const tc_kit_file *file; ///< NULL for a leftover of an earlier export
    bool is_taken, is_moved_out, is_moved_in;
} slot;

typedef struct {
    const char *path, *input;
    int folder, stage;
    slot *slots;
    int count;
    tc_error *error;
} transfer;

/// `name` is a file in the folder, or NULL for the folder itself.
static bool refuse(const transfer *t, tc_status status, const char *name, const char *cause) {
    size_t length = strlen(t->path), most = sizeof t->error->message / 2;
    t->error->status = status;
    snprintf(t->error->message, sizeof t->error->message, "%s%s%s%s: %s",
             length > most ? "..." : "", t->path + (length > most ? length - most : 0),
             name && t->path[length - 1] != '/' ? "/" : "", name ? name : "", cause);
    return false;
}

static bool fail_with_errno(const transfer *t, const char *name) {
    char cause[160];
    snprintf(cause, sizeof cause, "cannot write it: %s", strerror(errno));
    return refuse(t, TC_ERROR_FILE, name, cause);
}

/// Makes the missing folders along `path`. `made` becomes the length of the first that was made.
static bool make_folders(char *path, size_t *made) {
    for (size_t end = 1, length = strlen(path); end <= length; end++) {
        if (end < length && path[end] != '/')
            continue;
        path[end] = '\0';
        bool is_new = mkdir(path, 0777) == 0;
        int cause = errno;
        bool exists = is_new || access(path, F_OK) == 0;
        path[end] = end < length ? '/' : '\0';
        *made = is_new && *made == 0 ? end : *made;
        errno = cause;
        if (!exists)
            return false;
    }
    return true;
}

static void unmake_folders(char *path, size_t made) {
    for (size_t end = strlen(path); made > 0 && end >= made; end--) {
        if (path[end] == '/' || path[end] == '\0') {
            path[end] = '\0';
            rmdir(path);
        }
    }
}

static DIR *list(int folder) {
    int copy = openat(folder, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR *listing = copy >= 0 ? fdopendir(copy) : NULL;
    if (copy >= 0 && !listing)
        close(copy);
    return listing;
}

static bool holds_at(int file, off_t place, const char *bytes, size_t size) {
    char found[sizeof TC_KIT_MARK + NAME_ROOM];
    return place >= 0 && pread(file, found, size, place) == (ssize_t)size &&
           memcmp(found, bytes, size) == 0;
}

bool is_kit_file(int folder, const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *ending = strrchr(name, '.');
    struct stat status;
    if (!ending || (strcmp(ending, ".stl") != 0 && strcmp(ending, ".3mf") != 0) ||
        strlen(name) >= NAME_ROOM || fstatat(folder, path, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
        !S_ISREG(status.st_mode))
        return false;
    int file = openat(folder, path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    char mark[sizeof TC_KIT_MARK + NAME_ROOM];
    int length = snprintf(mark, sizeof mark, TC_KIT_MARK "%s", name);
    bool marked = holds_at(file, 0, mark, (size_t)length + 1) ||
                  holds_at(file, status.st_size - length, mark, (size_t)length);
    close(file);
    return marked;
}

static bool has_slot(const transfer *t, const char *name) {
    for (int i = 0; i < t->count; i++)
        if (strcmp(t->slots[i].name, name) == 0)
            return true;
    return false;
}

static bool add_slot(transfer *t, const char *name, const tc_kit_file *file) {
    if (has_slot(t, name))
        return true;
    slot *slots = realloc(t->slots, ((size_t)t->count + 1) * sizeof *slots);
    if (!slots)
        return refuse(t, TC_ERROR_MEMORY, NULL, "out of memory");
    t->slots = slots;
    slots[t->count] = (slot){.file = file};
    snprintf(slots[t->count++].name, NAME_ROOM, "%.*s", NAME_ROOM - 1, name);
    return true;
}

static bool find_slots(transfer *t, const tc_kit *kit) {
    for (int i = 0; tc_kit_file_at(kit, i); i++)
        if (!add_slot(t, tc_kit_file_at(kit, i)->name, tc_kit_file_at(kit, i)))
            return false;
    DIR *listing = list(t->folder);
    bool found = listing || fail_with_errno(t, NULL);
    for (const struct dirent *entry; listing && found && (entry = readdir(listing));)
        found = !is_kit_file(t->folder, entry->d_name) || add_slot(t, entry->d_name, NULL);
    if (listing)
        closedir(listing);
    return found;
}

static bool is_input(int folder, const char *name, const char *input) {
    struct stat here, there;
    return input && fstatat(folder, name, &here, 0) == 0 &&
           (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &there) : stat(input, &there)) == 0 &&
           here.st_dev == there.st_dev && here.st_ino == there.st_ino;
}

static bool check_slots(transfer *t, bool force) {
    const slot *taken = NULL;
    for (slot *s = t->slots; s < t->slots + t->count; s++) {
        struct stat status;
        s->is_taken = fstatat(t->folder, s->name, &status, AT_SYMLINK_NOFOLLOW) == 0;
        if (!s->is_taken && errno != ENOENT)
            return fail_with_errno(t, s->name);
        if (!s->is_taken)
            continue;
        bool is_needed = is_input(t->folder, s->name, t->input);
        for (int i = 0; i < planning.profile_count; i++)
            is_needed |= is_input(t->folder, s->name, planning.profiles[i]);
        if (is_needed)
            return refuse(t, TC_ERROR_ARGUMENT, s->name,
                          "it is an input, and would be overwritten: choose another folder");
        if (!S_ISREG(status.st_mode) && !S_ISLNK(status.st_mode))
            return refuse(t, TC_ERROR_FILE, s->name, "it is in the way, and is no ordinary file");
        taken = taken ? taken : s;
    }
    return force || !taken ||
           refuse(t, TC_ERROR_FILE, taken->name,
                  taken->file ? "it exists already: --force replaces it"
                              : "it is left from an earlier export: --force removes it");
}

static bool stage_file(const transfer *t, const tc_kit_file *file) {
    int descriptor = openat(t->stage, file->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return fail_with_errno(t, file->name);
    bool written = (write_all(descriptor, file->bytes, file->size) && fsync(descriptor) == 0) ||
                   fail_with_errno(t, file->name);
    bool closed = close(descriptor) == 0;
    return written && (closed || fail_with_errno(t, file->name));
}

/// Moves a slot's old file onto the stage, or back.
static bool move_old(const transfer *t, const slot *s, bool out) {
    char old[NAME_ROOM + 4];
    snprintf(old, sizeof old, "old-%s", s->name);
    return (out ? renameat(t->folder, s->name, t->stage, old)
                : renameat(t->stage, old, t->folder, s->name)) == 0;
}

static bool exchange(transfer *t) {
    for (slot *s = t->slots; s < t->slots + t->count; s++) {
        s->is_moved_out = s->is_taken && move_old(t, s, true);
        if (s->is_taken && !s->is_moved_out)
            return fail_with_errno(t, s->name);
    }
    for (int i = t->count - 1; i >= 0; i--) {
        slot *s = &t->slots[i];
        s->is_moved_in = s->file && renameat(t->stage, s->name, t->folder, s->name) == 0;
        if (s->file && !s->is_moved_in)
            return fail_with_errno(t, s->name);
    }
    return true;
}

/// Returns whether every old file is back.
static bool undo(const transfer *t) {
    bool restored = true;
    for (const slot *s = t->slots; s < t->slots + t->count; s++)
        if (s->is_moved_in)
            unlinkat(t->folder, s->name, 0);
    for (int i = t->count - 1; restored && i >= 0; i--)
        restored = !t->slots[i].is_moved_out || move_old(t, &t->slots[i], false);
    return restored;
}

static int open_within(int folder, const char *name) {
    return openat(folder, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

static void remove_stage(int folder) {
    int stage = open_within(folder, STAGE);
    if (stage < 0)
        return;
    DIR *listing = list(stage);
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        unlinkat(stage, entry->d_name, 0);
    if (listing)
        closedir(listing);
    close(stage);
    unlinkat(folder, STAGE, AT_REMOVEDIR);
}

typedef struct {
    char own[PATH_MAX], other[PATH_MAX + NAME_ROOM]; ///< the folder's path, and the one beside it
    int folder;
} twin;

static bool name_twin(const transfer *t, twin *w) {
    const char *name = realpath(t->path, w->own) ? strrchr(w->own, '/') + 1 : NULL;
    return name && snprintf(w->other, sizeof w->other, "%.*s.terracut-twin-%s",
                            (int)(name - w->own), w->own, name) > 0;
}

/// After a kill, this is the folder as it was. A file of the user's that has no other link stays.
static void remove_twin(const transfer *t, const twin *w) {
    int folder = open_within(AT_FDCWD, w->other);
    if (folder < 0)
        return;
    remove_stage(folder);
    DIR *listing = list(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        struct stat status;
        if (fstatat(folder, entry->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
            (status.st_nlink > 1 || has_slot(t, entry->d_name) ||
             is_kit_file(folder, entry->d_name)))
            unlinkat(folder, entry->d_name, 0);
    }
    if (listing)
        closedir(listing);
    close(folder);
    rmdir(w->other);
}

static bool change_places(const twin *w) {
#ifdef RENAME_EXCHANGE
    return renameat2(AT_FDCWD, w->own, AT_FDCWD, w->other, RENAME_EXCHANGE) == 0;
#else
    (void)w;
    return false;
#endif
}

static bool fill_twin(const transfer *t, const twin *w) {
    struct stat status;
    DIR *listing = list(t->folder);
    bool filled =
        listing && fstat(t->folder, &status) == 0 && fchmod(w->folder, status.st_mode & 07777) == 0;
    for (const struct dirent *entry; filled && (entry = readdir(listing));) {
        const char *name = entry->d_name;
        filled = strcmp(name, ".") == 0 || strcmp(name, "..") == 0 || strcmp(name, STAGE) == 0 ||
                 has_slot(t, name) || linkat(t->folder, name, w->folder, name, 0) == 0;
    }
    for (const slot *s = t->slots; filled && s < t->slots + t->count; s++)
        filled = !s->file || linkat(t->stage, s->name, w->folder, s->name, 0) == 0;
    if (listing)
        closedir(listing);
    return filled;
}

/// There can be no twin if the folder holds other folders, or its file system has no links. Returns
/// whether the exchange was made, and sets `is_in_order` unless it failed and could not be undone.
static bool exchange_behind_twin(transfer *t, bool *is_in_order) {
    twin w = {.folder = -1};
    bool is_named = name_twin(t, &w), replaces = false;
    for (const slot *s = t->slots; s < t->slots + t->count; s++)
        replaces |= s->is_taken;
    if (is_named)
        remove_twin(t, &w); // of a run that was killed
    if (is_named && replaces && mkdir(w.other, 0700) == 0)
        w.folder = open_within(AT_FDCWD, w.other);
    if (w.folder >= 0)
        flock(w.folder, LOCK_EX);
    bool stands_in = w.folder >= 0 && fill_twin(t, &w) && change_places(&w);
    bool done = exchange(t);
    *is_in_order = done || undo(t);
    if (stands_in && !change_places(&w))
        done = *is_in_order = true; // the twin stays, and has the new kit
    if (w.folder >= 0) {
        remove_twin(t, &w);
        close(w.folder);
    }
    return done;
}

static bool replace_files(transfer *t) {
    remove_stage(t->folder); // of a run that was killed
    t->stage = mkdirat(t->folder, STAGE, 0777) == 0 ? open_within(t->folder, STAGE) : -1;
    bool done = t->stage >= 0 || fail_with_errno(t, NULL), is_in_order = true;
    for (int i = 0; done && i < t->count; i++)
        done = !t->slots[i].file || stage_file(t, t->slots[i].file);
    done = done && exchange_behind_twin(t, &is_in_order);
    if (is_in_order)
        remove_stage(t->folder);
    else
        refuse(t, TC_ERROR_FILE, STAGE,
               "the export failed, and the earlier files are left in here");
    if (t->stage >= 0)
        close(t->stage);
    return done;
}

/// Exports into one folder take turns, where the file system has locks. What was opened may have
/// been another export's twin, which is gone once that is done.
static int open_in_turn(const char *path) {
    for (;;) {
        int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        struct stat opened, named;
        if (folder < 0 || flock(folder, LOCK_EX) != 0 || fstat(folder, &opened) != 0 ||
            stat(path, &named) != 0 || opened.st_ino == named.st_ino)
            return folder;
        close(folder);
    }
}

/// An interrupt waits until the folder is in order, and a limit on the size of files is an error
/// like a full disk.
static bool fill_folder(transfer *t, const tc_kit *kit, bool force) {
    sigset_t interrupts, before;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    sigaddset(&interrupts, SIGHUP);
    signal(SIGXFSZ, SIG_IGN);
    pthread_sigmask(SIG_BLOCK, &interrupts, &before);
    bool done = find_slots(t, kit) && check_slots(t, force) && replace_files(t);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    flock(t->folder, LOCK_UN);
    return done;
}

bool write_kit(const tc_kit *kit, const char *folder, const char *input, bool force,
               tc_error *error) {
    transfer t = {.path = folder, .input = input, .error = error};
    char *path = strdup(folder);
    size_t made = 0;
    t.folder = path && make_folders(path, &made) ? open_in_turn(folder) : -1;
    bool done = t.folder >= 0 ? fill_folder(&t, kit, force) : fail_with_errno(&t, NULL);
    if (t.folder >= 0)
        close(t.folder);
    if (!done && path)
        unmake_folders(path, made);
    free(t.slots);
    free(path);
    return done;
}
