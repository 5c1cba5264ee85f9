// Each part's folder under --out.
#pragma once

#include "cli/batch/line.h"
#include "cli/folder.h"

enum {
    FOLDER_NAME_ROOM = 96
};

/// Whether the folder of --out can be written or made. Complains if not.
bool check_export_folder(void);

/// The start of the file's name in portable characters, and the digest of the whole path.
void name_folder(subject part, char name[FOLDER_NAME_ROOM]);

/// Writes the kit into the part's folder. Returns false with the cause in `error`.
bool export_part(subject part, const tc_kit *kit, bool replace, tc_error *error);

/// Whether the part's folder has a plan.json and each file that this names. If so, adds the digest
/// of the plan.json to `sum`.
bool is_exported(subject part, digest *sum);
