// What a caller can ask of a plan.
#include "assembly/plan.h"

#include <string.h>

static bool holds(int count, int index) {
    return index >= 0 && index < count;
}

tc_kind tc_plan_kind(const tc_plan *plan) {
    return plan->options.at->kind;
}

bool tc_plan_is_support_free(const tc_plan *plan) {
    return tc_placed_is_support_free(plan->options.at);
}

const tc_cut_info *tc_plan_cut(const tc_plan *plan, int index) {
    const tc_parts_list *parts = &plan->options.at->parts;
    return holds(parts->cuts.count, index) ? &parts->cuts.at[index].info : NULL;
}

const tc_piece_info *tc_plan_piece(const tc_plan *plan, int index) {
    const tc_parts_list *parts = &plan->options.at->parts;
    return holds(parts->pieces.count, index) ? &parts->pieces.at[index].info : NULL;
}

int tc_plan_side(const tc_plan *plan, int piece, int cut) {
    return tc_plan_piece(plan, piece) && tc_plan_cut(plan, cut)
               ? tc_side_of_cut(&plan->options.at->parts, piece, cut)
               : 0;
}

const char *tc_plan_piece_name(const tc_plan *plan, int index) {
    return tc_plan_piece(plan, index) ? plan->options.at->parts.pieces.at[index].name : NULL;
}

bool tc_plan_piece_needs(const tc_plan *plan, int index, tc_needs_info *needs) {
    if (!tc_plan_piece(plan, index))
        return false;
    const tc_outcome *own = &plan->options.at->parts.pieces.at[index].outcome;
    *needs = (tc_needs_info){!own->support_free, own->leeway.bridge, own->leeway.bore,
                             own->leeway.ledge};
    return true;
}

bool tc_plan_pin(const tc_plan *plan, int index, tc_pin_info *pin) {
    const tc_pins *pins = &plan->options.at->pins;
    if (!holds(pins->list.count, index))
        return false;
    const tc_pin *own = &pins->list.at[index];
    const tc_frame *f = &own->frame;
    *pin = (tc_pin_info){{f->origin.x, f->origin.y, f->origin.z},
                         {f->w.x, f->w.y, f->w.z},
                         {f->u.x, f->u.y, f->u.z},
                         pins->size.width,
                         2 * pins->size.depth,
                         {own->pieces[0], own->pieces[1]}};
    return true;
}

bool tc_plan_warning(const tc_plan *plan, int index, tc_warning_info *warning) {
    const tc_warnings *warnings = &plan->inspection.warnings;
    if (holds(warnings->count, index))
        *warning = (tc_warning_info){warnings->at[index].code, warnings->at[index].message};
    return holds(warnings->count, index);
}

const tc_plan *tc_plan_alternative(const tc_plan *plan, int index) {
    return holds(plan->options.count - 1, index) ? &plan->alternatives[index] : NULL;
}

bool tc_plan_diagnosis(const tc_plan *plan, tc_diagnosis_info *diagnosis) {
    const tc_diagnosis *own = &plan->diagnosis;
    if (own->message)
        *diagnosis = (tc_diagnosis_info){own->message, own->kind, own->least_overhang_deg,
                                         own->pieces_to_be_free, own->limits != 0};
    return own->message;
}

bool tc_plan_obstacle(const tc_plan *plan, int index, tc_obstacle_info *obstacle) {
    if (!holds(plan->diagnosis.obstacles.count, index))
        return false;
    const tc_obstacle *own = &plan->diagnosis.obstacles.at[index];
    tc_vec3 at = overhang_point(&own->overhang);
    *obstacle = (tc_obstacle_info){
        {at.x, at.y, at.z},
        own->overhang.area,
        overhang_length(&own->overhang),
        asin(own->overhang.sine) / TC_DEGREE,
        plan->options.at[plan->diagnosis.row].parts.pieces.at[own->piece].name[0]};
    return true;
}

bool tc_plan_remedy(const tc_plan *plan, int index, tc_remedy_info *remedy) {
    if (!holds(plan->diagnosis.remedies.count, index))
        return false;
    const tc_remedy *own = &plan->diagnosis.remedies.at[index];
    *remedy = (tc_remedy_info){own->message, own->flags, own->pieces};
    return true;
}

bool tc_plan_strength(const tc_plan *plan, const char *load, tc_strength_info *strength) {
    for (tc_load_case k = 0; k < TC_LOAD_CASES; k++) {
        if (load ? strcmp(load, tc_load_case_name(k)) != 0 : k != plan->profile.load)
            continue;
        const tc_strength *own = &plan->entries->strength[k];
        *strength = (tc_strength_info){own->ratio,
                                       tc_strength_limit_name(own->limited_by),
                                       {own->point.x, own->point.y, own->point.z}};
        return true;
    }
    return false;
}

tc_estimate_info tc_plan_estimate(const tc_plan *plan) {
    const tc_entry *own = plan->entries;
    return (tc_estimate_info){own->cost.grams, own->cost.minutes, own->handwork};
}

const char *tc_plan_label(const tc_plan *plan) {
    return plan->entries->label;
}

const char *tc_plan_reason(const tc_plan *plan) {
    return plan->reason;
}
