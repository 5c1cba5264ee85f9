// From a mesh to a plan.
#include "planner/plan.h"

#include "mesh/axis.h"
#include "mesh/elevation.h"
#include "planner/cautions.h"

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

static bool list_axes(tc_arena *arena, const tc_solid *solid, const tc_plan_options *options,
                      tc_axes *axes, tc_error *error) {
    tc_vec3 given = options ? (tc_vec3){options->axis[0], options->axis[1], options->axis[2]}
                            : (tc_vec3){0, 0, 0};
    *axes = (tc_axes){.likely = 1};
    if (given.x == 0 && given.y == 0 && given.z == 0)
        *axes = tc_find_axes(arena, solid);
    else if (isnormal(v3_dot(given, given)))
        TC_PUSH(arena, axes->directions, tc_sharpen_axis(solid, given));
    else
        return tc_fail(error, TC_ERROR_ARGUMENT, "the axis is too long, too short or not a number");
    return axes->directions.count > 0;
}

static tc_survey begin_survey(tc_arena *arena, const tc_mesh *mesh) {
    tc_survey survey = {.source = mesh->source,
                        .is_solid = mesh->defect.status == TC_OK,
                        .volume = mesh->solid.volume,
                        .bodies = mesh->solid.bodies,
                        .cavities = mesh->solid.cavities};
    survey.source.file = tc_valid_utf8(arena, mesh->source.file);
    for (int i = 0; i < mesh->warnings.count; i++)
        TC_PUSH(arena, survey.warnings, mesh->warnings.at[i]);
    if (survey.bodies > 1)
        tc_warn(arena, &survey.warnings, "several_bodies",
                "The file holds %d bodies. They are planned together as one rigid part, where they "
                "lie in the file. "
                "To plan separate parts, export each on its own.",
                survey.bodies);
    return survey;
}

static void warn_of_axes(tc_arena *arena, tc_survey *survey, int axes) {
    if (axes > 1)
        tc_warn(arena, &survey->warnings, "axis_unclear",
                "%d directions could be the part's axis. Give the axis to settle it.", axes);
}

bool tc_survey_mesh(tc_arena *arena, const tc_mesh *mesh, const tc_plan_options *options,
                    tc_survey *survey, tc_error *error) {
    *survey = begin_survey(arena, mesh);
    if (!survey->is_solid) {
        tc_warn(arena, &survey->warnings, "not_solid", "This is no solid: %s.",
                mesh->defect.message);
        return true;
    }
    tc_axes axes;
    if (!list_axes(arena, &mesh->solid, options, &axes, error))
        return false;
    survey->part = tc_part_along(arena, &mesh->solid, axes.directions.at[0]);
    warn_of_axes(arena, survey, axes.likely);
    return !tc_exhausted(arena);
}

static void add_option(tc_plan *plan, const tc_view *view, const tc_option *option, int pins) {
    tc_placed_option placed =
        tc_place_option(&plan->arena, view, option, &plan->profile, pins, &plan->survey.warnings);
    TC_PUSH(&plan->arena, plan->options, placed);
}

static void record_choice(tc_plan *plan, const tc_brief *brief, const tc_choice *choice, int pins) {
    const tc_view *view = choice->view;
    plan->survey.part = view->part;
    add_option(plan, view, &choice->options[choice->chosen], pins);
    for (const tc_option *option = choice->options; option < choice->options + TC_KINDS; option++)
        if (option->exists && option->kind != choice->chosen &&
            (!option_flaws(option) || option == choice->blocked))
            add_option(plan, view, option, 0);
    warn_of_axes(&plan->arena, &plan->survey,
                 tc_max(brief->likely_views, (int)(view - brief->views.at) + 1));
    if (!tc_exhausted(&plan->arena))
        tc_add_cautions(plan, view);
    if (choice->chosen == TC_UPRIGHT)
        plan->elevation = tc_elevation(&plan->arena, &view->solid->surface, view->part.frame.u,
                                       choice->options[TC_UPRIGHT].pieces[0].up);
    plan->diagnosis = tc_diagnose(&plan->arena, brief, choice);
}

static bool make_plan(tc_arena *scratch, tc_plan *plan, const tc_mesh *mesh,
                      const tc_plan_options *options, int pins, tc_error *error) {
    const tc_profile *profile = &plan->profile;
    tc_brief brief = {
        .profile = profile, .rules = tc_rules_of(profile), .kinds = options ? options->kinds : 0};
    if (brief.kinds >= TC_BIT(TC_KINDS))
        return tc_fail(error, TC_ERROR_ARGUMENT, "an unknown kind was asked for");
    if (pins < 0 || pins > TC_MOST_PINS)
        return tc_fail(error, TC_ERROR_ARGUMENT, "the number of pins must be from 0 to %d",
                       TC_MOST_PINS);
    if (brief.kinds == 0)
        brief.kinds = TC_LYING | (profile->allow_upright ? TC_BIT(TC_UPRIGHT) : 0);
    if (mesh->defect.status != TC_OK)
        return tc_fail(error, mesh->defect.status, "%s", mesh->defect.message);

    plan->survey = begin_survey(&plan->arena, mesh);
    tc_axes axes;
    if (!list_axes(scratch, &mesh->solid, options, &axes, error))
        return false;
    for (int i = 0; i < axes.directions.count; i++)
        TC_PUSH(scratch, brief.views,
                tc_view_along(scratch, &plan->arena, &mesh->solid, axes.directions.at[i]));
    brief.likely_views = axes.likely;
    tc_choice choice;
    tc_choose(scratch, &brief, &choice);
    if (!choice.view || tc_exhausted(scratch))
        return tc_fail(error, TC_ERROR_NO_PLAN,
                       "no lengthwise cut was found that leaves two sound pieces");
    record_choice(plan, &brief, &choice, pins);
    return true;
}

tc_plan *tc_plan_with_pins(const tc_mesh *mesh, const tc_profile *profile,
                           const tc_plan_options *options, int pins, tc_error *error) {
    tc_plan *plan = calloc(1, sizeof *plan);
    if (!plan) {
        tc_conclude(false, &TC_NO_MEMORY, mesh->source.file, error);
        return NULL;
    }
    plan->profile = *profile;
    tc_arena scratch = tc_scratch(&plan->arena);
    bool made = make_plan(&scratch, plan, mesh, options, pins, error);
    tc_arena_free(&scratch);
    if (tc_conclude(made, &plan->arena, mesh->source.file, error))
        return plan;
    tc_plan_free(plan);
    return NULL;
}

tc_plan *tc_plan_create(const tc_mesh *mesh, const tc_profile *profile,
                        const tc_plan_options *options, tc_error *error) {
    return tc_plan_with_pins(mesh, profile, options, 0, error);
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
    return fmax(1, ceil((height - plan->survey.source.tolerance) / plan->profile.layer_height_mm));
}
