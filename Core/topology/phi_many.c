/* The phi of many darts. Each cell is looked round once, and tables by a dart's rank in it do the
 * rest. What they cannot tell is left to phi.c. */
#include "support/work.h"
#include "topology/phi.h"
#include "topology/vicinity.h"

enum { DARTS_PER_TASK = 16384 };

/* A dart of the same level: so many cells along an axis, and there of some rank. */
typedef struct hop {
  int axis, step, rank;
} hop;

typedef struct rule {
  hc_dart_needs own;
  uint32_t inside; /* a slot that must be in the patch, or there is no result */
  hop usual;       /* the phi of the dart's own level, which is the map's if the next two hold */
  hc_dart_needs result; /* of that dart */
  uint32_t face;        /* slots of which one is reached if the dart is on the level of its face */
  hop along; /* for phi_2 in a volume, the result otherwise: in the next cell of the side */
} rule;

/* Does to a cursor what phi of the dimension does, but leaves its cell as it is. */
static hop hop_across(const hcmap_grid *grid, bool mirrored, hc_cursor *cursor) {
  const int step = hc_cursor_end(cursor, cursor->normal) != (mirrored && !cursor->normal) ? 1 : -1;
  cursor->tail ^= 1 << cursor->axis | 1 << cursor->normal;
  return (hop){cursor->normal, step, hc_cursor_rank(grid, mirrored, cursor)};
}

static rule rule_of(const hcmap_grid *grid, bool mirrored, int rank, int i) {
  hc_cursor cursor = hc_cursor_of_rank(grid, mirrored, rank);
  const int dimension = grid->dimension;
  const uint32_t across = 1U << hc_slot_across[hc_cursor_side(&cursor)];
  rule found = {hc_needs_of(&cursor, dimension), .face = ~0U};
  if (i == dimension) {
    found.result = found.own;
    found.inside = across;
    found.usual = hop_across(grid, mirrored, &cursor);
    return found;
  }
  hc_cursor_turn(grid, &cursor, i);
  found.usual.rank = hc_cursor_rank(grid, mirrored, &cursor);
  found.result = hc_needs_of(&cursor, dimension);
  if (i != 2) {
    found.face = 1U << HC_MIDDLE_SLOT | (dimension == 3 ? across : 0);
    return found;
  }
  found.along = hop_across(grid, mirrored, &cursor);
  hc_cursor_turn(grid, &cursor, 2);
  found.along.rank = hc_cursor_rank(grid, mirrored, &cursor);
  return found;
}

typedef struct phi_work {
  hcmap_map map;
  int i;
  int64_t count;
  const hcmap_dart *darts;
  hcmap_dart *results;
  hc_map_index index;
  rule rules[2][HC_MOST_DARTS_PER_CELL]; /* by whether the patch is mirrored */
} phi_work;

/* `first` is the cell's first dart. */
static hcmap_dart land(const hc_vicinity *round, hcmap_dart first, int64_t per_cell,
                       const hop *way) {
  return first + way->step * round->strides[way->axis] * per_cell + way->rank;
}

static HC_ALWAYS_INLINE hcmap_dart phi_by_rule(const phi_work *work, const hc_vicinity *round,
                                               const rule *own, hcmap_dart first, int rank) {
  if ((own->own.round_edge | own->result.round_edge) & round->abroad)
    return hcmap_map_phi(&work->map, work->i, first + rank);
  if (!hc_vicinity_meets(round, own->own) || own->inside & round->outside)
    return HCMAP_NO_DART;
  const bool is_usual = hc_vicinity_meets(round, own->result) && own->face & round->reached;
  if (!is_usual && !own->along.step)
    return hc_map_phi(&work->map, work->i, hc_cursor_in_cell(round->grid, &round->cell, rank));
  return land(round, first, hc_darts_per_cell(round->grid), is_usual ? &own->usual : &own->along);
}

static hcmap_status phi_task(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)thread, (void)error;
  const phi_work *work = context;
  const hcmap_grid *grid = work->map.grid;
  const uint64_t per_cell = (uint64_t)hc_darts_per_cell(grid);
  const int64_t last = (task + 1) * DARTS_PER_TASK;
  const int64_t end = last < work->count ? last : work->count;
  hc_vicinity round = {grid, .index = &work->index};
  for (int64_t at = task * DARTS_PER_TASK; at < end;) {
    if (!work->map.index || !hc_grid_has_dart(grid, work->darts[at])) {
      work->results[at] = hcmap_map_phi(&work->map, work->i, work->darts[at]);
      at++;
      continue;
    }
    const int64_t id = hc_dart_cell_id(grid, work->darts[at]);
    const hcmap_dart first = id * (int64_t)per_cell;
    hc_vicinity_focus(&round, id);
    const bool is_plain = hc_vicinity_is_plain(&round) && !round.outside;
    const rule *by_rank = work->rules[grid->mirrored[round.cell.patch]];
    for (uint64_t rank = 0;
         at < end && (rank = (uint64_t)work->darts[at] - (uint64_t)first) < per_cell; at++)
      work->results[at] = is_plain ? land(&round, first, (int64_t)per_cell, &by_rank[rank].usual)
                                   : phi_by_rule(work, &round, &by_rank[rank], first, (int)rank);
  }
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
  /* To index a family costs about as much as a phi without that. */
  const bool is_indexed =
      map->grid->dimension > 1 &&
      count > 16 + (hcmap_map_element_count(map) - map->grid->level_first_cell[1]) / 8;
  phi_work work = {*map, i, count, darts, .results = results};
  work.map.index = is_indexed ? &work.index : NULL;
  for (int mirrored = 0; is_indexed && mirrored < 2; mirrored++)
    for (int rank = 0; rank < hc_darts_per_cell(map->grid); rank++)
      work.rules[mirrored][rank] = rule_of(map->grid, mirrored, rank, i);
  const hcmap_status status = !is_indexed || hc_map_index_build(&work.index, map->grid, &map->split)
                                  ? hc_run_tasks(hc_task_count(count, DARTS_PER_TASK), phi_task,
                                                 &work, (hc_stage){0}, error)
                                  : HC_NO_MEMORY(error);
  hc_map_index_free(&work.index);
  return status;
}
