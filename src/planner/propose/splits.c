// Lengthwise cuts whose pieces need no bridge, bore or ledge.
//
// The paper's splits of each section and the bands of the mesh's faces go into one ranking. The
// splits are complete for a prism with one outline. The bands see what they cannot: holes, changes
// along the length, and pieces on several feet.
#include "geometry/hull.h"
#include "planner/propose/bands.h"
#include "planner/propose/proposers.h"

enum {
    BANDS_AT_ONCE = 16,
    MAIN_STRETCHES = 48, ///< how finely the general splits of the first section are sampled
    MINOR_STRETCHES = 6,
    MOST_SECTIONS = 6, ///< whose splits are tried; a search for advice tries a third of them
    HINTS = 4,         ///< the best angles of each section, which the mesh is asked about too
};

static const tc_effort CHECKS = {2e5, 12, 1000}, CHECKS_FOR_ADVICE = {3e4, 12, 200},
                       WALLS = {1e6, 2, 16}, EVEN_ANGLES = {4e6, 12, 36};

// What a cut costs, in millimetres of height. The taller piece counts in full.

/// The lower piece counts too, so that it is not left higher than it need be.
static const double LOWER_PIECE = 0.25;

/// Leaving the middle of a band costs so much that a cut does so only when it must, and a wide
/// band counts a little in its favour.
static const double OFF_MIDDLE = 0.5, WIDE_BAND = 0.05;

/// In the part's least widths. A cut that is square to the part is easier to align, and among near
/// ties one that is square to the file's axes is easier to read.
static const double ASKEW_TO_PART = 0.1, ASKEW_TO_FILE = 0.01;

/// A band, or one line of it.
typedef struct {
    tc_split split;
    int source;  ///< a section, or MESH
    double room; ///< twice the distance to the nearer edge of the band
    double band_width;
} candidate;

typedef TC_LIST(candidate) candidates;

enum {
    MESH = MOST_SECTIONS
};

static tc_line line_of(const tc_split *split, int side) {
    return cut_for((tc_line){split->angle, range_middle(split->offsets)}, side);
}

/// The height of each piece is taken from the silhouette.
static double cost_of(const tc_view *view, const candidate *c) {
    const tc_split *split = &c->split;
    double heights[2];
    for (int side = 0; side < 2; side++) {
        tc_line line = line_of(split, side);
        tc_vec2 up = v2_left_of(split->bases[side]);
        heights[side] = split->on_cut[side]
                            ? tc_hull_extent(view->silhouette, up).high - line.offset
                            : range_width(tc_hull_extent_beside(view->silhouette, line, up));
    }
    if (!(heights[0] > 0 && heights[1] > 0))
        return INFINITY;
    double cost = fmax(heights[0], heights[1]) + LOWER_PIECE * fmin(heights[0], heights[1]);
    cost += OFF_MIDDLE * (c->band_width - c->room) - WIDE_BAND * c->band_width;
    cost += tc_view_is_square(view, split->angle) ? 0 : ASKEW_TO_PART * view->width;
    return cost + (fabs(remainder(split->angle, TC_QUARTER_TURN)) * view->width < view->solid->hair
                       ? 0
                       : ASKEW_TO_FILE * view->width);
}

static tc_ranking rank(tc_arena *arena, const tc_view *view, candidates all, int first) {
    tc_ranking ranking = {0};
    for (int i = first; i < all.count; i++)
        TC_PUSH(arena, ranking, (tc_ranked){cost_of(view, &all.at[i]), i});
    tc_rank(ranking);
    return ranking;
}

static void add_bands(tc_arena *arena, tc_splits bands, int source, candidates *all) {
    for (int i = 0; i < bands.count; i++) {
        double width = range_width(bands.at[i].offsets);
        TC_PUSH(arena, *all, (candidate){bands.at[i], source, width, width});
    }
}

/// The middle of a band may leave a thin skin or a loose piece where other lines of it do not. The
/// mesh's bands have yet to allow for tips, which costs as much as a check.
static void add_lines(tc_arena *arena, const tc_view *view, candidate band, candidates *lines) {
    static const double PLACES[] = {0.5, 0.25, 0.75, 0, 1};
    if (band.source == MESH)
        tc_avoid_tips(arena, view, &band.split);
    tc_splits open = {0};
    tc_add_band(arena, view, &open, band.split);
    double width = open.count > 0 ? range_width(open.at->offsets) : 0;
    for (int k = 0; open.count > 0 && k < (width > 0 ? TC_COUNT(PLACES) : 1); k++) {
        candidate line = {*open.at, band.source, 2 * width * fmin(PLACES[k], 1 - PLACES[k]), width};
        line.split.offsets = range_around(open.at->offsets.low + PLACES[k] * width, 0);
        TC_PUSH(arena, *lines, line);
    }
}

static const tc_recipe *recipe_of(tc_arena *arena, const tc_view *view, const tc_split *split) {
    tc_tree cut =
        tc_cut_in(view, frame_plane(&view->part.frame, line_of(split, TC_LEFT)), TC_CUT_JOINT);
    const tc_recipe *sides[2];
    for (int side = 0; side < 2; side++) {
        tc_plane own = tree_plane(&cut, side);
        tc_vec3 up = view_up(view, split->bases[side]);
        sides[side] = tc_posed(arena, tc_rests_on(own, up) ? own.normal : up);
    }
    return tc_fork(arena, cut, sides[0], sides[1]);
}

/// Tries the lines of the best bands, a few bands at a time. Each source has its own share of the
/// checks, so that a section with many useless splits does not crowd out the others.
static void try_bands(tc_arena *arena, tc_round *round, candidates bands) {
    const tc_view *view = round->test.view;
    int checks[MESH + 1];
    checks[MESH] = tc_view_effort(view, round->test.rules.quick ? CHECKS_FOR_ADVICE : CHECKS);
    for (int i = 0; i < MESH; i++)
        checks[i] = tc_max(2, checks[MESH] / view->part.sections.count);
    tc_ranking ranking = rank(arena, view, bands, 0);
    bool wanted = true;
    for (int next = 0; wanted && next < ranking.count;) {
        tc_arena scratch = tc_scratch(arena);
        candidates lines = {0};
        for (int taken = 0; taken < BANDS_AT_ONCE && next < ranking.count; next++) {
            candidate band = bands.at[ranking.at[next].item];
            if (checks[band.source] > 0) {
                add_lines(&scratch, view, band, &lines);
                checks[MESH] -= band.source == MESH && taken % 4 == 3;
                taken++;
            }
        }
        tc_ranking order = rank(&scratch, view, lines, 0);
        tc_trees recipes = {0};
        for (int i = 0; i < order.count; i++) {
            const candidate *line = &lines.at[order.at[i].item];
            if (checks[line->source]-- > 0)
                TC_PUSH(&scratch, recipes, recipe_of(&scratch, view, &line->split));
        }
        wanted = tc_try(&scratch, round, recipes);
        tc_arena_free(&scratch);
    }
}

/// The largest walls give the directions that people would try, and those at which they are just
/// steep enough.
static tc_reals likely_angles(tc_arena *arena, const tc_view *view, double allowance) {
    int walls = tc_min(tc_view_effort(view, WALLS), view->walls.count);
    tc_reals angles = tc_view_cut_angles(arena, view, walls, tc_view_effort(view, EVEN_ANGLES));
    for (int i = 0; i < walls; i++) {
        double square = view->walls.at[i].angle + TC_QUARTER_TURN;
        tc_add_angle(arena, &angles, square - allowance, TC_HALF_TURN);
        tc_add_angle(arena, &angles, square + allowance, TC_HALF_TURN);
    }
    return angles;
}

/// The paper's splits of each section. Their best directions are added to `angles`.
static candidates split_sections(tc_arena *arena, const tc_round *round, bool common,
                                 tc_reals *angles) {
    const tc_view *view = round->test.view;
    int most = round->test.rules.quick ? MOST_SECTIONS / 3 : MOST_SECTIONS;
    candidates all = {0};
    tc_terrain_problem problem;
    for (int i = 0, source = 0; i < view->part.sections.count && source < most; i++) {
        if (!tc_view_problem(view, i, round->test.rules.allowance, &problem))
            continue;
        int first = all.count;
        add_bands(
            arena,
            common ? tc_common_base_splits(arena, problem)
                   : tc_general_splits(arena, problem, i == 0 ? MAIN_STRETCHES : MINOR_STRETCHES),
            source++, &all);
        tc_ranking ranking = rank(arena, view, all, first);
        for (int k = 0; all.at && k < tc_min(HINTS, ranking.count); k++)
            tc_add_angle(arena, angles, all.at[ranking.at[k].item].split.angle, TC_HALF_TURN);
        // For a common base, the mesh's own band at that angle says more than one section can.
        if (common && view->part.shape != TC_PRISM)
            all.count = first;
    }
    return all;
}

// With no allowance, a piece cannot stand on several feet, so the paper's "no" is final.
void tc_propose_splits(tc_arena *arena, tc_round *round) {
    const tc_view *view = round->test.view;
    double allowance = round->test.rules.allowance;
    bool common = round->ways == TC_ON_CUT;
    tc_reals angles = likely_angles(arena, view, allowance);
    candidates bands = split_sections(arena, round, common, &angles);
    if (bands.count == 0 && allowance == 0 && view->part.shape == TC_PRISM &&
        view->part.sections.at->rings.count == 1)
        return;
    add_bands(arena,
              (common ? tc_common_base_bands : tc_general_bands)(arena, view, allowance, angles),
              MESH, &bands);
    try_bands(arena, round, bands);
}
