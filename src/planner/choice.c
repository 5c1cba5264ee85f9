#include "planner/choice.h"

#include "planner/lengths.h"
#include "planner/search.h"

/// A cut must save support of at least this share of the part's own volume, and a cubic millimetre.
static const double LEAST_SAVING = 0.01, LEAST_SAVING_MM3 = 1;

/// A less likely axis must save this share of the support.
static const double AXIS_MARGIN = 0.2;

/// The options of one view, as far as they have been looked for.
typedef struct {
    const tc_view *view;
    tc_option options[TC_KINDS];
    unsigned searched;
} shortlist;

static bool allows(const tc_brief *brief, tc_kind kind) {
    return (brief->kinds & TC_BIT(kind)) != 0;
}

static bool is_good(const tc_option *option) {
    return option_is_support_free(option) && !option_flaws(option);
}

static bool has_support_free(tc_arena *arena, const tc_brief *brief, shortlist *list,
                             tc_kind kind) {
    if (allows(brief, kind) && !(list->searched & TC_BIT(kind)))
        list->options[kind] = tc_find_least_overhang(arena, list->view, kind, brief->rules);
    list->searched |= TC_BIT(kind);
    return is_good(&list->options[kind]);
}

bool tc_fits_upright(tc_arena *arena, const tc_brief *brief, const tc_view *view) {
    tc_option upright = {.kind = TC_UPRIGHT, .pieces = {{.up = view->part.frame.w}}};
    return tc_option_fit(arena, view, &upright, brief->profile) == TC_FITS;
}

static bool is_stubby(const tc_brief *brief, const tc_view *view) {
    return view->part.length <= brief->profile->stubby_ratio * view->girth + view->solid->hair;
}

/// Whether no cut could improve on `option`.
static bool is_negligible(const tc_option *option) {
    return option->exists && !option_flaws(option) && option_support(option) < LEAST_SAVING_MM3;
}

/// Finds the best option, with support or without, of each uncut kind, and of the cut ones if
/// asked.
static void complete(tc_arena *arena, const tc_brief *brief, shortlist *list, bool with_cuts) {
    tc_option cuts[TC_KINDS] = {0};
    for (tc_kind kind = TC_UPRIGHT; kind <= TC_GENERAL; kind++) {
        if (has_support_free(arena, brief, list, kind) || !allows(brief, kind))
            continue;
        if (kind <= TC_WHOLE) {
            list->options[kind] = tc_least_support_uncut(arena, list->view, kind, brief->rules);
        } else if (with_cuts && !is_negligible(&list->options[TC_WHOLE])) {
            if (!cuts[kind].exists)
                tc_least_support_cuts(arena, list->view, brief->rules,
                                      brief->profile->min_piece_fraction, cuts);
            list->options[kind] = cuts[kind];
        }
    }
}

/// Whether `challenger` is flawless where `holder` is not, or else needs under `share` of its
/// support and `saving` less.
static bool beats(const tc_option *challenger, const tc_option *holder, double share,
                  double saving) {
    if (!challenger->exists)
        return false;
    if (!holder || !holder->exists)
        return true;
    if (!option_flaws(challenger) != !option_flaws(holder))
        return !option_flaws(challenger);
    if (option_flaws(challenger) && option_pieces(challenger) != option_pieces(holder))
        return option_pieces(challenger) < option_pieces(holder);
    if (is_good(challenger) != is_good(holder))
        return is_good(challenger);
    double support = option_support(challenger);
    return support < share * option_support(holder) && support < option_support(holder) - saving;
}

/// The option with the least support, where a cut has to earn its glue joint.
static const tc_option *least_support(const tc_brief *brief, const shortlist *list,
                                      bool upright_too) {
    const tc_option *options = list->options, *uncut = &options[TC_WHOLE],
                    *cut = &options[TC_COMMON_BASE];
    // A rod that is too thin to lie has even less to stand on.
    if (upright_too && (!uncut->exists || !option_flaws(&options[TC_UPRIGHT])) &&
        beats(&options[TC_UPRIGHT], uncut, 1, 0))
        uncut = &options[TC_UPRIGHT];
    if (beats(&options[TC_GENERAL], cut, 0.95, 0))
        cut = &options[TC_GENERAL];
    double saving = fmax(LEAST_SAVING * list->view->solid->volume, LEAST_SAVING_MM3);
    const tc_option *best =
        beats(cut, uncut, 1 - brief->profile->min_saving_fraction, saving) ? cut : uncut;
    return best->exists ? best : NULL;
}

static void settle(tc_choice *choice, const shortlist *list, tc_kind kind) {
    choice->view = list->view;
    choice->chosen = kind;
    for (int k = 0; k < TC_KINDS; k++)
        choice->options[k] = list->options[k];
}

/// Upright if stubby, then whole, common base and general: each in every view before the next.
static bool choose_preferred(tc_arena *arena, const tc_brief *brief, shortlist *lists, tc_fit worst,
                             tc_choice *choice) {
    for (tc_kind kind = TC_UPRIGHT; kind <= TC_GENERAL; kind++) {
        for (shortlist *list = lists; list < lists + brief->likely_views; list++) {
            // A slender part is not made stubby by seeing it from the side.
            bool eligible = kind != TC_UPRIGHT || (list == lists && is_stubby(brief, list->view));
            if (eligible && has_support_free(arena, brief, list, kind) &&
                (worst == TC_TOO_LARGE ||
                 tc_option_fit(arena, list->view, &list->options[kind], brief->profile) <= worst)) {
                complete(arena, brief, list, false);
                settle(choice, list, kind);
                return true;
            }
        }
    }
    return false;
}

/// Upright though slender, and then the least support. A view that is a last resort counts only if
/// it needs no support at all.
static void choose_fallback(tc_arena *arena, const tc_brief *brief, shortlist *lists,
                            tc_choice *choice) {
    const tc_option *best = NULL, *lying = NULL;
    for (shortlist *list = lists; list < lists + brief->views.count && !(best && is_good(best));
         list++) {
        bool likely = list < lists + brief->likely_views;
        complete(arena, brief, list, likely);
        const tc_option *lying_here = least_support(brief, list, false);
        bool stands = likely && (!lying_here || (allows(brief, TC_UPRIGHT) &&
                                                 tc_fits_upright(arena, brief, list->view)));
        const tc_option *here =
            lying_here && is_good(lying_here) ? lying_here : least_support(brief, list, stands);
        if (here && beats(here, best, 1 - AXIS_MARGIN, 0) && (likely || is_good(here))) {
            best = here;
            lying = lying_here;
            settle(choice, list, best->kind);
        }
    }
    if (best && !is_good(best))
        choice->blocked = &choice->options[best->kind];
    else if (lying && !is_good(lying))
        choice->blocked = &choice->options[lying->kind];
}

void tc_choose(tc_arena *arena, const tc_brief *brief, tc_choice *choice) {
    *choice = (tc_choice){0};
    shortlist *lists = TC_NEW(arena, shortlist, brief->views.count);
    if (!lists)
        return;
    for (int i = 0; i < brief->views.count; i++)
        lists[i].view = &brief->views.at[i];
    for (tc_fit worst = TC_FITS; worst <= TC_TOO_LARGE; worst++)
        if (choose_preferred(arena, brief, lists, worst, choice))
            return;
    choose_fallback(arena, brief, lists, choice);
}
