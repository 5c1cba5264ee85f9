// A solid that needs n pieces has a first cut whose sides need n between them. The first cuts are
// surveyed once, whatever n may be, so a larger limit never finds a plan of fewer pieces. What is
// learnt of a side is kept for the next n. Cuts that leave the least to be cut further come first,
// so where the effort runs out, the search has been a greedy one.
#include "planner/divide.h"

#include "mesh/cut.h"
#include "planner/poses.h"
#include "planner/propose/proposers.h"

enum {
    AT_ONCE = 8,           ///< first cuts that are surveyed side by side
    SURVEYS_A_SEARCH = 16, ///< the cuts that take as long to survey as their solid does to search
    SLICING_A_FACET = 500, ///< the effort of slicing that takes as long as searching one facet
    OVERHEAD = 1000        ///< the facets that a search costs even on the smallest solid
};

static const tc_effort FIRST_CUTS = {2e5, 4, 400};

/// The effort of slicing after which a survey goes on without bridges, bores and ledges.
static const long SURVEY_SLICING = 4000000;

/// The facets that may be searched for each number of pieces. Advice gets a tenth.
static const double EFFORT = 5e5, ADVICE_EFFORT = 5e4;

/// One side of a first cut.
typedef struct {
    tc_plane cut;
    double volume;
    const tc_tree *best; ///< support-free
    bool is_sliced;      ///< whether its poses have been tried with bridges, bores and ledges
    tc_search *search;   ///< NULL until it has been closed
} branch;

typedef struct tc_division {
    const tc_recipe *recipe; ///< NULL if the cut is unsound
    branch sides[2];
    long spent;
} division;

static const tc_view *view_of(const tc_search *s) {
    return s->view ? s->view : s->object->views[0];
}

static double cost_of_search(const tc_search *s) {
    return OVERHEAD + facet_count(&view_of(s)->solid->surface);
}

/// The search of a piece as a solid of its own, along the same axis.
static tc_search *branch_search(tc_arena *arena, const tc_search *parent, const tc_view *view,
                                const tc_piece *piece) {
    tc_search *s = TC_NEW(arena, tc_search, 1);
    tc_object *object = TC_NEW(arena, tc_object, 1);
    if (!s || !object)
        return NULL;
    *object =
        (tc_object){piece->is_cut ? tc_close_piece(arena, piece, (tc_points3){0}) : *piece->solid,
                    .crew = view->crew, .aim = parent->object->aim};
    object->aim.gauge.beam = NULL;
    object->aim.goal = TC_GOAL_SUPPORT;
    TC_PUSH(arena, object->axes.directions, view->part.frame.w);
    const tc_view *own =
        object->solid.volume > 0 && !tc_exhausted(arena) ? tc_view_of(arena, object, 0) : NULL;
    *s = (tc_search){parent->brief, object, TC_FOR_A_BRANCH, own, .searched = 1};
    return own ? s : NULL;
}

typedef struct {
    tc_test test;
    division *first;
} survey;

static void survey_one(tc_arena *arena, void *context, int index) {
    const survey *batch = context;
    division *d = &batch->first[index];
    tc_test test = batch->test;
    test.rules.spent = &d->spent;
    const tc_tree *leaves[2];
    double volumes[2];
    if (!tc_evaluate_sides(arena, &test, d->recipe, leaves, volumes)) {
        d->recipe = NULL;
        return;
    }
    for (int side = 0; side < 2; side++)
        d->sides[side] = (branch){tree_plane(d->recipe, side), volumes[side], leaves[side],
                                  .is_sliced = leaves[!side] != NULL};
}

/// Where only strength is left to gain, standing pieces are of no use.
static unsigned ways_of_sides(const tc_search *s) {
    tc_figures standing = tc_hope_for(s, TC_UPRIGHT, 2, false);
    return tc_ways_allowed(&s->brief) & (tc_is_wanted(s, &standing) ? ~0U : ~(unsigned)TC_ON_END);
}

static tc_planes first_cuts(tc_arena *arena, const tc_search *s) {
    const tc_view *view = view_of(s);
    tc_figures hope = tc_hope_for(s, TC_GENERAL, 2, true);
    tc_reals levels = s->brief.rules.printer->allow_across && tc_is_wanted(s, &hope)
                          ? tc_shoulders(arena, view, s->brief.rules.allowance)
                          : (tc_reals){0};
    tc_planes along =
        s->brief.kinds & TC_BIT(TC_GENERAL) ? tc_corner_planes(arena, view) : (tc_planes){0};
    tc_planes cuts = {0};
    for (int i = 0; i < levels.count; i++)
        TC_PUSH(arena, cuts, view_across(view, levels.at[i]));
    for (int i = 0; i < along.count && i < tc_view_effort(view, FIRST_CUTS); i++)
        TC_PUSH(arena, cuts, along.at[i]);
    return cuts;
}

static void offer_division(tc_arena *arena, tc_search *s, const division *d) {
    const tc_tree *tree = tc_fork(arena, *d->recipe, d->sides[0].best, d->sides[1].best);
    if (tree && (s->purpose == TC_FOR_A_BRANCH || ((s->brief.kinds & TC_BIT(tc_tree_kind(tree))) &&
                                                   (tree->fits || !tc_free_option(s)))))
        tc_offer(arena, s, view_of(s), tree);
}

/// Finds the poses on both sides of each first cut, and offers the cuts that free both.
static void survey_first_cuts(tc_arena *arena, tc_search *s, const tc_figures *hope,
                              double *effort) {
    const tc_view *view = view_of(s);
    tc_planes cuts = first_cuts(arena, s);
    const tc_recipe *open = tc_unposed(arena, ways_of_sides(s));
    s->divisions = TC_NEW(arena, division, cuts.count + 1);
    survey batch = {tc_test_for(s, view, TC_ONLY_FREE), NULL};
    long spent = 0;
    while (open && *effort > 0 && s->division_count < cuts.count && tc_is_wanted(s, hope) &&
           !tc_exhausted(arena)) {
        int count = 0;
        batch.first = &s->divisions[s->division_count];
        while (count < AT_ONCE && cuts.at && s->division_count < cuts.count)
            batch.first[count++].recipe = tc_fork(
                arena, tc_cut_in(view, cuts.at[s->division_count++], TC_CUT_JOINT), open, open);
        if (!tc_exhausted(arena))
            tc_run_tasks(arena, survey_one, &batch, count, view->crew);
        for (int i = 0; i < count && !tc_exhausted(arena); i++) {
            spent += batch.first[i].spent;
            *effort -= cost_of_search(s) / SURVEYS_A_SEARCH;
            if (batch.first[i].recipe && tc_is_wanted(s, hope))
                offer_division(arena, s, &batch.first[i]);
        }
        if (spent > SURVEY_SLICING)
            batch.test.rules = tc_strictly(batch.test.rules);
    }
}

/// Cuts that free one side come first, then those that free neither, and last those that part off a
/// sliver. Among equals, a cut across, which leaves the simpler solids, goes before one along. Then
/// the less that is left to cut in one solid, the better, in steps of a fiftieth.
static tc_ranking rank_divisions(tc_arena *arena, const tc_search *s) {
    double volume = view_of(s)->solid->volume;
    tc_ranking order = {0};
    for (int i = 0; i < s->division_count; i++) {
        const division *d = &s->divisions[i];
        if (!d->recipe)
            continue;
        double left = 0;
        for (int side = 0; side < 2; side++)
            left = fmax(left, d->sides[side].best ? 0 : d->sides[side].volume / volume);
        bool is_sliver = fmin(d->sides[0].volume, d->sides[1].volume) <
                         s->brief.rules.printer->min_piece_fraction * volume;
        int place = is_sliver ? 2 : !d->sides[0].best && !d->sides[1].best;
        TC_PUSH(arena, order,
                (tc_ranked){2 * place + !d->recipe->across + floor(50 * left) / 50, i});
    }
    tc_rank(order);
    return order;
}

static void deepen(tc_arena *arena, tc_search *s, int pieces, double *effort);

static int least_pieces(const branch *b) {
    return b->best ? b->best->pieces : b->search ? b->search->searched + 1 : 2;
}

static const tc_tree *solve(tc_arena *arena, tc_search *s, int most, double *effort) {
    while (s && !tc_free_option(s) && most > s->searched && *effort > 0 && !tc_exhausted(arena)) {
        if (s->searched > 1) {
            deepen(arena, s, s->searched + 1, effort);
        } else {
            long spent = 0;
            s->brief.rules.spent = &spent;
            tc_search_proposals(arena, s);
            s->brief.rules.spent = NULL;
            *effort -= cost_of_search(s) + (double)spent / SLICING_A_FACET;
        }
    }
    return s ? tc_free_option(s) : NULL;
}

/// Whether a side needs at most `most` pieces. If the other side is cut further, it `may_slice`.
static bool frees(tc_arena *arena, const tc_search *parent, branch *b, int most, bool may_slice,
                  double *effort) {
    const tc_view *view = view_of(parent);
    bool slices = may_slice && !b->is_sliced, opens = !b->search && most > 1;
    if (!b->best && (slices || opens) && *effort > 0) {
        tc_arena scratch = tc_scratch(arena);
        tc_piece piece = tc_piece_cut(&scratch, view->solid, b->cut);
        tc_test test = tc_test_for(parent, view, TC_ONLY_FREE);
        long spent = 0;
        test.rules.spent = &spent;
        const tc_recipe *open = tc_unposed(&scratch, ways_of_sides(parent));
        b->best = slices && open ? tc_pose_piece(arena, &test, &piece, open, 0) : NULL;
        b->is_sliced |= slices;
        *effort -=
            slices * cost_of_search(parent) / SURVEYS_A_SEARCH + (double)spent / SLICING_A_FACET;
        if (opens && !b->best && !tc_exhausted(arena))
            b->search = branch_search(arena, parent, view, &piece);
        tc_arena_free(&scratch);
    }
    b->best = b->best ? b->best : solve(arena, b->search, most, effort);
    return b->best && b->best->pieces <= most;
}

/// Whether the sides of a first cut need `pieces` between them. The larger side is asked first if
/// it has to do with two, since that is cheap to refute.
static bool frees_both(tc_arena *arena, const tc_search *s, division *d, int pieces,
                       double *effort) {
    bool swap = d->sides[1].volume < d->sides[0].volume;
    branch *small = &d->sides[swap], *large = &d->sides[!swap];
    if (!large->best)
        frees(arena, s, small, 1, true, effort);
    int spare = pieces - least_pieces(small);
    return (spare > 2 || frees(arena, s, large, spare, !small->best, effort)) &&
           frees(arena, s, small, pieces - least_pieces(large), false, effort) &&
           frees(arena, s, large, pieces - small->best->pieces, small->best->pieces > 1, effort);
}

static void deepen(tc_arena *arena, tc_search *s, int pieces, double *effort) {
    tc_figures hope = tc_hope_for(s, TC_GENERAL, pieces, false);
    hope.relies = true;
    if (!s->divisions)
        survey_first_cuts(arena, s, &hope, effort);
    tc_ranking order = pieces > 2 ? rank_divisions(arena, s) : (tc_ranking){0};
    for (int i = 0; i < order.count && !tc_exhausted(arena); i++) {
        if (frees_both(arena, s, &s->divisions[order.at[i].item], pieces, effort)) {
            offer_division(arena, s, &s->divisions[order.at[i].item]);
            break;
        }
    }
    s->searched = *effort > 0 ? pieces : s->searched;
}

static double effort_for(const tc_search *s) {
    return s->purpose == TC_FOR_A_PLAN ? EFFORT : ADVICE_EFFORT;
}

void tc_divide(tc_arena *arena, tc_search *s, int least, int most) {
    for (int pieces = least; pieces <= most && !tc_exhausted(arena); pieces++) {
        tc_figures hope = tc_hope_for(s, TC_GENERAL, pieces, false);
        hope.relies = true;
        double effort = effort_for(s);
        if (tc_is_wanted(s, &hope))
            deepen(arena, s, pieces, &effort);
    }
}

const tc_recipe *tc_divide_piece(tc_arena *arena, const tc_search *s, const tc_view *view,
                                 const tc_piece *piece, int most_pieces) {
    double effort = effort_for(s);
    return most_pieces > 1
               ? solve(arena, branch_search(arena, s, view, piece), most_pieces, &effort)
               : NULL;
}
