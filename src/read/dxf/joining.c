// Joins strokes into rings. Stroke s has the ends 2s and 2s + 1, and each end gets one partner.
// The reach grows in steps, so a gap is bridged only between ends that have nothing nearer, and
// the short strokes of a fine curve keep their places.
#include "geometry/plane.h"
#include "read/dxf/drawing.h"

/// As a share of the drawing's size: the widest gap that is closed.
static const double WIDEST_GAP = 1e-3;

/// In millimetres: a gap that is never closed, and one that is closed without a word.
static const double VISIBLE_GAP = 0.1, SILENT_GAP = 0.002;

enum {
    /// Of the items that follow one in a ranking, and are near enough in it. More than a few are
    /// only there by design, and this keeps the time in step with their number.
    MOST_LOOKS = 64,
    REACH_STEP = 4
};

typedef struct {
    tc_arena *arena;
    const tc_sketch *sketch;
    double noise;
    bool *is_used; ///< each stroke: whether it is left out, or is in a ring
    int *partners; ///< of each end, or -1
    double widest; ///< of the gaps that were closed
    tc_vec2 widest_at;
} joiner;

static int length_of(const joiner *j, int stroke) {
    return j->sketch->strokes.at[stroke].corners.end - j->sketch->strokes.at[stroke].corners.first;
}

/// Corner k of a stroke, counted from one of its ends, with the bulge that leads on from there.
static tc_corner corner_from(const joiner *j, int end, int k) {
    tc_run run = j->sketch->strokes.at[end / 2].corners;
    const tc_corner *corners = j->sketch->corners.at;
    if (end % 2 == 0)
        return (tc_corner){corners[run.first + k].at,
                           run.first + k + 1 < run.end ? corners[run.first + k].bulge : 0};
    int i = run.end - 1 - k;
    return (tc_corner){corners[i].at, i > run.first ? -corners[i - 1].bulge : 0};
}

static tc_vec2 place_of(const joiner *j, int end) {
    return corner_from(j, end, 0).at;
}

static double distance(tc_vec2 a, tc_vec2 b) {
    return v2_length(v2_sub(a, b));
}

/// Leaves out the strokes that have no length.
static void drop_dots(joiner *j) {
    for (int s = 0; s < j->sketch->strokes.count; s++) {
        double length = 0;
        for (int k = 1; k < length_of(j, s); k++)
            length += distance(corner_from(j, 2 * s, k).at, corner_from(j, 2 * s, k - 1).at);
        j->is_used[s] = length <= j->noise;
    }
}

static void pair(joiner *j, int a, int b) {
    j->partners[a] = b;
    j->partners[b] = a;
    double gap = distance(place_of(j, a), place_of(j, b));
    j->widest_at = gap > j->widest ? place_of(j, a) : j->widest_at;
    j->widest = fmax(j->widest, gap);
}

/// Pairs each of the ranked ends with the nearest one within `reach`, and keeps those that are
/// left.
static void pair_within(joiner *j, tc_ranking *loose, double reach) {
    int kept = 0;
    for (int a = 0; a < loose->count; a++) {
        int end = loose->at[a].item, nearest = -1;
        double least = reach;
        for (int b = a + 1; j->partners[end] < 0 && b < loose->count && b <= a + MOST_LOOKS &&
                            loose->at[b].key - loose->at[a].key <= least;
             b++) {
            int other = loose->at[b].item;
            double gap = distance(place_of(j, end), place_of(j, other));
            nearest = j->partners[other] < 0 && gap <= least ? other : nearest;
            least = nearest == other ? gap : least;
        }
        if (nearest >= 0)
            pair(j, end, nearest);
        if (j->partners[end] < 0)
            loose->at[kept++] = loose->at[a];
    }
    loose->count = kept;
}

/// Returns the ends that are left without a partner. A stroke that closes by itself stays apart.
static tc_ranking pair_ends(joiner *j, double widest) {
    tc_ranking loose = {0};
    for (int end = 0; end < 2 * j->sketch->strokes.count; end++) {
        bool closes = distance(place_of(j, end), place_of(j, end ^ 1)) <= j->noise;
        j->partners[end] = closes ? end ^ 1 : -1;
        if (!closes && !j->is_used[end / 2])
            TC_PUSH(j->arena, loose, (tc_ranked){v2_dot(place_of(j, end), TC_ASKEW), end});
    }
    tc_rank(loose);
    double reach = j->noise;
    while (reach < widest && loose.count > 0) {
        pair_within(j, &loose, reach);
        reach *= REACH_STEP;
    }
    pair_within(j, &loose, widest);
    return loose;
}

static bool fail_at_loose_end(tc_reading *r, const joiner *j, tc_ranking loose) {
    int first = loose.at[0].item;
    for (int i = 1; i < loose.count; i++)
        first = tc_min(first, loose.at[i].item);
    double least = INFINITY, unit = reading_scale(r);
    tc_vec2 at = place_of(j, first), other = at;
    for (int i = 0; i < loose.count; i++) {
        double gap = distance(at, place_of(j, loose.at[i].item));
        if (loose.at[i].item != first && gap < least) {
            least = gap;
            other = place_of(j, loose.at[i].item);
        }
    }
    return tc_fail(r->error, TC_ERROR_FORMAT,
                   "line %ld: the outline does not close: it has a loose end or a branch at (%.9g, "
                   "%.9g), and the nearest other one is at (%.9g, %.9g). Join them, or delete what "
                   "is no part of the section",
                   j->sketch->strokes.at[first / 2].line, at.x / unit + 0.0, at.y / unit + 0.0,
                   other.x / unit + 0.0, other.y / unit + 0.0);
}

/// Appends the ring that `start` is an end in. Each stroke's last corner gives way to the next
/// one's first. Returns its perimeter, by chords.
static double trace(joiner *j, int start, tc_path *corners) {
    double perimeter = 0;
    for (int end = start; !j->is_used[end / 2]; end = j->partners[end ^ 1]) {
        j->is_used[end / 2] = true;
        for (int k = 0; k + 1 < length_of(j, end / 2); k++) {
            tc_corner corner = corner_from(j, end, k);
            double step = distance(corner.at, corner_from(j, end, k + 1).at);
            if (step > j->noise)
                TC_PUSH(
                    j->arena, *corners,
                    (tc_shape_corner){corner.at.x + 0.0, corner.at.y + 0.0, corner.bulge + 0.0});
            perimeter += step;
        }
    }
    return perimeter;
}

bool tc_join_into_rings(tc_reading *r, const tc_sketch *sketch, tc_shape *shape) {
    int count = sketch->strokes.count;
    double size = sketch_size(sketch), widest = fmin(WIDEST_GAP * size, VISIBLE_GAP);
    joiner j = {r->scratch, sketch, fmax(TC_NOISE * size, 1e-12), TC_NEW(r->scratch, bool, count),
                .partners = TC_NEW(r->scratch, int, 2 * count)};
    if (!j.is_used || !j.partners)
        return false;
    drop_dots(&j);
    tc_ranking loose = pair_ends(&j, widest);
    if (tc_exhausted(r->scratch) || (loose.count > 0 && !fail_at_loose_end(r, &j, loose)))
        return false;
    tc_path corners = {0};
    tc_ints sizes = {0};
    for (int s = 0; s < count; s++) {
        int first = corners.count;
        double perimeter = trace(&j, 2 * s, &corners);
        if (perimeter <= widest) // a speck, whose ends have found each other
            corners.count = first;
        else
            TC_PUSH(r->scratch, sizes, corners.count - first);
    }
    if (j.widest > SILENT_GAP)
        tc_warn(
            r->keep, r->warnings, "gaps_closed",
            "Loose ends were joined across gaps of up to %.2g mm. The widest is at (%.9g, %.9g).",
            j.widest, j.widest_at.x / reading_scale(r), j.widest_at.y / reading_scale(r));
    shape->rounding = j.widest;
    return (sizes.count > 0 ||
            tc_fail(r->error, TC_ERROR_FORMAT, "the drawing has no outline in its model space")) &&
           !tc_exhausted(r->scratch) &&
           tc_shape_add_rings(shape, corners.at, sizes.at, sizes.count, r->error);
}
