// Binary and text STL. Stored normals, names and colours are ignored.
#pragma once

#include "io/decimal.h"
#include "read/formats.h"

/// Text in an 8-bit encoding is never held whole, so it may be larger than any other file, if a
/// size_t can count that far.
#define TC_MOST_TEXT_BYTES ((size_t)(SIZE_MAX > UINT32_MAX ? 8 : 2) << 30)

/// Whether a file that opens with `head` has the size that it would have as a binary STL.
bool tc_has_exact_size(tc_bytes head, size_t size);

/// Whether it has a count of facets where a binary STL does.
bool tc_has_binary_count(tc_bytes bytes);

/// Reads decoded text, into an intake that has been begun.
bool tc_read_text_stl(tc_stream *text, tc_intake *intake);

/// Some facets in a row. A corner is written about six times, mostly close together, so most copies
/// are known again here, where that is cheap, and the welder sees each point about once.
typedef struct {
    bool is_read;
    size_t end; ///< in the stream
    long lines; ///< that end in it
    tc_precision precision;
} tc_stretch;

enum {
    TC_RECALL_BITS = 15,  ///< of a corner's hash, which give it a slot
    TC_POINT_BITS = 20,   ///< a stretch has fewer points than these can count
    TC_SPELLING_WORDS = 8 ///< of eight bytes
};

/// The rest of a line after "vertex", with zeros after it.
typedef struct {
    uint64_t words[TC_SPELLING_WORDS];
} tc_spelling;

/// Where one stretch after another is read, because fresh memory costs more than reading does. It
/// starts as `{0}`, and only one thread uses it at a time.
typedef struct {
    tc_arena arena;
    tc_stream part;
    tc_surface surface;
    TC_LIST(tc_spelling) spellings; ///< of each point of a text; all zeros if it is not known
    /// For each slot, the latest point, with more of its hash above it. It may be out of date.
    uint32_t latest[1 << TC_RECALL_BITS];
    tc_stretch stretch;
} tc_desk;

/// The one of `count` points that probably has this hash, or -1.
static inline int recall(const uint32_t *latest, uint64_t hash, int count) {
    uint32_t point = latest[hash >> (64 - TC_RECALL_BITS)] ^ (uint32_t)(hash >> 32)
                                                                 << TC_POINT_BITS;
    return point < (uint32_t)count ? (int)point : -1;
}

static inline void remember(uint32_t *latest, uint64_t hash, int point) {
    latest[hash >> (64 - TC_RECALL_BITS)] =
        (uint32_t)(hash >> 32) << TC_POINT_BITS | (uint32_t)point;
}

/// Reads stretch number `index` of a stream onto a desk that has been cleared.
typedef void tc_stretch_reader(tc_desk *desk, const tc_stream *stream, int index);

/// Takes in the facets on a desk, and clears them away.
bool tc_clear_desk(tc_desk *desk, tc_intake *intake);

/// Reads `count` stretches on the options' threads, and takes them in, in order, as far as the
/// first that cannot be read. `sum` says whether all were read, and how far they go.
bool tc_read_stretches(const tc_stream *stream, int count, tc_stretch_reader *reader,
                       tc_intake *intake, tc_stretch *sum);
