// Where nothing is support-free: the cut and the build directions that need the least support.
//
// A piece may lie on its cut, on its back, or on an edge of its convex hull. Cuts are sampled, and
// the best of each kind is then nudged while that helps. Last, the pieces of the general cut try
// more bases.
#include "geometry/hull.h"
#include "planner/bands.h"
#include "planner/search.h"

enum {
    ROUGH_SAMPLES = 512,
    CLOSE_SAMPLES = 4096,
    FINE_SAMPLES = 65536
};
enum {
    ROUGH_SECTORS = 8,
    CLOSE_SECTORS = 72
};

/// How closely the ways of resting are looked at.
typedef struct {
    int sectors; ///< of the circle of directions, in each of which one base is tried
    int samples; ///< for the support volume
} scrutiny;

typedef struct {
    tc_outcome outcome;
    double cost; ///< infinite if there is no outcome
} scored;

typedef struct {
    tc_arena *arena;
    const tc_view *view;
    tc_rules rules;
    double least_share;
    scrutiny looks;
    tc_option *best; ///< by kind
    double costs[TC_KINDS];
} cut_search;

/// More than any support can cost.
static double flaw_cost(const tc_solid *solid, unsigned flaws) {
    return flaws ? pow(solid->size, 3) : 0;
}

/// Replaces `best` if resting the piece this way is clearly cheaper. Between equal volumes of
/// support the lower piece wins, and the one with no hanging tip.
static void try_rest(tc_arena *arena, const tc_piece *piece, tc_vec3 up, tc_rules rules,
                     int samples, scored *best) {
    tc_rest rest = tc_piece_rest(piece, tc_build_along(up, rules.allowance));
    double support = tc_support_volume(arena, &rest, samples);
    if (support >= best->cost)
        return;
    tc_outcome outcome = tc_check_rest(arena, &rest, rules);
    outcome.support = support;
    double tie_break = outcome.height / piece->solid->size + !outcome.support_free;
    double cost = support + 1e-3 * piece->volume * tie_break;
    if (1.001 * cost + flaw_cost(piece->solid, outcome.flaws) < best->cost)
        *best = (scored){outcome, cost + flaw_cost(piece->solid, outcome.flaws)};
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

static scrutiny close_look(const tc_view *view) {
    return (scrutiny){tc_view_effort(view, 1e6, ROUGH_SECTORS, CLOSE_SECTORS), CLOSE_SAMPLES};
}

static void measure_finely(tc_arena *arena, const tc_view *view, tc_rules rules,
                           tc_option *option) {
    for (int i = 0; option->exists && i < option_pieces(option); i++) {
        tc_arena scratch = tc_scratch(arena);
        tc_piece piece = tc_option_piece(&scratch, view, option, i);
        tc_rest rest = tc_piece_rest(&piece, tc_build_along(option->pieces[i].up, rules.allowance));
        option->pieces[i].support = tc_support_volume(&scratch, &rest, FINE_SAMPLES);
        tc_arena_free(&scratch);
    }
}

tc_option tc_least_support_uncut(tc_arena *arena, const tc_view *view, tc_kind kind,
                                 tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    tc_piece whole = tc_piece_whole(view->solid);
    scrutiny looks = close_look(view);
    tc_reals flats = flats_of(&scratch, view->silhouette,
                              view->walls.count > 0 ? view->walls.at[0].angle : 0, looks.sectors);
    scored best = {.cost = INFINITY};
    for (int i = 0; i < (kind == TC_UPRIGHT ? 2 : flats.count); i++) {
        tc_vec3 up = kind == TC_UPRIGHT ? v3_scale(view->part.frame.w, 1 - 2 * i)
                                        : view_up(view, flats.at[i]);
        try_rest(arena, &whole, up, rules, looks.samples, &best);
    }
    tc_arena_free(&scratch);
    tc_option option = {.exists = true, .kind = kind, .pieces = {best.outcome}};
    measure_finely(arena, view, rules, &option);
    return option;
}

/// Scores the piece on the left of `cut`, resting on the cut and then on the best of its other
/// sides. Returns false if it falls apart.
static bool score_piece(tc_arena *arena, const cut_search *s, tc_line cut, scored ways[2]) {
    const tc_view *view = s->view;
    tc_piece piece = tc_piece_cut(arena, view->solid, frame_plane(&view->part.frame, cut));
    unsigned flaws = piece.volume < s->least_share * view->solid->volume ? TC_SLIVER : 0;
    if (!tc_check_cut(arena, &piece, s->rules, &flaws))
        return false;
    tc_ring outline =
        tc_view_outline(arena, view, tc_piece_shadow(arena, &piece, &view->part.frame));
    tc_reals bases = flats_of(arena, outline, cut.angle + TC_HALF_TURN, s->looks.sectors);

    ways[0] = ways[1] = (scored){.cost = INFINITY};
    try_rest(arena, &piece, piece.cut.normal, s->rules, s->looks.samples, &ways[0]);
    try_rest(arena, &piece, v3_scale(piece.cut.normal, -1), s->rules, s->looks.samples, &ways[1]);
    for (int i = 0; i < bases.count; i++)
        if (!tc_rests_on_cut(cut, bases.at[i]))
            try_rest(arena, &piece, view_up(view, bases.at[i]), s->rules, s->looks.samples,
                     &ways[1]);
    for (int way = 0; way < 2; way++) {
        ways[way].outcome.flaws |= flaws;
        ways[way].cost += flaw_cost(view->solid, flaws);
    }
    return true;
}

static void try_cut(cut_search *s, tc_line cut) {
    tc_arena scratch = tc_scratch(s->arena);
    scored left[2], right[2];
    bool holds =
        score_piece(&scratch, s, cut, left) && score_piece(&scratch, s, line_reverse(cut), right);
    tc_arena_free(&scratch);
    for (int ways = 0; holds && ways < 4; ways++) {
        tc_kind kind = ways == 0 ? TC_COMMON_BASE : TC_GENERAL;
        scored a = left[ways / 2], b = right[ways % 2];
        // A cut that is askew or uneven has to save more than the estimates' noise.
        double unevenness = fabs(a.outcome.volume - b.outcome.volume) / s->view->solid->volume;
        double cost = (a.cost + b.cost) *
                      (1 + 0.05 * unevenness + (tc_view_is_square(s->view, cut.angle) ? 0 : 0.03));
        if (cost < 0.999 * s->costs[kind]) {
            s->costs[kind] = cost;
            s->best[kind] = (tc_option){true, kind, cut, {a.outcome, b.outcome}};
        }
    }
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

/// Goes beyond its budget only while no cut has held together.
static void sample_cuts(cut_search *s) {
    tc_arena scratch = tc_scratch(s->arena);
    int budget = tc_view_effort(s->view, 3e5, 4, 200);
    tc_reals angles =
        tc_view_cut_angles(&scratch, s->view, tc_min(1 + budget / 16, 4), tc_min(budget / 2, 12));
    for (const place *where = PLACES; where < PLACES + TC_COUNT(PLACES); where++) {
        for (int i = 0; i < angles.count; i++) {
            if (s->best[TC_GENERAL].exists && (budget <= 0 || where->last_resort))
                break;
            tc_line cut = {angles.at[i], offset_at(s, angles.at[i], *where)};
            double from_first = fabs(cut.offset - offset_at(s, cut.angle, PLACES[0]));
            if (where == PLACES || from_first > s->view->solid->hair) {
                try_cut(s, cut);
                budget--;
            }
        }
    }
    tc_arena_free(&scratch);
}

static void nudge(cut_search *s, tc_kind kind, int rounds) {
    for (int round = 0; s->best[kind].exists && round < rounds; round++) {
        double scale = ldexp(1, -round);
        for (int sense = -1; sense <= 1; sense += 2) {
            tc_line cut = s->best[kind].cut;
            double width = range_width(tc_hull_extent(s->view->silhouette, v2_left_of(cut.angle)));
            try_cut(s, (tc_line){cut.angle, cut.offset + sense * scale * 0.08 * width});
            try_cut(s, (tc_line){cut.angle + sense * scale * 7.5 * TC_DEGREE, cut.offset});
        }
    }
}

void tc_least_support_cuts(tc_arena *arena, const tc_view *view, tc_rules rules, double least_share,
                           tc_option options[TC_KINDS]) {
    cut_search s = {.arena = arena,
                    .view = view,
                    .rules = rules,
                    .least_share = least_share,
                    .looks = {ROUGH_SECTORS, ROUGH_SAMPLES},
                    .best = options,
                    .costs = {[TC_COMMON_BASE] = INFINITY, [TC_GENERAL] = INFINITY}};
    sample_cuts(&s);
    for (tc_kind kind = TC_COMMON_BASE; kind <= TC_GENERAL; kind++)
        nudge(&s, kind, tc_view_effort(view, 5e4, 0, 4));
    s.looks = close_look(view);
    s.costs[TC_GENERAL] = INFINITY;
    if (options[TC_GENERAL].exists)
        try_cut(&s, options[TC_GENERAL].cut);
    for (tc_kind kind = TC_COMMON_BASE; kind <= TC_GENERAL; kind++)
        measure_finely(arena, view, rules, &options[kind]);
}
