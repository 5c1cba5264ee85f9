// One way to build a part, and the check on the mesh that every such way goes through.
#pragma once

#include "planner/view.h"
#include "printability/overhang.h"
#include "terracut/terracut.h"
#include "terrain/terrain.h"

enum {
    TC_KINDS = 4
};

/// What a piece must keep to.
typedef struct {
    double allowance; ///< in radians
    double min_wall, min_base_width;
} tc_rules;

/// What makes an option a last resort.
enum {
    TC_NARROW_BASE = 1, ///< with its supports, a piece stands on less than the least base width
    TC_THIN_WALL = 2,   ///< the cut leaves a skin or a neck under the least wall
    TC_SLIVER = 4,      ///< a piece is too small a share of the part
};

typedef struct {
    tc_vec3 up;
    double height, volume, overhang, support;
    bool support_free;
    unsigned flaws;
} tc_outcome;

typedef struct {
    bool exists;
    tc_kind kind;
    tc_line cut;          ///< in the view; piece 0 is on its left
    tc_outcome pieces[2]; ///< the second only if there is a cut
} tc_option;

static inline int option_pieces(const tc_option *option) {
    return option->kind == TC_COMMON_BASE || option->kind == TC_GENERAL ? 2 : 1;
}

static inline bool option_is_support_free(const tc_option *option) {
    return option->exists && option->pieces[0].support_free &&
           option->pieces[option_pieces(option) - 1].support_free;
}

static inline unsigned option_flaws(const tc_option *option) {
    return option->pieces[0].flaws | option->pieces[1].flaws;
}

static inline double option_support(const tc_option *option) {
    return option->pieces[0].support + option->pieces[1].support;
}

static inline double option_overhang(const tc_option *option) {
    return fmax(option->pieces[0].overhang, option->pieces[1].overhang);
}

tc_piece tc_option_piece(tc_arena *arena, const tc_view *view, const tc_option *option, int index);

/// Whether a piece that rests on a base at `angle` rests on the cut that has it on its left.
bool tc_rests_on_cut(tc_line cut, double angle);

/// Measures all of a resting piece but its support volume.
tc_outcome tc_check_rest(tc_arena *arena, const tc_rest *rest, tc_rules rules);

/// Whether a cut piece is one body for each of the part's. Adds to `flaws` if it is thin.
bool tc_check_cut(tc_arena *arena, const tc_piece *piece, tc_rules rules, unsigned *flaws);

/// Whether `option`, of which the kind, the cut and each `up` are given, is support-free and
/// flawless. If so, its pieces are filled in.
bool tc_check_support_free(tc_arena *arena, const tc_view *view, tc_rules rules, tc_option *option);
