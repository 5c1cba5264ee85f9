// A saved plan, followed on the part that the corpus's plans are of.
#include "support/asking.h"
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tc_arena arena = {0};
    tc_error error = {0};
    tc_options *options = tc_options_create(NULL);
    tc_options_set_comparing(options, false);
    bool is_read = tc_options_follow_bytes(options, data, size, "saved.json", &error);
    tc_plan *plan = is_read ? plan_with(bar(&arena, 10, 10, 80), "", options, &error) : NULL;
    if (succeeded(plan, &error))
        require_json(tc_plan_json(plan, &error), &error);
    tc_plan_free(plan);
    tc_options_free(options);
    tc_arena_free(&arena);
    return 0;
}
