// A shaft with chamfered ends and a keyway over part of its length.
include <common.scad>

difference() {
    turned([[0, 8.5], [1.5, 10], [148.5, 10], [150, 8.5]]);
    hull() for (z = [15, 45]) translate([0, 6.5, z]) rotate([-90, 0, 0]) cylinder(d = 6, h = 5, $fn = 16);
}
