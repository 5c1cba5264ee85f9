#include "io/package.h"

#include <limits.h>
#include <stdlib.h>

enum {
    MOST_MEMBERS = 100000,
    /// A mesh in XML packs to a fifth or a tenth, and the most regular ones to a thirtieth.
    MOST_EXPANSION = 100,
    FREE_BYTES = 16 << 20, ///< that any archive may unpack to
    MOST_DEPTH = 64,
    MOST_TAG_BYTES = 4 << 20, ///< expat holds a tag whole, and scans it again with each chunk
    CHUNK_BYTES = 1 << 17
};

static int compare_members(const void *a, const void *b) {
    return tc_compare_caseless(((const tc_member *)a)->name, ((const tc_member *)b)->name);
}

static bool list_members(tc_package *p) {
    zip_int64_t count = p->call.zip_get_num_entries(p->archive, 0);
    if (count > MOST_MEMBERS)
        return tc_fail(p->error, TC_ERROR_FORMAT,
                       "the archive has too many members: the limit is %d", MOST_MEMBERS);
    for (int i = 0; i < count; i++) {
        zip_stat_t status;
        if (p->call.zip_stat_index(p->archive, (zip_uint64_t)i, ZIP_FL_ENC_RAW, &status) == 0)
            TC_PUSH(
                p->arena, p->members,
                (tc_member){bytes_of_string(status.name + (*status.name == '/')), i, status.size});
    }
    if (p->members.count > 0)
        qsort(p->members.at, (size_t)p->members.count, sizeof *p->members.at, compare_members);
    for (int i = 1; i < p->members.count; i++)
        if (compare_members(&p->members.at[i - 1], &p->members.at[i]) == 0)
            return tc_fail(p->error, TC_ERROR_FORMAT, "the archive has two members named %s",
                           tc_excerpt_of(p->members.at[i].name).chars);
    return !tc_exhausted(p->arena);
}

bool tc_package_open(tc_arena *arena, tc_bytes bytes, tc_package *package, tc_error *error) {
    *package = (tc_package){arena, error, .allowance = FREE_BYTES + MOST_EXPANSION * bytes.count};
    if (!tc_find_libraries(&package->call, error))
        return false;
    zip_error_t cause = {0};
    zip_source_t *source = package->call.zip_source_buffer_create(bytes.at, bytes.count, 0, &cause);
    package->archive =
        source ? package->call.zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (package->archive)
        return list_members(package);
    package->call.zip_source_free(source);
    if (cause.zip_err == ZIP_ER_MEMORY)
        tc_exhaust(arena);
    return tc_fail(error, TC_ERROR_FORMAT, "this zip archive is damaged or cut short");
}

void tc_package_close(tc_package *package) {
    if (package->archive)
        package->call.zip_discard(package->archive);
    package->archive = NULL;
}

static const tc_member *find_exactly(const tc_package *p, tc_bytes name) {
    return p->members.count == 0
               ? NULL
               : bsearch(&(tc_member){.name = name}, p->members.at, (size_t)p->members.count,
                         sizeof(tc_member), compare_members);
}

const tc_member *tc_package_find(const tc_package *package, const char *path) {
    path += *path == '/';
    const tc_member *member = find_exactly(package, bytes_of_string(path));
    unsigned char plain[PATH_MAX];
    size_t length = 0;
    for (; !member && *path && length < sizeof plain; path++) {
        bool escaped = *path == '%' && path[1] && path[2];
        plain[length++] =
            (unsigned char)(escaped ? strtol((char[]){path[1], path[2], 0}, NULL, 16) : *path);
        path += escaped ? 2 : 0;
    }
    return member ? member : find_exactly(package, (tc_bytes){plain, length});
}

static bool fail_in(const tc_package *p, const tc_member *member, const char *cause) {
    return tc_fail(p->error, TC_ERROR_FORMAT, "%s: %s", tc_excerpt_of(member->name).chars, cause);
}

/// A member that is being unpacked.
typedef struct {
    tc_package *package;
    const tc_member *member;
    zip_file_t *file;
    size_t unpacked, parsed;
} source;

static bool open_source(tc_package *p, const tc_member *member, source *s) {
    *s = (source){p, .member = member};
    if (member->size > p->allowance)
        return tc_fail(
            p->error, TC_ERROR_FORMAT,
            "%s unpacks to too much: the limit is %d MiB and %d times the archive's size",
            tc_excerpt_of(member->name).chars, FREE_BYTES >> 20, MOST_EXPANSION);
    p->allowance -= member->size;
    s->file = p->call.zip_fopen_index(p->archive, (zip_uint64_t)member->index, 0);
    return s->file || fail_in(p, member, p->call.zip_strerror(p->archive));
}

/// Returns the number of bytes, which is 0 at the end, or -1. A checksum is tested at the end.
static long unpack(source *s, void *into, size_t room) {
    zip_int64_t count = s->package->call.zip_fread(s->file, into, room);
    s->unpacked += count > 0 ? (size_t)count : 0;
    if (count >= 0 && s->unpacked <= s->member->size)
        return (long)count;
    fail_in(s->package, s->member,
            count < 0 ? s->package->call.zip_file_strerror(s->file)
                      : "it unpacks to more than the archive says");
    return -1;
}

bool tc_package_read(tc_package *package, const tc_member *member, size_t most, tc_bytes *bytes) {
    source s;
    if (member->size > most)
        return fail_in(package, member, "it is too large");
    unsigned char *all = TC_NEW(package->arena, unsigned char, member->size + 1);
    if (!all || !open_source(package, member, &s))
        return false;
    long count = 1;
    while (count > 0)
        count = unpack(&s, all + s.unpacked, member->size + 1 - s.unpacked);
    package->call.zip_fclose(s.file);
    *bytes = (tc_bytes){all, s.unpacked};
    return count == 0;
}

typedef struct {
    tc_package *package;
    XML_Parser parser;
    tc_element_reader *reader;
    void *context;
    int depth, wanted; ///< of the next element, and the greatest that the reader is told of
    bool failed;
} parsing;

static void stop(parsing *x) {
    x->failed = true;
    x->package->call.XML_StopParser(x->parser, XML_FALSE);
}

static void enter_element(void *state, const char *name, const char **attributes) {
    parsing *x = state;
    if (x->failed)
        return;
    if (x->depth == MOST_DEPTH)
        x->failed = !tc_fail(x->package->error, TC_ERROR_FORMAT,
                             "its elements nest too deeply: the limit is %d", MOST_DEPTH);
    else if (x->depth <= x->wanted)
        x->wanted = x->depth + x->reader(x->context, x->depth, name, attributes, &x->failed);
    x->depth++;
    if (x->failed || tc_exhausted(x->package->arena))
        stop(x);
}

static void leave_element(void *state, const char *name) {
    (void)name;
    ((parsing *)state)->depth--;
}

/// Only a document type can declare entities, which may expand without end or name other files.
static void refuse_type(void *state, const char *name, const char *system, const char *id,
                        int has_subset) {
    (void)name, (void)system, (void)id, (void)has_subset;
    parsing *x = state;
    tc_fail(x->package->error, TC_ERROR_FORMAT,
            "a document type, with its entities, is not allowed here");
    stop(x);
}

static bool fail_at_line(const parsing *x, const tc_member *member, const char *cause) {
    const tc_package *p = x->package;
    tc_error own = p->error ? *p->error : (tc_error){0};
    return tc_fail(p->error, TC_ERROR_FORMAT, "%s, line %lu: %s", tc_excerpt_of(member->name).chars,
                   (unsigned long)p->call.XML_GetCurrentLineNumber(x->parser),
                   cause ? cause : own.message);
}

static bool feed(parsing *x, source *s) {
    const tc_libraries *call = &x->package->call;
    for (long count = 1; count > 0;) {
        void *buffer = call->XML_GetBuffer(x->parser, CHUNK_BYTES);
        if (buffer && (count = unpack(s, buffer, CHUNK_BYTES)) < 0)
            return false;
        if (!buffer || call->XML_ParseBuffer(x->parser, (int)count, count == 0) != XML_STATUS_OK) {
            enum XML_Error code = call->XML_GetErrorCode(x->parser);
            if (code == XML_ERROR_NO_MEMORY)
                tc_exhaust(x->package->arena);
            return fail_at_line(x, s->member, x->failed ? NULL : call->XML_ErrorString(code));
        }
        XML_Index parsed = call->XML_GetCurrentByteIndex(x->parser);
        s->parsed = parsed > 0 ? (size_t)parsed : s->parsed;
        if (s->unpacked - s->parsed > MOST_TAG_BYTES)
            return fail_at_line(x, s->member, "a tag is too long: the limit is 4 MiB");
    }
    return true;
}

bool tc_package_parse(tc_package *package, const tc_member *member, tc_element_reader *reader,
                      void *context) {
    source s;
    if (!open_source(package, member, &s))
        return false;
    const tc_libraries *call = &package->call;
    parsing x = {package, call->XML_ParserCreate(NULL), reader, .context = context};
    if (x.parser) {
        call->XML_SetUserData(x.parser, &x);
        call->XML_SetElementHandler(x.parser, enter_element, leave_element);
        call->XML_SetStartDoctypeDeclHandler(x.parser, refuse_type);
    } else {
        tc_exhaust(package->arena);
    }
    bool parsed = x.parser && feed(&x, &s);
    call->XML_ParserFree(x.parser);
    call->zip_fclose(s.file);
    return parsed;
}

const char *tc_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (**attributes == *name && strcmp(*attributes, name) == 0)
            return attributes[1];
    return "";
}
