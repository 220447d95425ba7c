#include "model/steps.h"

#include "roles/roles.h"
#include "spline/domain.h"
#include "support/vector.h"

/* Drops the components after the third, into `values`. */
static void keep_three(hc_patch_source *patch, double *values) {
  const int64_t rows = patch->coefs.count / patch->components;
  if (patch->by_coordinate)
    memcpy(values, patch->coefs.values, (size_t)rows * 3 * sizeof *values);
  else
    for (int64_t row = 0; row < rows; row++)
      memcpy(&values[3 * row], &patch->coefs.values[row * patch->components], 3 * sizeof *values);
  patch->components = 3;
  patch->coefs.values = values;
  patch->coefs.count = 3 * rows;
}

static hcmap_status build_projection(const hc_object *object, hc_stage stage, hc_spline **shape,
                                     hc_warnings *warnings, hcmap_error *error) {
  int64_t count = 0;
  for (int64_t patch = 0; patch < object->patches.count; patch++)
    count += object->patches.items[patch].coefs.count;
  double *values = hc_allocate(count, sizeof *values);
  hc_object projection = *object;
  hc_patch_source *patches = hc_copy(object->patches.items, object->patches.count, sizeof *patches);
  projection.patches.items = patches;

  hcmap_status status = values && patches ? HCMAP_OK : HC_NO_MEMORY(error);
  if (status == HCMAP_OK) {
    for (int64_t patch = 0, used = 0; patch < object->patches.count; patch++)
      if (patches[patch].components > 3) {
        keep_three(&patches[patch], values + used);
        used += patches[patch].coefs.count;
      }
    status = hc_spline_build(&projection, stage, shape, warnings, error);
  }
  free(patches);
  free(values);
  return status;
}

hcmap_status hc_shape_of_object(const hc_object *object, hc_stage stage, hc_spline **shape,
                                hc_warnings *warnings, hcmap_error *error) {
  const int components = hc_object_components(object);
  if (components <= 3)
    return hc_spline_build(object, stage, shape, warnings, error);
  HC_TRY(hc_warn(warnings, error,
                 "%s:%ld: the geometry has %d components; the first three give the shape, and a "
                 "field holds them all; set Geometry if another object is the shape",
                 object->origin.file, object->origin.line, components));
  return build_projection(object, stage, shape, warnings, error);
}

/* What the source of one linear element points to. */
typedef struct linear_patch {
  hc_knot_vector vectors[3];
  double knots[3][4];
  double corners[8 * 3];
} linear_patch;

static hc_patch_source make_linear_patch(const hc_object *object, const hc_box *domain,
                                         const double shift[3], linear_patch *storage) {
  const int dimension = object->dimension;
  const hc_origin origin = object->patches.items[domain->patch].origin;
  for (int axis = 0; axis < dimension; axis++) {
    double *knots = storage->knots[axis];
    knots[0] = knots[1] = domain->low[axis];
    knots[2] = knots[3] = domain->high[axis];
    storage->vectors[axis] =
        (hc_knot_vector){.origin = origin, .degree = 1, .count = 4, .knots = knots};
    for (int corner = 0; corner < 1 << dimension; corner++)
      storage->corners[corner * dimension + axis] = knots[1 + (corner >> axis & 1)] + shift[axis];
  }
  return (hc_patch_source){
      .origin = origin,
      .kind = HC_TENSOR,
      .level_count = 1,
      .vectors = storage->vectors,
      .components = dimension,
      .coefs = {.origin = origin, .count = dimension << dimension, .values = storage->corners}};
}

static void lay_out_domains(const hc_object *object, hc_patch_source *patches,
                            linear_patch *storage) {
  const int32_t count = (int32_t)object->patches.count;
  const int32_t columns = object->dimension == 1 ? count : (int32_t)ceil(sqrt(count));
  double pitch[2] = {0, 0};
  for (int32_t patch = 0; patch < count; patch++) {
    const hc_box domain = hc_object_domain(object, patch);
    for (int axis = 0; axis < 2; axis++)
      pitch[axis] = hc_max(pitch[axis], 1.125 * (domain.high[axis] - domain.low[axis]));
  }
  const hc_box first = hc_object_domain(object, 0);
  for (int32_t patch = 0; patch < count; patch++) {
    const hc_box domain = hc_object_domain(object, patch);
    const int32_t slot[3] = {patch % columns, patch / columns, 0};
    double shift[3];
    for (int axis = 0; axis < 3; axis++)
      shift[axis] =
          first.low[axis] - domain.low[axis] + (slot[axis] ? slot[axis] * pitch[axis] : 0);
    patches[patch] = make_linear_patch(object, &domain, shift, &storage[patch]);
  }
}

hcmap_status hc_shape_of_domains(const hc_object *object, hc_stage stage, hc_spline **shape,
                                 hc_warnings *warnings, hcmap_error *error) {
  const int64_t count = object->patches.count;
  hc_patch_source *patches = hc_allocate(count, sizeof *patches);
  linear_patch *storage = hc_allocate(count, sizeof *storage);
  hcmap_status status = patches && storage ? HCMAP_OK : HC_NO_MEMORY(error);
  if (status == HCMAP_OK) {
    lay_out_domains(object, patches, storage);
    const hc_object domains = {.origin = object->origin,
                               .dimension = object->dimension,
                               .patches = {patches, count, count}};
    status = hc_spline_build(&domains, stage, shape, warnings, error);
  }
  free(storage);
  free(patches);
  return status;
}
