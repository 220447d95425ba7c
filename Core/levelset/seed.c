/* A cluster is flooded in clumps: the largest cells that have few elements. That is far quicker
 * than one by one, and at worst takes in a component that need not have been traced. */
#include "levelset/seed.h"

#include "support/heap.h"

enum { MOST_IN_CLUMP = 512 };

static const hcmap_model *model_of(const hc_seed_search *self) {
  return self->evaluator->contour->model;
}

static bool is_small(const hc_tree *tree, hc_node node, hcmap_cell cell) {
  hc_node last = node;
  while (!hc_tree_is_leaf(tree, last)) {
    const hc_family family = hc_grid_children(tree->grid, &cell);
    last = tree->first_child.items[last] + (hc_node)hc_family_count(&family) - 1;
    cell = hc_family_corner(&family, 7);
  }
  return tree->first_element[last] - tree->first_element[node] < MOST_IN_CLUMP;
}

/* Takes the clump that holds a small cell. All that return bool give false if memory is out. */
static bool take(hc_seed_search *self, hc_node node, hcmap_cell cell) {
  const hc_tree *tree = &model_of(self)->tree;
  while (cell.level > 0 && hc_table_find(&self->taken, node) < 0) {
    hcmap_cell parent = hc_grid_parent(tree->grid, cell);
    const hc_node above = hc_tree_find(tree, &parent);
    if (!is_small(tree, above, parent))
      break;
    node = above;
    cell = parent;
  }
  return hc_table_find(&self->taken, node) >= 0 ||
         (hc_table_number(&self->taken, node) >= 0 &&
          HC_PUSH(&self->clumps, (hc_job){cell, node, .element = tree->first_element[node]}));
}

/* The children of a split cell that lie along one of its sides, and the node of each. */
typedef struct layer {
  hc_family all, along;
  hc_node first;
} layer;

static HC_ALWAYS_INLINE layer layer_of(const hc_tree *tree, hc_node node, const hcmap_cell *cell,
                                       int side) {
  layer found = {hc_grid_children(tree->grid, cell), .first = tree->first_child.items[node]};
  found.along = found.all;
  found.along.first.index[side / 2] += side % 2 * (found.all.size[side / 2] - 1);
  found.along.size[side / 2] = 1;
  return found;
}

static hc_node node_in(const layer *own, const hcmap_cell *child) {
  return own->first + (hc_node)hc_family_rank(&own->all, child);
}

/* Whether an element that may have a part lies along a side of a cell. */
static bool reaches_side(const hc_seed_search *self, hc_node node, const hcmap_cell *cell,
                         int side) {
  const hc_tree *tree = &model_of(self)->tree;
  if (!hc_may_have_part(self->evaluator, node, cell))
    return false;
  if (hc_tree_is_leaf(tree, node))
    return true;
  const layer children = layer_of(tree, node, cell, side);
  hcmap_cell child = children.along.first;
  do
    if (reaches_side(self, node_in(&children, &child), &child, side))
      return true;
  while (hc_family_next(&children.along, &child));
  return false;
}

/* Takes the clumps that reach a side of a cell from within. */
static bool enter(hc_seed_search *self, hc_node node, const hcmap_cell *cell, int side) {
  const hc_tree *tree = &model_of(self)->tree;
  if (hc_table_find(&self->taken, node) >= 0 || !reaches_side(self, node, cell, side))
    return true;
  if (is_small(tree, node, *cell))
    return take(self, node, *cell);
  const layer children = layer_of(tree, node, cell, side);
  hcmap_cell child = children.along.first;
  do
    if (!enter(self, node_in(&children, &child), &child, side))
      return false;
  while (hc_family_next(&children.along, &child));
  return true;
}

/* Stops if memory is out. */
static bool enter_tile(void *context, const hc_tile *tile) {
  hc_seed_search *self = context;
  return hc_may_have_part(self->evaluator, tile->node, &tile->cell) &&
         !take(self, tile->node, tile->cell);
}

static bool spread_from(hc_seed_search *self, hc_job clump) {
  const hcmap_model *model = model_of(self);
  for (int side = 0; side < 2 * model->dimension; side++) {
    hcmap_cell other;
    int back = 0;
    if (!hc_cell_across(model->grid, &clump.cell, side, &other, &back))
      continue;
    const hc_node node = hc_tree_find(&model->tree, &other);
    if (hc_table_find(&self->taken, node) < 0 && hc_may_have_part(self->evaluator, node, &other) &&
        reaches_side(self, clump.node, &clump.cell, side) && !enter(self, node, &other, back))
      return false;
  }
  if (hc_overlay_is_empty(&model->overlay))
    return true;
  const hc_box box = hc_cell_box(model->grid, &model->breaks, &clump.cell);
  return !hc_overlay_visit_across(&model->overlay, &box, false, enter_tile, self);
}

static bool add_prospect(hc_seed_search *self, hc_node node, const hcmap_cell *cell) {
  if (!hc_may_have_part(self->evaluator, node, cell))
    return true;
  const double at[3] = {self->seed.x, self->seed.y, self->seed.z};
  hc_interval square = {0, 0};
  for (int c = 0; c < 3; c++) {
    hc_interval range = {0, 0};
    if (c < self->shape.components) {
      const hc_range own = hc_ranged_at(&self->shape, self->evaluator->geometry, node, cell, c);
      range = (hc_interval){own.low, own.high};
    }
    square = hc_add_squares(square, range.low - at[c], range.high - at[c]);
  }
  const hc_prospect own = {-sqrt(square.low), node, *cell};
  return HC_HEAP_PUSH(&self->heap, &own);
}

static bool open_prospect(hc_seed_search *self, const hc_prospect *own) {
  const hc_tree *tree = &model_of(self)->tree;
  if (is_small(tree, own->node, own->cell)) {
    int64_t next = self->clumps.count;
    if (!take(self, own->node, own->cell))
      return false;
    self->cluster_count += next < self->clumps.count;
    for (; next < self->clumps.count; next++)
      if (!spread_from(self, self->clumps.items[next]))
        return false;
    return true;
  }
  const hc_family family = hc_grid_children(tree->grid, &own->cell);
  for (int64_t rank = 0; rank < hc_family_count(&family); rank++) {
    const hcmap_cell child = hc_family_child(&family, rank);
    if (!add_prospect(self, tree->first_child.items[own->node] + (hc_node)rank, &child))
      return false;
  }
  return true;
}

hcmap_status hc_seed_search_start(hc_seed_search *search, hc_evaluator *evaluator, hc_vector seed,
                                  hcmap_error *error) {
  const hcmap_model *model = evaluator->contour->model;
  *search = (hc_seed_search){evaluator, .seed = seed};
  HC_TRY(hc_model_ranged_shape(model, &search->shape, error));
  hc_walk roots;
  for (hc_walk_start(&roots, &model->tree); !roots.done; hc_walk_next(&roots, false))
    if (!add_prospect(search, roots.node, &roots.cell))
      return HC_NO_MEMORY(error);
  return HCMAP_OK;
}

static int by_element(const void *a, const void *b) {
  return HC_COMPARE(((const hc_job *)a)->element, ((const hc_job *)b)->element);
}

hcmap_status hc_seed_search_next(hc_seed_search *search, double distance, hc_active_cells *active,
                                 hcmap_error *error) {
  /* A cluster may prove empty, so each time there are as many more as have come before. */
  const int64_t enough = isinf(distance) ? 2 * search->cluster_count + 1 : INT64_MAX;
  search->clumps.count = 0;
  while (search->heap.count > 0 && -search->heap.items[0].nearness < distance &&
         search->cluster_count < enough) {
    hc_prospect nearest;
    HC_HEAP_POP(&search->heap, &nearest);
    if (!open_prospect(search, &nearest))
      return HC_NO_MEMORY(error);
  }
  if (search->clumps.count == 0)
    return HCMAP_OK;
  HC_SORT(&search->clumps, by_element);
  HC_TRY(hc_active_cells_start(active, model_of(search), error));
  for (int64_t i = 0; i < search->clumps.count; i++) {
    const hc_job *clump = &search->clumps.items[i];
    if (!hc_active_cells_gather(active, search->evaluator, clump->node, &clump->cell,
                                &active->jobs))
      return HC_NO_MEMORY(error);
  }
  return HCMAP_OK;
}

void hc_seed_search_free(hc_seed_search *search) {
  free(search->heap.items);
  free(search->clumps.items);
  hc_table_free(&search->taken);
}
