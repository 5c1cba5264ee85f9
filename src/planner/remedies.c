#include "planner/remedies.h"

#include "planner/divide.h"

enum {
    STEEPEST = 70, ///< the largest allowance to advise, in degrees; no printer does more
    STEPS_PER_DEGREE = 10,
    ROUND_DEGREES = 5, ///< the steps of an allowance that also counts on bridges, bores and ledges
    MOST_ADVISED = 4,  ///< pieces
    MOST_ADVISED_FACETS = 50000, ///< of a part for which more pieces or leeway are cheap to try
    MOST_CUT_FACETS = 250000     ///< beyond which advice rests on uncut options alone
};

/// As far as the calibration part lets a user try a printer, in millimetres.
static const tc_leeway MOST_LEEWAY = {.bridge = 30, .bore = 14, .ledge = 2};

/// What a changed brief gives all the objects together.
typedef struct {
    int pieces;      ///< 0 unless all are support-free and fit
    int most_chosen; ///< pieces of one object, without those for the bed
    double overhang;
    tc_trees trees; ///< of each object
} result;

static void add_tree(tc_arena *arena, result *r, const tc_tree *tree) {
    r->pieces += tree->pieces;
    r->most_chosen = tc_max(r->most_chosen, tc_counts_of(tree).cuts[TC_CUT_JOINT] + 1);
    r->overhang = fmax(r->overhang, tree->outcome.overhang);
    TC_PUSH(arena, r->trees, tc_tree_copy(arena, tree));
}

static tc_brief brief_of(const tc_advice *a) {
    tc_brief brief = a->row->searches->brief;
    brief.kinds &= a->only_lying ? TC_LYING : ~0U;
    brief.may_stand &= !a->only_lying;
    if (facet_count(&a->row->objects.at[tc_main_object(a->row)].solid.surface) > MOST_CUT_FACETS)
        brief.most_pieces = 1;
    return brief;
}

/// A search that has surveyed its first cuts goes on from there, if more pieces are all that is
/// new.
static const tc_tree *find_free(tc_arena *arena, const tc_search *before, const tc_view *view,
                                tc_brief brief) {
    tc_search s = {brief, before->object, TC_FOR_ADVICE,
                   view,  before->given,  .is_final = before->is_final};
    if (brief.most_pieces > before->brief.most_pieces && before->divisions) {
        s.view = NULL;
        s.divisions = before->divisions;
        s.division_count = before->division_count;
        tc_divide(arena, &s, before->brief.most_pieces + 1, brief.most_pieces);
    } else if (s.given || brief.most_pieces > before->brief.most_pieces) {
        tc_search_all(arena, &s);
    } else {
        tc_search_proposals(arena, &s);
    }
    return tc_free_option(&s);
}

static result try_brief(tc_arena *arena, const tc_advice *a, tc_brief brief) {
    tc_arena scratch = tc_scratch(arena);
    result r = {0};
    for (int i = 0; i < a->row->objects.count && r.trees.count == i; i++) {
        const tc_option *own = &a->row->options[i];
        const tc_tree *tree = tree_is_good(own->tree) && own->tree->fits
                                  ? own->tree
                                  : find_free(&scratch, &a->row->searches[i], own->view, brief);
        if (tree)
            add_tree(arena, &r, tree);
    }
    tc_arena_free(&scratch);
    return r.trees.count == a->row->objects.count && !tc_exhausted(arena) ? r : (result){0};
}

/// Whether the goal would take an option with support, though another needs none.
static bool takes_support(const tc_brief *brief) {
    return brief->rules.printer->goal != TC_GOAL_SUPPORT && !brief->options->requires_support_free;
}

static tc_remedy remedy_of(const tc_advice *a, tc_text *message, tc_text *flags, result r) {
    const tc_brief *brief = &a->row->searches->brief;
    if (takes_support(brief))
        tc_print(flags, "%s--require-support-free", flags->length ? " " : "");
    if (brief->options->option > 0)
        tc_print(flags, " --option 0");
    return (tc_remedy){flags->chars ? message->chars : NULL, flags->chars, r.pieces};
}

static bool is_cheap_to_ask(const tc_advice *a) {
    const tc_solid *solid = &a->row->objects.at[tc_main_object(a->row)].solid;
    return !a->only_lying && solid->bodies <= TC_MOST_OBJECTS &&
           facet_count(&solid->surface) <= MOST_ADVISED_FACETS;
}

static result ask_for_pieces(tc_arena *arena, tc_advice *a, tc_text *message, tc_text *flags) {
    tc_brief brief = brief_of(a);
    if (!is_cheap_to_ask(a) || brief.most_pieces >= MOST_ADVISED)
        return (result){0};
    int before = brief.most_pieces;
    brief.most_pieces = MOST_ADVISED;
    result r = try_brief(arena, a, brief);
    if (r.pieces == 0 || r.most_chosen <= before)
        return (result){0};
    a->pieces_to_be_free = r.most_chosen;
    tc_print(message, "Allow %d pieces", r.most_chosen);
    tc_print(flags, "--max-pieces %d", r.most_chosen);
    return r;
}

/// Bisects in tenths of a degree, on slopes alone, which is quick. An option that is found often
/// needs less than it was allowed, so that is tried next. Then round allowances below the answer
/// are tried with bridges, bores and ledges, until one fails.
static result ask_for_overhang(tc_arena *arena, tc_advice *a, tc_text *message, tc_text *flags) {
    tc_brief brief = brief_of(a), strict = brief;
    strict.rules = tc_strictly(brief.rules);
    int now = (int)(brief.rules.printer->overhang_deg * STEPS_PER_DEGREE), fails = now;
    int works = STEEPEST * STEPS_PER_DEGREE + 1;
    result best = {0};
    for (int step = works - 1; step > fails;) {
        strict.rules.allowance = (double)step / STEPS_PER_DEGREE * TC_DEGREE;
        result r = try_brief(arena, a, strict);
        if (r.pieces > 0) {
            best = r;
            works = step;
        } else {
            fails = step;
        }
        double needed = r.overhang / TC_DEGREE * STEPS_PER_DEGREE;
        step = (fails + works) / 2;
        if (r.pieces > 0 && needed < works && needed > fails)
            step = tc_min((int)ceil(needed), works - 1);
    }
    brief.has_no_split = true;
    const int stride = ROUND_DEGREES * STEPS_PER_DEGREE;
    for (int step = (works - 1) / stride * stride;
         step > now && is_cheap_to_ask(a) && !leeway_is_none(brief.rules.leeway); step -= stride) {
        brief.rules.allowance = (double)step / STEPS_PER_DEGREE * TC_DEGREE;
        result r = try_brief(arena, a, brief);
        if (r.pieces == 0)
            break;
        best = r;
        works = step;
    }
    a->least_overhang_deg = best.pieces > 0 ? (double)works / STEPS_PER_DEGREE : NAN;
    tc_print(message, "Allow an overhang of %g degrees, if your printer manages that",
             a->least_overhang_deg);
    tc_print(flags, "--overhang %g", a->least_overhang_deg);
    return best;
}

/// Whether the options of a result are support-free with this leeway. If so and `used` is not NULL,
/// it becomes the most that they rely on.
static bool holds_with(tc_arena *arena, const tc_advice *a, result r, tc_leeway leeway,
                       tc_leeway *used) {
    tc_arena scratch = tc_scratch(arena);
    tc_leeway most = {0};
    bool holds = r.pieces > 0;
    for (int i = 0; holds && i < r.trees.count; i++) {
        tc_test test = tc_test_for(&a->row->searches[i], a->row->options[i].view,
                                   used ? TC_EXAMINED : TC_ONLY_FREE);
        test.rules.leeway = leeway;
        const tc_tree *tree = tc_evaluate(&scratch, &test, r.trees.at[i]);
        holds = tree_is_good(tree);
        tc_trees leaves = tc_leaves(&scratch, tree);
        for (int k = 0; k < leaves.count; k++)
            most = leeway_join(most, leaves.at[k]->outcome.leeway);
    }
    if (holds && used)
        *used = most;
    tc_arena_free(&scratch);
    return holds;
}

/// Allows the most that is ever advised, and then no more than the option that is found relies on.
/// A wider ledge droops the most, so that option is first tried without one.
static result ask_for_leeway(tc_arena *arena, tc_advice *a, tc_text *message, tc_text *flags) {
    static const char *const NAMES[] = {"bridge", "bore", "ledge"};
    tc_brief brief = brief_of(a);
    tc_leeway own = brief.rules.leeway, most = leeway_join(own, MOST_LEEWAY), used = own;
    brief.has_no_split = true;
    brief.rules.leeway = most;
    result r =
        is_cheap_to_ask(a) && !leeway_is_none(own) ? try_brief(arena, a, brief) : (result){0};
    if (holds_with(arena, a, r, (tc_leeway){most.bridge, most.bore, own.ledge}, NULL))
        most.ledge = own.ledge;
    holds_with(arena, a, r, most, &used);
    double *limits[] = {&own.bridge, &own.bore, &own.ledge};
    const double needed[] = {used.bridge, used.bore, used.ledge};
    for (int k = 0; k < TC_COUNT(limits); k++) {
        if (needed[k] <= *limits[k])
            continue;
        double step = needed[k] < 5 ? 0.1 : 0.5;
        *limits[k] = (round(needed[k] / step) + 1) * step;
        tc_print(message, "%s a %s of %g mm", flags->length ? " and" : "Allow", NAMES[k],
                 *limits[k]);
        tc_print(flags, "%s--set %s_mm=%g", flags->length ? " " : "", NAMES[k], *limits[k]);
    }
    tc_print(message, ", if your printer manages that");
    return flags->length > 0 && holds_with(arena, a, r, own, NULL) ? r : (result){0};
}

static tc_brief without(tc_brief brief, unsigned limits) {
    brief.rules.min_wall = limits & TC_THIN_WALL ? 0 : brief.rules.min_wall;
    brief.rules.min_base_width = limits & TC_NARROW_BASE ? 0 : brief.rules.min_base_width;
    brief.rules.max_slenderness = limits & TC_UNSTEADY ? INFINITY : brief.rules.max_slenderness;
    return brief;
}

/// Lifts all the limits on walls, bases and balance, and then puts back each that does no harm.
static result ask_for_limits(tc_arena *arena, tc_advice *a, tc_text *message, tc_text *flags) {
    static const struct {
        unsigned flaw;
        const char *name, *setting;
    } LIMITS[] = {{TC_UNSTEADY, "slenderness and balance", "max_slenderness=null"},
                  {TC_NARROW_BASE, "the base's width", "min_base_width_mm=0"},
                  {TC_THIN_WALL, "thin walls", "min_wall_mm=0"}};
    tc_brief brief = brief_of(a);
    brief.rules = tc_strictly(brief.rules);
    unsigned lifted = (brief.rules.min_wall > 0 ? TC_THIN_WALL : 0U) |
                      (brief.rules.min_base_width > 0 ? TC_NARROW_BASE : 0U) |
                      (isfinite(brief.rules.max_slenderness) ? TC_UNSTEADY : 0U);
    result best = lifted ? try_brief(arena, a, without(brief, lifted)) : (result){0};
    for (int k = 0; best.pieces > 0 && k < TC_COUNT(LIMITS); k++) {
        if (!(lifted & LIMITS[k].flaw))
            continue;
        result r = try_brief(arena, a, without(brief, lifted - LIMITS[k].flaw));
        if (r.pieces > 0) {
            best = r;
            lifted -= LIMITS[k].flaw;
            continue;
        }
        tc_print(message, "%s %s",
                 flags->length ? " and on" : "At your own risk, lift the limit on", LIMITS[k].name);
        tc_print(flags, "%s--set %s", flags->length ? " " : "", LIMITS[k].setting);
    }
    a->limits = best.pieces > 0 ? lifted : 0;
    return a->limits ? best : (result){0};
}

static result ask_for_kinds(tc_arena *arena, tc_advice *a, tc_text *message, tc_text *flags) {
    static const char *const WORDS[TC_KINDS] = {"Let it stand", "Let it lie", "Cut it lengthwise",
                                                "Cut it lengthwise"};
    tc_brief brief = brief_of(a);
    unsigned allowed = brief.kinds;
    result as_it_is =
        takes_support(&brief) && !a->only_lying ? try_brief(arena, a, brief) : (result){0};
    if (as_it_is.pieces > 0) {
        tc_print(message, "Put freedom from support before the goal");
        return as_it_is;
    }
    for (tc_kind kind = 0; (int)kind < TC_KINDS && !a->only_lying && !a->row->is_given; kind++) {
        brief.kinds = TC_BIT(kind) & ~allowed;
        result r = brief.kinds ? try_brief(arena, a, brief) : (result){0};
        if (r.pieces == 0)
            continue;
        tc_print(message, "%s", WORDS[kind]);
        if (brief.options->kinds)
            tc_print(flags, "--kind %s", tc_kind_name(kind));
        else
            tc_print(flags, "--set allow_upright=true");
        return r;
    }
    return (result){0};
}

void tc_ask(tc_arena *arena, tc_advice *advice, tc_question question) {
    static result (*const ASK[TC_QUESTIONS])(tc_arena *, tc_advice *, tc_text *, tc_text *) = {
        ask_for_pieces, ask_for_overhang, ask_for_leeway, ask_for_limits, ask_for_kinds};
    tc_text message = {.arena = arena}, flags = {.arena = arena};
    result r = ASK[question](arena, advice, &message, &flags);
    if (r.pieces > 0)
        advice->remedies[question] = remedy_of(advice, &message, &flags, r);
}
