/* The least and the greatest value of a field, as a dataset. */
#include "measure/points.h"
#include "spline/sampler.h"

#include <hcmap/measure.h>

static const double precision = 1e-9;

static hcmap_status write_points(const hcmap_model *model, const hc_extreme ends[2],
                                 hcmap_dataset **dataset, hcmap_error *error) {
  hc_arrays arrays = hc_loose_points(2, 2, HC_VTK_VERTEX);
  *dataset = arrays.dataset;
  if (arrays.failed)
    return HC_NO_MEMORY(error);
  double *values = hc_arrays_add_to_points(&arrays, "Value", HCMAP_ROLE_SCALARS, HCMAP_FLOAT64, 1);
  double *bounds = hc_arrays_add_to_points(&arrays, "Bound", HCMAP_ROLE_NONE, HCMAP_FLOAT64, 1);
  int32_t *patches = hc_arrays_add_to_points(&arrays, "Patch", HCMAP_ROLE_NONE, HCMAP_INT32, 1);
  double *parameters =
      hc_arrays_add_to_points(&arrays, "Parameters", HCMAP_ROLE_NONE, HCMAP_FLOAT64, 3);
  hc_sampler *geometry = arrays.failed ? NULL : hc_sampler_create(model->geometry);
  if (!geometry)
    return HC_NO_MEMORY(error);
  for (int64_t end = 0; end < 2; end++) {
    const hc_vector position = hc_sampler_frame(geometry, &ends[end].site).position;
    values[end] = ends[end].value;
    bounds[end] = ends[end].bound;
    patches[end] = ends[end].site.patch;
    for (int axis = 0; axis < 3; axis++) {
      arrays.points[3 * end + axis] = hc_coordinate(position, axis);
      parameters[3 * end + axis] = ends[end].site.u[axis];
    }
  }
  hc_sampler_destroy(&geometry);
  return HCMAP_OK;
}

static hcmap_status extract(const hcmap_model *model, int index, int component,
                            hcmap_dataset **dataset, hcmap_error *error) {
  const hc_spline *spline = NULL;
  HC_TRY(hc_model_spline(model, index, component, &spline, error));
  if (index == HCMAP_GEOMETRY)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the geometry is no field; calculate one from coords");
  const hc_field *field = &model->fields.items[index];
  hc_extreme ends[2];
  HC_TRY(hc_ranged_extremes(&field->ranged, component, precision, ends, error));
  if (!(ends[0].value <= ends[1].value))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "no value of \"%s\" was found anywhere",
                   HC_QUOTE(field->name));
  HC_TRY(write_points(model, ends, dataset, error));
  for (int end = 0; end < 2; end++)
    if (!ends[end].is_proved)
      HC_TRY(hc_warn(
          &(*dataset)->warnings, error,
          "the %s value of \"%s\" is proved only to lie between %.12g, which it takes, and "
          "%.12g; that happens where it is reached along a curve or a surface, or a "
          "formula has no value, so allow for the array \"Bound\"",
          end ? "greatest" : "least", HC_QUOTE(field->name), ends[end].value, ends[end].bound));
  return HCMAP_OK;
}

hcmap_status hcmap_extrema_extract(const hcmap_model *model, int field, int component,
                                   hcmap_dataset **extrema, hcmap_error *error) {
  if (extrema)
    *extrema = NULL;
  if (!model || !extrema)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the model and the result must not be null");
  const hcmap_status status = extract(model, field, component, extrema, error);
  if (status != HCMAP_OK)
    hcmap_dataset_destroy(extrema);
  return status;
}
