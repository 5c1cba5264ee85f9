// Cuts across the axis, for pieces that are too long or too tall for the printer.
//
// Taking the longest lengths from the far end gives their least number, and the earliest place for
// each joint. The latest is as far as the bed reaches from the joint before. Any choice between the
// two can be completed, so each joint in turn goes to the strongest section there.
//
//       |<- run ->|
//    ---------------+------     A scarf, seen from above. Its plane is upright on the bed, so it
//       A1      __/             adds no overhang. A butt joint has no run.
//           __/      A2
//    ---+------------------
#include "geometry/calipers.h"
#include "geometry/hull.h"
#include "joint/lap.h"
#include "planner/cutter.h"
#include "planner/footprint.h"
#include "planner/propose/proposers.h"

enum {
    MOST_LENGTHS = 64,
    PLACES = 32,      ///< tried for a joint, besides the one that divides the piece evenly
    LONGEST = 10,     ///< the run of a scarf in widths, at which it is as strong as the part
    WORTH_A_PIECE = 5 ///< the tenths of a full scarf or lap that one more length is worth
};

/// To which the reach of the bed is found, in millimetres.
static const double PRECISION = 0.05;

/// Butt joints aim to be this many of the part's widths apart, or this many millimetres if that is
/// more, so that each piece splints the joints of the one beside it.
static const double STAGGER_WIDTHS = 3, STAGGER_MM = 20;

/// A joint leaves the even place only for a section that is this many times as strong.
static const double STRONGER = 1.05;

/// A piece that is to be cut across. Places are levels along the axis, from the part's origin.
typedef struct {
    const tc_test *test;
    bool is_cut, stands;
    tc_vec3 up;
    tc_frame bed;
    tc_footprint footprint;
    tc_range extent;
    tc_range across; ///< along the bed's v
    int stagger;     ///< -1 or 1: the way in which its butt joints move; 0 if it is alone
    double run;      ///< of each joint
    double headroom; ///< that a standing length leaves for a lap
} blank;

/// The joint at `place`, with what is beyond it on its left. Two halves that lie on their seam are
/// turned over against each other, and yet get the same plane.
static tc_line joint_line(const blank *b, double place) {
    const tc_frame *part = &b->test->view->part.frame;
    double sense = fabs(v3_dot(b->bed.v, part->u)) > 0.5 ? v3_dot(b->bed.v, part->u)
                                                         : v3_dot(b->bed.v, part->v);
    double angle = v2_angle((tc_vec2){copysign(b->run, sense), -range_width(b->across)});
    return (tc_line){angle, v2_dot((tc_vec2){place, range_middle(b->across)}, v2_left_of(angle))};
}

/// With a hair to spare, since a cut takes in the corners that are as near to it.
static bool holds_between(tc_arena *arena, const blank *b, double from, double to) {
    tc_arena scratch = tc_scratch(arena);
    tc_range stretch =
        range_around((from + to) / 2, fabs(to - from) / 2 + b->test->view->solid->hair);
    tc_footprint length = b->footprint;
    if (b->stands) {
        length.height = range_width(stretch) + b->headroom;
    } else {
        if (stretch.low > b->extent.low)
            length.footprint = tc_ring_clip(&scratch, length.footprint, joint_line(b, stretch.low));
        if (stretch.high < b->extent.high)
            length.footprint =
                tc_ring_clip(&scratch, length.footprint, line_reverse(joint_line(b, stretch.high)));
        length.footprint = tc_hull(&scratch, length.footprint);
    }
    bool topples =
        b->stands && length.height > b->test->rules.max_slenderness *
                                         tc_narrowest_box(&scratch, length.footprint).width;
    bool holds = !topples && tc_bed_holds(&scratch, b->test->rules.printer, &length);
    tc_arena_free(&scratch);
    return holds;
}

/// The places at which a joint would reach into a stretch that is to be kept clear.
static tc_range barred_by(const blank *b, tc_clear_stretch clear) {
    const tc_view *view = b->test->view;
    const tc_frame *part = &view->part.frame;
    tc_vec3 along = {clear.coordinate == 0, clear.coordinate == 1, clear.coordinate == 2};
    tc_range section = range_shift(tc_extent(view->silhouette, frame_flatten(part, along)),
                                   v3_dot(part->origin, along));
    double rate = v3_dot(part->w, along);
    rate = copysign(fmax(fabs(rate), 1e-12), rate);
    tc_range levels = range_cover(range_around((clear.from - section.high) / rate, 0),
                                  (clear.to - section.low) / rate);
    return (tc_range){levels.low - b->run / 2, levels.high + b->run / 2 + b->headroom};
}

/// `place`, or the first one from it in the direction `sense` where a joint may be.
static double clear_place(const blank *b, double place, int sense) {
    const tc_options *options = b->test->options;
    for (int i = 0; options && i < options->keep_clear_count; i++) {
        tc_range barred = barred_by(b, options->keep_clear[i]);
        if (barred.low < place && place < barred.high) {
            place = sense > 0 ? barred.high : barred.low;
            i = -1;
        }
    }
    return place;
}

/// How far a length that fits can go from `start` towards `end`.
static double reach(tc_arena *arena, const blank *b, double start, double end) {
    if (holds_between(arena, b, start, end))
        return end;
    int back = end > start ? -1 : 1;
    double good = start, bad = end;
    while (fabs(bad - good) > fmax(PRECISION, 1e-9 * fabs(good))) {
        double middle = (good + bad) / 2;
        if (holds_between(arena, b, start, middle))
            good = middle;
        else
            bad = middle;
    }
    return clear_place(b, good, back);
}

/// The earliest places of the fewest joints, from the far end. Empty if no lengths would fit.
static tc_reals earliest_joints(tc_arena *arena, const blank *b) {
    tc_reals joints = {0};
    for (double joint = b->extent.high; joints.count < MOST_LENGTHS && !tc_exhausted(arena);) {
        double next = reach(arena, b, joint, b->extent.low);
        if (next == b->extent.low)
            return joints;
        if (joint - next < fmax(b->run, range_width(b->extent) / (4 * MOST_LENGTHS)))
            break;
        TC_PUSH(arena, joints, joint = next);
    }
    return (tc_reals){0};
}

static double reserve_at(const blank *b, double place) {
    const tc_gauge *gauge = &b->test->aim->gauge;
    if (!gauge->beam || !v3_same(gauge->axis, b->test->view->part.frame.w))
        return 1;
    return tc_beam_modulus(gauge->beam, gauge->profile->load,
                           range_around(place, b->run / 2 + b->headroom + b->test->rules.min_wall));
}

/// The strongest clear place in `window`, as near to `wanted` as may be, or NaN.
static double best_place(const blank *b, tc_range window, double wanted) {
    double best = NAN, reserve = 0;
    wanted = range_clamp(window, wanted);
    for (int step = 0; step <= PLACES / 2; step++) {
        for (int sense = -1; sense <= 1; sense += 2) {
            double end = sense > 0 ? window.high : window.low;
            double place = clear_place(b, wanted + (end - wanted) * step / (PLACES / 2.0), sense);
            if (range_holds(window, place) && reserve_at(b, place) > STRONGER * reserve) {
                best = place;
                reserve = reserve_at(b, place);
            }
        }
    }
    return best;
}

/// Joints for one blank, and the least share of the part's strength in bending that they keep.
typedef struct {
    tc_reals places;
    double run, keeps;
    int tenths; ///< of the longest scarf or lap that is of use
} joints;

static joints place_joints(tc_arena *arena, const blank *b, int lengths) {
    const tc_view *view = b->test->view;
    tc_reals earliest = earliest_joints(arena, b);
    if (earliest.count == 0 || earliest.count >= lengths)
        return (joints){0};
    double even = range_width(b->extent) / lengths, shortest = b->run + even / 8;
    double stagger =
        b->run > 0 ? 0 : fmin(fmax(STAGGER_WIDTHS * view->width, STAGGER_MM), even / 3);
    double factor = tc_glue_factor(b->test->rules.printer, TC_BENDING,
                                   cos(atan2(b->run, range_width(b->across))));
    joints j = {.run = b->run, .keeps = INFINITY};
    for (double start = b->extent.low; j.places.count < lengths - 1 && !tc_exhausted(arena);) {
        int after = lengths - 2 - j.places.count;
        tc_range roomy = {start + shortest - (j.places.count == 0) * b->run / 2,
                          b->extent.high - (after + 1) * shortest + b->run / 2};
        tc_range fitting = {after < earliest.count ? earliest.at[after] : start,
                            reach(arena, b, start, b->extent.high)};
        tc_range window = range_meet(roomy, fitting);
        start = best_place(b, range_is_empty(window) && b->run == 0 ? fitting : window,
                           b->extent.low + (j.places.count + 1) * even + b->stagger * stagger / 2);
        if (isnan(start))
            return (joints){0};
        TC_PUSH(arena, j.places, start);
        j.keeps = fmin(j.keeps, factor * reserve_at(b, start));
    }
    return j;
}

/// One way to cut every blank.
typedef struct {
    int extra;     ///< lengths beyond the fewest
    bool is_plain; ///< whether it has no scarfs, and leaves no room for laps
} variant;

/// The strongest joints of a variant: the longest scarfs or laps that the printer leaves room for,
/// unless shorter ones keep off a weak section.
static joints joints_for(tc_arena *arena, blank b, variant v) {
    const tc_view *view = b.test->view;
    int lengths = earliest_joints(arena, &b).count + 1 + v.extra;
    double full_lap =
        b.stands && !v.is_plain
            ? tc_lap_headroom(arena, view->part.sections.at->rings, b.test->rules.printer)
            : 0;
    joints best = place_joints(arena, &b, lengths);
    best.tenths = b.stands && full_lap == 0 ? LONGEST : 0;
    for (int tenths = LONGEST; tenths > 0 && !v.is_plain && (!b.stands || full_lap > 0); tenths--) {
        b.run = b.stands ? 0 : tenths * range_width(b.across);
        b.headroom = full_lap * tenths / LONGEST;
        joints next = place_joints(arena, &b, lengths);
        next.tenths = tenths;
        if (next.places.count > 0 && (best.tenths == 0 || next.keeps > STRONGER * best.keeps))
            best = next;
        if (best.tenths > 0 && (b.stands || view->part.shape == TC_PRISM))
            break;
    }
    return best;
}

static const tc_recipe *in_lengths(tc_arena *arena, blank b, joints j) {
    const tc_view *view = b.test->view;
    const tc_recipe *length = tc_posed(arena, b.up), *recipe = length;
    b.run = j.run;
    for (int i = j.places.count - 1; i >= 0; i--) {
        tc_tree cut = tc_cut_in(view,
                                j.run > 0 ? frame_plane(&b.bed, joint_line(&b, j.places.at[i]))
                                          : view_across(view, j.places.at[i]),
                                TC_CUT_LENGTH);
        cut.may_lap = b.stands;
        recipe = tc_fork(arena, cut, recipe, length);
    }
    return recipe;
}

typedef struct {
    tc_arena *arena;
    const tc_test *test;
    bool standing_too, has_seam;
    blank *blanks; ///< by leaf
} survey;

static void measure(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    const survey *s = context;
    const tc_view *view = s->test->view;
    const tc_frame *part = &view->part.frame;
    double tilt = fabs(v3_dot(leaf->outcome.up, part->w));
    blank *b = &s->blanks[number];
    *b = (blank){s->test, .stands = view_stands(view, leaf->outcome.up), .up = leaf->outcome.up};
    b->is_cut = !leaf->fits &&
                (b->stands ? s->standing_too && tilt > cos(TC_DEGREE) : tilt < sin(TC_DEGREE));
    if (!b->is_cut)
        return;
    b->footprint = tc_footprint_of(s->arena, view, piece, b->up, &b->bed);
    b->extent = range_shift(tc_piece_extent(piece, part->w), -v3_dot(part->origin, part->w));
    b->across = tc_extent(b->footprint.footprint, (tc_vec2){0, 1});
    b->stagger = !s->has_seam ? 0 : number % 2 ? 1 : -1;
}

/// Returns whether that gave an option whose scarfs or laps are long enough.
static bool try_variant(tc_arena *arena, tc_round *round, const tc_tree *tree, const blank *blanks,
                        variant v) {
    const tc_tree **branches = TC_NEW(arena, const tc_tree *, tree->pieces), *before = round->best;
    bool any = false, all_long = true;
    for (int i = 0; branches && blanks && i < tree->pieces; i++) {
        joints j = blanks[i].is_cut ? joints_for(arena, blanks[i], v) : (joints){0};
        if (j.places.count == 0)
            continue;
        branches[i] = in_lengths(arena, blanks[i], j);
        any = true;
        all_long &= j.tenths >= WORTH_A_PIECE;
    }
    const tc_recipe *recipe = any ? tc_graft(arena, tree, branches) : NULL;
    round->wanted = 1;
    tc_try(arena, round, (tc_trees){&recipe, 1, 1});
    return round->best != before && all_long;
}

// One length more is a fair price for long scarfs, for staggered joints or for sound ones.
void tc_propose_lengths(tc_arena *arena, tc_round *round, const tc_tree *tree, bool standing_too) {
    static const variant VARIANTS[] = {{0, false}, {1, false}, {0, true}, {1, true}};
    survey s = {arena, &round->test, standing_too, tc_counts_of(tree).lengthwise > 0,
                TC_NEW(arena, blank, tree->pieces)};
    if (s.blanks)
        tc_cut_up(arena, &(tc_cutter){measure, .context = &s}, round->test.view->solid, tree);
    for (const variant *v = VARIANTS; v < VARIANTS + TC_COUNT(VARIANTS) && !tc_exhausted(arena);
         v++) {
        if (!v->is_plain && round->test.rules.printer->joint == TC_JOINT_BUTT)
            continue;
        if (try_variant(arena, round, tree, s.blanks, *v) ||
            (round->best && v->extra > 0 && round->test.rigour != TC_ONLY_FREE))
            break;
    }
}
