#include "cli/batch/line.h"

#include "cli/folder.h"
#include "terracut/report.h"

#include <cJSON.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

digest digest_more(digest sum, const void *bytes, size_t size) {
    for (const unsigned char *at = bytes; size > 0; size--)
        sum = (sum ^ *at++) * UINT64_C(0x100000001b3);
    return sum;
}

digest digest_of(const char *text) {
    return digest_more(EMPTY_DIGEST, text, strlen(text));
}

void add_tally(tally *sum, tally more) {
    sum->lines += more.lines;
    sum->failed += more.failed;
    sum->out_of_reach += more.out_of_reach;
    sum->need_support += more.need_support;
    for (tc_kind kind = TC_UPRIGHT; kind <= TC_GENERAL; kind++)
        sum->support_free[kind] += more.support_free[kind];
}

void add_outcome(outcome *sum, outcome more) {
    add_tally(&more.tally, sum->tally);
    more.stamp.export += sum->stamp.export;
    *sum = more;
}

const char *error_code(tc_status status) {
    switch (status) {
    case TC_ERROR_FILE:
        return "file";
    case TC_ERROR_FORMAT:
        return "format";
    case TC_ERROR_MESH:
        return "mesh";
    case TC_ERROR_MEMORY:
        return "memory";
    default:
        return "no_plan";
    }
}

static cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static const char *text_in(const cJSON *root, const char *object, const char *key) {
    return cJSON_GetStringValue(member(member(root, object), key));
}

static cJSON *batch_of(cJSON *root) {
    cJSON *batch = member(root, "batch");
    return batch ? batch : cJSON_AddObjectToObject(root, "batch");
}

static bool add_to_batch(cJSON *root, const char *key, const char *text) {
    return cJSON_AddStringToObject(batch_of(root), key, text);
}

static bool add_digest(cJSON *root, const char *key, digest value) {
    char hex[2 * sizeof value + 1];
    snprintf(hex, sizeof hex, "%016" PRIx64, value);
    return add_to_batch(root, key, hex);
}

/// `source.file` has '?' for each byte that is not UTF-8, which would make two names one.
static bool add_exact_path(cJSON *root, const char *path) {
    const char *shown = text_in(root, "source", "file");
    if (shown && strcmp(shown, path) == 0)
        return true;
    char *hex = calloc(strlen(path) + 1, 2);
    for (size_t i = 0; hex && path[i]; i++)
        snprintf(hex + 2 * i, 3, "%02x", (unsigned char)path[i]);
    bool added = hex && add_to_batch(root, "path_hex", hex);
    free(hex);
    return added;
}

static bool add_body(cJSON *root, subject part) {
    cJSON *source = member(root, "source");
    return (part.body == 0 || member(source, "body") ||
            cJSON_AddNumberToObject(source, "body", part.body)) &&
           (part.bodies == 0 || cJSON_AddNumberToObject(batch_of(root), "bodies", part.bodies));
}

/// Prints `root` on one line if it is `complete`, and frees it.
static char *finish(cJSON *root, bool complete, subject part) {
    char *printed = complete && add_body(root, part) && add_exact_path(root, part.path)
                        ? cJSON_PrintUnformatted(root)
                        : NULL;
    cJSON_Delete(root);
    size_t size = printed ? strlen(printed) + 2 : 0;
    char *line = printed ? malloc(size) : NULL;
    if (line)
        snprintf(line, size, "%s\n", printed);
    cJSON_free(printed);
    return line;
}

char *plan_line(subject part, const char *json, stamp made_from, const char *folder) {
    cJSON *root = cJSON_Parse(json);
    return finish(root,
                  root && add_digest(root, "content", made_from.content) &&
                      add_digest(root, "settings", made_from.settings) &&
                      (!folder || (add_to_batch(root, "folder", folder) &&
                                   add_to_batch(root, "out", exporting.out) &&
                                   add_digest(root, "export", made_from.export))),
                  part);
}

char *error_line(subject part, const char *code, const char *message) {
    char *json = tc_failure_json(part.path, code, message, NULL);
    cJSON *root = cJSON_Parse(json);
    free(json);
    return finish(root, root != NULL, part);
}

static digest read_digest(const cJSON *root, const char *key) {
    const char *hex = text_in(root, "batch", key);
    return hex ? strtoull(hex, NULL, 16) : 0;
}

static int count_in(const cJSON *root, const char *object, const char *key) {
    const cJSON *item = member(member(root, object), key);
    return cJSON_IsNumber(item) && item->valueint > 0 ? item->valueint : 0;
}

static bool read_outcome(const cJSON *root, outcome *brief) {
    const char *code = text_in(root, "error", "code"), *name = text_in(root, "plan", "kind");
    *brief = (outcome){
        {.lines = 1, .failed = code != NULL},
        {read_digest(root, "content"), read_digest(root, "settings"), read_digest(root, "export")},
        count_in(root, "source", "body"),
        count_in(root, "batch", "bodies")};
    tally *t = &brief->tally;
    if (code) {
        t->out_of_reach = strcmp(code, "file") == 0 || strcmp(code, "export") == 0;
        return true;
    }
    bool support_free = cJSON_IsTrue(member(member(root, "plan"), "support_free"));
    for (tc_kind kind = TC_UPRIGHT; name && tc_kind_name(kind); kind++) {
        if (strcmp(name, tc_kind_name(kind)) == 0) {
            *(support_free ? &t->support_free[kind] : &t->need_support) = 1;
            return true;
        }
    }
    return false;
}

static char *read_path(const cJSON *root) {
    const char *hex = text_in(root, "batch", "path_hex"), *shown = text_in(root, "source", "file");
    if (!hex)
        return shown ? strdup(shown) : NULL;
    size_t length = strlen(hex) / 2;
    char *path = calloc(length + 1, 1);
    for (size_t i = 0; path && i < length; i++)
        path[i] = (char)strtoul((char[]){hex[2 * i], hex[2 * i + 1], '\0'}, NULL, 16);
    return path;
}

char *read_line(const char *line, size_t length, outcome *brief, char **message) {
    const char *end;
    cJSON *root = cJSON_ParseWithLengthOpts(line, length, &end, false);
    // A power cut can leave a stretch of NULs, which cJSON takes for spaces.
    bool whole = root && end == line + length - 1 && *end == '\n' && !memchr(line, '\0', length);
    char *path = whole && read_outcome(root, brief) ? read_path(root) : NULL;
    const char *cause = path ? text_in(root, "error", "message") : NULL;
    if (message)
        *message = cause ? strdup(cause) : NULL;
    cJSON_Delete(root);
    return path;
}

bool is_torn(const char *line) {
    static const char *const OPENINGS[] = {"{\"format\":\"terracut-plan\"", "{\"source\":{"};
    size_t legible = strcspn(line, "\r\n");
    for (size_t i = 0; i < sizeof OPENINGS / sizeof *OPENINGS; i++)
        if (strncmp(line, OPENINGS[i],
                    legible < strlen(OPENINGS[i]) ? legible : strlen(OPENINGS[i])) == 0)
            return true;
    return false;
}
