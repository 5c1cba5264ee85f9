// What the fuzz targets share. Beyond the sanitizers' findings, a target stops on a broken promise.
#pragma once

#include "support/shapes.h"

/// The names are libFuzzer's. A target defines the first and may define the second.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

/// Aborts with the two texts unless the promise `holds`.
void require(bool holds, const char *promise, const char *details);

/// Whether something was `made`. If not, `error` must be one line with a cause other than memory.
bool succeeded(const void *made, const tc_error *error);

/// These free a text, which must have been made, be UTF-8, and be of its kind.
void require_json(char *text, const tc_error *error);
void require_markup(char *text, const tc_error *error);

/// A path from which the bytes can be read until the next call.
const char *file_of(const uint8_t *data, size_t size);

/// Runs a reader alone, which gets through far more cases than when each is planned, and checks
/// what it gives. That is nothing if the bytes are refused, or are of a format without
/// `format_name` in its name.
tc_surface read_facets(tc_arena *arena, tc_bytes bytes, const char *format_name);

/// Plans and splits, if that can be done, and checks all that is written.
void plan_and_split(const tc_mesh *mesh, const tc_profile *profile, int pins);
