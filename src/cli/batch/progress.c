#include "cli/batch/progress.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

void count_part(progress *p, outcome brief, bool reused) {
    p->done++;
    p->reused += reused;
    p->reused_lines += reused ? brief.tally.lines : 0;
    add_tally(&p->tally, brief.tally);
    if (p->reused == p->done)
        p->began = now();
}

/// Reused parts take next to no time, so they say nothing of the pace.
static void put_time_left(const progress *p, char *text, size_t room) {
    long planned = p->done - p->reused;
    if (planned == 0)
        return;
    long seconds = 1 + (long)((now() - p->began) / (double)planned * (double)(p->total - p->done));
    if (seconds < 100)
        snprintf(text, room, ", about %ld s left", seconds);
    else if (seconds < 3600)
        snprintf(text, room, ", about %ld min left", (seconds + 30) / 60);
    else
        snprintf(text, room, ", about %ld h %ld min left", seconds / 3600, seconds / 60 % 60);
}

void show_progress(progress *p) {
    if (p->began == 0)
        p->began = now();
    if (!is_status_due())
        return;
    char failed[32] = "", left[64] = "";
    if (p->tally.failed > 0)
        snprintf(failed, sizeof failed, ", %ld failed", p->tally.failed);
    put_time_left(p, left, sizeof left);
    show_status("%ld of %ld parts (%ld %%)%s%s", p->done, p->total, 100 * p->done / p->total,
                failed, left);
}

void sum_up(const progress *p) {
    const tally *t = &p->tally;
    hide_status();
    fprintf(stderr, "%ld part%s", t->lines, t->lines == 1 ? "" : "s");
    if (p->reused > 0)
        fprintf(stderr, ", %ld of them from the earlier run", p->reused_lines);
    fputc('\n', stderr);
    for (tc_kind kind = TC_UPRIGHT; kind <= TC_GENERAL; kind++)
        fprintf(stderr, "%8ld %s, support-free\n", t->support_free[kind], tc_kind_name(kind));
    fprintf(stderr, "%8ld with support\n%8ld failed\n", t->need_support, t->failed);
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
    hide_status();
    complain("%s", text);
}
