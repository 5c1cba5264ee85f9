// Lengthwise cuts whose pieces need no bridge, bore or ledge. Candidates are ranked by an estimate,
// and the mesh decides.
//
// For a prism with one outline they come from the paper's two splits. The bands of the mesh's faces
// are for what those cannot see: holes, changes along the length, and pieces on several feet.
#include "planner/search.h"

#include "geometry/hull.h"
#include "planner/bands.h"

enum {
    BANDS_AT_ONCE = 16,
    MAIN_STRETCHES = 48, ///< how finely the general splits of the first section are sampled
    MINOR_STRETCHES = 6,
    MOST_SECTIONS = 6, ///< whose splits are tried; a search for advice tries a third of them
    HINTS = 4,         ///< the best angles of each section, which the mesh is asked about too
};

static const tc_effort CHECKS = {2e5, 12, 1000}, CHECKS_FOR_ADVICE = {3e4, 12, 200},
                       WALLS = {1e6, 2, 16}, EVEN_ANGLES = {4e6, 12, 36};

/// The candidates from each source that are to pass, because their ranks are only estimates.
static const tc_effort PASSES = {2e5, 1, 3};

// What a cut costs, in millimetres of height. The taller piece counts in full.

/// The lower piece counts too, so that it is not left higher than it need be.
static const double LOWER_PIECE = 0.25;

/// Leaving the middle of a band costs so much that a cut does so only when it must, and a wide
/// band counts a little in its favour.
static const double OFF_MIDDLE = 0.5, WIDE_BAND = 0.05;

/// In the part's least widths. A cut that is square to the part is easier to align, and among near
/// ties one that is square to the file's axes is easier to read.
static const double ASKEW_TO_PART = 0.1, ASKEW_TO_FILE = 0.01;

typedef struct {
    const tc_view *view;
    tc_kind kind;
    tc_rules rules;
    tc_arena *keep; ///< for `best`
    const tc_tree *best;
    double best_cost;
} search;

/// One line of a band.
typedef struct {
    tc_split split;
    double room; ///< twice the distance to the nearer edge of the band
    double band_width;
} candidate;

static double cost_of(const tc_view *view, const double heights[2], const candidate *c) {
    double angle = c->split.angle;
    double cost = fmax(heights[0], heights[1]) + LOWER_PIECE * fmin(heights[0], heights[1]);
    cost += OFF_MIDDLE * (c->band_width - c->room) - WIDE_BAND * c->band_width;
    cost += tc_view_is_square(view, angle) ? 0 : ASKEW_TO_PART * view->width;
    return cost +
           (fabs(remainder(angle, TC_QUARTER_TURN)) < 1e-4 ? 0 : ASKEW_TO_FILE * view->width);
}

/// A search that is only for advice looks less hard.
static int checks_for(const search *s) {
    return tc_view_effort(s->view, s->rules.hasty ? CHECKS_FOR_ADVICE : CHECKS);
}

static bool is_over(const search *s) {
    return s->rules.hasty && s->best;
}

/// The cheapest tests come first, because most candidates fail them.
static const tc_tree *check(tc_arena *arena, const search *s, tc_plane cut, const tc_vec3 ups[2]) {
    tc_piece pieces[2];
    tc_pose poses[2];
    const tc_tree *leaves[2];
    for (int side = 0; side < 2; side++) {
        pieces[side] = tc_piece_cut(arena, s->view->solid, side ? plane_reverse(cut) : cut);
        poses[side] = tc_piece_pose(&pieces[side], tc_build_along(ups[side], s->rules.allowance));
        if (poses[side].too_steep)
            return NULL;
    }
    for (int side = 0; side < 2; side++) {
        leaves[side] = tc_try_pose(arena, s->view, &poses[side], s->rules);
        if (!leaves[side] || !tc_is_sound(arena, &pieces[side], s->rules))
            return NULL;
    }
    return tc_fork(arena, s->view, cut, leaves[0], leaves[1], false);
}

static tc_line line_of(const tc_split *split, int side) {
    return cut_for((tc_line){split->angle, range_middle(split->offsets)}, side);
}

/// The cost with each piece's height taken from the silhouette.
static double estimate(const tc_view *view, const candidate *c) {
    const tc_split *split = &c->split;
    double heights[2];
    for (int side = 0; side < 2; side++) {
        tc_line line = line_of(split, side);
        tc_vec2 up = v2_left_of(split->bases[side]);
        heights[side] = split->on_cut[side]
                            ? tc_hull_extent(view->silhouette, up).high - line.offset
                            : range_width(tc_hull_extent_beside(view->silhouette, line, up));
    }
    return heights[0] > 0 && heights[1] > 0 ? cost_of(view, heights, c) : INFINITY;
}

static tc_ranking rank_bands(tc_arena *arena, const tc_view *view, tc_splits bands) {
    tc_ranking ranking = {0};
    for (int i = 0; i < bands.count; i++) {
        double width = range_width(bands.at[i].offsets);
        TC_PUSH(arena, ranking,
                (tc_ranked){estimate(view, &(candidate){bands.at[i], width, width}), i});
    }
    tc_rank(ranking);
    return ranking;
}

static bool try_candidate(tc_arena *arena, search *s, const candidate *c) {
    tc_plane cut = frame_plane(&s->view->part.frame, line_of(&c->split, TC_LEFT));
    tc_vec3 ups[2];
    tc_kind kind = TC_COMMON_BASE;
    for (int side = 0; side < 2; side++) {
        tc_plane own = side == TC_LEFT ? cut : plane_reverse(cut);
        ups[side] = view_up(s->view, c->split.bases[side]);
        if (tc_rests_on(own, ups[side]))
            ups[side] = own.normal;
        else
            kind = TC_GENERAL;
    }
    tc_arena scratch = tc_scratch(arena);
    const tc_tree *tree = kind == s->kind && !is_over(s) ? check(&scratch, s, cut, ups) : NULL;
    bool passes = tree;
    if (tree) {
        double cost = cost_of(
            s->view, (double[]){tree->sides[0]->outcome.height, tree->sides[1]->outcome.height}, c);
        if (!s->best || (tree->fits != s->best->fits ? tree->fits : cost < s->best_cost)) {
            s->best = tc_tree_copy(s->keep, tree);
            s->best_cost = cost;
        }
    }
    tc_arena_free(&scratch);
    return passes;
}

typedef TC_LIST(candidate) candidate_list;

/// The middle of a band may leave a thin skin or a loose piece where other lines of it do not.
static void add_lines(tc_arena *arena, tc_split band, candidate_list *lines) {
    static const double PLACES[] = {0.5, 0.25, 0.75, 0, 1};
    double width = range_width(band.offsets);
    for (int k = 0; k < (width > 0 ? TC_COUNT(PLACES) : 1); k++) {
        candidate line = {band, 2 * width * fmin(PLACES[k], 1 - PLACES[k]), width};
        line.split.offsets = range_around(band.offsets.low + PLACES[k] * width, 0);
        TC_PUSH(arena, *lines, line);
    }
}

/// Checks the lines of the best bands until some pass or `checks` are used up. `from_mesh` bands
/// have yet to allow for tips, which is put off until here because it costs as much as a check.
static void try_bands(tc_arena *arena, search *s, tc_splits bands, tc_ranking ranking,
                      bool from_mesh, int checks) {
    tc_arena scratch = tc_scratch(arena);
    for (int first = 0, passes = 0; first < ranking.count && checks > 0 && passes == 0;
         first += BANDS_AT_ONCE) {
        tc_splits batch = {0};
        for (int i = first; i < tc_min(first + BANDS_AT_ONCE, ranking.count); i++) {
            tc_split band = bands.at[ranking.at[i].item];
            if (from_mesh)
                tc_avoid_tips(&scratch, s->view, &band);
            tc_add_band(&scratch, s->view, &batch, band);
        }
        candidate_list lines = {0};
        tc_ranking order = {0};
        for (int i = 0; i < batch.count; i++)
            add_lines(&scratch, batch.at[i], &lines);
        for (int i = 0; i < lines.count; i++)
            TC_PUSH(&scratch, order, (tc_ranked){estimate(s->view, &lines.at[i]), i});
        tc_rank(order);
        for (int i = 0; i < order.count && checks > 0 && passes < tc_view_effort(s->view, PASSES);
             i++, checks--)
            passes += try_candidate(&scratch, s, &lines.at[order.at[i].item]);
        checks -= from_mesh ? BANDS_AT_ONCE / 4 : 0;
        tc_arena_free(&scratch);
    }
}

/// The largest walls give the directions that people would try, and those at which they are just
/// steep enough.
static tc_reals likely_angles(tc_arena *arena, const search *s) {
    int walls = tc_min(tc_view_effort(s->view, WALLS), s->view->walls.count);
    tc_reals angles =
        tc_view_cut_angles(arena, s->view, walls, tc_view_effort(s->view, EVEN_ANGLES));
    for (int i = 0; i < 2 * walls; i++) {
        double turn = TC_QUARTER_TURN + (i % 2 ? s->rules.allowance : -s->rules.allowance);
        tc_add_angle(arena, &angles, s->view->walls.at[i / 2].angle + turn, TC_HALF_TURN);
    }
    return angles;
}

/// Tries the paper's splits of each section, and adds their best directions to `angles`. Returns
/// whether there are any.
static bool try_sections(tc_arena *arena, search *s, tc_reals *angles) {
    const tc_view *view = s->view;
    bool common = s->kind == TC_COMMON_BASE, any = false;
    int sections = s->rules.hasty ? MOST_SECTIONS / 3 : MOST_SECTIONS;
    int checks = tc_max(2, checks_for(s) / view->part.sections.count);
    tc_terrain_problem problem;
    for (int i = 0; i < view->part.sections.count && sections > 0 && !is_over(s); i++) {
        if (!tc_view_problem(view, i, s->rules.allowance, &problem))
            continue;
        sections--;
        tc_arena scratch = tc_scratch(arena);
        tc_splits splits = common ? tc_common_base_splits(&scratch, problem)
                                  : tc_general_splits(&scratch, problem,
                                                      i == 0 ? MAIN_STRETCHES : MINOR_STRETCHES);
        tc_ranking ranking = rank_bands(&scratch, view, splits);
        for (int k = 0; k < tc_min(HINTS, ranking.count); k++)
            tc_add_angle(arena, angles, splits.at[ranking.at[k].item].angle, TC_HALF_TURN);
        // For a common base, the mesh's own band at that angle says more than one section can.
        if (!common || view->part.shape == TC_PRISM)
            try_bands(&scratch, s, splits, ranking, false, checks);
        any |= splits.count > 0;
        tc_arena_free(&scratch);
    }
    return any;
}

// With no allowance, a piece cannot stand on several feet, so the paper's "no" is final too.
const tc_tree *tc_find_split(tc_arena *arena, const tc_view *view, tc_kind kind, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    search s = {view, kind, tc_strictly(rules), .keep = arena};
    tc_reals angles = likely_angles(&scratch, &s);
    bool any = try_sections(&scratch, &s, &angles);
    bool decided = view->part.shape == TC_PRISM && view->part.sections.at->rings.count == 1 &&
                   (s.best || (!any && s.rules.allowance == 0));
    if (!decided && !is_over(&s)) {
        tc_splits bands = (s.kind == TC_COMMON_BASE ? tc_common_base_bands : tc_general_bands)(
            &scratch, view, s.rules.allowance, angles);
        try_bands(&scratch, &s, bands, rank_bands(&scratch, view, bands), true, checks_for(&s));
    }
    tc_arena_free(&scratch);
    return s.best;
}

// No allowance at all is the likeliest answer, and one degree less than the best so far the next.
const tc_tree *tc_gentlest_split(tc_arena *arena, const tc_view *view, const tc_tree *best,
                                 tc_rules rules) {
    tc_kind kind = best ? tc_tree_kind(view, best) : TC_GENERAL;
    int fails = -1, works = best ? tc_whole_degrees(best->outcome.overhang) : 0;
    for (int step = 0; best && works - fails > 1; step++) {
        int degrees = step == 0 ? 0 : step == 1 ? works - 1 : (fails + works) / 2;
        rules.allowance = degrees * TC_DEGREE;
        const tc_tree *tighter = tc_find_split(arena, view, kind, rules);
        if (tighter && tighter->fits >= best->fits) {
            best = tighter;
            works = tc_whole_degrees(best->outcome.overhang);
        } else {
            fails = degrees;
        }
    }
    return best;
}
