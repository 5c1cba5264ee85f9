#include "cli/status_line.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double SECONDS_BETWEEN_UPDATES = 0.2;

static bool is_showing;
static double shown;

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

bool is_status_due(void) {
    return (!is_showing || now() - shown >= SECONDS_BETWEEN_UPDATES) && isatty(STDERR_FILENO);
}

void show_status(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputc('\r', stderr);
    vfprintf(stderr, format, arguments);
    fputs("\033[K", stderr);
    va_end(arguments);
    is_showing = true;
    shown = now();
}

void hide_status(void) {
    if (is_showing)
        fputs("\r\033[K", stderr);
    is_showing = false;
}
