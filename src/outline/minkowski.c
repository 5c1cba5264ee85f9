#include "outline/minkowski.h"

#include "outline/zone/zone.h"

tc_rings tc_minkowski(tc_arena *arena, tc_rings region, tc_ring tool) {
    return tc_zone_of_polygon(arena, region, tool, 0);
}
