#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for closefrom and sched_getaffinity

#include "cli/batch/worker.h"

#include "cli/output.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/// A worker's exit status when it cannot even make an error line.
enum {
    NO_MEMORY = 101
};

/// An answer ends with a NUL. This one comes in place of new lines.
static const char EARLIER_LINE_STANDS[] = "";

int count_processors(void) {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (int)online : 1;
}

static bool answer(int channel, const entry *part, const recipe *r, int seconds) {
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = seconds}, NULL);
    bool reused = false;
    char *line = work_on(part, r, &reused);
    setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    if (!reused && !line)
        _exit(NO_MEMORY);
    const char *text = reused ? EARLIER_LINE_STANDS : line;
    bool sent = write_all(channel, text, strlen(text) + 1);
    free(line);
    return sent;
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
    signal(SIGPROF, SIG_DFL);
    entry part = w->part;
    while (answer(channel, &part, r, w->seconds) &&
           recv(channel, &part, sizeof part, MSG_WAITALL) == (ssize_t)sizeof part)
        continue;
    _exit(EXIT_FAILURE);
}

bool start_worker(worker *w, const recipe *r) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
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

// A limit on processor time that the run has inherited counts for a whole process.
bool can_go_on(const worker *w) {
    struct rlimit limit;
    return w->process > 0 && getrlimit(RLIMIT_CPU, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

// If the worker has died meanwhile, listening to it will tell.
void hand_over(worker *w) {
    w->length = 0;
    if (send(w->channel, &w->part, sizeof w->part, MSG_NOSIGNAL) != (ssize_t)sizeof w->part)
        kill(w->process, SIGKILL);
}

static bool has_answered(const worker *w) {
    return w->line && w->length > 0 && w->line[w->length - 1] == '\0';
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
    return count > 0 ? !has_answered(w) : count < 0 && errno == EINTR;
}

static int await_end(worker *w) {
    int status = 0;
    close(w->channel);
    while (waitpid(w->process, &status, 0) < 0 && errno == EINTR)
        continue;
    w->process = 0;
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
    } else if (WTERMSIG(status) == SIGPROF || WTERMSIG(status) == SIGXCPU) {
        code = "timeout";
        snprintf(message, sizeof message, "%s: it ran out of processor time: see --timeout", path);
    } else {
        snprintf(message, sizeof message, "%s: its worker was ended by signal %d (%s)%s", path,
                 WTERMSIG(status), strsignal(WTERMSIG(status)),
                 WTERMSIG(status) == SIGKILL ? ", perhaps for lack of memory" : "");
    }
    return error_line((subject){.path = path}, code, message);
}

bool conclude_part(worker *w) {
    if (has_answered(w))
        return strcmp(w->line, EARLIER_LINE_STANDS) == 0;
    char *line = obituary(w, await_end(w));
    free(w->line);
    w->line = line;
    w->length = line ? strlen(line) : 0;
    return false;
}

void stop_worker(worker *w) {
    if (w->process > 0) {
        kill(w->process, SIGKILL);
        await_end(w);
    }
    free(w->line);
}
