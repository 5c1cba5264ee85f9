// What the plan's page and the report's share: the files that they are made of, and a safe way in
// for a user's words. Those appear only in JSON, and the scripts put them on the page only as text.
#pragma once

#include "base/text.h"

#include <cJSON.h>

/// Each is a template with the styles and scripts already set into it, by cmake/embed.cmake.
extern const unsigned char TC_PLAN_PAGE[], TC_REPORT_PAGE[];

/// Prints `rest` of a template up to `marker`, and returns what follows that.
const char *tc_print_until(tc_text *page, const char *rest, const char *marker);

/// Prints `json` with no '<', the only character that can end or upset a script element.
void tc_embed_json(tc_text *page, const char *json);

/// The same for `item`, which is freed. If that is NULL, memory has run out.
void tc_embed_item(tc_text *page, cJSON *item);
