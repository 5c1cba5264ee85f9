#include "assembly/pins.h"

/// Shares of the profile's width and depth, from the largest pin to the least. A thin flange wants
/// a shorter pin, and a thin wall a narrower one.
static const struct {
    double width, depth;
} SHRINKING[] = {{1, 1},       {1, 0.75}, {0.8, 0.75}, {0.65, 1},
                 {0.65, 0.75}, {1, 0.5},  {0.65, 0.5}, {0.4, 0.5}};

/// Fingers cannot handle a pin that is narrower or shorter, so none shrinks to that.
static const double HANDY_MM = 2;

/// Pins are well spread if their sites cover this share of their joints' length. A smaller size is
/// taken for its spread only if the larger covers less than this share of what it does.
static const double WELL_SPREAD = 0.75;

/// Dowels are sold in steps of this, and so is the advice on them.
static const double DOWEL_STEP_MM = 0.5;

enum {
    DOWELS_A_JOINT = 2 ///< unless a number is given: one would let the joint turn
};

typedef struct {
    const tc_joint *joint;
    tc_sites *sites; ///< NULL once it is full
    double length;   ///< that its sites cover
    int due, taken;
} share;

typedef struct {
    TC_LIST(share) shares; ///< the longest joint's first
    int *groups;           ///< the sets of pieces that pins join, or are due to
} allotment;

/// Gives a pin to the longest joint that ties two groups of pieces together, or else to the one
/// that then has the most length for each of its pins. Returns false if all are full.
static bool allot(const allotment *a) {
    share *best = NULL;
    double most = 0;
    for (share *s = a->shares.at; s < TC_END(a->shares); s++) {
        const int *pieces = s->joint->pieces;
        bool ties = tc_set_of(a->groups, pieces[0]) != tc_set_of(a->groups, pieces[1]);
        double claim = ties ? INFINITY : s->joint->length / (s->due + s->taken + 0.5);
        if (s->sites && claim > most) {
            best = s;
            most = claim;
        }
    }
    if (best) {
        best->due++;
        tc_join(a->groups, best->joint->pieces[0], best->joint->pieces[1]);
    }
    return best;
}

/// What came of one size of pin.
typedef struct {
    tc_pins pins;
    int printable; ///< joints whose pockets need no support
    int tied;      ///< pieces that pins tie to an earlier one
    double
        covered; ///< the length of the joints with pins; of one with several, what its sites cover
} attempt;

static attempt try_size(tc_arena *arena, const tc_pinning *job, tc_joints joints,
                        tc_pin_size size) {
    tc_arena scratch = tc_scratch(arena);
    attempt result = {.pins.size = size};
    allotment a = {.groups = tc_sets(&scratch, job->parts->pieces.count)};
    for (const tc_joint *joint = joints.at; joint < TC_END(joints) && !tc_exhausted(arena);
         joint++) {
        tc_pin pin;
        if (!tc_design_pin(job, joint, size, &pin))
            continue;
        result.printable++;
        tc_sites *sites = tc_find_sites(&scratch, job, joint, &pin);
        if (sites)
            TC_PUSH(&scratch, a.shares, (share){joint, sites, .length = tc_sites_length(sites)});
    }
    tc_pin_list *placed = &result.pins.list;
    while (placed->count < job->wanted && !tc_exhausted(arena) && allot(&a)) {
        for (int i = placed->count + 1; i < job->wanted; i++)
            allot(&a);
        for (share *s = a.shares.at; s < TC_END(a.shares); s++) {
            int taken = s->due > 0 ? tc_take_sites(arena, s->sites, s->due, placed) : 0;
            *s =
                (share){s->joint, taken < s->due ? NULL : s->sites, s->length, 0, s->taken + taken};
        }
    }
    for (const share *s = a.shares.at; s < TC_END(a.shares); s++)
        result.covered += s->taken > 1 ? s->length : s->taken * s->joint->length;
    for (int piece = 0; piece < job->parts->pieces.count && !tc_exhausted(arena); piece++)
        result.tied += tc_set_of(a.groups, piece) != piece;
    tc_arena_free(&scratch);
    return result;
}

static bool is_better(const attempt *smaller, const attempt *larger) {
    if (smaller->tied != larger->tied)
        return smaller->tied > larger->tied;
    if (smaller->pins.list.count != larger->pins.list.count)
        return smaller->pins.list.count > larger->pins.list.count;
    return WELL_SPREAD * smaller->covered > larger->covered;
}

/// Whether no smaller size could be better.
static bool is_ideal(const attempt *a, const tc_pinning *job, tc_joints joints) {
    int ties = 0;
    for (const tc_listed_cut *cut = job->parts->cuts.at; cut < TC_END(job->parts->cuts); cut++)
        ties += cut->joint != TC_NO_JOINT;
    double length = 0;
    for (int i = 0; i < tc_min(joints.count, job->wanted); i++)
        length += joints.at[i].length;
    return a->pins.list.count == job->wanted && a->tied >= tc_min(ties, job->wanted) &&
           a->covered >= WELL_SPREAD * length;
}

static tc_pin_size shrunk(const tc_profile *profile, int step) {
    return (tc_pin_size){.width = fmax(SHRINKING[step].width * profile->pin_width_mm,
                                       fmin(profile->pin_width_mm, HANDY_MM)),
                         .depth = fmax(SHRINKING[step].depth * profile->pin_depth_mm,
                                       fmin(profile->pin_depth_mm, HANDY_MM / 2))};
}

/// A dowel has its size. Of printed pins, it is the largest that serves about as well as any.
static attempt best_size(tc_arena *arena, const tc_pinning *job, tc_joints joints,
                         tc_pin_size asked) {
    attempt best = try_size(arena, job, joints, asked);
    for (int step = 1; step < TC_COUNT(SHRINKING) && !asked.is_dowel; step++) {
        if (best.printable == 0 || is_ideal(&best, job, joints))
            break;
        tc_pin_size size = shrunk(job->profile, step), last = shrunk(job->profile, step - 1);
        if (size.width == last.width && size.depth == last.depth)
            continue;
        attempt next = try_size(arena, job, joints, size);
        if (is_better(&next, &best))
            best = next;
    }
    return best;
}

static tc_parts_list copy_cuts(tc_arena *arena, const tc_parts_list *parts) {
    tc_parts_list copy = *parts;
    copy.cuts.at = TC_NEW(arena, tc_listed_cut, parts->cuts.count);
    copy.cuts.count = copy.cuts.capacity = copy.cuts.at ? parts->cuts.count : 0;
    for (int cut = 0; cut < copy.cuts.count; cut++)
        copy.cuts.at[cut] = parts->cuts.at[cut];
    return copy;
}

static bool has_pin_on(const tc_pins *pins, int cut) {
    for (const tc_pin *pin = pins->list.at; pin < TC_END(pins->list); pin++)
        if (pin->cut == cut)
            return true;
    return false;
}

/// Tries again with room for the `least` pin beside each lap that has none. The laps that then get
/// a pin stay so.
static attempt widen_laps(tc_arena *arena, tc_pinning job, tc_parts_list *parts, tc_joints joints,
                          tc_pin_size asked, attempt best) {
    tc_parts_list wider = copy_cuts(arena, parts);
    tc_pin_size least = asked.is_dowel ? asked : shrunk(job.profile, TC_COUNT(SHRINKING) - 1);
    bool any = false;
    for (const tc_joint *joint = joints.at; wider.cuts.at && joint < TC_END(joints); joint++) {
        const tc_lap *lap = parts->cuts.at[joint->cut].lap;
        tc_pin pin;
        if (!lap || has_pin_on(&best.pins, joint->cut) || !tc_design_pin(&job, joint, least, &pin))
            continue;
        // With a nozzle to spare, since a square pocket does not follow a round wall.
        double reach =
            tc_pocket_reach(&pin.pockets[!lap->spigot_side], tc_hole_wall(job.profile)).x;
        lap = tc_widen_shoulder(arena, job.solid, lap, 2 * reach + job.profile->nozzle_mm,
                                job.profile);
        if (lap) {
            wider.cuts.at[joint->cut].lap = lap;
            any = true;
        }
    }
    if (!any || tc_exhausted(arena))
        return best;
    job.parts = &wider;
    attempt next = best_size(arena, &job, joints, asked);
    if (next.pins.list.count <= best.pins.list.count)
        return best;
    for (int cut = 0; cut < parts->cuts.count; cut++)
        if (has_pin_on(&next.pins, cut))
            parts->cuts.at[cut] = wider.cuts.at[cut];
    return next;
}

static int count_that_fit(tc_arena *arena, const tc_pinning *job, tc_joints joints,
                          tc_pin_size size) {
    tc_arena scratch = tc_scratch(arena);
    int count = best_size(&scratch, job, joints, size).pins.list.count;
    tc_arena_free(&scratch);
    return count;
}

/// The largest dowel of which all fit, from `size` down in steps of `step`, or one of no width.
static tc_pin_size largest_dowel(tc_arena *arena, const tc_pinning *job, tc_joints joints,
                                 tc_pin_size size, tc_pin_size step) {
    tc_pin_size found = {0};
    // None is thinner than a step or two, or shorter than it is thick.
    double most =
        step.width > 0 ? size.width / step.width - 2 : (size.depth - size.width / 2) / step.depth;
    for (int low = 1, high = (int)fmin(most, TC_MOST_PINS); low <= high;) {
        int steps = (low + high) / 2;
        tc_pin_size less = {size.width - steps * step.width, size.depth - steps * step.depth, true};
        if (count_that_fit(arena, job, joints, less) == job->wanted) {
            found = less;
            high = steps - 1;
        } else {
            low = steps + 1;
        }
    }
    return found;
}

static void explain_dowels(tc_text *why, const tc_pinning *job, tc_joints joints,
                           tc_pin_size size) {
    const tc_pin_size shorter = {.depth = DOWEL_STEP_MM}, thinner = {.width = DOWEL_STEP_MM};
    const char *fault = "the pieces are too shallow behind the joint";
    tc_pin_size found = largest_dowel(why->arena, job, joints, size, shorter);
    if (found.width == 0) {
        fault = "the joint is too narrow";
        found = largest_dowel(why->arena, job, joints, size, thinner);
    }
    // The roof of a hole takes depth, so a far thinner dowel may fit for that reason alone.
    if (found.width < size.width / 2) {
        fault = "the joint is too narrow and too shallow";
        tc_pin_size stub = {size.width, fmin(size.depth, ceil(size.width) / 2), true};
        found = largest_dowel(why->arena, job, joints, stub, thinner);
        tc_pin_size longer =
            found.width > 0 ? largest_dowel(why->arena, job, joints,
                                            (tc_pin_size){found.width, size.depth, true}, shorter)
                            : found;
        found = longer.depth > found.depth ? longer : found;
    }
    tc_print(why, "%s for holes with a wall of %g mm all round. ", fault,
             tc_hole_wall(job->profile));
    if (found.width > 0)
        tc_print(why, "The largest that would fit is --dowel %gx%g", found.width, 2 * found.depth);
    else
        tc_print(why, "No smaller dowel would do");
}

/// Finds the cause by trying without it.
static void explain(tc_text *why, const tc_pinning *job, tc_joints joints, tc_pin_size asked,
                    int placed) {
    tc_pinning anywhere = *job, flat = *job;
    anywhere.stretches = 0;
    tc_parts_list butted = copy_cuts(why->arena, job->parts);
    bool has_laps = false;
    for (tc_listed_cut *cut = butted.cuts.at; cut < TC_END(butted.cuts); cut++) {
        has_laps |= cut->lap != NULL;
        cut->lap = NULL;
    }
    flat.parts = &butted;
    if (tc_exhausted(why->arena))
        return;
    if (job->stretches > 0 && count_that_fit(why->arena, &anywhere, joints, asked) > placed)
        tc_print(why, "the rest of the room is to be kept clear");
    else if (has_laps && count_that_fit(why->arena, &flat, joints, asked) > placed)
        tc_print(why, "a lap takes the room. It aligns the pieces too; --joint butt would leave "
                      "the face flat");
    else if (asked.is_dowel)
        explain_dowels(why, job, joints, asked);
    else
        tc_print(why, "each pocket keeps a wall of %g mm all round, even for the least pin",
                 tc_hole_wall(job->profile));
}

static void warn_of_fewer(tc_arena *arena, const tc_pinning *job, tc_joints joints,
                          tc_pin_size asked, const attempt *best, tc_warnings *warnings) {
    int placed = best->pins.list.count;
    if (best->printable < joints.count && best->tied < job->wanted)
        tc_warn(arena, warnings, "pins_omitted",
                "%d of %d joint%s can have no %s, because a pocket there would need support at %g "
                "degrees.",
                joints.count - best->printable, joints.count, tc_plural(joints.count),
                pins_noun(asked), job->profile->overhang_deg);
    if (placed == job->wanted || best->printable == 0)
        return;
    tc_arena scratch = tc_scratch(arena);
    tc_text why = {.arena = &scratch};
    explain(&why, job, joints, asked, placed);
    if (why.chars)
        tc_warn(arena, warnings, "pins_omitted", "There is room for %d of %d %s%s, because %s.",
                placed, job->wanted, pins_noun(asked), tc_plural(job->wanted), why.chars);
    tc_arena_free(&scratch);
}

tc_pins tc_place_pins(tc_arena *arena, const tc_solid *solid, tc_parts_list *parts,
                      tc_joints joints, const tc_profile *profile, const tc_options *options,
                      tc_warnings *warnings) {
    tc_pinning job = {solid,        parts, profile, options->keep_clear, options->keep_clear_count,
                      options->pins};
    tc_pin_size asked = shrunk(profile, 0);
    if (options->dowel_diameter > 0) {
        asked = (tc_pin_size){options->dowel_diameter, options->dowel_length / 2, true};
        if (job.wanted == 0)
            job.wanted = tc_min(DOWELS_A_JOINT * joints.count, TC_MOST_PINS);
    }
    if (job.wanted == 0 || joints.count == 0)
        return (tc_pins){0};
    attempt best = best_size(arena, &job, joints, asked);
    if (best.pins.list.count < job.wanted)
        best = widen_laps(arena, job, parts, joints, asked, best);
    warn_of_fewer(arena, &job, joints, asked, &best, warnings);
    return best.pins;
}

tc_points3 tc_pockets_in(tc_arena *arena, const tc_pins *pins, int cut, int side) {
    tc_points3 facets = {0};
    for (const tc_pin *pin = pins->list.at; pin < TC_END(pins->list); pin++) {
        tc_frame frame = tc_pocket_frame(pin, side);
        if (pin->cut == cut)
            tc_add_pocket(arena, &facets, &pin->pockets[side], &frame);
    }
    return facets;
}
