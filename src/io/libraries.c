#include "io/libraries.h"

#ifdef TC_ZIP_LIBRARY // the static library's build names the files

#include <dlfcn.h>
#include <string.h>

static bool look_up(void *library, const char *name, void *pointer) {
    void *address = library ? dlsym(library, name) : NULL;
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}

#define NAME_OF(function) #function
#define LOOK_UP(function) &&look_up(library, NAME_OF(function), &found->function)

// The libraries stay loaded, as they would if they had been linked.
bool tc_find_libraries(tc_libraries *found, tc_error *error) {
    void *library = dlopen(TC_ZIP_LIBRARY, RTLD_NOW);
    bool complete = library TC_ZIP_FUNCTIONS(LOOK_UP);
    library = dlopen(TC_EXPAT_LIBRARY, RTLD_NOW);
    return (complete TC_EXPAT_FUNCTIONS(LOOK_UP)) ||
           tc_fail(error, TC_ERROR_FILE, "reading a 3MF needs the libraries %s and %s",
                   TC_ZIP_LIBRARY, TC_EXPAT_LIBRARY);
}

#else

#define ADDRESS_OF(function) function,

bool tc_find_libraries(tc_libraries *found, tc_error *error) {
    (void)error;
    *found = (tc_libraries){TC_ZIP_FUNCTIONS(ADDRESS_OF) TC_EXPAT_FUNCTIONS(ADDRESS_OF)};
    return true;
}

#endif
