// How a call to libterracut fails.
#ifndef TERRACUT_ERROR_H
#define TERRACUT_ERROR_H

#ifdef __cplusplus
#define TC_API extern "C" __attribute__((visibility("default")))
#else
#define TC_API __attribute__((visibility("default")))
#endif

typedef enum {
    TC_OK = 0,
    TC_ERROR_ARGUMENT = 1, ///< an option is out of range, or a name is unknown
    TC_ERROR_FILE = 2,     ///< a file could not be read
    TC_ERROR_FORMAT = 3,   ///< the bytes are no mesh, profile, result or shape that suits the call
    TC_ERROR_MESH = 4,     ///< the mesh is no solid and is beyond repair
    TC_ERROR_NO_PLAN = 5,  ///< the part has no option of the kinds asked for
    TC_ERROR_MEMORY = 6,
    TC_ERROR_CANCELLED = 7, ///< by the progress callback
} tc_status;

/// Filled in by a call that fails. Every function accepts NULL in its place.
typedef struct {
    tc_status status;
    char message[1024]; ///< one line that names the file and the cause
} tc_error;

#endif
