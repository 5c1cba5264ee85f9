// Results, which are written whole or not at all.
#pragma once

#include "cli/cli.h"

/// Where the result goes, and its other forms, each of which is NULL if it is not wanted.
extern struct destination { const char *output, *svg, *html, *dxf; } destination;

extern const flag OUTPUT_FLAG, SVG_FLAG;

/// Whether the destination spares the inputs and names no file twice. Complains if not.
bool check_destination(operands inputs);

/// Writes `text` to `path`, or to standard output for "-", and frees it. A file is replaced only
/// once the new one is complete. If there is no text, reports `error`. Returns the status.
int deliver(const char *path, char *text, const tc_error *error);

/// Flushes what was printed on standard output. Returns the status.
int deliver_printed(void);

/// Whether two paths name one file, which need not exist yet.
bool same_file(const char *a, const char *b);

/// Returns false with errno set.
bool write_all(int descriptor, const void *bytes, size_t size);
