/* A model's splines as arrays again. */
#include "arrays/spline.h"
#include "model/model.h"
#include "spline/domain.h"
#include "spline/quasi_interpolant.h"
#include "spline/storage.h"

/* How closely a formula must equal a spline to pass for it, as a share of its largest value. */
#define ROUNDING 1e-10

/* Makes a spline of `arrays`, to which it adds the knots and the elements of a patch of `space`. */
static hcmap_status create_in(const hc_spline *space, int32_t patch, hcmap_spline_arrays arrays,
                              hcmap_spline **spline, hcmap_error *error) {
  hcmap_knots knots[3 * HC_MAX_LEVELS];
  arrays.struct_size = sizeof arrays;
  arrays.dimension = space->levels.dimension;
  arrays.knot_levels = space->patches[patch].knot_levels;
  arrays.knots = knots;
  arrays.function_count = hc_spline_function_count(space, patch);
  for (int i = 0; i < arrays.knot_levels * arrays.dimension; i++) {
    const int axis = i % arrays.dimension;
    const hc_knots *own = hc_levels_axis(&space->levels, i / arrays.dimension, patch, axis).knots;
    knots[i] = (hcmap_knots){own->count, own->values};
    arrays.degrees[axis] = own->degree;
    arrays.periodic[axis] = own->wrapped > 0;
  }

  HC_LIST(hcmap_cell) leaves = {0};
  bool fits = true;
  hc_walk walk;
  hc_walk_start_patch(&walk, &space->hierarchy.tree, patch);
  for (; fits && space->patches[patch].level_count > 1 && hc_walk_is_in(&walk, patch);
       hc_walk_next_element(&walk)) {
    hcmap_cell leaf = walk.cell;
    leaf.patch = 0;
    fits = HC_PUSH(&leaves, leaf);
  }
  arrays.leaves = leaves.items;
  arrays.leaf_count = leaves.count;
  const hcmap_status status =
      fits ? hcmap_spline_create(&arrays, spline, error) : HC_NO_MEMORY(error);
  free(leaves.items);
  return status;
}

static hcmap_status copy_stored(const hc_spline *stored, int32_t patch, hcmap_spline **spline,
                                hcmap_error *error) {
  const hc_control_net net = hc_spline_control_net(stored, patch, 0);
  const hcmap_spline_arrays arrays = {.truncated = stored->patches[patch].kind != HC_HIERARCHICAL,
                                      .components = stored->components,
                                      .coefficients = net.points,
                                      .weights = net.weights};
  return create_in(stored, patch, arrays, spline, error);
}

/* A formula on one patch, and the spline whose space is tried for it. */
typedef struct trial {
  int dimension, components;
  int32_t patch;
  HC_LIST(const hc_spline *) ingredients;
  hc_sampler *formula, *space;
  bool is_rational;
} trial;

/* Its values. In a rational space they are multiplied by the weight, which follows them. */
static bool sample_formula(const hcmap_samples *samples, void *user) {
  const trial *self = user;
  double *values = samples->values;
  for (int64_t i = 0; i < samples->count; i++) {
    hc_site site = {.patch = self->patch};
    memcpy(site.u, samples->parameters + i * self->dimension, self->dimension * sizeof(double));
    int planes = 0;
    const double *numerators =
        self->is_rational ? hc_sampler_numerators(self->space, &site, 1, &planes) : NULL;
    const double weight = numerators ? numerators[planes - 1] : 1;
    const double *value = hc_sampler_value(self->formula, site.patch, site.u);
    for (int k = 0; k < self->components; k++)
      *values++ = weight * value[k];
    if (numerators)
      *values++ = weight;
  }
  return true;
}

static hcmap_status fit_formula(trial *self, const hc_spline *space, hcmap_spline **spline,
                                hcmap_error *error) {
  self->is_rational = hc_spline_is_rational(space, self->patch);
  self->space = hc_sampler_create(space);
  const int64_t count = hc_spline_function_count(space, self->patch);
  const int planes = self->components + self->is_rational;
  double *coefs = hc_allocate(count * planes, sizeof *coefs);
  double *weights = hc_allocate(count, sizeof *weights);
  hcmap_status status = coefs && weights && self->space ? HCMAP_OK : HC_NO_MEMORY(error);
  if (status == HCMAP_OK)
    status = hc_quasi_interpolate(space, self->patch, (hcmap_function){sample_formula, self},
                                  planes, coefs, error);
  for (int64_t i = 0; status == HCMAP_OK && self->is_rational && i < count; i++) {
    weights[i] = coefs[i * planes + self->components];
    for (int k = 0; k < self->components; k++)
      coefs[i * self->components + k] = coefs[i * planes + k] / weights[i];
  }
  const hcmap_spline_arrays arrays = {.truncated = true,
                                      .components = self->components,
                                      .coefficients = coefs,
                                      .weights = self->is_rational ? weights : NULL};
  if (status == HCMAP_OK)
    status = create_in(space, self->patch, arrays, spline, error);
  hc_sampler_destroy(&self->space);
  free(coefs);
  free(weights);
  return status;
}

/* Rational functions that differ do so almost everywhere, so a few odd points of each piece tell.
 */
static bool agrees(const trial *self, hc_sampler *fitted) {
  static const double places[2][3] = {{0.1380, 0.4142, 0.7183}, {0.8862, 0.6931, 0.2236}};
  double largest = 0;
  double worst = 0;
  for (int64_t i = 0; i < self->ingredients.count; i++) {
    const hc_hierarchy *mesh = hc_spline_hierarchy(self->ingredients.items[i]);
    hc_walk walk;
    for (hc_walk_start_patch(&walk, &mesh->tree, self->patch); hc_walk_is_in(&walk, self->patch);
         hc_walk_next_element(&walk))
      for (int place = 0; place < 2; place++) {
        const hc_box box = hc_cell_box(mesh->grid, &mesh->breaks, &walk.cell);
        double u[3];
        hc_box_point(&box, places[place], u);
        const double *truth = hc_sampler_value(self->formula, self->patch, u);
        const double *value = hc_sampler_value(fitted, 0, u);
        for (int k = 0; k < self->components; k++) {
          largest = fmax(largest, fabs(truth[k]));
          worst = isfinite(truth[k]) ? fmax(worst, fabs(truth[k] - value[k])) : INFINITY;
        }
      }
  }
  return isfinite(worst) && worst <= ROUNDING * largest;
}

/* Leaves `spline` null if the formula is not in that space. */
static hcmap_status try_space(trial *self, const hc_spline *space, hcmap_spline **spline,
                              hcmap_error *error) {
  hcmap_status status = fit_formula(self, space, spline, error);
  if (status != HCMAP_OK)
    return status == HCMAP_ERROR_MEMORY ? status : HCMAP_OK;
  const hc_object object = hc_object_of_spline(*spline);
  hc_spline *fitted = NULL;
  status = hc_spline_build(&object, (hc_stage){0}, &fitted, NULL, error);
  hc_sampler *sampler = fitted ? hc_sampler_create(fitted) : NULL;
  if (fitted && !sampler)
    status = HC_NO_MEMORY(error);
  if (!sampler || !agrees(self, sampler))
    hcmap_spline_destroy(spline);
  hc_sampler_destroy(&sampler);
  hc_spline_destroy(&fitted);
  return status;
}

static bool is_arithmetic(hc_operation operation) {
  return operation <= HC_SQUARE || (operation >= HC_ADD && operation <= HC_DIVIDE);
}

/* The geometry and the other splines in a formula; none if it is more than arithmetic. False if
 * memory is out. */
static bool list_ingredients(const hcmap_model *model, const hc_term *terms, trial *self) {
  bool *marks = hc_graph_mark(&model->graph, terms, self->components);
  bool fits = marks && HC_PUSH(&self->ingredients, model->unwarped);
  for (int64_t term = 0; fits && self->ingredients.count && term < model->graph.nodes.count;
       term++) {
    const hc_graph_node *node = &model->graph.nodes.items[term];
    bool is_new = marks[term] && node->operation == HC_PLANE;
    for (int64_t i = 0; is_new && i < self->ingredients.count; i++)
      is_new = self->ingredients.items[i] != node->spline;
    fits = !is_new || HC_PUSH(&self->ingredients, node->spline);
    if (marks[term] && !is_arithmetic(node->operation))
      self->ingredients.count = 0;
  }
  free(marks);
  return fits;
}

static hcmap_status recover_spline(const hcmap_model *model, int field, const hc_spline *derived,
                                   int32_t patch, hcmap_spline **spline, hcmap_error *error) {
  const bool is_warp = field == HCMAP_GEOMETRY;
  const hc_tensor *terms = is_warp ? &model->position : &model->fields.items[field].formula.value;
  trial self = {model->dimension, hc_spline_components(derived), patch,
                .formula = hc_sampler_create(derived)};
  hcmap_status status =
      self.formula && list_ingredients(model, terms->at, &self) ? HCMAP_OK : HC_NO_MEMORY(error);
  for (int64_t i = 0; status == HCMAP_OK && !*spline && i < self.ingredients.count; i++)
    status = try_space(&self, self.ingredients.items[i], spline, error);
  hc_sampler_destroy(&self.formula);
  free((void *)self.ingredients.items);
  if (status != HCMAP_OK || *spline)
    return status;
  return HC_FAIL(
      error, HCMAP_ERROR_ARGUMENT, "%s \"%s\" is no spline on any basis that it is made from; %s",
      is_warp ? "the warp of" : "the derived field", HC_QUOTE(hcmap_model_field_name(model, field)),
      is_warp ? "take the model from before the warp, or fit a spline to it"
              : "leave it out of the fields, or fit a spline to it");
}

hcmap_status hcmap_model_spline(const hcmap_model *model, int field, int32_t patch,
                                hcmap_spline **spline, hcmap_error *error) {
  HC_REQUIRE(spline, error);
  *spline = NULL;
  HC_REQUIRE(model, error);
  const hc_spline *own = NULL;
  double domain[6];
  HC_TRY(hc_model_spline(model, field, HCMAP_MAGNITUDE, &own, error));
  HC_TRY(hcmap_model_domain(model, patch, domain, error));
  return hc_spline_derivation(own) ? recover_spline(model, field, own, patch, spline, error)
                                   : copy_stored(own, patch, spline, error);
}
