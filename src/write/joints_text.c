#include "write/joints_text.h"

enum {
    MOST_STEPS = 8 ///< of gluing that a summary lists
};

void tc_print_joint(tc_text *text, const tc_listed_cut *cut) {
    if (cut->joint == TC_SCARF)
        tc_print(text, "scarf of 1 in %g", round(10 * cut_slope(cut)) / 10);
    else if (cut->joint == TC_LAP)
        tc_print(text, "lap %g mm deep", round(10 * cut->lap->depth) / 10);
    else if (cut->joint == TC_NO_JOINT)
        tc_print(text, cut->role == TC_CUT_SHAVE ? "flat" : "plane between objects");
    else if (cut->crosses_limb)
        tc_print(text, "joint across a limb");
    else
        tc_print(text, cut->joint == TC_SEAM ? "seam" : "butt joint");
}

static void print_cut(tc_text *text, const tc_listed_cut *cut) {
    const double *point = cut->info.point;
    tc_print(text, cut->role == TC_CUT_SHAVE ? "  Shave through " : "  Cut through ");
    tc_print_point(text, (tc_vec3){point[0], point[1], point[2]});
    tc_print(text, ", normal ");
    tc_print_point(text, cut->plane.normal);
    tc_print(text, ": a ");
    tc_print_joint(text, cut);
    tc_print(text, "\n");
}

static void print_gluing(tc_text *text, const tc_placed_option *placed) {
    if (placed->gluing.count > MOST_STEPS) {
        tc_print(text, "  Glue in the order that the plan gives.\n");
        return;
    }
    for (const tc_gluing_step *step = placed->gluing.at; step < TC_END(placed->gluing); step++) {
        for (int side = 0; side < 2; side++) {
            tc_print(text, side ? " to " : step == placed->gluing.at ? "  Glue " : ", then ");
            for (int i = 0; i < step->pieces[side].count; i++)
                tc_print(text, "%s%s", i ? "+" : "",
                         placed->parts.pieces.at[step->pieces[side].at[i]].name);
        }
    }
    tc_print(text, ".\n");
}

void tc_print_joints(tc_text *text, const tc_placed_option *placed) {
    int objects = 1, pins = placed->pins.list.count;
    for (const tc_listed_cut *cut = placed->parts.cuts.at; cut < TC_END(placed->parts.cuts);
         cut++) {
        if (cut->role == TC_CUT_APART)
            objects++;
        else
            print_cut(text, cut);
    }
    if (objects > 1)
        tc_print(text, "  %d separate objects, with no joint between them\n", objects);
    if (placed->gluing.count > 1)
        print_gluing(text, placed);
    tc_pin_size size = placed->pins.size;
    if (pins > 0 && size.is_dowel)
        tc_print(text, "  Buy %d dowel%s, %g mm thick and %g mm long\n", pins * placed->sets,
                 tc_plural((long)pins * placed->sets), size.width, 2 * size.depth);
    else if (pins > 0)
        tc_print(text, "  %d loose pin%s, %g mm wide and %g mm long\n", pins, tc_plural(pins),
                 size.width, 2 * size.depth);
    if (placed->sets > 1)
        tc_print(text, "  %d sets on %d plate%s\n", placed->sets, placed->plates,
                 tc_plural(placed->plates));
}
