#include "source/validity.h"

#include "source/limits.h"

#include <math.h>

hcmap_status hc_check_degree(int64_t degree, hc_origin origin, hcmap_error *error) {
  if (degree < 0 || degree > HC_MAX_DEGREE)
    return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, origin,
                      "degree %" PRId64 " is beyond the limit of %d", degree, HC_MAX_DEGREE);
  return HCMAP_OK;
}

hcmap_status hc_check_components(int64_t count, hc_origin origin, hcmap_error *error) {
  if (count > HC_MAX_COMPONENTS)
    return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, origin,
                      "%" PRId64 " components are beyond the limit of %d", count,
                      HC_MAX_COMPONENTS);
  return HCMAP_OK;
}

hcmap_status hc_check_knots(const hc_knot_vector *vector, hc_number_finder finder,
                            hcmap_error *error) {
  const double *knots = vector->knots;
  const int degree = vector->degree;
  if (vector->count < 2 * degree + 2)
    return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, vector->origin,
                      "too few knots: %" PRId64 ", where degree %d needs %d", vector->count, degree,
                      2 * degree + 2);
  for (int64_t i = 1; i < vector->count; i++)
    if (!(knots[i] >= knots[i - 1]))
      return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, finder.origin_of(finder.list, i),
                        "the knots decrease: knot %" PRId64 " is less than the one before", i + 1);
  if (knots[degree] == knots[vector->count - degree - 1])
    return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, vector->origin,
                      "the knots leave an empty domain at degree %d", degree);
  if (!isfinite(knots[vector->count - 1] - knots[0]))
    return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, vector->origin,
                      "the range of the knots is not finite");
  return HCMAP_OK;
}

hcmap_status hc_check_weights(const hc_numbers *weights, hc_number_finder finder,
                              hcmap_error *error) {
  for (int64_t i = 0; i < weights->count; i++)
    if (!(weights->values[i] > 0))
      return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, finder.origin_of(finder.list, i),
                        "weight %" PRId64 " is not positive", i + 1);
  return HCMAP_OK;
}

static hc_origin origin_of_all(const void *origin, int64_t index) {
  (void)index;
  return *(const hc_origin *)origin;
}

static hcmap_status check_patch(const hc_patch_source *patch, int dimension, hcmap_error *error) {
  for (int64_t i = 0; i < (int64_t)patch->level_count * dimension; i++) {
    const hc_knot_vector *vector = &patch->vectors[i];
    HC_TRY(hc_check_degree(vector->degree, vector->origin, error));
    HC_TRY(hc_check_knots(vector, (hc_number_finder){origin_of_all, &vector->origin}, error));
  }
  HC_TRY(hc_check_components(patch->components, patch->coefs.origin, error));
  return hc_check_weights(&patch->weights,
                          (hc_number_finder){origin_of_all, &patch->weights.origin}, error);
}

hcmap_status hc_check_object(const hc_object *object, hcmap_error *error) {
  for (int64_t patch = 0; patch < object->patches.count; patch++) {
    const hc_patch_source *source = &object->patches.items[patch];
    if (source->components < 1)
      return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, source->origin,
                        "patch %" PRId64 " has no coefficients", patch);
    HC_TRY(check_patch(source, object->dimension, error));
  }
  return HCMAP_OK;
}
