// Taking the longest lengths from the far end gives their least number, and the earliest place for
// each joint. The latest is as far as the bed reaches from the joint before. Any choice between the
// two can be completed, so the joints are chosen one after another.
#include "planner/lengths.h"

#include "geometry/hull.h"
#include "mesh/stock.h"

enum {
    MOST_LENGTHS = 64,
    PLACES = 8, ///< tried for a joint on either side of where it is wanted
    SUPPORT_SAMPLES = 1 << 16
};

/// To which the reach of the bed is found, in millimetres.
static const double PRECISION = 0.02;

/// The floor and the footprint of `piece` when it rests as `like` does.
static tc_length measured(tc_arena *arena, const tc_piece *piece, tc_length like) {
    tc_range levels = tc_piece_extent(piece, like.pose.w);
    like.load = (tc_load){tc_piece_shadow(arena, piece, &like.pose), .height = range_width(levels)};
    like.pose.origin = plane_foot((tc_plane){like.pose.w, levels.low}, like.pose.origin);
    return like;
}

static tc_length full_length(tc_arena *arena, const tc_view *view, const tc_option *option,
                             int half) {
    tc_arena scratch = tc_scratch(arena);
    const tc_frame *part = &view->part.frame;
    tc_vec3 up = option->pieces[half].up, along = option->kind == TC_UPRIGHT ? part->u : part->w;
    tc_piece piece = tc_option_piece(&scratch, view, option, half);
    tc_length length = measured(arena, &piece,
                                (tc_length){option->pieces[half],
                                            {part->origin, along, v3_cross(up, along), up},
                                            .stretch = TC_EVERYTHING,
                                            .half = half});
    tc_arena_free(&scratch);
    return length;
}

/// A lying piece that is to be cut across.
typedef struct {
    const tc_view *view;
    const tc_option *option;
    const tc_profile *profile;
    tc_rules rules;
    tc_length whole;
    tc_range extent;
    tc_reals earliest; ///< places of the joints, from the far end; none if no cuts would help
    tc_reals avoided;  ///< the other piece's joints
} sawing;

static tc_load load_between(tc_arena *arena, const sawing *s, tc_range stretch) {
    stretch = range_meet(stretch, (tc_range){s->extent.low - 1, s->extent.high + 1});
    tc_ring ring =
        tc_ring_clip(arena, s->whole.load.footprint, (tc_line){-TC_QUARTER_TURN, stretch.low});
    ring = tc_ring_clip(arena, ring, (tc_line){TC_QUARTER_TURN, -stretch.high});
    return (tc_load){tc_hull(arena, ring), .height = s->whole.load.height};
}

/// With the tolerance to spare, since a cut takes in the corners that are as near to it.
static bool holds_between(tc_arena *arena, const sawing *s, double from, double to) {
    tc_arena scratch = tc_scratch(arena);
    tc_load load = load_between(
        &scratch, s,
        range_around((from + to) / 2, fabs(to - from) / 2 + s->view->solid->tolerance));
    bool holds = tc_bed_holds(&scratch, s->profile, &load);
    tc_arena_free(&scratch);
    return holds;
}

/// How far a length that fits can go from `start` towards `end`.
static double reach(tc_arena *arena, const sawing *s, double start, double end) {
    if (holds_between(arena, s, start, end))
        return end;
    double good = start;
    for (int step = 0; step < 64 && fabs(end - good) > PRECISION; step++) {
        double middle = (good + end) / 2;
        *(holds_between(arena, s, start, middle) ? &good : &end) = middle;
    }
    return good;
}

static tc_fit survey(tc_arena *arena, sawing *s, int half) {
    s->whole = full_length(arena, s->view, s->option, half);
    s->extent = tc_extent(s->whole.load.footprint, (tc_vec2){1, 0});
    s->earliest.count = 0;
    if (tc_bed_holds(arena, s->profile, &s->whole.load))
        return TC_FITS;
    double joint = s->extent.high;
    while (s->option->kind != TC_UPRIGHT && s->earliest.count < MOST_LENGTHS &&
           !tc_exhausted(arena)) {
        double next = reach(arena, s, joint, s->extent.low);
        if (next == s->extent.low)
            return TC_FITS_IN_LENGTHS;
        if (joint - next < range_width(s->extent) / (4 * MOST_LENGTHS))
            break;
        TC_PUSH(arena, s->earliest, joint = next);
    }
    s->earliest.count = 0;
    return TC_TOO_LARGE;
}

tc_fit tc_option_fit(tc_arena *arena, const tc_view *view, const tc_option *option,
                     const tc_profile *profile) {
    tc_arena scratch = tc_scratch(arena);
    sawing s = {view, option, .profile = profile};
    tc_fit worst = TC_FITS;
    for (int half = 0; half < option_pieces(option); half++) {
        tc_fit fit = survey(&scratch, &s, half);
        worst = fit > worst ? fit : worst;
    }
    tc_arena_free(&scratch);
    return worst;
}

/// The plane at `joint` that keeps what is beyond it, or with `side` -1, what is before.
static tc_plane across(const sawing *s, double joint, int side) {
    const tc_frame *part = &s->view->part.frame;
    return (tc_plane){v3_scale(part->w, side), side * (joint + v3_dot(part->origin, part->w))};
}

/// Checks `piece` on the mesh. Its support is measured only if asked.
static tc_length examined(tc_arena *arena, const sawing *s, const tc_piece *piece,
                          bool with_support) {
    tc_length length = measured(arena, piece, s->whole);
    tc_rest rest = tc_piece_rest(piece, tc_build_along(length.pose.w, s->rules.allowance));
    length.outcome = tc_check_rest(arena, &rest, s->rules);
    length.loose = piece->is_cut && !tc_check_cut(arena, piece, s->rules, &length.outcome.flaws);
    if (with_support && rest.too_steep)
        length.outcome.support = tc_support_volume(arena, &rest, SUPPORT_SAMPLES);
    return length;
}

/// Whether a cut at `joint` leaves both sides of `rest` as good as the whole piece was.
static bool is_sound(tc_arena *arena, const sawing *s, const tc_solid *rest, double joint) {
    bool sound = true;
    for (int side = -1; sound && side <= 1; side += 2) {
        tc_arena scratch = tc_scratch(arena);
        tc_piece piece = tc_piece_cut(&scratch, rest, across(s, joint, side));
        sound = piece.volume > 0;
        tc_length length = sound ? examined(&scratch, s, &piece, false) : s->whole;
        sound = sound && !length.loose && !(length.outcome.flaws & ~s->whole.outcome.flaws) &&
                length.outcome.support_free >= s->whole.outcome.support_free;
        tc_arena_free(&scratch);
    }
    return sound;
}

/// Joint `index` of `count` - 1 would divide the piece evenly, but for half of the stagger.
static double wanted_joint(const sawing *s, int index, int count) {
    double even = range_width(s->extent) / count;
    double stagger =
        option_pieces(s->option) > 1 ? fmin(fmax(3 * s->view->girth, 20), even / 3) : 0;
    bool interleaves = s->avoided.count > 0 && s->avoided.count != count - 1;
    return s->extent.low + (index + 1) * even +
           (interleaves          ? 0
            : s->whole.half == 0 ? -stagger
                                 : stagger) /
               2;
}

static bool is_staggered(const sawing *s, double joint, int count) {
    double least = fmin(s->view->girth, range_width(s->extent) / count / 8);
    for (int i = 0; i < s->avoided.count; i++)
        if (fabs(joint - s->avoided.at[i]) < least)
            return false;
    return true;
}

/// The place for the next joint after `start` that is nearest to the wanted one, or NaN. If `rest`
/// is given, the cut must be sound on it.
static double next_joint(tc_arena *arena, const sawing *s, const tc_solid *rest, double start,
                         int index, int count) {
    double shortest = range_width(s->extent) / count / 8;
    int after = count - 2 - index;
    tc_range window = {after < s->earliest.count ? s->earliest.at[after] : start + shortest,
                       reach(arena, s, start, s->extent.high)};
    window.high = fmax(window.low, fmin(window.high, s->extent.high - (after + 1) * shortest));
    window.low = fmin(window.high, fmax(window.low, start + shortest));
    double wanted = fmin(window.high, fmax(window.low, wanted_joint(s, index, count)));
    for (int k = 0; k <= 2 * PLACES; k++) {
        int step = (k + 1) / 2;
        double joint = wanted + ((k % 2 ? window.low : window.high) - wanted) * step / PLACES;
        if ((k == 0 || joint != wanted) && is_staggered(s, joint, count) &&
            (!rest || is_sound(arena, s, rest, joint)))
            return joint;
    }
    return NAN;
}

/// Every length of a prism is like the whole, which was checked on the mesh.
static tc_length share_of_prism(tc_arena *arena, const sawing *s, tc_range stretch) {
    tc_length length = s->whole;
    double share = range_width(range_meet(stretch, s->extent)) / range_width(s->extent);
    length.load = load_between(arena, s, stretch);
    length.outcome.volume *= share;
    length.outcome.support *= share;
    return length;
}

/// Takes the length before `joint` off the stock.
static tc_length saw_off(tc_arena *arena, const sawing *s, tc_stock *stock, double joint) {
    tc_arena scratch = tc_scratch(arena);
    tc_piece piece = isinf(joint) ? tc_piece_whole(&stock->solid)
                                  : tc_piece_cut(&scratch, &stock->solid, across(s, joint, -1));
    tc_length length = examined(&scratch, s, &piece, true);
    length.load.footprint = tc_hull(arena, length.load.footprint);
    tc_arena_free(&scratch);
    if (isfinite(joint))
        tc_stock_cut(stock, across(s, joint, 1), (tc_points3){0});
    return length;
}

/// Makes `count` lengths, or none. Unless `strict`, they may be worse than the whole piece.
static tc_lengths saw(tc_arena *arena, const sawing *s, int count, bool strict) {
    bool prism = s->view->part.shape == TC_PRISM;
    tc_stock stock = tc_stock_of(arena, s->view->solid);
    if (!prism && option_pieces(s->option) > 1)
        tc_stock_cut(&stock,
                     frame_plane(&s->view->part.frame, cut_for(s->option->cut, s->whole.half)),
                     (tc_points3){0});
    tc_lengths lengths = {0};
    for (tc_range stretch = TC_EVERYTHING; lengths.count < count && !tc_exhausted(arena);
         stretch.low = stretch.high) {
        stretch.high = lengths.count == count - 1
                           ? INFINITY
                           : next_joint(arena, s, strict && !prism ? &stock.solid : NULL,
                                        fmax(stretch.low, s->extent.low), lengths.count, count);
        if (isnan(stretch.high))
            break;
        tc_length length =
            prism ? share_of_prism(arena, s, stretch) : saw_off(arena, s, &stock, stretch.high);
        length.stretch = stretch;
        TC_PUSH(arena, lengths, length);
    }
    tc_arena_free(&stock.arena);
    return lengths.count == count ? lengths : (tc_lengths){0};
}

/// One length more is a fair price for staggered joints, or for sound ones.
static tc_lengths fewest_lengths(tc_arena *arena, const sawing *s) {
    tc_lengths lengths = {0};
    for (int k = 0; k < 4 && lengths.count == 0 && s->earliest.count > 0; k++)
        lengths = saw(arena, s, s->earliest.count + 1 + k % 2, k < 2);
    if (lengths.count == 0)
        TC_PUSH(arena, lengths, s->whole);
    return lengths;
}

tc_lengths tc_cut_to_lengths(tc_arena *arena, const tc_view *view, const tc_option *option,
                             const tc_profile *profile) {
    sawing s = {view, option, profile, .rules = tc_rules_of(profile)};
    tc_lengths all = {0};
    for (int half = 0; half < option_pieces(option); half++) {
        survey(arena, &s, half);
        tc_lengths own = fewest_lengths(arena, &s);
        for (int i = 0; i < own.count; i++) {
            TC_PUSH(arena, all, own.at[i]);
            if (i > 0)
                TC_PUSH(arena, s.avoided, own.at[i].stretch.low);
        }
    }
    return all;
}
