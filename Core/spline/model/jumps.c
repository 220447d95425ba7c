#include "spline/model/jumps.h"

#include "spline/model/domain.h"
#include "spline/model/text.h"
#include "support/vector.h"

#include <float.h>

typedef struct inspector {
  const hcmap_model *model;
  const hc_field *field;
  hc_sampler *samplers[2];
  double *gaps; /* [patch_count][6]: the widest across each side */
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

static void measure_gaps(const inspector *self) {
  const hcmap_grid *grid = self->model->grid;
  bool on_interface = false;
  hc_walk walk;
  for (hc_walk_start(&walk, &self->model->tree); !walk.done; hc_walk_next(&walk, on_interface)) {
    const hcmap_cell *cell = &walk.cell;
    on_interface = false;
    for (int side = 0; side < 2 * grid->dimension; side++) {
      const int64_t end =
          side % 2 ? hc_grid_spans(grid, cell->level, cell->patch, side / 2) - 1 : 0;
      if (cell->index[side / 2] != end || hc_grid_link(grid, cell->patch, side)->patch < 0)
        continue;
      on_interface = true;
      double *gap = &self->gaps[6 * (int64_t)cell->patch + side];
      if (hc_tree_is_leaf(walk.tree, walk.node))
        *gap = hc_max(*gap, gap_across(self, cell, side));
    }
  }
}

static double largest_value(const hcmap_model *model, const hc_field *field) {
  double largest = 0;
  for (int64_t i = 0; i < model->grid->level_first_cell[1] * field->components; i++)
    largest = hc_max(largest, hc_max(-field->ranges[i].low, field->ranges[i].high));
  return hc_min(largest, FLT_MAX);
}

static hcmap_status judge_gaps(hcmap_model *model, hc_field *field, const double *gaps,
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
                 "%s:%ld: the field \"%s\" jumps, by about %.2g, across the interface between %s",
                 origin.file, origin.line, field->name, widest, hc_mentions_finish(&patches));
}

hcmap_status hc_field_find_jumps(hcmap_model *model, hc_field *field, hc_origin origin,
                                 hcmap_error *error) {
  field->jumps = hc_spline_may_jump(field->spline);
  inspector self = {
      .model = model,
      .field = field,
      .samplers = {hc_sampler_create(field->spline), hc_sampler_create(field->spline)},
      .gaps = hc_allocate_zeros(6 * (int64_t)model->grid->patch_count, sizeof(double))};
  hcmap_status status =
      self.samplers[0] && self.samplers[1] && self.gaps ? HCMAP_OK : HC_NO_MEMORY(error);
  if (status == HCMAP_OK) {
    measure_gaps(&self);
    status = judge_gaps(model, field, self.gaps, origin, error);
  }
  hc_sampler_destroy(&self.samplers[0]);
  hc_sampler_destroy(&self.samplers[1]);
  free(self.gaps);
  return status;
}
