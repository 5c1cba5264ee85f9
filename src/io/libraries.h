// The functions of libzip and expat that reading a package needs.
//
// A program that was linked with the static library before it could read 3MF names neither of the
// two. So the static library loads them when it meets a package, and all else links them as usual.
#pragma once

#include "base/error.h"

#include <expat.h>
#include <zip.h>

#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209 // which deprecates the others
#define TC_XML_LINE XML_GetCurrentLineNumber64
#define TC_XML_BYTE XML_GetCurrentByteIndex64
#else
#define TC_XML_LINE XML_GetCurrentLineNumber
#define TC_XML_BYTE XML_GetCurrentByteIndex
#endif

// clang-format off
#define TC_ZIP_FUNCTIONS(X) \
    X(zip_source_buffer_create) X(zip_source_free) X(zip_open_from_source) X(zip_discard) \
    X(zip_get_num_entries) X(zip_stat_index) X(zip_fopen_index) X(zip_fread) X(zip_fclose) \
    X(zip_strerror) X(zip_file_strerror)
#define TC_EXPAT_FUNCTIONS(X) \
    X(XML_ParserCreate) X(XML_ParserFree) X(XML_SetUserData) X(XML_SetElementHandler) \
    X(XML_SetStartDoctypeDeclHandler) X(XML_SetCharacterDataHandler) X(XML_Parse) \
    X(XML_StopParser) X(XML_GetErrorCode) X(XML_ErrorString) X(TC_XML_LINE) X(TC_XML_BYTE)
// clang-format on

// NOLINTNEXTLINE(bugprone-macro-parentheses): the name is being declared
#define TC_POINTER_TO(function) __typeof__(function) *function;

typedef struct {
    TC_ZIP_FUNCTIONS(TC_POINTER_TO)
    TC_EXPAT_FUNCTIONS(TC_POINTER_TO)
} tc_libraries;

bool tc_find_libraries(tc_libraries *found, tc_error *error);
