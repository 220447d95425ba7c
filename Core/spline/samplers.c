#include "spline/samplers.h"

static hc_sampler **create_some(const hc_spline *spline, int count) {
  hc_sampler **samplers = (hc_sampler **)hc_allocate_zeros(count + 1, sizeof *samplers);
  for (int thread = 0; samplers && thread < count; thread++) {
    samplers[thread] = hc_sampler_create(spline);
    if (!samplers[thread]) {
      hc_samplers_destroy(samplers);
      return NULL;
    }
  }
  return samplers;
}

hc_sampler **hc_samplers_create(const hc_spline *spline) {
  return create_some(spline, hc_thread_count());
}

void hc_samplers_destroy(hc_sampler **samplers) {
  for (hc_sampler **next = samplers; next && *next; next++)
    hc_sampler_destroy(next);
  free((void *)samplers);
}

void hc_samplers_set_passing(hc_sampler **samplers) {
  for (; *samplers; samplers++)
    hc_sampler_set_passing(*samplers, true);
}

typedef struct runs {
  int64_t count, per_task;
  hc_sampling *task;
  void *context;
  hc_sampler **samplers;
} runs;

static hcmap_status run_one(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)error;
  const runs *all = context;
  const int64_t end = (index + 1) * all->per_task;
  all->task(all->context, index * all->per_task, end < all->count ? end : all->count,
            all->samplers[thread]);
  return HCMAP_OK;
}

hcmap_status hc_run_sampling(const hc_spline *spline, int64_t count, int64_t per_task,
                             hc_sampling *task, void *context, hc_stage stage, hcmap_error *error) {
  const int64_t tasks = hc_task_count(count, per_task);
  runs all = {count, per_task, task, context,
              create_some(spline, tasks > 1 ? hc_thread_count() : 1)};
  const hcmap_status status =
      all.samplers ? hc_run_tasks(tasks, run_one, &all, stage, error) : HC_NO_MEMORY(error);
  hc_samplers_destroy(all.samplers);
  return status;
}
