// The core of 3MF takes every mesh for material, so slicers say in their own settings which are
// not. PrusaSlicer gives roles to ranges of an object's triangles. OrcaSlicer and Bambu Studio give
// them to its components.
#include "read/3mf/model.h"

typedef struct {
    tc_model *model;
    tc_object *object; ///< that is being described
    int parts;         ///< of it, so far
    int searches;
    bool is_on_empty_plate; ///< whether a plate is being described, and has nothing on it so far
} parser;

enum {
    /// Parts come in the order of the components. This many that do not are looked for.
    MOST_SEARCHES = 1000
};

static long number_in(const char **attributes, const char *name) {
    long number;
    return tc_parse_integer(bytes_of_string(tc_attribute(attributes, name)), &number) ? number : -1;
}

static tc_role role_named(const char *name) {
    if (!*name || tc_is_among(bytes_of_string(name), "ModelPart normal_part"))
        return TC_MATERIAL;
    return tc_is_among(bytes_of_string(name), "NegativeVolume negative_part") ? TC_NEGATIVE
                                                                              : TC_LEFT_OUT;
}

/// Volumes follow each other without overlap.
static bool add_volume(const parser *p, const char **attributes) {
    tc_model *m = p->model;
    tc_object *object = p->object;
    int64_t first = object->facets.first + (int64_t)number_in(attributes, "firstid");
    int64_t end = object->facets.first + (int64_t)number_in(attributes, "lastid") + 1;
    if (object->volumes.end < m->volumes.count || object->volumes.end == 0)
        object->volumes = (tc_run){m->volumes.count, m->volumes.count};
    bool follows = object->volumes.end > object->volumes.first;
    if (first < (follows ? m->volumes.at[m->volumes.count - 1].facets.end : object->facets.first) ||
        end < first || end > object->facets.end)
        return tc_fail(m->reading->error, TC_ERROR_FORMAT,
                       "a volume does not fit the triangles of object %ld", object->id);
    TC_PUSH(m->reading->scratch, m->volumes, (tc_volume){{(int)first, (int)end}, TC_MATERIAL});
    object->volumes.end = m->volumes.count;
    return true;
}

static bool give_role(parser *p, const char **attributes) {
    tc_run run = p->object->components;
    tc_reference *components = p->model->components.at;
    long id = number_in(attributes, "id");
    tc_role role = role_named(tc_attribute(attributes, "subtype"));
    int place = run.first + p->parts++;
    if (role == TC_MATERIAL)
        return true;
    if ((place >= run.end || components[place].id != id) && p->searches++ < MOST_SEARCHES)
        for (place = run.first; place < run.end && components[place].id != id;)
            place++;
    if (place >= run.end || components[place].id != id)
        return tc_fail(p->model->reading->error, TC_ERROR_FORMAT,
                       "part %ld is no component of object %ld", id, p->object->id);
    components[place].role = role;
    return true;
}

static bool read_element(void *context, int depth, const char *name, const char **attributes,
                         bool *failed) {
    parser *p = context;
    if (depth == 1) {
        p->object = strcmp(name, "object") == 0
                        ? tc_find_object(p->model, p->model->root, number_in(attributes, "id"))
                        : NULL;
        p->parts = 0;
        p->is_on_empty_plate = strcmp(name, "plate") == 0;
        return p->object || p->is_on_empty_plate;
    }
    if (p->is_on_empty_plate && strcmp(name, "model_instance") == 0) {
        p->model->plates++;
        p->is_on_empty_plate = false;
    }
    if (!p->object)
        return depth == 0;
    if (depth == 2 && strcmp(name, "part") == 0)
        *failed = !give_role(p, attributes);
    if (depth == 2 && strcmp(name, "volume") == 0 &&
        p->object->facets.end > p->object->facets.first)
        return !(*failed = !add_volume(p, attributes));
    if (depth == 3) {
        const char *key = tc_attribute(attributes, "key"),
                   *value = tc_attribute(attributes, "value");
        tc_role *role = &p->model->volumes.at[p->model->volumes.count - 1].role;
        if (strcmp(key, "volume_type") == 0)
            *role = role_named(value);
        else if (strcmp(key, "modifier") == 0 && strcmp(value, "1") == 0 && *role == TC_MATERIAL)
            *role = TC_LEFT_OUT;
    }
    return depth == 0;
}

bool tc_read_roles(tc_model *model) {
    static const char *const SETTINGS[] = {"Metadata/Slic3r_PE_model.config",
                                           "Metadata/model_settings.config"};
    for (int i = 0; i < TC_COUNT(SETTINGS); i++) {
        const tc_member *member = tc_package_find(model->package, SETTINGS[i]);
        model->is_project |= member != NULL;
        if (member &&
            !tc_package_parse(model->package, member, read_element, &(parser){.model = model}))
            return false;
    }
    return true;
}
