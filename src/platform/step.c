// STEP, which Open CASCADE's command interpreter turns into a binary STL. It runs as a process, and
// is never linked. Its files are in memory and have fixed names, so its script is a constant.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for memfd_create

#include "io/words.h"
#include "platform/child.h"
#include "platform/platform.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LOG_BYTES = 1 << 16, ///< that are looked at
    NOT_FOUND = 127      ///< the status of a converter that could not be started
};

static const size_t MOST_MEMORY = (size_t)8 << 30, MOST_MESH_BYTES = (size_t)2 << 30;

/// The converter's files, by their descriptors.
enum {
    INPUT = 3,
    MESH,
    LOG,
};

/// From version 7.8, STEP and STL have plugins of their own.
#define SCRIPT                                                                                     \
    "pload MODELING XSDRAW; catch {pload STEP STL}; "                                              \
    "if {[info commands testreadstep] ne {}} {puts ready}; "                                       \
    "testreadstep /dev/fd/3 s; incmesh s 0.01 -a 10; writestl s /dev/fd/4 1"

/// What the child sends before the log and the mesh.
typedef struct {
    int status; ///< the converter's, as waitpid() gives it
    size_t log_size, mesh_size;
} outcome;

static bool write_whole(int file, const void *bytes, size_t size) {
    ssize_t count = 0;
    for (size_t done = 0; done < size && count >= 0; done += (size_t)count)
        count = write(file, (const char *)bytes + done, size - done);
    return count >= 0;
}

/// The bytes of address space that this process has, as a copy of its host.
static size_t space_in_use(void) {
    char pages[32] = "";
    int file = open("/proc/self/statm", O_RDONLY);
    bool known = file >= 0 && read(file, pages, sizeof pages - 1) > 0;
    close(file);
    return known ? strtoull(pages, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

/// The interpreter ends with exit(), which must not go on to the host's handlers and files.
static void leave(void) {
    fflush(stdout);
    _exit(EXIT_SUCCESS);
}

/// Debian 13 has the interpreter's library but not its program, which is no more than the C++ call
/// Draw_Main(count, words, Draw::Commands). The library would look for its scripts near the running
/// program, so it is told where Debian has them.
static void run_from_library(void) {
    typedef void starter(void *interpreter);
    void (*draw_main)(int count, char **words, starter *start);
    starter *commands;
    void *library = dlopen("libTKDraw.so", RTLD_LAZY | RTLD_GLOBAL);
    void *addresses[] = {library ? dlsym(library, "_Z9Draw_MainiPPcPFvR16Draw_InterpretorE") : NULL,
                         library ? dlsym(library, "_ZN4Draw8CommandsER16Draw_Interpretor") : NULL};
    if (!addresses[0] || !addresses[1] || atexit(leave) != 0)
        return;
    memcpy(&draw_main, &addresses[0], sizeof draw_main);
    memcpy(&commands, &addresses[1], sizeof commands);
    const char *scripts = "/usr/share/opencascade/resources/DrawResources";
    setenv("DRAWHOME", scripts, false);
    setenv("CSF_DrawPluginDefaults", scripts, false);
    char name[] = "occt-draw", batch[] = "-b", command[] = "-c", script[] = SCRIPT;
    draw_main(4, (char *[]){name, batch, command, script, NULL}, commands);
    leave();
}

/// The interpreter would run a file named DrawAppliInit from its working folder.
static _Noreturn void run_converter(void) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    tc_lower_limit(RLIMIT_AS, space_in_use() + MOST_MEMORY);
    tc_lower_limit(RLIMIT_FSIZE, MOST_MESH_BYTES);
    for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
        dup2(LOG, standard);
    if (chdir("/") == 0) {
        execlp("occt-draw", "occt-draw", "-b", "-c", SCRIPT, (char *)NULL);
        execlp("DRAWEXE", "DRAWEXE", "-b", "-c", SCRIPT, (char *)NULL);
        run_from_library();
    }
    _exit(NOT_FOUND);
}

static bool pass_on(int file, size_t size) {
    void *bytes = size > 0 ? mmap(NULL, size, PROT_READ, MAP_SHARED, file, 0) : NULL;
    return bytes != MAP_FAILED && write_whole(STDOUT_FILENO, bytes, size);
}

/// The child starts with two files, so those that it opens are numbered from 2.
static void convert(const void *context) {
    const tc_bytes *text = context;
    for (int file = STDERR_FILENO; file <= LOG; file++)
        if (memfd_create("step", 0) != file)
            return;
    pid_t converter = write_whole(INPUT, text->at, text->count) ? fork() : -1;
    if (converter == 0)
        run_converter();
    outcome o = {0};
    if (converter < 0 || waitpid(converter, &o.status, 0) < 0)
        return;
    o.log_size = (size_t)lseek(LOG, 0, SEEK_END);
    o.mesh_size = (size_t)lseek(MESH, 0, SEEK_END);
    size_t skipped = o.log_size > LOG_BYTES ? o.log_size - LOG_BYTES : 0;
    char log[LOG_BYTES] = "";
    o.log_size -= skipped;
    if (pread(LOG, log, o.log_size, (off_t)skipped) >= 0 &&
        write_whole(STDOUT_FILENO, &o, sizeof o) && write_whole(STDOUT_FILENO, log, o.log_size))
        pass_on(MESH, o.mesh_size);
}

static bool receive(tc_arena *arena, const tc_child *child, size_t size, tc_bytes *bytes) {
    unsigned char *at = TC_NEW(arena, unsigned char, size);
    *bytes = (tc_bytes){at, size};
    return at && tc_child_receive(child, at, size);
}

/// The converter's first complaint, between the stars that it is decorated with.
static tc_excerpt complaint_in(tc_bytes log) {
    tc_lines lines = {.rest = log};
    for (tc_bytes line; tc_next_line(&lines, &line);) {
        if (tc_contains(line, "ERR StepFile")) {
            tc_take_until(&line, ':');
            tc_take_until(&line, ':');
            return tc_excerpt_of(tc_take_until(&line, '*'));
        }
    }
    return (tc_excerpt){"it found no surface"};
}

static bool judge(outcome o, tc_bytes log, int seconds, tc_error *error) {
    if (WIFSIGNALED(o.status) && (WTERMSIG(o.status) == SIGXCPU || WTERMSIG(o.status) == SIGKILL))
        return tc_fail(
            error, TC_ERROR_FORMAT,
            "the STEP converter ran out of time or memory: its limits are %d s and %zu GiB",
            seconds, MOST_MEMORY >> 30);
    if (o.mesh_size == 0 && o.log_size < LOG_BYTES && !tc_contains(log, "ready"))
        return tc_fail(error, TC_ERROR_FILE,
                       "reading STEP needs the converter occt-draw, which is missing or did not "
                       "start: install the packages occt-draw and libocct-draw-dev");
    if (o.mesh_size == 0 || o.status != 0)
        return tc_fail(error, TC_ERROR_FORMAT, "the STEP converter could not read it: %s",
                       o.status != 0 ? "it crashed" : complaint_in(log).chars);
    return !tc_contains(log, "skipped") || tc_fail(error, TC_ERROR_MESH, TC_STEP_FACES_MISSING);
}

bool tc_convert_step(tc_arena *arena, tc_bytes text, tc_bytes *stl, tc_error *error) {
    int seconds = tc_step_seconds(text);
    tc_child child;
    if (!tc_child_start(&child, seconds, convert, &text))
        return tc_fail(error, TC_ERROR_FILE, "no process could be started to convert it from STEP");
    outcome o;
    tc_bytes log;
    bool received = tc_child_receive(&child, &o, sizeof o) &&
                    receive(arena, &child, o.log_size, &log) &&
                    receive(arena, &child, o.mesh_size, stl);
    tc_child_stop(&child);
    return received ? judge(o, log, seconds, error)
                    : tc_fail(error, TC_ERROR_FILE, "the STEP converter gave no answer");
}
