/* Evaluation at scattered points. A sampler is quick when it moves little, so the points are taken
 * along a Z-order curve. */
#include "spline/model.h"
#include "spline/model/domain.h"
#include "spline/model/samplers.h"
#include "support/vector.h"

#include <float.h>
#include <inttypes.h>

enum { POINTS_PER_TASK = 4096, MOST_KEY_BITS = 18 };

typedef struct evaluation {
  int dimension;
  int components;
  int32_t patch;
  double domain[3][2];
  int64_t count;
  const double *parameters;
  double *values;
  int64_t *order;
  hc_samplers samplers;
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

/* A point's place on the curve, with `bits` for each axis. */
static int32_t key_of(const evaluation *job, int64_t point, int bits) {
  const double cells = 1 << bits;
  int32_t key = 0;
  for (int axis = 0; axis < job->dimension; axis++) {
    const double *ends = job->domain[axis];
    const double u = job->parameters[point * job->dimension + axis];
    const double scaled = (u - ends[0]) / (ends[1] - ends[0]) * cells;
    const int32_t cell = (int32_t)hc_min(hc_max(scaled, 0), cells - 1);
    for (int bit = 0; bit < bits; bit++)
      key |= (cell >> bit & 1) << (bit * job->dimension + axis);
  }
  return key;
}

/* A counting sort, with about as many keys as points. False if memory is out. */
static bool sort_points(evaluation *job) {
  int bits = 0;
  while ((bits + 1) * job->dimension <= MOST_KEY_BITS && job->count >> (bits + 1) * job->dimension)
    bits++;
  const int64_t key_count = (int64_t)1 << bits * job->dimension;
  int64_t *starts = hc_allocate_zeros(key_count + 1, sizeof *starts);
  int32_t *keys = hc_allocate(job->count, sizeof *keys);
  job->order = hc_allocate(job->count, sizeof *job->order);
  const bool done = starts && keys && job->order;
  if (done) {
    for (int64_t point = 0; point < job->count; point++) {
      keys[point] = key_of(job, point, bits);
      starts[keys[point] + 1]++;
    }
    for (int64_t key = 0; key < key_count; key++)
      starts[key + 1] += starts[key];
    for (int64_t point = 0; point < job->count; point++)
      job->order[starts[keys[point]]++] = point;
  }
  free(keys);
  free(starts);
  return done;
}

static hcmap_status evaluate_points(void *context, int64_t task, int thread, hcmap_error *error) {
  const evaluation *job = context;
  hc_sampler *sampler = hc_samplers_get(&job->samplers, thread);
  if (!sampler)
    return HC_NO_MEMORY(error);
  for (int64_t i = task * POINTS_PER_TASK; i < (task + 1) * POINTS_PER_TASK && i < job->count;
       i++) {
    const int64_t point = job->order[i];
    double u[3] = {0, 0, 0};
    for (int axis = 0; axis < job->dimension; axis++)
      u[axis] = job->parameters[point * job->dimension + axis];
    const double *values = hc_sampler_value(sampler, job->patch, u);
    for (int k = 0; k < job->components; k++)
      job->values[point * job->components + k] = values[k];
  }
  return HCMAP_OK;
}

hcmap_status hcmap_model_evaluate(const hcmap_model *model, int field, int32_t patch, int64_t count,
                                  const double *parameters, double *values, hcmap_error *error) {
  const hc_spline *spline = NULL;
  double domain[6];
  HC_TRY(hc_model_spline(model, field, &spline, error));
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

  const hcmap_status status = sort_points(&job) && hc_samplers_start(&job.samplers, spline)
                                  ? hc_run_tasks(hc_task_count(count, POINTS_PER_TASK),
                                                 evaluate_points, &job, (hc_stage){0}, error)
                                  : HC_NO_MEMORY(error);
  hc_samplers_free(&job.samplers);
  free(job.order);
  return status;
}
