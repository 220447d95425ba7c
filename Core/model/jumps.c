#include "model/steps.h"

#include "spline/domain.h"
#include "spline/samplers.h"
#include "support/mentions.h"
#include "support/vector.h"

#include <float.h>

enum { PATCHES_PER_TASK = 16 };

typedef struct inspection {
  const hcmap_model *model;
  const hc_field *field;
  hc_sampler **samplers[2];
  double *gaps; /* [patch_count][6]: the widest across each side */
} inspection;

/* One thread's part in it, with a sampler for each side of an interface. */
typedef struct inspector {
  const hcmap_model *model;
  const hc_field *field;
  hc_sampler *samplers[2];
} inspector;

/* The difference is a polynomial on the side of the finer element, so one point that is nothing
 * special shows whether it is zero. */
static double gap_across(const inspector *self, const hcmap_cell *element, int side) {
  static const double somewhere[3] = {0.4142, 0.5772, 0.3679};
  const hcmap_model *model = self->model;
  const hc_link *link = hc_grid_link(model->grid, element->patch, side);
  const hc_box domains[2] = {hc_domain(model->grid, &model->breaks, element->patch),
                             hc_domain(model->grid, &model->breaks, link->patch)};
  const hc_place place = hc_place_of_side(model->grid, element, side);
  const hc_box box = hc_breaks_box(&model->breaks, &place);
  double u[3];
  hc_box_point(&box, somewhere, u);

  HC_ASSUME(model->dimension <= 3);
  double there[3] = {0, 0, 0};
  for (int axis = 0; axis < model->dimension; axis++) {
    const double low = domains[0].low[axis];
    const double here = (u[axis] - low) / (domains[0].high[axis] - low);
    there[link->axis[axis]] = link->reversed[axis] ? 1 - here : here;
  }
  there[link->side / 2] = link->side % 2;

  const double *own = hc_sampler_value(self->samplers[0], element->patch, u);
  const double *other = hc_value_in_box(self->samplers[1], &domains[1], there);
  double gap = 0;
  for (int k = 0; k < self->field->components; k++)
    gap = hc_max(gap, fabs(own[k] - other[k]));
  return gap;
}

/* Of two elements that meet, the finer is sampled, or else the first. */
static bool is_sampled(const hcmap_model *model, hc_node node, const hcmap_cell *element,
                       int side) {
  hcmap_cell other;
  if (!hc_cell_across(model->grid, element, side, &other, NULL))
    return false;
  const hc_node neighbour = hc_tree_find(&model->tree, &other);
  return hc_tree_is_leaf(&model->tree, neighbour) &&
         (other.level < element->level || node <= neighbour);
}

/* The widest gap across one side of a family, which lies on that side of its patch. */
static double widest_gap(const inspector *self, const hc_family *family, hc_node first, int side) {
  const hc_tree *tree = &self->model->tree;
  const int normal = side / 2;
  hc_family layer = *family;
  layer.first.index[normal] += side % 2 * (layer.size[normal] - 1);
  layer.size[normal] = 1;
  double widest = 0;
  for (int64_t i = 0; i < hc_family_count(&layer); i++) {
    const hcmap_cell cell = hc_family_child(&layer, i);
    const hc_node node = first + (hc_node)hc_family_rank(family, &cell);
    if (!hc_tree_is_leaf(tree, node)) {
      const hc_family children = hc_grid_children(tree->grid, &cell);
      widest = hc_max(widest, widest_gap(self, &children, tree->first_child.items[node], side));
    } else if (is_sampled(self->model, node, &cell, side)) {
      widest = hc_max(widest, gap_across(self, &cell, side));
    }
  }
  return widest;
}

static hcmap_status measure_gaps(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)error;
  const inspection *job = context;
  const hcmap_grid *grid = job->model->grid;
  const inspector self = {
      job->model, job->field, {job->samplers[0][thread], job->samplers[1][thread]}};
  const int64_t end = (task + 1) * PATCHES_PER_TASK;
  for (int32_t patch = task * PATCHES_PER_TASK; patch < end && patch < grid->patch_count; patch++) {
    const hc_family roots = hc_family_of_patch(grid, patch);
    for (int side = 0; side < 2 * grid->dimension; side++)
      if (hc_grid_link(grid, patch, side)->patch >= 0)
        job->gaps[6 * (int64_t)patch + side] =
            widest_gap(&self, &roots, (hc_node)hc_grid_cell_id(grid, &roots.first), side);
  }
  return HCMAP_OK;
}

static double largest_value(const hcmap_model *model, const hc_field *field) {
  double largest = 0;
  for (int64_t i = 0; i < model->grid->level_first_cell[1] * field->components; i++)
    largest = hc_max(largest, hc_max(-field->ranges[i].low, field->ranges[i].high));
  return hc_min(largest, FLT_MAX);
}

static hcmap_status report_gaps(hcmap_model *model, hc_field *field, const double *gaps,
                                hc_origin origin, hcmap_error *error) {
  const double scale = largest_value(model, field);
  hc_mentions patches = {0};
  double widest = 0;
  for (int64_t side = 0; side < 6 * (int64_t)model->grid->patch_count; side++) {
    const hc_link *link = &model->grid->links[side];
    const int64_t opposite = 6 * (int64_t)link->patch + link->side;
    if (link->patch < 0 || opposite < side)
      continue;
    const double gap = hc_max(gaps[side], gaps[opposite]);
    widest = hc_max(widest, gap);
    if (gap > 2e-5 * scale) /* more than six digits explain */
      hc_mention_patches(&patches, (int32_t)(side / 6), link->patch);
  }
  field->jumps |= widest > 1e-9 * scale;
  if (!patches.count)
    return HCMAP_OK;
  return hc_warn(&model->warnings, error,
                 "%s:%ld: the field \"%s\" jumps, by about %.2g, across the interface between %s; "
                 "points there take one side's value, unless the interface has type=\"contact\"",
                 origin.file, origin.line, field->name, widest, hc_mentions_finish(&patches));
}

hcmap_status hc_field_find_jumps(hcmap_model *model, hc_field *field, hc_origin origin,
                                 hc_stage stage, hcmap_error *error) {
  field->jumps = hc_spline_may_jump(field->spline);
  const int64_t count = model->grid->patch_count;
  inspection job = {model,
                    field,
                    {hc_samplers_create(field->spline), hc_samplers_create(field->spline)},
                    hc_allocate_zeros(6 * count, sizeof(double))};
  const bool ready = job.gaps && job.samplers[0] && job.samplers[1];
  hcmap_status status =
      ready ? hc_run_tasks(hc_task_count(count, PATCHES_PER_TASK), measure_gaps, &job, stage, error)
            : HC_NO_MEMORY(error);
  if (status == HCMAP_OK)
    status = report_gaps(model, field, job.gaps, origin, error);
  hc_samplers_destroy(job.samplers[0]);
  hc_samplers_destroy(job.samplers[1]);
  free(job.gaps);
  return status;
}
