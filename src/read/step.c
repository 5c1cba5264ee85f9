// STEP, which the platform turns into a binary STL with Open CASCADE.
#include "io/words.h"
#include "platform/platform.h"
#include "read/formats.h"

enum {
    MOST_STEP_BYTES = 256 << 20
};

bool tc_read_step(tc_stream *stream, tc_intake *intake) {
    tc_reading *r = intake->reading;
    tc_bytes text, stl;
    if (!tc_stream_whole(r->scratch, stream, MOST_STEP_BYTES, &text, r->error))
        return false;
    text = tc_trim(tc_decode_text(r->scratch, text));
    tc_fix_units(r, "A STEP file states its own units.");
    tc_stream mesh;
    intake->must_be_closed = true;
    return !tc_exhausted(r->scratch) && tc_convert_step(r->scratch, text, &stl, r->error) &&
           tc_stream_of(r->scratch, stl, &mesh) && tc_read_stl(&mesh, intake);
}
