// An I-section with lips. Its cut is hemmed in by tips that lie beyond the web.
linear_extrude(150) {
    square([4, 32], center = true);
    for (turn = [0, 180]) rotate(turn) {
        translate([-13, 13]) square([26, 3]);
        for (x = [-13, 10]) translate([x, 3]) square([3, 13]);
    }
}
