/* A map from its elements: the split cells are their ancestors. */
#include "topology/map.h"

#include "support/work.h"

#include <inttypes.h>

enum { ITEMS_PER_TASK = 8192 };
#define MAX_BLOCK_LEAVES ((int64_t)1 << 32)

/* Either single leaves or blocks of them. */
typedef struct leaf_list {
  const hcmap_grid *grid;
  int64_t count;
  const hcmap_cell *cells;
  const hcmap_block *blocks;
} leaf_list;

/* Cell ids. */
typedef struct cover {
  hc_set leaves, ancestors;
} cover;

static hc_family block_at(const leaf_list *given, int64_t at) {
  hc_family block = {given->cells ? given->cells[at] : given->blocks[at].first, {1, 1, 1}};
  for (int axis = 0; !given->cells && axis < given->grid->dimension; axis++)
    block.size[axis] = given->blocks[at].size[axis];
  return block;
}

static hcmap_status check_block(const hcmap_grid *grid, const hc_family *block,
                                hcmap_error *error) {
  const hcmap_cell *first = &block->first;
  HC_TRY(hc_check_cell(grid, first, error));
  for (int axis = 0; axis < grid->dimension; axis++) {
    const int64_t room = hc_grid_spans(grid, first->level, first->patch, axis) - first->index[axis];
    if (block->size[axis] < 1 || block->size[axis] > room)
      return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                     "the block from %s has size %" PRId64 " on axis %d, where 1 to %" PRId64
                     " fit",
                     hc_cell_name(grid, first).text, block->size[axis], axis, room);
  }
  return HCMAP_OK;
}

/* Adds a block row by row. Rows that span their patch join into one range. */
static bool add_block(const hcmap_grid *grid, hc_family block, hc_set *set) {
  int64_t length = 1;
  for (int axis = 0; axis < 3; axis++) {
    const int64_t size = block.size[axis];
    length *= size;
    block.size[axis] = 1;
    if (size < hc_grid_spans(grid, block.first.level, block.first.patch, axis))
      break;
  }
  for (int64_t row = 0; row < hc_family_count(&block); row++) {
    const hcmap_cell start = hc_family_child(&block, row);
    const int64_t id = hc_grid_cell_id(grid, &start);
    if (!hc_set_add_range(set, id, id + length))
      return false;
  }
  return true;
}

static bool cover_block(const hcmap_grid *grid, hc_family block, cover *found) {
  bool ok = add_block(grid, block, &found->leaves);
  while (ok && block.first.level > 0) {
    const hcmap_cell last = hc_grid_parent(grid, hc_family_corner(&block, 7));
    block.first = hc_grid_parent(grid, block.first);
    for (int axis = 0; axis < 3; axis++)
      block.size[axis] = last.index[axis] - block.first.index[axis] + 1;
    ok = add_block(grid, block, &found->ancestors);
  }
  return ok;
}

/* `last_parent` spares the look-up for a leaf that follows its sibling. */
static bool cover_cell(const hcmap_grid *grid, hcmap_cell cell, cover *found,
                       int64_t *last_parent) {
  bool ok = hc_set_add(&found->leaves, hc_grid_cell_id(grid, &cell));
  for (bool parent = true; ok && cell.level > 0; parent = false) {
    cell = hc_grid_parent(grid, cell);
    const int64_t id = hc_grid_cell_id(grid, &cell);
    if (id == *last_parent)
      break;
    if (parent)
      *last_parent = id;
    if (hc_set_contains(&found->ancestors, id))
      break;
    ok = hc_set_add(&found->ancestors, id);
  }
  return ok;
}

/* Frees `part`, after adding it to `whole` if all is well so far. */
static hcmap_status absorb(cover *whole, cover *part, hcmap_status status, hcmap_error *error) {
  if (status == HCMAP_OK && !(hc_set_add_all(&whole->leaves, &part->leaves) &&
                              hc_set_add_all(&whole->ancestors, &part->ancestors)))
    status = HC_NO_MEMORY(error);
  hc_set_free(&part->leaves);
  hc_set_free(&part->ancestors);
  return status;
}

typedef struct cover_work {
  const leaf_list *given;
  cover *covers; /* for each thread */
} cover_work;

static hcmap_status cover_task(void *context, int64_t index, int thread, hcmap_error *error) {
  const cover_work *work = context;
  const leaf_list *given = work->given;
  /* A task's own sets stay small, which makes adding to them quick. */
  cover found = {0};
  int64_t last_parent = -1;
  hcmap_status status = HCMAP_OK;
  for (int64_t at = index * ITEMS_PER_TASK;
       status == HCMAP_OK && at < (index + 1) * ITEMS_PER_TASK && at < given->count; at++) {
    if (given->cells && !hc_grid_has_cell(given->grid, &given->cells[at]))
      status = HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "a leaf is outside the grid");
    else if (given->cells ? !cover_cell(given->grid, given->cells[at], &found, &last_parent)
                          : !cover_block(given->grid, block_at(given, at), &found))
      status = HC_NO_MEMORY(error);
  }
  return absorb(&work->covers[thread], &found, status, error);
}

static hcmap_status find_cover(const leaf_list *given, cover *found, hcmap_error *error) {
  const int threads = hc_thread_count();
  cover_work work = {given, hc_allocate_zeros(threads, sizeof *work.covers)};
  if (!work.covers)
    return HC_NO_MEMORY(error);
  hcmap_status status = hc_run_tasks(hc_task_count(given->count, ITEMS_PER_TASK), cover_task, &work,
                                     (hc_stage){0}, error);
  *found = work.covers[0];
  for (int thread = 1; thread < threads; thread++)
    status = absorb(found, &work.covers[thread], status, error);
  free(work.covers);
  return status;
}

/* The functions that name a fault run on one thread, so that it is always the same one. */

static hcmap_status name_stray(const leaf_list *given, hcmap_error *error) {
  for (int64_t at = 0; at < given->count; at++)
    HC_TRY(hc_check_cell(given->grid, &given->cells[at], error));
  return HCMAP_ERROR_ARGUMENT;
}

/* Takes the leaves out of their set one by one, so that one which comes twice is then missing. */
static hcmap_status name_overlap(const leaf_list *given, const hcmap_map *map, hc_set *leaves,
                                 hcmap_error *error) {
  for (int64_t at = 0; at < given->count; at++) {
    const hc_family block = block_at(given, at);
    for (int64_t rank = 0; rank < hc_family_count(&block); rank++) {
      const hcmap_cell leaf = hc_family_child(&block, rank);
      const int64_t id = hc_grid_cell_id(map->grid, &leaf);
      const bool repeated = !hc_set_contains(leaves, id);
      if (repeated || hc_set_contains(&map->split, id))
        return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY, "the leaves overlap: %s %s",
                       hc_cell_name(map->grid, &leaf).text,
                       repeated ? "is given twice" : "holds finer leaves");
      hc_set_remove(leaves, id);
    }
  }
  return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY, "the leaves overlap");
}

/* Fails at the first element within a cell that is not among the leaves. */
static hcmap_status name_hole_in(const hcmap_map *map, const hcmap_cell *cell, const hc_set *leaves,
                                 hcmap_error *error) {
  if (hc_set_contains(leaves, hc_grid_cell_id(map->grid, cell)))
    return HCMAP_OK;
  if (!hc_map_is_split(map, cell))
    return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY, "the leaves leave a hole: none covers %s",
                   hc_cell_name(map->grid, cell).text);
  const hc_family family = hc_grid_children(map->grid, cell);
  for (int64_t rank = 0; rank < hc_family_count(&family); rank++) {
    const hcmap_cell child = hc_family_child(&family, rank);
    HC_TRY(name_hole_in(map, &child, leaves, error));
  }
  return HCMAP_OK;
}

static hcmap_status check_cover(const leaf_list *given, int64_t leaf_count, const hcmap_map *map,
                                hc_set *leaves, hcmap_error *error) {
  if (hc_set_count(leaves) != leaf_count || hc_set_intersects(leaves, &map->split))
    return name_overlap(given, map, leaves, error);
  /* Each leaf is now an element of the map, so only the counts can differ. */
  if (hcmap_map_element_count(map) == leaf_count)
    return HCMAP_OK;
  for (int64_t id = 0; id < map->grid->level_first_cell[1]; id++) {
    const hcmap_cell root = hc_grid_cell(map->grid, id);
    HC_TRY(name_hole_in(map, &root, leaves, error));
  }
  return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY, "the leaves leave a hole");
}

static hcmap_status build(const leaf_list *given, int64_t leaf_count, hcmap_map **map,
                          hcmap_error *error) {
  HC_TRY(hcmap_map_create(given->grid, map, error));
  cover found = {0};
  hcmap_status status = find_cover(given, &found, error);
  (*map)->split = found.ancestors;
  if (status == HCMAP_ERROR_ARGUMENT && given->cells)
    status = name_stray(given, error);
  if (status == HCMAP_OK)
    status = check_cover(given, leaf_count, *map, &found.leaves, error);
  hc_set_free(&found.leaves);
  if (status == HCMAP_OK && !hc_set_compact(&(*map)->split))
    status = HC_NO_MEMORY(error);
  if (status != HCMAP_OK)
    hcmap_map_destroy(map);
  return status;
}

hcmap_status hcmap_map_from_leaves(const hcmap_grid *grid, int64_t count, const hcmap_cell *leaves,
                                   hcmap_map **map, hcmap_error *error) {
  HC_REQUIRE(map, error);
  *map = NULL;
  HC_REQUIRE(grid, error);
  HC_TRY(hc_check_array(leaves, count, error));
  return build(&(leaf_list){grid, count, leaves, NULL}, count, map, error);
}

hcmap_status hcmap_map_from_blocks(const hcmap_grid *grid, int64_t count, const hcmap_block *blocks,
                                   hcmap_map **map, hcmap_error *error) {
  HC_REQUIRE(map, error);
  *map = NULL;
  HC_REQUIRE(grid, error);
  HC_TRY(hc_check_array(blocks, count, error));
  const leaf_list given = {grid, count, NULL, blocks};
  int64_t leaf_count = 0;
  for (int64_t at = 0; at < count; at++) {
    const hc_family block = block_at(&given, at);
    HC_TRY(check_block(grid, &block, error));
    leaf_count += hc_family_count(&block);
    if (leaf_count > MAX_BLOCK_LEAVES)
      return HC_FAIL(error, HCMAP_ERROR_LIMIT, "the blocks hold more than %" PRId64 " leaves",
                     MAX_BLOCK_LEAVES);
  }
  return build(&given, leaf_count, map, error);
}
