#include "mesh/bezier_cell.h"

#include "spline/domain.h"

/* How far two sets of weights may be from proportional, and still count as the same. */
static const double weight_tolerance = 1e-12;

hc_cell_form hc_cell_form_of(const hc_splines *splines, int dimension, int32_t patch) {
  hc_cell_form form = {.weighted = -1};
  for (int i = splines->count; i-- > 0;)
    if (hc_spline_is_rational(splines->items[i].spline, patch))
      form.weighted = i;
  for (int axis = 0; axis < dimension; axis++) {
    form.degree[axis] = 1;
    for (int i = 0; i < splines->count; i++) {
      const hc_spline *spline = splines->items[i].spline;
      int degree = hc_spline_degree(spline, patch, axis);
      if (form.weighted >= 0 && !hc_spline_is_rational(spline, patch))
        degree += hc_spline_degree(splines->items[form.weighted].spline, patch, axis);
      if (degree > form.degree[axis])
        form.degree[axis] = degree < HC_MAX_DEGREE ? degree : HC_MAX_DEGREE;
    }
  }
  return form;
}

bool hc_bezier_cell_init(hc_bezier_cell *cell, const hc_splines *splines, int thread, int size) {
  int64_t planes = 4;
  for (int i = 0; i < splines->count; i++)
    planes += splines->items[i].components;
  *cell = (hc_bezier_cell){.splines = splines,
                           .thread = thread,
                           .weights = hc_allocate(planes * size, sizeof(double)),
                           .faults = hc_allocate_zeros(splines->count, 1)};
  if (!cell->weights || !cell->faults)
    return false;
  cell->own_weights.coefs = cell->weights + size;
  cell->scratch = cell->own_weights.coefs + size;
  cell->values = cell->scratch + 2 * (int64_t)size;
  return true;
}

void hc_bezier_cell_free(hc_bezier_cell *cell) {
  free(cell->weights);
  free(cell->faults);
}

static hc_polynomial copy_elevated(hc_polynomial polynomial, const int degree[3], double *coefs) {
  memcpy(coefs, polynomial.coefs, (size_t)polynomial.size * sizeof *coefs);
  hc_polynomial copy = hc_polynomial_of(polynomial.degree, coefs);
  hc_polynomial_elevate(&copy, degree);
  return copy;
}

static void divide(double *values, const double *weights, int size) {
  for (int i = 0; i < size; i++)
    values[i] /= weights[i];
}

static void compute_weights(hc_bezier_cell *cell, const hc_cell_form *form, const hc_box *element) {
  double one = 1;
  hc_polynomial weights = {{0, 0, 0}, 1, &one};
  if (form->weighted >= 0) {
    hc_bezier piece;
    hc_sampler_restrict(cell->splines->items[form->weighted].samplers[cell->thread], element,
                        &piece);
    /* Where knots do not nest, the piece is continued, and its weights can be anything. */
    const hc_polynomial given = hc_polynomial_after(piece.first, piece.components);
    if (piece.weights && hc_polynomial_range(&given).low > 0)
      weights = given;
  }
  cell->own_weights = copy_elevated(weights, weights.degree, cell->own_weights.coefs);
  copy_elevated(weights, form->degree, cell->weights);
}

/* These two return the fault that keeps the piece from being exact, or 0. */

static int convert_rational(hc_bezier_cell *cell, const hc_cell_form *form, const hc_bezier *piece,
                            double *values) {
  double *weights = cell->scratch;
  copy_elevated(hc_polynomial_after(piece->first, piece->components), form->degree, weights);
  for (int i = 1; i < cell->size; i++)
    if (fabs(weights[i] / weights[0] * (cell->weights[0] / cell->weights[i]) - 1) >
        weight_tolerance)
      return HC_OTHER_WEIGHTS;
  for (int component = 0; component < piece->components; component++, values += cell->size) {
    copy_elevated(hc_polynomial_after(piece->first, component), form->degree, values);
    divide(values, weights, cell->size);
  }
  return 0;
}

static int convert_polynomial(const hc_bezier_cell *cell, const hc_cell_form *form,
                              const hc_bezier *piece, double *values) {
  for (int axis = 0; axis < 3; axis++)
    if (piece->first.degree[axis] + cell->own_weights.degree[axis] > form->degree[axis])
      return HC_DEGREE_TOO_HIGH;
  for (int component = 0; component < piece->components; component++, values += cell->size) {
    const hc_polynomial plane = hc_polynomial_after(piece->first, component);
    if (form->weighted < 0) {
      copy_elevated(plane, form->degree, values);
      continue;
    }
    hc_polynomial product =
        hc_polynomial_multiply(&plane, &cell->own_weights, cell->scratch, values);
    hc_polynomial_elevate(&product, form->degree);
    divide(values, cell->weights, cell->size);
  }
  return 0;
}

/* Makes the cell agree with a spline at even steps through the element. */
static void interpolate(const hc_bezier_cell *cell, const hc_cell_form *form, const hc_box *element,
                        const hc_sampled_spline *sampled, double *values) {
  const int *degree = form->degree;
  hc_polynomial plane = hc_polynomial_of(degree, cell->scratch);
  memcpy(plane.coefs, cell->weights, (size_t)cell->size * sizeof(double));
  hc_polynomial_sample(&plane);
  const hc_box domain = hc_spline_domain(sampled->spline, element->patch);
  const hc_box inside =
      hc_spline_may_jump(sampled->spline) ? hc_box_inset(*element, &domain) : *element;
  for (int node = 0; node < cell->size; node++) {
    double u[3];
    for (int axis = 0, rest = node; axis < 3; rest /= degree[axis++] + 1) {
      const double t = degree[axis] ? (double)(rest % (degree[axis] + 1)) / degree[axis] : 0;
      u[axis] = (1 - t) * element->low[axis] + t * element->high[axis];
    }
    const hc_site site = hc_site_within((hc_site){element->patch, {u[0], u[1], u[2]}}, &inside);
    const double *value = hc_sampler_value(sampled->samplers[cell->thread], site.patch, site.u);
    for (int component = 0; component < sampled->components; component++)
      values[component * cell->size + node] = value[component] * cell->scratch[node];
  }
  for (int component = 0; component < sampled->components; component++) {
    plane.coefs = values + (int64_t)component * cell->size;
    hc_polynomial_interpolate(&plane);
    divide(plane.coefs, cell->weights, cell->size);
  }
}

void hc_bezier_cell_compute(hc_bezier_cell *cell, const hc_cell_form *form, const hc_box *element) {
  cell->size = hc_coefficient_count(form->degree);
  compute_weights(cell, form, element);
  double *values = cell->values;
  for (int i = 0; i < cell->splines->count; i++) {
    const hc_sampled_spline *sampled = &cell->splines->items[i];
    hc_bezier piece;
    int fault = HC_KNOTS_DO_NOT_NEST;
    const hc_derivation *derivation = hc_spline_derivation(sampled->spline);
    if (derivation)
      fault = derivation->is_polynomial ? 0 : HC_NO_POLYNOMIAL;
    else if (hc_sampler_restrict(sampled->samplers[cell->thread], element, &piece))
      fault = piece.weights ? convert_rational(cell, form, &piece, values)
                            : convert_polynomial(cell, form, &piece, values);
    cell->faults[i] |= (uint8_t)fault;
    if (fault || derivation)
      interpolate(cell, form, element, sampled, values);
    values += (int64_t)sampled->components * cell->size;
  }
}
