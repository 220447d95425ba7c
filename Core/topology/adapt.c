/* Changes to a map in place. Since darts follow from the split cells, only those change. */
#include "topology/map.h"
#include "topology/place.h"

#include <inttypes.h>

static hcmap_status check_refinable(const hcmap_map *map, const hcmap_cell *cell,
                                    hcmap_error *error) {
  HC_TRY(hc_check_cell(map->grid, cell, error));
  if (!hc_map_is_element(map, cell))
    return HC_FAIL(
        error, HCMAP_ERROR_ARGUMENT, "cannot refine %s: %s", hc_cell_name(map->grid, cell).text,
        hc_map_is_split(map, cell) ? "it is refined already" : "it lies within a coarser element");
  if (cell->level + 1 == map->grid->level_limit)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                   "cannot refine %s: level %d has too many cells for 64-bit darts",
                   hc_cell_name(map->grid, cell).text, cell->level + 1);
  return HCMAP_OK;
}

hcmap_status hcmap_map_refine(hcmap_map *map, int64_t count, const hcmap_cell *elements,
                              hcmap_error *error) {
  HC_REQUIRE(map, error);
  HC_TRY(hc_check_array(elements, count, error));
  for (int64_t at = 0; at < count; at++)
    HC_TRY(check_refinable(map, &elements[at], error));
  if (!hc_set_prepare(&map->split))
    return HC_NO_MEMORY(error);
  for (int64_t at = 0; at < count; at++)
    if (!hc_set_add(&map->split, hc_grid_cell_id(map->grid, &elements[at]))) {
      while (at-- > 0)
        hc_set_remove(&map->split, hc_grid_cell_id(map->grid, &elements[at]));
      return HC_NO_MEMORY(error);
    }
  return HCMAP_OK;
}

static void unsplit(hcmap_map *map, const hcmap_cell *cell) {
  if (!hc_map_is_split(map, cell))
    return;
  hc_set_remove(&map->split, hc_grid_cell_id(map->grid, cell));
  const hc_family family = hc_grid_children(map->grid, cell);
  for (int64_t rank = 0; rank < hc_family_count(&family); rank++) {
    const hcmap_cell child = hc_family_child(&family, rank);
    unsplit(map, &child);
  }
}

hcmap_status hcmap_map_coarsen(hcmap_map *map, int64_t count, const hcmap_cell *cells,
                               hcmap_error *error) {
  HC_REQUIRE(map, error);
  HC_TRY(hc_check_array(cells, count, error));
  for (int64_t at = 0; at < count; at++) {
    HC_TRY(hc_check_cell(map->grid, &cells[at], error));
    if (!hc_map_is_split(map, &cells[at]))
      return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "cannot coarsen %s: it is not refined",
                     hc_cell_name(map->grid, &cells[at]).text);
  }
  if (!hc_set_prepare(&map->split))
    return HC_NO_MEMORY(error);
  for (int64_t at = 0; at < count; at++)
    unsplit(map, &cells[at]);
  return HCMAP_OK;
}

hcmap_status hcmap_map_refine_around(hcmap_map *map, int k, hcmap_dart dart, hcmap_error *error) {
  HC_REQUIRE(map, error);
  const int dimension = map->grid->dimension;
  if (k < 0 || k >= dimension)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "a map of dimension %d can be refined round k-cells for k from 0 to %d, not %d",
                   dimension, dimension - 1, k);
  hcmap_dart_list darts = {0};
  hcmap_cell_list elements = {0};
  hcmap_status status = hcmap_map_adjacent(map, k, dart, dimension, &darts, error);
  for (int64_t at = 0; status == HCMAP_OK && at < darts.count; at++) {
    hcmap_cell element;
    if (hcmap_map_element(map, darts.items[at], &element) && !HC_PUSH(&elements, element))
      status = HC_NO_MEMORY(error);
  }
  if (status == HCMAP_OK)
    status = hcmap_map_refine(map, elements.count, elements.items, error);
  hcmap_dart_list_free(&darts);
  hcmap_cell_list_free(&elements);
  return status;
}

/* A split cell of level l has elements of level l + 1 or finer at all its sides and corners. So
 * each cell that touches it must have a split ancestor at level l - max_jump. */
typedef struct grading {
  hcmap_map *map;
  int max_jump;
  HC_LIST(int64_t) split; /* the ids that were split at the start, then those added */
} grading;

/* These visitors stop when memory is out. */
static bool list_split(void *context, int64_t id) {
  grading *work = context;
  return !HC_PUSH(&work->split, id);
}

static bool split_ancestors(void *context, const hcmap_cell *neighbour, const hc_place *place) {
  (void)place;
  grading *work = context;
  hcmap_map *map = work->map;
  hcmap_cell cell = *neighbour;
  for (int step = 0; step < work->max_jump; step++)
    cell = hc_grid_parent(map->grid, cell);
  for (; !hc_map_is_split(map, &cell); cell = hc_grid_parent(map->grid, cell)) {
    const int64_t id = hc_grid_cell_id(map->grid, &cell);
    if (!HC_PUSH(&work->split, id) || !hc_set_add(&map->split, id))
      return true;
    if (cell.level == 0)
      break;
  }
  return false;
}

static bool grade_round(grading *work, int64_t id) {
  const hcmap_grid *grid = work->map->grid;
  const hcmap_cell cell = hc_grid_cell(grid, id);
  for (int corner = 0; cell.level >= work->max_jump && corner < 1 << grid->dimension; corner++) {
    const hc_place vertex = hc_place_of_corner(&cell, corner);
    if (hc_place_visit_cells(grid, &vertex, split_ancestors, work))
      return false;
  }
  return true;
}

hcmap_status hcmap_map_grade(hcmap_map *map, int max_jump, hcmap_error *error) {
  HC_REQUIRE(map, error);
  if (max_jump < 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the jump in levels cannot be %d", max_jump);
  const int64_t *finest = &map->grid->level_first_cell[hcmap_map_level_count(map) - 1];
  if (max_jump == 0 && hc_set_last(&map->split) >= 0 && finest[1] - finest[0] > INT32_MAX)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                   "allowing no jump would fill a level of %" PRId64 " cells",
                   finest[1] - finest[0]);

  grading work = {.map = map, .max_jump = max_jump};
  bool ok = !hc_set_visit(&map->split, list_split, &work) && hc_set_prepare(&map->split);
  const int64_t before = work.split.count;
  for (int64_t at = 0; ok && at < work.split.count; at++)
    ok = grade_round(&work, work.split.items[at]);
  for (int64_t at = before; !ok && at < work.split.count; at++)
    hc_set_remove(&map->split, work.split.items[at]);
  free(work.split.items);
  return ok ? HCMAP_OK : HC_NO_MEMORY(error);
}
