#include "cli/batch/progress.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double SECONDS_BETWEEN_UPDATES = 0.2;

static bool is_showing;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void count_part(progress *p, outcome brief, bool reused) {
    p->done++;
    p->reused += reused;
    p->out_of_reach += brief.state == OUT_OF_REACH;
    if (brief.state != PLANNED)
        p->failed++;
    else if (brief.support_free)
        p->support_free[brief.kind]++;
    else
        p->need_support++;
    if (p->reused == p->done)
        p->began = now();
}

/// Reused parts take next to no time, so they say nothing of the pace.
static void print_time_left(const progress *p) {
    long planned = p->done - p->reused;
    if (planned == 0)
        return;
    long seconds = 1 + (long)((now() - p->began) / (double)planned * (double)(p->total - p->done));
    if (seconds < 100)
        fprintf(stderr, ", about %ld s left", seconds);
    else if (seconds < 3600)
        fprintf(stderr, ", about %ld min left", (seconds + 30) / 60);
    else
        fprintf(stderr, ", about %ld h %ld min left", seconds / 3600, seconds / 60 % 60);
}

void show_progress(progress *p) {
    if (p->began == 0)
        p->began = now();
    if ((is_showing && now() - p->shown < SECONDS_BETWEEN_UPDATES) || !isatty(STDERR_FILENO))
        return;
    p->shown = now();
    is_showing = true;
    fprintf(stderr, "\r%ld of %ld parts (%ld %%)", p->done, p->total, 100 * p->done / p->total);
    if (p->failed > 0)
        fprintf(stderr, ", %ld failed", p->failed);
    print_time_left(p);
    fputs("\033[K", stderr);
}

void hide_progress(void) {
    if (is_showing)
        fputs("\r\033[K", stderr);
    is_showing = false;
}

void sum_up(const progress *p) {
    hide_progress();
    fprintf(stderr, "%ld part%s", p->done, p->done == 1 ? "" : "s");
    if (p->reused > 0)
        fprintf(stderr, ", %ld of them from the earlier run", p->reused);
    fputc('\n', stderr);
    for (tc_kind kind = TC_UPRIGHT; kind <= TC_GENERAL; kind++)
        fprintf(stderr, "%8ld %s, support-free\n", p->support_free[kind], tc_kind_name(kind));
    fprintf(stderr, "%8ld with support\n%8ld failed\n", p->need_support, p->failed);
}

void tell(const char *format, ...) {
    char text[2 * PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *at = text; *at; at++)
        if ((unsigned char)*at < ' ' || *at == '\177')
            *at = '?';
    hide_progress();
    complain("%s", text);
}
