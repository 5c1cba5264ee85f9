// What every file of tests starts with. Criterion runs each test in a process of its own.
#pragma once

#include "support/shapes.h"

#include <criterion/criterion.h>
#include <stdlib.h>

/// Declares a suite whose tests share `arena` and `rng`. TERRACUT_SEED gives other random cases.
#define SUITE(name)                                                                                \
    static tc_arena arena_storage, *const arena = &arena_storage;                                  \
    static dice rng_storage, *const rng = &rng_storage;                                            \
    static void set_up(void) {                                                                     \
        const char *seed = getenv("TERRACUT_SEED");                                                \
        rng->state = seed ? strtoull(seed, NULL, 10) : 1;                                          \
    }                                                                                              \
    static void tear_down(void) {                                                                  \
        tc_arena_free(arena);                                                                      \
    }                                                                                              \
    TestSuite(name, .init = set_up, .fini = tear_down, .timeout = 300)

/// Reports only a failure. Criterion's own assertions send a message each, which is slow in a loop.
#define CHECK(holds, ...)                                                                          \
    ((holds) ? (void)0 : check_failed(__FILE__, __LINE__, #holds, "" __VA_ARGS__))
#define CHECK_NEAR(value, wanted, within)                                                          \
    CHECK(fabs((value) - (wanted)) <= (within), "%.9g instead of %.9g", (double)(value),           \
          (double)(wanted))

static inline _Noreturn void check_failed(const char *file, int line, const char *condition,
                                          const char *format, ...) {
    char details[2000];
    va_list arguments;
    va_start(arguments, format);
    tc_format(details, sizeof details, format, arguments);
    va_end(arguments);
    cr_assert_fail("%s:%d: %s: %s", file, line, condition, details);
    abort();
}

/// For the message of a failed check.
static inline const char *show_ring(tc_arena *arena, tc_ring ring) {
    tc_text text = {.arena = arena};
    for (int i = 0; i < ring.count; i++)
        tc_print(&text, "{%g, %g}, ", ring.at[i].x, ring.at[i].y);
    return text.chars;
}
