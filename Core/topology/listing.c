/* Lists of a map's elements, its darts and its boundary. */
#include "support/work.h"
#include "topology/outline.h"
#include "topology/phi.h"

enum { ELEMENTS_PER_TASK = 4096 };

typedef struct leaf_search {
  const hcmap_map *map;
  int level;
  hcmap_cell_list *leaves;
  bool out_of_memory;
} leaf_search;

static void add_leaves(leaf_search *search, const hc_family *family) {
  hcmap_cell_list *leaves = search->leaves;
  if (!HC_RESERVE(leaves, hc_family_count(family))) {
    search->out_of_memory = true;
    return;
  }
  for (int64_t rank = 0; rank < hc_family_count(family); rank++) {
    leaves->items[leaves->count] = hc_family_child(family, rank);
    leaves->count += !hc_map_is_split(search->map, &leaves->items[leaves->count]);
  }
}

static bool add_leaves_of_parent(void *context, int64_t id) {
  leaf_search *search = context;
  const hcmap_grid *grid = search->map->grid;
  if (id >= grid->level_first_cell[search->level])
    return true;
  if (id >= grid->level_first_cell[search->level - 1]) {
    const hcmap_cell parent = hc_grid_cell(grid, id);
    const hc_family family = hc_grid_children(grid, &parent);
    add_leaves(search, &family);
  }
  return search->out_of_memory;
}

static int compare_cells(const void *left, const void *right) {
  const hcmap_cell *a = left;
  const hcmap_cell *b = right;
  int64_t order = a->patch - b->patch;
  for (int axis = 2; axis >= 0 && order == 0; axis--)
    order = a->index[axis] - b->index[axis];
  return (order > 0) - (order < 0);
}

hcmap_status hcmap_map_leaves(const hcmap_map *map, int level, hcmap_cell_list *leaves,
                              hcmap_error *error) {
  HC_REQUIRE(leaves, error);
  leaves->count = 0;
  HC_REQUIRE(map, error);
  if (level < 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no level %d", level);

  leaf_search search = {map, level, leaves, false};
  for (int32_t patch = 0; level == 0 && patch < map->grid->patch_count; patch++) {
    const hc_family roots = hc_family_of_patch(map->grid, patch);
    add_leaves(&search, &roots);
  }
  if (level > 0 && level < map->grid->level_limit)
    hc_set_visit(&map->split, add_leaves_of_parent, &search);
  if (search.out_of_memory) {
    leaves->count = 0;
    return HC_NO_MEMORY(error);
  }
  if (level > 0 && leaves->count > 1)
    qsort(leaves->items, (size_t)leaves->count, sizeof *leaves->items, compare_cells);
  return HCMAP_OK;
}

/* The dart that an edge of an outline is. Its cell is the one that touches it within the face. */
static hcmap_dart number_dart(const hcmap_grid *grid, const hc_face *face,
                              const hc_outline_edge *edge) {
  hc_cursor cursor = {.cell = {edge->place.level, edge->place.patch, {0, 0, 0}},
                      .axis = edge->axis};
  const int inward = face->side < 0 ? 1 - edge->axis : 3 - face->side / 2 - edge->axis;
  cursor.normal = face->side < 0 ? inward : face->side / 2;
  cursor.tail = (edge->rim == 1 || edge->rim == 2) << inward;
  if (face->side >= 0)
    cursor.tail |= face->side % 2 << cursor.normal;
  for (int axis = 0; axis < 3; axis++)
    cursor.cell.index[axis] = (edge->place.at[axis] >> 1) - hc_cursor_end(&cursor, axis);

  /* In 3D the paper's darts run clockwise as seen from outside, and mirroring turns them again. */
  const bool turned = (grid->dimension == 3) != grid->mirrored[cursor.cell.patch];
  if (edge->forward == turned)
    hc_cursor_reverse(&cursor);
  return hc_cursor_dart(grid, &cursor);
}

static bool add_darts_of(const hcmap_cell *element, hc_outline *outline, hc_set *darts) {
  const hcmap_grid *grid = outline->round.tree->grid;
  if (hc_outline_focus(outline, element)) {
    const hcmap_dart first = hcmap_grid_cell_dart(grid, element);
    return hc_set_add_range(darts, first, first + hc_darts_per_cell(grid));
  }
  if (!hc_outline_trace(outline))
    return false;
  for (int64_t at = 0; at < outline->traced.faces.count; at++) {
    const hc_face *face = &outline->traced.faces.items[at];
    for (int64_t next = face->first_edge; next < face->first_edge + face->edge_count; next++)
      if (!hc_set_add(darts, number_dart(grid, face, &outline->traced.edges.items[next])))
        return false;
  }
  return true;
}

typedef struct dart_work {
  hc_tree tree;
  hc_set *darts; /* for each thread */
} dart_work;

static hcmap_status dart_task(void *context, int64_t index, int thread, hcmap_error *error) {
  const dart_work *work = context;
  hc_set darts = work->darts[thread];
  hc_outline outline = {.round.tree = &work->tree};
  hc_walk walk;
  hc_walk_start_at(&walk, &work->tree, index * ELEMENTS_PER_TASK);
  bool ok = true;
  for (int done = 0; ok && done < ELEMENTS_PER_TASK && !walk.done; done++) {
    ok = add_darts_of(&walk.cell, &outline, &darts);
    hc_walk_next_element(&walk);
  }
  hc_traced_free(&outline.traced);
  work->darts[thread] = darts;
  return ok ? HCMAP_OK : HC_NO_MEMORY(error);
}

/* Fills the paper's bitmap of leaf darts. */
static hcmap_status find_darts(const hcmap_map *map, hc_set *darts, hcmap_error *error) {
  const int threads = hc_thread_count();
  dart_work work = {.darts = hc_allocate_zeros(threads, sizeof *work.darts)};
  if (!work.darts)
    return HC_NO_MEMORY(error);
  hcmap_status status = hc_tree_build(&work.tree, map->grid, &map->split, error);
  if (status == HCMAP_OK)
    status = hc_run_tasks(hc_task_count(work.tree.element_count, ELEMENTS_PER_TASK), dart_task,
                          &work, (hc_stage){0}, error);
  *darts = work.darts[0];
  for (int thread = 1; thread < threads; thread++) {
    if (status == HCMAP_OK && !hc_set_add_all(darts, &work.darts[thread]))
      status = HC_NO_MEMORY(error);
    hc_set_free(&work.darts[thread]);
  }
  hc_tree_free(&work.tree);
  free(work.darts);
  return status;
}

static bool append_dart(void *context, int64_t dart) {
  hcmap_dart_list *darts = context;
  darts->items[darts->count++] = dart;
  return false;
}

hcmap_status hcmap_map_darts(const hcmap_map *map, hcmap_dart_list *darts, hcmap_error *error) {
  HC_REQUIRE(darts, error);
  darts->count = 0;
  HC_REQUIRE(map, error);
  hc_set found = {0};
  hcmap_status status = find_darts(map, &found, error);
  const int64_t count = hc_set_count(&found);
  if (status == HCMAP_OK && !HC_RESERVE(darts, count))
    status = HC_NO_MEMORY(error);
  if (status == HCMAP_OK)
    hc_set_visit(&found, append_dart, darts);
  hc_set_free(&found);
  return status;
}

/* The sides of a cell that lie on the boundary, a bit for each. */
static unsigned boundary_sides(const hcmap_grid *grid, const hcmap_cell *cell) {
  unsigned sides = 0;
  hcmap_cell other;
  for (int side = 0; side < 2 * grid->dimension; side++)
    if (!hc_cell_across(grid, cell, side, &other, NULL))
      sides |= 1U << side;
  return sides;
}

static hcmap_dart dart_in_side(const hcmap_map *map, const hcmap_cell *element, int side) {
  hc_cursor cursor = hc_cursor_in_cell(map->grid, element, 0);
  for (int rank = 1; rank < hc_darts_per_cell(map->grid) && hc_cursor_side(&cursor) != side; rank++)
    cursor = hc_cursor_in_cell(map->grid, element, rank);
  return hc_map_first_part(map, cursor);
}

hcmap_status hcmap_map_boundary(const hcmap_map *map, hcmap_dart_list *facets, hcmap_error *error) {
  HC_REQUIRE(facets, error);
  facets->count = 0;
  HC_REQUIRE(map, error);
  hc_tree tree;
  HC_TRY(hc_tree_build(&tree, map->grid, &map->split, error));
  bool ok = true;
  hc_walk walk;
  for (hc_walk_start(&walk, &tree); ok && !walk.done;) {
    const unsigned sides = boundary_sides(map->grid, &walk.cell);
    for (int side = 0; ok && sides >> side && hc_tree_is_leaf(&tree, walk.node); side++)
      ok = !(sides >> side & 1) || HC_PUSH(facets, dart_in_side(map, &walk.cell, side));
    hc_walk_next(&walk, sides != 0);
  }
  hc_tree_free(&tree);
  if (ok)
    return HCMAP_OK;
  facets->count = 0;
  return HC_NO_MEMORY(error);
}
