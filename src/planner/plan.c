// From a mesh to a plan.
#include "planner/plan.h"

#include "mesh/axis.h"
#include "mesh/elevation.h"
#include "planner/placement.h"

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

static void add_option(tc_plan *plan, const tc_view *view, const tc_option *option) {
    tc_placed_option placed = {.option = *option};
    tc_vec3 normal = view_up(view, option->cut.angle),
            point = v3_step(view->part.frame.origin, normal, option->cut.offset);
    placed.cut = (tc_cut_info){{point.x, point.y, point.z}, {normal.x, normal.y, normal.z}};
    tc_place_option(&plan->arena, view, option, &plan->profile, placed.pieces);
    TC_PUSH(&plan->arena, plan->options, placed);
}

static void warn_of_flaws(tc_plan *plan, const tc_placed_option *placed) {
    tc_warnings *warnings = &plan->survey.warnings;
    const tc_profile *profile = &plan->profile;
    for (int i = 0; i < option_pieces(&placed->option); i++) {
        unsigned flaws = placed->option.pieces[i].flaws;
        if (flaws & TC_NARROW_BASE)
            tc_warn(&plan->arena, warnings, "narrow_base",
                    "Piece %c stands on too narrow a base, and no option without such a flaw was "
                    "found.",
                    'A' + i);
        if (flaws & TC_THIN_WALL)
            tc_warn(&plan->arena, warnings, "thin_wall",
                    "The cut leaves piece %c thinner than %g mm in places, and no option without "
                    "such a flaw was found.",
                    'A' + i, profile->min_wall_mm);
        if (flaws & TC_SLIVER)
            tc_warn(
                &plan->arena, warnings, "sliver",
                "Piece %c is under %g %% of the part, and no option without such a flaw was found.",
                'A' + i, 100 * profile->min_piece_fraction);
        if (!placed->pieces[i].fits)
            tc_warn(&plan->arena, warnings, "does_not_fit",
                    "Piece %c does not fit the profile's build volume.", 'A' + i);
    }
}

static void record_choice(tc_plan *plan, const tc_brief *brief, const tc_choice *choice) {
    const tc_view *view = choice->view;
    plan->survey.part = view->part;
    add_option(plan, view, &choice->options[choice->chosen]);
    for (const tc_option *option = choice->options; option < choice->options + TC_KINDS; option++)
        if (option->exists && option->kind != choice->chosen &&
            (!option_flaws(option) || option == choice->blocked))
            add_option(plan, view, option);
    warn_of_axes(&plan->arena, &plan->survey,
                 tc_max(brief->likely_views, (int)(view - brief->views.at) + 1));
    if (plan->options.count > 0)
        warn_of_flaws(plan, plan->options.at);
    if (choice->chosen == TC_UPRIGHT)
        plan->elevation = tc_elevation(&plan->arena, &view->solid->surface, view->part.frame.u,
                                       choice->options[TC_UPRIGHT].pieces[0].up);
    plan->diagnosis = tc_diagnose(&plan->arena, brief, choice);
}

static bool make_plan(tc_arena *scratch, tc_plan *plan, const tc_mesh *mesh,
                      const tc_plan_options *options, tc_error *error) {
    const tc_profile *profile = &plan->profile;
    tc_brief brief = {.profile = profile,
                      .rules = {profile->overhang_deg * TC_DEGREE, profile->min_wall_mm,
                                profile->min_base_width_mm},
                      .kinds = options ? options->kinds : 0};
    if (brief.kinds >= TC_BIT(TC_KINDS))
        return tc_fail(error, TC_ERROR_ARGUMENT, "an unknown kind was asked for");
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
    record_choice(plan, &brief, &choice);
    return true;
}

tc_plan *tc_plan_create(const tc_mesh *mesh, const tc_profile *profile,
                        const tc_plan_options *options, tc_error *error) {
    tc_plan *plan = calloc(1, sizeof *plan);
    if (!plan) {
        tc_conclude(false, &TC_NO_MEMORY, mesh->source.file, error);
        return NULL;
    }
    plan->profile = *profile;
    tc_arena scratch = tc_scratch(&plan->arena);
    bool made = make_plan(&scratch, plan, mesh, options, error);
    tc_arena_free(&scratch);
    if (tc_conclude(made, &plan->arena, mesh->source.file, error))
        return plan;
    tc_plan_free(plan);
    return NULL;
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
    return option_is_support_free(&plan->options.at->option);
}

const tc_cut_info *tc_plan_cut(const tc_plan *plan, int index) {
    return index >= 0 && index < option_pieces(&plan->options.at->option) - 1
               ? &plan->options.at->cut
               : NULL;
}

const tc_piece_info *tc_plan_piece(const tc_plan *plan, int index) {
    return index >= 0 && index < option_pieces(&plan->options.at->option)
               ? &plan->options.at->pieces[index]
               : NULL;
}

double tc_layer_count(const tc_plan *plan, const tc_piece_info *piece) {
    return fmax(1, ceil((piece->height_mm - plan->survey.source.tolerance) /
                        plan->profile.layer_height_mm));
}
