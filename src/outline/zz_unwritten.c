// Lets the commands link until each algorithm is written. A real definition takes precedence.
#include <stdlib.h>

#define UNWRITTEN(name)                                                                            \
    void name(void);                                                                               \
    __attribute__((weak)) void name(void) {                                                        \
        abort();                                                                                   \
    }

UNWRITTEN(tc_nested_ring)
UNWRITTEN(tc_simplify_region)
