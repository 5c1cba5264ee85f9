#include "cli/commands.h"

extern const command PLAN_COMMAND, INSPECT_COMMAND, SPLIT_COMMAND, BATCH_COMMAND, REPORT_COMMAND,
    OFFSET_COMMAND, MINKOWSKI_COMMAND, VISIBLE_COMMAND, NEST_COMMAND, SIMPLIFY_COMMAND;

const command *const COMMANDS[] = {&PLAN_COMMAND,
                                   &INSPECT_COMMAND,
                                   &SPLIT_COMMAND,
                                   &BATCH_COMMAND,
                                   &REPORT_COMMAND,
                                   &OFFSET_COMMAND,
                                   &MINKOWSKI_COMMAND,
                                   &VISIBLE_COMMAND,
                                   &NEST_COMMAND,
                                   &SIMPLIFY_COMMAND,
                                   NULL};
