// An I-beam, 30 high and 24 wide, with a 4 mm web and 3 mm flanges.
linear_extrude(180) {
    square([4, 30], center = true);
    for (y = [-13.5, 13.5]) translate([0, y]) square([24, 3], center = true);
}
