// Reads the members of a zip archive in memory, whole or as XML.
#pragma once

#include "base/parallel.h"
#include "io/libraries.h"
#include "io/words.h"

typedef struct {
    tc_bytes name; ///< followed by a NUL
    int index;     ///< in the archive
    uint64_t size; ///< unpacked, as the archive claims
} tc_member;

/// Told the start of the text in an element, without the blanks round it.
typedef void tc_text_reader(void *context, tc_bytes text);

typedef struct {
    tc_arena *arena;
    tc_error *error;
    tc_libraries call;
    zip_t *archive;
    TC_LIST(tc_member) members;  ///< by name, whatever its case
    uint64_t allowance;          ///< the bytes that may still be unpacked
    tc_crew crew;                ///< that parsing may use. It starts as one thread.
    tc_text_reader *text_reader; ///< which a tc_element_reader sets if it wants its element's text
} tc_package;

static inline bool is_zip(tc_bytes head) {
    return bytes_begin(head, "PK\3\4") || bytes_begin(head, "PK\5\6");
}

/// Borrows `bytes`. tc_package_close() has to follow, even on failure.
bool tc_package_open(tc_arena *arena, tc_bytes bytes, tc_package *package, tc_error *error);

void tc_package_close(tc_package *package);

/// The member at `path`, which may start with "/" and have escapes such as %20, or NULL. O(log n).
const tc_member *tc_package_find(const tc_package *package, const char *path);

/// Whether the name of some member has this `ending`, whatever its case. O(n).
bool tc_package_holds(const tc_package *package, const char *ending);

/// Fails beyond `most` bytes.
bool tc_package_read(tc_package *package, const tc_member *member, size_t most, tc_bytes *bytes);

/// Told of each element, with 0 as the depth of the root. `attributes` has each name and then its
/// value, and ends with NULL. Returns whether to go on into the element's children. To stop, it
/// fails with tc_fail() and sets `failed`; the member and the line are then put before the cause.
typedef bool tc_element_reader(void *context, int depth, const char *name, const char **attributes,
                               bool *failed);

/// Unpacks a member and parses it on the way, so it is never held whole.
bool tc_package_parse(tc_package *package, const tc_member *member, tc_element_reader *reader,
                      void *context);

/// Names are short and come by the million, so this is quicker than a call of strcmp().
static inline bool is_named(const char *name, const char *wanted) {
    while (*wanted && *name == *wanted)
        name++, wanted++;
    return *name == *wanted;
}

/// The value of the attribute `name`, or "" if there is none.
static inline const char *tc_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (is_named(*attributes, name))
            return attributes[1];
    return "";
}
