// Lee and Preparata's funnel. A string that is pulled from any post joins the shortest ring within
// one lap, so its second lap is that ring.
#include "outline/sleeve/sleeve.h"

/// The shortest paths from the apex to the latest post of each wall. Both start with the apex.
typedef struct {
    const tc_sleeve *sleeve;
    struct chain {
        int *posts;
        int first, last;
    } chains[2];
    tc_ints path; ///< the apexes so far, of the second lap only
    int lap;      ///< where that lap starts
} funnel;

static int apex(const funnel *f) {
    return f->chains[0].posts[f->chains[0].first];
}

/// Positive if `post` lies on its own hand of the line through the two posts at `pair`.
static int leaning(const funnel *f, const int *pair, const tc_post *post) {
    return post->hand * tc_orientation(sleeve_post(f->sleeve, pair[0])->at,
                                       sleeve_post(f->sleeve, pair[1])->at, post->at);
}

static void add_post(tc_arena *arena, funnel *f, int index) {
    const tc_post *post = sleeve_post(f->sleeve, index);
    struct chain *own = &f->chains[post->hand > 0], *other = &f->chains[post->hand < 0];
    while (own->last > own->first && leaning(f, own->posts + own->last - 1, post) <= 0)
        own->last--;
    while (own->last == own->first && other->last > other->first &&
           leaning(f, other->posts + other->first, post) < 0) {
        int bend = own->posts[own->first] = other->posts[++other->first];
        if (bend >= f->lap && bend < f->lap + f->sleeve->posts.count)
            TC_PUSH(arena, f->path, bend - f->sleeve->posts.count);
    }
    own->posts[++own->last] = index;
}

tc_ints tc_pull_taut(tc_arena *arena, const tc_sleeve *sleeve) {
    enum {
        MOST_LAPS = 4
    };
    int count = sleeve->posts.count, start = 0;
    while (start + 1 < count && sleeve->posts.at[start].hand == sleeve->posts.at[start + 1].hand)
        start++;
    tc_arena scratch = tc_scratch(arena);
    funnel f = {sleeve, .lap = start + count + 1};
    for (int k = 0; k < 2; k++)
        f.chains[k].posts = TC_NEW(&scratch, int, MOST_LAPS *count + 1);
    if (f.chains[0].posts && f.chains[1].posts) {
        f.chains[0].posts[0] = f.chains[1].posts[0] = start;
        for (int i = 1; i < MOST_LAPS * count && apex(&f) < f.lap + count; i++)
            add_post(arena, &f, start + i);
    }
    tc_arena_free(&scratch);
    return f.path;
}
