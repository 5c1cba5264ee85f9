// The objects of a 3MF package, as its model parts and a slicer's settings describe them.
#pragma once

#include "io/decimal.h"
#include "io/package.h"
#include "read/reading.h"

/// Takes p to `origin` + p.x `x` + p.y `y` + p.z `z`.
typedef struct {
    tc_vec3 x, y, z, origin;
} tc_affine;

#define TC_UNMOVED ((tc_affine){.x.x = 1, .y.y = 1, .z.z = 1})

typedef enum {
    TC_MATERIAL,
    TC_NEGATIVE, ///< subtracted from the material that comes before it in its item
    TC_LEFT_OUT  ///< a modifier, or something to do with support
} tc_role;

/// An item of the build, or a component of an object.
typedef struct {
    const tc_member *part;
    long id;
    tc_affine transform;
    tc_role role;
} tc_reference;

/// Some of an object's facets.
typedef struct {
    tc_run facets;
    tc_role role;
} tc_volume;

typedef struct {
    const tc_member *part;
    long id;
    bool is_auxiliary;          ///< whether its type, or Cura, says that it is not printed
    tc_run points, facets;      ///< in the model's surface
    tc_run components, volumes; ///< in the model's lists. With no volumes, all facets are material.
    double rounding;            ///< of its points as floats
    double cost;                ///< the facets and components that it unfolds into; 0 until known
    int height;                 ///< of its tree of components, once the cost is known
} tc_object;

typedef struct {
    tc_package *package;
    tc_reading *reading;
    const tc_member *root;
    const tc_unit *units; ///< of the root
    tc_precision precision;
    tc_surface surface;         ///< of all objects, unwelded
    TC_LIST(tc_object) objects; ///< by part and id
    TC_LIST(tc_reference) items, components;
    TC_LIST(tc_volume) volumes;
    int switched_off; ///< items, which are not among the `items`
    bool is_project;  ///< whether a slicer saved it, so that z = 0 is a bed
    int plates;       ///< of a project, that have something on them; 0 if it does not say
} tc_model;

/// Reads the root model of the package, and each part that it refers to.
bool tc_read_model(tc_model *model);

/// Fails with the likeliest reason why the package has nothing to print, or else with `cause`.
bool tc_fail_as_empty(const tc_model *model, const char *cause);

/// O(log n). NULL if there is none.
tc_object *tc_find_object(const tc_model *model, const tc_member *part, long id);

/// Gives volumes and components the roles that a slicer's project has for them.
bool tc_read_roles(tc_model *model);
