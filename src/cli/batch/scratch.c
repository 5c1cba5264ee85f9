#include "cli/batch/scratch.h"

#include "cli/cli.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *scratch_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

FILE *open_scratch(void) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/terracut-XXXXXX", scratch_folder());
    int descriptor = mkstemp(path);
    if (descriptor < 0)
        return NULL;
    unlink(path);
    FILE *file = fdopen(descriptor, "w+");
    if (!file)
        close(descriptor);
    return file;
}

bool scratch_failed(void) {
    complain("%s: cannot keep a temporary file there: %s", scratch_folder(), strerror(errno));
    return false;
}
