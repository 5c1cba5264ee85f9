// Draws candidates from the sections and from the mesh, ranks them, and lets the mesh decide.
#include "planner/search.h"

#include "geometry/hull.h"
#include "planner/bands.h"

enum {
    PASSES_WANTED = 3, ///< from each source of candidates, because their ranks are estimates
    BANDS_AT_ONCE = 16,
    MAIN_STRETCHES = 48, ///< how finely the general splits of the first section are sampled
    MINOR_STRETCHES = 6,
    HINTS = 4, ///< the best angles of each section, which the mesh is asked about too
};

typedef struct {
    const tc_view *view;
    tc_kind kind;
    tc_rules rules;
    bool any_will_do;
    tc_option best;
    double best_cost;
} search;

/// One line of a band.
typedef struct {
    tc_split split;
    double room; ///< twice the distance to the nearer edge of the band
    double band_width;
} candidate;

/// Low pieces come first, and the taller one counts most. A wide band counts a little, and leaving
/// its middle so much that a cut does so only when it must. A cut that is square to the part is
/// easier to align, and among near ties one that is square to the file's axes is easier to read.
static double cost_of(const tc_view *view, const double heights[2], const candidate *c) {
    double angle = c->split.angle;
    double cost = fmax(heights[0], heights[1]) + fmin(heights[0], heights[1]) / 4;
    cost += (c->band_width - c->room) / 2 - c->band_width / 20;
    cost += tc_view_is_square(view, angle) ? 0 : view->girth / 10;
    return cost + (fabs(remainder(angle, TC_QUARTER_TURN)) < 1e-4 ? 0 : view->girth / 100);
}

static bool is_over(const search *s) {
    return s->any_will_do && s->best.exists;
}

static void consider(tc_arena *arena, search *s, tc_option *option, const candidate *c) {
    if (is_over(s) || !tc_check_support_free(arena, s->view, s->rules, option))
        return;
    double cost =
        cost_of(s->view, (double[]){option->pieces[0].height, option->pieces[1].height}, c);
    if (!s->best.exists || cost < s->best_cost) {
        s->best = *option;
        s->best_cost = cost;
    }
}

static tc_terrain_problem problem_of(const search *s, tc_ring outline) {
    return (tc_terrain_problem){outline, s->rules.allowance, s->view->solid->tolerance / 2,
                                s->view->solid->hair};
}

/// The largest outline of a section. A split of the part has to split that, with its holes filled.
/// A scaled copy of another section has nothing new to offer.
static bool main_outline(const tc_section *section, tc_ring *outline) {
    *outline = section->rings.count > 0 ? section->rings.at[0] : (tc_ring){0};
    return !section->is_copy && tc_ring_area(*outline) > 0;
}

static void search_upright(tc_arena *arena, search *s) {
    double best_area = 0;
    for (int sense = 1; sense >= -1; sense -= 2) {
        tc_vec3 up = v3_scale(s->view->part.frame.w, sense);
        tc_option option = {.kind = TC_UPRIGHT, .pieces = {{.up = up}}};
        tc_piece whole = tc_piece_whole(s->view->solid);
        double area = tc_piece_rest(&whole, tc_build_along(up, s->rules.allowance)).contact_area;
        if (area > 1.01 * best_area && tc_check_support_free(arena, s->view, s->rules, &option)) {
            s->best = option;
            best_area = area;
        }
    }
}

/// The bases of the sections, and the largest walls that the silhouette rests on.
static void search_whole(tc_arena *arena, search *s) {
    const tc_view *view = s->view;
    tc_reals angles = {0};
    for (int i = 0, most = tc_view_effort(view, 2e6, 8, 128);
         i < view->walls.count && angles.count < most; i++) {
        tc_wall wall = view->walls.at[i];
        tc_vec2 up = v2_left_of(wall.angle);
        tc_vec2 centre = frame_project(&view->part.frame, view->solid->faces.at[wall.face].centre);
        if (v2_dot(centre, up) < tc_hull_extent(view->silhouette, up).low + view->solid->hair)
            tc_add_angle(arena, &angles, wall.angle, TC_TURN);
    }
    tc_ring outline;
    for (int i = 0; i < view->part.sections.count; i++) {
        tc_reals bases = main_outline(&view->part.sections.at[i], &outline)
                             ? tc_terrain_bases(arena, problem_of(s, outline))
                             : (tc_reals){0};
        for (int k = 0; k < tc_min(bases.count, 8); k++)
            tc_add_angle(arena, &angles, bases.at[k], TC_TURN);
    }
    for (int i = 0; i < angles.count; i++) {
        tc_option option = {.kind = TC_WHOLE, .pieces = {{.up = view_up(view, angles.at[i])}}};
        consider(arena, s, &option, &(candidate){.split = {.angle = angles.at[i]}});
    }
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
    tc_option option = {.kind = TC_COMMON_BASE, .cut = line_of(&c->split, TC_LEFT)};
    for (int side = 0; side < 2; side++) {
        tc_line line = line_of(&c->split, side);
        bool on_cut = tc_rests_on_cut(line, c->split.bases[side]);
        option.pieces[side].up = view_up(s->view, on_cut ? line.angle : c->split.bases[side]);
        option.kind = on_cut ? option.kind : TC_GENERAL;
    }
    if (option.kind == s->kind)
        consider(arena, s, &option, c);
    return option.exists;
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
        for (int i = 0; i < order.count && checks > 0 && passes < PASSES_WANTED; i++, checks--)
            passes += try_candidate(&scratch, s, &lines.at[order.at[i].item]);
        checks -= from_mesh ? BANDS_AT_ONCE / 4 : 0;
        tc_arena_free(&scratch);
    }
}

/// The largest walls give the directions that people would try, and those at which they are just
/// steep enough.
static tc_reals likely_angles(tc_arena *arena, const search *s) {
    int walls = tc_min(tc_view_effort(s->view, 1e6, 2, 16), s->view->walls.count);
    tc_reals angles =
        tc_view_cut_angles(arena, s->view, walls, tc_view_effort(s->view, 4e6, 12, 36));
    for (int i = 0; i < 2 * walls; i++) {
        double turn = TC_QUARTER_TURN + (i % 2 ? s->rules.allowance : -s->rules.allowance);
        tc_add_angle(arena, &angles, s->view->walls.at[i / 2].angle + turn, TC_HALF_TURN);
    }
    return angles;
}

static void search_cuts(tc_arena *arena, search *s) {
    const tc_view *view = s->view;
    bool common = s->kind == TC_COMMON_BASE;
    int checks = tc_view_effort(view, 5e5, 12, 1000);
    tc_reals angles = likely_angles(arena, s);
    for (int i = 0; i < view->part.sections.count && !is_over(s); i++) {
        tc_ring outline;
        if (!main_outline(&view->part.sections.at[i], &outline))
            continue;
        tc_arena scratch = tc_scratch(arena);
        tc_terrain_problem problem = problem_of(s, outline);
        tc_splits splits = common ? tc_common_base_splits(&scratch, problem)
                                  : tc_general_splits(&scratch, problem,
                                                      i == 0 ? MAIN_STRETCHES : MINOR_STRETCHES);
        tc_ranking ranking = rank_bands(&scratch, view, splits);
        for (int k = 0; k < tc_min(HINTS, ranking.count); k++)
            tc_add_angle(arena, &angles, splits.at[ranking.at[k].item].angle, TC_HALF_TURN);
        // For a common base, the mesh's own band at that angle says more than one section can.
        if (!common || view->part.shape == TC_PRISM)
            try_bands(&scratch, s, splits, ranking, false,
                      tc_max(2, checks / view->part.sections.count));
        tc_arena_free(&scratch);
    }
    if (is_over(s))
        return;
    tc_splits bands =
        (common ? tc_common_base_bands : tc_general_bands)(arena, view, s->rules.allowance, angles);
    try_bands(arena, s, bands, rank_bands(arena, view, bands), true, checks);
}

static tc_option run(tc_arena *arena, search s) {
    tc_arena scratch = tc_scratch(arena);
    if (s.kind == TC_UPRIGHT)
        search_upright(&scratch, &s);
    else if (s.kind == TC_WHOLE)
        search_whole(&scratch, &s);
    else
        search_cuts(&scratch, &s);
    tc_arena_free(&scratch);
    return s.best;
}

tc_option tc_find_support_free(tc_arena *arena, const tc_view *view, tc_kind kind, tc_rules rules) {
    return run(arena, (search){.view = view, .kind = kind, .rules = rules});
}

bool tc_has_support_free(tc_arena *arena, const tc_view *view, tc_kind kind, tc_rules rules) {
    return run(arena, (search){.view = view, .kind = kind, .rules = rules, .any_will_do = true})
        .exists;
}

/// An overhang in whole degrees, rounded up but for noise.
static int whole_degrees(double angle) {
    return (int)ceil(angle / TC_DEGREE - 0.05);
}

// No allowance at all is the likeliest answer, and one degree less than the best so far the next.
tc_option tc_find_least_overhang(tc_arena *arena, const tc_view *view, tc_kind kind,
                                 tc_rules rules) {
    tc_option best = tc_find_support_free(arena, view, kind, rules);
    int fails = -1, works = whole_degrees(option_overhang(&best));
    for (int step = 0; best.exists && works - fails > 1; step++) {
        int degrees = step == 0 ? 0 : step == 1 ? works - 1 : (fails + works) / 2;
        rules.allowance = degrees * TC_DEGREE;
        tc_option tighter = tc_find_support_free(arena, view, kind, rules);
        if (tighter.exists) {
            best = tighter;
            works = whole_degrees(option_overhang(&best));
        } else {
            fails = degrees;
        }
    }
    return best;
}
