#include "levelset/evaluator.h"

/* The most coefficients that a plane of a piece has, once its degrees are multiplied. */
static int64_t largest_plane(const hcmap_model *model, const hc_spline *spline, int multiple) {
  int64_t largest = 1;
  for (int32_t patch = 0; patch < model->grid->patch_count; patch++) {
    int64_t size = 1;
    for (int axis = 0; axis < model->dimension; axis++)
      size *= multiple * hc_spline_degree(spline, patch, axis) + 1;
    largest = size > largest ? size : largest;
  }
  return largest;
}

hc_evaluator *hc_evaluators_create(const hc_contour *contour, int count) {
  const hcmap_model *model = contour->model;
  const int64_t excess_size =
      largest_plane(model, contour->field->spline, contour->component == HCMAP_MAGNITUDE ? 2 : 1);
  const int64_t net_size = largest_plane(model, model->geometry, 1);
  hc_evaluator *evaluators = hc_allocate_zeros(count, sizeof *evaluators);
  for (int i = 0; evaluators && i < count; i++) {
    hc_evaluator *evaluator = &evaluators[i];
    *evaluator = (hc_evaluator){.contour = contour,
                                .field = hc_sampler_create(contour->field->spline),
                                .geometry = hc_sampler_create(model->geometry),
                                .space_dimension = hc_spline_components(model->geometry),
                                .excess = hc_allocate(excess_size, sizeof(double)),
                                .scratch = hc_allocate(excess_size, sizeof(double)),
                                .net = hc_allocate(2 * net_size, sizeof(hc_vector))};
    if (!evaluator->field || !evaluator->geometry || !evaluator->excess || !evaluator->scratch ||
        !evaluator->net) {
      hc_evaluators_destroy(evaluators, count);
      return NULL;
    }
  }
  return evaluators;
}

void hc_evaluators_destroy(hc_evaluator *evaluators, int count) {
  for (int i = 0; evaluators && i < count; i++) {
    hc_sampler_destroy(&evaluators[i].field);
    hc_sampler_destroy(&evaluators[i].geometry);
    free(evaluators[i].excess);
    free(evaluators[i].scratch);
    free(evaluators[i].net);
  }
  free(evaluators);
}

static double dot(const double *a, const double *b, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++)
    sum += a[i] * b[i];
  return sum;
}

double hc_evaluator_value(hc_evaluator *evaluator, const hc_site *site) {
  const hc_contour *contour = evaluator->contour;
  const double *value = hc_sampler_value(evaluator->field, site->patch, site->u);
  evaluator->evaluations.field++;
  return contour->component == HCMAP_MAGNITUDE ? sqrt(dot(value, value, contour->field->components))
                                               : value[contour->component];
}

static hc_vector vector_of(const double *values, int count) {
  return (hc_vector){values[0], count > 1 ? values[1] : 0, count > 2 ? values[2] : 0};
}

hc_frame hc_evaluator_frame(hc_evaluator *evaluator, const hc_site *site) {
  const double *rows = hc_sampler_derivatives(evaluator->geometry, site->patch, site->u);
  const int n = evaluator->space_dimension;
  evaluator->evaluations.position++;
  return (hc_frame){
      vector_of(rows, n),
      {vector_of(rows + n, n), vector_of(rows + 2 * n, n), vector_of(rows + 3 * n, n)}};
}

void hc_evaluator_slopes(hc_evaluator *evaluator, const hc_site *site, double slopes[3]) {
  const int component = evaluator->contour->component;
  const int n = evaluator->contour->field->components;
  const double *rows = hc_sampler_derivatives(evaluator->field, site->patch, site->u);
  evaluator->evaluations.field++;
  for (int axis = 0; axis < 3; axis++) {
    const double *row = rows + (axis + 1) * n;
    slopes[axis] = component == HCMAP_MAGNITUDE ? dot(rows, row, n) : row[component];
  }
}

hc_interval hc_evaluator_range(hc_evaluator *evaluator, const hc_box *box) {
  const int component = evaluator->contour->component;
  const double *bounds = hc_sampler_bounds(evaluator->field, box);
  if (component != HCMAP_MAGNITUDE)
    return (hc_interval){bounds[2 * component], bounds[2 * component + 1]};
  hc_interval squares = {0, 0};
  for (int c = 0; c < evaluator->contour->field->components; c++)
    squares = hc_add_squares(squares, bounds[2 * c], bounds[2 * c + 1]);
  return (hc_interval){sqrt(squares.low), sqrt(squares.high)};
}

/* With the field N / W, that is N - isovalue W, or |N|^2 - (isovalue W)^2 for a magnitude. */
bool hc_evaluator_excess(hc_evaluator *evaluator, const hc_box *box, double isovalue,
                         hc_polynomial *excess) {
  hc_bezier piece;
  evaluator->evaluations.field++;
  if (!hc_sampler_restrict(evaluator->field, box, &piece))
    return false;
  const int component = evaluator->contour->component;
  const double *weights = piece.rational ? piece.coefs + piece.components * piece.size : NULL;
  *excess =
      (hc_polynomial){{piece.degree[0], piece.degree[1], piece.degree[2]}, piece.size, piece.coefs};

  if (component == HCMAP_MAGNITUDE) {
    hc_polynomial_sum_squares(excess, piece.components, weights, -isovalue * fabs(isovalue),
                              evaluator->scratch, evaluator->excess);
    for (int axis = 0; axis < 3; axis++)
      excess->degree[axis] *= 2;
    excess->size = hc_polynomial_corner(excess, 7) + 1;
  } else {
    const double *values = piece.coefs + component * piece.size;
    for (int i = 0; i < piece.size; i++)
      evaluator->excess[i] = values[i] - (weights ? isovalue * weights[i] : isovalue);
  }
  excess->coefs = evaluator->excess;
  return true;
}
