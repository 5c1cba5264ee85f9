// The repairs that change least come first: corners and edges that nearly meet are joined before
// anything is dropped or made up.
#include "repair/closing.h"

#include "repair/admesh.h"
#include "repair/cells.h"
#include "repair/repeats.h"
#include "repair/rims.h"
#include "repair/seams.h"
#include "repair/sheets.h"

/// Gaps are closed up to this share of the part's size, and up to this many millimetres, which is
/// less than a wall that could be printed. Wider ones are holes.
static const double WIDEST_SHARE = 1e-3, WIDEST_GAP = 0.2;

/// Dropping a sheet can leave a rim, and filling one can put a sheet inside. It seldom takes more
/// rounds of both than this.
enum {
    ROUNDS = 3
};

typedef struct {
    tc_arena *arena;
    tc_mending *job;
    tc_linked *linked;
    double widest; ///< gap that may be closed

    int repeats, junctions, joined, strays;
    double moved; ///< the most that a corner or an edge was, to close a gap
    tc_tally filled, inner, loose;
} closing;

static void drop_repeats(closing *c) {
    c->repeats += tc_drop_repeats(c->arena, c->job, c->linked);
}

/// Closes the seams that are open by no more than the tolerance.
static void sew_fine_seams(closing *c) {
    double tolerance = c->job->tolerance;
    c->joined += tc_merge_corners(c->arena, c->linked, tolerance);
    c->moved = c->joined > 0 ? tolerance : 0;
    drop_repeats(c);
    c->junctions += tc_split_at_junctions(c->arena, c->linked, NULL, tolerance, tolerance);
    drop_repeats(c);
}

static void adopt(closing *c, const tc_admesh_result *result) {
    c->linked->surface = tc_weld(c->arena, result->corners);
    tc_relink(c->arena, c->linked);
}

static bool has_free_edge(const tc_linked *linked) {
    for (int side = 0; linked->open > 0 && side < linked->surface.corners.count; side++)
        if (linked->around[side] == side)
            return true;
    return false;
}

/// Joins edges that have both ends near each other. If admesh fails, the gaps are left as holes.
static void join_edges(closing *c) {
    tc_admesh_result result;
    if (!has_free_edge(c->linked) ||
        tc_admesh_join(c->arena, &c->linked->surface, (tc_range){c->job->tolerance, c->widest},
                       &result) ||
        result.joined_edges == 0)
        return;
    c->joined += result.joined_edges;
    c->moved = fmax(c->moved, result.widest_gap);
    adopt(c, &result);
    drop_repeats(c);
}

/// Sews together sheets that were meshed apart, so that their edges only follow the same curve. It
/// is undone unless it leaves fewer open edges, for then they only came near each other by chance.
static void sew_wide_seams(closing *c, bool flat_too) {
    if (!has_free_edge(c->linked))
        return;
    tc_sheets sheets = tc_wind_sheets(c->arena, c->job, c->linked);
    if (sheets.count < 2)
        return;
    for (int facet = 0; !flat_too && facet < facet_count(&c->linked->surface); facet++)
        if (is_flat(&sheets.measures[sheets.of[facet]]))
            sheets.of[facet] = -1;
    tc_linked before = *c->linked;
    int splits =
        tc_split_at_junctions(c->arena, c->linked, sheets.of, c->widest, c->job->tolerance);
    if (splits == 0)
        return;
    if (c->linked->open >= before.open || c->linked->crowd > before.crowd) {
        c->linked->surface = before.surface;
        tc_relink(c->arena, c->linked);
        return;
    }
    c->joined += splits;
    c->moved = fmax(c->moved, c->widest);
}

static void fill_rims(closing *c, bool warped_too) {
    if (has_free_edge(c->linked))
        tc_fill_rims(c->arena, c->job, c->linked, warped_too, &c->filled);
}

/// Leaves what is still open to admesh. Returns NULL, or why the surface stays open.
static const char *fill_the_rest(closing *c) {
    tc_admesh_result result;
    const char *obstacle = tc_admesh_fill(c->arena, &c->linked->surface, &result);
    if (obstacle)
        return obstacle;
    adopt(c, &result);
    int count = facet_count(&c->linked->surface);
    c->strays += result.removed_facets;
    c->job->invented = tc_min(result.added_facets, count);
    for (int facet = count - c->job->invented; facet < count; facet++)
        tally_facet(&c->filled, &c->linked->surface, facet);
    return count == 0            ? "its facets do not join up"
           : c->linked->open > 0 ? "some of them cannot be closed"
                                 : NULL;
}

static void report(const closing *c) {
    tc_arena *arena = c->job->arena;
    tc_warnings *warnings = c->job->warnings;
    if (c->repeats > 0)
        tc_warn(arena, warnings, "repeated_facets",
                "Dropped %d facet%s that repeated or cancelled another.", c->repeats,
                tc_plural(c->repeats));
    if (c->junctions > 0)
        tc_warn(arena, warnings, "t_junctions", "Split edges at %d T-junction%s.", c->junctions,
                tc_plural(c->junctions));
    if (c->joined > 0)
        tc_warn(arena, warnings, "gaps_closed",
                "Joined open edges in %d place%s, across gaps of at most %.2g mm.", c->joined,
                tc_plural(c->joined), c->moved);
    if (c->inner.facets > 0)
        tc_warn(arena, warnings, "inner_faces",
                "Dropped %d facet%s of %.4g mm2 in all that lay within the material, the first "
                "at " TC_PLACE ".",
                c->inner.facets, tc_plural(c->inner.facets), c->inner.area, TC_AT(c->inner.place));
    if (c->loose.facets > 0)
        tc_warn(arena, warnings, "loose_sheets",
                "Dropped %d facet%s of %.4g mm2 in all that enclosed nothing, the first "
                "at " TC_PLACE ".",
                c->loose.facets, tc_plural(c->loose.facets), c->loose.area, TC_AT(c->loose.place));
    if (c->strays > 0)
        tc_warn(arena, warnings, "stray_facets", "Dropped %d stray facet%s.", c->strays,
                tc_plural(c->strays));
    if (c->filled.facets > 0)
        tc_warn(arena, warnings, "holes_filled",
                "Filled holes with %d new facet%s of %.4g mm2 in all, the first at " TC_PLACE ".",
                c->filled.facets, tc_plural(c->filled.facets), c->filled.area,
                TC_AT(c->filled.place));
}

/// The middle of the longest open edge, or `otherwise` if there is none.
static tc_vec3 open_place(const tc_linked *linked, tc_vec3 otherwise) {
    double longest = 0;
    for (int side = 0; side < linked->surface.corners.count; side++) {
        double length = v3_length(side_vector(&linked->surface, side));
        if (length > longest && leads_open_edge(linked->around, side)) {
            longest = length;
            otherwise = side_middle(&linked->surface, side);
        }
    }
    return otherwise;
}

static bool check_crowds(const closing *c) {
    const tc_linked *linked = c->linked;
    for (int side = 0; linked->crowd > TC_LARGEST_CROWD; side++)
        if (leads_edge(linked->around, side) &&
            facets_on_edge(linked->around, side) == linked->crowd)
            return tc_fail(
                c->job->error, TC_ERROR_MESH,
                "the mesh is too tangled to repair: %d facets meet on the edge at " TC_PLACE
                ". Unite the bodies that meet there in a modeller",
                linked->crowd, TC_AT(side_middle(&linked->surface, side)));
    return true;
}

// A flat sheet that was meshed apart is better replaced by a lid than sewn on, which would bend the
// walls. So flat sheets are sewn only to what is still open after that.
static bool close_edges(closing *c) {
    sew_fine_seams(c);
    join_edges(c);
    sew_wide_seams(c, false);
    if (!check_crowds(c))
        return false;
    fill_rims(c, false);
    sew_wide_seams(c, true);
    return check_crowds(c);
}

bool tc_close_surface(tc_arena *arena, tc_mending *job, tc_linked *linked) {
    double widest = fmin(WIDEST_SHARE * tc_diagonal(linked->surface.points), WIDEST_GAP);
    closing c = {arena, job, linked, .widest = fmax(widest, job->tolerance)};
    drop_repeats(&c);
    int open = linked->open;
    tc_vec3 place = open_place(linked, (tc_vec3){0});
    if (!check_crowds(&c) || (open > 0 && !close_edges(&c)))
        return false;
    for (int round = 0; round < ROUNDS && (linked->open > 0 || (round == 0 && linked->crowd > 0));
         round++) {
        fill_rims(&c, true);
        tc_keep_skin(arena, job, linked, &c.inner, &c.loose);
    }
    place = open_place(linked, c.filled.facets > 0 ? c.filled.place : place);
    const char *obstacle = linked->open > 0 && !tc_exhausted(arena) ? fill_the_rest(&c) : NULL;
    if (!obstacle && c.filled.area > TC_MOST_INVENTED * tc_measure_surface(&linked->surface).area)
        obstacle = "too much of its surface is missing to fill in";
    if (obstacle)
        return tc_fail(job->error, TC_ERROR_MESH,
                       "the mesh is not closed: it has %d open edge%s, and %s. One is at " TC_PLACE
                       ". Close the surface there in a modeller, or export the part as a solid",
                       open, tc_plural(open), obstacle, TC_AT(place));
    report(&c);
    return !tc_exhausted(arena);
}
