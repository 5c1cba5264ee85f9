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
    CHUNK_BYTES = 2 << 20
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
    *package =
        (tc_package){arena, error, .allowance = FREE_BYTES + MOST_EXPANSION * (uint64_t)bytes.count,
                     .crew.size = 1};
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

bool tc_package_holds(const tc_package *package, const char *ending) {
    size_t length = strlen(ending);
    for (const tc_member *m = package->members.at; m < TC_END(package->members); m++)
        if (m->name.count >= length &&
            tc_is_among(bytes_after(m->name, m->name.count - length), ending))
            return true;
    return false;
}

static bool fail_in(const tc_package *p, const tc_member *member, const char *cause) {
    return tc_fail(p->error, TC_ERROR_FORMAT, "%s: %s", tc_excerpt_of(member->name).chars, cause);
}

/// A member that is being unpacked.
typedef struct {
    const tc_libraries *call;
    const tc_member *member;
    zip_file_t *file;
    uint64_t unpacked;
    const char *fault; ///< NULL if there is none
} source;

static bool open_source(tc_package *p, const tc_member *member, source *s) {
    *s = (source){&p->call, .member = member};
    if (member->size > p->allowance)
        return tc_fail(
            p->error, TC_ERROR_FORMAT,
            "%s unpacks to too much: the limit is %d MiB and %d times the archive's size",
            tc_excerpt_of(member->name).chars, FREE_BYTES >> 20, MOST_EXPANSION);
    p->allowance -= member->size;
    s->file = p->call.zip_fopen_index(p->archive, (zip_uint64_t)member->index, 0);
    return s->file || fail_in(p, member, p->call.zip_strerror(p->archive));
}

/// Fills `room`, unless the member ends or has a fault. Its checksum is tested at its end.
static tc_bytes unpack(source *s, unsigned char *into, size_t room) {
    size_t filled = 0;
    zip_int64_t count = 1;
    while (filled < room && (count = s->call->zip_fread(s->file, into + filled, room - filled)) > 0)
        filled += (size_t)count;
    s->unpacked += filled;
    if (count < 0 || s->unpacked > s->member->size)
        s->fault = count < 0 ? s->call->zip_file_strerror(s->file)
                             : "it unpacks to more than the archive says";
    return (tc_bytes){into, filled};
}

static bool close_source(const tc_package *p, const source *s) {
    bool sound = !s->fault || fail_in(p, s->member, s->fault);
    p->call.zip_fclose(s->file);
    return sound;
}

bool tc_package_read(tc_package *package, const tc_member *member, size_t most, tc_bytes *bytes) {
    source s;
    if (member->size > most)
        return fail_in(package, member, "it is too large");
    unsigned char *all = TC_NEW(package->arena, unsigned char, member->size + 1);
    if (!all || !open_source(package, member, &s))
        return false;
    *bytes = unpack(&s, all, (size_t)member->size + 1);
    return close_source(package, &s);
}

typedef struct {
    tc_package *package;
    XML_Parser parser;
    tc_element_reader *reader;
    void *context;
    int depth, wanted; ///< of the next element, and the greatest that the reader is told of
    bool failed;
    source source;
    tc_bytes chunk, next; ///< the one that is being parsed, and the one that is being unpacked
    unsigned char *spare; ///< for the second
    size_t room, fed, parsed;
    const char *fault;      ///< in the XML, unless the reader has failed
    unsigned char text[64]; ///< for the package's `text_reader`
    size_t text_length;
} parsing;

static void stop(parsing *x) {
    x->failed = true;
    x->package->call.XML_StopParser(x->parser, XML_FALSE);
}

static void gather_text(void *state, const char *text, int length) {
    parsing *x = state;
    for (int i = 0; i < length && x->text_length < sizeof x->text; i++)
        if (x->text_length > 0 || (unsigned char)text[i] > ' ')
            x->text[x->text_length++] = (unsigned char)text[i];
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
    if (x->package->text_reader)
        x->package->call.XML_SetCharacterDataHandler(x->parser, gather_text);
    if (x->failed || tc_exhausted(x->package->arena))
        stop(x);
}

static void leave_element(void *state, const char *name) {
    (void)name;
    parsing *x = state;
    x->depth--;
    if (!x->package->text_reader)
        return;
    x->package->text_reader(x->context, tc_trim((tc_bytes){x->text, x->text_length}));
    x->package->text_reader = NULL;
    x->package->call.XML_SetCharacterDataHandler(x->parser, NULL);
    x->text_length = 0;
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

static bool fail_at_line(const parsing *x) {
    const tc_package *p = x->package;
    tc_error own = x->failed && p->error ? *p->error : (tc_error){0};
    return tc_fail(
        p->error, TC_ERROR_FORMAT, "%s, line %lu: %s", tc_excerpt_of(x->source.member->name).chars,
        (unsigned long)p->call.TC_XML_LINE(x->parser), x->failed ? own.message : x->fault);
}

static void parse_chunk(parsing *x) {
    const tc_libraries *call = &x->package->call;
    if (call->XML_Parse(x->parser, (const char *)x->chunk.at, (int)x->chunk.count,
                        x->chunk.count < x->room) != XML_STATUS_OK) {
        enum XML_Error code = call->XML_GetErrorCode(x->parser);
        if (code == XML_ERROR_NO_MEMORY)
            tc_exhaust(x->package->arena);
        x->fault = call->XML_ErrorString(code);
        return;
    }
    int64_t parsed = call->TC_XML_BYTE(x->parser);
    x->parsed = parsed > 0 ? (size_t)parsed : x->parsed;
    x->fed += x->chunk.count;
    if (x->chunk.count == x->room && x->fed - x->parsed > MOST_TAG_BYTES)
        x->fault = "a tag is too long: the limit is 4 MiB";
}

/// One chunk is parsed while the next is unpacked. Only the first task uses the package's arena.
static void take_turn(tc_arena *unused, void *context, int task) {
    (void)unused;
    parsing *x = context;
    if (task == 0)
        parse_chunk(x);
    else
        x->next = unpack(&x->source, x->spare, x->room);
}

static void feed(parsing *x, tc_arena *scratch) {
    unsigned char *buffers = TC_NEW(scratch, unsigned char, 2 * x->room);
    x->next = buffers ? unpack(&x->source, buffers, x->room) : (tc_bytes){0};
    for (bool goes_on = true; goes_on && !x->fault && !x->source.fault && !tc_exhausted(scratch);) {
        x->chunk = x->next;
        x->spare = x->chunk.at == buffers ? buffers + x->room : buffers;
        goes_on = x->chunk.count == x->room;
        tc_run_tasks(scratch, take_turn, x, goes_on ? 2 : 1, &x->package->crew);
    }
}

bool tc_package_parse(tc_package *package, const tc_member *member, tc_element_reader *reader,
                      void *context) {
    const tc_libraries *call = &package->call;
    parsing x = {package, .reader = reader, .context = context,
                 .room = member->size < CHUNK_BYTES ? (size_t)member->size + 1 : CHUNK_BYTES};
    if (!open_source(package, member, &x.source))
        return false;
    tc_arena scratch = tc_scratch(package->arena);
    x.parser = call->XML_ParserCreate(NULL);
    if (x.parser) {
        call->XML_SetUserData(x.parser, &x);
        call->XML_SetElementHandler(x.parser, enter_element, leave_element);
        call->XML_SetStartDoctypeDeclHandler(x.parser, refuse_type);
        feed(&x, &scratch);
    } else {
        tc_exhaust(&scratch);
    }
    bool parsed = !x.fault || fail_at_line(&x);
    call->XML_ParserFree(x.parser);
    tc_arena_free(&scratch);
    return close_source(package, &x.source) && parsed && !tc_exhausted(&scratch);
}
