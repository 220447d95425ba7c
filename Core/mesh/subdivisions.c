#include "mesh/subdivisions.h"

#include "mesh/lattice.h"
#include "support/vector.h"

/* docs/meshes.md lists these. */
enum {
  CELL_BUDGET = 250000,
  MOST_CHOSEN = 64,
  CHOSEN_FOR_JUMPS = 8,
  MOST_SUBDIVISIONS = 4096,
  MOST_CELLS = 1 << 26, /* that subdividing may give to one piece */
};
static const double shape_tolerance = 2.5e-4; /* of the diagonal */
static const double field_tolerance = 2e-3;   /* of the field's range */

enum { TASK_SIZE = 256 };

/* A bound, for a polynomial, on how far a piece is from the flat cells through its corners. It
 * falls with the square of the subdivisions. A rational piece gets an estimate. */
static double deviation(const hc_bezier *piece, int component) {
  const int *degree = piece->degree;
  const int step[3] = {1, degree[0] + 1, (degree[0] + 1) * (degree[1] + 1)};
  double *values = piece->coefs + (int64_t)component * piece->size;
  const double *weights = piece->coefs + (int64_t)piece->components * piece->size;
  double sum = 0;
  for (int a = 0; a < 3; a++)
    for (int b = a; b < 3; b++) {
      int last[3] = {degree[0], degree[1], degree[2]};
      last[a]--;
      last[b]--;
      double largest = 0;
      for (int k = 0; k <= last[2]; k++)
        for (int j = 0; j <= last[1]; j++)
          for (int i = 0; i <= last[0]; i++) {
            const int first = i + j * step[1] + k * step[2];
            const int at[4] = {first, first + step[a], first + step[b], first + step[a] + step[b]};
            double y[4];
            for (int n = 0; n < 4; n++)
              y[n] = piece->rational ? values[at[n]] / weights[at[n]] : values[at[n]];
            largest = hc_max(largest, fabs(y[0] - y[1] - y[2] + y[3]));
          }
      sum += largest * degree[a] * (a == b ? (degree[a] - 1) / 8.0 : degree[b] / 4.0);
    }
  return sum;
}

typedef struct survey {
  const hcmap_model *model;
  hc_selection selection;
  hc_sources sources;
  double *tolerances; /* for each source */
  double *needs;      /* for each thread: the square of the most subdivisions that it found */
  double enough;      /* a need beyond which it is no use to look on */
} survey;

static hcmap_status survey_elements(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)error;
  const survey *self = context;
  const hcmap_model *model = self->model;
  double need = self->needs[thread];
  hc_walk walk = {.done = true};
  for (int64_t i = index * TASK_SIZE;
       i < (index + 1) * TASK_SIZE && i < self->selection.elements.count && need <= self->enough;
       i++) {
    hc_walk_move_to(&walk, &model->tree, self->selection.elements.items[i]);
    const hc_box box = hc_cell_box(model->grid, &model->breaks, &walk.cell);
    for (int s = 0; s < self->sources.count; s++) {
      hc_bezier piece;
      hc_sampler_restrict(self->sources.items[s].samplers[thread], &box, &piece);
      for (int component = 0; component < piece.components; component++)
        need = hc_max(deviation(&piece, component) / self->tolerances[s], need);
    }
  }
  self->needs[thread] = need;
  return HCMAP_OK;
}

/* The floor keeps the rounding errors of a constant field from counting as detail. */
static hcmap_status set_field_tolerance(survey *self, int index, hcmap_error *error) {
  const hc_source *source = &self->sources.items[index];
  self->tolerances[index] = 1e-300;
  for (int component = 0; component < source->components; component++) {
    double range[2];
    HC_TRY(hcmap_model_field_range(self->model, source->field, component, range, error));
    const double width = hc_max(range[1] - range[0], 1e-7 * fabs(range[0]));
    self->tolerances[index] = hc_max(self->tolerances[index], field_tolerance * width);
  }
  if (hc_spline_may_jump(source->spline))
    self->needs[0] = CHOSEN_FOR_JUMPS * CHOSEN_FOR_JUMPS;
  return HCMAP_OK;
}

static hcmap_status run_survey(survey *self, hc_stage stage, int most, int *needed,
                               hcmap_error *error) {
  HC_TRY(hc_sources_open(&self->sources, self->model, NULL, error));
  self->tolerances = hc_allocate(self->sources.count, sizeof *self->tolerances);
  self->needs = hc_allocate_zeros(self->sources.thread_count, sizeof *self->needs);
  if (!self->tolerances || !self->needs)
    return HC_NO_MEMORY(error);
  self->tolerances[0] = hc_max(shape_tolerance * self->model->diagonal, 1e-300);
  for (int i = 1; i < self->sources.count; i++)
    HC_TRY(set_field_tolerance(self, i, error));
  self->enough = (most - 1) * (most - 1);
  const int64_t tasks = hc_task_count(self->selection.elements.count, TASK_SIZE);
  HC_TRY(hc_run_tasks(tasks, survey_elements, self, hc_stage_part(stage, 0, 0.09), error));
  double need = 1;
  for (int thread = 0; thread < self->sources.thread_count; thread++)
    need = hc_max(need, self->needs[thread]);
  *needed = (int)hc_min(ceil(sqrt(need)), most);
  return HCMAP_OK;
}

/* The subdivisions that give three pieces to each ring of elements; fewer would lie flat. */
static int least_for_rings(const hcmap_grid *grid) {
  int least = 1;
  for (int32_t patch = 0; patch < grid->patch_count; patch++)
    for (int axis = 0; axis < grid->dimension; axis++) {
      const hc_link *link = hc_grid_link(grid, patch, 2 * axis + 1);
      if (link->patch < 0)
        continue;
      const int64_t spans = hc_grid_spans(grid, 0, patch, axis);
      if (link->patch == patch && link->side == 2 * axis && spans == 1)
        return 3;
      const hc_link *back = hc_grid_link(grid, link->patch, link->side ^ 1);
      const bool alone = link->patch == patch && link->side == 2 * axis;
      const bool paired = back->patch == patch && back->side == 2 * axis &&
                          hc_grid_spans(grid, 0, link->patch, link->side / 2) == 1;
      if ((alone && spans == 2) || (paired && spans == 1))
        least = 2;
    }
  return least;
}

static hcmap_status choose(survey *self, const hc_request *request, hc_filter *filter,
                           int dimension, int *chosen, hcmap_error *error) {
  const hcmap_model *model = request->model;
  const hc_request whole = {.model = model, .piece_count = 1};
  *chosen = 1;
  if (!filter && model->tree.element_count > CELL_BUDGET >> dimension)
    return HCMAP_OK;
  HC_TRY(hc_select(&whole, filter, &self->selection, error));
  int most = 1;
  while (most < MOST_CHOSEN &&
         pow(most + 1, dimension) * (double)self->selection.shown <= CELL_BUDGET)
    most++;
  return most > 1 ? run_survey(self, request->stage, most, chosen, error) : HCMAP_OK;
}

static hcmap_status check(survey *self, const hc_request *request, hc_filter *filter,
                          hcmap_dataset *dataset, hcmap_error *error) {
  const hcmap_model *model = request->model;
  const int asked = request->subdivisions;
  if (asked > 1) {
    const hc_request whole = {.model = model, .piece_count = 1};
    if (filter)
      HC_TRY(hc_select(&whole, filter, &self->selection, error));
    const double cells = pow(asked, dataset->dimension) *
                         (double)(filter ? self->selection.shown : model->tree.element_count);
    if (cells > (double)MOST_CELLS * request->piece_count)
      return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                     "%d subdivisions would give %.0f cells, and the limit is %d for each piece",
                     asked, cells, MOST_CELLS);
  }
  const int most = (int)hc_min(MOST_SUBDIVISIONS, hc_lattice_scale_limit(model));
  if (asked > most)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT, "this model takes at most %d subdivisions, not %d",
                   most, asked);
  const int least = least_for_rings(model->grid);
  if (asked >= least)
    return HCMAP_OK;
  return hc_warn(&dataset->warnings, error,
                 "a closed ring has so few elements that its cells lie flat; it takes at least %d "
                 "subdivisions",
                 least);
}

hcmap_status hc_choose_subdivisions(const hc_request *request, hc_filter *filter,
                                    hcmap_dataset *dataset, int *subdivisions, hcmap_error *error) {
  survey self = {.model = request->model};
  hcmap_status status = HCMAP_OK;
  *subdivisions = request->subdivisions;
  if (request->subdivisions > 0) {
    status = check(&self, request, filter, dataset, error);
  } else {
    status = choose(&self, request, filter, dataset->dimension, subdivisions, error);
    const double wanted = hc_max(*subdivisions, least_for_rings(request->model->grid));
    *subdivisions = (int)hc_min(wanted, hc_lattice_scale_limit(request->model));
  }
  free(self.selection.elements.items);
  hc_sources_free(&self.sources);
  free(self.tolerances);
  free(self.needs);
  return status;
}
