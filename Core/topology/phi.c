#include "topology/phi.h"

#include "support/work.h"

enum { DARTS_PER_TASK = 16384 };

/* What is known of the cell that was last asked about. Darts in rising order share it. */
typedef struct probe {
  const hcmap_map *map;
  hcmap_dart first_dart; /* of that cell; HCMAP_NO_DART at first */
  hcmap_cell cell;
  bool reached;
  uint32_t edges_known, edges_divided; /* by edge_bit */
} probe;

static probe probe_of(const hcmap_map *map) {
  return (probe){.map = map, .first_dart = HCMAP_NO_DART};
}

static bool stop_at_split(void *map, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  return hc_map_is_split(map, cell);
}

static bool stop_at_reached(void *map, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  return hc_map_reaches(map, cell);
}

static bool any_round_edge(const hcmap_map *map, const hc_cursor *cursor, hc_cell_visitor *test) {
  const hc_place edge = hc_cursor_edge(cursor);
  return hc_place_visit_cells(map->grid, &edge, test, (void *)map);
}

static bool is_divided(const hcmap_map *map, const hc_cursor *cursor) {
  /* Most elements are of the finest level, on which nothing is split. */
  return map->grid->level_first_cell[cursor->cell.level] < map->split.bound &&
         any_round_edge(map, cursor, stop_at_split);
}

static uint32_t edge_bit(const hc_cursor *cursor) {
  return 1U << (8 * cursor->axis + (cursor->tail & ~(1 << cursor->axis)));
}

/* is_divided, for a cursor in the probe's cell. */
static bool is_divided_here(probe *here, const hc_cursor *cursor) {
  const uint32_t bit = edge_bit(cursor);
  if (!(here->edges_known & bit) && is_divided(here->map, cursor))
    here->edges_divided |= bit;
  here->edges_known |= bit;
  return here->edges_divided & bit;
}

static hcmap_cell element_holding(const hcmap_map *map, hcmap_cell cell) {
  while (!hc_map_reaches(map, &cell))
    cell = hc_grid_parent(map->grid, cell);
  return cell;
}

static bool lies_in_side_of_element(const hcmap_map *map, const hc_cursor *cursor) {
  const int end = hc_cursor_end(cursor, cursor->normal);
  for (hcmap_cell cell = cursor->cell; !hc_map_reaches(map, &cell);
       cell = hc_grid_parent(map->grid, cell))
    if (!hc_cell_ends_parent(map->grid, &cell, cursor->normal, end))
      return false;
  return true;
}

/* Turns the probe to a dart. False if that is not the map's. */
static bool look_at(probe *here, hcmap_dart dart, hc_cursor *cursor) {
  const hcmap_map *map = here->map;
  const int per_cell = hc_darts_per_cell(map->grid);
  if (here->first_dart >= 0 && dart >= here->first_dart && dart < here->first_dart + per_cell) {
    *cursor = hc_cursor_in_cell(map->grid, &here->cell, (int)(dart - here->first_dart));
  } else if (hc_cursor_of(map->grid, dart, cursor)) {
    *here = (probe){map,
                    hc_dart_cell_id(map->grid, dart) * per_cell,
                    cursor->cell,
                    hc_map_reaches(map, &cursor->cell),
                    0,
                    0};
  } else {
    return false;
  }
  return !is_divided_here(here, cursor) &&
         (here->reached ||
          (any_round_edge(map, cursor, stop_at_reached) && lies_in_side_of_element(map, cursor)));
}

/* Whether the cursor's level is that of its face, which is the finer of two elements' sides. */
static bool is_on_level_of_face(const hcmap_map *map, const hc_cursor *cursor) {
  hcmap_cell other;
  return hc_map_reaches(map, &cursor->cell) ||
         (map->grid->dimension == 3 &&
          hc_cell_across(map->grid, &cursor->cell, hc_cursor_side(cursor), &other, NULL) &&
          hc_map_reaches(map, &other));
}

static void descend_to_map(const hcmap_map *map, hc_cursor *cursor) {
  while (is_divided(map, cursor))
    hc_cursor_descend(map->grid, cursor);
}

/* Goes on along the rim of the face, or round its corner, to a dart that may yet be divided. */
static void follow_rim(const hcmap_map *map, hc_cursor *cursor) {
  const int head_end = !hc_cursor_end(cursor, cursor->axis);
  for (; !is_on_level_of_face(map, cursor); cursor->cell = hc_grid_parent(map->grid, cursor->cell))
    if (!hc_cell_ends_parent(map->grid, &cursor->cell, cursor->axis, head_end)) {
      cursor->cell.index[cursor->axis] += head_end ? 1 : -1;
      return;
    }
  hc_cursor_move(map->grid, cursor, 1);
}

static bool next_in_line(const hcmap_map *map, hc_cursor *cursor) {
  if (!hc_cursor_move(map->grid, cursor, 1))
    return false;
  cursor->cell = element_holding(map, cursor->cell);
  descend_to_map(map, cursor);
  return true;
}

static bool next_in_face(probe *here, hc_cursor *cursor) {
  const hcmap_map *map = here->map;
  if (map->grid->dimension == 1)
    return next_in_line(map, cursor);
  if (here->reached) {
    hc_cursor_move(map->grid, cursor, 1);
    if (!is_divided_here(here, cursor))
      return true;
    hc_cursor_descend(map->grid, cursor);
  } else {
    follow_rim(map, cursor);
  }
  descend_to_map(map, cursor);
  return true;
}

/* phi_2 in 3D. An edge within a side of the element has its other face in the next cell along. */
static void other_face(const probe *here, hc_cursor *cursor) {
  const hcmap_grid *grid = here->map->grid;
  hc_cursor_move(grid, cursor, 2);
  if (here->reached || lies_in_side_of_element(here->map, cursor))
    return;
  hc_cursor_move(grid, cursor, 3);
  hc_cursor_move(grid, cursor, 2);
}

static hcmap_dart phi(probe *here, int i, hcmap_dart dart) {
  const hcmap_grid *grid = here->map->grid;
  hc_cursor cursor;
  if (!look_at(here, dart, &cursor))
    return HCMAP_NO_DART;
  bool exists = true;
  if (i == -1) {
    hc_cursor_reverse(&cursor);
    exists = next_in_face(here, &cursor);
    hc_cursor_reverse(&cursor);
  } else if (i == 1) {
    exists = next_in_face(here, &cursor);
  } else if (i == grid->dimension) {
    exists = hc_cursor_move(grid, &cursor, i);
  } else {
    other_face(here, &cursor);
  }
  return exists ? hc_cursor_dart(grid, &cursor) : HCMAP_NO_DART;
}

bool hc_map_cursor(const hcmap_map *map, hcmap_dart dart, hc_cursor *cursor) {
  probe here = probe_of(map);
  return map && look_at(&here, dart, cursor);
}

hcmap_dart hc_map_first_part(const hcmap_map *map, hc_cursor cursor) {
  descend_to_map(map, &cursor);
  return hc_cursor_dart(map->grid, &cursor);
}

hc_place hc_map_face(const hcmap_map *map, hc_cursor cursor) {
  while (!is_on_level_of_face(map, &cursor))
    cursor.cell = hc_grid_parent(map->grid, cursor.cell);
  return hc_place_of_side(map->grid, &cursor.cell, hc_cursor_side(&cursor));
}

bool hcmap_map_has_dart(const hcmap_map *map, hcmap_dart dart) {
  hc_cursor cursor;
  return hc_map_cursor(map, dart, &cursor);
}

hcmap_dart hcmap_map_phi(const hcmap_map *map, int i, hcmap_dart dart) {
  probe here = probe_of(map);
  return map && hc_grid_has_phi(map->grid, i) ? phi(&here, i, dart) : HCMAP_NO_DART;
}

typedef struct phi_work {
  const hcmap_map *map;
  int i;
  int64_t count;
  const hcmap_dart *darts;
  hcmap_dart *results;
} phi_work;

static hcmap_status phi_task(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  (void)error;
  const phi_work *work = context;
  probe here = probe_of(work->map);
  for (int64_t at = index * DARTS_PER_TASK; at < (index + 1) * DARTS_PER_TASK && at < work->count;
       at++)
    work->results[at] = phi(&here, work->i, work->darts[at]);
  return HCMAP_OK;
}

hcmap_status hcmap_map_phi_many(const hcmap_map *map, int i, int64_t count, const hcmap_dart *darts,
                                hcmap_dart *results, hcmap_error *error) {
  HC_REQUIRE(map, error);
  HC_TRY(hc_check_array(darts, count, error));
  HC_TRY(hc_check_array(results, count, error));
  if (!hc_grid_has_phi(map->grid, i))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "a map of dimension %d has no phi_%d: i is -1 or from 1 to the dimension",
                   map->grid->dimension, i);
  phi_work work = {map, i, count, darts, results};
  return hc_run_tasks(hc_task_count(count, DARTS_PER_TASK), phi_task, &work, (hc_stage){0}, error);
}

bool hcmap_map_element(const hcmap_map *map, hcmap_dart dart, hcmap_cell *element) {
  hc_cursor cursor;
  if (!element || !hc_map_cursor(map, dart, &cursor))
    return false;
  *element = element_holding(map, cursor.cell);
  return true;
}

hcmap_dart hcmap_map_element_dart(const hcmap_map *map, const hcmap_cell *element) {
  if (!map || !element || !hc_map_is_element(map, element))
    return HCMAP_NO_DART;
  return hc_map_first_part(map, hc_cursor_in_cell(map->grid, element, 0));
}
