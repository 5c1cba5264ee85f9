// The core specification of 3MF, and its production extension, which lets objects lie in other
// parts.
#include "read/3mf/model.h"

#include <stdlib.h>

typedef enum {
    MODEL,
    RESOURCES,
    BUILD,
    OBJECT,
    MESH,
    SETTINGS,
    VERTICES, ///< from here on, an element has only leaves
    TRIANGLES,
    COMPONENTS
} element;

enum {
    MOST_OPEN = 5 ///< elements: the model, its resources, an object, its mesh and its vertices
};

typedef struct {
    tc_model *model;
    tc_arena *arena;
    tc_error *error;
    const tc_member *part;
    char prefix[32]; ///< of the core's elements, with its colon; mostly there is none
    size_t prefix_length;
    element open[MOST_OPEN];
} parser;

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static bool fail_on(const parser *p, const char *name, const char *value, const char *expected) {
    return tc_fail(p->error, TC_ERROR_FORMAT, "%s must be %s, not \"%s\"", name, expected,
                   tc_excerpt_of(bytes_of_string(value)).chars);
}

/// A value without the blanks round it, of which there seldom are any.
static inline tc_bytes word_of(const char *value) {
    tc_bytes word = {(const unsigned char *)value, 0};
    while (word.at[word.count] > ' ')
        word.count++;
    return word.at[word.count] ? tc_trim(bytes_of_string(value)) : word;
}

static inline bool read_index(const parser *p, const char **attributes, const char *name,
                              long *index) {
    const char *value = tc_attribute(attributes, name);
    return (tc_parse_integer(word_of(value), index) && *index >= 0) ||
           fail_on(p, name, value, "a whole number");
}

/// An extension that the file requires may change what the shape is.
static bool check_extensions(const parser *p, const char **attributes) {
    const char *required = tc_attribute(attributes, "requiredextensions");
    for (const char **a = attributes; *a; a += 2) {
        tc_bytes space = bytes_of_string(a[1]);
        if (strncmp(a[0], "xmlns:", 6) == 0 && tc_is_among(bytes_of_string(a[0] + 6), required) &&
            !tc_contains(space, "/production/") && !tc_contains(space, "/material/") &&
            !tc_contains(space, "/core/") && !tc_contains(space, "/trianglesets/"))
            return tc_fail(
                p->error, TC_ERROR_FORMAT,
                "it requires the extension %s, which terracut does not read: export a plain mesh",
                tc_excerpt_of(bytes_after(space, space.count > 40 ? space.count - 40 : 0)).chars);
    }
    return true;
}

static bool read_root(parser *p, const char *name, const char **attributes) {
    static const char *const UNITS[][2] = {
        {"", "mm"},     {"millimeter", "mm"}, {"micron", "um"}, {"centimeter", "cm"},
        {"inch", "in"}, {"foot", "ft"},       {"meter", "m"}};
    p->prefix_length = (size_t)(local_name(name) - name);
    if (strcmp(local_name(name), "model") != 0 || p->prefix_length >= sizeof p->prefix)
        return fail_on(p, "the root", name, "a model");
    memcpy(p->prefix, name, p->prefix_length);
    const char *given = tc_attribute(attributes, "unit");
    const tc_unit *units = NULL;
    for (int i = 0; i < TC_COUNT(UNITS); i++)
        units = strcmp(given, UNITS[i][0]) == 0 ? tc_unit_named(UNITS[i][1]) : units;
    if (!units)
        return fail_on(p, "the unit", given, "one that 3MF has");
    if (p->part == p->model->root)
        p->model->units = units;
    if (*given && units != p->model->units)
        return fail_on(p, "the unit", given, "that of the root model");
    return check_extensions(p, attributes);
}

static bool read_transform(const parser *p, const char *text, tc_affine *transform) {
    tc_bytes rest = tc_trim(bytes_of_string(text));
    *transform = TC_UNMOVED;
    if (rest.count == 0)
        return true;
    double m[12];
    bool read = true;
    for (int i = 0; read && i < TC_COUNT(m); i++)
        read = tc_parse_decimal(tc_take_word(&rest), &m[i], &(tc_precision){0});
    if (!read || rest.count > 0)
        return fail_on(p, "a transform", text, "12 numbers");
    *transform = (tc_affine){
        {m[0], m[1], m[2]}, {m[3], m[4], m[5]}, {m[6], m[7], m[8]}, {m[9], m[10], m[11]}};
    return true;
}

static bool read_reference(const parser *p, const char **attributes, tc_reference *reference) {
    *reference = (tc_reference){.part = p->part};
    for (const char **a = attributes; *a; a += 2)
        if (strcmp(local_name(a[0]), "path") == 0 &&
            !(reference->part = tc_package_find(p->model->package, a[1])))
            return fail_on(p, "a path", a[1], "that of a part in the package");
    return read_index(p, attributes, "objectid", &reference->id) &&
           read_transform(p, tc_attribute(attributes, "transform"), &reference->transform);
}

static tc_object *current(const parser *p) {
    return &p->model->objects.at[p->model->objects.count - 1];
}

static bool begin_object(const parser *p, const char **attributes) {
    tc_model *m = p->model;
    int points = m->surface.points.count, facets = facet_count(&m->surface),
        components = m->components.count;
    tc_object object = {.part = p->part,
                        .points = {points, points},
                        .facets = {facets, facets},
                        .components = {components, components}};
    object.is_auxiliary = tc_is_among(bytes_of_string(tc_attribute(attributes, "type")),
                                      "support solidsupport other");
    if (!read_index(p, attributes, "id", &object.id))
        return false;
    TC_PUSH(p->arena, m->objects, object);
    return true;
}

static bool read_vertex(const parser *p, const char **attributes) {
    static const char *const NAMES[] = {"x", "y", "z"};
    tc_points3 *points = &p->model->surface.points;
    double values[3];
    for (int k = 0; k < 3; k++) {
        const char *value = tc_attribute(attributes, NAMES[k]);
        if (!tc_parse_decimal(word_of(value), &values[k], &p->model->precision))
            return fail_on(p, NAMES[k], value, "a finite number");
    }
    if (points->count == TC_MOST_FACETS)
        return tc_fail_for_points(p->error);
    TC_PUSH(p->arena, *points, (tc_vec3){values[0], values[1], values[2]});
    current(p)->points.end = points->count;
    return true;
}

static bool read_triangle(const parser *p, const char **attributes) {
    static const char *const NAMES[] = {"v1", "v2", "v3"};
    tc_object *object = current(p);
    if (object->facets.end == TC_MOST_FACETS)
        return tc_fail_for_facets(p->error);
    for (int k = 0; k < 3; k++) {
        long index;
        if (!read_index(p, attributes, NAMES[k], &index))
            return false;
        if (index >= object->points.end - object->points.first)
            return tc_fail(p->error, TC_ERROR_FORMAT,
                           "a triangle has vertex %ld, but its mesh has only %d", index,
                           object->points.end - object->points.first);
        TC_PUSH(p->arena, p->model->surface.corners, object->points.first + (int)index);
    }
    object->facets.end++;
    return true;
}

static void read_cura_switch(void *context, tc_bytes text) {
    current(context)->is_auxiliary |= tc_is_among(text, "true 1");
}

static void read_application(void *context, tc_bytes text) {
    ((const parser *)context)->model->is_project |= tc_contains(text, "Cura");
}

/// Cura has a switch for each kind of mesh that is not printed. Its older files have a "setting"
/// with a "key" where the newer have "metadata" with a "name".
static void read_metadata(const parser *p, element parent, const char **attributes) {
    const char *name = tc_attribute(attributes, "name");
    name = local_name(*name ? name : tc_attribute(attributes, "key"));
    if (parent == MODEL && strcmp(name, "Application") == 0)
        p->model->package->text_reader = read_application;
    else if ((parent == OBJECT || parent == SETTINGS) &&
             tc_is_among(bytes_of_string(name),
                         "anti_overhang_mesh cutting_mesh infill_mesh support_mesh"))
        p->model->package->text_reader = read_cura_switch;
}

static bool read_leaf(const parser *p, element parent, const char *name, const char **attributes) {
    tc_model *m = p->model;
    tc_reference reference;
    if (parent == TRIANGLES && is_named(name, "triangle"))
        return read_triangle(p, attributes);
    if (parent == VERTICES && is_named(name, "vertex"))
        return read_vertex(p, attributes);
    if (parent == COMPONENTS && strcmp(name, "component") == 0) {
        if (!read_reference(p, attributes, &reference))
            return false;
        TC_PUSH(p->arena, m->components, reference);
        current(p)->components.end = m->components.count;
    } else if (parent == BUILD && p->part == m->root && strcmp(name, "item") == 0) {
        if (!read_reference(p, attributes, &reference))
            return false;
        if (tc_is_among(word_of(tc_attribute(attributes, "printable")), "0 false"))
            m->switched_off++;
        else
            TC_PUSH(p->arena, m->items, reference);
    } else if (strcmp(name, "metadata") == 0 || strcmp(name, "setting") == 0) {
        read_metadata(p, parent, attributes);
    }
    return true;
}

/// Elements of other namespaces, and those that do not bear on the shape, are passed over.
static bool read_element(void *context, int depth, const char *name, const char **attributes,
                         bool *failed) {
    static const struct {
        const char *name;
        element parent, child;
    } BRANCHES[] = {{"resources", MODEL, RESOURCES},    {"build", MODEL, BUILD},
                    {"object", RESOURCES, OBJECT},      {"mesh", OBJECT, MESH},
                    {"components", OBJECT, COMPONENTS}, {"vertices", MESH, VERTICES},
                    {"triangles", MESH, TRIANGLES},     {"metadatagroup", OBJECT, SETTINGS},
                    {"settings", OBJECT, SETTINGS}};
    parser *p = context;
    if (depth == 0)
        return !(*failed = !read_root(p, name, attributes));
    if (p->prefix_length > 0 && strncmp(name, p->prefix, p->prefix_length) != 0)
        return false;
    name += p->prefix_length;
    element parent = p->open[depth - 1];
    for (int i = 0; parent < VERTICES && i < TC_COUNT(BRANCHES); i++) {
        if (BRANCHES[i].parent == parent && strcmp(BRANCHES[i].name, name) == 0) {
            p->open[depth] = BRANCHES[i].child;
            *failed = BRANCHES[i].child == OBJECT && !begin_object(p, attributes);
            return true;
        }
    }
    *failed = !read_leaf(p, parent, name, attributes);
    return false;
}

static bool read_relationship(void *context, int depth, const char *name, const char **attributes,
                              bool *failed) {
    tc_model *m = context;
    const char *type = strrchr(tc_attribute(attributes, "Type"), '/'),
               *target = tc_attribute(attributes, "Target");
    if (strcmp(local_name(name), "Relationship") == 0 && type && strcmp(type, "/3dmodel") == 0 &&
        !m->root) {
        m->root = tc_package_find(m->package, target);
        *failed = !m->root &&
                  !tc_fail(m->reading->error, TC_ERROR_FORMAT, "the model %s is not in the package",
                           tc_excerpt_of(bytes_of_string(target)).chars);
    }
    return depth == 0;
}

bool tc_fail_as_empty(const tc_model *model, const char *cause) {
    if (model->switched_off > 0)
        cause =
            "every object in it is switched off: make one printable, and save the project again";
    else if (tc_package_holds(model->package, ".gcode") ||
             tc_package_holds(model->package, ".bgcode"))
        cause = "this is a sliced file, with G-code and no model: save the project instead, or "
                "export the part as STL, 3MF, OBJ or STEP";
    return tc_fail(model->reading->error, TC_ERROR_FORMAT, "%s", cause);
}

static bool find_root(tc_model *m) {
    const tc_member *relationships = tc_package_find(m->package, "_rels/.rels");
    if (relationships && !tc_package_parse(m->package, relationships, read_relationship, m))
        return false;
    m->root = m->root ? m->root : tc_package_find(m->package, "3D/3dmodel.model");
    return m->root ||
           tc_fail_as_empty(m, "this is a zip archive, but no 3MF: it has no model. Unpack it, or "
                               "export the part as STL, 3MF, OBJ or STEP");
}

static bool read_part(tc_model *m, const tc_member *part, bool *is_read) {
    if (is_read[part - m->package->members.at])
        return true;
    is_read[part - m->package->members.at] = true;
    parser p = {m, m->reading->scratch, m->reading->error, .part = part};
    return tc_package_parse(m->package, part, read_element, &p);
}

static int compare_objects(const void *first, const void *second) {
    const tc_object *a = first, *b = second;
    return a->part != b->part ? a->part->index - b->part->index : (a->id > b->id) - (a->id < b->id);
}

tc_object *tc_find_object(const tc_model *model, const tc_member *part, long id) {
    return model->objects.count == 0
               ? NULL
               : bsearch(&(tc_object){.part = part, .id = id}, model->objects.at,
                         (size_t)model->objects.count, sizeof(tc_object), compare_objects);
}

bool tc_read_model(tc_model *model) {
    bool *is_read = TC_NEW(model->reading->scratch, bool, model->package->members.count);
    bool read = is_read && find_root(model) && read_part(model, model->root, is_read);
    for (int i = 0; read && i < model->items.count; i++)
        read = read_part(model, model->items.at[i].part, is_read);
    for (int i = 0; read && i < model->components.count; i++) // which grow on the way
        read = read_part(model, model->components.at[i].part, is_read);
    if (!read || model->objects.count == 0)
        return read;
    qsort(model->objects.at, (size_t)model->objects.count, sizeof(tc_object), compare_objects);
    for (tc_object *object = model->objects.at; object < TC_END(model->objects); object++) {
        if (object > model->objects.at && compare_objects(object - 1, object) == 0)
            return tc_fail(model->reading->error, TC_ERROR_FORMAT, "two objects have the id %ld",
                           object->id);
        if (object->points.end > object->points.first)
            object->rounding = tc_float_rounding(
                (tc_points3){.at = model->surface.points.at + object->points.first,
                             .count = object->points.end - object->points.first},
                1);
    }
    return true;
}
