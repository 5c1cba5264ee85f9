#include "planner/diagnosis.h"

#include "planner/cutter.h"
#include "planner/lengths.h"

enum {
    MOST_OBSTACLES = 64,
    STEPS_PER_DEGREE = 10,
    MOST_ADVISED = 4,           ///< pieces
    MOST_ADVISED_FACETS = 50000 ///< of a part for which more pieces are cheap to try
};

/// The facets that may be searched for each number of pieces that would only be advice.
static const double ADVICE_EFFORT = 6e3;

/// Cuts the segment down to its part on the left of `line`, and returns whether any is left.
static bool clip_segment(tc_vec2 ends[2], tc_line line, double tolerance) {
    double heights[2];
    for (int k = 0; k < 2; k++)
        heights[k] = v2_dot(ends[k], v2_left_of(line.angle)) - line.offset;
    if (fmax(heights[0], heights[1]) <= tolerance)
        return fmin(heights[0], heights[1]) >= -tolerance &&
               v2_dot(v2_sub(ends[1], ends[0]), v2_along(line.angle)) > 0;
    if (heights[0] * heights[1] < 0)
        ends[heights[1] < 0] = v2_mix(ends[0], ends[1], heights[0] / (heights[0] - heights[1]));
    return true;
}

typedef struct {
    tc_arena *arena;
    const tc_view *view;
    tc_rules rules;
    tc_diagnosis *diagnosis;
    tc_obstacles found;
} inquiry;

static void find_edges(inquiry *q, const tc_pose *pose, int piece) {
    const tc_frame *frame = &q->view->part.frame;
    const tc_section *section = q->view->part.sections.at;
    tc_line cut = frame_trace(frame, pose->piece->cut);
    tc_vec2 up = frame_flatten(frame, pose->build.up);
    for (int r = 0; r < section->rings.count; r++) {
        tc_ring ring = section->rings.at[r];
        for (int i = 0; i < ring.count; i++) {
            tc_vec2 edge = ring_edge(ring, i), ends[2] = {ring.at[i], ring_corner(ring, i + 1)};
            if ((!pose->piece->is_cut || clip_segment(ends, cut, q->view->solid->tolerance)) &&
                tc_edge_needs_support(pose, frame, section->level, ends[0], ends[1]))
                TC_PUSH(q->arena, q->diagnosis->edges,
                        (tc_blocking_edge){piece, r, i, ends[0], ends[1],
                                           asin(fmin(1, v2_cross(edge, up) / v2_length(edge)))});
        }
    }
}

static void examine_piece(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    inquiry *q = context;
    if (leaf->outcome.support_free)
        return;
    tc_arena scratch = tc_scratch(q->arena);
    tc_pose pose = tc_piece_pose(piece, tc_build_along(leaf->outcome.up, q->rules.allowance));
    tc_examine(&scratch, &pose, q->rules, 0);
    if (!view_stands(q->view, leaf->outcome.up))
        find_edges(q, &pose, number);
    for (tc_overhang *o = pose.overhangs.at; o < TC_END(pose.overhangs); o++) {
        o->patches = (tc_ints){0};
        if (o->supported)
            TC_PUSH(q->arena, q->found, (tc_obstacle){*o, number});
    }
    tc_arena_free(&scratch);
}

static void find_obstacles(tc_arena *arena, const tc_brief *brief, const tc_choice *choice,
                           tc_diagnosis *diagnosis) {
    inquiry q = {arena, choice->view, brief->rules, .diagnosis = diagnosis};
    tc_cut_up(arena, &(tc_cutter){examine_piece, .context = &q}, choice->view->solid,
              choice->blocked);
    tc_ranking by_size = {0};
    for (int i = 0; i < q.found.count; i++) {
        const tc_overhang *o = &q.found.at[i].overhang;
        TC_PUSH(arena, by_size,
                (tc_ranked){-o->area - overhang_length(o) * brief->profile->nozzle_mm, i});
    }
    tc_rank(by_size);
    for (int i = 0; i < tc_min(by_size.count, MOST_OBSTACLES); i++)
        TC_PUSH(arena, diagnosis->obstacles, q.found.at[by_size.at[i].item]);
    diagnosis->obstacle_count = q.found.count;
}

/// What a search for advice may use.
typedef struct {
    const tc_brief *brief;
    const tc_view *view;
    unsigned kinds;
} scope;

/// The overhang of some support-free option that relies on nothing, or NaN.
static double overhang_of_any(tc_arena *arena, scope in, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    const tc_tree *tree = NULL;
    tc_piece whole = tc_piece_whole(in.view->solid);
    tc_kind last = in.brief->profile->max_pieces > 1 ? TC_GENERAL : TC_WHOLE;
    rules = tc_strictly(rules);
    rules.hasty = true;
    for (tc_kind kind = TC_UPRIGHT; kind <= last && !tree && !tc_exhausted(arena); kind++) {
        if (!(in.kinds & TC_BIT(kind)))
            continue;
        tree = kind > TC_WHOLE ? tc_find_split(&scratch, in.view, kind, rules)
                               : tc_best_pose(&scratch, in.view, &whole,
                                              kind == TC_WHOLE ? TC_ON_WALL : TC_ON_END, rules);
        if (tree && kind == TC_UPRIGHT && in.kinds != TC_BIT(TC_UPRIGHT) && !tree->fits)
            tree = NULL;
    }
    double overhang = tree ? tree->outcome.overhang : NAN;
    tc_arena_free(&scratch);
    return overhang;
}

/// Bisects in tenths of a degree. The answer is an allowance at which the search did succeed. An
/// option that is found often needs less than it was allowed, so that is tried next.
static double least_overhang(tc_arena *arena, scope in) {
    int fails = (int)(in.brief->profile->overhang_deg * STEPS_PER_DEGREE),
        works = TC_STEEPEST_ADVICE * STEPS_PER_DEGREE;
    bool found = false;
    for (int step = works; step > fails;) {
        tc_rules rules = in.brief->rules;
        rules.allowance = (double)step / STEPS_PER_DEGREE * TC_DEGREE;
        double needed = overhang_of_any(arena, in, rules) / TC_DEGREE * STEPS_PER_DEGREE;
        *(isnan(needed) ? &fails : &works) = step;
        found |= !isnan(needed);
        step = (fails + works) / 2;
        if (needed < step && needed > fails)
            step = (int)ceil(needed);
    }
    return found ? (double)works / STEPS_PER_DEGREE : NAN;
}

static bool has_any_with(tc_arena *arena, scope in, double wall, double base) {
    tc_rules rules = in.brief->rules;
    rules.min_wall = wall;
    rules.min_base_width = base;
    return !isnan(overhang_of_any(arena, in, rules));
}

/// The least wall, the least base width or both, if lifting that gives a support-free option.
static unsigned limits_to_blame(tc_arena *arena, scope in) {
    tc_rules rules = in.brief->rules;
    if ((rules.min_wall == 0 && rules.min_base_width == 0) || !has_any_with(arena, in, 0, 0))
        return 0;
    if (has_any_with(arena, in, 0, rules.min_base_width))
        return TC_THIN_WALL;
    if (has_any_with(arena, in, rules.min_wall, 0))
        return TC_NARROW_BASE;
    return TC_THIN_WALL | TC_NARROW_BASE;
}

/// The value of `max_pieces` that gives a support-free plan, if that is cheap to learn; else 0.
static int pieces_to_be_free(tc_arena *arena, const tc_brief *brief, const tc_choice *choice) {
    if (choice->options[choice->chosen]->outcome.support_free || brief->profile->max_pieces != 2 ||
        facet_count(&choice->view->solid->surface) > MOST_ADVISED_FACETS)
        return 0;
    tc_rules rules = tc_strictly(brief->rules);
    rules.hasty = true;
    const tc_tree *more = tc_find_more_pieces(
        arena, choice->view, brief_division(brief, MOST_ADVISED, ADVICE_EFFORT), rules);
    const tc_tree *fitted =
        tc_cut_to_lengths(arena, choice->view, more, rules, brief->profile->allow_across);
    bool will_do = tree_is_good(fitted) && fitted->fits &&
                   brief_allows(brief, tc_tree_kind(choice->view, fitted));
    return will_do ? tc_max(3, more->pieces) : 0;
}

/// The questions are independent, so they are asked side by side, the slowest first.
enum {
    MORE_PIECES,
    LEAST_OVERHANG,
    OBSTACLES,
    LIMITS,
    QUESTIONS
};

typedef struct {
    scope in;
    const tc_choice *choice;
    tc_diagnosis *diagnosis;
} advice;

static void answer(tc_arena *arena, void *context, int question) {
    const advice *a = context;
    if (question == MORE_PIECES)
        a->diagnosis->pieces_to_be_free = pieces_to_be_free(arena, a->in.brief, a->choice);
    else if (question == LEAST_OVERHANG)
        a->diagnosis->least_overhang_deg = least_overhang(arena, a->in);
    else if (question == OBSTACLES)
        find_obstacles(arena, a->in.brief, a->choice, a->diagnosis);
    else
        a->diagnosis->limits = limits_to_blame(arena, a->in);
}

void tc_print_overhang(tc_text *text, const tc_overhang *overhang) {
    if (overhang->kind == TC_STEEP)
        tc_print(text, "%.4g mm2 overhang by up to %.1f degrees", overhang->area,
                 asin(overhang->sine) / TC_DEGREE);
    else if (overhang->kind == TC_KEEL)
        tc_print(text, "a keel of %.3g mm is laid in mid-air", overhang_length(overhang));
    else if (overhang->kind == TC_PROW)
        tc_print(text, "a corner of %.3g mm leaves the layers below it behind",
                 overhang_length(overhang));
    else
        tc_print(text, "a tip starts in mid-air");
    tc_print(text, " at ");
    tc_print_point(text, overhang_point(overhang));
}

static const char *explain(tc_arena *arena, const tc_brief *brief, const tc_choice *choice,
                           const tc_diagnosis *diagnosis) {
    const tc_profile *profile = brief->profile;
    const tc_tree *upright = choice->options[TC_UPRIGHT];
    bool is_free = choice->options[choice->chosen]->outcome.support_free;
    bool stands = upright && upright->outcome.support_free;
    tc_text text = {.arena = arena};
    tc_print(&text, "No %soption was found that is support-free at %g degrees.",
             is_free || stands ? "lying " : "", profile->overhang_deg);
    if (stands && !upright->fits)
        tc_print(&text, " Upright it is support-free, but does not fit the build volume.");
    if (diagnosis->limits & TC_THIN_WALL)
        tc_print(&text, " One is ruled out by the least wall, %g mm.", profile->min_wall_mm);
    if (diagnosis->limits & TC_NARROW_BASE)
        tc_print(&text, " %s ruled out by the least base width, %g mm.",
                 diagnosis->limits & TC_THIN_WALL ? "It is also" : "One is",
                 profile->min_base_width_mm);
    if (diagnosis->obstacles.count > 0) {
        tc_print(&text, " The best (%s) has %d place%s to support; in piece %c, ",
                 tc_kind_name(diagnosis->kind), diagnosis->obstacle_count,
                 tc_plural(diagnosis->obstacle_count), 'A' + diagnosis->obstacles.at->piece);
        tc_print_overhang(&text, &diagnosis->obstacles.at->overhang);
        tc_print(&text, ".");
    }
    if (diagnosis->pieces_to_be_free > 0)
        tc_print(&text, " With --max-pieces %d, it needs none.", diagnosis->pieces_to_be_free);
    if (isnan(diagnosis->least_overhang_deg))
        tc_print(&text, " No allowance up to %d degrees was found to help.", TC_STEEPEST_ADVICE);
    else
        tc_print(&text, " An allowance of %g degrees avoids the support.",
                 diagnosis->least_overhang_deg);
    return text.chars;
}

tc_diagnosis tc_diagnose(tc_arena *arena, const tc_brief *brief, const tc_choice *choice) {
    if (!choice->blocked)
        return (tc_diagnosis){0};
    tc_diagnosis diagnosis = {.kind = tc_tree_kind(choice->view, choice->blocked)};
    unsigned kinds = diagnosis.kind != choice->chosen ? brief->kinds & TC_LYING : brief->kinds;
    tc_run_tasks(arena, answer, &(advice){{brief, choice->view, kinds}, choice, &diagnosis},
                 QUESTIONS, choice->view->crew);
    if (!tc_exhausted(arena))
        diagnosis.message = explain(arena, brief, choice, &diagnosis);
    return diagnosis;
}
