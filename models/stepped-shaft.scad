// A turned shaft with steps, a taper and a circlip groove.
include <common.scad>

turned([[0, 5], [1, 6], [30, 6], [30, 10], [38, 10], [38, 8], [95, 8], [110, 6], [128, 6], [128, 5],
        [130, 5], [130, 6], [139, 6], [140, 5]]);
