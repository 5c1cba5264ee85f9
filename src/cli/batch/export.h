// Each part's folder under --out.
#pragma once

#include "cli/batch/line.h"
#include "cli/folder.h"

enum {
    FOLDER_NAME_ROOM = 80
};

/// Whether the folder of --out can be written or made. Complains if not.
bool check_export_folder(void);

/// The start of the file's name in portable characters, and the digest of the whole path.
void name_folder(const char *path, char name[FOLDER_NAME_ROOM]);

/// Writes the kit of the part at `path`. Returns false with the cause in `error`.
bool export_part(const char *path, const tc_kit *kit, bool replace, tc_error *error);

/// Whether the part's folder has a plan.json with this digest, and each file that it names.
bool is_exported(const char *path, digest plan);
