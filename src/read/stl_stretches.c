// Reads an STL in waves of stretches, which threads share.
#include "base/parallel.h"
#include "read/stl.h"

enum {
    DESKS = 4 ///< more threads would only wait for the welder
};

typedef struct {
    const tc_stream *stream;
    tc_stretch_reader *reader;
    tc_desk *desks;
    int first;
} wave;

static void read_in_wave(tc_arena *unused, void *context, int index) {
    (void)unused;
    const wave *w = context;
    w->desks[index].stretch = (tc_stretch){0};
    w->reader(&w->desks[index], w->stream, w->first + index);
}

bool tc_clear_desk(tc_desk *desk, tc_intake *intake) {
    bool taken = !tc_exhausted(&desk->arena) && tc_take_in(intake, desk->surface);
    desk->surface.points.count = desk->surface.corners.count = desk->spellings.count = 0;
    return taken;
}

bool tc_read_stretches(const tc_stream *stream, int count, tc_stretch_reader *reader,
                       tc_intake *intake, tc_stretch *sum) {
    tc_arena scratch = tc_scratch(intake->reading->scratch);
    int desks = tc_min(DESKS, count);
    wave w = {stream, reader, .desks = TC_NEW(&scratch, tc_desk, desks)};
    tc_crew crew = {.size = intake->reading->options->threads};
    bool taken = w.desks != NULL;
    for (sum->is_read = true; taken && sum->is_read && w.first < count; w.first += desks) {
        int size = tc_min(desks, count - w.first);
        tc_run_tasks(&scratch, read_in_wave, &w, size, &crew);
        for (tc_desk *desk = w.desks; taken && sum->is_read && desk < w.desks + size; desk++) {
            if (tc_exhausted(&desk->arena))
                tc_exhaust(&scratch);
            sum->is_read = desk->stretch.is_read;
            taken = !tc_exhausted(&scratch) && (!sum->is_read || tc_clear_desk(desk, intake));
            if (sum->is_read) {
                sum->end = desk->stretch.end;
                sum->lines += desk->stretch.lines;
                tc_join_precision(&sum->precision, desk->stretch.precision);
            }
        }
    }
    for (int i = 0; w.desks && i < desks; i++)
        tc_arena_free(&w.desks[i].arena);
    tc_arena_free(&scratch);
    return taken;
}
