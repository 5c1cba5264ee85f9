// What lies behind tc_mesh: a part as it was read.
#pragma once

#include "mesh/solid.h"
#include "terracut/mesh.h"

typedef struct {
    const char *file; ///< valid UTF-8
    int triangles;    ///< before any repair
    const char *units;
    double tolerance;
    int body; ///< that was picked, from 1, or 0 for all
} tc_source;

struct tc_mesh {
    tc_arena arena;
    tc_source source;
    tc_warnings warnings;
    tc_error defect;        ///< why it is no solid; TC_OK if it is one
    bool is_all_subtracted; ///< whether the defect is that its negative volumes left nothing
    tc_solid solid;
    int threads; ///< that making the solid may use; 0 for one on each processor
};
