/* A hierarchical map is its grid and the set of cells that are split. Its darts and their phi
 * operations follow from those two. */
#ifndef HC_TOPOLOGY_MAP_H
#define HC_TOPOLOGY_MAP_H

#include "support/error.h"
#include "topology/index.h"

#include <hcmap/map.h>

struct hcmap_map {
  hcmap_grid *grid;
  hc_set split;              /* cell ids; a member's parent is a member */
  const hc_map_index *index; /* null but in a copy of this struct that lasts for one call */
};

/* Makes a map that owns `grid` and the content of `split`, also if this fails. */
hcmap_status hc_map_adopt(hcmap_grid *grid, hc_set *split, hcmap_map **map, hcmap_error *error);

static inline bool hc_map_is_split(const hcmap_map *map, const hcmap_cell *cell) {
  const int64_t id = hc_grid_cell_id(map->grid, cell);
  return map->index ? hc_map_index_word(map->index, id).split >> id % 64 & 1
                    : hc_set_contains(&map->split, id);
}

/* Whether a cell is an element or is split, rather than a mere part of a coarser element. */
static inline bool hc_map_reaches(const hcmap_map *map, const hcmap_cell *cell) {
  if (cell->level == 0)
    return true;
  const hcmap_cell parent = hc_grid_parent(map->grid, *cell);
  return hc_map_is_split(map, &parent);
}

/* Takes any cell, also one that the grid does not have. */
static inline bool hc_map_is_element(const hcmap_map *map, const hcmap_cell *cell) {
  return hc_grid_has_cell(map->grid, cell) && hc_map_reaches(map, cell) &&
         !hc_map_is_split(map, cell);
}

/* Checks of the arguments of public calls. */
#define HC_REQUIRE(pointer, error)                                                                 \
  do {                                                                                             \
    if (!(pointer))                                                                                \
      return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the argument '%s' is null", #pointer);          \
  } while (0)

hcmap_status hc_check_array(const void *items, int64_t count, hcmap_error *error);
hcmap_status hc_check_cell(const hcmap_grid *grid, const hcmap_cell *cell, hcmap_error *error);
hcmap_status hc_check_cell_dimension(const hcmap_grid *grid, int k, hcmap_error *error);

#endif
