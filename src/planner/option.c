#include "planner/option.h"

tc_piece tc_option_piece(tc_arena *arena, const tc_view *view, const tc_option *option, int index) {
    if (option_pieces(option) == 1)
        return tc_piece_whole(view->solid);
    tc_line cut = cut_for(option->cut, index);
    return tc_piece_cut(arena, view->solid, frame_plane(&view->part.frame, cut));
}

bool tc_rests_on_cut(tc_line cut, double angle) {
    return fabs(remainder(angle - cut.angle, TC_TURN)) < 0.1 * TC_DEGREE;
}

tc_outcome tc_check_rest(tc_arena *arena, const tc_rest *rest, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = rest->piece->solid;
    double width = fmax(rules.min_base_width - 2 * solid->tolerance, solid->hair);
    double footing = rest->contact_area + (rest->steep_at_bed ? rest->steep_area : 0);
    bool stands =
        footing > 4 * solid->hair * solid->hair &&
        (footing >= width * solid->size || footing >= width * tc_contact_length(&scratch, rest));
    tc_outcome outcome = {
        .up = rest->build.up,
        .height = range_width(rest->levels),
        .volume = rest->piece->volume,
        .overhang = fmin(asin(rest->overhang_sine), rest->too_steep ? INFINITY : rules.allowance),
        .support_free = stands && !rest->too_steep && tc_hanging_tips(&scratch, rest).count == 0,
        .flaws = stands ? 0 : TC_NARROW_BASE};
    tc_arena_free(&scratch);
    return outcome;
}

/// Whether the piece would still hold together with `thickness` planed off its cut face.
static bool has_depth(tc_arena *arena, const tc_piece *piece, double thickness) {
    tc_arena scratch = tc_scratch(arena);
    tc_plane deeper = {piece->cut.normal,
                       piece->cut.offset + thickness - 2 * piece->solid->tolerance};
    tc_piece planed = tc_piece_cut(&scratch, piece->solid, deeper);
    bool holds = tc_piece_holds_together(&scratch, &planed);
    tc_arena_free(&scratch);
    return holds;
}

bool tc_check_cut(tc_arena *arena, const tc_piece *piece, tc_rules rules, unsigned *flaws) {
    const tc_solid *solid = piece->solid;
    if (piece->cut_area <= solid->hair * solid->size || !tc_piece_holds_together(arena, piece) ||
        !has_depth(arena, piece, solid->hair))
        return false;
    // Any cut leaves thin edges where it runs out at a tip or past a hole. A patch three walls
    // square is a skin.
    double wall = rules.min_wall;
    if (wall > solid->hair &&
        (tc_piece_skin_area(piece, wall - 2 * solid->tolerance) > 9 * wall * wall ||
         !has_depth(arena, piece, wall)))
        *flaws |= TC_THIN_WALL;
    return true;
}

// The cheapest tests come first, because most candidates fail them.
bool tc_check_support_free(tc_arena *arena, const tc_view *view, tc_rules rules,
                           tc_option *option) {
    tc_arena scratch = tc_scratch(arena);
    int count = option_pieces(option);
    tc_piece pieces[2];
    tc_rest rests[2];
    bool passes = true;
    for (int i = 0; passes && i < count; i++) {
        pieces[i] = tc_option_piece(&scratch, view, option, i);
        rests[i] = tc_piece_rest(&pieces[i], tc_build_along(option->pieces[i].up, rules.allowance));
        passes = !rests[i].too_steep;
    }
    for (int i = 0; passes && i < count; i++) {
        tc_outcome *outcome = &option->pieces[i];
        *outcome = tc_check_rest(&scratch, &rests[i], rules);
        passes = outcome->support_free &&
                 (count == 1 || tc_check_cut(&scratch, &pieces[i], rules, &outcome->flaws)) &&
                 !outcome->flaws;
    }
    tc_arena_free(&scratch);
    option->exists = passes && !tc_exhausted(arena);
    return option->exists;
}
