// Chooses the command.
#include "cli/cli.h"

#include <stdio.h>
#include <string.h>

static const command *const COMMANDS[] = {&PLAN_COMMAND, &INSPECT_COMMAND, NULL};

static void print_help(FILE *stream) {
    fputs("Usage: terracut COMMAND PART.stl [OPTION]...\n\n"
          "Plans how to 3D-print a shaft, rod or rail lying down with no support.\n\n"
          "Commands:\n",
          stream);
    for (const command *const *cmd = COMMANDS; *cmd; cmd++)
        fprintf(stream, "  %-10s%s\n", (*cmd)->name, (*cmd)->summary);
    fputs("\nRun \"terracut COMMAND --help\" for its options, or \"terracut --version\".\n\n"
          "Status: 0 done; 1 an input or output failed; 2 wrong usage;\n"
          "3 --require-support-free was not met, with the plan still written.\n",
          stream);
}

static int run_command(const command *cmd, int count, char **words) {
    request req;
    if (!parse_request(cmd, count, words, &req)) {
        fprintf(stderr, "Try \"terracut %s --help\".\n", cmd->name);
        return STATUS_USAGE;
    }
    if (!(req.given & FLAG_HELP))
        return cmd->run(&req);
    print_command_help(cmd);
    return deliver_printed();
}

int main(int count, char **words) {
    if (count < 2) {
        print_help(stderr);
        return STATUS_USAGE;
    }
    for (const command *const *cmd = COMMANDS; *cmd; cmd++)
        if (strcmp(words[1], (*cmd)->name) == 0)
            return run_command(*cmd, count - 1, words + 1);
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
