/* Choosing the elements that may have a part in a level set, without evaluating anything. */
#include "levelset/active_cells.h"

#include "levelset/zone.h"
#include "topology/neighbours.h"

/* The size limit: refinement may add this many cells for one isovalue, and some for each element.
 */
enum { ALLOWANCE = 1 << 24, ALLOWANCE_PER_ELEMENT = 128 };

static bool is_not_deep(void *evaluator, const hc_tile *tile) {
  return !hc_is_deep_inside(evaluator, tile->cell);
}

/* Whether a cell that is inside may need a wall on a torn side. */
static bool may_bear_wall(hc_evaluator *evaluator, const hc_walk *walk) {
  const hc_contour *contour = evaluator->contour;
  const hcmap_model *model = contour->model;
  if (!hc_tree_is_leaf(&model->tree, walk->node))
    return contour->scalar->continuity == HC_JUMPS_BETWEEN_ELEMENTS ||
           hc_torn_sides(contour, &walk->cell);
  const unsigned torn = hc_torn_sides(contour, &walk->cell);
  for (int side = 0; side < 6; side++) {
    hcmap_cell other;
    if (torn >> side & 1 && hc_cell_across(model->grid, &walk->cell, side, &other, NULL) &&
        !hc_is_deep_inside(evaluator, other))
      return true;
  }
  const hc_box box = hc_cell_box(model->grid, &model->breaks, &walk->cell);
  return torn & model->patches[box.patch].joined &&
         hc_overlay_visit_across(&model->overlay, &box, true, is_not_deep, evaluator);
}

static bool may_have_part(hc_evaluator *evaluator, const hc_walk *walk) {
  const hc_contour *contour = evaluator->contour;
  const hc_interval range = hc_evaluator_bounds(evaluator, walk->node, &walk->cell);
  const bool above = range.high + contour->slack >= contour->threshold;
  const bool below = range.low - contour->slack < contour->threshold;
  return (above && below) || (above == (contour->cap == HCMAP_CAP_ABOVE) &&
                              (hc_bears_cap(contour, &walk->cell) ||
                               (hc_contour_jumps(contour) && may_bear_wall(evaluator, walk))));
}

/* The mean edge of a cell, in a patch of size 1. */
static double width_of(const hcmap_grid *grid, const hcmap_cell *cell) {
  double cells = 1;
  for (int axis = 0; axis < grid->dimension; axis++)
    cells *= (double)hc_grid_spans(grid, cell->level, cell->patch, axis);
  return pow(cells, -1.0 / grid->dimension);
}

/* The cells that an element needs grow with its width. Sharing the limit out beforehand makes an
 * element's refinement its own affair, and so the same on any thread and in any piece. */
static void share_allowance(const hcmap_grid *grid, hc_jobs *jobs) {
  double total = 0;
  for (int pass = 0; pass < 2; pass++) {
    double width = 0;
    for (hc_job *job = jobs->items; job < jobs->items + jobs->count; job++) {
      if (job == jobs->items || job[-1].cell.level != job->cell.level ||
          job[-1].cell.patch != job->cell.patch)
        width = width_of(grid, &job->cell);
      if (pass == 0)
        total += width;
      else
        job->allowance = ALLOWANCE_PER_ELEMENT + (int32_t)(ALLOWANCE * (width / total));
    }
  }
}

hcmap_status hc_active_cells_select(hc_active_cells *active, hc_evaluator *evaluator,
                                    hcmap_error *error) {
  const hc_tree *tree = &evaluator->contour->model->tree;
  const int64_t nodes = tree->first_child.count;
  *active = (hc_active_cells){.tree = tree,
                              .overlay = &evaluator->contour->model->overlay,
                              .is_active = {hc_allocate_zeros(nodes, 1), nodes, nodes}};
  if (!active->is_active.items)
    return HC_NO_MEMORY(error);

  hc_walk walk;
  for (hc_walk_start(&walk, tree); !walk.done;) {
    const bool chosen = may_have_part(evaluator, &walk);
    if (chosen && hc_tree_is_leaf(tree, walk.node)) {
      const hc_job job = {walk.cell, walk.node, tree->first_element[walk.node], walk.cell.level, 0};
      if (!HC_PUSH(&active->jobs, job))
        return HC_NO_MEMORY(error);
      active->is_active.items[walk.node] = true;
    }
    hc_walk_next(&walk, chosen);
  }
  if (evaluator->contour->exact && active->jobs.count > 0)
    share_allowance(tree->grid, &active->jobs);
  return HCMAP_OK;
}

typedef struct nearness {
  const hc_tree *tree;
  bool *is_near; /* for each node */
} nearness;

static bool mark_cell(void *context, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  const nearness *marks = context;
  hcmap_cell found = *cell;
  marks->is_near[hc_tree_find(marks->tree, &found)] = true;
  return false;
}

static void mark_surroundings(nearness *marks, hc_neighbours *round, const hcmap_cell *element) {
  const hcmap_grid *grid = marks->tree->grid;
  hc_neighbours_focus(round, element);
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++)
    if (hc_neighbour(round, slot) >= 0)
      marks->is_near[hc_neighbour(round, slot)] = true;
  for (int corner = 0; corner < 1 << grid->dimension; corner++) {
    const hc_place vertex = hc_place_of_corner(element, corner);
    if (hc_place_sides(grid, &vertex))
      hc_place_visit_cells(grid, &vertex, mark_cell, marks);
  }
}

/* What is made there depends on cells that are not its neighbours in the map. */
static bool concerns_every_piece(const hc_contour *contour, const hcmap_cell *cell) {
  const hcmap_model *model = contour->model;
  const hc_box box = hc_cell_box(model->grid, &model->breaks, cell);
  return (model->has_poles && hc_outer_sides_of(model, cell).collapsed) ||
         hc_overlay_touches(&model->overlay, &box) || hc_torn_sides(contour, cell);
}

static bool is_marked(const nearness *marks, const hc_job *job) {
  hcmap_cell cell = job->cell;
  bool near = marks->is_near[job->node];
  while (!near && cell.level > 0) {
    cell = hc_grid_parent(marks->tree->grid, cell);
    near = marks->is_near[hc_tree_find(marks->tree, &cell)];
  }
  return near;
}

hcmap_status hc_active_cells_confine(hc_active_cells *active, const hc_contour *contour,
                                     int64_t begin, int64_t end, hcmap_error *error) {
  const hc_tree *tree = active->tree;
  hc_job *jobs = active->jobs.items;
  nearness marks = {tree, hc_allocate_zeros(tree->first_child.count, sizeof(bool))};
  bool *is_kept = hc_allocate(active->jobs.count, sizeof *is_kept);
  if (!marks.is_near || !is_kept) {
    free(marks.is_near);
    free(is_kept);
    return HC_NO_MEMORY(error);
  }
  for (int64_t i = 0; i < active->jobs.count; i++)
    is_kept[i] = (jobs[i].element >= begin && jobs[i].element < end) ||
                 concerns_every_piece(contour, &jobs[i].cell);
  /* Near misses are joined by what the neighbours' facets are, and those depend on theirs. */
  hc_neighbours round = {.tree = tree};
  for (int ring = 0; ring < (contour->exact ? 2 : 1); ring++) {
    for (int64_t i = 0; i < active->jobs.count; i++)
      if (is_kept[i])
        mark_surroundings(&marks, &round, &jobs[i].cell);
    for (int64_t i = 0; i < active->jobs.count; i++)
      is_kept[i] = is_marked(&marks, &jobs[i]);
  }

  /* The jobs that go stay active, so that no flood runs into them. */
  int64_t kept = 0;
  for (int64_t i = 0; i < active->jobs.count; i++)
    if (is_kept[i])
      jobs[kept++] = jobs[i];
  active->jobs.count = kept;
  free(is_kept);
  free(marks.is_near);
  return HCMAP_OK;
}
