// Merges the results of many parts into a table and a page. See docs/catalogues.md for the formats.
#ifndef TERRACUT_REPORT_H
#define TERRACUT_REPORT_H

#include "terracut/terracut.h"

typedef struct tc_report tc_report;

/// Reads `count` result files, where "-" is standard input. A file holds plans as tc_plan_json()
/// writes them, or one to a line, and lines from tc_failure_json(); each may have up to 256 MiB.
/// Of several results for one part, the last counts. A last line that was cut short is left out
/// with a note, and anything else that is no result is an error. `paths` is not kept.
/// Returns a report for tc_report_free(), or NULL with the cause in `error`.
TC_API tc_report *tc_report_read(const char *const *paths, int count, tc_error *error);

TC_API void tc_report_free(tc_report *report);

/// Note number `index` on what was left out, or NULL past the last. The report owns it.
TC_API const char *tc_report_note(const tc_report *report, int index);

/// Makes the page link to the plan.html of each exported part, if that file exists. `page` is the
/// path that the page will have. `kits` is the folder of the exports, or NULL for the one that each
/// result names, or else the page's own. Fails if `kits` cannot be found.
TC_API bool tc_report_link(tc_report *report, const char *page, const char *kits, tc_error *error);

// Text. Each of these returns UTF-8 for free(), or NULL with the cause in `error`.

/// A row for each part, in path order.
TC_API char *tc_report_csv(const tc_report *report, tc_error *error);

/// A page that needs no other file: totals, and a table with pictures to sort and filter.
TC_API char *tc_report_html(const tc_report *report, tc_error *error);

/// The line, with its newline, that stands for a part which could not be planned.
TC_API char *tc_failure_json(const char *file, const char *code, const char *message,
                             tc_error *error);

#endif
