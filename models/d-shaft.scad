// A shaft with a flat along its whole length.
include <common.scad>

linear_extrude(140) difference() {
    circle(d = 16);
    translate([-10, 7.5]) square(20);
}
