// A shape as a DXF of release 12, which needs no tables or handles, so that every program opens it.
#include "io/number.h"
#include "outline/shape.h"

static void print_group(tc_text *text, int code, double value) {
    char number[TC_NUMBER_ROOM];
    tc_put_number(number, value);
    tc_print(text, "%d\n%s\n", code, number);
}

/// Group 66 says that vertices follow, and group 70 that the last leads back to the first.
static void print_ring(tc_text *text, tc_path path) {
    tc_print(text, "0\nPOLYLINE\n8\n0\n66\n1\n10\n0\n20\n0\n30\n0\n70\n1\n");
    for (const tc_shape_corner *corner = path.at; corner < TC_END(path); corner++) {
        tc_print(text, "0\nVERTEX\n8\n0\n");
        print_group(text, 10, corner->x);
        print_group(text, 20, corner->y);
        if (corner->bulge != 0)
            print_group(text, 42, corner->bulge);
    }
    tc_print(text, "0\nSEQEND\n8\n0\n");
}

char *tc_shape_dxf(const tc_shape *shape, tc_error *error) {
    tc_arena arena = {0};
    tc_text text = {.arena = &arena};
    tc_print(&text,
             "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n");
    tc_print(&text, "0\nSECTION\n2\nENTITIES\n");
    for (int r = 0; r < shape->paths.count; r++)
        print_ring(&text, shape->paths.at[r]);
    tc_print(&text, "0\nENDSEC\n0\nEOF\n");
    return tc_hand_over(&text, shape->name, error);
}
