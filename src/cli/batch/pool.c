#include "cli/batch/pool.h"

#include "cli/batch/worker.h"
#include "cli/planning.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum {
    MILLISECONDS_BETWEEN_LOOKS = 500
};

typedef struct {
    worker *workers;         ///< the first `busy` are at work
    struct pollfd *channels; ///< theirs
    int size, busy;
    entry next; ///< the part that waits for a worker, if `has_next`
    bool has_next;
    long started;
    catalogue *parts;
    results *out;
    progress *counts;
} pool;

static bool fetch_next(pool *p) {
    return p->has_next || next_part(p->parts, &p->next);
}

/// Starts workers while there are parts and room. When the system allows no more processes or
/// sockets, the run goes on with those that it has.
static bool fill(pool *p, const recipe *r, int seconds) {
    for (; p->busy < p->size && p->started < p->parts->parts; p->busy++, p->started++) {
        if (!fetch_next(p))
            return false;
        worker *w = &p->workers[p->busy];
        *w = (worker){.part = p->next, .number = p->started, .seconds = seconds};
        p->has_next = !start_worker(w, r);
        if (p->has_next && p->busy == 0)
            tell("cannot start a worker: %s", strerror(errno));
        if (p->has_next)
            return p->busy > 0;
        p->channels[p->busy] = (struct pollfd){.fd = w->channel, .events = POLLIN};
    }
    return true;
}

static bool take_new_lines(pool *p, const worker *w, stored_line *stored) {
    bool read = w->line != NULL;
    stored->outcome = (outcome){0};
    for (const char *line = w->line; read && *line;) {
        size_t length = strcspn(line, "\n") + 1;
        outcome brief = {0};
        char *message = NULL, *path = read_line(line, length, &brief, &message);
        if (message)
            tell("%s", message);
        read = path != NULL;
        add_outcome(&stored->outcome, brief);
        line += length;
        free(path);
        free(message);
    }
    if (!read)
        tell("%s: there is no memory for its line", w->part.path);
    return read && store_line(p->out, w->line, strlen(w->line), stored);
}

static bool take_answer(pool *p, worker *w) {
    stored_line stored = w->part.facts.earlier;
    bool reused = conclude_part(w);
    bool settled = (reused || take_new_lines(p, w, &stored)) && settle(p->out, w->number, stored);
    count_part(p->counts, stored.outcome, reused);
    return settled;
}

/// Gives the worker the next part, or else ends it.
static bool reassign(pool *p, int place) {
    worker *w = &p->workers[place];
    if (can_go_on(w) && p->started < p->parts->parts) {
        if (!fetch_next(p))
            return false;
        w->part = p->next;
        w->number = p->started++;
        p->has_next = false;
        hand_over(w);
        return true;
    }
    stop_worker(w);
    if (place != --p->busy) {
        *w = p->workers[p->busy];
        p->channels[place] = p->channels[p->busy];
    }
    return true;
}

static bool attend(pool *p) {
    show_progress(p->counts);
    if (poll(p->channels, (nfds_t)p->busy, MILLISECONDS_BETWEEN_LOOKS) < 0) {
        if (errno == EINTR)
            return true;
        tell("cannot wait for the workers: %s", strerror(errno));
        return false;
    }
    for (int place = p->busy - 1; place >= 0; place--)
        if (p->channels[place].revents && !listen_to(&p->workers[place]) &&
            !(take_answer(p, &p->workers[place]) && reassign(p, place)))
            return false;
    return true;
}

static int share_of(int processors, int takers) {
    return processors > takers ? processors / takers : 1;
}

bool work_through(catalogue *parts, const recipe *r, pool_limits limits, results *out,
                  progress *counts) {
    if (parts->parts == 0)
        return true;
    signal(SIGCHLD, SIG_DFL); // if it is ignored, nobody learns how a worker ended
    // Unless both are given, jobs and threads share out the processors between them.
    int processors = count_processors(), threads = planning.threads;
    int jobs = limits.jobs > 0 ? limits.jobs : share_of(processors, threads > 0 ? threads : 1);
    pool p = {.size = jobs < parts->parts ? jobs : (int)parts->parts,
              .parts = parts,
              .out = out,
              .counts = counts};
    tc_options_set_threads(r->options, threads > 0 ? threads : share_of(processors, p.size), NULL);
    p.workers = calloc((size_t)p.size, sizeof *p.workers);
    p.channels = calloc((size_t)p.size, sizeof *p.channels);
    bool going = p.workers && p.channels;
    if (!going)
        tell("there is no memory for %d jobs", p.size);
    while (going && (p.busy > 0 || p.started < parts->parts))
        going = fill(&p, r, limits.seconds) && attend(&p);
    for (int place = 0; place < p.busy; place++)
        stop_worker(&p.workers[place]);
    hide_status();
    free(p.workers);
    free(p.channels);
    return going;
}
