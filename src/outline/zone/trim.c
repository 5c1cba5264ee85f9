// A trace is searched as one live range of its parameter, which shrinks as edges are found to hide
// it. The likeliest edges come first, so a hidden trace ends after a few, and the crossings among
// hidden traces, of which there can be quadratically many, are never found.
#include "outline/zone/trim.h"

#include "outline/zone/cover.h"
#include "outline/zone/probe.h"

enum {
    FEW_NEARBY = 6,
    MOST_NEARBY = TC_CLUMP_DEPTH + 2,
    UNKNOWN = -1
};

typedef struct {
    tc_arena *arena;
    const tc_border *border;
    tc_forest forest;
    tc_nib nib;
    tc_traces traces;                    ///< of the strand in hand
    const tc_clump *nearby[MOST_NEARBY]; ///< these hold all the edges that may hide any of them
    int nearby_count;
    bool sifts; ///< whether to take care over `nearby`, which does not pay for a single edge
    const tc_border_edge *culprit; ///< the last edge that hid anything
    TC_LIST(tc_range) waiting;     ///< later parts of the trace in hand, the next one last
} trimmer;

static bool is_gone(const trimmer *t, const tc_trace *trace, tc_range live) {
    return !(trace_length(trace, t->nib.tool, live) > t->nib.grain);
}

/// Takes from `live` what `edge` hides. If that is its middle, the later part is left waiting.
/// Returns whether anything was taken.
static bool cut(trimmer *t, const tc_trace *trace, tc_range *live, const tc_border_edge *edge) {
    if (edge == trace->in || edge == trace->out ||
        tame_together(trace_turned(trace), range_around(edge->turned, 0)))
        return false;
    tc_cover cover = tc_cover_of(trace, edge, t->nib.tool);
    tc_range before = *live, hidden = cover.range;
    if (cover.inverted) {
        *live = range_meet(before, hidden);
    } else if (hidden.low < lesser(before.high, hidden.high) && hidden.high > before.low) {
        tc_range earlier = {before.low, hidden.low}, later = {hidden.high, before.high};
        *live = is_gone(t, trace, earlier) ? later : earlier;
        if (!is_gone(t, trace, earlier) && !is_gone(t, trace, later))
            TC_PUSH(t->arena, t->waiting, later);
    }
    if (live->low == before.low && live->high == before.high)
        return false;
    t->culprit = edge;
    return true;
}

static bool cut_by_strand(trimmer *t, const tc_trace *trace, tc_range *live, int index) {
    tc_strand strand = t->border->strands.at[index];
    bool changed = false;
    for (int i = strand.first; i < strand.end && !is_gone(t, trace, *live); i++)
        changed |= cut(t, trace, live, &t->border->edges[i]);
    return changed;
}

static double clearance(const tc_probe *probe, const tc_clump *clump) {
    return probe_may_meet(probe, clump) ? tc_probe_clearance(probe, clump) : INFINITY;
}

static void add_nearby(trimmer *t, const tc_probe *probe, const tc_clump *clump) {
    if (clump && (t->sifts ? isfinite(clearance(probe, clump)) : probe_may_meet(probe, clump)))
        t->nearby[t->nearby_count++] = clump;
}

/// Searches once for all the traces of a strand. It starts with the clumps that branch off on the
/// way to the strand's own, and opens them for as long as few are near.
static void find_nearby(trimmer *t, int strand) {
    const tc_notch *notches = t->border->notches.at,
                   *notch = &notches[t->border->strands.at[strand].notch];
    const tc_clump *own = forest_root(t->forest, *notch), *before = NULL, **nearby = t->nearby;
    if (strand == notch->first && notch->before >= 0)
        before = forest_root(t->forest, notches[notch->before]);
    t->nearby_count = 0;
    if (!own && !before)
        return;
    tc_probe probe = tc_probe_all(t->traces, t->nib.tool);
    add_nearby(t, &probe, before);
    for (const tc_clump *leaf = &t->forest.clumps[t->forest.leaves[strand]]; own && own != leaf;) {
        const tc_clump *first = own + 1, *second = own + own->second;
        add_nearby(t, &probe, leaf < second ? second : first);
        own = leaf < second ? first : second;
    }
    add_nearby(t, &probe, own);
    for (int leaves = 0; t->sifts && leaves < t->nearby_count && t->nearby_count < FEW_NEARBY;) {
        const tc_clump *clump = nearby[leaves];
        if (clump->second == 0) {
            leaves++;
            continue;
        }
        nearby[leaves] = nearby[--t->nearby_count];
        add_nearby(t, &probe, clump + 1);
        add_nearby(t, &probe, clump + clump->second);
    }
}

/// A clump that is still to be searched, as it was judged after so many `cuts`.
typedef struct {
    const tc_clump *clump;
    double clearance;
    int cuts;
} suspect;

typedef struct {
    suspect at[TC_CLUMP_DEPTH + MOST_NEARBY + 1];
    int count;
} suspects;

/// Adds `clump` if it may hide anything, and keeps the entries from `sorted` on with the likeliest
/// last.
static void add_suspect(suspects *stack, int sorted, const tc_probe *probe, const tc_clump *clump,
                        int cuts) {
    suspect new = {clump, clearance(probe, clump), cuts};
    if (!isfinite(new.clearance))
        return;
    int k = stack->count++;
    for (; k > sorted && stack->at[k - 1].clearance < new.clearance; k--)
        stack->at[k] = stack->at[k - 1];
    stack->at[k] = new;
}

/// The first stretch of `live` that no edge hides.
static tc_range search(trimmer *t, const tc_trace *trace, tc_range live) {
    tc_probe probe = tc_probe_part(trace, live, t->nib.tool);
    suspects stack;
    stack.count = 0;
    for (int k = 0; k < t->nearby_count; k++) {
        if (t->sifts || trace->kind == TC_TRACE_EDGE)
            add_suspect(&stack, 0, &probe, t->nearby[k], 0);
        else // they are in the right order, and the first few will cut off most of the trace
            stack.at[stack.count++] = (suspect){t->nearby[k], 0, UNKNOWN};
    }
    for (int cuts = 0; stack.count > 0;) {
        suspect top = stack.at[--stack.count];
        if (top.cuts != cuts && !isfinite(clearance(&probe, top.clump)))
            continue;
        if (top.clump->second != 0) {
            int sorted = stack.count;
            add_suspect(&stack, sorted, &probe, top.clump + 1, cuts);
            add_suspect(&stack, sorted, &probe, top.clump + top.clump->second, cuts);
        } else if (cut_by_strand(t, trace, &live, top.clump->strand)) {
            if (is_gone(t, trace, live))
                break;
            probe = tc_probe_part(trace, live, t->nib.tool);
            cuts++;
        }
    }
    return live;
}

/// Tries the edge that hid the trace before, and the neighbours across a kink.
static tc_range cut_by_guesses(trimmer *t, const tc_trace *trace, tc_range live, tc_strand strand) {
    if (t->culprit && !cut(t, trace, &live, t->culprit))
        t->culprit = NULL;
    const tc_border_edge *edge = trace->out, *edges = t->border->edges, *culprit = t->culprit;
    if (trace->kind != TC_TRACE_EDGE)
        return live;
    if (!is_gone(t, trace, live) && edge->bulge < 0)
        cut(t, trace, &live, edge == &edges[strand.first] ? &edges[strand.before] : edge - 1);
    if (!is_gone(t, trace, live) && edge[1].bulge < 0)
        cut(t, trace, &live, edge + 1);
    t->culprit = culprit;
    return live;
}

static void trim_trace(trimmer *t, tc_sketch *sketch, const tc_trace *trace, int strand) {
    tc_range live = trace->span;
    if (!is_gone(t, trace, live))
        live = cut_by_guesses(t, trace, live, t->border->strands.at[strand]);
    for (;; live = t->waiting.at[--t->waiting.count]) {
        if (t->nearby_count == UNKNOWN && !is_gone(t, trace, live))
            find_nearby(t, strand);
        if (t->nearby_count != 0 && !is_gone(t, trace, live))
            live = search(t, trace, live);
        if (!is_gone(t, trace, live))
            tc_draw(t->arena, sketch, t->nib, trace, live);
        if (t->waiting.count == 0)
            return;
    }
}

tc_sketch tc_trim_strands(tc_arena *arena, const tc_border *border, tc_forest forest, tc_nib nib,
                          int first, int end) {
    tc_arena scratch = tc_scratch(arena);
    int room = 2 * (border->strands.at[end - 1].end - border->strands.at[first].first);
    tc_sketch sketch = {.corners = {TC_NEW(&scratch, tc_corner, room), 0, room}};
    trimmer t = {.arena = &scratch, .border = border, .forest = forest, .nib = nib};
    for (int s = first; s < end && !tc_exhausted(arena); s++) {
        t.traces.count = 0;
        t.nearby_count = UNKNOWN;
        t.sifts = border->strands.at[s].end - border->strands.at[s].first > 1;
        tc_add_traces(&scratch, &t.traces, border, border->strands.at[s], nib.tool);
        int done = 0;
        while (done < t.traces.count && t.nearby_count != 0)
            trim_trace(&t, &sketch, &t.traces.at[done++], s);
        if (done < t.traces.count) // nothing is near, and the trace that found that out is drawn
            tc_draw_on(&scratch, &sketch, nib.tool, &t.traces.at[done], t.traces.count - done);
    }
    sketch = tc_copy_sketch(arena, sketch);
    tc_arena_free(&scratch);
    return sketch;
}
