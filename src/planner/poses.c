// The slopes of every proposed pose are known before any is sliced, so the likeliest are tried
// first, and those that could not win are not tried at all.
#include "planner/poses.h"

#include "geometry/calipers.h"
#include "planner/footprint.h"
#include "planner/propose/bases.h"

enum {
    MOST_SLICED = 12, ///< of the poses of one piece that have too-steep surface
    /// For the least support: the sectors of the circle of directions in each of which one base is
    /// tried, how many of those get an estimate, and from how many columns.
    FEW_SECTORS = 8,
    FEW_POSES = 4,
    FEW_COLUMNS = 256,
    MANY_COLUMNS = 1024
};

static const tc_effort MANY_SECTORS = {3e5, FEW_SECTORS, TC_MOST_SECTORS},
                       QUICK_POSES = {3e5, 1, FEW_POSES};

/// The effort of slicing after which a piece gets no further pose that has to be sliced.
static const long SLICING_A_PIECE = 3000000;

/// Poses are ranked in steps of this share, so that noise does not decide between equals.
static const double STEP = 0.02;

/// A piece, and the best pose for it so far.
typedef struct {
    const tc_test *test;
    const tc_piece *piece;
    tc_aim aim;
    double length; ///< along the load's axis
    tc_tree best;  ///< it has no pieces until there is one
    tc_figures figures;
} posing;

static tc_tree leaf_with(const posing *p, tc_outcome outcome) {
    tc_tree leaf = {
        .axis = p->test->view->part.frame.w, .outcome = outcome, .fits = true, .pieces = 1};
    leaf.crosses_limb = outcome.height > p->length && !tc_stands(p->aim.gauge.axis, outcome.up);
    if (p->aim.goal == TC_GOAL_TIME)
        leaf.work = tc_workload_of(p->piece, outcome.up, outcome.support, p->test->rules.printer);
    return leaf;
}

static bool could_win(tc_arena *arena, const posing *p, tc_outcome outcome) {
    if (p->best.pieces == 0)
        return true;
    tc_tree leaf = leaf_with(p, outcome);
    tc_figures figures = tc_figures_of(arena, &p->aim.gauge, &leaf);
    return tc_beats(&p->aim, &figures, &p->figures);
}

static void offer(tc_arena *arena, posing *p, tc_outcome outcome) {
    if (!could_win(arena, p, outcome))
        return;
    tc_tree leaf = leaf_with(p, outcome);
    leaf.fits = tc_piece_fits(arena, p->test->view, p->piece, outcome.up, p->test->rules.printer);
    tc_figures figures = tc_figures_of(arena, &p->aim.gauge, &leaf);
    if (p->best.pieces == 0 || tc_beats(&p->aim, &figures, &p->figures)) {
        p->best = leaf;
        p->figures = figures;
    }
}

/// What a pose would be if its layers held.
static tc_outcome at_best(const tc_pose *pose) {
    return (tc_outcome){.up = pose->build.up,
                        .height = range_width(pose->levels),
                        .contact_area = pose->contact_area,
                        .steep_area = pose->steep_area,
                        .overhang = fmin(asin(pose->gentle_sine), pose->build.allowance),
                        .support_free = true,
                        .relies = pose->too_steep};
}

/// The poses for `ups`, and in `order` their numbers, from the least steep surface for each unit of
/// base up.
static tc_pose *rank_poses(tc_arena *arena, const posing *p, tc_points3 ups, bool per_base,
                           tc_ranking *order) {
    tc_pose *poses = TC_NEW(arena, tc_pose, ups.count);
    double least_area = pow(p->piece->solid->hair, 2);
    for (int i = 0; poses && i < ups.count; i++) {
        poses[i] = tc_piece_pose(p->piece, tc_build_along(ups.at[i], p->test->rules.allowance));
        double steep = fmax(poses[i].steep_area, least_area);
        if (per_base && poses[i].too_steep)
            steep *= pow(p->piece->solid->size, 2) / fmax(poses[i].contact_area, least_area);
        TC_PUSH(arena, *order, (tc_ranked){round(log(steep / least_area) / STEP), i});
    }
    tc_rank(*order);
    return poses;
}

/// Of the poses that have to be sliced, the first that prints and fits will do.
static void find_free(tc_arena *arena, posing *p, tc_points3 ups) {
    tc_ranking order = {0};
    const tc_pose *poses = rank_poses(arena, p, ups, true, &order);
    long spent = 0;
    tc_rules rules = p->test->rules;
    rules.spent = &spent;
    for (int i = 0, sliced = 0; i < order.count && sliced < MOST_SLICED && spent < SLICING_A_PIECE;
         i++) {
        const tc_pose *pose = &poses[order.at[i].item];
        long before = spent;
        tc_outcome outcome;
        if (could_win(arena, p, at_best(pose)) &&
            tc_is_support_free(arena, pose, rules, &outcome)) {
            offer(arena, p, outcome);
            if (pose->too_steep && p->best.fits)
                break;
        }
        sliced += spent > before;
    }
    if (p->test->rules.spent)
        *p->test->rules.spent += spent;
}

/// A pose that has far more steep surface than others seldom needs less support.
static void find_least_support(tc_arena *arena, posing *p, tc_points3 ups, int most, int columns) {
    tc_ranking order = {0};
    const tc_pose *poses = rank_poses(arena, p, ups, false, &order);
    for (int i = 0; i < tc_min(order.count, p->figures.flawed ? 2 * most : most); i++) {
        const tc_pose *pose = &poses[order.at[i].item];
        tc_outcome outcome = at_best(pose);
        outcome.support_free = outcome.relies = false;
        double support = outcome.support = tc_support_volume(arena, pose, columns);
        if ((p->test->most_support == 0 || support <= p->test->most_support) &&
            could_win(arena, p, outcome)) {
            outcome = tc_estimate(arena, pose, p->test->rules);
            outcome.support = support;
            offer(arena, p, outcome);
        }
    }
}

/// The joint of a short piece that is cut across is weaker than its layers, however they run. So it
/// may as well stand, even in a slender part.
static void choose_free(tc_arena *arena, posing *p, unsigned ways) {
    const tc_view *view = p->test->view;
    tc_ring outline = ways & TC_ON_SIDE ? tc_piece_outline(arena, view, p->piece) : (tc_ring){0};
    if (outline.count > 0 && p->piece->is_cut && view_stands(view, p->piece->cut.normal) &&
        tc_proportion_of(p->test->rules.printer,
                         range_width(tc_piece_extent(p->piece, view->part.frame.w)),
                         tc_narrowest_box(arena, outline).width, 0) == TC_STUBBY)
        p->aim.proportion = TC_STUBBY;
    bool stands_first = p->aim.proportion == TC_STUBBY;
    unsigned first = stands_first ? ways & TC_ON_END : ways & ~(unsigned)TC_ON_END;
    find_free(arena, p, tc_flat_bases(arena, view, p->piece, outline, first, p->test->rules));
    if (!(p->best.pieces > 0 && p->best.fits && p->aim.goal == TC_GOAL_SUPPORT))
        find_free(arena, p,
                  tc_flat_bases(arena, view, p->piece, outline, ways - first, p->test->rules));
}

static void choose_least_support(tc_arena *arena, posing *p, unsigned ways) {
    const tc_view *view = p->test->view;
    bool quick = p->test->rules.quick;
    int sectors = quick ? FEW_SECTORS : tc_view_effort(view, MANY_SECTORS);
    find_least_support(arena, p, tc_any_bases(arena, view, p->piece, ways, sectors),
                       !quick ? sectors
                              : tc_min(tc_view_effort(view, QUICK_POSES),
                                       p->piece->is_cut ? FEW_POSES / 2 : FEW_POSES),
                       quick ? FEW_COLUMNS : MANY_COLUMNS);
}

static void examine(tc_arena *arena, posing *p, tc_vec3 up) {
    tc_pose pose = tc_piece_pose(p->piece, tc_build_along(up, p->test->rules.allowance));
    p->best.pieces = 0;
    offer(arena, p, tc_examine(arena, &pose, p->test->rules, TC_FINE_SAMPLES));
}

const tc_tree *tc_pose_piece(tc_arena *arena, const tc_test *test, const tc_piece *piece,
                             const tc_recipe *recipe, unsigned flaws) {
    tc_arena scratch = tc_scratch(arena);
    posing p = {test, piece, *test->aim,
                .length = range_width(tc_piece_extent(piece, test->aim->gauge.axis))};
    tc_vec3 up = recipe->outcome.up;
    if (test->rigour == TC_ONLY_FREE && recipe->ways)
        choose_free(&scratch, &p, recipe->ways);
    else if (test->rigour == TC_ONLY_FREE)
        find_free(&scratch, &p, (tc_points3){&up, 1, 1});
    else if (test->rigour == TC_ESTIMATED && recipe->ways)
        choose_least_support(&scratch, &p, recipe->ways);
    else if (test->rigour == TC_ESTIMATED)
        find_least_support(&scratch, &p, (tc_points3){&up, 1, 1}, 1, FEW_COLUMNS);
    else if (recipe->ways) {
        choose_free(&scratch, &p, recipe->ways);
        if (p.best.pieces == 0 || p.aim.goal != TC_GOAL_SUPPORT)
            choose_least_support(&scratch, &p, recipe->ways);
        if (p.best.pieces > 0 && !p.best.outcome.support_free)
            examine(&scratch, &p, p.best.outcome.up);
    } else
        examine(&scratch, &p, up);
    tc_arena_free(&scratch);
    if (p.best.pieces == 0)
        return NULL;
    p.best.outcome.flaws |= flaws;
    if (p.best.crosses_limb)
        p.best.limb = plane_foot(
            (tc_plane){p.best.outcome.up, range_middle(tc_piece_extent(piece, p.best.outcome.up))},
            piece->rim.count > 0 ? piece->rim.at[0] : piece->solid->centroid);
    if (test->rigour != TC_ESTIMATED)
        p.best.work =
            tc_workload_of(piece, p.best.outcome.up, p.best.outcome.support, test->rules.printer);
    return tc_node(arena, p.best);
}
