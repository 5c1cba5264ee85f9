// Reads an STL in stretches. While one is welded, spare threads read the next.
#include "base/parallel.h"
#include "read/stl.h"

typedef struct {
    const tc_stream *stream;
    tc_stretch_reader *reader;
    tc_intake *intake;
    tc_stretch *sum;
    tc_desk *desks;
    bool taken; ///< whether the intake has refused nothing
} relay;

static void read_stretch(tc_arena *unused, void *context, int index) {
    (void)unused;
    const relay *r = context;
    tc_desk *desk = &r->desks[index % TC_MOST_AHEAD];
    desk->stretch = (tc_stretch){0};
    r->reader(desk, r->stream, index);
}

bool tc_clear_desk(tc_desk *desk, tc_intake *intake) {
    bool taken = !tc_exhausted(&desk->arena) && tc_take_in(intake, desk->surface);
    desk->surface.points.count = desk->surface.corners.count = desk->spellings.count = 0;
    return taken;
}

static bool take_stretch(void *context, int index) {
    relay *r = context;
    tc_desk *desk = &r->desks[index % TC_MOST_AHEAD];
    r->sum->is_read = desk->stretch.is_read;
    if (!desk->stretch.is_read)
        return false;
    r->sum->end = desk->stretch.end;
    r->sum->lines += desk->stretch.lines;
    tc_join_precision(&r->sum->precision, desk->stretch.precision);
    return r->taken = tc_clear_desk(desk, r->intake);
}

bool tc_read_stretches(const tc_stream *stream, int count, tc_stretch_reader *reader,
                       tc_intake *intake, tc_stretch *sum) {
    tc_arena scratch = tc_scratch(intake->reading->scratch);
    int desks = tc_min(TC_MOST_AHEAD, count);
    relay r = {stream, reader, intake, sum, TC_NEW(&scratch, tc_desk, desks), true};
    sum->is_read = true;
    tc_run_ahead(&scratch, read_stretch, take_stretch, &r, count,
                 &(tc_crew){.size = intake->reading->options->threads});
    for (int i = 0; r.desks && i < desks; i++)
        tc_arena_adopt(&scratch, &r.desks[i].arena);
    tc_arena_free(&scratch);
    return r.taken && !tc_exhausted(&scratch);
}
