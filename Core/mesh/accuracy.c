/* Bounds are cautious, so it takes samples to warn of a mesh. */
#include "cells/poles.h"
#include "mesh/gauge.h"
#include "spline/domain.h"

/* One task in so many goes ahead, so that the rest can pass over what is less than it found. */
enum { TASK_SIZE = 256, TASKS_APART = 16 };

typedef struct finding {
  double error;
  hc_reading reading;
  hcmap_cell element;
} finding;

typedef struct survey {
  const hc_request *request;
  const hc_selection *selection;
  int subdivisions;
  bool is_boundary; /* only points on it count */
  hc_gauge gauge;
  finding *findings; /* for each task */
  finding worst;
  bool is_ahead; /* whether the tasks to run are those that go ahead */
} survey;

/* The error at a point of an element, given in half subdivisions along each axis, where linear
 * cells have the mean of the corners round it. */
static double error_at(const survey *self, const finding *where, const int at[3], int thread) {
  hc_sampler *sampler = self->gauge.splines.items[where->reading.spline].samplers[thread];
  const hc_box box =
      hc_cell_box(self->gauge.model->grid, &self->gauge.model->breaks, &where->element);
  const double inward = 1 - 1e-12; /* a point on a knot would belong to the next element */
  double difference = 0;
  for (int corner = 0; corner <= 8; corner++) {
    double fractions[3];
    for (int axis = 0; axis < 3; axis++) {
      const int step = corner == 8 || at[axis] % 2 == 0 ? 0 : corner >> axis & 1 ? 1 : -1;
      fractions[axis] = inward * (at[axis] + step) / (2 * self->subdivisions);
    }
    difference += (corner == 8 ? -1 : 0.125) *
                  hc_value_in_box(sampler, &box, fractions)[where->reading.component];
  }
  return fabs(difference) / self->gauge.splines.items[where->reading.spline].accuracy;
}

/* The largest error in the middles of an element's cells, and of their faces and edges. */
static double measure(const survey *self, const finding *where, int thread) {
  const int dimension = self->gauge.model->dimension;
  const int last = 2 * self->subdivisions;
  const unsigned outer =
      self->is_boundary ? hc_outer_sides_of(self->gauge.model, &where->element).open : 0;
  double largest = 0;
  int at[3];
  for (at[2] = 0; at[2] <= (dimension > 2 ? last : 0); at[2]++)
    for (at[1] = 0; at[1] <= (dimension > 1 ? last : 0); at[1]++)
      for (at[0] = 0; at[0] <= last; at[0]++) {
        bool is_shown = !self->is_boundary;
        for (int side = 0; side < 6; side++)
          is_shown |= outer >> side & 1 && at[side / 2] == side % 2 * last;
        if (is_shown)
          largest = hc_max(largest, error_at(self, where, at, thread));
      }
  return largest;
}

/* Measures the error on that of some elements whose bound is the highest. */
static hcmap_status survey_elements(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)error;
  const survey *self = context;
  if ((task % TASKS_APART == 0) != self->is_ahead)
    return HCMAP_OK;
  const double floor =
      hc_max(HC_WORTH_A_WARNING, self->worst.error) * self->subdivisions * self->subdivisions;
  finding worst = {.reading.bound.linear = floor};
  hc_walk walk = {.done = true};
  for (int64_t i = task * TASK_SIZE;
       i < (task + 1) * TASK_SIZE && i < self->selection->elements.count; i++) {
    hc_walk_move_to(&walk, hc_request_tree(self->request), self->selection->elements.items[i]);
    const hc_reading reading =
        hc_gauge_read(&self->gauge, &walk, worst.reading.bound.linear, thread);
    if (reading.bound.linear > worst.reading.bound.linear)
      worst = (finding){0, reading, walk.cell};
  }
  worst.error = worst.reading.bound.linear > floor ? measure(self, &worst, thread) : 0;
  self->findings[task] = worst;
  return HCMAP_OK;
}

static hcmap_status check(survey *self, hcmap_dataset *dataset, hcmap_error *error) {
  const hc_request *request = self->request;
  HC_TRY(hc_gauge_open(&self->gauge, request, request->fields, error));
  const int64_t tasks = hc_task_count(self->selection->elements.count, TASK_SIZE);
  self->findings = hc_allocate_zeros(tasks, sizeof *self->findings);
  if (!self->findings)
    return HC_NO_MEMORY(error);
  for (int pass = 0; pass < 2; pass++) {
    self->is_ahead = pass == 0;
    HC_TRY(hc_run_tasks(tasks, survey_elements, self, hc_stage_part(request->stage, 0.08, 0.08),
                        error));
    for (int64_t task = 0; task < tasks; task++)
      self->worst =
          self->findings[task].error > self->worst.error ? self->findings[task] : self->worst;
  }
  if (!(self->worst.error > HC_WORTH_A_WARNING))
    return HCMAP_OK;
  const int spline = self->worst.reading.spline;
  const double percent = 100 * request->accuracy * (spline ? 1 : HC_SHAPE_SHARE);
  return hc_warn(
      &dataset->warnings, error,
      "the cell budget leaves the mesh off by %.2g%% of the %s of \"%s\" in places, not "
      "%g%%; raise CellBudget, set Subdivisions, or use Spline Slice and Spline Level Set, "
      "which work on the spline itself",
      percent * self->worst.error, spline ? "range" : "diagonal",
      hcmap_model_field_name(request->model, self->gauge.splines.items[spline].field), percent);
}

hcmap_status hc_check_accuracy(const hc_request *request, const hc_selection *selection,
                               int subdivisions, hcmap_dataset *dataset, hcmap_error *error) {
  survey self = {request, selection, subdivisions,
                 .is_boundary = dataset->dimension < request->model->dimension};
  const hcmap_status status = check(&self, dataset, error);
  hc_splines_free(&self.gauge.splines);
  free(self.findings);
  return status;
}
