// An S-shaped rail. At 0 degrees its two hooks need a general split.
linear_extrude(150) for (turn = [0, 180]) rotate(turn)
    polygon([[1.5, -1], [1.5, 16], [-14, 16], [-14, 4], [-11, 4], [-11, 13], [-1.5, 13], [-1.5, -1]]);
