#include "io/json_text.h"

static void print_and_free(tc_text *text, cJSON *root, bool indented) {
    char *printed = indented ? cJSON_Print(root) : cJSON_PrintUnformatted(root);
    cJSON_Delete(root);
    if (!printed)
        tc_exhaust(text->arena);
    tc_print(text, "%s\n", printed ? printed : "");
    cJSON_free(printed);
}

void tc_print_json(tc_text *text, cJSON *root) {
    print_and_free(text, root, true);
}

void tc_print_json_line(tc_text *text, cJSON *root) {
    print_and_free(text, root, false);
}
