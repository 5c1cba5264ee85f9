#include <stdio.h>
#include <terracut/terracut.h>

int main(void) {
    tc_error error;
    tc_profile *profile = tc_profile_load("fdm", &error);
    tc_mesh *mesh = profile ? tc_mesh_read("models/i-beam.stl", NULL, &error) : NULL;
    tc_plan *plan = mesh ? tc_plan_create(mesh, profile, NULL, &error) : NULL;
    if (!plan)
        fprintf(stderr, "%s\n", error.message);
    for (int i = 0; plan && tc_plan_piece(plan, i); i++)
        printf("piece %d is %g mm high\n", i, tc_plan_piece(plan, i)->height_mm);
    int status = plan ? 0 : 1;
    tc_plan_free(plan);
    tc_mesh_free(mesh);
    tc_profile_free(profile);
    return status;
}
