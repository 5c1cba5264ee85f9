// Shared by the models. Lengths are millimetres, and every axis is z.
$fn = 48;

// A turned part from a list of [z, radius].
module turned(stations) {
    last = stations[len(stations) - 1];
    rotate_extrude()
        polygon(concat([[0, stations[0][0]]], [for (s = stations) [s[1], s[0]]], [[0, last[0]]]));
}
