#include "topology/map.h"

#include <inttypes.h>

hcmap_status hc_map_adopt(hcmap_grid *grid, hc_set *split, hcmap_map **map, hcmap_error *error) {
  *map = hc_allocate(1, sizeof **map);
  if (!*map) {
    hcmap_grid_destroy(&grid);
    hc_set_free(split);
    return HC_NO_MEMORY(error);
  }
  **map = (hcmap_map){grid, .split = *split};
  *split = (hc_set){0};
  return HCMAP_OK;
}

hcmap_status hcmap_map_create(const hcmap_grid *grid, hcmap_map **map, hcmap_error *error) {
  HC_REQUIRE(map, error);
  *map = NULL;
  HC_REQUIRE(grid, error);
  hcmap_grid *own = hc_grid_copy(grid);
  return own ? hc_map_adopt(own, &(hc_set){0}, map, error) : HC_NO_MEMORY(error);
}

hcmap_status hcmap_map_copy(const hcmap_map *map, hcmap_map **copy, hcmap_error *error) {
  HC_REQUIRE(copy, error);
  *copy = NULL;
  HC_REQUIRE(map, error);
  HC_TRY(hcmap_map_create(map->grid, copy, error));
  if (hc_set_copy(&map->split, &(*copy)->split))
    return HCMAP_OK;
  hcmap_map_destroy(copy);
  return HC_NO_MEMORY(error);
}

void hcmap_map_destroy(hcmap_map **map) {
  if (!map || !*map)
    return;
  hcmap_grid_destroy(&(*map)->grid);
  hc_set_free(&(*map)->split);
  free(*map);
  *map = NULL;
}

const hcmap_grid *hcmap_map_grid(const hcmap_map *map) {
  return map ? map->grid : NULL;
}

int hcmap_map_level_count(const hcmap_map *map) {
  if (!map)
    return 0;
  const int64_t last = hc_set_last(&map->split);
  return last < 0 ? 1 : hc_grid_cell(map->grid, last).level + 2;
}

typedef struct tally {
  const hcmap_grid *grid;
  int64_t first_halved; /* cells from this id on have 2^dimension children */
  int64_t elements;
} tally;

static bool count_children(void *context, int64_t id) {
  tally *sum = context;
  if (id >= sum->first_halved)
    return true;
  const hcmap_cell cell = hc_grid_cell(sum->grid, id);
  const hc_family family = hc_grid_children(sum->grid, &cell);
  sum->elements += hc_family_count(&family) - 1;
  return false;
}

int64_t hcmap_map_element_count(const hcmap_map *map) {
  if (!map)
    return 0;
  const hcmap_grid *grid = map->grid;
  tally sum = {grid, grid->level_first_cell[grid->listed_levels - 1], grid->level_first_cell[1]};
  hc_set_visit(&map->split, count_children, &sum);
  const int64_t halved =
      hc_set_count(&map->split) - hc_set_count_below(&map->split, sum.first_halved);
  return sum.elements + halved * ((1 << grid->dimension) - 1);
}

int64_t hcmap_map_memory_used(const hcmap_map *map) {
  return map ? (int64_t)sizeof *map + hc_grid_bytes(map->grid) + hc_set_bytes(&map->split) : 0;
}

hcmap_status hc_check_array(const void *items, int64_t count, hcmap_error *error) {
  if (count < 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the count %" PRId64 " is negative", count);
  if (count > 0 && !items)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "an array of %" PRId64 " items is null", count);
  return HCMAP_OK;
}

hcmap_status hc_check_cell(const hcmap_grid *grid, const hcmap_cell *cell, hcmap_error *error) {
  if (!hc_grid_has_cell(grid, cell))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "%s is outside the grid",
                   hc_cell_name(grid, cell).text);
  return HCMAP_OK;
}

hcmap_status hc_check_cell_dimension(const hcmap_grid *grid, int k, hcmap_error *error) {
  if (k < 0 || k > grid->dimension)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "a map of dimension %d has no %d-cells",
                   grid->dimension, k);
  return HCMAP_OK;
}
