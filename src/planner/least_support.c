// Where nothing is support-free: the cut and the build directions that need the least support.
//
// A piece may lie on its cut, on its back, or on an edge of its convex hull. Cuts are sampled, and
// the best of each kind is then nudged while that helps. Last, the pieces of the general cut try
// more bases.
#include "geometry/hull.h"
#include "planner/bands.h"
#include "planner/search.h"

enum {
    ROUGH_SAMPLES = 256,
    CLOSE_SAMPLES = 1024
};
enum {
    ROUGH_POSES = 3, ///< of a piece, whose support is estimated: those with the least steep surface
    ROUGH_SECTORS = 8,
    CLOSE_SECTORS = 72
};

static const tc_effort SECTORS = {3e5, ROUGH_SECTORS, CLOSE_SECTORS}, NUDGES = {2e4, 0, 4},
                       QUICK_POSES = {3e5, 1, ROUGH_POSES};
static const tc_effort CUTS[] = {[TC_FOR_A_PLAN] = {3e5, 4, 96},
                                 [TC_FOR_A_VIEW] = {5e4, 4, 12},
                                 [TC_FOR_AN_ALTERNATIVE] = {8e3, 2, 8}};

/// Between equal volumes of support, the lower piece wins. This share of its volume is the most
/// that its height can weigh.
static const double TIE_BREAK = 1e-3;

/// A cut that is uneven or askew has to save these shares of the support, which are more than the
/// estimates' noise. Any later candidate has to save the third.
static const double UNEVEN = 0.05, ASKEW = 0.03, NOISE = 1e-3;

/// The first nudge moves a cut by this share of the part's width, or turns it by this angle.
static const double NUDGE_SHARE = 0.08, NUDGE_ANGLE = 7.5 * TC_DEGREE;

/// How closely the ways of resting are looked at.
typedef struct {
    int sectors; ///< of the circle of directions, in each of which one base is tried
    int poses;   ///< whose support is estimated
    int samples; ///< for the support volume
} scrutiny;

static const scrutiny ROUGH = {ROUGH_SECTORS, ROUGH_POSES, ROUGH_SAMPLES};

typedef struct {
    tc_outcome outcome;
    double cost; ///< infinite if there is no outcome
} scored;

typedef struct {
    tc_arena *arena;
    const tc_view *view;
    tc_rules rules;
    scrutiny looks;
    bool must_cut; ///< if not, a flawed cut is of no use
    struct {
        tc_line cut;
        scored sides[2];
        double cost; ///< infinite until a cut has held together
    } best[TC_KINDS];
} cut_search;

/// More than any support can cost. Where every pose is flawed and the support is next to
/// nothing, the lowest is the steadiest, so its height counts for up to a cubic millimetre.
static double flaw_cost(const tc_solid *solid, unsigned flaws, double height) {
    return flaws ? pow(solid->size, 3) + height / solid->size : 0;
}

/// Replaces `best` if resting the piece this way is clearly cheaper.
static void try_pose(tc_arena *arena, tc_pose pose, tc_rules rules, int samples, scored *best) {
    const tc_piece *piece = pose.piece;
    double support = tc_support_volume(arena, &pose, samples);
    if (support >= best->cost)
        return;
    tc_outcome outcome = tc_estimate(arena, &pose, rules);
    outcome.support = support;
    double cost =
        support + outcome.props + TIE_BREAK * piece->volume * outcome.height / piece->solid->size;
    if ((1 + NOISE) * cost + flaw_cost(piece->solid, outcome.flaws, outcome.height) < best->cost)
        *best = (scored){outcome, cost + flaw_cost(piece->solid, outcome.flaws, outcome.height)};
}

/// The cheapest of the ways `ups` to rest a piece. Steep surface is quick to measure, and a pose
/// that has far more of it than others seldom needs less support.
static scored cheapest(tc_arena *arena, const tc_piece *piece, tc_points3 ups, tc_rules rules,
                       scrutiny looks) {
    tc_pose *poses = TC_NEW(arena, tc_pose, ups.count);
    tc_ranking order = {0};
    for (int i = 0; poses && i < ups.count; i++) {
        poses[i] = tc_piece_pose(piece, tc_build_along(ups.at[i], rules.allowance));
        double share = poses[i].steep_area / (piece->solid->size * piece->solid->size);
        TC_PUSH(arena, order, (tc_ranked){round(log(share + 1e-9) / UNEVEN), i});
    }
    tc_rank(order);
    scored best = {.cost = INFINITY};
    for (int i = 0;
         i < order.count && (i < looks.poses || (best.outcome.flaws && i < 2 * looks.poses)); i++)
        try_pose(arena, poses[order.at[i].item], rules, looks.samples, &best);
    return best;
}

static tc_points3 both_ways(tc_arena *arena, tc_vec3 up) {
    tc_points3 ups = {0};
    TC_PUSH(arena, ups, up);
    TC_PUSH(arena, ups, v3_scale(up, -1));
    return ups;
}

/// The direction of the longest edge of `hull` in each sector, starting from the one round
/// `anchor`. Among equal edges the one nearest the sector's middle wins, so noise does not decide.
static tc_reals flats_of(tc_arena *arena, tc_ring hull, double anchor, int sectors) {
    struct {
        double angle, weight;
    } best[CLOSE_SECTORS] = {0};
    for (int i = 0; i < hull.count; i++) {
        double angle = v2_angle(ring_edge(hull, i)),
               place = (angle - anchor) * sectors / TC_TURN + 0.01;
        double weight = v2_length(ring_edge(hull, i)) * (1 - fabs(place - round(place)) / 2);
        int sector = tc_wrap((int)round(place), sectors);
        if (weight > best[sector].weight) {
            best[sector].angle = angle;
            best[sector].weight = weight;
        }
    }
    tc_reals angles = {0};
    for (int sector = 0; sector < sectors; sector++)
        if (best[sector].weight > 0)
            TC_PUSH(arena, angles, best[sector].angle);
    return angles;
}

static scrutiny close_look(const tc_view *view, tc_care care) {
    int sectors = tc_view_effort(view, SECTORS);
    return care == TC_FOR_A_PLAN
               ? (scrutiny){sectors, sectors, CLOSE_SAMPLES}
               : (scrutiny){ROUGH_SECTORS, tc_view_effort(view, QUICK_POSES), ROUGH_SAMPLES};
}

/// The leaf for the pose that the estimates chose. They are enough to choose a view.
static const tc_tree *examined(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                               const scored *choice, tc_rules rules, tc_care care) {
    tc_outcome outcome = choice->outcome;
    if (care != TC_FOR_A_VIEW) {
        tc_arena scratch = tc_scratch(arena);
        tc_pose pose = tc_piece_pose(piece, tc_build_along(outcome.up, rules.allowance));
        rules.hasty = care == TC_FOR_AN_ALTERNATIVE;
        outcome = tc_examine(&scratch, &pose, rules, TC_FINE_SAMPLES);
        outcome.flaws |= choice->outcome.flaws;
        tc_arena_free(&scratch);
    }
    return tc_leaf(arena, view, outcome,
                   tc_piece_fits(arena, view, piece, outcome.up, rules.printer));
}

/// A cut that the estimates chose, and its tree once that has been examined.
typedef struct {
    tc_plane cut;
    const scored *sides;
    const tc_tree **tree;
    const tc_tree *leaves[2];
} finalist;

typedef struct {
    const tc_view *view;
    tc_rules rules;
    tc_care care;
    finalist cuts[2];
    int count;
} final_round;

static void examine_side(tc_arena *arena, void *context, int index) {
    final_round *r = context;
    finalist *f = &r->cuts[index / 2];
    int side = index % 2;
    tc_arena scratch = tc_scratch(arena);
    tc_piece piece = tc_piece_cut(&scratch, r->view->solid, side ? plane_reverse(f->cut) : f->cut);
    if (!tc_exhausted(arena))
        f->leaves[side] = examined(arena, r->view, &piece, &f->sides[side], r->rules, r->care);
    tc_arena_free(&scratch);
}

static void examine_cuts(tc_arena *arena, final_round *r) {
    tc_run_tasks(arena, examine_side, r, 2 * r->count, r->view->crew);
    for (const finalist *f = r->cuts; f < r->cuts + r->count; f++)
        *f->tree = tc_fork(arena, r->view, f->cut, f->leaves[0], f->leaves[1], false);
}

const tc_tree *tc_least_support_uncut(tc_arena *arena, const tc_view *view, tc_kind kind,
                                      tc_rules rules, tc_care care) {
    tc_arena scratch = tc_scratch(arena);
    tc_piece whole = tc_piece_whole(view->solid);
    scrutiny looks = close_look(view, care);
    tc_reals flats = flats_of(&scratch, view->silhouette,
                              view->walls.count > 0 ? view->walls.at[0].angle : 0, looks.sectors);
    tc_points3 ups = kind == TC_UPRIGHT ? both_ways(&scratch, view->part.frame.w) : (tc_points3){0};
    for (int i = 0; kind != TC_UPRIGHT && i < flats.count; i++)
        TC_PUSH(&scratch, ups, view_up(view, flats.at[i]));
    scored best = cheapest(&scratch, &whole, ups, rules, looks);
    tc_arena_free(&scratch);
    return isfinite(best.cost) ? examined(arena, view, &whole, &best, rules, care) : NULL;
}

/// Whether a cut piece holds together, and if so its flaws.
static bool find_flaws(tc_arena *arena, const tc_piece *piece, tc_rules rules, unsigned *flaws) {
    *flaws =
        piece->volume < rules.printer->min_piece_fraction * piece->solid->volume ? TC_SLIVER : 0;
    return tc_check_cut(arena, piece, rules, flaws);
}

const tc_tree *tc_least_support_across(tc_arena *arena, const tc_view *view, tc_rules rules,
                                       tc_care care) {
    tc_reals levels = tc_shoulders(arena, view, rules.allowance);
    scored best[2] = {{.cost = INFINITY}, {.cost = INFINITY}};
    tc_plane chosen = {0};
    for (int i = 0; i < levels.count; i++) {
        tc_arena scratch = tc_scratch(arena);
        tc_plane cut = view_across(view, levels.at[i]);
        scored sides[2] = {{.cost = INFINITY}, {.cost = INFINITY}};
        for (int side = 0; side < 2 && (side == 0 || sides[0].cost < best[0].cost + best[1].cost);
             side++) {
            tc_piece piece = tc_piece_cut(&scratch, view->solid, side ? plane_reverse(cut) : cut);
            unsigned flaws;
            if (find_flaws(&scratch, &piece, rules, &flaws) && !flaws)
                sides[side] =
                    cheapest(&scratch, &piece, both_ways(&scratch, piece.cut.normal), rules, ROUGH);
        }
        if (sides[0].cost + sides[1].cost < (1 - UNEVEN) * (best[0].cost + best[1].cost)) {
            best[0] = sides[0];
            best[1] = sides[1];
            chosen = cut;
        }
        tc_arena_free(&scratch);
    }
    const tc_tree *tree = NULL;
    examine_cuts(
        arena,
        &(final_round){
            view, rules, care, {{chosen, best, .tree = &tree}}, isfinite(best[0].cost) ? 1 : 0});
    return tree;
}

/// The ways for a piece to rest other than on its lengthwise `cut`.
static tc_points3 other_ups(tc_arena *arena, const cut_search *s, tc_line cut,
                            const tc_piece *piece) {
    const tc_view *view = s->view;
    tc_ring outline =
        tc_view_outline(arena, view, tc_piece_shadow(arena, piece, &view->part.frame));
    tc_reals bases = flats_of(arena, outline, cut.angle + TC_HALF_TURN, s->looks.sectors);
    tc_points3 ups = {0};
    TC_PUSH(arena, ups, v3_scale(piece->cut.normal, -1));
    for (int i = 0; i < bases.count; i++)
        if (!tc_rests_on(piece->cut, view_up(view, bases.at[i])) &&
            !tc_rests_on(plane_reverse(piece->cut), view_up(view, bases.at[i])))
            TC_PUSH(arena, ups, view_up(view, bases.at[i]));
    return ups;
}

typedef struct {
    tc_line cut;
    bool holds;
    double unevenness;  ///< the difference in volume, as a share of the whole
    scored sides[2][2]; ///< by side: resting on the cut, and on the best of its other bases
} trial;

/// Pairing number 0 is the common base, and 1 to 3 are general. A side that has yet to be scored
/// costs nothing.
static double pairing_cost(const cut_search *s, const trial *t, int pairing) {
    return (t->sides[0][pairing / 2].cost + t->sides[1][pairing % 2].cost) *
           (1 + UNEVEN * t->unevenness + (tc_view_is_square(s->view, t->cut.angle) ? 0 : ASKEW));
}

static tc_kind kind_of(int pairing) {
    return pairing == 0 ? TC_COMMON_BASE : TC_GENERAL;
}

/// Whether a side that rests in a given way might yet be part of a better cut than the best.
static bool may_improve(const cut_search *s, const trial *t, int side, int way) {
    for (int other = 0; other < 2; other++) {
        int pairing = side == 0 ? 2 * way + other : 2 * other + way;
        if (pairing_cost(s, t, pairing) < (1 - NOISE) * s->best[kind_of(pairing)].cost)
            return true;
    }
    return false;
}

typedef struct {
    const cut_search *search;
    TC_LIST(trial) trials;
} round_of_trials;

/// Nothing is scored that could not be part of a better cut.
static bool score_trial(tc_arena *arena, const cut_search *s, trial *t) {
    tc_piece pieces[2];
    unsigned flaws[2];
    for (int side = 0; side < 2; side++) {
        pieces[side] = tc_piece_cut(arena, s->view->solid,
                                    frame_plane(&s->view->part.frame, cut_for(t->cut, side)));
        if (!find_flaws(arena, &pieces[side], s->rules, &flaws[side]) ||
            (flaws[side] && !s->must_cut))
            return false;
    }
    t->unevenness = fabs(pieces[0].volume - pieces[1].volume) / s->view->solid->volume;
    for (int k = 0; k < 4; k++) {
        int side = k % 2, way = k / 2;
        scored own = {.cost = INFINITY};
        if (may_improve(s, t, side, way))
            own = cheapest(arena, &pieces[side],
                           way == 0 ? (tc_points3){&pieces[side].cut.normal, 1, 1}
                                    : other_ups(arena, s, cut_for(t->cut, side), &pieces[side]),
                           s->rules, s->looks);
        own.outcome.flaws |= flaws[side];
        own.cost += flaw_cost(s->view->solid, flaws[side], 0);
        t->sides[side][way] = own;
    }
    return true;
}

static void run_trial(tc_arena *arena, void *context, int index) {
    const round_of_trials *r = context;
    tc_arena scratch = tc_scratch(arena);
    r->trials.at[index].holds = score_trial(&scratch, r->search, &r->trials.at[index]);
    tc_arena_free(&scratch);
}

static void keep_best(cut_search *s, const trial *t) {
    for (int pairing = 0; t->holds && pairing < 4; pairing++) {
        tc_kind kind = kind_of(pairing);
        double cost = pairing_cost(s, t, pairing);
        if (cost < (1 - NOISE) * s->best[kind].cost) {
            s->best[kind].cut = t->cut;
            s->best[kind].sides[0] = t->sides[0][pairing / 2];
            s->best[kind].sides[1] = t->sides[1][pairing % 2];
            s->best[kind].cost = cost;
        }
    }
}

/// The cuts are scored side by side and then compared in order, so threads change nothing.
static void try_cuts(cut_search *s, const tc_line *cuts, int count) {
    tc_arena scratch = tc_scratch(s->arena);
    round_of_trials r = {.search = s};
    for (int i = 0; i < count; i++)
        TC_PUSH(&scratch, r.trials, (trial){.cut = cuts[i]});
    tc_run_tasks(&scratch, run_trial, &r, r.trials.count, s->view->crew);
    for (int i = 0; i < r.trials.count && !tc_exhausted(s->arena); i++)
        keep_best(s, &r.trials.at[i]);
    tc_arena_free(&scratch);
}

/// Where to cut: a share of the way across the silhouette, or across the band between the points
/// that need support.
typedef struct {
    double share;
    enum {
        SILHOUETTE,
        BAND
    } across;
    bool last_resort; ///< so near to a side that it nearly always leaves two bodies
} place;

/// The likeliest come first.
static const place PLACES[] = {
    {0.5, SILHOUETTE, false},  {0.5, BAND, false},       {0.35, SILHOUETTE, false},
    {0.65, SILHOUETTE, false}, {0, BAND, false},         {1, BAND, false},
    {0.2, SILHOUETTE, false},  {0.8, SILHOUETTE, false}, {0.1, SILHOUETTE, true},
    {0.9, SILHOUETTE, true},   {0.02, SILHOUETTE, true}, {0.98, SILHOUETTE, true},
};

static double offset_at(const cut_search *s, double angle, place where) {
    tc_range span =
        where.across == BAND
            ? tc_strait_offsets(tc_needs_at(s->view, angle, s->rules.allowance).strait, angle)
            : tc_hull_extent(s->view->silhouette, v2_left_of(angle));
    return span.low + where.share * range_width(span);
}

/// Goes beyond its budget only while there must be a cut and none has held together.
static void sample_cuts(cut_search *s, int budget) {
    tc_arena scratch = tc_scratch(s->arena);
    tc_reals angles =
        tc_view_cut_angles(&scratch, s->view, tc_min(1 + budget / 16, 4), tc_min(budget / 2, 12));
    for (const place *where = PLACES; where < PLACES + TC_COUNT(PLACES); where++) {
        bool desperate = s->must_cut && isinf(s->best[TC_GENERAL].cost);
        TC_LIST(tc_line) cuts = {0};
        for (int i = 0; i < angles.count && (desperate || (budget > 0 && !where->last_resort));
             i++) {
            tc_line cut = {angles.at[i], offset_at(s, angles.at[i], *where)};
            if (where == PLACES ||
                fabs(cut.offset - offset_at(s, cut.angle, PLACES[0])) > s->view->solid->hair) {
                TC_PUSH(&scratch, cuts, cut);
                budget--;
            }
        }
        try_cuts(s, cuts.at, cuts.count);
    }
    tc_arena_free(&scratch);
}

static void nudge(cut_search *s, tc_kind kind, int rounds) {
    for (int round = 0; isfinite(s->best[kind].cost) && round < rounds; round++) {
        tc_line cut = s->best[kind].cut;
        double width = range_width(tc_hull_extent(s->view->silhouette, v2_left_of(cut.angle)));
        double shift = ldexp(NUDGE_SHARE * width, -round), turn = ldexp(NUDGE_ANGLE, -round);
        const tc_line cuts[] = {{cut.angle, cut.offset - shift},
                                {cut.angle - turn, cut.offset},
                                {cut.angle, cut.offset + shift},
                                {cut.angle + turn, cut.offset}};
        try_cuts(s, cuts, TC_COUNT(cuts));
    }
}

void tc_least_support_cuts(tc_arena *arena, const tc_view *view, tc_rules rules, tc_care care,
                           const tc_tree *options[TC_KINDS]) {
    cut_search s = {arena,
                    view,
                    rules,
                    ROUGH,
                    .must_cut = !options[TC_UPRIGHT] && !options[TC_WHOLE],
                    .best = {[TC_COMMON_BASE].cost = INFINITY, [TC_GENERAL].cost = INFINITY}};
    sample_cuts(&s, tc_view_effort(view, CUTS[care]));
    for (tc_kind kind = TC_COMMON_BASE; kind <= TC_GENERAL && care == TC_FOR_A_PLAN; kind++)
        nudge(&s, kind, tc_view_effort(view, NUDGES));
    s.looks = close_look(view, care);
    if (isfinite(s.best[TC_GENERAL].cost) && care == TC_FOR_A_PLAN) {
        s.best[TC_GENERAL].cost = INFINITY;
        try_cuts(&s, &s.best[TC_GENERAL].cut, 1);
    }
    final_round last = {view, rules, .care = care};
    for (tc_kind kind = TC_COMMON_BASE; kind <= TC_GENERAL; kind++)
        if (isfinite(s.best[kind].cost))
            last.cuts[last.count++] = (finalist){frame_plane(&view->part.frame, s.best[kind].cut),
                                                 s.best[kind].sides, .tree = &options[kind]};
    examine_cuts(arena, &last);
}
