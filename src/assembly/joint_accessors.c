// What a caller can ask of a plan's joints and copies.
#include "assembly/plan.h"
#include "assembly/plates.h"

const char *tc_joint_name(tc_joint_kind kind) {
    static const char *const NAMES[] = {
        [TC_SEAM] = "seam", [TC_BUTT] = "butt", [TC_SCARF] = "scarf", [TC_LAP] = "lap"};
    return (unsigned)kind < TC_COUNT(NAMES) ? NAMES[kind] : NULL;
}

tc_joint_kind tc_plan_joint(const tc_plan *plan, int cut) {
    return tc_plan_cut(plan, cut) ? plan->options.at->parts.cuts.at[cut].joint : TC_NO_JOINT;
}

bool tc_plan_discards(const tc_plan *plan, int cut) {
    return tc_plan_cut(plan, cut) && plan->options.at->parts.cuts.at[cut].role == TC_CUT_SHAVE;
}

bool tc_plan_has_dowels(const tc_plan *plan) {
    return plan->options.at->pins.list.count > 0 && plan->options.at->pins.size.is_dowel;
}

bool tc_plan_lap(const tc_plan *plan, int cut, tc_lap_info *lap) {
    if (tc_plan_joint(plan, cut) != TC_LAP)
        return false;
    const tc_lap *own = plan->options.at->parts.cuts.at[cut].lap;
    *lap = (tc_lap_info){own->spigot_side ? -1 : 1, own->depth, own->height, own->clearance};
    return true;
}

bool tc_plan_gluing(const tc_plan *plan, int step, tc_gluing_info *gluing) {
    const tc_placed_option *placed = plan->options.at;
    if (step < 0 || step >= placed->gluing.count)
        return false;
    const tc_gluing_step *own = &placed->gluing.at[step];
    tc_vec3 normal = placed->parts.cuts.at[own->cut].plane.normal;
    *gluing = (tc_gluing_info){own->cut,
                               {-normal.x, -normal.y, -normal.z},
                               {own->pieces[0].at, own->pieces[1].at},
                               {own->pieces[0].count, own->pieces[1].count}};
    return true;
}

bool tc_plan_copy(const tc_plan *plan, int piece, int set, tc_piece_info *copy) {
    const tc_placed_option *placed = plan->options.at;
    if (piece < 0 || !placed_item(placed, piece) || set < 0 || set >= placed->sets)
        return false;
    *copy = tc_describe_copy(placed_item(placed, piece),
                             &placed->copies.at[piece * placed->sets + set].load);
    return true;
}
