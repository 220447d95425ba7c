#include "topology/map.h"

#include "support/error.h"

hcmap_status hc_map_adopt(hcmap_grid *grid, hc_set *split, hcmap_map **map, hcmap_error *error) {
  *map = hc_allocate(1, sizeof **map);
  if (!*map) {
    hcmap_grid_destroy(&grid);
    hc_set_free(split);
    return HC_NO_MEMORY(error);
  }
  **map = (hcmap_map){grid, *split};
  *split = (hc_set){0};
  return HCMAP_OK;
}

void hcmap_map_destroy(hcmap_map **map) {
  if (!map || !*map)
    return;
  hcmap_grid_destroy(&(*map)->grid);
  hc_set_free(&(*map)->split);
  free(*map);
  *map = NULL;
}
