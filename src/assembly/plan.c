// From a mesh to a plan.
#include "assembly/plan.h"

#include "assembly/explanation.h"
#include "assembly/warnings.h"

#include <stdlib.h>
#include <string.h>

const char *tc_version(void) {
    return TERRACUT_VERSION;
}

tc_plan_options tc_plan_defaults(void) {
    return (tc_plan_options){0};
}

tc_options tc_widen_options(const tc_plan_options *options) {
    tc_plan_options given = options ? *options : tc_plan_defaults();
    return (tc_options){.axis = {given.axis[0], given.axis[1], given.axis[2]},
                        .kinds = given.kinds};
}

/// Whether `name` is that of a piece, or is what all the lengths of one share.
static bool is_named(const char *piece, const char *name) {
    return strcmp(piece, name) == 0 || (strlen(name) == strcspn(piece, "0123456789") &&
                                        strncmp(piece, name, strlen(name)) == 0);
}

/// If the options turn pieces by their names, that gives a new plan. It takes the place of one that
/// was given too, and goes before our own.
static bool turn_pieces(tc_arena *arena, const tc_options *options, tc_table *rows,
                        tc_error *error) {
    const tc_table_row *plan = rows->at;
    tc_parts_list parts = tc_list_parts(arena, plan->tree, (tc_vec3){0, 0, 0});
    tc_vec3 *ups = TC_NEW(arena, tc_vec3, parts.pieces.count);
    bool any = false;
    for (const tc_given_up *given = options->ups; ups && given < options->ups + options->up_count;
         given++) {
        bool is_known = !given->piece[0];
        for (int i = 0; i < parts.pieces.count && given->piece[0]; i++) {
            if (is_named(parts.pieces.at[i].name, given->piece)) {
                ups[i] = (tc_vec3){given->up[0], given->up[1], given->up[2]};
                any = is_known = true;
            }
        }
        if (!is_known)
            return tc_fail(error, TC_ERROR_NO_PLAN,
                           "there is no piece %s to turn: the plan has %s%s%s", given->piece,
                           parts.pieces.count > 1 ? parts.pieces.at->name : "only",
                           parts.pieces.count > 1 ? " to " : " ",
                           parts.pieces.at[parts.pieces.count - 1].name);
    }
    if (!any)
        return true;
    tc_table turned = {0};
    TC_PUSH(arena, turned, tc_turn_pieces(arena, plan, ups));
    for (int i = plan->is_given || options->skips_comparing; i < rows->count; i++)
        TC_PUSH(arena, turned, rows->at[i]);
    *rows = turned;
    return !tc_exhausted(arena);
}

/// Numbers the rows, and lets the one that the options ask for change places with the plan.
static bool take_option(const tc_options *options, tc_table rows, tc_error *error) {
    if (options->option >= rows.count)
        return tc_fail(error, TC_ERROR_NO_PLAN,
                       "there is no option %d: the plan has %d alternative%s", options->option,
                       rows.count - 1, tc_plural(rows.count - 1));
    for (int i = 0; i < rows.count; i++)
        rows.at[i].number = i;
    tc_table_row taken = rows.at[options->option];
    rows.at[options->option] = rows.at[0];
    rows.at[0] = taken;
    return true;
}

typedef struct {
    tc_plan *plan;
    tc_table rows;
    const tc_view *view; ///< of all the objects, in which the plan is described
} record;

/// Task 0 is the diagnosis, and each of the others places an option.
static void fill_in(tc_arena *arena, void *context, int task) {
    const record *r = context;
    tc_plan *plan = r->plan;
    if (task == 0) {
        plan->diagnosis = tc_diagnose(arena, r->view, r->rows);
        return;
    }
    const tc_table_row *row = &r->rows.at[task - 1];
    const tc_brief *brief = &row->searches->brief;
    tc_placed_option *placed = &plan->options.at[task - 1];
    *placed = task == 1
                  ? tc_place_plan(arena, r->view, row->tree, brief->rules, brief->options,
                                  &plan->inspection.warnings)
                  : tc_place_alternative(arena, r->view, row->tree, brief->rules, brief->options);
    if (!tc_exhausted(arena))
        plan->entries[task - 1] = tc_entry_of(arena, row, placed);
}

static void show_alternatives(tc_plan *plan) {
    plan->alternatives = TC_NEW(&plan->arena, tc_plan, plan->options.count);
    for (int i = 1; plan->alternatives && i < plan->options.count; i++) {
        tc_plan *other = &plan->alternatives[i - 1];
        *other = (tc_plan){.inspection = plan->inspection,
                           .profile = plan->profile,
                           .options = {&plan->options.at[i], 1, 1},
                           .entries = &plan->entries[i],
                           .load_axis = plan->load_axis};
        other->inspection.warnings.count = 0;
    }
}

static tc_part copy_of(tc_arena *arena, const tc_part *part) {
    tc_part copy = {part->frame, part->length, .shape = part->shape};
    for (const tc_section *s = part->sections.at; s < TC_END(part->sections); s++)
        TC_PUSH(
            arena, copy.sections,
            (tc_section){s->level, tc_rings_turned(arena, s->rings, (tc_vec2){1, 0}), s->is_copy});
    return copy;
}

/// Several objects are described along the axis of the largest.
static void record_rows(tc_arena *scratch, tc_plan *plan, const tc_solid *solid, tc_table rows) {
    tc_arena *arena = &plan->arena;
    int largest = tc_main_object(rows.at);
    const tc_object *object = &rows.at->objects.at[largest];
    tc_view view = *rows.at->options[largest].view;
    if (rows.at->objects.count > 1)
        view = tc_view_along(scratch, solid, view.part.frame.w, view.crew);
    plan->inspection.part = copy_of(arena, &view.part);
    plan->load_axis = object->aim.gauge.axis;
    plan->entries = TC_NEW(arena, tc_entry, rows.count);
    TC_RESERVE(arena, plan->options, rows.count);
    if (tc_exhausted(arena))
        return;
    plan->options.count = rows.count;
    tc_run_tasks(arena, fill_in, &(record){plan, rows, &view}, 1 + rows.count, view.crew);
    tc_report_progress(arena, rows.at->searches->brief.options, 0.9);
    if (tc_exhausted(arena))
        return;
    plan->reason = tc_reason_for(arena, rows, plan->entries);
    tc_explain(plan);
    show_alternatives(plan);
    bool is_last_resort = object->axes.likely < object->axes.directions.count &&
                          rows.at->options[largest].view == object->views[object->axes.likely];
    tc_warn_of_axes(arena, &plan->inspection, object->axes.likely + is_last_resort);
    if (!tc_exhausted(arena))
        tc_add_warnings(plan, solid);
}

static bool make_plan(tc_arena *scratch, tc_plan *plan, const tc_mesh *mesh,
                      const tc_options *options, tc_error *error) {
    const tc_profile *profile = &plan->profile;
    tc_brief brief = {tc_rules_of(profile), options->kinds, (int)profile->max_pieces,
                      profile->allow_upright, .options = options};
    if (brief.kinds >= TC_BIT(TC_KINDS))
        return tc_fail(error, TC_ERROR_ARGUMENT, "an unknown kind was asked for");
    if (!tc_check_pins(options->pins, error))
        return false;
    if (brief.kinds == 0)
        brief.kinds = TC_LYING | (profile->allow_upright ? TC_BIT(TC_UPRIGHT) : 0);
    if (mesh->solid.bodies > TC_MOST_OBJECTS &&
        (brief.kinds & (TC_BIT(TC_UPRIGHT) | TC_BIT(TC_WHOLE))))
        brief.most_pieces = 1;
    if (mesh->defect.status != TC_OK)
        return tc_fail(error, mesh->defect.status, "%s", mesh->defect.message);

    plan->inspection = tc_begin_inspection(&plan->arena, mesh);
    tc_crew crew = {.size = options->threads};
    tc_table rows = {0};
    if (!tc_choose(scratch, &mesh->solid, &brief, &crew, &rows, error) ||
        !turn_pieces(scratch, options, &rows, error) || !take_option(options, rows, error))
        return false;
    record_rows(scratch, plan, &mesh->solid, rows);
    tc_report_progress(scratch, options, 1);
    return true;
}

tc_plan *tc_plan_create_with(const tc_mesh *mesh, const tc_profile *profile,
                             const tc_options *options, tc_error *error) {
    tc_plan *plan = calloc(1, sizeof *plan);
    if (!plan) {
        tc_conclude(false, &TC_NO_MEMORY, mesh->source.file, error);
        return NULL;
    }
    plan->profile = *profile;
    tc_arena scratch = tc_scratch(&plan->arena);
    bool made = make_plan(&scratch, plan, mesh, options ? options : &(tc_options){0}, error);
    tc_arena_free(&scratch);
    if (tc_conclude(made, &plan->arena, mesh->source.file, error))
        return plan;
    tc_plan_free(plan);
    return NULL;
}

tc_plan *tc_plan_create(const tc_mesh *mesh, const tc_profile *profile,
                        const tc_plan_options *options, tc_error *error) {
    tc_options wide = tc_widen_options(options);
    return tc_plan_create_with(mesh, profile, &wide, error);
}

void tc_plan_free(tc_plan *plan) {
    if (plan)
        tc_arena_free(&plan->arena);
    free(plan);
}

double tc_layer_count(const tc_plan *plan, double height) {
    return fmax(1,
                ceil((height - plan->inspection.source.tolerance) / plan->profile.layer_height_mm));
}
