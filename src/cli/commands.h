// The program's commands. Each is defined in the file of its name.
#pragma once

#include "cli/cli.h"

/// In the order of the help, and then NULL.
extern const command *const COMMANDS[];
