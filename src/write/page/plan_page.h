// The plan's page.
#pragma once

#include "terracut/pieces.h"

/// What the page shows, as JSON in the form that types.d.ts describes. Returns UTF-8 for free(), or
/// NULL with the cause in `error`.
char *tc_pieces_data(const tc_pieces *pieces, tc_error *error);
