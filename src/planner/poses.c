#include "planner/poses.h"

#include "geometry/calipers.h"
#include "geometry/hull.h"
#include "terrain/terrain.h"

enum {
    MOST_TERRAIN_BASES = 8, ///< of one section
    LONG_FLATS = 8 ///< the shares of the silhouette's perimeter of which a flat is at least one
};

/// The facets to visit in trying the walls that a piece could lie on, and the bounds on their
/// number.
static const tc_effort WALLS = {2e6, 8, 128};

/// Among poses that are otherwise alike, a later one must be better by this share.
static const double CLEARLY = 0.01;

/// The effort of slicing that a search may spend, and what each facet adds to that.
static const long SLICING = 6000000, SLICING_A_FACET = 200;

static bool has_sliced_enough(const tc_view *view, tc_rules rules) {
    return rules.spent &&
           *rules.spent > SLICING + SLICING_A_FACET * facet_count(&view->solid->surface);
}

tc_footprint tc_footprint_of(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                             tc_vec3 up, tc_frame *bed) {
    const tc_frame *part = &view->part.frame;
    tc_range levels = tc_piece_extent(piece, up);
    tc_vec3 along = view_stands(view, up) ? part->u : part->w;
    *bed = (tc_frame){plane_foot((tc_plane){up, levels.low}, part->origin), along,
                      v3_cross(up, along), up};
    return (tc_footprint){tc_piece_shadow(arena, piece, bed), .height = range_width(levels)};
}

// Most pieces are in a box that is well within the bed, which spares finding their footprint.
bool tc_piece_fits(tc_arena *arena, const tc_view *view, const tc_piece *piece, tc_vec3 up,
                   const tc_profile *printer) {
    tc_arena scratch = tc_scratch(arena);
    bool stands = view_stands(view, up);
    tc_vec2 across = stands ? (tc_vec2){0, 1}
                            : frame_flatten(&view->part.frame, v3_cross(up, view->part.frame.w));
    double margin = 2 * view->solid->tolerance;
    double x = margin + (stands ? range_width(tc_hull_extent(view->silhouette, (tc_vec2){1, 0}))
                                : view->part.length);
    double y = margin + range_width(tc_hull_extent(view->silhouette, across));
    tc_vec2 corners[4] = {{0, 0}, {x, 0}, {x, y}, {0, y}};
    tc_footprint load = {{corners, 4, 4}, .height = range_width(tc_piece_extent(piece, up))};
    bool fits = tc_bed_holds(&scratch, printer, &load);
    if (!fits && load.height <= printer->max_height_mm + margin) {
        load = tc_footprint_of(&scratch, view, piece, up, &(tc_frame){0});
        fits = tc_bed_holds(&scratch, printer, &load);
    }
    tc_arena_free(&scratch);
    return fits;
}

static tc_ring silhouette_of(tc_arena *arena, const tc_view *view, const tc_piece *piece) {
    return piece->is_cut
               ? tc_view_outline(arena, view, tc_piece_shadow(arena, piece, &view->part.frame))
               : view->silhouette;
}

bool tc_is_stubby(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                  const tc_profile *profile) {
    tc_arena scratch = tc_scratch(arena);
    double width = tc_narrowest_box(&scratch, silhouette_of(&scratch, view, piece)).width;
    tc_arena_free(&scratch);
    return range_width(tc_piece_extent(piece, view->part.frame.w)) <=
           profile->stubby_ratio * width + view->solid->hair;
}

const tc_tree *tc_try_pose(tc_arena *arena, const tc_view *view, const tc_pose *pose,
                           tc_rules rules) {
    tc_outcome outcome;
    if (!tc_is_support_free(arena, pose, rules, &outcome))
        return NULL;
    return tc_leaf(arena, view, outcome,
                   tc_piece_fits(arena, view, pose->piece, pose->build.up, rules.printer));
}

/// The largest walls that the silhouette rests on, the bases that the sections are terrains on, and
/// the silhouette's long flats, which may be no true walls.
static tc_reals base_angles(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                            double allowance) {
    const tc_solid *solid = view->solid;
    tc_ring silhouette = silhouette_of(arena, view, piece);
    tc_reals angles = {0};
    for (int i = 0, most = tc_view_effort(view, WALLS);
         i < view->walls.count && angles.count < most && silhouette.count > 0; i++) {
        tc_wall wall = view->walls.at[i];
        tc_vec2 up = v2_left_of(wall.angle),
                centre = view_point(view, solid->faces.at[wall.face].centre);
        if (fabs(v2_dot(centre, up) - tc_hull_extent(silhouette, up).low) < solid->hair)
            tc_add_angle(arena, &angles, wall.angle, TC_TURN);
    }
    double perimeter = tc_ring_perimeter(silhouette);
    for (int i = 0; i < silhouette.count; i++) {
        tc_vec2 flat = ring_edge(silhouette, i);
        bool is_new = LONG_FLATS * v2_length(flat) > perimeter;
        for (const double *known = angles.at; is_new && known < TC_END(angles); known++)
            is_new =
                fabs(remainder(v2_angle(flat) - *known, TC_TURN)) * v2_length(flat) > solid->hair;
        if (is_new)
            TC_PUSH(arena, angles, v2_angle(flat));
    }
    tc_terrain_problem problem;
    for (int i = 0; !piece->is_cut && i < view->part.sections.count; i++) {
        tc_reals bases = tc_view_problem(view, i, allowance, &problem)
                             ? tc_terrain_bases(arena, problem)
                             : (tc_reals){0};
        for (int k = 0; k < bases.count && k < MOST_TERRAIN_BASES; k++)
            tc_add_angle(arena, &angles, bases.at[k], TC_TURN);
    }
    return angles;
}

static tc_points3 ups_for(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                          unsigned ways, double allowance) {
    tc_points3 ups = {0};
    bool lengthwise = piece->is_cut && !view_stands(view, piece->cut.normal);
    if (ways & TC_ON_END) {
        TC_PUSH(arena, ups, view->part.frame.w);
        TC_PUSH(arena, ups, v3_scale(view->part.frame.w, -1));
    }
    if ((ways & TC_ON_CUT) && lengthwise)
        TC_PUSH(arena, ups, piece->cut.normal);
    tc_reals angles =
        ways & TC_ON_WALL ? base_angles(arena, view, piece, allowance) : (tc_reals){0};
    for (int i = 0; i < angles.count; i++)
        if (!lengthwise || !tc_rests_on(piece->cut, view_up(view, angles.at[i])))
            TC_PUSH(arena, ups, view_up(view, angles.at[i]));
    return ups;
}

/// Standing, the larger end is the better base. Lying, the lower pose is better. What has to be
/// bridged counts against both.
static double cost_of(const tc_view *view, const tc_pose *pose) {
    double base = view_stands(view, pose->build.up) ? 1 / fmax(pose->contact_area, 1e-300)
                                                    : range_width(pose->levels);
    return base * (1 + pose->steep_area / fmax(pose->contact_area, 1e-300));
}

/// The slopes of every pose are known before any is sliced, so the likeliest are tried first, and
/// most that could not win are not tried at all.
static const tc_tree *best_of(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                              unsigned ways, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    tc_points3 ups = ups_for(&scratch, view, piece, ways, rules.allowance);
    tc_pose *poses = TC_NEW(&scratch, tc_pose, ups.count);
    tc_ranking order = {0};
    for (int i = 0; poses && i < ups.count; i++) {
        poses[i] = tc_piece_pose(piece, tc_build_along(ups.at[i], rules.allowance));
        double cost = round(log(cost_of(view, &poses[i])) / CLEARLY);
        TC_PUSH(&scratch, order, (tc_ranked){isfinite(cost) ? cost : 0, i});
    }
    tc_rank(order);
    const tc_tree *best = NULL;
    for (int pass = 0, failures = 0; pass < 2; pass++) {
        for (int i = 0; i < order.count && failures < TC_MOST_SLICED; i++) {
            const tc_pose *pose = &poses[order.at[i].item];
            if (pose->too_steep != pass ||
                (pass == 1 &&
                 ((best && best->fits) || (failures > 0 && has_sliced_enough(view, rules)))))
                continue;
            const tc_tree *leaf = tc_try_pose(arena, view, pose, rules);
            best = tc_tree_compare(leaf, best) < 0 ? leaf : best;
            failures += pass == 1;
        }
    }
    tc_arena_free(&scratch);
    return best;
}

const tc_tree *tc_best_pose(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                            unsigned ways, tc_rules rules) {
    unsigned standing = ways & TC_ON_END, lying = ways - standing;
    long spent = 0;
    rules.spent = rules.spent ? rules.spent : &spent;
    bool stands_first = standing && (!lying || tc_is_stubby(arena, view, piece, rules.printer));
    const tc_tree *first = best_of(arena, view, piece, stands_first ? standing : lying, rules);
    if (first && first->fits)
        return first;
    const tc_tree *second = best_of(arena, view, piece, stands_first ? lying : standing, rules);
    return second && (!first || second->fits) ? second : first;
}

bool tc_is_sound(tc_arena *arena, const tc_piece *piece, tc_rules rules) {
    unsigned flaws = 0;
    return tc_check_cut(arena, piece, rules, &flaws) && !flaws;
}

static double steep_area_on_cut(const tc_piece *piece, tc_rules rules) {
    return tc_piece_pose(piece, tc_build_along(piece->cut.normal, rules.allowance)).steep_area;
}

/// Most cuts fail. Holding together is the cheapest thing to fail at, and then the side that
/// overhangs more is the likelier to.
static const tc_tree *try_cut(tc_arena *arena, const tc_view *view, tc_plane cut, unsigned ways,
                              tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    tc_piece pieces[2];
    const tc_tree *leaves[2] = {NULL, NULL};
    bool passes = true;
    for (int k = 0; passes && k < 2; k++) {
        pieces[k] = tc_piece_cut(&scratch, view->solid, k ? plane_reverse(cut) : cut);
        passes = tc_piece_holds_together(&scratch, &pieces[k]);
    }
    int side =
        passes && steep_area_on_cut(&pieces[1], rules) > steep_area_on_cut(&pieces[0], rules);
    for (int k = 0; passes && k < 2; k++, side = !side)
        passes = (leaves[side] = tc_best_pose(arena, view, &pieces[side], ways, rules)) != NULL;
    passes = passes && tc_is_sound(&scratch, &pieces[0], rules) &&
             tc_is_sound(&scratch, &pieces[1], rules);
    tc_arena_free(&scratch);
    return passes ? tc_fork(arena, view, cut, leaves[0], leaves[1], false) : NULL;
}

typedef struct {
    const tc_tree *tree;
    long spent; ///< with what had been spent before any cut was tried
} attempt;

typedef struct {
    const tc_view *view;
    tc_planes cuts;
    unsigned ways;
    tc_rules rules;
    tc_cut_taker *take;
    void *context;
    attempt *attempts;
    long spent_before;
} series;

static void attempt_cut(tc_arena *arena, void *context, int index) {
    const series *s = context;
    attempt *a = &s->attempts[index];
    tc_rules rules = s->rules;
    a->spent = s->spent_before;
    rules.spent = &a->spent;
    a->tree = try_cut(arena, s->view, s->cuts.at[index], s->ways, rules);
}

static bool take_attempt(void *context, int index) {
    const series *s = context;
    *s->rules.spent += s->attempts[index].spent - s->spent_before;
    return s->take(s->context, s->attempts[index].tree) && !has_sliced_enough(s->view, s->rules);
}

void tc_try_cuts(tc_arena *arena, const tc_view *view, tc_planes cuts, unsigned ways,
                 tc_rules rules, tc_cut_taker *take, void *context) {
    long spent = 0;
    rules.spent = rules.spent ? rules.spent : &spent;
    series s = {view,        cuts, ways, rules, take, context, TC_NEW(arena, attempt, cuts.count),
                *rules.spent};
    tc_run_ahead(arena, attempt_cut, take_attempt, &s, cuts.count, view->crew);
}
