// A bar of 16 by 12 that is longer than a desktop printer's bed, even across its diagonal.
linear_extrude(420) square([16, 12], center = true);
