/* Parameters and fields at points in space. */
#include "measure/nearest.h"
#include "measure/points.h"
#include "spline/samplers.h"
#include "support/options.h"

#include <hcmap/measure.h>

enum { POINTS_PER_TASK = 512 };

static const hcmap_probe_options defaults = {sizeof defaults, .tolerance = 1e-9};

void hcmap_probe_options_init(hcmap_probe_options *options, size_t size) {
  hc_options_init(options, size, &defaults, sizeof defaults);
}

typedef struct probing {
  const hcmap_model *model;
  hcmap_probe_options options;
  int64_t count;
  const double *points;
  hc_atlas atlas;
  hc_site *sites;
  double *values; /* of one field */
  int components;
} probing;

static void locate_some(void *context, int64_t begin, int64_t end, hc_sampler *geometry) {
  const probing *self = context;
  for (int64_t i = begin; i < end; i++)
    self->sites[i] = hc_nearest_site(&self->atlas, geometry, hc_to_vector(&self->points[3 * i], 3),
                                     self->options.tolerance * self->model->diagonal);
}

/* Fills the options and the sites, which are the caller's to free even if this fails. */
static hcmap_status locate(probing *self, const hcmap_probe_options *options, hcmap_error *error) {
  self->options = defaults;
  HC_TRY(hc_options_take(&self->options, sizeof defaults, options, error));
  if (!self->model || self->count < 0 || (self->count && !self->points))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the model or the points are null, or their count is negative");
  if (!(self->options.tolerance >= 0))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the tolerance must be 0 or more, not %g",
                   self->options.tolerance);
  self->sites = hc_allocate(self->count, sizeof *self->sites);
  const hc_stage stage = hc_stage_part(hc_stage_whole(self->options.progress), 0, 0.8);
  const hcmap_status status =
      hc_atlas_build(&self->atlas, self->model) && self->sites
          ? hc_run_sampling(self->model->geometry, self->count, POINTS_PER_TASK, locate_some, self,
                            stage, error)
          : HC_NO_MEMORY(error);
  hc_atlas_free(&self->atlas);
  return status;
}

hcmap_status hcmap_model_locate(const hcmap_model *model, const hcmap_probe_options *options,
                                int64_t count, const double *points, int32_t *patches,
                                double *parameters, hcmap_error *error) {
  if (count && (!patches || !parameters))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the patches and the parameters must not be null");
  probing self = {model, .count = count, .points = points};
  const hcmap_status status = locate(&self, options, error);
  for (int64_t i = 0; status == HCMAP_OK && i < count; i++) {
    patches[i] = self.sites[i].patch;
    for (int axis = 0; axis < model->dimension; axis++)
      *parameters++ = patches[i] < 0 ? NAN : self.sites[i].u[axis];
  }
  free(self.sites);
  return status == HCMAP_OK ? hc_stage_report(hc_stage_whole(self.options.progress), 1, error)
                            : status;
}

static void evaluate_some(void *context, int64_t begin, int64_t end, hc_sampler *field) {
  const probing *self = context;
  for (int64_t i = begin; i < end; i++) {
    const hc_site *site = &self->sites[i];
    const double *value = site->patch < 0 ? NULL : hc_sampler_value(field, site->patch, site->u);
    for (int k = 0; k < self->components; k++)
      self->values[i * self->components + k] = value ? value[k] : NAN;
  }
}

static hcmap_status add_fields(probing *self, hc_arrays *arrays, hcmap_error *error) {
  const hc_stage stage = hc_stage_part(hc_stage_whole(self->options.progress), 0.8, 1);
  hcmap_role role = HCMAP_ROLE_SCALARS;
  for (int64_t i = 0; i < self->model->fields.count; i++) {
    const hc_field *field = &self->model->fields.items[i];
    if (self->options.fields && !self->options.fields[i])
      continue;
    self->components = field->components;
    self->values =
        hc_arrays_add_to_points(arrays, field->name, role, HCMAP_FLOAT64, field->components);
    role = HCMAP_ROLE_NONE;
    if (!self->values)
      return HC_NO_MEMORY(error);
    HC_TRY(hc_run_sampling(field->spline, self->count, POINTS_PER_TASK, evaluate_some, self,
                           hc_stage_share(stage, i, self->model->fields.count), error));
  }
  HC_TRY(hc_offer_vectors(self->model, arrays->dataset, error));
  return hc_stage_report(stage, 1, error);
}

static hcmap_status probe(probing *self, hcmap_dataset **samples, hcmap_error *error) {
  const bool is_line = self->options.as_line;
  hc_arrays arrays = hc_loose_points(self->count, is_line && self->count > 1, HC_VTK_POLY_LINE);
  *samples = arrays.dataset;
  if (arrays.failed)
    return HC_NO_MEMORY(error);
  HC_TRY(add_fields(self, &arrays, error));
  uint8_t *mask =
      hc_arrays_add_to_points(&arrays, "vtkValidPointMask", HCMAP_ROLE_NONE, HCMAP_UINT8, 1);
  double *lengths =
      is_line ? hc_arrays_add_to_points(&arrays, "arc_length", HCMAP_ROLE_NONE, HCMAP_FLOAT64, 1)
              : NULL;
  if (arrays.failed)
    return HC_NO_MEMORY(error);
  for (int64_t i = 0; i < self->count; i++) {
    const double *point = &self->points[3 * i];
    memcpy(&arrays.points[3 * i], point, 3 * sizeof *point);
    mask[i] = self->sites[i].patch >= 0;
    if (lengths)
      lengths[i] =
          i ? lengths[i - 1] + hc_distance(hc_to_vector(point - 3, 3), hc_to_vector(point, 3)) : 0;
  }
  return HCMAP_OK;
}

hcmap_status hcmap_probe_extract(const hcmap_model *model, const hcmap_probe_options *options,
                                 int64_t count, const double *points, hcmap_dataset **samples,
                                 hcmap_error *error) {
  if (!samples)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the address for the result must not be null");
  *samples = NULL;
  probing self = {model, .count = count, .points = points};
  hcmap_status status = locate(&self, options, error);
  if (status == HCMAP_OK)
    status = probe(&self, samples, error);
  free(self.sites);
  if (status != HCMAP_OK)
    hcmap_dataset_destroy(samples);
  return status;
}
