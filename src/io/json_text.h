// Prints JSON that was built with cJSON.
#pragma once

#include "base/text.h"

#include <cJSON.h>

/// Prints `root` with indents and a last newline, and frees it.
void tc_print_json(tc_text *text, cJSON *root);

/// The same on one line.
void tc_print_json_line(tc_text *text, cJSON *root);
