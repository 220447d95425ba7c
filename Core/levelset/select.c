/* Choosing the elements that may have a part in a level set, by the scalar's bounds. */
#include "levelset/active_cells.h"

#include "levelset/zone.h"

enum { ELEMENTS_PER_TASK = 8192 };

static bool is_not_deep(void *evaluator, const hc_tile *tile) {
  return !hc_is_deep_inside(evaluator, tile->cell);
}

/* Whether a cell that is inside may need a wall on a torn side. */
static bool may_bear_wall(hc_evaluator *evaluator, hc_node node, const hcmap_cell *cell) {
  const hc_contour *contour = evaluator->contour;
  const hcmap_model *model = contour->model;
  if (!hc_tree_is_leaf(&model->tree, node))
    return contour->scalar->continuity == HC_JUMPS_BETWEEN_ELEMENTS || hc_torn_sides(contour, cell);
  const unsigned torn = hc_torn_sides(contour, cell);
  for (int side = 0; side < 6; side++) {
    hcmap_cell other;
    if (torn >> side & 1 && hc_cell_across(model->grid, cell, side, &other, NULL) &&
        !hc_is_deep_inside(evaluator, other))
      return true;
  }
  const hc_box box = hc_cell_box(model->grid, &model->breaks, cell);
  return torn & model->patches[box.patch].joined &&
         hc_overlay_visit_across(&model->overlay, &box, true, is_not_deep, evaluator);
}

/* Whether only the cells that the level set crosses have a part. */
static bool is_bare(const hc_contour *contour) {
  return contour->cap == HCMAP_CAP_NONE && !hc_contour_jumps(contour);
}

static bool may_be_closed_off(hc_evaluator *evaluator, hc_node node, const hcmap_cell *cell) {
  const hc_contour *contour = evaluator->contour;
  return hc_bears_cap(contour, cell) ||
         (hc_contour_jumps(contour) && may_bear_wall(evaluator, node, cell));
}

static HC_ALWAYS_INLINE bool may_have_part(hc_evaluator *evaluator, hc_node node,
                                           const hcmap_cell *cell) {
  const hc_contour *contour = evaluator->contour;
  const hc_interval range = hc_evaluator_bounds(evaluator, node, cell);
  const bool above = range.high + contour->slack >= contour->threshold;
  const bool below = range.low - contour->slack < contour->threshold;
  if (is_bare(contour))
    return above & below;
  return (above && below) ||
         (above == (contour->cap == HCMAP_CAP_ABOVE) && may_be_closed_off(evaluator, node, cell));
}

bool hc_may_have_part(hc_evaluator *evaluator, hc_node node, const hcmap_cell *cell) {
  return may_have_part(evaluator, node, cell);
}

/* False only if a range that is made rules a cell out. Siblings are sifted so without a branch. */
static HC_ALWAYS_INLINE bool is_worth_a_look(const hc_contour *contour, hc_node node) {
  hc_range range;
  const bool is_made =
      hc_ranged_recall(contour->scalar->ranged, node, contour->scalar->component, &range);
  return (!is_made) | ((range.high + contour->slack >= contour->threshold) &
                       (range.low - contour->slack < contour->threshold));
}

static bool gather(const hc_active_cells *active, hc_evaluator *evaluator, hc_node node,
                   const hcmap_cell *cell, hc_jobs *jobs) {
  const hc_tree *tree = active->tree;
  if (hc_tree_is_leaf(tree, node)) {
    active->is_active.items[node] = HC_GOOD;
    return HC_PUSH(jobs, (hc_job){*cell, node, tree->first_element[node], cell->level, 0});
  }
  const hc_family family = hc_grid_children(tree->grid, cell);
  const hc_contour *contour = evaluator->contour;
  const bool sifts = contour->scalar->ranged && is_bare(contour);
  const hc_node first = tree->first_child.items[node];
  const int64_t count = hc_family_count(&family);
  for (int64_t base = 0; base < count; base += 64) {
    uint64_t chosen = 0;
    for (int64_t rank = base; rank < count && rank < base + 64; rank++)
      chosen |= (uint64_t)(!sifts || is_worth_a_look(contour, first + (hc_node)rank))
                << (rank - base);
    for (; chosen; chosen &= chosen - 1) {
      const int64_t rank = base + hc_trailing_zeros(chosen);
      const hcmap_cell child = hc_family_child(&family, rank);
      if (may_have_part(evaluator, first + (hc_node)rank, &child) &&
          !gather(active, evaluator, first + (hc_node)rank, &child, jobs))
        return false;
    }
  }
  return true;
}

bool hc_active_cells_gather(const hc_active_cells *active, hc_evaluator *evaluator, hc_node node,
                            const hcmap_cell *cell, hc_jobs *jobs) {
  return !hc_may_have_part(evaluator, node, cell) || gather(active, evaluator, node, cell, jobs);
}

typedef struct selection {
  hc_active_cells *active;
  hc_evaluator *evaluators;
  hc_jobs *found; /* for each task */
} selection;

static hcmap_status select_some(void *context, int64_t task, int thread, hcmap_error *error) {
  const selection *self = context;
  hc_jobs jobs = {0};
  bool fits = true;
  hc_walk roots;
  for (hc_walk_start_roots(&roots, self->active->tree, task * ELEMENTS_PER_TASK);
       fits && hc_walk_is_before(&roots, (task + 1) * ELEMENTS_PER_TASK);
       hc_walk_next(&roots, false))
    fits = hc_active_cells_gather(self->active, &self->evaluators[thread], roots.node, &roots.cell,
                                  &jobs);
  self->found[task] = jobs;
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status append_some(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)thread;
  const selection *self = context;
  const bool fits = HC_APPEND(&self->active->jobs, &self->found[task]);
  free(self->found[task].items);
  self->found[task].items = NULL;
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

static void set_passing(hc_evaluator *evaluators, bool passes) {
  for (int thread = 0; thread < hc_thread_count(); thread++)
    hc_evaluator_set_passing(&evaluators[thread], passes);
}

hcmap_status hc_active_cells_select(hc_active_cells *active, hc_evaluator *evaluators, bool passes,
                                    hc_stage stage, hcmap_error *error) {
  HC_TRY(hc_active_cells_start(active, evaluators->contour->model, error));
  const int64_t tasks = hc_task_count(active->tree->element_count, ELEMENTS_PER_TASK);
  selection self = {active, evaluators, hc_allocate_zeros(tasks, sizeof *self.found)};
  if (!self.found)
    return HC_NO_MEMORY(error);
  set_passing(evaluators, passes);
  const hcmap_status status = hc_run_in_order(tasks, select_some, append_some, &self, stage, error);
  set_passing(evaluators, false);
  for (int64_t task = 0; task < tasks; task++)
    free(self.found[task].items);
  free(self.found);
  return status;
}
