// A round tube. No single lengthwise cut makes it support-free.
include <common.scad>

linear_extrude(120) difference() {
    circle(d = 24);
    circle(d = 18);
}
