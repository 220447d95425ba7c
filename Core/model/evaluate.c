/* Evaluation at many points. Sorting them by place would cost more than it saves. */
#include "model/model.h"
#include "spline/samplers.h"
#include "support/vector.h"

#include <float.h>
#include <inttypes.h>

enum { POINTS_PER_TASK = 4096 };

typedef struct evaluation {
  int dimension;
  int components;
  int32_t patch;
  double domain[3][2];
  int64_t count;
  const double *parameters;
  double *values;
} evaluation;

static hcmap_status check_points(const evaluation *job, hcmap_error *error) {
  for (int axis = 0; axis < job->dimension; axis++) {
    const double low = job->domain[axis][0];
    const double high = job->domain[axis][1];
    const double rounding = 1e-9 * (high - low) + 8 * DBL_EPSILON * hc_max(fabs(low), fabs(high));
    for (int64_t point = 0; point < job->count; point++) {
      const double u = job->parameters[point * job->dimension + axis];
      if (!(u >= low - rounding && u <= high + rounding))
        return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                       "point %" PRId64 " is outside patch %d: its parameter %d is %.12g, and the "
                       "domain is [%.12g, %.12g]",
                       point, job->patch, axis, u, low, high);
    }
  }
  return HCMAP_OK;
}

static void evaluate_points(void *context, int64_t begin, int64_t end, hc_sampler *sampler) {
  const evaluation *job = context;
  for (int64_t point = begin; point < end; point++) {
    double u[3] = {0, 0, 0};
    for (int axis = 0; axis < job->dimension; axis++)
      u[axis] = job->parameters[point * job->dimension + axis];
    const double *values = hc_sampler_value(sampler, job->patch, u);
    for (int k = 0; k < job->components; k++)
      job->values[point * job->components + k] = values[k];
  }
}

hcmap_status hcmap_model_evaluate(const hcmap_model *model, int field, int32_t patch, int64_t count,
                                  const double *parameters, double *values, hcmap_error *error) {
  const hc_spline *spline = NULL;
  double domain[6];
  HC_TRY(hc_model_spline(model, field, 0, &spline, error));
  HC_TRY(hcmap_model_domain(model, patch, domain, error));
  if (count < 0 || (count > 0 && (!parameters || !values)))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the count is negative or an array is null");
  evaluation job = {.dimension = model->dimension,
                    .components = hc_spline_components(spline),
                    .patch = patch,
                    .count = count,
                    .parameters = parameters};
  job.values = values;
  memcpy(job.domain, domain, sizeof domain);
  HC_TRY(check_points(&job, error));
  return hc_run_sampling(spline, count, POINTS_PER_TASK, evaluate_points, &job, (hc_stage){0},
                         error);
}
