// A hollow, cross-drilled shaft. Halved through its bore, it relies on the bore closing by itself.
include <common.scad>

difference() {
    turned([[0, 8], [1, 9], [119, 9], [120, 8]]);
    translate([0, 0, -1]) cylinder(d = 6, h = 122);
    translate([0, 0, 20]) rotate([90, 0, 0]) cylinder(d = 4, h = 20, center = true);
    translate([0, 0, 100]) rotate([0, 90, 0]) cylinder(d = 4, h = 20, center = true);
}
