#include "spline/model/ranges.h"

#include "spline/model/domain.h"
#include "spline/model/samplers.h"

#include <float.h>
#include <math.h>

enum { ELEMENTS_PER_TASK = 2048 };

/* The greatest float that is not above a value; minus infinity for NaN. */
static float round_down(double value) {
  if (!(value >= -FLT_MAX))
    return -INFINITY;
  if (value > FLT_MAX)
    return FLT_MAX;
  const float nearest = (float)value;
  return nearest <= value ? nearest : nextafterf(nearest, -INFINITY);
}

typedef struct bounding {
  const hc_ranged *ranged;
  int64_t components;
  hc_samplers samplers;
} bounding;

static hcmap_status bound_elements(void *context, int64_t task, int thread, hcmap_error *error) {
  const bounding *job = context;
  const hc_ranged *ranged = job->ranged;
  hc_sampler *sampler = hc_samplers_get(&job->samplers, thread);
  if (!sampler)
    return HC_NO_MEMORY(error);
  hc_walk walk;
  hc_walk_start_at(&walk, ranged->tree, task * ELEMENTS_PER_TASK);
  for (int i = 0; i < ELEMENTS_PER_TASK && !walk.done; i++, hc_walk_next_element(&walk)) {
    const hc_box box = hc_cell_box(ranged->tree->grid, ranged->breaks, &walk.cell);
    const double *bounds = hc_sampler_bounds(sampler, &box);
    hc_range *ranges = &ranged->ranges[walk.node * job->components];
    for (int64_t k = 0; k < job->components; k++)
      ranges[k] = (hc_range){round_down(bounds[2 * k]), -round_down(-bounds[2 * k + 1])};
  }
  return HCMAP_OK;
}

/* Fills the ranges of a cell that is split, and of those below it. The depth is that of the tree.
 */
static void bound_parent(const bounding *job, hc_node node, const hcmap_cell *cell) {
  const hc_tree *tree = job->ranged->tree;
  const hc_family family = hc_grid_children(tree->grid, cell);
  hc_range *ranges = &job->ranged->ranges[node * job->components];
  for (int64_t k = 0; k < job->components; k++)
    ranges[k] = (hc_range){INFINITY, -INFINITY};
  for (int64_t rank = 0; rank < hc_family_count(&family); rank++) {
    const hc_node child = tree->first_child.items[node] + (hc_node)rank;
    if (!hc_tree_is_leaf(tree, child)) {
      const hcmap_cell child_cell = hc_family_child(&family, rank);
      bound_parent(job, child, &child_cell);
    }
    const hc_range *parts = &job->ranged->ranges[child * job->components];
    for (int64_t k = 0; k < job->components; k++) {
      ranges[k].low = parts[k].low < ranges[k].low ? parts[k].low : ranges[k].low;
      ranges[k].high = parts[k].high > ranges[k].high ? parts[k].high : ranges[k].high;
    }
  }
}

hcmap_status hc_ranges_build(hc_ranged *ranged, hc_stage stage, hcmap_error *error) {
  const hc_tree *tree = ranged->tree;
  bounding job = {.ranged = ranged, .components = hc_spline_components(ranged->spline)};
  ranged->ranges = hc_allocate(tree->first_child.count * job.components, sizeof(hc_range));
  if (!ranged->ranges || !hc_samplers_start(&job.samplers, ranged->spline))
    return HC_NO_MEMORY(error);
  const hcmap_status status = hc_run_tasks(hc_task_count(tree->element_count, ELEMENTS_PER_TASK),
                                           bound_elements, &job, stage, error);
  hc_samplers_free(&job.samplers);
  HC_TRY(status);
  for (hc_node root = 0; root < tree->grid->level_first_cell[1]; root++)
    if (!hc_tree_is_leaf(tree, root)) {
      const hcmap_cell cell = hc_grid_cell(tree->grid, root);
      bound_parent(&job, root, &cell);
    }
  return HCMAP_OK;
}
