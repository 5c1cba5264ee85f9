// The split whose pieces both rest on the cut: section 3 of the paper.
//
// Turn the polygon so that the cut is level. The cut must leave it through a gate: a run of edges
// that rise within the allowance of vertical, with every flatter edge before it and every edge
// that leans further back after it. It must enter through such a gate on the other side. With no
// allowance a gate is one corner or one edge of the convex hull, and the two gates are the paper's
// antipodal pair: vertex and vertex, vertex and edge, or edge and edge.
//
// Four calipers' jaws mark the ends of the gates as the direction goes round. Between the gates lie
// an upper and a lower chain, each in a dynamic hull, and the cut is a line that separates them.
#include "geometry/calipers.h"
#include "geometry/chord.h"
#include "geometry/path_hull.h"
#include "geometry/separation.h"
#include "terrain/turning.h"

enum {
    EXIT_START,
    EXIT_END,
    ENTRY_START,
    ENTRY_END
};

typedef struct {
    tc_path_hull upper, lower;
} chains;

/// For each corner, the least direction of any later edge. A gate starts where this passes its
/// lower limit.
static double *least_ahead(tc_arena *arena, const tc_turning *turning) {
    double *envelope = TC_NEW(arena, double, turning->count), least = INFINITY;
    for (int i = 2 * turning->count - 1; envelope && i >= 0; i--) {
        least = fmin(least, turning_at(turning, i).high);
        envelope[i % turning->count] = least;
    }
    return envelope;
}

/// For each edge, the greatest direction so far. A gate ends where this passes its upper limit.
static double *greatest_behind(tc_arena *arena, const tc_turning *turning) {
    double *envelope = TC_NEW(arena, double, turning->count), greatest = -INFINITY;
    for (int i = -turning->count; envelope && i < turning->count; i++) {
        greatest = fmax(greatest, turning_at(turning, i).low);
        envelope[tc_wrap(i, turning->count)] = greatest;
    }
    return envelope;
}

static tc_calipers gate_calipers(tc_arena *arena, const tc_turning *turning) {
    const double *starts = least_ahead(arena, turning), *ends = greatest_behind(arena, turning);
    double turn = turning->least_turn;
    return (tc_calipers){.count = turning->count,
                         .jaws = {[EXIT_START] = {.leaves = starts, .lead = turn},
                                  [EXIT_END] = {.leaves = ends, .lead = TC_HALF_TURN - turn},
                                  [ENTRY_START] = {.leaves = starts, .lead = TC_HALF_TURN + turn},
                                  [ENTRY_END] = {.leaves = ends, .lead = TC_TURN - turn}}};
}

/// Whether both gates exist, which is when the jaws come in their proper order round the ring.
static bool gates_are_open(const tc_calipers *calipers) {
    const tc_jaw *jaws = calipers->jaws;
    for (int k = 0; k + 1 < TC_JAWS; k++)
        if (jaws[k].corner > jaws[k + 1].corner)
            return false;
    return jaws[ENTRY_END].corner <= jaws[EXIT_START].corner + calipers->count;
}

static void slide_chains(chains *between, const tc_calipers *calipers) {
    const tc_jaw *jaws = calipers->jaws;
    tc_path_hull_slide(&between->upper, jaws[EXIT_END].corner, jaws[ENTRY_START].corner);
    tc_path_hull_slide(&between->lower, jaws[ENTRY_END].corner,
                       jaws[EXIT_START].corner + calipers->count);
}

static tc_strait strait_between(const void *sets, double angle) {
    const chains *between = sets;
    tc_vec2 up = v2_left_of(angle);
    return (tc_strait){tc_path_hull_extreme(&between->upper, v2_scale(up, -1)),
                       tc_path_hull_extreme(&between->lower, up)};
}

/// The split from the middle of those `angles` that separate the chains, if any do.
static bool separate(const chains *between, tc_range angles, double tolerance, tc_split *split) {
    angles = tc_separating_angles(&(tc_separation){strait_between, between, tolerance}, angles);
    if (range_is_empty(angles))
        return false;
    double angle = range_middle(angles);
    tc_range offsets = tc_strait_offsets(strait_between(between, angle), angle);
    *split = (tc_split){
        angle, tc_split_offsets(offsets, tolerance), {angle, angle + TC_HALF_TURN}, {true, true}};
    return true;
}

tc_splits tc_common_base_splits(tc_arena *arena, tc_terrain_problem problem) {
    tc_arena scratch = tc_scratch(arena);
    tc_splits splits = {0};
    tc_turning turning = tc_turning_create(&scratch, problem);
    chains between = {0}; // made when the gates first open
    tc_calipers calipers =
        tc_exhausted(arena) ? (tc_calipers){0} : gate_calipers(&scratch, &turning);
    tc_ray_shooter shooter = {0};

    // The half turn starts at an angle of no significance, so that no likely split straddles it.
    const double START = 0.1;
    if (!tc_exhausted(arena))
        tc_calipers_start(&calipers, START);
    while (!tc_exhausted(arena) && tc_calipers_advance(&calipers, START + TC_HALF_TURN)) {
        tc_split split;
        if (!gates_are_open(&calipers))
            continue;
        if (!between.upper.ring.at)
            between = (chains){tc_path_hull_create(&scratch, problem.ring),
                               tc_path_hull_create(&scratch, problem.ring)};
        if (tc_exhausted(arena))
            break;
        slide_chains(&between, &calipers);
        if (!separate(&between, calipers.angles, problem.tolerance, &split))
            continue;
        // A line that touches the chains may pinch a piece in two.
        if (range_width(split.offsets) <= 2 * problem.neck) {
            if (!shooter.corners.root)
                shooter = tc_ray_shooter_create(&scratch, problem.ring, problem.neck);
            tc_line line = {split.angle, range_middle(split.offsets)};
            if (tc_exhausted(arena) || !tc_find_chord(&shooter, line, &(tc_chord){0}))
                continue;
        }
        TC_PUSH(arena, splits, split);
    }
    tc_arena_free(&scratch);
    return splits;
}
