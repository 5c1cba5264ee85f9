// What the commands share. The program uses the library through its public header only.
#pragma once

#include "terracut/terracut.h"

enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,
    STATUS_USAGE = 2,
    STATUS_NEEDS_SUPPORT = 3
};

/// The flags, one bit each.
enum {
    FLAG_OUTPUT = 1 << 0,
    FLAG_SVG = 1 << 1,
    FLAG_PROFILE = 1 << 2,
    FLAG_OVERHANG = 1 << 3,
    FLAG_UNITS = 1 << 4,
    FLAG_AXIS = 1 << 5,
    FLAG_TOLERANCE = 1 << 6,
    FLAG_KIND = 1 << 7,
    FLAG_REQUIRE_SUPPORT_FREE = 1 << 8,
    FLAG_HELP = 1 << 9,
};

typedef struct {
    unsigned given; ///< the flags that were
    const char *input, *output, *svg, *profile;
    double overhang_deg;
    tc_mesh_options mesh;
    tc_plan_options plan;
} request;

typedef struct {
    const char *name, *summary, *description;
    unsigned flags; ///< that it takes
    int (*run)(const request *);
} command;

extern const command PLAN_COMMAND, INSPECT_COMMAND;

/// Reads the words after the command's name. Prints what is wrong with them, if anything.
bool parse_request(const command *cmd, int count, char **words, request *req);

void print_command_help(const command *cmd);

/// Prints one line on standard error, after the program's name.
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);

/// Prints a library error, and returns the status for it.
int report(const tc_error *error);

/// Writes `text` to `path`, or to standard output for "-", and frees it. A file is replaced only
/// once the new one is complete. If there is no text, reports `error`. Returns the status.
int deliver(const char *path, char *text, const tc_error *error);

/// Flushes what was printed on standard output. Returns the status.
int deliver_printed(void);

/// Whether two paths name one file, which need not exist yet.
bool same_file(const char *a, const char *b);
