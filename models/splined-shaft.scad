// A shaft with six straight-sided splines.
include <common.scad>

linear_extrude(120) intersection() {
    circle(d = 22);
    union() {
        circle(d = 18);
        for (turn = [0, 60, 120]) rotate(turn) square([30, 5], center = true);
    }
}
