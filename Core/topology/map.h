/* A hierarchical map is its grid and the set of cells that are split. Its darts and their phi
 * operations follow from those two. */
#ifndef HC_TOPOLOGY_MAP_H
#define HC_TOPOLOGY_MAP_H

#include "topology/grid.h"
#include "topology/set.h"

#include <hcmap/map.h>

struct hcmap_map {
  hcmap_grid *grid;
  hc_set split; /* cell ids; a member's parent is a member */
};

/* Makes a map that owns `grid` and the content of `split`, also if this fails. */
hcmap_status hc_map_adopt(hcmap_grid *grid, hc_set *split, hcmap_map **map, hcmap_error *error);

#endif
