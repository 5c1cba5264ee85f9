// Files that hold what would otherwise make memory grow with the catalogue.
#pragma once

#include <stdbool.h>
#include <stdio.h>

/// An empty file in $TMPDIR that has no name, so that no kill can leave it behind. Returns NULL
/// with errno set.
FILE *open_scratch(void);

/// Complains of errno, and returns false.
bool scratch_failed(void);
