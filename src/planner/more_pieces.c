// A piece that needs n pieces has a first cut whose sides need n between them. The numbers are
// tried from the least, and what is learnt of a piece is kept for the next. First cuts are sampled,
// and those that leave the least to be cut further come first, so where the effort runs out, the
// search has been a greedy one.
#include "planner/more_pieces.h"

#include "mesh/cut.h"
#include "planner/search.h"

enum {
    WALLS = 3,             ///< the largest, along and across which first cuts run
    EVEN_ANGLES = 4,       ///< and these besides
    MOST_OFFSETS = 32,     ///< at one angle
    SLICING_A_FACET = 500, ///< the effort of slicing that takes as long as searching one facet
    OVERHEAD = 1000        ///< the facets that a search costs even on the smallest solid
};

typedef struct task task;

typedef struct {
    tc_plane cut;
    task *sides[2];
} first_cut;

struct task {
    const tc_view *parent; ///< of the solid that it is cut from
    tc_plane cut;
    double volume;
    const tc_tree *best;
    int too_few; ///< the most pieces that are known not to do
    tc_solid solid;
    const tc_view *view; ///< NULL until it has been closed
    TC_LIST(first_cut) cuts;
    bool listed;
};

typedef struct {
    tc_arena *arena;
    tc_division division;
    tc_rules rules;
    double effort; ///< that is left
    long spent;
} divider;

/// The rules for one search, whose slicing is charged to the effort at the next.
static tc_rules next_search(divider *d) {
    d->effort -= (double)d->spent / SLICING_A_FACET;
    d->spent = 0;
    d->rules.spent = &d->spent;
    return d->rules;
}

static bool open_view(divider *d, task *t) {
    if (t->view)
        return true;
    tc_arena scratch = tc_scratch(d->arena);
    tc_piece piece = tc_piece_cut(&scratch, t->parent->solid, t->cut);
    t->solid = tc_close_piece(d->arena, &piece, (tc_points3){0});
    tc_arena_free(&scratch);
    tc_view *view = t->solid.volume > 0 ? TC_NEW(d->arena, tc_view, 1) : NULL;
    if (view)
        *view =
            tc_view_along(d->arena, d->arena, &t->solid, t->parent->part.frame.w, t->parent->crew);
    t->view = tc_exhausted(d->arena) ? NULL : view;
    return t->view;
}

static const tc_tree *in_two(divider *d, const tc_view *view) {
    d->effort -= OVERHEAD + facet_count(&view->solid->surface);
    tc_piece whole = tc_piece_whole(view->solid);
    bool across_first =
        d->division.across && tc_is_stubby(d->arena, view, &whole, d->rules.printer);
    const tc_tree *tree =
        across_first ? tc_find_cut_across(d->arena, view, d->division.ways, next_search(d)) : NULL;
    for (tc_kind kind = TC_COMMON_BASE; d->division.along && !tree && kind <= TC_GENERAL; kind++)
        tree = tc_find_split(d->arena, view, kind, d->rules);
    if (d->division.along && !tree)
        tree = tc_find_bridged_split(d->arena, view, TC_COMMON_BASE, next_search(d));
    if (d->division.across && !across_first && !tree)
        tree = tc_find_cut_across(d->arena, view, d->division.ways, next_search(d));
    return tree;
}

/// A cut that is flush with a face would take a film off it where the file's rounding has left the
/// face proud. terracut ignores that, but whoever else carries the cut out may not. So it moves off
/// the face, by less than the tolerance.
static tc_plane clear_of_faces(const tc_solid *solid, tc_plane cut) {
    double facing = 0;
    for (const tc_face *face = solid->faces.at; face < TC_END(solid->faces); face++)
        if (fabs(plane_height(cut, face->centre)) < solid->tolerance / 2 &&
            fabs(v3_dot(face->normal, cut.normal)) > 0.999)
            facing += face->area * v3_dot(face->normal, cut.normal);
    return (tc_plane){cut.normal,
                      cut.offset + (facing != 0 ? copysign(solid->tolerance / 2, facing) : 0)};
}

static void add_first_cut(divider *d, task *t, tc_plane cut) {
    if (d->effort <= 0)
        return;
    tc_arena scratch = tc_scratch(d->arena);
    const tc_solid *solid = t->view->solid;
    cut = clear_of_faces(solid, cut);
    tc_piece pieces[2];
    bool sound = true;
    d->effort -= (OVERHEAD + facet_count(&solid->surface)) / 16.0;
    for (int side = 0; sound && side < 2; side++) {
        pieces[side] = tc_piece_cut(&scratch, solid, side ? plane_reverse(cut) : cut);
        sound = tc_is_sound(&scratch, &pieces[side], d->rules);
    }
    task *sides = sound ? TC_NEW(d->arena, task, 2) : NULL;
    for (int side = 0; sides && side < 2; side++)
        sides[side] =
            (task){t->view, pieces[side].cut, pieces[side].volume,
                   tc_best_pose(d->arena, t->view, &pieces[side], d->division.ways, next_search(d)),
                   .too_few = 1};
    if (sides)
        TC_PUSH(d->arena, t->cuts, (first_cut){cut, {&sides[0], &sides[1]}});
    tc_arena_free(&scratch);
}

/// Through the middle, then halfway between the corners of the section, and then through them.
static void add_cuts_along(divider *d, task *t, double angle) {
    const tc_view *view = t->view;
    tc_arena scratch = tc_scratch(d->arena);
    tc_rings rings = view->part.sections.at->rings;
    tc_ranking all = {0};
    tc_reals levels = {0};
    for (int r = 0; r < rings.count; r++)
        for (int i = 0; i < rings.at[r].count; i++)
            TC_PUSH(&scratch, all, (tc_ranked){v2_dot(rings.at[r].at[i], v2_left_of(angle)), i});
    tc_rank(all);
    double apart = all.count > 0 ? (all.at[all.count - 1].key - all.at->key) / MOST_OFFSETS * 2 : 0;
    for (int i = 0; i < all.count; i++)
        if (levels.count == 0 || all.at[i].key > levels.at[levels.count - 1] + apart)
            TC_PUSH(&scratch, levels, all.at[i].key);
    for (int k = 0; k + 2 < 2 * levels.count; k++) {
        int i = k < levels.count ? k : k - levels.count + 1;
        double offset = k == 0             ? (all.at->key + all.at[all.count - 1].key) / 2
                        : k < levels.count ? (levels.at[i - 1] + levels.at[i]) / 2
                                           : levels.at[i];
        add_first_cut(d, t, frame_plane(&view->part.frame, (tc_line){angle, offset}));
    }
    tc_arena_free(&scratch);
}

static void list_first_cuts(divider *d, task *t) {
    tc_reals levels =
        d->division.across ? tc_shoulders(d->arena, t->view, d->rules.allowance) : (tc_reals){0};
    for (int i = 0; i < levels.count; i++)
        add_first_cut(d, t, view_across(t->view, levels.at[i]));
    tc_reals angles = tc_view_cut_angles(d->arena, t->view, WALLS, EVEN_ANGLES);
    for (int i = 0; d->division.along && i < angles.count; i++)
        add_cuts_along(d, t, angles.at[i]);
    t->listed = true;
}

static int least_pieces(const task *t) {
    return t->best ? t->best->pieces : t->too_few + 1;
}

/// Cuts that free both sides come first, with the most even ones before the others. After those,
/// the less that is left to cut in one solid, the better. A sliver puts a cut last.
static tc_ranking rank_cuts(divider *d, const task *t) {
    tc_ranking order = {0};
    for (int i = 0; i < t->cuts.count; i++) {
        task *const *sides = t->cuts.at[i].sides;
        double left = 0, least = fmin(sides[0]->volume, sides[1]->volume) / t->volume;
        for (int side = 0; side < 2; side++)
            left = fmax(left, sides[side]->best ? 0 : sides[side]->volume / t->volume);
        double cost = left + (least < d->rules.printer->min_piece_fraction ? 1 : 0);
        bool across = view_stands(t->view, t->cuts.at[i].cut.normal);
        TC_PUSH(d->arena, order, (tc_ranked){round(50 * cost) - (across ? 25 : 0), i});
    }
    tc_rank(order);
    return order;
}

static const tc_tree *solve(divider *d, task *t, int most);

static const tc_tree *in_many(divider *d, task *t, int pieces) {
    if (!t->listed)
        list_first_cuts(d, t);
    tc_ranking order = rank_cuts(d, t);
    for (int i = 0; i < order.count && t->cuts.at; i++) {
        const first_cut *c = &t->cuts.at[order.at[i].item];
        int first = c->sides[1]->volume < c->sides[0]->volume;
        task *a = c->sides[first], *b = c->sides[!first];
        // The larger side is asked first if it has to do with two, since that is cheap to refute.
        if (pieces - least_pieces(a) <= 2 && !solve(d, b, pieces - least_pieces(a)))
            continue;
        if (solve(d, a, pieces - least_pieces(b)) && solve(d, b, pieces - a->best->pieces))
            return tc_fork(d->arena, t->view, c->cut, c->sides[0]->best, c->sides[1]->best, false);
    }
    return NULL;
}

static const tc_tree *solve(divider *d, task *t, int most) {
    while (!t->best && t->too_few < most && d->effort > 0 && open_view(d, t)) {
        t->best = t->too_few == 1 ? in_two(d, t->view) : in_many(d, t, t->too_few + 1);
        t->too_few += !t->best && (t->too_few == 1 || d->effort > 0);
    }
    return t->best && t->best->pieces <= most ? t->best : NULL;
}

const tc_tree *tc_find_more_pieces(tc_arena *arena, const tc_view *view, tc_division division,
                                   tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    divider d = {&scratch, division, .rules = rules};
    task part = {.volume = view->solid->volume, .view = view};
    const tc_tree *tree = NULL;
    for (int pieces = 3; !tree && pieces <= division.most_pieces && !tc_exhausted(arena);
         pieces++) {
        d.effort = division.effort;
        tree = in_many(&d, &part, pieces);
    }
    tree = tc_tree_copy(arena, tree);
    tc_arena_free(&scratch);
    return tree;
}
