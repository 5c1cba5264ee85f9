#include "base/error.h"

#include <stdlib.h>
#include <string.h>

bool tc_fail(tc_error *error, tc_status status, const char *format, ...) {
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        error->status = status;
        tc_format(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return false;
}

bool tc_conclude(bool succeeded, const tc_arena *arena, const char *name, tc_error *error) {
    name = strcmp(name, "-") == 0 ? "standard input" : name;
    // A long path loses its start, so that the cause always has room.
    size_t length = strlen(name), most = sizeof error->message / 2;
    const char *dots = length > most ? "..." : "";
    name += length > most ? length - most : 0;
    if ((arena->root ? arena->root : arena)->cancelled)
        return tc_fail(error, TC_ERROR_CANCELLED, "%s%s: cancelled", dots, name);
    if (tc_exhausted(arena))
        return tc_fail(error, TC_ERROR_MEMORY, "%s%s: out of memory", dots, name);
    if (!succeeded && error) {
        tc_error cause = *error;
        tc_fail(error, cause.status, "%s%s: %s", dots, name, cause.message);
    }
    return succeeded;
}

char *tc_hand_over(tc_text *text, const char *name, tc_error *error) {
    char *copy = tc_exhausted(text->arena) ? NULL : calloc(text->length + 1, 1);
    if (copy)
        memcpy(copy, text->chars, text->length);
    else
        tc_conclude(false, &TC_NO_MEMORY, name, error);
    tc_arena_free(text->arena);
    return copy;
}

void tc_warn(tc_arena *arena, tc_warnings *warnings, const char *code, const char *format, ...) {
    tc_warning warning = {.code = code};
    va_list arguments;
    va_start(arguments, format);
    tc_format(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    TC_PUSH(arena, *warnings, warning);
}
