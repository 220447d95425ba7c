#include "levelset/probe.h"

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

hc_probe *hc_probes_create(const hc_problem *problem, int count) {
  const hcmap_model *model = problem->model;
  const int64_t excess_size =
      largest_plane(model, problem->field->spline, problem->component == HCMAP_MAGNITUDE ? 2 : 1);
  const int64_t net_size = largest_plane(model, model->geometry, 1);
  hc_probe *probes = hc_allocate_zeros(count, sizeof *probes);
  for (int i = 0; probes && i < count; i++) {
    hc_probe *probe = &probes[i];
    *probe = (hc_probe){.problem = problem,
                        .field = hc_sampler_create(problem->field->spline),
                        .geometry = hc_sampler_create(model->geometry),
                        .space_dimension = hc_spline_components(model->geometry),
                        .excess = hc_allocate(excess_size, sizeof(double)),
                        .scratch = hc_allocate(excess_size, sizeof(double)),
                        .net = hc_allocate(2 * net_size, sizeof(hc_vector))};
    if (!probe->field || !probe->geometry || !probe->excess || !probe->scratch || !probe->net) {
      hc_probes_destroy(probes, count);
      return NULL;
    }
  }
  return probes;
}

void hc_probes_destroy(hc_probe *probes, int count) {
  for (int i = 0; probes && i < count; i++) {
    hc_sampler_destroy(&probes[i].field);
    hc_sampler_destroy(&probes[i].geometry);
    free(probes[i].excess);
    free(probes[i].scratch);
    free(probes[i].net);
  }
  free(probes);
}

static double dot(const double *a, const double *b, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++)
    sum += a[i] * b[i];
  return sum;
}

double hc_probe_value(hc_probe *probe, const hc_site *site) {
  const hc_problem *problem = probe->problem;
  const double *value = hc_sampler_value(probe->field, site->patch, site->u);
  probe->evaluations.field++;
  return problem->component == HCMAP_MAGNITUDE ? sqrt(dot(value, value, problem->field->components))
                                               : value[problem->component];
}

static hc_vector vector_of(const double *values, int count) {
  return (hc_vector){values[0], count > 1 ? values[1] : 0, count > 2 ? values[2] : 0};
}

hc_frame hc_probe_frame(hc_probe *probe, const hc_site *site) {
  const double *rows = hc_sampler_derivatives(probe->geometry, site->patch, site->u);
  const int n = probe->space_dimension;
  probe->evaluations.position++;
  return (hc_frame){
      vector_of(rows, n),
      {vector_of(rows + n, n), vector_of(rows + 2 * n, n), vector_of(rows + 3 * n, n)}};
}

void hc_probe_slopes(hc_probe *probe, const hc_site *site, double slopes[3]) {
  const int component = probe->problem->component;
  const int n = probe->problem->field->components;
  const double *rows = hc_sampler_derivatives(probe->field, site->patch, site->u);
  probe->evaluations.field++;
  for (int axis = 0; axis < 3; axis++) {
    const double *row = rows + (axis + 1) * n;
    slopes[axis] = component == HCMAP_MAGNITUDE ? dot(rows, row, n) : row[component];
  }
}

hc_interval hc_probe_range(hc_probe *probe, const hc_box *box) {
  const int component = probe->problem->component;
  const double *bounds = hc_sampler_bounds(probe->field, box);
  if (component != HCMAP_MAGNITUDE)
    return (hc_interval){bounds[2 * component], bounds[2 * component + 1]};
  hc_interval squares = {0, 0};
  for (int c = 0; c < probe->problem->field->components; c++)
    squares = hc_add_squares(squares, bounds[2 * c], bounds[2 * c + 1]);
  return (hc_interval){sqrt(squares.low), sqrt(squares.high)};
}

/* With the field N / W, that is N - level W, or |N|^2 - (level W)^2 for a magnitude. */
bool hc_probe_excess(hc_probe *probe, const hc_box *box, double level, hc_polynomial *excess) {
  hc_bezier piece;
  probe->evaluations.field++;
  if (!hc_sampler_restrict(probe->field, box, &piece))
    return false;
  const int component = probe->problem->component;
  const double *weights = piece.rational ? piece.coefs + piece.components * piece.size : NULL;
  *excess =
      (hc_polynomial){{piece.degree[0], piece.degree[1], piece.degree[2]}, piece.size, piece.coefs};

  if (component == HCMAP_MAGNITUDE) {
    hc_polynomial_sum_squares(excess, piece.components, weights, -level * fabs(level),
                              probe->scratch, probe->excess);
    for (int axis = 0; axis < 3; axis++)
      excess->degree[axis] *= 2;
    excess->size = hc_polynomial_corner(excess, 7) + 1;
  } else {
    const double *values = piece.coefs + component * piece.size;
    for (int i = 0; i < piece.size; i++)
      probe->excess[i] = values[i] - (weights ? level * weights[i] : level);
  }
  excess->coefs = probe->excess;
  return true;
}
