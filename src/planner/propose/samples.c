// Where nothing is support-free: lengthwise cuts are sampled, and the one with the least support is
// then nudged while that helps.
#include "geometry/hull.h"
#include "planner/propose/bands.h"
#include "planner/propose/proposers.h"

enum {
    WALLS = 4,
    EVEN_ANGLES = 8
};

static const tc_effort CUTS = {4e4, 4, 48}, NUDGES = {3e3, 0, 3};

/// The first nudge moves a cut by half the step between the places, and turns it by a third of that
/// between the even angles.
static const double NUDGE_SHARE = 0.075, NUDGE_ANGLE = TC_HALF_TURN / EVEN_ANGLES / 3;

/// Where to cut: a share of the way across the silhouette, or across the band between the points
/// that need support.
typedef struct {
    double share;
    bool in_band;
} place;

/// The likeliest come first. The last four nearly always leave two bodies.
static const place PLACES[] = {{0.5, false}, {0.5, true},  {0.35, false}, {0.65, false},
                               {0, true},    {1, true},    {0.2, false},  {0.8, false},
                               {0.1, false}, {0.9, false}, {0.02, false}, {0.98, false}};

static double offset_at(const tc_round *round, double angle, place where) {
    const tc_view *view = round->test.view;
    tc_range span =
        where.in_band
            ? tc_strait_offsets(tc_needs_at(view, angle, round->test.rules.allowance).strait, angle)
            : tc_hull_extent(view->silhouette, v2_left_of(angle));
    return span.low + where.share * range_width(span);
}

static void try_lines(tc_arena *arena, tc_round *round, const tc_line *lines, int count) {
    tc_trees recipes = {0};
    for (int i = 0; i < count; i++)
        TC_PUSH(arena, recipes,
                tc_one_cut(arena, round, frame_plane(&round->test.view->part.frame, lines[i])));
    tc_try(arena, round, recipes);
}

/// Goes beyond its budget only while no cut has held together, and there is no option to beat.
static void sample(tc_arena *arena, tc_round *round) {
    const tc_view *view = round->test.view;
    int budget = tc_view_effort(view, CUTS);
    tc_reals angles = tc_view_cut_angles(arena, view, tc_min(1 + budget / 16, WALLS),
                                         tc_min(budget / 2, EVEN_ANGLES));
    for (const place *where = PLACES; where < PLACES + TC_COUNT(PLACES); where++) {
        TC_LIST(tc_line) lines = {0};
        bool is_desperate = !round->best && round->test.most_support == 0;
        for (int i = 0; i < angles.count && (is_desperate || budget > 0); i++) {
            tc_line line = {angles.at[i], offset_at(round, angles.at[i], *where)};
            if (where == PLACES ||
                fabs(line.offset - offset_at(round, line.angle, PLACES[0])) > view->solid->hair) {
                TC_PUSH(arena, lines, line);
                budget--;
            }
        }
        try_lines(arena, round, lines.at, lines.count);
    }
}

void tc_propose_samples(tc_arena *arena, tc_round *round) {
    const tc_view *view = round->test.view;
    sample(arena, round);
    for (int step = 0; round->best && step < tc_view_effort(view, NUDGES); step++) {
        tc_line cut = frame_trace(&view->part.frame, round->best->cut);
        double width = range_width(tc_hull_extent(view->silhouette, v2_left_of(cut.angle)));
        double shift = ldexp(NUDGE_SHARE * width, -step), turn = ldexp(NUDGE_ANGLE, -step);
        const tc_line lines[] = {{cut.angle, cut.offset - shift},
                                 {cut.angle - turn, cut.offset},
                                 {cut.angle, cut.offset + shift},
                                 {cut.angle + turn, cut.offset}};
        try_lines(arena, round, lines, TC_COUNT(lines));
    }
}
