// The app's way into the library. A request is the words of a `terracut split` command, read with
// that command's own flags, so the command that the page shows gives the plan that it shows.
#include "cli/batch/line.h"
#include "cli/folder.h"
#include "cli/planning.h"
#include "host.h"
#include "mesh/mesh.h"
#include "write/kit/zip.h"
#include "write/page/plan_page.h"
#include "write/report/row.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

extern const command SPLIT_COMMAND;

enum {
    MOST_WORDS = 1024,
    MOST_FACES = 4096 ///< that a cut can snap to or a piece be laid on
};

/// The part stays from one request to the next, until the worker asks for it to be forgotten.
static tc_mesh *part;

/// Takes `text`, and returns whether there was any.
static bool answer(const char *name, char *text) {
    if (text)
        host_answer(name, text, strlen(text));
    free(text);
    return text != NULL;
}

static int conclude(bool succeeded, const tc_error *error) {
    if (succeeded)
        return STATUS_DONE;
    host_answer("code", error_code(error->status), strlen(error_code(error->status)));
    return report(error);
}

static bool tell_progress(void *unused, double share) {
    (void)unused;
    host_progress(share);
    return true;
}

/// Each flat face as its normal and its distance from the origin, the largest first.
static void answer_faces(const tc_solid *solid) {
    static double planes[MOST_FACES][4];
    size_t count = 0;
    for (const tc_face *f = solid->faces.at; f < TC_END(solid->faces) && count < MOST_FACES; f++) {
        double plane[] = {f->normal.x, f->normal.y, f->normal.z, v3_dot(f->normal, f->centre)};
        memcpy(planes[count++], plane, sizeof plane);
    }
    host_answer("faces", planes, count * sizeof *planes);
}

/// Makes the answer from the part.
typedef bool maker(const tc_profile *profile, tc_options *options, tc_error *error);

static bool make_nothing(const tc_profile *profile, tc_options *options, tc_error *error) {
    (void)profile, (void)options, (void)error;
    return true;
}

static bool make_view(const tc_profile *profile, tc_options *options, tc_error *error) {
    tc_pieces *pieces = tc_pieces_create(part, profile, options, error);
    bool made = pieces && answer("data", tc_pieces_data(pieces, error));
    if (made)
        answer_faces(&part->solid);
    tc_pieces_free(pieces);
    return made;
}

static bool make_quick_view(const tc_profile *profile, tc_options *options, tc_error *error) {
    tc_options_set_comparing(options, false);
    return make_view(profile, options, error);
}

static bool make_result(const tc_profile *profile, tc_options *options, tc_error *error) {
    tc_plan *plan = tc_plan_create_with(part, profile, options, error);
    bool made = plan && answer("result", tc_plan_json(plan, error));
    tc_plan_free(plan);
    return made;
}

static bool answer_zip(const tc_kit *kit, tc_error *error) {
    tc_arena arena = {0};
    TC_LIST(tc_zip_member) members = {0};
    const tc_kit_file *file;
    for (int i = 0; (file = tc_kit_file_at(kit, i)); i++)
        TC_PUSH(&arena, members, (tc_zip_member){file->name, {file->bytes, file->size}});
    tc_bytes zip = tc_write_zip(&arena, members.at, members.count, "");
    bool packed = tc_conclude(true, &arena, part->source.file, error);
    if (packed)
        host_answer("zip", zip.at, zip.count);
    tc_arena_free(&arena);
    return packed;
}

static bool make_kit(const tc_profile *profile, tc_options *options, tc_error *error) {
    tc_kit *kit = tc_kit_create_with(part, profile, options, error);
    bool made = kit && answer_zip(kit, error);
    tc_kit_free(kit);
    return made;
}

static int run_on_part(maker *make, operands parts) {
    tc_error error;
    tc_profile *profile = load_profile(parts, &error);
    tc_options *options = profile ? make_options(exporting.pins, &error) : NULL;
    if (options && !part)
        part = tc_mesh_read_with(parts.at[0], options, &error);
    if (options && part) {
        host_progress(0);
        tc_options_set_progress(options, tell_progress, NULL);
    }
    bool made = options && part && make(profile, options, &error);
    tc_options_free(options);
    tc_profile_free(profile);
    return conclude(made, &error);
}

/// Loads the profile of the flags, which is all that it looks at.
static int run_profile(operands parts) {
    tc_error error;
    tc_profile *profile = load_profile(parts, &error);
    bool made = profile && answer("profile", tc_profile_json(profile, &error));
    tc_profile_free(profile);
    return conclude(made, &error);
}

/// Its operand is a file of results.
static int run_report(operands results) {
    tc_error error;
    tc_report *merged = tc_report_read((const char *const *)results.at, results.count, &error);
    bool made = merged && answer("data", tc_report_data(merged, &error)) &&
                answer("csv", tc_report_csv(merged, &error));
    tc_report_free(merged);
    return conclude(made, &error);
}

static const struct task {
    const char *name;
    maker *make; ///< or else:
    int (*run)(operands);
} TASKS[] = {
    {"read", .make = make_nothing},
    {"view", .make = make_view},
    {"quick_view", .make = make_quick_view},
    {"result", .make = make_result},
    {"kit", .make = make_kit},
    {"profile", .run = run_profile},
    {"report", .run = run_report},
};

static const struct task *task;

static int run_task(operands files) {
    return task->make ? run_on_part(task->make, files) : task->run(files);
}

void forget_part(void) {
    tc_mesh_free(part);
    part = NULL;
}

int run_words(char *text, size_t size) {
    static char *words[MOST_WORDS + 1];
    int count = 0;
    for (char *word = text; word < text + size && count < MOST_WORDS; word += strlen(word) + 1)
        words[count++] = word;
    words[count] = NULL;
    memset(&planning, 0, sizeof planning);
    memset(&exporting, 0, sizeof exporting);
    optind = 1;
    command split = SPLIT_COMMAND;
    split.run = run_task;
    for (task = TASKS; task < TASKS + TC_COUNT(TASKS); task++)
        if (strcmp(task->name, text) == 0)
            return run_command(&split, count, words);
    return STATUS_USAGE;
}
