/* The list of a map's darts: first the cells that may have some, in order, then which each has. */
#include "support/work.h"
#include "topology/vicinity.h"

enum { WORDS_PER_TASK = 64 };

/* The cells that may have darts: those that are reached, and those that touch their edges. */
typedef struct candidates {
  const hcmap_grid *grid;
  hc_map_index cells; /* as the reached ones, by the ids that number their darts */
} candidates;

/* The visitors stop if memory is out. */
static bool add_cell(void *context, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  candidates *self = context;
  const hcmap_cell image = hc_cell_mirror(self->grid, *cell);
  return !hc_map_index_reach(&self->cells, hc_grid_cell_id(self->grid, &image), 1);
}

static bool add_cells_abroad(candidates *self, const hc_family *family) {
  for (int64_t rank = 0; rank < hc_family_count(family); rank++) {
    const hcmap_cell child = hc_family_child(family, rank);
    for (int corner = 0; corner < 1 << self->grid->dimension; corner++) {
      const hc_place vertex = hc_place_of_corner(&child, corner);
      if (hc_place_sides(self->grid, &vertex) &&
          hc_place_visit_cells(self->grid, &vertex, add_cell, self))
        return true;
    }
  }
  return false;
}

static bool add_children_and_ring(void *context, int64_t id) {
  candidates *self = context;
  const hcmap_grid *grid = self->grid;
  const hcmap_cell parent = hc_grid_cell(grid, id);
  const hc_family family = hc_grid_children(grid, &parent);
  hcmap_cell low = family.first;
  int64_t end[3];
  bool is_at_interface = false;
  for (int axis = 0; axis < 3; axis++) {
    end[axis] = low.index[axis] + family.size[axis];
    const bool ends[2] = {low.index[axis] == 0,
                          end[axis] == hc_grid_spans(grid, low.level, low.patch, axis)};
    for (int side = 2 * axis; side < 2 * axis + 2 && axis < grid->dimension; side++)
      is_at_interface |= ends[side % 2] && hc_grid_link(grid, low.patch, side)->patch >= 0;
    low.index[axis] -= !ends[0];
    end[axis] += !ends[1];
  }
  const int64_t length = end[0] - low.index[0];
  low.index[0] = grid->mirrored[low.patch] ? end[0] - 1 : low.index[0];
  for (hcmap_cell row = hc_cell_mirror(grid, low); row.index[2] < end[2]; row.index[2]++)
    for (row.index[1] = low.index[1]; row.index[1] < end[1]; row.index[1]++)
      if (!hc_map_index_reach(&self->cells, hc_grid_cell_id(grid, &row), length))
        return true;
  return is_at_interface && add_cells_abroad(self, &family);
}

/* 64 candidates, and where their darts go in the list. */
typedef struct bundle {
  int64_t first_id;
  uint64_t cells;
  int64_t first_cell, first_dart;
} bundle;

typedef struct listing {
  hcmap_map map;
  hc_map_index index;
  hc_dart_needs needs[2][HC_MOST_DARTS_PER_CELL]; /* by whether the patch is mirrored */
  HC_LIST(bundle) bundles;                        /* by rising id */
  uint32_t *ranks; /* for each candidate, those of its darts, a bit each */
  hcmap_dart *darts;
} listing;

static int by_id(const void *a, const void *b) {
  return HC_COMPARE(((const bundle *)a)->first_id, ((const bundle *)b)->first_id);
}

static bool find_bundles(listing *self) {
  const hcmap_grid *grid = self->map.grid;
  candidates found = {.grid = grid};
  const bool fits = hc_map_index_reach(&found.cells, 0, grid->level_first_cell[1]) &&
                    !hc_set_visit(&self->map.split, add_children_and_ring, &found) &&
                    HC_RESERVE(&self->bundles, found.cells.words.count);
  for (int64_t i = 0; fits && i < found.cells.words.count; i++)
    self->bundles.items[self->bundles.count++] =
        (bundle){64 * found.cells.numbers.keys[i], found.cells.words.items[i].reached, 0, 0};
  hc_map_index_free(&found.cells);
  HC_SORT(&self->bundles, by_id);
  int64_t cells = 0;
  for (int64_t i = 0; i < self->bundles.count; i++) {
    bundle *own = &self->bundles.items[i];
    own->first_cell = cells;
    cells += hc_count_bits((uint32_t)own->cells) + hc_count_bits((uint32_t)(own->cells >> 32));
  }
  self->ranks = fits ? hc_allocate(cells, sizeof *self->ranks) : NULL;
  return self->ranks;
}

static uint32_t ranks_in_cell(const listing *self, hc_vicinity *round, int64_t id) {
  const int per_cell = hc_darts_per_cell(round->grid);
  hc_vicinity_focus(round, id);
  if (round->split >> HC_MIDDLE_SLOT & 1)
    return 0;
  if (hc_vicinity_is_plain(round))
    return (1U << per_cell) - 1;
  const hc_dart_needs *by_rank = self->needs[round->grid->mirrored[round->cell.patch]];
  uint32_t ranks = 0;
  for (int rank = 0; rank < per_cell; rank++)
    ranks |= (uint32_t)(by_rank[rank].round_edge & round->abroad
                            ? hcmap_map_has_dart(&self->map, id * per_cell + rank)
                            : hc_vicinity_meets(round, by_rank[rank]))
             << rank;
  return ranks;
}

/* Counts the darts of some bundles, or once there is a list, writes them. */
static hcmap_status list_task(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)thread, (void)error;
  const listing *self = context;
  hc_vicinity round = {self->map.grid, .index = &self->index};
  const int per_cell = hc_darts_per_cell(round.grid);
  for (int64_t i = task * WORDS_PER_TASK;
       i < (task + 1) * WORDS_PER_TASK && i < self->bundles.count; i++) {
    bundle *own = &self->bundles.items[i];
    uint32_t *ranks = self->ranks + own->first_cell;
    int64_t at = own->first_dart;
    for (uint64_t cells = own->cells; cells; cells &= cells - 1, ranks++) {
      const int64_t id = own->first_id + hc_trailing_zeros(cells);
      if (!self->darts) {
        *ranks = ranks_in_cell(self, &round, id);
        own->first_dart += hc_count_bits(*ranks);
      }
      for (uint32_t rest = self->darts ? *ranks : 0; rest; rest &= rest - 1)
        self->darts[at++] = id * per_cell + hc_trailing_zeros(rest);
    }
  }
  return HCMAP_OK;
}

static hcmap_status list_darts(listing *self, hcmap_dart_list *darts, hcmap_error *error) {
  if (!hc_map_index_build(&self->index, self->map.grid, &self->map.split) || !find_bundles(self))
    return HC_NO_MEMORY(error);
  const hcmap_grid *grid = self->map.grid;
  for (int mirrored = 0; mirrored < 2; mirrored++)
    for (int rank = 0; rank < hc_darts_per_cell(grid); rank++) {
      const hc_cursor cursor = hc_cursor_of_rank(grid, mirrored, rank);
      self->needs[mirrored][rank] = hc_needs_of(&cursor, grid->dimension);
    }
  const int64_t tasks = hc_task_count(self->bundles.count, WORDS_PER_TASK);
  HC_TRY(hc_run_tasks(tasks, list_task, self, (hc_stage){0}, error));
  int64_t count = 0;
  for (int64_t i = 0; i < self->bundles.count; i++) {
    bundle *own = &self->bundles.items[i];
    const int64_t darts_in_it = own->first_dart;
    own->first_dart = count;
    count += darts_in_it;
  }
  if (!HC_RESERVE(darts, count))
    return HC_NO_MEMORY(error);
  self->darts = darts->items;
  HC_TRY(hc_run_tasks(tasks, list_task, self, (hc_stage){0}, error));
  darts->count = count;
  return HCMAP_OK;
}

hcmap_status hcmap_map_darts(const hcmap_map *map, hcmap_dart_list *darts, hcmap_error *error) {
  HC_REQUIRE(darts, error);
  darts->count = 0;
  HC_REQUIRE(map, error);
  if (hcmap_map_element_count(map) > INT32_MAX)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT, "the mesh has more than %d cells", INT32_MAX);
  listing self = {.map = *map};
  self.map.index = &self.index;
  const hcmap_status status = list_darts(&self, darts, error);
  hc_map_index_free(&self.index);
  free(self.bundles.items);
  free(self.ranks);
  return status;
}
