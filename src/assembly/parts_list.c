#include "assembly/parts_list.h"

#include <stdio.h>

enum {
    ALPHABET = 26
};

/// Gives out names in the order of the leaves.
typedef struct {
    int letters;
    int lengths; ///< of the last letter that are still to come
    int number;  ///< of the last length, or 0 for a piece that is not in lengths
} namer;

/// Whether the tree is one piece, or one that is cut only for the bed.
static bool is_one_letter(const tc_tree *tree) {
    return !tree || tree_is_leaf(tree) ||
           ((tree->role == TC_CUT_LENGTH || tree->role == TC_CUT_SHAVE) &&
            is_one_letter(tree->sides[0]) && is_one_letter(tree->sides[1]));
}

/// Is told of every node, each before its sides.
static void pass(namer *n, const tc_tree *tree) {
    if (n->lengths == 0 && is_one_letter(tree))
        *n = (namer){n->letters + 1, tree->pieces, 0};
    if (tree_is_leaf(tree)) {
        n->number += n->number > 0 || n->lengths > 1;
        n->lengths--;
    }
}

/// A to Z, and then AA, AB and so on. Returns the end.
static char *put_letters(char *at, int letter) {
    if (letter >= ALPHABET)
        at = put_letters(at, letter / ALPHABET - 1);
    *at++ = (char)('A' + letter % ALPHABET);
    *at = 0;
    return at;
}

static void put_name(const namer *n, char name[TC_NAME_ROOM]) {
    char *end = put_letters(name, n->letters - 1);
    if (n->number > 0)
        snprintf(end, (size_t)(name + TC_NAME_ROOM - end), "%d", n->number);
}

typedef struct {
    tc_arena *arena;
    tc_vec3 origin;
    namer names;
    tc_parts_list list;
} lister;

static tc_joint_kind joint_of(const tc_listed_cut *cut) {
    if (cut->role == TC_CUT_SHAVE || cut->role == TC_CUT_APART)
        return TC_NO_JOINT;
    if (cut->lap)
        return TC_LAP;
    return !cut->across ? TC_SEAM : cut_slope(cut) >= 1 ? TC_SCARF : TC_BUTT;
}

static void list_leaf(lister *l, const tc_tree *leaf) {
    tc_listed_piece piece = {.letter = l->names.letters - 1,
                             .outcome = leaf->outcome,
                             .axis = leaf->axis,
                             .stands = fabs(v3_dot(leaf->outcome.up, leaf->axis)) > 0.5};
    put_letters(piece.letters, piece.letter);
    put_name(&l->names, piece.name);
    TC_PUSH(l->arena, l->list.pieces, piece);
}

static void list_tree(lister *l, const tc_tree *tree) {
    if (!tree)
        return;
    pass(&l->names, tree);
    if (tree_is_leaf(tree)) {
        list_leaf(l, tree);
        return;
    }
    tc_parts_list *list = &l->list;
    tc_vec3 point = plane_foot(tree->cut, l->origin), normal = tree->cut.normal;
    if (tree->across)
        point = v3_step(l->origin, tree->axis,
                        -plane_height(tree->cut, l->origin) / v3_dot(normal, tree->axis));
    tc_listed_cut cut = {.plane = tree->cut,
                         .info = {{point.x, point.y, point.z}, {normal.x, normal.y, normal.z}},
                         .role = tree->role,
                         .lap = tc_lap_copy(l->arena, tree->lap),
                         .axis = tree->axis,
                         .across = tree->across,
                         .crosses_limb = tree->crosses_limb};
    cut.joint = joint_of(&cut);
    int first = tree_first_side(tree), start = list->pieces.count,
        middle = start + (tree->sides[first] ? tree->sides[first]->pieces : 0);
    cut.sides[first] = (tc_run){start, middle};
    cut.sides[!first] = (tc_run){middle, start + tree->pieces};
    TC_PUSH(l->arena, list->cuts, cut);
    list->has_objects |= tree->role == TC_CUT_APART;
    list_tree(l, tree->sides[first]);
    list_tree(l, tree->sides[!first]);
}

tc_parts_list tc_list_parts(tc_arena *arena, const tc_tree *tree, tc_vec3 origin) {
    lister l = {arena, .origin = origin};
    list_tree(&l, tree);
    l.list.letters = l.names.letters;
    return l.list;
}
