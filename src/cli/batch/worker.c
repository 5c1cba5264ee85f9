#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for closefrom and sched_getaffinity

#include "cli/batch/worker.h"

#include "cli/batch/scratch.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/// A worker's exit status. Others come from whatever ended it early.
enum {
    SENT_LINE = 0,
    EARLIER_LINE_STANDS = 100,
    NO_MEMORY = 101
};

int count_processors(void) {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (int)online : 1;
}

static void limit_time(int seconds) {
    struct rlimit limit;
    if (seconds == 0 || getrlimit(RLIMIT_CPU, &limit) != 0 || limit.rlim_cur < (rlim_t)seconds)
        return;
    limit.rlim_cur = (rlim_t)seconds;
    signal(SIGXCPU, SIG_DFL);
    setrlimit(RLIMIT_CPU, &limit);
}

static _Noreturn void work(const worker *w, const recipe *r, int channel, pid_t parent) {
    // It must not outlive a killed run, and write beside the run that resumes it.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    // Nor can it, or a child of its own, then disturb the run's files.
    channel = dup2(channel, STDERR_FILENO + 1);
    closefrom(channel + 1);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    limit_time(w->seconds);
    bool reused = false;
    char *line = work_on(&w->part, r, &reused);
    _exit(reused                                   ? EARLIER_LINE_STANDS
          : !line                                  ? NO_MEMORY
          : write_all(channel, line, strlen(line)) ? SENT_LINE
                                                   : EXIT_FAILURE);
}

bool start_worker(worker *w, const recipe *r) {
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    pid_t parent = getpid();
    w->process = fork();
    if (w->process == 0)
        work(w, r, ends[1], parent);
    w->channel = ends[0];
    w->line = NULL;
    w->length = w->capacity = 0;
    close(ends[1]);
    if (w->process < 0)
        close(ends[0]);
    return w->process > 0;
}

bool listen_to(worker *w) {
    if (w->length + 1 >= w->capacity) {
        w->capacity = w->capacity > 0 ? 2 * w->capacity : 1 << 14;
        char *larger = realloc(w->line, w->capacity);
        if (!larger)
            free(w->line);
        w->line = larger;
        if (!larger)
            return false;
    }
    ssize_t count = read(w->channel, w->line + w->length, w->capacity - w->length - 1);
    w->length += count > 0 ? (size_t)count : 0;
    w->line[w->length] = '\0';
    return count > 0 || (count < 0 && errno == EINTR);
}

static int await_end(const worker *w) {
    int status = 0;
    close(w->channel);
    while (waitpid(w->process, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

static char *obituary(const worker *w, int status) {
    char message[PATH_MAX + 256];
    const char *path = w->part.path, *code = "crashed";
    if (!w->line || (WIFEXITED(status) && WEXITSTATUS(status) == NO_MEMORY)) {
        code = "memory";
        snprintf(message, sizeof message, "%s: out of memory", path);
    } else if (WIFEXITED(status)) {
        snprintf(message, sizeof message, "%s: its worker ended with status %d", path,
                 WEXITSTATUS(status));
    } else if (WTERMSIG(status) == SIGXCPU) {
        code = "timeout";
        snprintf(message, sizeof message, "%s: it ran out of processor time: see --timeout", path);
    } else {
        snprintf(message, sizeof message, "%s: its worker was ended by signal %d (%s)%s", path,
                 WTERMSIG(status), strsignal(WTERMSIG(status)),
                 WTERMSIG(status) == SIGKILL ? ", perhaps for lack of memory" : "");
    }
    return error_line(path, code, message);
}

bool conclude_worker(worker *w) {
    int status = await_end(w), code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    if (code == EARLIER_LINE_STANDS)
        return true;
    if (code != SENT_LINE || !w->line || w->length == 0 || w->line[w->length - 1] != '\n') {
        char *line = obituary(w, status);
        free(w->line);
        w->line = line;
        w->length = line ? strlen(line) : 0;
    }
    return false;
}

void stop_worker(worker *w) {
    kill(w->process, SIGKILL);
    await_end(w);
    free(w->line);
}
