// Chooses the command.
#include "cli/commands.h"
#include "cli/output.h"

#include <stdio.h>
#include <string.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

/// Scratch arenas come and go by the thousand. Left to itself, glibc hands their memory back to the
/// kernel each time, and has it cleared again.
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 2 << 20);
    mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

static void print_help(FILE *stream) {
    fputs("Usage: terracut COMMAND FILE... [OPTION]...\n\n"
          "Plans how to 3D-print a shaft, rod or rail with no support.\n\n"
          "Commands:\n",
          stream);
    for (int i = 0; COMMANDS[i]; i++)
        fprintf(stream, "  %-11s%s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    fputs("\nRun \"terracut COMMAND --help\" for its options, or \"terracut --version\".\n\n"
          "Status: 0 done; 1 an input or output failed; 2 wrong usage;\n"
          "3 --require-support-free was not met, with the plan still written.\n",
          stream);
}

int main(int count, char **words) {
    keep_freed_memory();
    if (count < 2) {
        print_help(stderr);
        return STATUS_USAGE;
    }
    for (int i = 0; COMMANDS[i]; i++)
        if (strcmp(words[1], COMMANDS[i]->name) == 0)
            return run_command(COMMANDS[i], count - 1, words + 1);
    if (strcmp(words[1], "--version") == 0) {
        printf("terracut %s\n", tc_version());
    } else if (strcmp(words[1], "--help") == 0 || strcmp(words[1], "-h") == 0) {
        print_help(stdout);
    } else {
        complain("there is no command \"%s\"\nTry \"terracut --help\".", words[1]);
        return STATUS_USAGE;
    }
    return deliver_printed();
}
