#include "read/profile/keys.h"

#include "io/json_reader.h"
#include "io/json_text.h"
#include "io/words.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *key;
    size_t offset;
    tc_range range; ///< if it has no upper end, null stands for no limit
    bool is_whole;
} number_key;

typedef struct {
    const char *key;
    size_t offset;
} switch_key;

#define FIELD(name) #name, offsetof(tc_profile, name)
#define NUMBER(name, low, high)                                                                    \
    { FIELD(name), {low, high}, false }
#define WHOLE(name, low, high)                                                                     \
    { FIELD(name), {low, high}, true }

static const number_key NUMBERS[] = {
    NUMBER(overhang_deg, 0, 89),
    NUMBER(layer_height_mm, 0.001, 1000),
    NUMBER(bed_width_mm, 1, INFINITY),
    NUMBER(bed_depth_mm, 1, INFINITY),
    NUMBER(max_height_mm, 1, INFINITY),
    NUMBER(min_wall_mm, 0, 1000),
    NUMBER(min_base_width_mm, 0, 1000),
    NUMBER(stubby_ratio, 0, 1000),
    NUMBER(min_piece_fraction, 0, 0.5),
    NUMBER(min_saving_fraction, 0, 1),
    NUMBER(nozzle_mm, 0.01, 100),
    NUMBER(first_layer_compensation_mm, 0, 10),
    NUMBER(brim_mm, 0, 1000),
    NUMBER(clearance_mm, 0, 1000),
    NUMBER(pin_width_mm, 0.1, 1000),
    NUMBER(pin_depth_mm, 0.1, 1000),
    NUMBER(pin_clearance_mm, 0, 10),
    NUMBER(gantry_height_mm, 0, INFINITY),
    NUMBER(bridge_mm, 0, 1000),
    NUMBER(bore_mm, 0, 1000),
    NUMBER(ledge_mm, 0, 1000),
    WHOLE(max_pieces, 1, TC_MOST_PIECES),
    NUMBER(flat_mm, 0, 1000),
    NUMBER(max_slenderness, 1, INFINITY),
    NUMBER(glue_minutes, 0, 10000),
    NUMBER(support_minutes, 0, 10000),
    NUMBER(strand_tensile_mpa, 0.001, 10000),
    NUMBER(layer_tensile_mpa, 0.001, 10000),
    NUMBER(layer_shear_mpa, 0.001, 10000),
    NUMBER(glue_tensile_mpa, 0.001, 10000),
    NUMBER(glue_shear_mpa, 0.001, 10000),
    NUMBER(density_g_cm3, 0.01, 100),
    WHOLE(walls, 0, 10000),
    WHOLE(top_layers, 0, 10000),
    WHOLE(bottom_layers, 0, 10000),
    NUMBER(line_width_mm, 0.001, 1000),
    NUMBER(infill_fraction, 0, 1),
    NUMBER(support_fraction, 0, 1),
    NUMBER(outer_wall_mm_s, 0.01, INFINITY),
    NUMBER(inner_wall_mm_s, 0.01, INFINITY),
    NUMBER(infill_mm_s, 0.01, INFINITY),
    NUMBER(solid_mm_s, 0.01, INFINITY),
    NUMBER(top_mm_s, 0.01, INFINITY),
    NUMBER(first_layer_mm_s, 0.01, INFINITY),
    NUMBER(support_mm_s, 0.01, INFINITY),
    NUMBER(travel_mm_s, 0.01, INFINITY),
    NUMBER(acceleration_mm_s2, 1, INFINITY),
    NUMBER(max_flow_mm3_s, 0.01, INFINITY),
    NUMBER(min_layer_seconds, 0, 10000),
    NUMBER(min_speed_mm_s, 0, 10000),
};

static const switch_key SWITCHES[] = {
    {FIELD(allow_upright)}, {FIELD(allow_across)}, {FIELD(paper_order)}, {FIELD(separate_objects)}};

void tc_note_assumed(tc_profile *profile, const char *key) {
    size_t used = strlen(profile->assumed);
    if (!strstr(profile->assumed, key))
        snprintf(profile->assumed + used, sizeof profile->assumed - used, "%s%s",
                 used > 0 ? ", " : "", key);
}

void tc_note_given(tc_profile *profile, const char *key) {
    char *at = strstr(profile->assumed, key);
    if (!at)
        return;
    const char *rest = at + strlen(key) + strspn(at + strlen(key), ", ");
    at -= *rest == '\0' && at > profile->assumed ? strlen(", ") : 0;
    memmove(at, rest, strlen(rest) + 1);
}

static bool set_number(tc_profile *profile, const char *key, double value, tc_error *error) {
    for (const number_key *number = NUMBERS; number < NUMBERS + TC_COUNT(NUMBERS); number++) {
        if (strcmp(key, number->key) != 0)
            continue;
        if (number->is_whole && value != floor(value))
            return tc_fail(error, TC_ERROR_FORMAT, "\"%s\" must be a whole number from %g to %g",
                           key, number->range.low, number->range.high);
        if (range_holds(number->range, value)) {
            memcpy((char *)profile + number->offset, &value, sizeof value);
            tc_note_given(profile, key);
            return true;
        }
        if (isinf(number->range.high))
            return tc_fail(error, TC_ERROR_FORMAT,
                           "\"%s\" must be a number from %g up, or null for no limit", key,
                           number->range.low);
        return tc_fail(error, TC_ERROR_FORMAT, "\"%s\" must be a number from %g to %g", key,
                       number->range.low, number->range.high);
    }
    return tc_fail(error, TC_ERROR_FORMAT, "unknown key \"%.100s\"", key);
}

static bool is_bed_size(const char *key) {
    return strcmp(key, "bed_width_mm") == 0 || strcmp(key, "bed_depth_mm") == 0;
}

bool tc_profile_set(tc_profile *profile, const char *key, double value, tc_error *error) {
    bool set = set_number(profile, key, value, error);
    if (!set && error)
        error->status = TC_ERROR_ARGUMENT;
    if (set && is_bed_size(key))
        profile->bed_outline_mm = (tc_profile_outline){0}; // the bed is a rectangle again
    return set;
}

bool tc_profile_set_flat(tc_profile *profile, double depth_mm, tc_error *error) {
    return tc_profile_set(profile, "flat_mm", depth_mm, error);
}

/// A key that takes one of a few words.
typedef struct {
    const char *key;
    const char *const *names;
    int count;
} choice_key;

enum {
    GOAL,
    LOAD,
    JOINT,
    MATERIAL,
    CHOICE_COUNT
};

static const choice_key CHOICES[CHOICE_COUNT] = {
    [GOAL] = {"goal", TC_GOAL_NAMES, TC_GOALS},
    [LOAD] = {"load", TC_LOAD_CASE_NAMES, TC_LOAD_CASES},
    [JOINT] = {"joint", TC_JOINT_RULE_NAMES, TC_JOINT_RULES},
    [MATERIAL] = {"material", TC_MATERIAL_NAMES, TC_MATERIALS}};

static bool refuse_word(const choice_key *choice, const char *word, tc_status status,
                        tc_error *error) {
    char list[80] = "";
    for (int i = 0; i < choice->count; i++) {
        const char *separator = i + 1 == choice->count ? " or " : ", ";
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", i > 0 ? separator : "",
                 choice->names[i]);
    }
    if (!word)
        return tc_fail(error, status, "\"%s\" must be %s", choice->key, list);
    return tc_fail(error, status, "\"%s\" must be %s, not \"%s\"", choice->key, list,
                   tc_excerpt_of(bytes_of_string(word)).chars);
}

/// Fails with `status` if `word` is none of the choice's names, or NULL.
static bool choose(tc_profile *profile, int choice, const char *word, tc_status status,
                   tc_error *error) {
    int index = 0;
    while (word && index < CHOICES[choice].count && strcmp(word, CHOICES[choice].names[index]) != 0)
        index++;
    if (!word || index == CHOICES[choice].count)
        return refuse_word(&CHOICES[choice], word, status, error);
    if (choice == GOAL)
        profile->goal = (tc_goal)index;
    else if (choice == LOAD)
        profile->load = (tc_load_case)index;
    else if (choice == JOINT)
        profile->joint = (tc_joint_rule)index;
    else
        tc_use_material(profile, (tc_material)index);
    tc_note_given(profile, CHOICES[choice].key);
    return true;
}

bool tc_profile_set_goal(tc_profile *profile, const char *goal, tc_error *error) {
    return choose(profile, GOAL, goal, TC_ERROR_ARGUMENT, error);
}

bool tc_profile_set_load(tc_profile *profile, const char *load, tc_error *error) {
    return choose(profile, LOAD, load, TC_ERROR_ARGUMENT, error);
}

bool tc_profile_set_joint(tc_profile *profile, const char *joint, tc_error *error) {
    return choose(profile, JOINT, joint, TC_ERROR_ARGUMENT, error);
}

bool tc_profile_set_material(tc_profile *profile, const char *material, tc_error *error) {
    return choose(profile, MATERIAL, material, TC_ERROR_ARGUMENT, error);
}

static bool is_corner(const cJSON *pair) {
    return cJSON_IsArray(pair) && cJSON_GetArraySize(pair) == 2 && cJSON_IsNumber(pair->child) &&
           cJSON_IsNumber(pair->child->next);
}

static bool set_outline(tc_arena *arena, tc_profile_outline *outline, const cJSON *item,
                        tc_error *error) {
    *outline = (tc_profile_outline){0};
    if (cJSON_IsNull(item))
        return true;
    char what[32];
    snprintf(what, sizeof what, "\"%s\"", item->string);
    tc_ring ring = {0};
    const cJSON *pair = item->child;
    for (; is_corner(pair); pair = pair->next)
        TC_PUSH(arena, ring, (tc_vec2){pair->child->valuedouble, pair->child->next->valuedouble});
    if (pair || !cJSON_IsArray(item))
        return tc_fail(error, TC_ERROR_FORMAT, "%s must be corners [[x, y], ...], or null", what);
    return tc_store_outline(arena, ring, what, outline, error);
}

static bool set_key(tc_arena *arena, tc_profile *profile, const cJSON *item, tc_error *error) {
    const char *key = item->string;
    if (strcmp(key, "bed_outline_mm") == 0) {
        if (!cJSON_IsNull(item)) {
            tc_note_given(profile, "bed_width_mm");
            tc_note_given(profile, "bed_depth_mm");
        }
        return set_outline(arena, &profile->bed_outline_mm, item, error);
    }
    if (strcmp(key, "head_outline_mm") == 0) {
        tc_note_given(profile, key);
        return set_outline(arena, &profile->head_outline_mm, item, error) &&
               (tc_outline_inradius(&profile->head_outline_mm) >= 0 ||
                tc_fail(error, TC_ERROR_FORMAT,
                        "\"head_outline_mm\" must surround the nozzle, which is at [0, 0]"));
    }
    if (strcmp(key, "name") == 0) {
        if (!cJSON_IsString(item) || strlen(item->valuestring) >= sizeof profile->name)
            return tc_fail(error, TC_ERROR_FORMAT, "\"name\" must be a string of under %zu bytes",
                           sizeof profile->name);
        snprintf(profile->name, sizeof profile->name, "%s", item->valuestring);
        return true;
    }
    for (int i = 0; i < TC_COUNT(SWITCHES); i++) {
        if (strcmp(key, SWITCHES[i].key) != 0)
            continue;
        *(bool *)((char *)profile + SWITCHES[i].offset) = cJSON_IsTrue(item);
        return cJSON_IsBool(item) ||
               tc_fail(error, TC_ERROR_FORMAT, "\"%s\" must be true or false", key);
    }
    for (int i = 0; i < CHOICE_COUNT; i++)
        if (strcmp(key, CHOICES[i].key) == 0)
            return choose(profile, i, cJSON_GetStringValue(item), TC_ERROR_FORMAT, error);
    return set_number(profile, key, cJSON_IsNull(item) ? INFINITY : cJSON_GetNumberValue(item),
                      error);
}

bool tc_profile_set_json(tc_profile *profile, const char *key, const char *value, tc_error *error) {
    tc_arena arena = {0};
    tc_text name = {.arena = &arena}, word = {.arena = &arena};
    tc_print(&name, "%s", key);
    tc_print(&word, "%s", tc_valid_utf8(&arena, value));
    const cJSON *parsed = tc_json_parse(&arena, bytes_of_string(value), 1, NULL);
    bool is_bare = !parsed || (strcmp(key, "name") == 0 && !cJSON_IsString(parsed));
    cJSON item = is_bare ? (cJSON){.type = cJSON_String, .valuestring = word.chars} : *parsed;
    item.string = name.chars;
    tc_profile changed = *profile;
    if (is_bed_size(key))
        changed.bed_outline_mm = (tc_profile_outline){0};
    bool set = !tc_exhausted(&arena) && set_key(&arena, &changed, &item, error);
    tc_arena_free(&arena);
    if (tc_exhausted(&arena))
        return tc_conclude(false, &arena, key, error);
    if (!set && error)
        error->status = TC_ERROR_ARGUMENT;
    if (set) {
        *profile = changed;
        tc_measure_bed(profile);
    }
    return set;
}

static double number_in(const tc_profile *profile, const number_key *number) {
    double value;
    memcpy(&value, (const char *)profile + number->offset, sizeof value);
    return value;
}

static bool switch_in(const tc_profile *profile, const switch_key *key) {
    return *(const bool *)((const char *)profile + key->offset);
}

double tc_profile_get(const tc_profile *profile, const char *key) {
    for (const number_key *number = NUMBERS; number < NUMBERS + TC_COUNT(NUMBERS); number++)
        if (strcmp(key, number->key) == 0)
            return number_in(profile, number);
    for (int i = 0; i < TC_COUNT(SWITCHES); i++)
        if (strcmp(key, SWITCHES[i].key) == 0)
            return switch_in(profile, &SWITCHES[i]);
    return NAN;
}

const cJSON *tc_parse_profile_object(tc_arena *arena, tc_bytes text, tc_error *error) {
    const cJSON *root = tc_json_parse(arena, text, 1, error);
    if (!root || cJSON_IsObject(root))
        return root;
    tc_fail(error, TC_ERROR_FORMAT, "a profile must be a JSON object");
    return NULL;
}

bool tc_apply_keys(tc_arena *arena, tc_profile *profile, const cJSON *root, tc_error *error) {
    if (cJSON_GetObjectItemCaseSensitive(root, "bed_width_mm") ||
        cJSON_GetObjectItemCaseSensitive(root, "bed_depth_mm"))
        profile->bed_outline_mm = (tc_profile_outline){0}; // that of an earlier file
    // The material comes first, so that the file's own strengths override it.
    const cJSON *material = cJSON_GetObjectItemCaseSensitive(root, "material");
    if (material && !set_key(arena, profile, material, error))
        return false;
    for (const cJSON *item = root->child; item; item = item->next) {
        if (cJSON_GetObjectItemCaseSensitive(root, item->string) != item)
            return tc_fail(error, TC_ERROR_FORMAT, "the key \"%.100s\" is given twice",
                           item->string);
        if (item != material && strcmp(item->string, "extends") != 0 &&
            !set_key(arena, profile, item, error))
            return false;
    }
    tc_measure_bed(profile);
    return true;
}

static cJSON *outline_json(tc_json *json, const tc_profile_outline *outline) {
    cJSON *corners = outline->count > 0 ? cJSON_CreateArray() : cJSON_CreateNull();
    for (int i = 0; i < outline->count; i++)
        tc_json_add(json, corners, NULL,
                    tc_json_numbers(json, (double[]){outline->at[i].x, outline->at[i].y}, 2, 9));
    return corners;
}

void tc_write_profile(tc_json *json, cJSON *object, const tc_profile *profile) {
    tc_json_add(json, object, "name", cJSON_CreateString(profile->name));
    for (const number_key *number = NUMBERS; number < NUMBERS + TC_COUNT(NUMBERS); number++) {
        double value = number_in(profile, number);
        tc_json_add(json, object, number->key,
                    isfinite(value) ? cJSON_CreateNumber(value) : cJSON_CreateNull());
    }
    for (int i = 0; i < TC_COUNT(SWITCHES); i++)
        tc_json_add(json, object, SWITCHES[i].key,
                    cJSON_CreateBool(switch_in(profile, &SWITCHES[i])));
    tc_json_add(json, object, "goal", cJSON_CreateString(tc_goal_name(profile->goal)));
    tc_json_add(json, object, "load", cJSON_CreateString(tc_load_case_name(profile->load)));
    tc_json_add(json, object, "joint", cJSON_CreateString(tc_joint_rule_name(profile->joint)));
    tc_json_add(json, object, "material", cJSON_CreateString(tc_material_name(profile->material)));
    tc_json_add(json, object, "bed_outline_mm", outline_json(json, &profile->bed_outline_mm));
    tc_json_add(json, object, "head_outline_mm", outline_json(json, &profile->head_outline_mm));
}

char *tc_profile_json(const tc_profile *profile, tc_error *error) {
    tc_arena arena = {0};
    cJSON *root = cJSON_CreateObject();
    tc_write_profile(&(tc_json){.arena = &arena}, root, profile);
    tc_text text = {.arena = &arena};
    tc_print_json(&text, root);
    return tc_hand_over(&text, profile->name, error);
}
