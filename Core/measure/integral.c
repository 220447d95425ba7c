/* From a region and what to integrate, to functions of the parameters. A side and a level set are
 * both where some g is constant, so their measure is the Jacobian times the steepness of g. */
#include "measure/points.h"
#include "measure/quadrature.h"
#include "model/derive.h"
#include "support/mentions.h"
#include "support/options.h"

static const hcmap_integral_options defaults = {sizeof defaults, .tolerance = 1e-8,
                                                .piece_count = 1};

void hcmap_integral_options_init(hcmap_integral_options *options, size_t size) {
  hc_options_init(options, size, &defaults, sizeof defaults);
}

typedef struct request {
  hcmap_model *model; /* its own, for the graph */
  hcmap_integral_options options;
  hc_integral integral;
  hc_term excess;
  hc_arrays arrays;
} request;

/* Some components of a field, or else a formula. */
typedef struct subject {
  const char *name;
  const hc_field *field;
  int first;
} subject;

static hcmap_status prepare_excess(request *self, hcmap_error *error) {
  hcmap_model *model = self->model;
  hc_graph *graph = &model->graph;
  const hc_spline *spline = NULL;
  HC_TRY(hc_model_spline(model, self->options.field, 0, &spline, error));
  if (self->options.field < 0 || !isfinite(self->options.value))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the region needs a field and a finite value");
  const hc_field *field = &model->fields.items[self->options.field];
  hc_term squares = HC_ZERO;
  for (int k = 0; k < field->components; k++)
    squares = hc_combine(graph, squares, HC_ADD,
                         hc_apply(graph, HC_SQUARE, hc_field_term(model, field, k)));
  const hc_term own =
      field->components == 1 ? hc_field_term(model, field, 0) : hc_apply(graph, HC_SQRT, squares);
  /* So that a level set that lies on the faces of elements is in those below, and in no others. */
  const double hair = 1e-12 * hc_max(-field->span.low, field->span.high);
  self->excess =
      hc_combine(graph, own, HC_SUBTRACT, hc_constant(graph, self->options.value - hair));
  hc_term terms[4] = {self->excess};
  for (int axis = 0; axis < 3; axis++)
    terms[1 + axis] = hc_differentiate(graph, self->excess, axis);
  HC_TRY(hc_model_compile(model, terms, 1, &self->integral.excess, error));
  return hc_model_compile(model, terms, 4, &self->integral.slopes, error);
}

static hcmap_status choose_sides(request *self, const char *name, hcmap_error *error) {
  const hc_boundaries *all = &self->model->boundaries;
  hc_mentions names = {0};
  int64_t id = 0;
  for (; id < all->count && strcmp(all->items[id].name, name) != 0; id++)
    hc_mention(&names, "\"%s\"", HC_QUOTE(all->items[id].name));
  if (id == all->count)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "there is no boundary \"%s\"; the geometry names %s", HC_QUOTE(name),
                   id ? hc_mentions_finish(&names) : "none");
  self->integral.sides = hc_allocate_zeros(self->model->grid->patch_count, 1);
  if (!self->integral.sides)
    return HC_NO_MEMORY(error);
  const hc_patch_sides *sides = &all->items[id].sides;
  for (int64_t i = 0; i < sides->count; i++)
    self->integral.sides[sides->items[i].patch] |= 1U << sides->items[i].side;
  return HCMAP_OK;
}

static hcmap_status prepare_integrand(request *self, subject of, hcmap_error *error) {
  hcmap_model *model = self->model;
  hc_graph *graph = &model->graph;
  const hc_space space = hc_model_space(model);
  const int side = self->integral.side;
  const bool is_thin = side >= 0 || self->options.region == HCMAP_REGION_LEVEL_SET;
  hc_term measure = hc_apply(graph, HC_ABS, hc_jacobian(&space, false));
  hc_tensor normal = {0};
  if (is_thin) {
    const hc_graph_node parameter = {.operation = HC_PARAMETER, .index = side / 2};
    const hc_term rising = side < 0
                               ? self->excess
                               : hc_times(graph, side % 2 ? 1 : -1, hc_graph_add(graph, parameter));
    const hc_tensor gradient = hc_gradient(&space, hc_scalar_of(rising));
    measure = hc_combine(graph, measure, HC_MULTIPLY, hc_magnitude(graph, gradient));
    normal = hc_normalised(graph, gradient);
  }
  hc_formula formula = {0};
  hc_tensor *value = &formula.value;
  if (!of.field)
    HC_TRY(hc_model_parse(model, of.name, is_thin ? &normal : NULL, &formula, error));
  for (int k = of.first; of.field && k < of.field->components && value->size < HC_TENSOR_SIZE; k++)
    value->at[value->size++] = hc_field_term(model, of.field, k);
  for (int k = 0; k < value->size; k++)
    value->at[k] = hc_combine(graph, value->at[k], HC_MULTIPLY, measure);
  hc_spline_destroy(&self->integral.integrand);
  return hc_model_compile(model, value->at, value->size, &self->integral.integrand, error);
}

/* The integrand is left with the sum's number of components. */
static hcmap_status integrate(request *self, subject of, hc_stage stage, hc_sum *sum,
                              hcmap_error *error) {
  const int sides = self->options.region == HCMAP_REGION_BOUNDARY ? 2 * self->model->dimension : 1;
  *sum = (hc_sum){0};
  for (int i = 0; i < sides; i++) {
    self->integral.side = sides > 1 ? i : -1;
    HC_TRY(prepare_integrand(self, of, error));
    HC_TRY(hc_integrate(&self->integral, hc_stage_share(stage, i, sides), sum, error));
  }
  hc_warnings *warnings = &self->arrays.dataset->warnings;
  double total = 0;
  for (int k = 0; k < HC_TENSOR_SIZE; k++)
    total += sum->values[k];
  if (isnan(total))
    return hc_warn(
        warnings, error,
        "\"%s\" has no value in places, so its integral is NaN; guard it with if, max or abs",
        HC_QUOTE(of.name));
  if (sum->error > self->options.tolerance * sum->size)
    return hc_warn(
        warnings, error,
        "the integral of \"%s\" may be off by %.1e, which is %.1e of that of its absolute "
        "value; a kink or a singular level set does that, so raise the tolerance, or "
        "integrate above and below the kink",
        HC_QUOTE(of.name), sum->error, sum->error / sum->size);
  return HCMAP_OK;
}

static hcmap_status add_field(request *self, const hc_field *field, hc_stage stage,
                              hcmap_error *error) {
  double *values = hc_arrays_add_to_points(&self->arrays, field->name, HCMAP_ROLE_NONE,
                                           HCMAP_FLOAT64, field->components);
  if (!values)
    return HC_NO_MEMORY(error);
  const int64_t runs = hc_task_count(field->components, HC_TENSOR_SIZE);
  for (int first = 0; first < field->components; first += HC_TENSOR_SIZE) {
    hc_sum sum;
    HC_TRY(integrate(self, (subject){field->name, field, first},
                     hc_stage_share(stage, first / HC_TENSOR_SIZE, runs), &sum, error));
    memcpy(values + first, sum.values,
           (size_t)hc_spline_components(self->integral.integrand) * sizeof *values);
  }
  return HCMAP_OK;
}

static hcmap_status add_function(request *self, hc_stage stage, hcmap_error *error) {
  static const char *const measures[] = {"Count", "Length", "Area", "Volume"};
  const char *function = self->options.function;
  const hcmap_region region = self->options.region;
  const int dimension = self->model->dimension -
                        (region == HCMAP_REGION_BOUNDARY || region == HCMAP_REGION_LEVEL_SET);
  hc_sum sum;
  HC_TRY(integrate(self, (subject){.name = function ? function : "1"}, stage, &sum, error));
  const hcmap_array array = {
      function ? "Integral" : measures[dimension], HCMAP_CELL_DATA, .type = HCMAP_FLOAT64,
      .components = hc_spline_components(self->integral.integrand), .tuples = 1};
  double *values = hc_dataset_add(self->arrays.dataset, array);
  if (!values)
    return HC_NO_MEMORY(error);
  memcpy(values, sum.values, (size_t)array.components * sizeof *values);
  return HCMAP_OK;
}

static hcmap_status answer(request *self, hcmap_error *error) {
  const hcmap_model *model = self->model;
  const hcmap_integral_options *options = &self->options;
  if (!model || self->arrays.failed)
    return HC_NO_MEMORY(error);
  if ((unsigned)options->region > HCMAP_REGION_LEVEL_SET || !(options->tolerance > 0))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the region is unknown, or the tolerance is not positive");
  if (options->piece < 0 || options->piece >= options->piece_count)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the piece is not one of the pieces");
  self->integral =
      (hc_integral){model, options->region, options->tolerance,
                    hc_model_piece_begin(model, options->piece, options->piece_count),
                    .end = hc_model_piece_begin(model, options->piece + 1, options->piece_count)};
  if (options->region == HCMAP_REGION_BOUNDARY && options->boundary_name && *options->boundary_name)
    HC_TRY(choose_sides(self, options->boundary_name, error));
  if (options->region >= HCMAP_REGION_ABOVE)
    HC_TRY(prepare_excess(self, error));
  for (int64_t axis = 0; axis < 3; axis++)
    self->arrays.points[axis] = model->bounds[2 * axis] / 2 + model->bounds[2 * axis + 1] / 2;

  const hc_stage stage = hc_stage_whole(options->progress);
  const int64_t count = model->fields.count;
  for (int64_t i = 0; i < count; i++)
    if (!options->fields || options->fields[i])
      HC_TRY(add_field(self, &model->fields.items[i], hc_stage_share(stage, i, count + 1), error));
  HC_TRY(add_function(self, hc_stage_share(stage, count, count + 1), error));
  return hc_stage_report(stage, 1, error);
}

hcmap_status hcmap_integral_extract(const hcmap_model *model, const hcmap_integral_options *options,
                                    hcmap_dataset **integrals, hcmap_error *error) {
  if (integrals)
    *integrals = NULL;
  if (!model || !integrals)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the model and the result must not be null");
  request self = {.options = defaults};
  HC_TRY(hc_options_take(&self.options, sizeof defaults, options, error));
  self.model = hc_model_share(model);
  self.arrays = hc_loose_points(1, 1, HC_VTK_VERTEX);
  const hcmap_status status = answer(&self, error);
  hc_spline_destroy(&self.integral.integrand);
  hc_spline_destroy(&self.integral.excess);
  hc_spline_destroy(&self.integral.slopes);
  free(self.integral.sides);
  hcmap_model_destroy(&self.model);
  *integrals = self.arrays.dataset;
  if (status != HCMAP_OK)
    hcmap_dataset_destroy(integrals);
  return status;
}
