// A user's words in XML, SVG and HTML.
#pragma once

#include "base/text.h"

/// Prints `words` so that they are safe as an element's content or in a quoted attribute. Bytes
/// that are not UTF-8, and characters that XML forbids, become '?'.
void tc_print_escaped(tc_text *text, const char *words);
