#include "field/ranges.h"

#include "spline/samplers.h"
#include "topology/splits.h"

#include <float.h>
#include <math.h>

enum { ELEMENTS_PER_TASK = 2048 };

/* The greatest float that is not above a value; minus infinity for NaN. */
static float round_down(double value) {
  if (!(value >= -FLT_MAX))
    return -INFINITY;
  if (value > FLT_MAX)
    return FLT_MAX;
  /* Half of all values need a step down, so a branch round nextafterf would be costly. */
  union {
    float real;
    uint32_t bits;
  } nearest = {(float)value};
  nearest.bits += (uint32_t)(nearest.real > value) * (2 * (nearest.bits >> 31) - 1);
  return nearest.real;
}

typedef struct bounding {
  const hc_ranged *ranged;
  int64_t components;
} bounding;

static void enclose_element(const bounding *job, hc_node node, const hc_affine *bounds) {
  for (int64_t k = 0, at = node * job->components; k < job->components; k++, at++) {
    job->ranged->ranges[at] =
        (hc_range){round_down(bounds[k].range.low), -round_down(-bounds[k].range.high)};
    job->ranged->bends[at] = -round_down(-bounds[k].error);
  }
}

static void bound_elements(void *context, int64_t begin, int64_t end, hc_sampler *sampler) {
  const bounding *job = context;
  const hc_ranged *ranged = job->ranged;
  hc_walk walk;
  hc_walk_start_at(&walk, ranged->tree, begin);
  const int halves = 1 << ranged->breaks->dimension;
  for (int64_t left = end - begin; left > 0;) {
    const hc_box box = hc_cell_box(ranged->tree->grid, ranged->breaks, &walk.cell);
    if (ranged->bends) {
      enclose_element(job, walk.node, hc_sampler_enclose(sampler, &box));
      hc_walk_next_element(&walk);
      left--;
      continue;
    }
    const bool may_go_together = left >= halves &&
                                 walk.cell.level >= ranged->breaks->listed_levels &&
                                 hc_tree_starts_leaves(ranged->tree, walk.node, &walk.cell);
    const double *bounds = may_go_together ? hc_sampler_bounds_of_halves(sampler, &box) : NULL;
    const int count = bounds ? halves : 1;
    bounds = bounds ? bounds : hc_sampler_bounds(sampler, &box);

    hc_range *ranges = &ranged->ranges[walk.node * job->components];
    for (int64_t k = 0; k < count * job->components; k++)
      ranges[k] = (hc_range){round_down(bounds[2 * k]), -round_down(-bounds[2 * k + 1])};
    for (int i = 0; i < count; i++, left--)
      hc_walk_next_element(&walk);
  }
}

static bool bound_parent(void *context, const hc_split *split) {
  const bounding *job = context;
  hc_range *ranges = job->ranged->ranges;
  const int64_t first = job->ranged->tree->first_child.items[split->node];
  for (int64_t k = 0; k < job->components; k++) {
    hc_range whole = {INFINITY, -INFINITY};
    for (int64_t child = first; child < first + split->child_count; child++) {
      const hc_range part = ranges[child * job->components + k];
      whole.low = part.low < whole.low ? part.low : whole.low;
      whole.high = part.high > whole.high ? part.high : whole.high;
    }
    ranges[split->node * job->components + k] = whole;
  }
  return true;
}

hcmap_status hc_ranges_build(hc_ranged *ranged, hc_stage stage, hcmap_error *error) {
  const hc_tree *tree = ranged->tree;
  bounding job = {.ranged = ranged, .components = hc_spline_components(ranged->spline)};
  ranged->ranges = hc_allocate(tree->first_child.count * job.components, sizeof(hc_range));
  if (!ranged->ranges)
    return HC_NO_MEMORY(error);
  HC_TRY(hc_run_sampling(ranged->spline, tree->element_count, ELEMENTS_PER_TASK, bound_elements,
                         &job, stage, error));
  for (int32_t patch = 0; patch < tree->grid->patch_count; patch++)
    hc_visit_splits(tree, patch, bound_parent, &job);
  return HCMAP_OK;
}
