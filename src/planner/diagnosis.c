#include "planner/diagnosis.h"

#include "geometry/hull.h"
#include "planner/search.h"

enum {
    MOST_OBSTACLES = 64,
    STEPS_PER_DEGREE = 10,
    STEEPEST_DEGREES = 89
};

/// Cuts the segment down to its part on the left of `line`, and returns whether any is left.
static bool clip_segment(tc_vec2 ends[2], tc_line line, double tolerance) {
    double heights[2];
    for (int k = 0; k < 2; k++)
        heights[k] = v2_dot(ends[k], v2_left_of(line.angle)) - line.offset;
    if (fmax(heights[0], heights[1]) <= tolerance)
        return fmin(heights[0], heights[1]) >= -tolerance &&
               v2_dot(v2_sub(ends[1], ends[0]), v2_along(line.angle)) > 0;
    if (heights[0] * heights[1] < 0)
        ends[heights[1] < 0] = v2_mix(ends[0], ends[1], heights[0] / (heights[0] - heights[1]));
    return true;
}

static void find_edges(tc_arena *arena, const tc_view *view, const tc_rest *rest, int piece,
                       tc_diagnosis *diagnosis) {
    const tc_frame *frame = &view->part.frame;
    const tc_solid *solid = view->solid;
    tc_rings rings = view->part.sections.at[0].rings;
    tc_line cut = cut_for(diagnosis->option.cut, piece);
    tc_vec2 up = frame_flatten(frame, rest->build.up);
    double bed = rest->levels.low - v3_dot(frame->origin, rest->build.up) + solid->hair;
    for (int r = 0; r < rings.count; r++) {
        for (int i = 0; i < rings.at[r].count; i++) {
            tc_vec2 edge = ring_edge(rings.at[r], i),
                    ends[2] = {rings.at[r].at[i], ring_corner(rings.at[r], i + 1)};
            tc_face wall = {.normal = v3_unit(frame_lift(frame, (tc_vec2){edge.y, -edge.x})),
                            .slack = atan2(solid->tolerance, v2_length(edge))};
            if (face_is_steep(&wall, rest->build, 1) &&
                (!rest->piece->is_cut || clip_segment(ends, cut, solid->tolerance)) &&
                fmax(v2_dot(ends[0], up), v2_dot(ends[1], up)) > bed)
                TC_PUSH(arena, diagnosis->edges,
                        (tc_blocking_edge){piece, r, i, ends[0], ends[1],
                                           face_lean(&wall, rest->build.up)});
        }
    }
}

/// A triangle of a piece that needs support.
typedef struct {
    tc_triangle triangle;
    int facet; ///< of the solid
} blocker;

typedef TC_LIST(blocker) blocker_list;

static blocker_list list_blockers(tc_arena *arena, const tc_rest *rest) {
    const tc_solid *solid = rest->piece->solid;
    blocker_list blockers = {0};
    for (int id = 0; id < solid->patches.count; id++) {
        if (tc_patch_need(rest, &solid->patches.at[id]) == TC_NO_FACET)
            continue;
        for (tc_walk walk = walk_patch(rest->piece, &solid->patches.at[id]); walk_on(&walk);)
            if (tc_needs_support(rest, &walk))
                TC_PUSH(arena, blockers, (blocker){walk.triangle, walk.facet});
    }
    return blockers;
}

static tc_obstacle describe_region(tc_arena *arena, const tc_view *view, const tc_rest *rest,
                                   const blocker *blockers, tc_ints members) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = view->solid;
    tc_obstacle region = {.kind = TC_OVERHANG};
    tc_points2 points = {0};
    double largest = -1;
    for (int i = 0; i < members.count; i++) {
        const blocker *b = &blockers[members.at[i]];
        double area = v3_length(triangle_area(b->triangle));
        if (area > largest) {
            largest = area;
            region.point = triangle_centre(b->triangle);
        }
        region.area += area;
        region.lean = fmax(region.lean,
                           face_lean(&solid->faces.at[solid->face_of[b->facet]], rest->build.up));
        for (int k = 0; k < 3; k++)
            TC_PUSH(&scratch, points, view_point(view, b->triangle.at[k]));
    }
    region.outline = tc_view_outline(arena, view, tc_hull(arena, points));
    tc_arena_free(&scratch);
    return region;
}

/// Groups the blockers that share points in the piece. `first_at` becomes, for each of the solid's
/// points, one more than the first blocker whose facet has it.
static tc_groups group_blockers(tc_arena *arena, const tc_piece *piece, blocker_list blockers,
                                int *first_at) {
    const tc_surface *surface = &piece->solid->surface;
    int *sets = tc_sets(arena, blockers.count);
    for (int i = 0; sets && i < blockers.count; i++) {
        for (int k = 0; k < 3; k++) {
            int point = facet_corner(surface, blockers.at[i].facet, k);
            if (!first_at[point])
                first_at[point] = i + 1;
            else if (piece_depth(piece, surface->points.at[point]) >= 0)
                tc_join(sets, i, first_at[point] - 1);
        }
    }
    for (int i = 0; sets && i < blockers.count; i++)
        sets[i] = tc_set_of(sets, i);
    return tc_group(arena, sets, blockers.count, blockers.count);
}

static void find_obstacles(tc_arena *arena, const tc_view *view, const tc_rest *rest, int piece,
                           tc_obstacles *found) {
    tc_arena scratch = tc_scratch(arena);
    int *first_at = TC_NEW(&scratch, int, view->solid->surface.points.count);
    blocker_list blockers = list_blockers(&scratch, rest);
    tc_groups regions = group_blockers(&scratch, rest->piece, blockers, first_at);
    for (int r = 0; r < blockers.count && !tc_exhausted(arena); r++) {
        tc_ints members = {.at = &regions.items[regions.start[r]],
                           .count = regions.start[r + 1] - regions.start[r]};
        if (members.count > 0) {
            tc_obstacle region = describe_region(arena, view, rest, blockers.at, members);
            region.piece = piece;
            TC_PUSH(arena, *found, region);
        }
    }
    tc_tips tips = tc_hanging_tips(&scratch, rest);
    for (const tc_tip *tip = tips.at; tip < TC_END(tips); tip++)
        if (!first_at[tip->ends[0]] || !first_at[tip->ends[1]])
            TC_PUSH(arena, *found,
                    (tc_obstacle){.kind = TC_HANGING_TIP, .piece = piece, .point = tip->point});
    tc_arena_free(&scratch);
}

static void find_blockers(tc_arena *arena, const tc_view *view, double allowance,
                          tc_diagnosis *diagnosis) {
    tc_arena scratch = tc_scratch(arena);
    tc_obstacles found = {0};
    for (int i = 0; i < option_pieces(&diagnosis->option); i++) {
        tc_piece piece = tc_option_piece(&scratch, view, &diagnosis->option, i);
        tc_rest rest =
            tc_piece_rest(&piece, tc_build_along(diagnosis->option.pieces[i].up, allowance));
        find_edges(arena, view, &rest, i, diagnosis);
        find_obstacles(arena, view, &rest, i, &found);
    }
    tc_ranking by_area = {0};
    for (int i = 0; i < found.count; i++)
        TC_PUSH(&scratch, by_area, (tc_ranked){-found.at[i].area, i});
    tc_rank(by_area);
    for (int i = 0; i < tc_min(by_area.count, MOST_OBSTACLES); i++)
        TC_PUSH(arena, diagnosis->obstacles, found.at[by_area.at[i].item]);
    diagnosis->obstacle_count = found.count;
    tc_arena_free(&scratch);
}

static bool has_any(tc_arena *arena, const tc_brief *brief, unsigned kinds, tc_rules rules) {
    for (const tc_view *view = brief->views.at; view < TC_END(brief->views); view++)
        for (tc_kind kind = TC_UPRIGHT; kind <= TC_GENERAL; kind++)
            if ((kinds & TC_BIT(kind)) && tc_has_support_free(arena, view, kind, rules) &&
                (kind != TC_UPRIGHT || kinds == TC_BIT(TC_UPRIGHT) ||
                 tc_fits_upright(arena, brief, view)))
                return true;
    return false;
}

/// Bisects in tenths of a degree. The answer is an allowance at which the search did succeed.
static double least_overhang(tc_arena *arena, const tc_brief *brief, unsigned kinds) {
    int fails = (int)(brief->profile->overhang_deg * STEPS_PER_DEGREE),
        works = STEEPEST_DEGREES * STEPS_PER_DEGREE;
    bool found = false;
    for (int step = works; step > fails; step = (fails + works) / 2) {
        tc_rules rules = brief->rules;
        rules.allowance = (double)step / STEPS_PER_DEGREE * TC_DEGREE;
        if (has_any(arena, brief, kinds, rules)) {
            works = step;
            found = true;
        } else {
            fails = step;
        }
    }
    return found ? (double)works / STEPS_PER_DEGREE : NAN;
}

/// The least wall, the least base width or both, if lifting that gives a support-free option.
static unsigned limits_to_blame(tc_arena *arena, const tc_brief *brief, unsigned kinds) {
    tc_rules rules = brief->rules;
    if ((rules.min_wall == 0 && rules.min_base_width == 0) ||
        !has_any(arena, brief, kinds, (tc_rules){rules.allowance, 0, 0}))
        return 0;
    if (has_any(arena, brief, kinds, (tc_rules){rules.allowance, 0, rules.min_base_width}))
        return TC_THIN_WALL;
    if (has_any(arena, brief, kinds, (tc_rules){rules.allowance, rules.min_wall, 0}))
        return TC_NARROW_BASE;
    return TC_THIN_WALL | TC_NARROW_BASE;
}

static const char *explain(tc_arena *arena, const tc_brief *brief, const tc_choice *choice,
                           const tc_diagnosis *diagnosis) {
    const tc_profile *profile = brief->profile;
    bool stands = option_is_support_free(&choice->options[TC_UPRIGHT]);
    tc_text text = {.arena = arena};
    tc_print(&text, "No %soption was found that is support-free at %g degrees.",
             stands ? "lying " : "", profile->overhang_deg);
    if (stands && choice->chosen != TC_UPRIGHT)
        tc_print(&text, " Upright it is support-free, but does not fit the build volume.");
    if (diagnosis->limits & TC_THIN_WALL)
        tc_print(&text, " One is ruled out by the least wall, %g mm.", profile->min_wall_mm);
    if (diagnosis->limits & TC_NARROW_BASE)
        tc_print(&text, " %s ruled out by the least base width, %g mm.",
                 diagnosis->limits & TC_THIN_WALL ? "It is also" : "One is",
                 profile->min_base_width_mm);
    if (diagnosis->obstacles.count > 0) {
        const tc_obstacle *worst = diagnosis->obstacles.at;
        tc_print(&text, " The best (%s) has %d place%s to support; ",
                 tc_kind_name(diagnosis->option.kind), diagnosis->obstacle_count,
                 tc_plural(diagnosis->obstacle_count));
        if (worst->kind == TC_OVERHANG)
            tc_print(&text, "%.4g mm2 of piece %c overhang by up to %.1f degrees", worst->area,
                     'A' + worst->piece, worst->lean / TC_DEGREE);
        else
            tc_print(&text, "a tip of piece %c starts in mid-air", 'A' + worst->piece);
        tc_print(&text, " at (%.2f, %.2f, %.2f).", worst->point.x, worst->point.y, worst->point.z);
    }
    if (isnan(diagnosis->least_overhang_deg))
        tc_print(&text, " No allowance up to %d degrees gives one.", STEEPEST_DEGREES);
    else
        tc_print(&text, " An allowance of %g degrees gives one.", diagnosis->least_overhang_deg);
    return text.chars;
}

tc_diagnosis tc_diagnose(tc_arena *arena, const tc_brief *brief, const tc_choice *choice) {
    if (!choice->blocked)
        return (tc_diagnosis){0};
    tc_diagnosis diagnosis = {.option = *choice->blocked};
    bool lying = choice->blocked->kind != choice->chosen;
    unsigned kinds = lying ? brief->kinds & TC_LYING : brief->kinds;
    find_blockers(arena, choice->view, brief->rules.allowance, &diagnosis);
    diagnosis.least_overhang_deg = least_overhang(arena, brief, kinds);
    diagnosis.limits = limits_to_blame(arena, brief, kinds);
    diagnosis.message = explain(arena, brief, choice, &diagnosis);
    return diagnosis;
}
