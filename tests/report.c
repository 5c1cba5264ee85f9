// The report's library calls, under lack of memory and on results that were tampered with.
#include "terracut/report.h"
#include "support/failing.h"
#include "support/suite.h"
#include "write/report/row.h"

#include <stdio.h>
#include <string.h>

SUITE(report);

/// A split, an error, a plan that needs support for the same part, and a torn line.
static char *some_results(void) {
    tc_ring beam = RING({0, 0}, {20, 0}, {20, 3}, {12, 3}, {12, 17}, {20, 17}, {20, 20}, {0, 20},
                        {0, 17}, {8, 17}, {8, 3}, {0, 3});
    tc_mesh *mesh = mesh_of(prism(arena, beam, 100));
    tc_plan *plans[] = {plan_of(mesh, "exact", 0, 0), plan_of(mesh, "exact", 0, 1U << TC_WHOLE)};
    char *texts[] = {tc_plan_json(plans[0], NULL), tc_failure_json("\xff", "file", "gone", NULL),
                     tc_plan_json(plans[1], NULL)};
    tc_text text = {.arena = arena};
    tc_print(&text, "%s%s%s{\"sour", texts[0], texts[1], texts[2]);
    for (int i = 0; i < TC_COUNT(texts); i++)
        free(texts[i]);
    tc_plan_free(plans[0]);
    tc_plan_free(plans[1]);
    tc_mesh_free(mesh);
    return text.chars;
}

/// Writes a file that has no name but the one returned, which lasts until it is closed.
static const char *path_to(FILE *file, const char *content) {
    CHECK(file && fputs(content, file) >= 0 && fflush(file) == 0);
    tc_text path = {.arena = arena};
    tc_print(&path, "/dev/fd/%d", fileno(file));
    return path.chars;
}

static bool write_everything(const void *path, tc_error *error) {
    tc_report *report = tc_report_read((const char *[]){path}, 1, error);
    char *csv =
        report && tc_report_link(report, "-", NULL, error) ? tc_report_csv(report, error) : NULL;
    char *html = csv ? tc_report_html(report, error) : NULL;
    char *line = html ? tc_failure_json("part.stl", "file", "gone", error) : NULL;
    bool written = line != NULL;
    free(line);
    free(html);
    free(csv);
    tc_report_free(report);
    return written;
}

Test(report, survives_lack_of_memory) {
    FILE *file = tmpfile();
    const char *fault = fail_in_turn(write_everything, path_to(file, some_results()), rng, 400);
    CHECK(!fault, "%s", fault);
    fclose(file);
}

Test(report, keeps_the_last_result_of_a_part) {
    FILE *file = tmpfile();
    tc_report *report = tc_report_read((const char *[]){path_to(file, some_results())}, 1, NULL);
    CHECK(report && report->rows.count == 2);
    CHECK(strcmp(report->rows.at[0].file, "?") == 0 && report->rows.at[0].failed);
    CHECK(strcmp(report->rows.at[1].kind, "whole") == 0);
    CHECK(report->rows.at[1].layers == 100 && report->rows.at[1].standing_layers == 500);
    CHECK(tc_report_note(report, 1) && !tc_report_note(report, 2) && !tc_report_note(report, -1));
    tc_report_free(report);
    fclose(file);
}

/// `results` with about one number in `rarity` replaced by an extreme or by something else.
static const char *tampered(const char *results, int rarity) {
    static const char *const VALUES[] = {"1e308", "-1e308", "1e-320", "0",        "-1",
                                         "null",  "[]",     "\"<\"",  "{\"a\":1}"};
    tc_text text = {.arena = arena};
    for (const char *at = results; *at;) {
        size_t number = strspn(at, "-0123456789.e"), rest = strcspn(at + number, " [\t");
        rest += at[number + rest] != '\0';
        if (number > 0 && *at != 'e' && roll(rng, rarity) == 0)
            tc_print(&text, "%s%.*s", VALUES[roll(rng, TC_COUNT(VALUES))], (int)rest, at + number);
        else
            tc_print(&text, "%.*s", (int)(number + rest), at);
        at += number + rest;
    }
    return text.chars;
}

Test(report, reads_or_refuses_tampered_results) {
    const char *results = some_results();
    int written = 0;
    for (int i = 0; i < 200; i++) {
        FILE *file = tmpfile();
        tc_error error;
        if (write_everything(path_to(file, tampered(results, 2 + i % 40)), &error))
            written++;
        else
            CHECK(error.status == TC_ERROR_FORMAT, "%s", error.message);
        fclose(file);
    }
    CHECK(written > 50 && written < 200, "%d", written);
}
