// Binary and text STL. Stored normals, names and colours are ignored.
#pragma once

#include "read/formats.h"

/// Text in an 8-bit encoding is never held whole, so it may be larger than any other file.
#define TC_MOST_TEXT_BYTES ((size_t)8 << 30)

/// Whether a file that opens with `head` has the size that it would have as a binary STL.
bool tc_has_exact_size(tc_bytes head, size_t size);

/// Whether it has a count of facets where a binary STL does.
bool tc_has_binary_count(tc_bytes bytes);

/// Reads decoded text, into an intake that has been begun.
bool tc_read_text_stl(tc_stream *text, tc_intake *intake);
