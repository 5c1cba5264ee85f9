#include "planner/diagnosis.h"

#include "planner/cutter.h"

enum {
    MOST_OBSTACLES = 64
};

/// Finding the limit for the largest obstacle of a piece takes slices, which a huge mesh is spared.
static const tc_effort EXPLAINED = {2e5, 0, 1};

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
    const tc_table_row *row;
} inquiry;

/// The same for all the cuts above leaf number `piece`, as they cross the plane of `frame`.
static bool clip_to_piece(tc_vec2 ends[2], const tc_frame *frame, const tc_tree *tree, int piece,
                          double tolerance) {
    while (!tree_is_leaf(tree)) {
        int first = tree_first_side(tree),
            side = piece < tree->sides[first]->pieces ? first : !first;
        if (!clip_segment(ends, frame_trace(frame, tree_plane(tree, side)), tolerance))
            return false;
        piece -= side == first ? 0 : tree->sides[first]->pieces;
        tree = tree->sides[side];
    }
    return true;
}

static void find_edges(inquiry *q, const tc_pose *pose, int piece) {
    const tc_section *section = q->view->part.sections.at;
    tc_frame frame = q->view->part.frame;
    frame.origin = v3_step(frame.origin, frame.w, section->level);
    tc_vec2 up = frame_flatten(&frame, pose->build.up);
    for (int r = 0; r < section->rings.count; r++) {
        tc_ring ring = section->rings.at[r];
        for (int i = 0; i < ring.count; i++) {
            tc_vec2 edge = ring_edge(ring, i), ends[2] = {ring.at[i], ring_corner(ring, i + 1)};
            if (clip_to_piece(ends, &frame, q->row->tree, piece, q->view->solid->tolerance) &&
                tc_edge_needs_support(pose, &frame, 0, ends[0], ends[1]))
                TC_PUSH(q->arena, q->diagnosis->edges,
                        (tc_blocking_edge){piece, r, i, ends[0], ends[1],
                                           asin(fmin(1, v2_cross(edge, up) / v2_length(edge)))});
        }
    }
}

static tc_ranking by_size(tc_arena *arena, const inquiry *q, int first) {
    tc_ranking order = {0};
    for (int i = first; i < q->found.count; i++) {
        const tc_overhang *o = &q->found.at[i].overhang;
        TC_PUSH(arena, order,
                (tc_ranked){-o->area - overhang_length(o) * q->rules.printer->nozzle_mm, i});
    }
    tc_rank(order);
    return order;
}

static void examine_piece(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    inquiry *q = context;
    if (leaf->outcome.support_free)
        return;
    tc_arena scratch = tc_scratch(q->arena);
    tc_pose pose = tc_piece_pose(piece, tc_build_along(leaf->outcome.up, q->rules.allowance));
    tc_examine(&scratch, &pose, q->rules, 0);
    if (q->row->objects.count == 1 && !view_stands(q->view, leaf->outcome.up))
        find_edges(q, &pose, number);
    int first = q->found.count;
    for (const tc_overhang *o = pose.overhangs.at; o < TC_END(pose.overhangs); o++)
        if (o->supported)
            TC_PUSH(q->arena, q->found, (tc_obstacle){*o, number});
    tc_ranking order = by_size(&scratch, q, first);
    for (int i = 0; i < order.count; i++) {
        tc_overhang *o = &q->found.at[order.at[i].item].overhang;
        if (i < tc_view_effort(q->view, EXPLAINED))
            tc_explain_overhang(&scratch, &pose, q->rules, o);
        o->patches = (tc_ints){0};
    }
    tc_arena_free(&scratch);
}

static void find_obstacles(tc_arena *arena, const tc_view *view, const tc_table_row *row,
                           bool is_alternative, tc_diagnosis *diagnosis) {
    inquiry q = {arena, view, row->searches->brief.rules, diagnosis, .row = row};
    q.rules.quick = is_alternative;
    tc_cut_up(arena, &(tc_cutter){examine_piece, .context = &q}, view->solid, row->tree);
    tc_ranking order = by_size(arena, &q, 0);
    for (int i = 0; i < tc_min(order.count, MOST_OBSTACLES); i++)
        TC_PUSH(arena, diagnosis->obstacles, q.found.at[order.at[i].item]);
    diagnosis->obstacle_count = q.found.count;
}

/// The row to explain, or -1. A short part is meant to stand, so that needs no explaining.
static int blocked_row(tc_table rows) {
    const tc_table_row *plan = rows.at;
    if (!plan->tree->outcome.support_free)
        return 0;
    if (plan->is_given || plan->objects.count > 1 || plan->objects.at->aim.proportion == TC_STUBBY)
        return -1;
    int blocked = -1;
    for (int i = rows.count - 1; i >= 0; i--) {
        if (tc_counts_of(rows.at[i].tree).standing > 0)
            continue;
        if (rows.at[i].tree->outcome.support_free)
            return -1;
        blocked = i;
    }
    return blocked;
}

typedef struct {
    const tc_view *view;
    tc_advice advice;
    tc_diagnosis *diagnosis;
    bool asks;
} consultation;

/// The task after the questions finds the obstacles.
static void consult(tc_arena *arena, void *context, int task) {
    consultation *c = context;
    if (task == TC_QUESTIONS)
        find_obstacles(arena, c->view, c->advice.row, c->advice.only_lying, c->diagnosis);
    else if (c->asks)
        tc_ask(arena, &c->advice, (tc_question)task);
}

static bool turns_a_piece(const tc_options *options) {
    for (int i = 0; i < options->up_count; i++)
        if (options->ups[i].piece[0])
            return true;
    return false;
}

// If the table has an option without support, no change is needed. A change may rename the pieces,
// so none is advised where one of them is turned by its name.
tc_diagnosis tc_diagnose(tc_arena *arena, const tc_view *view, tc_table rows) {
    tc_diagnosis diagnosis = {.row = blocked_row(rows), .least_overhang_deg = NAN};
    if (diagnosis.row < 0)
        return diagnosis;
    const tc_table_row *row = &rows.at[diagnosis.row];
    const tc_options *options = row->searches->brief.options;
    diagnosis.kind = tc_tree_kind(row->tree);
    for (int i = 1; diagnosis.row == 0 && diagnosis.remedies.count == 0 && i < rows.count; i++) {
        tc_text message = {.arena = arena}, flags = {.arena = arena};
        if (!tree_is_good(rows.at[i].tree) || !rows.at[i].tree->fits)
            continue;
        tc_print(&message, "Take option %d", rows.at[i].number);
        tc_print(&flags, "--option %d", rows.at[i].number);
        TC_PUSH(arena, diagnosis.remedies,
                (tc_remedy){message.chars, flags.chars, rows.at[i].tree->pieces});
    }
    consultation c = {view,
                      {row, diagnosis.row > 0, .least_overhang_deg = NAN},
                      &diagnosis,
                      !options->skips_comparing && !turns_a_piece(options) &&
                          (diagnosis.remedies.count == 0 || (row->is_given && row->number == 0))};
    tc_run_tasks(arena, consult, &c, TC_QUESTIONS + 1, view->crew);
    diagnosis.least_overhang_deg = c.advice.least_overhang_deg;
    diagnosis.limits = c.advice.limits;
    diagnosis.pieces_to_be_free = c.advice.pieces_to_be_free;
    static const tc_question MILDEST_FIRST[] = {TC_OTHER_KINDS, TC_MORE_PIECES, TC_MORE_OVERHANG,
                                                TC_MORE_LEEWAY, TC_LOWER_LIMITS};
    for (int i = 0; i < TC_COUNT(MILDEST_FIRST) && diagnosis.row == 0; i++)
        if (c.advice.remedies[MILDEST_FIRST[i]].message)
            TC_PUSH(arena, diagnosis.remedies, c.advice.remedies[MILDEST_FIRST[i]]);
    return diagnosis;
}
