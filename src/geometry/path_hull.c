// Melkman's on-line hull of a simple path, with a history so that points can be taken off again.
// Two such stacks make a queue. It stands in for the structure of Friedman, Hershberger and
// Snoeyink that section 3.3 of the terrain paper uses, with the same bounds.
#include "geometry/path_hull.h"

#include "geometry/hull.h"
#include "geometry/predicates.h"

/// What a push overwrote.
struct tc_hull_change {
    int bottom, top;
    tc_vec2 at_bottom, at_top;
};

static tc_hull_stack create_stack(tc_arena *arena, int capacity) {
    return (tc_hull_stack){.deque = TC_NEW(arena, tc_vec2, 2 * capacity + 1),
                           .changes = TC_NEW(arena, struct tc_hull_change, capacity),
                           .bottom = capacity,
                           .top = capacity};
}

/// Moves the deque's ends to the slots where `point` belongs. Returns false if the hull holds it.
static bool make_room(tc_hull_stack *stack, tc_vec2 point) {
    const tc_vec2 *deque = stack->deque;
    int bottom = stack->bottom, top = stack->top;
    if (stack->length == 0)
        return true;
    if (stack->length > 1) {
        int after = tc_orientation(deque[top - 1], deque[top], point);
        int before = tc_orientation(deque[bottom], deque[bottom + 1], point);
        if (after >= 0 && before >= 0)
            return top - bottom == 2; // a straight path can only grow longer
        while (top - bottom > 1 && tc_orientation(deque[top - 1], deque[top], point) <= 0)
            top--;
        while (top - bottom > 1 && tc_orientation(deque[bottom], deque[bottom + 1], point) <= 0)
            bottom++;
    }
    stack->bottom = bottom - 1;
    stack->top = top + 1;
    return true;
}

static void push(tc_hull_stack *stack, tc_vec2 point) {
    struct tc_hull_change change = {.bottom = stack->bottom, .top = stack->top};
    bool outside = make_room(stack, point);
    change.at_bottom = stack->deque[stack->bottom];
    change.at_top = stack->deque[stack->top];
    stack->changes[stack->length++] = change;
    if (outside)
        stack->deque[stack->bottom] = stack->deque[stack->top] = point;
}

static void pop(tc_hull_stack *stack) {
    struct tc_hull_change change = stack->changes[--stack->length];
    stack->deque[stack->bottom] = change.at_bottom;
    stack->deque[stack->top] = change.at_top;
    stack->bottom = change.bottom;
    stack->top = change.top;
}

static tc_vec2 stack_extreme(const tc_hull_stack *stack, tc_vec2 direction) {
    int count = tc_max(1, stack->top - stack->bottom);
    return tc_hull_extreme((tc_ring){.at = stack->deque + stack->bottom, .count = count},
                           direction);
}

tc_path_hull tc_path_hull_create(tc_arena *arena, tc_ring ring) {
    return (tc_path_hull){.ring = ring,
                          .rear = create_stack(arena, ring.count + 1),
                          .front = create_stack(arena, ring.count + 1)};
}

void tc_path_hull_slide(tc_path_hull *hull, int first, int last) {
    for (; hull->rear.length > 0 && hull->first < first; hull->first++)
        pop(&hull->rear);
    if (hull->rear.length > 0) {
        while (hull->last < last)
            push(&hull->front, ring_corner(hull->ring, ++hull->last));
        return;
    }
    // The rear is used up and takes over the whole chain. No corner goes through this twice.
    while (hull->front.length > 0)
        pop(&hull->front);
    for (int i = last; i >= first; i--)
        push(&hull->rear, ring_corner(hull->ring, i));
    hull->first = first;
    hull->last = last;
}

tc_vec2 tc_path_hull_extreme(const tc_path_hull *hull, tc_vec2 direction) {
    tc_vec2 rear = stack_extreme(&hull->rear, direction);
    if (hull->front.length == 0)
        return rear;
    tc_vec2 front = stack_extreme(&hull->front, direction);
    return v2_dot(front, direction) > v2_dot(rear, direction) ? front : rear;
}
