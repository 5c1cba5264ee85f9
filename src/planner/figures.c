#include "planner/figures.h"

#include "joint/lap.h"

static tc_polyhedron narrowed(tc_arena *arena, tc_polyhedron cell, tc_plane plane) {
    tc_plane *planes = TC_NEW(arena, tc_plane, cell.count + 1);
    if (!planes)
        return cell;
    for (int i = 0; i < cell.count; i++)
        planes[i] = cell.planes[i];
    planes[cell.count] = plane;
    return (tc_polyhedron){planes, cell.count + 1};
}

static void assemble(tc_arena *arena, const tc_tree *tree, tc_polyhedron cell, tc_assembly *all) {
    if (tree_is_leaf(tree)) {
        TC_PUSH(arena, all->pieces, (tc_assembly_piece){cell, tree->outcome.up});
        return;
    }
    tc_assembly_cut cut = {tree->cut, cell, .shaves = tree->role == TC_CUT_SHAVE};
    if (tree->lap) {
        cut.lap_depth = tree->lap->depth;
        cut.spigot = tree->lap->spigot;
        cut.socket_wall = tree->lap->wall;
    }
    TC_PUSH(arena, all->cuts, cut);
    for (int side = 0; side < 2 && tree->sides[side]; side++)
        assemble(arena, tree->sides[side], narrowed(arena, cell, tree_plane(tree, side)), all);
}

/// What the layers of a leaf, or the joint of a cut, leave of a section's strength.
static double factor_of(const tc_gauge *gauge, const tc_tree *node, tc_load_case load) {
    tc_vec3 normal = tree_is_leaf(node) ? node->outcome.up : node->cut.normal;
    double (*factor)(const tc_profile *, tc_load_case, double) =
        tree_is_leaf(node) ? tc_layer_factor : tc_glue_factor;
    double cosine = v3_dot(normal, gauge->axis), to_limb = sqrt(fmax(0, 1 - cosine * cosine));
    return fmin(factor(gauge->profile, load, cosine),
                node->crosses_limb ? factor(gauge->profile, load, to_limb) : INFINITY);
}

/// The beam knows only its own axis, and so nothing of limbs.
static void weaken_by_limbs(const tc_gauge *gauge, const tc_tree *tree, tc_load_case load,
                            tc_strength *weakest) {
    if (tree->crosses_limb && factor_of(gauge, tree, load) < weakest->ratio)
        *weakest = (tc_strength){factor_of(gauge, tree, load),
                                 tree_is_leaf(tree) ? TC_LIMITED_BY_LAYERS : TC_LIMITED_BY_JOINT,
                                 tree->limb};
    for (int side = 0; side < 2 && tree->sides[side]; side++)
        weaken_by_limbs(gauge, tree->sides[side], load, weakest);
}

tc_strength tc_tree_strength(tc_arena *arena, const tc_gauge *gauge, const tc_tree *tree,
                             tc_load_case load) {
    tc_arena scratch = tc_scratch(arena);
    tc_assembly all = {0};
    assemble(&scratch, tree, (tc_polyhedron){0}, &all);
    tc_strength strength = tc_exhausted(arena)
                               ? (tc_strength){0}
                               : tc_strength_of(&scratch, gauge->beam, &all, gauge->profile, load);
    tc_arena_free(&scratch);
    weaken_by_limbs(gauge, tree, load, &strength);
    return strength;
}

/// The share of a section's strength that the tree's weakest layers or joint leave.
static double weakest_plane(const tc_gauge *gauge, const tc_tree *tree) {
    double least = !tree_is_leaf(tree) && tree->role > TC_CUT_LENGTH
                       ? INFINITY
                       : factor_of(gauge, tree, gauge->profile->load);
    for (int side = 0; side < 2 && tree->sides[side]; side++)
        least = fmin(least, weakest_plane(gauge, tree->sides[side]));
    return least;
}

static bool parts_off_less(const tc_tree *tree, double least_volume) {
    for (int side = 0; side < 2 && tree->sides[side]; side++)
        if ((tree->role == TC_CUT_JOINT && tree->sides[side]->outcome.volume < least_volume) ||
            parts_off_less(tree->sides[side], least_volume))
            return true;
    return false;
}

bool tc_has_sliver(const tc_tree *tree, double fraction) {
    return parts_off_less(tree, fraction * tree->outcome.volume);
}

double tc_handwork(const tc_profile *profile, const tc_tree *tree) {
    tc_counts t = tc_counts_of(tree);
    return (t.cuts[TC_CUT_JOINT] + t.cuts[TC_CUT_LENGTH]) * profile->glue_minutes +
           t.supported * profile->support_minutes;
}

tc_figures tc_figures_of(tc_arena *arena, const tc_gauge *gauge, const tc_tree *tree) {
    const tc_profile *profile = gauge->profile;
    const tc_outcome *all = &tree->outcome;
    tc_counts counts = tc_counts_of(tree);
    tc_figures f = {.kind = tc_tree_kind(tree),
                    .pieces = tree->pieces,
                    .fits = tree->fits,
                    .support_free = all->support_free,
                    .support = outcome_burden(all),
                    .is_cut = counts.cuts[TC_CUT_JOINT] > 0,
                    .is_cut_across = counts.cuts[TC_CUT_JOINT] > counts.lengthwise,
                    .is_in_lengths = counts.cuts[TC_CUT_LENGTH] > 0,
                    .is_shaved = counts.cuts[TC_CUT_SHAVE] > 0,
                    .strength = gauge->beam && !tree_is_leaf(tree)
                                    ? tc_tree_strength(arena, gauge, tree, profile->load).ratio
                                    : fmin(1, weakest_plane(gauge, tree)),
                    .stands = true,
                    .relies = all->relies,
                    .has_sliver = tc_has_sliver(tree, profile->min_piece_fraction),
                    .overhang = tc_whole_degrees(all->overhang),
                    .steep_area = all->steep_area,
                    .contact_area = all->contact_area,
                    .height = all->height};
    f.flawed = all->flaws || (f.has_sliver && !f.support_free);

    tc_arena scratch = tc_scratch(arena);
    tc_trees leaves = tc_leaves(&scratch, tree);
    TC_LIST(tc_workload) work = {0};
    for (int i = 0; i < leaves.count; i++) {
        f.stands &= tc_stands(gauge->axis, leaves.at[i]->outcome.up);
        TC_PUSH(&scratch, work, leaves.at[i]->work);
    }
    f.minutes =
        tc_print_cost_of(work.at, NULL, work.count, profile).minutes + tc_handwork(profile, tree);
    tc_arena_free(&scratch);
    return f;
}
