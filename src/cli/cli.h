// What the commands share. The program uses the library through its public headers only.
#pragma once

#include "terracut/terracut.h"

enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,
    STATUS_USAGE = 2,
    STATUS_NEEDS_SUPPORT = 3
};

/// Reads the text of a flag's value, or NULL for a switch, into a setting.
typedef bool flag_reader(const char *text, void *setting);

typedef struct {
    const char *name, *value, *help; ///< `value` is NULL for a switch
    flag_reader *read;
    void *setting;
    const char *expected; ///< what a value has to be
    char letter;
} flag;

/// Into a `bool`, a `const char *` that is not empty, a finite `double`, a `double` above 0, an
/// `int` from 0 up, and an `int` from 1 up.
flag_reader read_switch, read_word, read_number, read_positive, read_count, read_ordinal;

/// Reads exactly `count` finite numbers with commas between them.
bool parse_numbers(const char *text, double *values, int count);

/// The words of a command line that are no flags.
typedef struct {
    char **at;
    int count;
} operands;

typedef struct {
    const char *name, *summary, *description;
    const char *usage, *needs; ///< its operands, for the help and for an error
    int least, most;           ///< how many it takes
    const flag *const *flags;  ///< ends with NULL
    int (*run)(operands);
} command;

/// Reads the words after the command's name, and runs it. Returns the status.
int run_command(const command *cmd, int count, char **words);

/// Prints one line on standard error, after the program's name.
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);

/// Prints a library error, and returns the status for it.
int report(const tc_error *error);
