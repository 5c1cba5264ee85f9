// Sheets that meet on edges form a complex, and divide space into cells. Round such an edge, each
// sheet faces the same cell as its neighbour does. One cell of a complex is outside it. The others
// are material, unless most of their walls face into them, as those of a covered bore do.
//
// A complex that is closed as it stands is left alone. It is made of whole bodies, which may pass
// through each other, and then its cells mean nothing.
#include "repair/cells.h"

#include "repair/sheets.h"

/// A cell is empty if more than this share of its walls faces into it.
static const double EMPTY_SHARE = 2.0 / 3;

typedef struct {
    tc_measure measure; ///< of its walls, with the volume that they enclose
    double facing_in;   ///< the area of the walls that face into it
    bool has_skin;      ///< whether a wall that is not shallow parts it from the outside
    bool material;
} cell;

typedef struct {
    int outside;       ///< its cell
    double facing_out; ///< the area that faces that cell, less the area that faces away from it
    bool flawed;       ///< whether some edge is run more often one way than the other
} complex;

/// Sheet s has its front in `cell_of[2s]` and its back in `cell_of[2s + 1]`.
typedef struct {
    tc_arena *arena;
    const tc_linked *linked;
    tc_sheets sheets;
    int *cell_of, *complex_of;
    cell *cells;
    complex *complexes;
} partition;

/// Which sheets have an end: an edge at which they do not close by themselves.
static const bool *find_open_sheets(const partition *p) {
    bool *open = TC_NEW(p->arena, bool, p->sheets.count);
    for (int side = 0; open && side < p->linked->surface.corners.count; side++)
        open[p->sheets.of[side / 3]] |= ends_at(p->linked, p->sheets, side);
    return open;
}

/// Replaces `fan` with the sides on an edge, counter-clockwise round the direction of `leader`.
/// Where sheets close by themselves, they may be bodies that pass through each other, and are left
/// out unless the edge needs them.
static void sort_fan(const partition *p, const bool *open, int leader, tc_ranking *fan) {
    bool odd = leads_open_edge(p->linked->around, leader);
    int side = leader;
    fan->count = 0;
    do {
        if (odd || open[p->sheets.of[side / 3]])
            TC_PUSH(p->arena, *fan,
                    (tc_ranked){sheet_angle(&p->linked->surface, p->sheets, leader, side), side});
    } while ((side = p->linked->around[side]) != leader);
    tc_rank(*fan);
}

static void join_cells(partition *p) {
    const tc_surface *surface = &p->linked->surface;
    const bool *open = find_open_sheets(p);
    tc_ranking fan = {0};
    for (int leader = 0; leader < surface->corners.count && !tc_exhausted(p->arena); leader++) {
        if (is_manifold(p->linked->around, leader) || !leads_edge(p->linked->around, leader))
            continue;
        sort_fan(p, open, leader, &fan);
        for (int i = 0, tail = side_tail(surface, leader); i < fan.count; i++) {
            int one = fan.at[i].item, next = fan.at[(i + 1) % fan.count].item;
            tc_join(p->cell_of, 2 * p->sheets.of[one / 3] + (side_tail(surface, one) != tail),
                    2 * p->sheets.of[next / 3] + (side_tail(surface, next) == tail));
            tc_join(p->complex_of, p->sheets.of[one / 3], p->sheets.of[next / 3]);
        }
    }
    for (int i = 0; i < 2 * p->sheets.count; i++) {
        p->cell_of[i] = tc_set_of(p->cell_of, i);
        p->complex_of[i / 2] = tc_set_of(p->complex_of, i / 2);
    }
}

static complex *complex_at(const partition *p, int sheet) {
    return &p->complexes[p->complex_of[sheet]];
}

static void find_flaws(partition *p) {
    for (int side = 0; side < p->linked->surface.corners.count; side++)
        if (ends_at(p->linked, p->sheets, side) || facets_on_edge(p->linked->around, side) % 2)
            complex_at(p, p->sheets.of[side / 3])->flawed |=
                edge_balance(p->linked, side, NULL, 0) != 0;
}

/// Measures the cells. The outside of a complex is the one with a negative volume.
static void find_outsides(partition *p) {
    for (int i = 0; i < 2 * p->sheets.count; i++) {
        const tc_measure *wall = &p->sheets.measures[i / 2];
        p->cells[p->cell_of[i]].measure.area += wall->area;
        p->cells[p->cell_of[i]].measure.volume += i % 2 ? wall->volume : -wall->volume;
        complex_at(p, i / 2)->outside = p->cell_of[i];
    }
    for (int i = 0; i < 2 * p->sheets.count; i++) {
        complex *c = complex_at(p, i / 2);
        if (p->cells[p->cell_of[i]].measure.volume < p->cells[c->outside].measure.volume)
            c->outside = p->cell_of[i];
    }
    for (int i = 0; i < 2 * p->sheets.count; i++)
        if (p->cell_of[i] == complex_at(p, i / 2)->outside)
            complex_at(p, i / 2)->facing_out += (i % 2 ? -1 : 1) * p->sheets.measures[i / 2].area;
}

/// 0 if the complex faces outwards, and 1 if it is inside out or lines a cavity.
static int outer_side(const partition *p, int sheet) {
    return complex_at(p, sheet)->facing_out < 0;
}

/// The film between two walls that lie against each other counts as material.
static void find_material(partition *p, const tc_mending *job) {
    for (int sheet = 0; sheet < p->sheets.count && !job->two_sided; sheet++) {
        int front = 2 * sheet + outer_side(p, sheet);
        int outside = complex_at(p, sheet)->outside;
        if (p->cell_of[front ^ 1] != outside)
            p->cells[p->cell_of[front]].facing_in += p->sheets.measures[sheet].area;
        for (int i = 2 * sheet; i < 2 * sheet + 2; i++)
            p->cells[p->cell_of[i]].has_skin |=
                p->cell_of[i ^ 1] == outside && !is_shallow(&p->sheets.measures[sheet]);
    }
    for (int i = 0; i < 2 * p->sheets.count; i++) {
        cell *c = &p->cells[p->cell_of[i]];
        c->material = p->cell_of[i] != complex_at(p, i / 2)->outside &&
                      (c->has_skin || c->facing_in <= EMPTY_SHARE * c->measure.area ||
                       !encloses_volume(c->measure, job->tolerance));
    }
}

/// On how many of its sides a sheet has material.
static int filled_sides(const partition *p, int sheet) {
    return p->cells[p->cell_of[2 * sheet]].material + p->cells[p->cell_of[2 * sheet + 1]].material;
}

/// A deeper sheet that encloses nothing is more likely a body with a hole. So is a curved one that
/// is larger than all that is to stay.
static bool is_loose(const partition *p, int sheet, double staying) {
    const tc_measure *m = &p->sheets.measures[sheet];
    return filled_sides(p, sheet) == 0 && is_shallow(m) && staying > (is_flat(m) ? 0 : m->area);
}

void tc_keep_skin(tc_arena *arena, tc_mending *job, tc_linked *linked, tc_tally *inner,
                  tc_tally *loose) {
    tc_arena scratch = tc_scratch(arena);
    tc_sheets sheets = tc_wind_sheets(arena, job, linked);
    bool *unwanted = TC_NEW(&scratch, bool, facet_count(&linked->surface));
    partition p = {&scratch,
                   linked,
                   sheets,
                   tc_sets(&scratch, 2 * sheets.count),
                   tc_sets(&scratch, sheets.count),
                   TC_NEW(&scratch, cell, 2 * sheets.count),
                   TC_NEW(&scratch, complex, sheets.count)};
    if (!tc_exhausted(arena)) {
        join_cells(&p);
        find_flaws(&p);
        find_outsides(&p);
        find_material(&p, job);
        double staying = 0;
        for (int sheet = 0; sheet < sheets.count; sheet++)
            staying += is_loose(&p, sheet, INFINITY) ? 0 : sheets.measures[sheet].area;
        for (int facet = 0; facet < facet_count(&linked->surface); facet++) {
            int sheet = sheets.of[facet], filled = filled_sides(&p, sheet);
            if (!complex_at(&p, sheet)->flawed)
                continue;
            unwanted[facet] = filled == 2 || is_loose(&p, sheet, staying);
            if (unwanted[facet]) {
                tally_facet(filled ? inner : loose, &linked->surface, facet);
            } else if (p.cells[p.cell_of[2 * sheet + outer_side(&p, sheet)]].material) {
                turn_over(&linked->surface, facet);
                job->reversed++;
            }
        }
        if (tc_drop_facets(arena, linked, unwanted) == 0)
            tc_relink(arena, linked);
    }
    tc_arena_free(&scratch);
}
