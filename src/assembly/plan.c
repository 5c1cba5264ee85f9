// From a mesh to a plan.
#include "assembly/plan.h"

#include "assembly/warnings.h"

#include <stdlib.h>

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

typedef struct {
    tc_plan *plan;
    const tc_brief *brief;
    const tc_choice *choice;
    const tc_tree *trees[TC_KINDS]; ///< of the plan's options
} record;

/// Task 0 is the diagnosis, and each of the others places an option.
static void fill_in(tc_arena *arena, void *context, int task) {
    const record *r = context;
    const tc_view *view = r->choice->view;
    tc_plan *plan = r->plan;
    if (task == 0)
        plan->diagnosis = tc_diagnose(arena, r->brief, r->choice);
    else if (task == 1)
        plan->options.at[0] = tc_place_plan(arena, view, r->trees[0], r->brief->rules,
                                            r->brief->options, &plan->inspection.warnings);
    else
        plan->options.at[task - 1] = tc_place_alternative(arena, view, r->trees[task - 1],
                                                          r->brief->rules, r->brief->options);
}

static void show_alternatives(tc_plan *plan) {
    plan->alternatives = TC_NEW(&plan->arena, tc_plan, plan->options.count);
    for (int i = 1; plan->alternatives && i < plan->options.count; i++) {
        tc_plan *other = &plan->alternatives[i - 1];
        *other = (tc_plan){.inspection = plan->inspection,
                           .profile = plan->profile,
                           .options = {&plan->options.at[i], 1, 1}};
        other->inspection.warnings.count = 0;
    }
}

static void record_choice(tc_plan *plan, const tc_brief *brief, const tc_choice *choice) {
    const tc_view *view = choice->view;
    tc_arena *arena = &plan->arena;
    plan->inspection.part = view->part;
    record r = {plan, brief, choice, {choice->options[choice->chosen]}};
    TC_RESERVE(arena, plan->options, TC_KINDS);
    plan->options.count = 1;
    for (tc_kind kind = TC_UPRIGHT; kind <= TC_GENERAL; kind++)
        if (kind != choice->chosen && choice->options[kind])
            r.trees[plan->options.count++] = choice->options[kind];
    tc_run_tasks(arena, fill_in, &r, 1 + plan->options.count, view->crew);
    tc_report_progress(arena, brief->options, 0.9);
    if (tc_exhausted(arena))
        return;
    show_alternatives(plan);
    tc_warn_of_axes(arena, &plan->inspection,
                    tc_max(brief->likely_views, (int)(view - brief->views.at) + 1));
    if (!tc_exhausted(arena))
        tc_add_warnings(plan, view);
}

static bool make_plan(tc_arena *scratch, tc_plan *plan, const tc_mesh *mesh,
                      const tc_options *options, tc_error *error) {
    int pins = options->pins;
    const tc_profile *profile = &plan->profile;
    tc_brief brief = {.profile = profile,
                      .rules = tc_rules_of(profile),
                      .kinds = options->kinds,
                      .options = options};
    if (brief.kinds >= TC_BIT(TC_KINDS))
        return tc_fail(error, TC_ERROR_ARGUMENT, "an unknown kind was asked for");
    if (!tc_check_pins(pins, error))
        return false;
    if (brief.kinds == 0)
        brief.kinds = TC_LYING | (profile->allow_upright ? TC_BIT(TC_UPRIGHT) : 0);
    if (mesh->defect.status != TC_OK)
        return tc_fail(error, mesh->defect.status, "%s", mesh->defect.message);

    plan->inspection = tc_begin_inspection(&plan->arena, mesh);
    tc_crew crew = {.size = options->threads};
    tc_axes axes;
    if (!tc_list_axes(scratch, &mesh->solid, options->axis, &crew, &axes, error))
        return false;
    for (int i = 0; i < axes.directions.count; i++)
        TC_PUSH(scratch, brief.views,
                tc_view_along(scratch, &plan->arena, &mesh->solid, axes.directions.at[i], &crew));
    brief.likely_views = axes.likely;
    tc_report_progress(scratch, options, 0.1);
    tc_choice choice;
    tc_choose(scratch, &brief, &choice);
    if (!choice.view || tc_exhausted(scratch))
        return tc_fail(error, TC_ERROR_NO_PLAN,
                       profile->max_pieces > 1
                           ? "no lengthwise cut was found that leaves two sound pieces"
                           : "the kinds asked for take two pieces, but max_pieces is 1");
    record_choice(plan, &brief, &choice);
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
