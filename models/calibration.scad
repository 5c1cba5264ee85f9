// Four rows to print as they stand, along z, with no support. docs/printability.md says how to read
// them. In each row the sizes grow with x.
$fn = 32;
bridges = [5, 10, 15, 20, 30];
bores = [4, 6, 8, 10, 12, 14];
ledges = [0.25, 0.5, 0.75, 1, 1.5, 2];
clearances = [0.05, 0.1, 0.15, 0.2, 0.25, 0.3];

// The sum of the first n sizes, each with a wall of 4 mm after it.
function after(sizes, n) = n == 0 ? 0 : sizes[n - 1] + 4 + after(sizes, n - 1);

module row(y, height) translate([0, y, 0]) cube([104, 8, height]);

// A spine that holds the rows together.
cube([3, 50, 2]);

difference() {
    row(0, 7);
    for (i = [0 : len(bridges) - 1]) translate([4 + after(bridges, i), -1, -1]) cube([bridges[i], 10, 6]);
}

difference() {
    row(14, 18);
    for (i = [0 : len(bores) - 1])
        translate([4 + after(bores, i) + bores[i] / 2, 13, 9]) rotate([-90, 0, 0]) cylinder(d = bores[i], h = 10);
}

row(28, 8);
for (i = [0 : len(ledges) - 1]) translate([6 + 16 * i, 28 - ledges[i], 5]) cube([12, 4, 3]);

// Pockets for a pin of 3 mm, as they are in a cut face that lies on the bed.
difference() {
    row(42, 6);
    for (i = [0 : len(clearances) - 1]) {
        r = 1.5 + clearances[i];
        translate([12 + 16 * i, 46, 0]) rotate(45) rotate_extrude($fn = 4) scale([sqrt(2), 1])
            polygon([[0, -1], [r + 0.4, -1], [r + 0.4, 0], [r, 0.47], [r, 2.15], [0, 2.15 + r / tan(40.5)]]);
    }
}
