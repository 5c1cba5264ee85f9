#include "planner/choice.h"

#include "planner/given.h"

#include <assert.h>

static tc_table_row row_of(tc_arena *arena, tc_objects objects, const tc_search *searches,
                           const tc_option *options) {
    const tc_tree **trees = TC_NEW(arena, const tc_tree *, objects.count);
    for (int i = 0; trees && i < objects.count; i++)
        trees[i] = options[i].tree;
    return (tc_table_row){tc_graft(arena, objects.parting, trees), objects, searches,
                          .options = options};
}

/// `direction`, or the file's axis if that is within `angle` of it.
static tc_vec3 snapped(tc_vec3 direction, double angle) {
    tc_vec3 axis = {round(direction.x), round(direction.y), round(direction.z)};
    return v3_length(v3_sub(direction, axis)) < angle ? axis : direction;
}

static const tc_recipe *squared(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                                bool *changed) {
    if (!tree)
        return NULL;
    tc_vec3 direction = tree_is_leaf(tree) ? tree->outcome.up : tree->cut.normal;
    tc_vec3 square = snapped(direction, view->solid->hair / view->width);
    *changed |= v3_length(v3_sub(square, direction)) > 1e-9;
    if (tree_is_leaf(tree))
        return tc_posed(arena, square);
    tc_tree node = *tree;
    node.cut = (tc_plane){square, v3_dot(square, plane_foot(tree->cut, view->part.frame.origin))};
    return tc_fork(arena, node, squared(arena, view, tree->sides[0], changed),
                   squared(arena, view, tree->sides[1], changed));
}

/// Squares an option to the file's axes, where it is only a hair off them and as good then. The
/// search gives support where it has no time to slice, so a winner with support is examined in
/// full.
static void finish(tc_arena *arena, const tc_search *s, tc_option *option, bool wins) {
    bool changed = wins && !option->tree->outcome.support_free;
    const tc_recipe *recipe = squared(arena, option->view, option->tree, &changed);
    tc_test test =
        tc_test_for(s, option->view, tree_is_good(option->tree) ? TC_ONLY_FREE : TC_EXAMINED);
    test.rules.quick = test.rigour == TC_EXAMINED && !wins;
    const tc_tree *tree = changed ? tc_evaluate(arena, &test, recipe) : NULL;
    tc_figures figures = tree ? tc_figures_of(arena, &test.aim->gauge, tree) : option->figures;
    if (tree && !tc_beats(test.aim, &option->figures, &figures))
        *option = (tc_option){tree, option->view, figures};
}

/// Adds the row in which each object has the best that a goal and a filter leave, or else its own
/// plan, unless the table has that row already.
static void add_row(tc_arena *arena, tc_objects objects, const tc_search *searches, tc_goal goal,
                    tc_filter filter, tc_table *rows) {
    tc_option *options = TC_NEW(arena, tc_option, objects.count);
    for (int i = 0; options && i < objects.count; i++) {
        filter.view = rows->count > 0 ? rows->at->options[i].view : NULL;
        const tc_option *best = tc_best_option(&searches[i], goal, filter);
        if (rows->count > 0 &&
            (!best || (!filter.uncut && (best->figures.flawed || best->figures.has_sliver))))
            best = &rows->at->options[i];
        assert(best);
        options[i] = *best;
    }
    tc_table_row *row = rows->at;
    for (; options && row < TC_END(*rows); row++) {
        int same = 0;
        while (same < objects.count && row->options[same].tree == options[same].tree)
            same++;
        if (same == objects.count)
            break;
    }
    unsigned wins = filter.kinds ? 0 : TC_BIT(goal);
    if (options && row < TC_END(*rows)) {
        row->wins |= wins;
    } else if (options) {
        tc_table_row next = row_of(arena, objects, searches, options);
        next.wins = wins;
        TC_PUSH(arena, *rows, next);
    }
}

static bool no_option(const tc_brief *brief, tc_error *error) {
    return tc_fail(error, TC_ERROR_NO_PLAN,
                   brief->most_pieces > 1
                       ? "no lengthwise cut was found that leaves two sound pieces"
                       : "the kinds asked for take two pieces, but max_pieces is 1");
}

/// Our own plan; the best of each kind, and the plain ones; and the best under each other goal.
static bool find_rows(tc_arena *arena, tc_objects objects, const tc_brief *brief, tc_table *rows,
                      tc_error *error) {
    tc_goal goal = brief->rules.printer->goal;
    tc_search *searches = TC_NEW(arena, tc_search, objects.count);
    for (int i = 0; searches && i < objects.count; i++) {
        tc_search *s = &searches[i];
        *s = (tc_search){*brief, &objects.at[i], .purpose = TC_FOR_A_PLAN};
        tc_search_all(arena, s);
        const tc_option *best = tc_leader(s);
        if (!best)
            return no_option(brief, error);
        if (best->view != s->object->views[0] && !brief->options->skips_comparing)
            tc_search_plain(arena, s, best->view);
        best = tc_leader(s);
        for (tc_option *option = s->found.at; option < TC_END(s->found); option++)
            finish(arena, s, option, option == best);
    }
    if (!tc_exhausted(arena))
        add_row(arena, objects, searches, goal, (tc_filter){0}, rows);
    for (tc_kind kind = 0;
         (int)kind < TC_KINDS && !brief->options->skips_comparing && !tc_exhausted(arena); kind++) {
        add_row(arena, objects, searches, goal, (tc_filter){.kinds = TC_BIT(kind)}, rows);
        if (kind <= TC_WHOLE)
            add_row(arena, objects, searches, goal,
                    (tc_filter){.kinds = TC_BIT(kind), .uncut = true}, rows);
    }
    for (tc_goal other = 0;
         other < TC_GOALS && !brief->options->skips_comparing && !tc_exhausted(arena); other++)
        add_row(arena, objects, searches, other, (tc_filter){0}, rows);
    return !tc_exhausted(arena);
}

/// Carries out searches that each have a given recipe. The row has no tree if one of them fails.
static tc_table_row given_row(tc_arena *arena, tc_objects objects, tc_search *searches) {
    tc_option *options = TC_NEW(arena, tc_option, objects.count);
    for (int i = 0; i < objects.count; i++) {
        if (tc_exhausted(arena) || !searches[i].given || !searches[i].view)
            return (tc_table_row){0};
        tc_add_beam(arena, searches[i].object);
        tc_search_all(arena, &searches[i]);
        const tc_option *best = tc_leader(&searches[i]);
        if (!best)
            return (tc_table_row){0};
        options[i] = *best;
    }
    tc_table_row row = row_of(arena, objects, searches, options);
    row.is_given = true;
    return row;
}

static bool cut_as_given(tc_arena *arena, tc_objects objects, const tc_brief *brief,
                         tc_table_row *row, tc_error *error) {
    const tc_options *options = brief->options;
    tc_search *searches = TC_NEW(arena, tc_search, objects.count);
    bool met[TC_MOST_GIVEN] = {false};
    for (int i = 0; i < objects.count; i++) {
        const tc_view *view = objects.at[i].views[0];
        const tc_recipe *recipe = searches ? tc_given_cuts(arena, view, brief, met, error) : NULL;
        if (!recipe)
            return false;
        searches[i] = (tc_search){*brief, &objects.at[i], TC_FOR_A_PLAN, view, .given = recipe};
    }
    for (const tc_given_cut *c = options->cuts; c < options->cuts + options->cut_count; c++)
        if (!met[c - options->cuts])
            return tc_fail(error, TC_ERROR_NO_PLAN,
                           "cut %d, through (%g, %g, %g) with the normal (%.3g, %.3g, %.3g), "
                           "misses the part%s",
                           (int)(c - options->cuts) + 1, c->point[0], c->point[1], c->point[2],
                           c->normal[0], c->normal[1], c->normal[2],
                           c > options->cuts ? " or repeats a cut" : "");
    *row = given_row(arena, objects, searches);
    return row->tree || tc_fail(error, TC_ERROR_NO_PLAN,
                                "the cuts leave a piece that is empty, or that "
                                "cannot rest as the kinds asked for would have it");
}

/// The cuts at the top of a recipe that part objects. What is below them is added to `rest`.
static const tc_recipe *parting_of(tc_arena *arena, const tc_recipe *recipe, tc_trees *rest) {
    if (tree_is_leaf(recipe) || recipe->role != TC_CUT_APART) {
        TC_PUSH(arena, *rest, recipe);
        return tc_posed(arena, recipe->outcome.up);
    }
    const tc_recipe *ahead = parting_of(arena, recipe->sides[0], rest);
    return tc_fork(arena, *recipe, ahead, parting_of(arena, recipe->sides[1], rest));
}

/// A plan of one object is seen along the axis that it was saved with, unless another is given.
static bool follow(tc_arena *arena, const tc_solid *solid, const tc_brief *brief, tc_crew *crew,
                   tc_table_row *row, tc_error *error) {
    const tc_saved_plan *saved = brief->options->saved;
    const tc_recipe *recipe = tc_saved_recipe(arena, saved, solid, error);
    tc_trees rest = {0};
    tc_objects objects;
    if (!recipe || !tc_part_objects(arena, solid, parting_of(arena, recipe, &rest),
                                    brief->rules.printer, brief->options, crew, &objects, error))
        return false;
    tc_search *searches = TC_NEW(arena, tc_search, objects.count);
    tc_view *as_saved = TC_NEW(arena, tc_view, 1);
    for (int i = 0; !tc_exhausted(arena) && i < objects.count; i++) {
        const tc_view *view = objects.at[i].views[0];
        if (objects.count == 1 && v3_length(v3_cross(view->part.frame.w, saved->axis)) > 1e-4) {
            *as_saved = tc_view_along(arena, view->solid, saved->axis, crew);
            view = as_saved;
        }
        searches[i] =
            (tc_search){*brief, &objects.at[i], TC_FOR_A_PLAN, view, rest.at[i], .is_final = true};
    }
    *row = given_row(arena, objects, searches);
    return tc_is_as_saved(arena, saved, row->tree, error);
}

static bool gives_a_recipe(const tc_options *options) {
    bool gives = options->cut_count > 0;
    for (int i = 0; i < options->up_count; i++)
        gives |= !options->ups[i].piece[0];
    return gives;
}

bool tc_choose(tc_arena *arena, const tc_solid *solid, const tc_brief *brief, tc_crew *crew,
               tc_table *rows, tc_error *error) {
    const tc_options *options = brief->options;
    const tc_profile *profile = brief->rules.printer;
    if (options->saved && gives_a_recipe(options))
        return tc_fail(error, TC_ERROR_ARGUMENT,
                       "a saved plan has its own cuts, so it takes no others, and no way up "
                       "without a piece's name");
    tc_table_row given = {0};
    tc_objects objects;
    const tc_recipe *parting = profile->separate_objects ? tc_find_parting(arena, solid)
                                                         : tc_posed(arena, (tc_vec3){0, 0, 1});
    if ((options->saved && !follow(arena, solid, brief, crew, &given, error)) ||
        !tc_part_objects(arena, solid, parting, profile, options, crew, &objects, error) ||
        (gives_a_recipe(options) && !cut_as_given(arena, objects, brief, &given, error)))
        return false;
    tc_report_progress(arena, options, 0.1);
    tc_table own = {0};
    if (!given.tree && !find_rows(arena, objects, brief, &own, error))
        return false;
    if (given.tree && !options->skips_comparing)
        find_rows(arena, objects, brief, &own, NULL);
    if (given.tree)
        TC_PUSH(arena, *rows, given);
    for (int i = 0; i < own.count; i++)
        TC_PUSH(arena, *rows, own.at[i]);
    tc_report_progress(arena, options, 0.6);
    return !tc_exhausted(arena);
}

tc_table_row tc_turn_pieces(tc_arena *arena, const tc_table_row *row, const tc_vec3 *ups) {
    tc_search *searches = TC_NEW(arena, tc_search, row->objects.count);
    const tc_tree **leaves = TC_NEW(arena, const tc_tree *, row->tree->pieces);
    for (int i = 0; leaves && i < row->tree->pieces; i++)
        leaves[i] = v3_length(ups[i]) > 0 ? tc_posed(arena, ups[i]) : NULL;
    for (int i = 0; !tc_exhausted(arena) && i < row->objects.count; i++) {
        const tc_option *own = &row->options[i];
        searches[i] = (tc_search){row->searches[i].brief,
                                  row->searches[i].object,
                                  TC_FOR_A_PLAN,
                                  own->view,
                                  tc_graft(arena, own->tree, leaves),
                                  .is_final = true};
        leaves += own->tree->pieces;
    }
    return given_row(arena, row->objects, searches);
}

static tc_strength weakest(tc_arena *arena, const tc_recipe *parting, const tc_object *objects,
                           const tc_tree *tree, tc_load_case load) {
    if (tree_is_leaf(parting))
        return tc_tree_strength(arena, &objects->aim.gauge, tree, load);
    tc_strength ahead = weakest(arena, parting->sides[0], objects, tree->sides[0], load);
    tc_strength behind = weakest(arena, parting->sides[1], objects + parting->sides[0]->pieces,
                                 tree->sides[1], load);
    return behind.ratio < ahead.ratio ? behind : ahead;
}

tc_strength tc_row_strength(tc_arena *arena, const tc_table_row *row, const tc_tree *tree,
                            tc_load_case load) {
    return weakest(arena, row->objects.parting, row->objects.at, tree, load);
}

int tc_main_object(const tc_table_row *row) {
    int largest = 0;
    for (int i = 1; i < row->objects.count; i++)
        largest =
            row->objects.at[i].solid.volume > row->objects.at[largest].solid.volume ? i : largest;
    return largest;
}
