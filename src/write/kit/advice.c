#include "write/kit/advice.h"

static void print_word(tc_text *text, const char *label, const char *word) {
    tc_print(text, "  %-36s%s\n", label, word);
}

static void print_number(tc_text *text, const char *label, double number, const char *unit) {
    tc_print(text, "  %-36s%g %s\n", label, number + 0.0, unit);
}

/// Turning support on for the others would fill their bridges and bores.
static void print_support(tc_text *text, const char *label, tc_print_items items) {
    int named = 0;
    tc_print(text, "  %-36s", label);
    for (int i = 0; i < items.count; i++)
        if (items.at[i].needs_support)
            tc_print(text, "%s%s", named++ > 0 ? ", " : "on, only for ", items.at[i].name);
    tc_print(text, "%s\n", named > 0 ? "" : "off");
}

static void advise_prusa(tc_text *text, tc_slicing slicing) {
    tc_print(text,
             "PrusaSlicer\n\n"
             "Open a plate's 3MF. Your printer, filament and print presets stay, and each piece\n"
             "brings its own layer height, support and brim. Set these in Print Settings:\n\n");
    print_word(text, "Skirt, Loops", "0");
    print_word(text, "Complete individual objects", slicing.is_sequential ? "on" : "off");
    tc_print(text,
             "\nDo not import prusaslicer.ini in the window, which would replace your presets.\n"
             "It is for the command line, where it must come after your printer's file:\n\n"
             "  prusa-slicer -g --dont-arrange --load printer.ini --load prusaslicer.ini "
             "plate-1.3mf\n\n");
}

static void advise_orca(tc_text *text, tc_slicing slicing, tc_print_items items) {
    const tc_profile *profile = slicing.profile;
    tc_print(text, "\nOrcaSlicer and Bambu Studio\n\n"
                   "Open a plate's 3MF. Some versions drop the settings that each piece brings.\n");
    if (*profile->process)
        tc_print(text,
                 "Import orcaslicer.json or bambustudio.json, and choose the process\n\"%s\".\n"
                 "It has your own process's speeds. Check these values:\n\n",
                 tc_orca_preset_name(text->arena, profile));
    else
        tc_print(
            text,
            "Do not import orcaslicer.json or bambustudio.json: --profile named no process, so\n"
            "they lack your printer's speeds. Keep your own process, and set these values:\n\n");
    print_number(text, "Layer height", profile->layer_height_mm, "mm");
    print_number(text, "Elephant foot compensation", slicing.compensation_mm, "mm");
    print_support(text, "Enable support", items);
    if (slicing.needs_support) {
        print_word(text, "Support type", "normal(auto)");
        print_number(text, "Threshold angle", slicing.slope_threshold, "degrees");
        print_word(text, "Don't support bridges", slicing.skips_bridges ? "on" : "off");
    }
    if (slicing.has_scarf) {
        print_number(text, "Wall transitioning threshold angle", TC_WALL_TRANSITION_DEG, "degrees");
        print_word(text, "Detect thin walls", "on");
    }
    print_word(text, "Brim type", profile->brim_mm > 0 ? "Outer brim only" : "No-brim");
    print_number(text, "Brim width", profile->brim_mm, "mm");
    print_word(text, "Skirt loops", "0");
    print_word(text, "Print sequence", slicing.is_sequential ? "By object" : "By layer");
}

static void advise_cura(tc_text *text, tc_slicing slicing, tc_print_items items) {
    const tc_profile *profile = slicing.profile;
    tc_print(text,
             "\n\nCura\n\n"
             "Open a plate's 3MF, which keeps the pieces in their places. The window cannot load\n"
             "curaengine.def.json, so keep your own profile and set these values:\n\n");
    print_number(text, "Layer Height", profile->layer_height_mm, "mm");
    print_number(text, "Initial Layer Horizontal Expansion", -slicing.compensation_mm, "mm");
    print_support(text, "Generate Support", items);
    if (slicing.needs_support)
        print_number(text, "Support Overhang Angle", slicing.cura_angle, "degrees");
    if (slicing.has_scarf)
        print_number(text, "Wall Transitioning Threshold Angle", TC_WALL_TRANSITION_DEG, "degrees");
    print_word(text, "Build Plate Adhesion Type",
               profile->brim_mm > 0 ? "Brim, outside only" : "None");
    print_number(text, "Brim Width", profile->brim_mm, "mm");
    print_word(text, "Print Sequence", slicing.is_sequential ? "One at a Time" : "All at Once");
    if (slicing.needs_support)
        tc_print(
            text,
            "\nCura also supports bridges and bores. plan.html shows where it need not, and a\n"
            "Support Blocker there keeps them clear.\n");
}

tc_bytes tc_write_advice(tc_arena *arena, tc_slicing slicing, tc_print_items items) {
    tc_text text = {.arena = arena};
    advise_prusa(&text, slicing);
    advise_orca(&text, slicing, items);
    advise_cura(&text, slicing, items);
    return text_bytes(&text);
}
