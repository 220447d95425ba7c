#include "mesh/selection.h"

#include "support/table.h"
#include "topology/slots.h"

typedef struct ghost_search {
  const hc_tree *tree;
  const hc_overlay *overlay;
  int64_t begin, end;
  hc_table ghosts; /* whose keys are elements, layer after layer */
} ghost_search;

/* True if memory is out. */
static bool add_leaf(void *context, const hc_tile *tile) {
  ghost_search *search = context;
  const int32_t element = search->tree->first_element[tile->node];
  return (element < search->begin || element >= search->end) &&
         hc_table_number(&search->ghosts, element) < 0;
}

/* Adds the elements in a cell that touch a place on its border. True if memory is out. */
static bool add_touching(void *context, const hcmap_cell *cell, const hc_place *place) {
  ghost_search *search = context;
  const hc_tree *tree = search->tree;
  hcmap_cell found = *cell;
  const hc_node node = hc_tree_find(tree, &found);
  if (hc_tree_is_leaf(tree, node))
    return add_leaf(search, &(hc_tile){.node = node});
  hc_family family = hc_grid_children(tree->grid, cell);
  int offset[3] = {0, 0, 0};
  for (int axis = 0; axis < tree->grid->dimension; axis++) {
    offset[axis] = (int)(place->at[axis] - 2 * cell->index[axis] - 1);
    family.first.index[axis] += offset[axis] > 0 ? family.size[axis] - 1 : 0;
    family.size[axis] = offset[axis] ? 1 : family.size[axis];
  }
  for (int64_t rank = 0; rank < hc_family_count(&family); rank++) {
    const hcmap_cell child = hc_family_child(&family, rank);
    hc_place part = hc_place_of_cell(tree->grid, &child);
    for (int axis = 0; axis < 3; axis++)
      part.at[axis] += offset[axis];
    if (add_touching(search, &child, &part))
      return true;
  }
  return false;
}

/* Whether a cell's neighbours in one diagonal direction are sure to be in the piece. Element
 * numbers rise along each axis, so the lowest and the highest neighbour speak for all. */
static bool is_sheltered(const ghost_search *search, hcmap_cell cell, bool upwards) {
  const hc_tree *tree = search->tree;
  for (int axis = 0; axis < tree->grid->dimension; axis++) {
    const int64_t index = cell.index[axis] + (upwards ? 1 : -1);
    if (index >= 0 && index < hc_grid_spans(tree->grid, cell.level, cell.patch, axis))
      cell.index[axis] = index;
    else if (hc_grid_link(tree->grid, cell.patch, 2 * axis + upwards)->patch >= 0 ||
             hc_first_member_in(search->overlay->joints, cell.patch) >= 0)
      return false;
  }
  hc_node node = hc_tree_find(tree, &cell);
  while (upwards && !hc_tree_is_leaf(tree, node)) {
    const hc_family family = hc_grid_children(tree->grid, &cell);
    const int64_t last = hc_family_count(&family) - 1;
    node = tree->first_child.items[node] + (hc_node)last;
    cell = hc_family_child(&family, last);
  }
  return tree->first_element[node] >= search->begin && tree->first_element[node] < search->end;
}

static bool add_neighbours(ghost_search *search, const hcmap_cell *element) {
  const hcmap_grid *grid = search->tree->grid;
  const int first = hc_first_slot(grid->dimension);
  for (int slot = first; slot < HC_SLOT_COUNT - first; slot++) {
    const hc_place place = hc_place_in_slot(hc_place_of_cell(grid, element), slot);
    if (hc_place_visit_cells(grid, &place, add_touching, search))
      return false;
  }
  const hc_box box = hc_cell_box(grid, search->overlay->tiling.breaks, element);
  return !hc_overlay_visit_across(search->overlay, &box, false, add_leaf, search);
}

static bool find_ghosts(ghost_search *search, int levels) {
  hc_walk walk = {.done = true};
  for (int64_t element = search->begin; element < search->end; element++) {
    hc_walk_move_to(&walk, search->tree, element);
    if (!(is_sheltered(search, walk.cell, false) && is_sheltered(search, walk.cell, true)) &&
        !add_neighbours(search, &walk.cell))
      return false;
  }
  int64_t next = 0;
  for (int level = 1; level < levels && next < search->ghosts.count; level++)
    for (const int64_t end = search->ghosts.count; next < end; next++) {
      hc_walk_move_to(&walk, search->tree, search->ghosts.keys[next]);
      if (!add_neighbours(search, &walk.cell))
        return false;
    }
  return true;
}

static int compare_elements(const void *a, const void *b) {
  return *(const int32_t *)a - *(const int32_t *)b;
}

static bool add_ghosts(const hc_request *request, hc_filter *filter, hc_selection *selection) {
  ghost_search search = {
      hc_request_tree(request), request->leaves, selection->begin, selection->end, {0}};
  bool added = find_ghosts(&search, request->ghost_levels);
  hc_walk walk = {.done = true};
  for (int64_t i = 0; added && i < search.ghosts.count; i++) {
    hc_walk_move_to(&walk, search.tree, search.ghosts.keys[i]);
    if (!filter || filter(request->model, &walk.cell))
      added = HC_PUSH(&selection->elements, (int32_t)search.ghosts.keys[i]);
  }
  if (added && selection->elements.count > 0)
    qsort(selection->elements.items, (size_t)selection->elements.count, sizeof(int32_t),
          compare_elements);
  hc_table_free(&search.ghosts);
  return added;
}

static bool add_all(hc_selection *selection) {
  selection->shown = selection->end - selection->begin;
  if (!HC_RESERVE(&selection->elements, selection->shown))
    return false;
  for (int64_t element = selection->begin; element < selection->end; element++)
    selection->elements.items[selection->elements.count++] = (int32_t)element;
  return true;
}

static bool add_filtered(const hc_request *request, hc_filter *filter, hc_selection *selection) {
  const hc_tree *tree = hc_request_tree(request);
  hc_walk walk;
  hc_walk_start_at(&walk, tree, selection->begin);
  while (!walk.done && tree->first_element[walk.node] < selection->end) {
    const int shown = filter(request->model, &walk.cell);
    if (shown && hc_tree_is_leaf(tree, walk.node)) {
      selection->shown += shown;
      if (!HC_PUSH(&selection->elements, tree->first_element[walk.node]))
        return false;
    }
    hc_walk_next(&walk, shown > 0);
  }
  return true;
}

/* A refinement keeps the numbers of the model's nodes. */
static int64_t first_leaf_of(const hc_request *request, int piece) {
  const hc_tree *tree = hc_request_tree(request);
  hc_walk walk;
  hc_walk_start_at(&walk, &request->model->tree,
                   hc_model_piece_begin(request->model, piece, request->piece_count));
  return walk.done ? tree->element_count : tree->first_element[walk.node];
}

hcmap_status hc_select(const hc_request *request, hc_filter *filter, hc_selection *selection,
                       hcmap_error *error) {
  *selection = (hc_selection){.begin = first_leaf_of(request, request->piece),
                              .end = first_leaf_of(request, request->piece + 1)};
  bool added = filter ? add_filtered(request, filter, selection) : add_all(selection);
  if (added && request->piece_count > 1 && request->ghost_levels > 0)
    added = add_ghosts(request, filter, selection);
  return added ? HCMAP_OK : HC_NO_MEMORY(error);
}
