#include "support/work.h"
#include "topology/ownership.h"
#include "topology/phi.h"

#include <hcmap/numbering.h>

#include <inttypes.h>

enum { CORNERS_PER_TASK = 32768 };

struct hcmap_numbering {
  hcmap_map *map;
  hc_tree tree;
  int k;
  hc_ownership owners; /* unless the cells are the elements */
};

static bool numbers_elements(const hcmap_numbering *numbering) {
  return numbering->k == numbering->map->grid->dimension;
}

static hcmap_status fill(hcmap_numbering *numbering, const hcmap_map *map, hcmap_error *error) {
  HC_TRY(hcmap_map_copy(map, &numbering->map, error));
  HC_TRY(hc_tree_build(&numbering->tree, numbering->map->grid, &map->split, error));
  if (numbers_elements(numbering))
    return HCMAP_OK;
  return hc_ownership_build(&numbering->owners, &numbering->tree, numbering->k, error);
}

hcmap_status hcmap_numbering_create(const hcmap_map *map, int k, hcmap_numbering **numbering,
                                    hcmap_error *error) {
  HC_REQUIRE(numbering, error);
  *numbering = NULL;
  HC_REQUIRE(map, error);
  HC_TRY(hc_check_cell_dimension(map->grid, k, error));
  const int64_t elements = hcmap_map_element_count(map);
  if (elements > HC_MAX_OWNERS)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                   "the map has %" PRId64 " elements, and at most %" PRId64 " can be numbered",
                   elements, HC_MAX_OWNERS);
  *numbering = hc_allocate_zeros(1, sizeof **numbering);
  if (!*numbering)
    return HC_NO_MEMORY(error);
  (*numbering)->k = k;
  const hcmap_status status = fill(*numbering, map, error);
  if (status != HCMAP_OK)
    hcmap_numbering_destroy(numbering);
  return status;
}

void hcmap_numbering_destroy(hcmap_numbering **numbering) {
  if (!numbering || !*numbering)
    return;
  hc_ownership_free(&(*numbering)->owners);
  hc_tree_free(&(*numbering)->tree);
  hcmap_map_destroy(&(*numbering)->map);
  free(*numbering);
  *numbering = NULL;
}

int64_t hcmap_numbering_count(const hcmap_numbering *numbering) {
  if (!numbering)
    return 0;
  const int64_t elements = numbering->tree.element_count;
  return numbers_elements(numbering) ? elements : numbering->owners.first[elements];
}

/* The vertex, edge or side of its own cell that a cursor lies in. */
static hc_place place_at(const hcmap_grid *grid, const hc_cursor *cursor, int k) {
  if (k == 0)
    return hc_place_of_corner(&cursor->cell, cursor->tail);
  return k == 1 ? hc_cursor_edge(cursor)
                : hc_place_of_side(grid, &cursor->cell, hc_cursor_side(cursor));
}

int64_t hcmap_numbering_number(const hcmap_numbering *numbering, hcmap_dart dart) {
  hc_cursor cursor;
  if (!numbering || !hc_map_cursor(numbering->map, dart, &cursor))
    return -1;
  if (numbers_elements(numbering))
    return numbering->tree.first_element[hc_tree_find(&numbering->tree, &cursor.cell)];
  const hc_place place = numbering->k == 2 ? hc_map_face(numbering->map, cursor)
                                           : place_at(numbering->map->grid, &cursor, numbering->k);
  return hc_ownership_number(&numbering->owners, &place);
}

static hcmap_dart dart_of_part(const hcmap_numbering *numbering, const hcmap_cell *element,
                               int part) {
  const hcmap_map *map = numbering->map;
  if (numbers_elements(numbering))
    return hcmap_map_element_dart(map, element);
  for (int rank = 0; rank < hc_darts_per_cell(map->grid); rank++) {
    const hc_cursor cursor = hc_cursor_in_cell(map->grid, element, rank);
    const hc_place place = place_at(map->grid, &cursor, numbering->k);
    if (hc_ownership_part(&numbering->owners, element, &place) == part)
      return hc_map_first_part(map, cursor);
  }
  /* Only in 1D is there a corner at which none of the element's darts starts. */
  return hcmap_map_phi(map, 1, hcmap_grid_cell_dart(map->grid, element));
}

/* Writes a dart of each cell that an element owns, and returns their count. */
static int darts_of_owned(const hcmap_numbering *numbering, const hc_walk *at, hcmap_dart *darts) {
  const int32_t element = numbering->tree.first_element[at->node];
  const unsigned owned = numbers_elements(numbering) ? 1 : numbering->owners.owned[element];
  int count = 0;
  for (int part = 0; owned >> part; part++)
    if (owned >> part & 1)
      darts[count++] = dart_of_part(numbering, &at->cell, part);
  return count;
}

hcmap_dart hcmap_numbering_dart(const hcmap_numbering *numbering, int64_t number) {
  if (number < 0 || number >= hcmap_numbering_count(numbering))
    return HCMAP_NO_DART;
  int64_t element = number;
  int64_t rank = 0;
  if (!numbers_elements(numbering)) {
    const uint32_t *first = numbering->owners.first;
    element = 0;
    for (int64_t step = HC_MAX_OWNERS; step > 0; step /= 2)
      if (element + step < numbering->tree.element_count && first[element + step] <= number)
        element += step;
    rank = number - first[element];
  }
  hc_walk walk;
  hc_walk_start_at(&walk, &numbering->tree, element);
  hcmap_dart darts[HC_MAX_PARTS];
  return rank < darts_of_owned(numbering, &walk, darts) ? darts[rank] : HCMAP_NO_DART;
}

typedef struct corner_work {
  const hc_ownership *owners;
  int64_t first, count;
  int64_t *numbers;
} corner_work;

static hcmap_status corner_task(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  (void)error;
  const corner_work *work = context;
  const int64_t done = index * CORNERS_PER_TASK;
  const int64_t left = work->count - done;
  hc_ownership_number_corners(work->owners, work->first + done,
                              left < CORNERS_PER_TASK ? left : CORNERS_PER_TASK,
                              work->numbers + done);
  return HCMAP_OK;
}

hcmap_status hcmap_numbering_corners(const hcmap_numbering *numbering, int64_t first, int64_t count,
                                     int64_t *corners, hcmap_error *error) {
  HC_REQUIRE(numbering, error);
  HC_TRY(hc_check_array(corners, count, error));
  if (numbering->k != 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "corners need a numbering of vertices, not of %d-cells", numbering->k);
  const int64_t elements = numbering->tree.element_count;
  if (first < 0 || count > elements - first)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "%" PRId64 " elements from number %" PRId64 " on are not among the %" PRId64,
                   count, first, elements);
  const int each = numbering->owners.part_count;
  corner_work work = {&numbering->owners, first * each, count * each, corners};
  return hc_run_tasks(hc_task_count(work.count, CORNERS_PER_TASK), corner_task, &work,
                      (hc_stage){0}, error);
}

hcmap_status hcmap_map_cell_count(const hcmap_map *map, int k, int64_t *count, hcmap_error *error) {
  HC_REQUIRE(count, error);
  *count = 0;
  HC_REQUIRE(map, error);
  if (k == map->grid->dimension) {
    *count = hcmap_map_element_count(map);
    return HCMAP_OK;
  }
  hcmap_numbering *numbering = NULL;
  HC_TRY(hcmap_numbering_create(map, k, &numbering, error));
  *count = hcmap_numbering_count(numbering);
  hcmap_numbering_destroy(&numbering);
  return HCMAP_OK;
}

hcmap_status hcmap_map_cells(const hcmap_map *map, int k, hcmap_dart_list *cells,
                             hcmap_error *error) {
  HC_REQUIRE(cells, error);
  cells->count = 0;
  hcmap_numbering *numbering = NULL;
  HC_TRY(hcmap_numbering_create(map, k, &numbering, error));
  const bool ok = HC_RESERVE(cells, hcmap_numbering_count(numbering));
  hc_walk walk;
  for (hc_walk_start_at(&walk, &numbering->tree, 0); ok && !walk.done; hc_walk_next_element(&walk))
    cells->count += darts_of_owned(numbering, &walk, cells->items + cells->count);
  hcmap_numbering_destroy(&numbering);
  return ok ? HCMAP_OK : HC_NO_MEMORY(error);
}
