#include "objects.h"

static hc_origin at_line(long line) {
  return (hc_origin){"duct.xml", line};
}

hc_object new_object(int dimension) {
  return (hc_object){.origin = at_line(1), .dimension = dimension};
}

void free_object(hc_object *object) {
  hc_catalogue catalogue = {0};
  CHECK(HC_PUSH(&catalogue.objects, *object), "no memory");
  hc_catalogue_free(&catalogue);
}

hc_patch_source *add_patch(hc_object *object, hc_hierarchy_kind kind, int level_count) {
  const hc_patch_source patch = {
      .origin = at_line(PATCH_LINE),
      .kind = kind,
      .manual_levels = level_count > 1,
      .level_count = level_count,
      .vectors = hc_allocate_zeros(level_count * object->dimension, sizeof(hc_knot_vector))};
  CHECK(patch.vectors && HC_PUSH(&object->patches, patch), "no memory");
  return &object->patches.items[object->patches.count - 1];
}

hc_patch_source *add_uniform_patch(hc_object *object, hc_hierarchy_kind kind, int degree,
                                   int64_t spans) {
  hc_patch_source *patch = add_patch(object, kind, 1);
  for (int axis = 0; axis < object->dimension; axis++)
    set_uniform_knots(&patch->vectors[axis], degree, spans);
  return patch;
}

void add_box(hc_patch_source *patch, hc_refinement_box box) {
  box.line = BOX_LINE + patch->boxes.count;
  CHECK(HC_PUSH(&patch->boxes, box), "no memory");
}

void set_knots(hc_knot_vector *vector, int degree, int64_t count, const double *knots) {
  free(vector->knots);
  *vector = (hc_knot_vector){at_line(KNOT_LINE), degree, false, count,
                             hc_copy(knots, count, sizeof *knots)};
  CHECK(vector->knots, "no memory");
}

void set_uniform_knots(hc_knot_vector *vector, int degree, int64_t spans) {
  const int64_t count = spans + 2 * degree + 1;
  double *knots = hc_allocate(count, sizeof *knots);
  CHECK(knots, "no memory");
  for (int64_t i = 0; i < count; i++)
    knots[i] = fmin(1, fmax(0, (double)(i - degree) / (double)spans));
  set_knots(vector, degree, count, knots);
  free(knots);
}

static double *set_numbers(hc_numbers *numbers, long line, int64_t count) {
  free(numbers->values);
  *numbers = (hc_numbers){at_line(line), count, hc_allocate(count, sizeof(double)), false};
  CHECK(numbers->values, "no memory");
  for (int64_t i = 0; i < count; i++)
    numbers->values[i] = 1;
  return numbers->values;
}

double *set_coefs(hc_patch_source *patch, int components, int64_t count) {
  patch->components = components;
  return set_numbers(&patch->coefs, COEF_LINE, count * components);
}

double *set_weights(hc_patch_source *patch, int64_t count) {
  patch->rational = true;
  return set_numbers(&patch->weights, WEIGHT_LINE, count);
}

built build(const hc_object *object) {
  built result = {0};
  hcmap_error error;
  CHECK_OK(hc_spline_build(object, (hc_stage){0}, &result.spline, &result.warnings, &error));
  result.sampler = hc_sampler_create(result.spline);
  CHECK(result.sampler, "no memory");
  result.hierarchy = hc_spline_hierarchy(result.spline);
  return result;
}

void free_built(built *result) {
  hc_sampler_destroy(&result->sampler);
  hc_spline_destroy(&result->spline);
  hc_warnings_free(&result->warnings);
}
