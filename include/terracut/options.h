// How to read and plan a part.
#ifndef TERRACUT_OPTIONS_H
#define TERRACUT_OPTIONS_H

#include "terracut/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct tc_options tc_options;

/// Told the share of a call's work that is done, from 0 to 1, on the thread that made the call.
/// Returning false cancels the call, which then fails with TC_ERROR_CANCELLED.
typedef bool tc_progress(void *context, double share);

#endif
