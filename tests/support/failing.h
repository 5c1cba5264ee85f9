// Fails the allocations of the library and of cJSON in turn. Each failure must be reported, and
// must leak nothing.
#pragma once

#include "support/random.h"
#include "terracut/error.h"

/// Calls an entry point on `input` and frees what it made. Returns whether it succeeded.
typedef bool fallible(const void *input, tc_error *error);

/// Runs `job` as it is, and then with one allocation failing: each of the first 150 and of the last
/// 30, and `samples` of those between, or all if TERRACUT_EVERY_ALLOCATION is set. Returns NULL if
/// every failure gave TC_ERROR_MEMORY, and otherwise what went wrong. The sanitizers find the
/// leaks.
const char *fail_in_turn(fallible *job, const void *input, dice *d, int samples);

/// A job that reads the mesh in a tc_bytes.
fallible read_solid;
