// A plain round shaft.
include <common.scad>

cylinder(d = 20, h = 160);
