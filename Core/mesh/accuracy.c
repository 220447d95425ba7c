#include "mesh/subdivisions.h"

#include "cells/poles.h"
#include "cells/splines.h"
#include "spline/domain.h"
#include "support/vector.h"

static const double worth_a_warning = 10; /* times the stated accuracy */

enum {
  CHOSEN_FOR_JUMPS = 8,
  TASK_SIZE = 256,
  /* A patch with so many spans along each axis would have to wind round several times for its
   * shape to be worth a warning. */
  AMPLE_SPANS = 64
};

/* The error of one component on one element, or a bound on it. */
typedef struct finding {
  double error;
  int spline, component;
  hcmap_cell element;
} finding;

/* One task in so many goes ahead, so that the rest can pass over what is less than it found. */
enum { TASKS_APART = 16 };

typedef struct survey {
  const hcmap_model *model;
  const hc_selection *selection;
  hc_splines splines;
  finding *worst; /* for each task */
  int64_t task_count;
  int subdivisions;      /* to measure with; 0 to go by the bounds alone */
  bool is_boundary;      /* only points on it count */
  double *largest_bound; /* for each thread */
  double measured;       /* the largest error of the tasks that went ahead */
  bool is_ahead;         /* whether those are the ones to run */
  double enough;         /* a bound beyond which it is no use to look on */
} survey;

/* Whether what is known without a look at the spline leaves room for an error worth a warning,
 * and beyond the `worst` so far. */
static bool may_be_far_off(const survey *self, int spline, const hc_walk *walk, double worst) {
  const hcmap_model *model = self->model;
  if (spline == 0) {
    for (int axis = 0; axis < model->dimension; axis++)
      if (hc_grid_spans(model->grid, walk->cell.level, walk->cell.patch, axis) < AMPLE_SPANS &&
          hc_spline_degree(model->geometry, walk->cell.patch, axis) > 1)
        return true;
    return false;
  }
  const hc_field *field = &model->fields.items[self->splines.items[spline].field];
  const hc_range *ranges = &field->ranges[(int64_t)walk->node * field->components];
  for (int k = 0; k < field->components; k++)
    if (ranges[k].high - ranges[k].low >
        hc_max(worth_a_warning, worst) * self->splines.items[spline].accuracy)
      return true;
  return false;
}

/* The error at a point of an element, given in half subdivisions along each axis, where linear
 * cells have the mean of the corners round it. */
static double error_at(const survey *self, const finding *where, const int at[3], int thread) {
  hc_sampler *sampler = self->splines.items[where->spline].samplers[thread];
  const hc_box box = hc_cell_box(self->model->grid, &self->model->breaks, &where->element);
  const double inward = 1 - 1e-12; /* a point on a knot would belong to the next element */
  double difference = 0;
  for (int corner = 0; corner <= 8; corner++) {
    double fractions[3];
    for (int axis = 0; axis < 3; axis++) {
      const int step = corner == 8 || at[axis] % 2 == 0 ? 0 : corner >> axis & 1 ? 1 : -1;
      fractions[axis] = inward * (at[axis] + step) / (2 * self->subdivisions);
    }
    difference +=
        (corner == 8 ? -1 : 0.125) * hc_value_in_box(sampler, &box, fractions)[where->component];
  }
  return fabs(difference) / self->splines.items[where->spline].accuracy;
}

/* The largest error in the middles of an element's cells, and of their faces and edges. */
static double measure(const survey *self, const finding *where, int thread) {
  const int dimension = self->model->dimension;
  const int last = 2 * self->subdivisions;
  const unsigned outer =
      self->is_boundary ? hc_outer_sides_of(self->model, &where->element).open : 0;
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

/* The component of a spline that may be farthest from multilinear on an element. Where a formula
 * may have no value, no number of cells would be known to do. */
static finding bound_on(const survey *self, int spline, const hc_walk *walk, int thread) {
  const hcmap_model *model = self->model;
  const hc_sampled_spline *sampled = &self->splines.items[spline];
  const hc_box box = hc_cell_box(model->grid, &model->breaks, &walk->cell);
  const float *bends = spline ? model->fields.items[sampled->field].bends : NULL;
  const hc_affine *warp = !spline && hc_spline_derivation(sampled->spline)
                              ? hc_sampler_enclose(sampled->samplers[thread], &box)
                              : NULL;
  hc_bezier piece = {0};
  if (!bends && !warp)
    hc_sampler_restrict(sampled->samplers[thread], &box, &piece);
  finding worst = {0};
  for (int k = 0; k < sampled->components; k++) {
    double bound = 0;
    if (bends || warp) {
      bound = bends ? bends[(int64_t)walk->node * sampled->components + k] : warp[k].error;
      bound = isfinite(bound) ? bound : 0;
    } else {
      const hc_polynomial plane = hc_polynomial_after(piece.first, k);
      bound = hc_polynomial_deviation(&plane, piece.weights);
    }
    bound /= sampled->accuracy;
    worst = bound > worst.error ? (finding){bound, spline, k, walk->cell} : worst;
  }
  return worst;
}

/* Finds the highest bound among some elements. If that is worth a warning, measures the error. */
static hcmap_status survey_elements(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)error;
  const survey *self = context;
  const hcmap_model *model = self->model;
  const int64_t end = (task + 1) * TASK_SIZE;
  if ((task % TASKS_APART == 0) != self->is_ahead)
    return HCMAP_OK;
  finding worst = {0};
  hc_walk walk = {.done = true};
  for (int64_t i = task * TASK_SIZE; i < end && i < self->selection->elements.count &&
                                     self->largest_bound[thread] <= self->enough;
       i++) {
    hc_walk_move_to(&walk, &model->tree, self->selection->elements.items[i]);
    for (int s = 0; s < self->splines.count; s++) {
      if (self->subdivisions &&
          !may_be_far_off(self, s, &walk, hc_max(worst.error, self->measured)))
        continue;
      const finding found = bound_on(self, s, &walk, thread);
      worst = found.error > worst.error ? found : worst;
    }
  }
  self->largest_bound[thread] = hc_max(self->largest_bound[thread], worst.error);
  const int n = self->subdivisions;
  worst.error = n && worst.error > worth_a_warning * n * n ? measure(self, &worst, thread) : 0;
  self->worst[task] = worst;
  return HCMAP_OK;
}

/* Free the survey after a failure too. */
static hcmap_status run_survey(survey *self, const bool *fields, hc_stage stage,
                               hcmap_error *error) {
  HC_TRY(hc_splines_open(&self->splines, self->model, fields, error));
  self->task_count = hc_task_count(self->selection->elements.count, TASK_SIZE);
  self->worst = hc_allocate(self->task_count, sizeof *self->worst);
  self->largest_bound = hc_allocate_zeros(self->splines.thread_count, sizeof *self->largest_bound);
  if (!self->worst || !self->largest_bound)
    return HC_NO_MEMORY(error);
  for (int i = 0; i < self->splines.count; i++)
    HC_TRY(hc_spline_find_accuracy(&self->splines.items[i], self->model, error));
  self->is_ahead = true;
  HC_TRY(
      hc_run_tasks(self->task_count, survey_elements, self, hc_stage_part(stage, 0, 0.3), error));
  for (int64_t task = 0; task < self->task_count; task += TASKS_APART)
    self->measured = hc_max(self->measured, self->worst[task].error);
  self->is_ahead = false;
  return hc_run_tasks(self->task_count, survey_elements, self, hc_stage_part(stage, 0.3, 1), error);
}

static void free_survey(survey *self) {
  hc_splines_free(&self->splines);
  free(self->worst);
  free(self->largest_bound);
}

/* Whether a field jumps where the mesh has no points of its own for each side. */
static bool is_smeared(const hc_request *request, int index) {
  const hc_field *field = &request->model->fields.items[index];
  return hc_spline_may_jump(field->spline) && !(request->split_jumps && field->fits_mesh &&
                                                field->continuity == HC_JUMPS_BETWEEN_ELEMENTS);
}

hcmap_status hc_subdivisions_needed(const hc_request *request, const hc_selection *selection,
                                    int most, int *needed, hcmap_error *error) {
  survey self = {
      .model = request->model, .selection = selection, .enough = (most - 1) * (most - 1)};
  const hcmap_status status =
      run_survey(&self, NULL, hc_stage_part(request->stage, 0, 0.05), error);
  double square = 1;
  for (int thread = 0; status == HCMAP_OK && thread < self.splines.thread_count; thread++)
    square = hc_max(square, self.largest_bound[thread]);
  for (int i = 1; i < self.splines.count; i++)
    if (is_smeared(request, self.splines.items[i].field))
      square = hc_max(square, CHOSEN_FOR_JUMPS * CHOSEN_FOR_JUMPS);
  *needed = (int)hc_min(ceil(sqrt(square)), most);
  free_survey(&self);
  return status;
}

hcmap_status hc_check_accuracy(const hc_request *request, const hc_selection *selection,
                               int subdivisions, hcmap_dataset *dataset, hcmap_error *error) {
  survey self = {.model = request->model,
                 .selection = selection,
                 .subdivisions = subdivisions,
                 .is_boundary = dataset->dimension < request->model->dimension,
                 .enough = INFINITY};
  hcmap_status status =
      run_survey(&self, request->fields, hc_stage_part(request->stage, 0.05, 0.09), error);
  finding worst = {0};
  for (int64_t task = 0; status == HCMAP_OK && task < self.task_count; task++)
    worst = self.worst[task].error > worst.error ? self.worst[task] : worst;
  if (worst.error > worth_a_warning) {
    const double stated = worst.spline ? HC_FIELD_ACCURACY : HC_SHAPE_ACCURACY;
    status = hc_warn(&dataset->warnings, error,
                     "the cell budget leaves the mesh off by %.2g%% of the %s of \"%s\" in places, "
                     "not %g%%; set Subdivisions, to about %.0f for that accuracy, or use Spline "
                     "Level Set, which works on the spline itself",
                     100 * stated * worst.error, worst.spline ? "range" : "diagonal",
                     hcmap_model_field_name(self.model, self.splines.items[worst.spline].field),
                     100 * stated, ceil(subdivisions * sqrt(worst.error)));
  }
  free_survey(&self);
  return status;
}
