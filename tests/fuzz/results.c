// The results of a batch, and the report on those that are accepted.
#include "target.h"
#include "terracut/report.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tc_error error = {0};
    tc_report *report = tc_report_read((const char *[]){file_of(data, size)}, 1, &error);
    if (!succeeded(report, &error))
        return 0;
    // The corpus has this tag in every text that a result can hold.
    char *page = tc_report_html(report, &error);
    require(!page || !strstr(page, "<blink"), "a result's words are escaped", "");
    require_markup(page, &error);
    require_markup(tc_report_csv(report, &error), &error);
    tc_report_free(report);
    return 0;
}
