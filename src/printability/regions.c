// Lists the overhangs of a piece: its regions of too-steep surface, its keels and its tips.
#include "geometry/box_tree.h"
#include "printability/overhang.h"

/// The steep surface of one patch, as an overhang without a list of patches.
static tc_overhang steep_part_of(const tc_pose *pose, const tc_patch *patch) {
    tc_overhang part = {TC_STEEP, TC_NOTHING, .supported = true,
                        .sine = fmin(1, -v3_dot(patch->normal, pose->build.up))};
    tc_need need = tc_patch_need(pose, patch);
    double largest = -1;
    for (tc_walk walk = walk_patch(pose->piece, patch); need != TC_NO_FACET && walk_on(&walk);) {
        if (need == TC_SOME_FACETS && !tc_needs_support(pose, &walk))
            continue;
        double area = v3_length(triangle_area(walk.triangle));
        part.levels = range_join(part.levels, triangle_extent(walk.triangle, pose->build.up));
        part.area += area;
        if (area > largest) {
            largest = area;
            part.ends[0] = part.ends[1] = triangle_centre(walk.triangle);
        }
    }
    return part;
}

/// Grows a region from the patch `seed`. `labels` is -1 for a patch that is known not to be steep.
static void flood(tc_arena *arena, const tc_pose *pose, int seed, int *labels,
                  tc_overhangs *found) {
    const tc_solid *solid = pose->piece->solid;
    tc_overhang region = steep_part_of(pose, &solid->patches.at[seed]);
    labels[seed] = range_is_empty(region.levels) ? -1 : found->count + 1;
    if (labels[seed] < 0)
        return;
    double largest = region.area;
    TC_PUSH(arena, region.patches, seed);
    for (int i = 0; i < region.patches.count; i++) {
        tc_run neighbours = solid->patches.at[region.patches.at[i]].neighbours;
        for (int k = neighbours.first; k < neighbours.end; k++) {
            int id = solid->patch_neighbours[k];
            if (labels[id])
                continue;
            tc_overhang part = steep_part_of(pose, &solid->patches.at[id]);
            labels[id] = range_is_empty(part.levels) ? -1 : labels[seed];
            if (labels[id] < 0)
                continue;
            TC_PUSH(arena, region.patches, id);
            region.levels = range_join(region.levels, part.levels);
            region.area += part.area;
            region.sine = fmax(region.sine, part.sine);
            if (part.area > largest) {
                largest = part.area;
                region.ends[0] = region.ends[1] = part.ends[0];
            }
        }
    }
    TC_PUSH(arena, *found, region);
}

static const int *flood_all(tc_arena *arena, const tc_pose *pose, tc_overhangs *found) {
    const tc_solid *solid = pose->piece->solid;
    int *labels = TC_NEW(arena, int, solid->patches.count);
    for (const tc_bundle *b = solid->bundles.at; labels && b < TC_END(solid->bundles); b++)
        if (bundle_sines(b, pose->build.up).high > pose->build.sine &&
            piece_may_reach(pose->piece, &b->box))
            for (int id = b->patches.first; id < b->patches.end; id++)
                if (!labels[id])
                    flood(arena, pose, id, labels, found);
    for (int id = 0; labels && id < solid->patches.count; id++)
        labels[id] = tc_max(labels[id], 0);
    return tc_exhausted(arena) ? NULL : labels;
}

static bool is_foot_of_steep_region(const tc_pose *pose, const tc_tip *tip) {
    const tc_solid *solid = pose->piece->solid;
    const tc_patch *patch = &solid->patches.at[solid->patch_of[tip->facet]];
    double level = v3_dot(tip->point, pose->build.up);
    for (int i = patch->neighbours.first; pose->overhang_of && i <= patch->neighbours.end; i++) {
        int label = pose->overhang_of[i < patch->neighbours.end ? solid->patch_neighbours[i]
                                                                : solid->patch_of[tip->facet]];
        if (label && fabs(pose->overhangs.at[label - 1].levels.low - level) < solid->hair)
            return true;
    }
    return false;
}

/// Box k holds all that is within `hair` of overhang `first` + k, which is an edge.
static tc_box_tree index_edges(tc_arena *arena, tc_overhangs all, int first, double hair) {
    tc_boxes boxes = {0};
    for (int i = first; i < all.count; i++)
        TC_PUSH(arena, boxes,
                box_join(box_around(all.at[i].ends[0], hair), box_around(all.at[i].ends[1], hair)));
    return tc_box_tree_create(arena, boxes);
}

void tc_find_steep_regions(tc_arena *arena, tc_pose *pose) {
    const tc_piece *piece = pose->piece;
    tc_overhangs found = {0};
    const int *labels = pose->too_steep ? flood_all(arena, pose, &found) : NULL;
    if (pose->cut_is_steep && piece->rim.count > 0)
        TC_PUSH(arena, found,
                (tc_overhang){TC_STEEP, tc_extent3(piece->rim, pose->build.up),
                              .ends = {piece->rim.at[0], piece->rim.at[0]}, .area = piece->cut_area,
                              .sine = fmin(1, v3_dot(piece->cut.normal, pose->build.up)),
                              .supported = true});
    pose->overhangs = found;
    pose->spanned = (tc_ints){0};
    pose->overhang_of = labels;
}

// A tip that lies on edges only marks the last of them.
void tc_add_edges_and_tips(tc_arena *arena, tc_pose *pose) {
    int first = pose->overhangs.count;
    tc_overhangs found = pose->overhangs;
    tc_find_keels(arena, pose, &found);
    tc_tips tips = tc_hanging_tips(arena, pose);
    double hair = pose->piece->solid->hair;
    tc_box_tree edges = index_edges(arena, found, tips.count > 0 ? first : found.count, hair);
    tc_ints near = {0};
    for (const tc_tip *tip = tips.at; tip < TC_END(tips) && !tc_exhausted(arena); tip++) {
        if (is_foot_of_steep_region(pose, tip))
            continue;
        tc_find_boxes(arena, &edges, box_around(tip->point, 0), (tc_vec3){0, 0, 0}, &near);
        int edge = -1;
        for (int k = 0; k < near.count; k++) {
            const tc_vec3 *ends = found.at[first + near.at[k]].ends;
            if (v3_segment_distance(tip->point, ends[0], ends[1]) < hair)
                edge = tc_max(edge, first + near.at[k]);
        }
        if (edge >= 0)
            found.at[edge].has_tip = true;
        else
            TC_PUSH(arena, found,
                    (tc_overhang){TC_TIP, range_around(v3_dot(tip->point, pose->build.up), 0),
                                  .ends = {tip->point, tip->point}, .supported = true});
    }
    pose->overhangs = found;
}
