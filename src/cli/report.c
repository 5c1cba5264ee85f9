// terracut report
#include "terracut/report.h"
#include "cli/batch/progress.h"
#include "cli/output.h"

#include <limits.h>
#include <string.h>

static const char *html, *csv, *kits;

static const flag HTML_FLAG = {"html",    "FILE", "write the page here",
                               read_word, &html,  .expected = "a file name"};
static const flag CSV_FLAG = {"csv",     "FILE", "write the table here",
                              read_word, &csv,   .expected = "a file name"};
static const flag KITS_FLAG = {
    "kits",    "DIR", "where the exports of batch --out are now, for the page's links",
    read_word, &kits, .expected = "a folder's name"};

static bool check_outputs(operands inputs) {
    if (html && csv && same_file(html, csv)) {
        complain("the page and the table cannot both go to %s", html);
        return false;
    }
    for (int i = 0; i < inputs.count; i++) {
        const char *input = inputs.at[i];
        if (strcmp(input, "-") != 0 &&
            ((html && same_file(input, html)) || (csv && same_file(input, csv)))) {
            complain("%s is an input, and would be overwritten", input);
            return false;
        }
    }
    return true;
}

static char *make_page(tc_report *merged, tc_error *error) {
    return tc_report_link(merged, html, kits, error) ? tc_report_html(merged, error) : NULL;
}

static int run(operands inputs) {
    if (!html && !csv)
        csv = "-";
    if (!check_outputs(inputs))
        return STATUS_USAGE;
    tc_error error;
    tc_report *merged = tc_report_read((const char *const *)inputs.at, inputs.count, &error);
    if (!merged)
        return report(&error);
    for (int i = 0; tc_report_note(merged, i); i++)
        tell("%s", tc_report_note(merged, i));
    int status = html ? deliver(html, make_page(merged, &error), &error) : STATUS_DONE;
    if (status == STATUS_DONE && csv)
        status = deliver(csv, tc_report_csv(merged, &error), &error);
    tc_report_free(merged);
    return status;
}

const command REPORT_COMMAND = {
    .name = "report",
    .summary = "merge the results of batch into a page and a table",
    .description =
        "Merges result files of \"terracut batch\", or plans, into one HTML page that needs no\n"
        "other file, and a CSV. With neither flag, the CSV goes to standard output. Of several\n"
        "results for one part, the last counts. RESULTS.jsonl may be - for standard input.\n\n"
        "Example:\n"
        "  terracut report shard-*.jsonl --html report.html --csv report.csv\n",
    .usage = "RESULTS.jsonl...",
    .needs = "result files, or - for standard input",
    .least = 1,
    .most = INT_MAX,
    .flags = (const flag *const[]){&HTML_FLAG, &CSV_FLAG, &KITS_FLAG, NULL},
    .run = run,
};
