// From a mesh to a plan.
#include "assembly/plan.h"

#include "assembly/warnings.h"
#include "mesh/elevation.h"

#include <stdlib.h>

const char *tc_version(void) {
    return TERRACUT_VERSION;
}

const char *tc_kind_name(tc_kind kind) {
    static const char *const NAMES[TC_KINDS] = {"upright", "whole", "common_base", "general"};
    return (unsigned)kind < TC_KINDS ? NAMES[kind] : NULL;
}

tc_plan_options tc_plan_defaults(void) {
    return (tc_plan_options){0};
}

tc_options tc_widen_options(const tc_plan_options *options) {
    tc_plan_options given = options ? *options : tc_plan_defaults();
    return (tc_options){.axis = {given.axis[0], given.axis[1], given.axis[2]},
                        .kinds = given.kinds};
}

static void add_option(tc_plan *plan, const tc_view *view, const tc_option *option, int pins) {
    tc_placed_option placed = tc_place_option(&plan->arena, view, option, &plan->profile, pins,
                                              &plan->inspection.warnings);
    TC_PUSH(&plan->arena, plan->options, placed);
}

static void record_choice(tc_plan *plan, const tc_brief *brief, const tc_choice *choice, int pins) {
    const tc_view *view = choice->view;
    plan->inspection.part = view->part;
    add_option(plan, view, &choice->options[choice->chosen], pins);
    for (const tc_option *option = choice->options; option < choice->options + TC_KINDS; option++)
        if (option->exists && option->kind != choice->chosen &&
            (!option_flaws(option) || option == choice->blocked))
            add_option(plan, view, option, 0);
    tc_warn_of_axes(&plan->arena, &plan->inspection,
                    tc_max(brief->likely_views, (int)(view - brief->views.at) + 1));
    if (!tc_exhausted(&plan->arena))
        tc_add_cautions(plan, view);
    if (choice->chosen == TC_UPRIGHT)
        plan->elevation = tc_elevation(&plan->arena, &view->solid->surface, view->part.frame.u,
                                       choice->options[TC_UPRIGHT].pieces[0].up);
    plan->diagnosis = tc_diagnose(&plan->arena, brief, choice);
}

static bool make_plan(tc_arena *scratch, tc_plan *plan, const tc_mesh *mesh,
                      const tc_options *options, tc_error *error) {
    int pins = options->pins;
    const tc_profile *profile = &plan->profile;
    tc_brief brief = {.profile = profile, .rules = tc_rules_of(profile), .kinds = options->kinds};
    if (brief.kinds >= TC_BIT(TC_KINDS))
        return tc_fail(error, TC_ERROR_ARGUMENT, "an unknown kind was asked for");
    if (pins < 0 || pins > TC_MOST_PINS)
        return tc_fail(error, TC_ERROR_ARGUMENT, "the number of pins must be from 0 to %d",
                       TC_MOST_PINS);
    if (brief.kinds == 0)
        brief.kinds = TC_LYING | (profile->allow_upright ? TC_BIT(TC_UPRIGHT) : 0);
    if (mesh->defect.status != TC_OK)
        return tc_fail(error, mesh->defect.status, "%s", mesh->defect.message);

    plan->inspection = tc_begin_inspection(&plan->arena, mesh);
    tc_axes axes;
    if (!tc_list_axes(scratch, &mesh->solid, options->axis, &axes, error))
        return false;
    for (int i = 0; i < axes.directions.count; i++)
        TC_PUSH(scratch, brief.views,
                tc_view_along(scratch, &plan->arena, &mesh->solid, axes.directions.at[i]));
    brief.likely_views = axes.likely;
    tc_report_progress(scratch, options, 0.1);
    tc_choice choice;
    tc_choose(scratch, &brief, &choice);
    if (!choice.view || tc_exhausted(scratch))
        return tc_fail(error, TC_ERROR_NO_PLAN,
                       "no lengthwise cut was found that leaves two sound pieces");
    record_choice(plan, &brief, &choice, pins);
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

tc_kind tc_plan_kind(const tc_plan *plan) {
    return plan->options.at->option.kind;
}

bool tc_plan_is_support_free(const tc_plan *plan) {
    return tc_placed_is_support_free(plan->options.at);
}

const tc_cut_info *tc_plan_cut(const tc_plan *plan, int index) {
    const tc_placed_option *placed = plan->options.at;
    return index >= 0 && index < placed->cuts.count ? &placed->cuts.at[index] : NULL;
}

const tc_piece_info *tc_plan_piece(const tc_plan *plan, int index) {
    const tc_placed_option *placed = plan->options.at;
    return index >= 0 && index < placed->pieces.count ? &placed->pieces.at[index].info : NULL;
}

int tc_plan_side(const tc_plan *plan, int piece, int cut) {
    const tc_placed_option *placed = plan->options.at;
    return tc_plan_piece(plan, piece) && tc_plan_cut(plan, cut)
               ? tc_side_of_cut(placed, &placed->pieces.at[piece], cut)
               : 0;
}

double tc_layer_count(const tc_plan *plan, double height) {
    return fmax(1,
                ceil((height - plan->inspection.source.tolerance) / plan->profile.layer_height_mm));
}
