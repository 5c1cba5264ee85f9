// A square tube.
linear_extrude(150) difference() {
    square(24, center = true);
    square(18, center = true);
}
