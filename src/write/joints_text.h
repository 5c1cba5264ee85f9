// The cuts and joints of an option, in words.
#pragma once

#include "assembly/placement.h"

/// What a cut makes, such as "scarf of 1 in 8".
void tc_print_joint(tc_text *text, const tc_listed_cut *cut);

/// Indented lines for the summary: the cuts, the order of gluing, the pins and the copies.
void tc_print_joints(tc_text *text, const tc_placed_option *placed);
