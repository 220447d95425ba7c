/* Truncation preserves coefficients: on an element, a THB spline is a tensor spline of the
 * element's level, in which the active functions have their own coefficients (Speleers and Manni,
 * Numer. Math. 132, 2016). So each element interpolates the function with a polynomial, whose
 * blossom estimates those. An estimate counts the less, the more it magnifies errors in the values.
 */
#include "spline/quasi_interpolant.h"

#include "spline/storage.h"

#include <math.h>

enum { MOST_NODES = HC_MAX_DEGREE + 1, VALUES_PER_CALL = 1 << 18 };

/* One axis of an element. */
typedef struct rule {
  int size;
  double middle, radius;
  double nodes[MOST_NODES];
  double blossoms[MOST_NODES][MOST_NODES]; /* [function][node], of Lagrange's polynomials */
  double trust[MOST_NODES];                /* in each function's estimate */
} rule;

typedef struct level_functions {
  hc_control_net net;
  int64_t first; /* among those of the patch */
} level_functions;

typedef struct fitter {
  const hc_spline *space;
  int32_t patch;
  hcmap_function function;
  int components;
  int64_t nodes; /* of an element */
  level_functions levels[HC_MAX_LEVELS];
  double *sums, *trust;
  HC_LIST(hcmap_cell) batch;
  double *parameters, *values, *scratch;
  rule rules[3];
} fitter;

static bool may_jump_at(hc_axis along, int64_t vertex) {
  return vertex > 0 && vertex < along.knots->spans << along.halvings &&
         hc_axis_first_function(along, vertex) - hc_axis_first_function(along, vertex - 1) >
             along.knots->degree;
}

/* Chebyshev's extrema. As they include the ends, a side's coefficients depend on the side alone,
 * and so patches that are fitted one by one still meet. */
static void place_nodes(fitter *self, const hcmap_cell *cell) {
  const hc_hierarchy *mesh = &self->space->hierarchy;
  const hc_box box = hc_cell_box(mesh->grid, &mesh->breaks, cell);
  for (int axis = 0; axis < 3; axis++) {
    const hc_axis along = hc_levels_axis(&self->space->levels, cell->level, cell->patch, axis);
    const int degree = along.knots->degree;
    rule *own = &self->rules[axis];
    own->size = degree + 1;
    own->radius = (box.high[axis] - box.low[axis]) / 2;
    own->nodes[0] = own->middle = box.low[axis] + own->radius;
    if (degree == 0)
      continue;
    for (int k = 1; k < degree; k++)
      own->nodes[k] = own->middle - own->radius * cos(acos(-1) * k / degree);
    const double inset = own->radius / (8 * degree * degree);
    own->nodes[0] = box.low[axis] + (may_jump_at(along, cell->index[axis]) ? inset : 0);
    own->nodes[degree] = box.high[axis] - (may_jump_at(along, cell->index[axis] + 1) ? inset : 0);
  }
}

static double scaled(const rule *own, double u) {
  return (u - own->middle) / own->radius;
}

/* The coefficients of the powers, in the polynomial that is 1 at one node and 0 at the others. */
static void expand_lagrange(const rule *own, int node, double *powers) {
  int degree = 0;
  powers[0] = 1;
  for (int other = 0; other < own->size; other++) {
    if (other == node)
      continue;
    const double root = scaled(own, own->nodes[other]);
    const double distance = scaled(own, own->nodes[node]) - root;
    powers[++degree] = 0;
    for (int r = degree; r >= 0; r--)
      powers[r] = ((r ? powers[r - 1] : 0) - root * powers[r]) / distance;
  }
}

/* For each power r, the mean of all products of r of the knots. */
static void blossom_powers(const rule *own, const double *knots, double *means) {
  means[0] = 1;
  for (int n = 1; n < own->size; n++) {
    means[n] = 0;
    for (int r = n; r > 0; r--)
      means[r] = ((n - r) * means[r] + r * scaled(own, knots[n - 1]) * means[r - 1]) / n;
  }
}

static void finish_rule(rule *own, hc_axis along, int64_t span) {
  double knots[2 * HC_MAX_DEGREE];
  double powers[MOST_NODES][MOST_NODES];
  hc_axis_local_knots(along, span, knots);
  for (int node = 0; node < own->size; node++)
    expand_lagrange(own, node, powers[node]);
  for (int i = 0; i < own->size; i++) {
    double means[MOST_NODES];
    double variance = 0;
    blossom_powers(own, knots + i, means);
    for (int node = 0; node < own->size; node++) {
      double sum = 0;
      for (int r = 0; r < own->size; r++)
        sum += powers[node][r] * means[r];
      own->blossoms[i][node] = sum;
      variance += sum * sum;
    }
    own->trust[i] = 1 / variance;
  }
}

/* Turns values into coefficients along an axis, on which neighbours are `stride` apart. */
static void apply_rule(const rule *own, int64_t stride, int64_t total, double *values,
                       double *scratch) {
  memcpy(scratch, values, (size_t)total * sizeof *values);
  for (int64_t start = 0; start < total; start += stride * own->size)
    for (int i = 0; i < own->size; i++)
      for (int64_t at = start; at < start + stride; at++) {
        double sum = 0;
        for (int node = 0; node < own->size; node++)
          sum += own->blossoms[i][node] * scratch[at + node * stride];
        values[at + i * stride] = sum;
      }
}

static void split_node(const fitter *self, int64_t node, int steps[3]) {
  for (int axis = 0; axis < 3; node /= self->rules[axis++].size)
    steps[axis] = (int)(node % self->rules[axis].size);
}

static void add_estimates(fitter *self, const hcmap_cell *cell, double *values) {
  const int components = self->components;
  const level_functions *level = &self->levels[cell->level];
  int64_t first[3];
  int64_t stride = components;
  place_nodes(self, cell);
  for (int axis = 0; axis < 3; stride *= self->rules[axis++].size) {
    const hc_axis along = hc_levels_axis(&self->space->levels, cell->level, cell->patch, axis);
    first[axis] = hc_axis_first_function(along, cell->index[axis]);
    finish_rule(&self->rules[axis], along, cell->index[axis]);
    apply_rule(&self->rules[axis], stride, self->nodes * components, values, self->scratch);
  }
  for (int64_t node = 0; node < self->nodes; node++) {
    int steps[3];
    split_node(self, node, steps);
    int64_t index = 0;
    double trust = 1;
    for (int axis = 3; axis-- > 0;) {
      index = index * level->net.size[axis] + (first[axis] + steps[axis]) % level->net.size[axis];
      trust *= self->rules[axis].trust[steps[axis]];
    }
    const int64_t position = hc_net_rank(&level->net, index);
    if (position < 0 || !(trust > 0))
      continue;
    self->trust[level->first + position] += trust;
    for (int k = 0; k < components; k++)
      self->sums[(level->first + position) * components + k] +=
          trust * values[node * components + k];
  }
}

static hcmap_status fit_batch(fitter *self, hcmap_error *error) {
  const int dimension = self->space->levels.dimension;
  const int64_t count = self->batch.count * self->nodes;
  double *u = self->parameters;
  for (int64_t i = 0; i < self->batch.count; i++) {
    place_nodes(self, &self->batch.items[i]);
    for (int64_t node = 0; node < self->nodes; node++) {
      int steps[3];
      split_node(self, node, steps);
      for (int axis = 0; axis < dimension; axis++)
        *u++ = self->rules[axis].nodes[steps[axis]];
    }
  }
  if (!self->function.evaluate(&(hcmap_samples){count, self->parameters, self->values},
                               self->function.user))
    return HC_FAIL(error, HCMAP_ERROR_CANCELLED, "the function has cancelled the fit");
  for (int64_t i = 0; i < count * self->components; i++)
    if (!isfinite(self->values[i])) {
      double at[3] = {0};
      memcpy(at, &self->parameters[i / self->components * dimension], dimension * sizeof *at);
      return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                     "the function is not finite at the parameters (%g, %g, %g)", at[0], at[1],
                     at[2]);
    }
  for (int64_t i = 0; i < self->batch.count; i++)
    add_estimates(self, &self->batch.items[i], self->values + i * self->nodes * self->components);
  self->batch.count = 0;
  return HCMAP_OK;
}

static void index_functions(fitter *self) {
  int64_t first = 0;
  for (int l = 0; l < self->space->patches[self->patch].level_count; l++) {
    level_functions *level = &self->levels[l];
    level->net = hc_spline_control_net(self->space, self->patch, l);
    level->first = first;
    first += level->net.count;
  }
}

static hcmap_status fit(fitter *self, hcmap_error *error) {
  const int64_t functions = hc_spline_function_count(self->space, self->patch);
  const int64_t each = self->nodes * self->components;
  const int64_t batch = hc_task_count(VALUES_PER_CALL, each);
  self->trust = hc_allocate_zeros(functions, sizeof(double));
  self->parameters = hc_allocate(3 * batch * self->nodes, sizeof(double));
  self->values = hc_allocate(batch * each, sizeof(double));
  self->scratch = hc_allocate(each, sizeof(double));
  if (!self->trust || !self->parameters || !self->values || !self->scratch)
    return HC_NO_MEMORY(error);
  index_functions(self);
  memset(self->sums, 0, (size_t)(functions * self->components) * sizeof(double));

  hc_walk walk;
  for (hc_walk_start_patch(&walk, &self->space->hierarchy.tree, self->patch);
       hc_walk_is_in(&walk, self->patch); hc_walk_next_element(&walk)) {
    if (self->batch.count == batch)
      HC_TRY(fit_batch(self, error));
    if (!HC_PUSH(&self->batch, walk.cell))
      return HC_NO_MEMORY(error);
  }
  HC_TRY(fit_batch(self, error));
  /* A function that lives on no element keeps its 0. */
  for (int64_t i = 0; i < functions * self->components; i++)
    if (self->trust[i / self->components] > 0)
      self->sums[i] /= self->trust[i / self->components];
  return HCMAP_OK;
}

hcmap_status hc_quasi_interpolate(const hc_spline *space, int32_t patch, hcmap_function function,
                                  int components, double *coefs, hcmap_error *error) {
  fitter *self = hc_allocate_zeros(1, sizeof *self);
  if (!self)
    return HC_NO_MEMORY(error);
  self->space = space;
  self->patch = patch;
  self->function = function;
  self->components = components;
  self->sums = coefs;
  self->nodes = 1;
  for (int axis = 0; axis < space->levels.dimension; axis++)
    self->nodes *= hc_spline_degree(space, patch, axis) + 1;
  const hcmap_status status = fit(self, error);
  free(self->trust);
  free(self->batch.items);
  free(self->parameters);
  free(self->values);
  free(self->scratch);
  free(self);
  return status;
}
