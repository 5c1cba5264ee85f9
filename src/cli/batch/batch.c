// terracut batch
#include "cli/batch/export.h"
#include "cli/batch/listing.h"
#include "cli/batch/pool.h"
#include "cli/output.h"
#include "cli/planning.h"

#include <signal.h>
#include <string.h>

static bool resume, each_body;
static listing_options listing = {.shard = {1, 1}};
static pool_limits limits = {.seconds = 600};

static bool read_shard(const char *text, void *setting) {
    shard *s = setting;
    char number[16];
    size_t length = strcspn(text, "/");
    if (length >= sizeof number || text[length] != '/')
        return false;
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    return read_count(number, &s->number) && read_count(text + length + 1, &s->count) &&
           s->number >= 1 && s->number <= s->count;
}

static const flag JOBS_FLAG = {
    "jobs",       "N",          "plan N parts at once; one on each processor if not given",
    read_ordinal, &limits.jobs, .expected = "a whole number from 1 up"};
static const flag SHARD_FLAG = {
    "shard",    "K/N",          "plan only share K of N, counting from 1",
    read_shard, &listing.shard, .expected = "K/N, with K from 1 to N"};
static const flag RESUME_FLAG = {"resume", NULL, "keep the plans in -o FILE that are still good",
                                 read_switch, .setting = &resume};
static const flag TIMEOUT_FLAG = {
    "timeout",  "SECONDS",       "processor time for a part: 600 if not given, 0 for any",
    read_count, &limits.seconds, .expected = "a whole number of seconds"};
static const flag NULL_FLAG = {"null", NULL, "paths on standard input end with NUL: find -print0",
                               read_switch, .setting = &listing.null_separated};

static const flag EACH_BODY_FLAG = {"each-body", NULL,
                                    "plan each separate body of a file, with a line for each",
                                    read_switch, .setting = &each_body};

static bool check_flags(void) {
    if (each_body && planning.body > 0) {
        complain("--each-body and --body cannot both be given");
        return false;
    }
    if (resume && !is_resumable(destination.output)) {
        complain("--resume needs -o FILE, with the file of the run to finish");
        return false;
    }
    if (resume && planning.follow && !is_regular_file(planning.follow)) {
        complain("--resume needs the plan of --follow in a file, to tell whether it has changed");
        return false;
    }
    if (!exporting.out && (exporting.pins > 0 || exporting.force)) {
        complain("--pins and --force need --out DIR");
        return false;
    }
    return spares_profiles(destination.output);
}

static int conclude(results *out, const progress *counts, long strays) {
    sum_up(counts);
    // A mistyped path or a drive that is not mounted must not cost the results of a whole run.
    if (counts->done > 0 && counts->tally.out_of_reach == counts->tally.lines &&
        would_replace(out)) {
        complain("%s was kept, because no part could be read%s", out->name,
                 exporting.out ? " and exported" : "");
        return STATUS_FAILED;
    }
    if (!finish_results(out))
        return STATUS_FAILED;
    if (strays > 0)
        complain("earlier plans of parts that are not in this run were dropped: %ld", strays);
    if (counts->tally.failed > 0)
        return STATUS_FAILED;
    if (!planning.require_support_free || counts->tally.need_support == 0)
        return STATUS_DONE;
    complain("not every plan is support-free");
    return STATUS_NEEDS_SUPPORT;
}

static int plan_all(catalogue *parts, const recipe *r) {
    results out;
    int status = STATUS_FAILED;
    if (open_results(&out, destination.output, resume, parts) && sort_catalogue(parts)) {
        progress counts = {.total = parts->parts};
        if (work_through(parts, r, limits, &out, &counts))
            status = conclude(&out, &counts, parts->strays);
    }
    close_results(&out);
    return status;
}

static int run(operands paths) {
    if (!check_flags())
        return STATUS_USAGE;
    signal(SIGXFSZ, SIG_IGN); // a limit on the size of files is an error like a full disk
    if (exporting.out && !check_export_folder())
        return STATUS_FAILED;
    tc_error error;
    // A kill can come between a part's export and its line, so --resume has to replace exports.
    recipe r = {load_profile(paths, &error), .replace_exports = exporting.force || resume,
                .each_body = each_body};
    r.options = r.profile ? make_options(exporting.pins, &error) : NULL;
    catalogue parts = {0};
    listing.results = destination.output;
    listing.with_sections = planning.length > 0;
    listing.exported = exporting.out;
    int status =
        r.options && seal_recipe(&r, &error) ? list_parts(&parts, paths, listing) : report(&error);
    if (status == STATUS_DONE)
        status = plan_all(&parts, &r);
    free_catalogue(&parts);
    tc_options_free(r.options);
    tc_profile_free(r.profile);
    return status;
}

const command BATCH_COMMAND = {
    .name = "batch",
    .summary = "plan a whole catalogue, with one line of JSON for each part",
    .description =
        "Plans each file, and each STL, 3MF, OBJ and STEP file under each folder, or with\n"
        "--length each DXF too. Writes one line of JSON a part in path order: its plan, or the\n"
        "error. PATH may be - for a list of paths on standard input. \"terracut report\" turns\n"
        "the lines into a page and a table. With --out, each part is also exported as by\n"
        "\"split\", into a folder of its own.\n\n"
        "Examples:\n"
        "  terracut batch parts -o results.jsonl --resume\n"
        "  find parts -name '*rail*.stl' | terracut batch - --profile resin\n",
    .usage = "PATH...",
    .needs = "files or folders, or - for a list of them on standard input",
    .least = 1,
    .most = INT_MAX,
    .flags =
        (const flag *const[]){&OUTPUT_FLAG, &RESUME_FLAG, &JOBS_FLAG, &SHARD_FLAG, &TIMEOUT_FLAG,
                              &NULL_FLAG, &EACH_BODY_FLAG, EXPORT_FLAGS, PLANNING_FLAGS, NULL},
    .run = run,
};
