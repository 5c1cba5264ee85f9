// A line on a terminal's standard error that says how far the work is, and is written over.
#pragma once

#include <stdbool.h>

/// In seconds, from some fixed time.
double now(void);

/// Whether there is a terminal, and a line on it would be news: it changes a few times a second.
bool is_status_due(void);

__attribute__((format(printf, 1, 2))) void show_status(const char *format, ...);

/// Takes the line off the terminal again.
void hide_status(void);
