// A shaft with a keyway along its whole length.
include <common.scad>

linear_extrude(160) difference() {
    circle(d = 20);
    translate([-3, 6.5]) square(6);
}
