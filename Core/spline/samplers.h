/* Sampling a spline on all threads. */
#ifndef HC_SPLINE_SAMPLERS_H
#define HC_SPLINE_SAMPLERS_H

#include "spline/sampler.h"

/* One for each thread of hc_run_tasks, and then null. Null if memory is out. */
hc_sampler **hc_samplers_create(const hc_spline *spline);
void hc_samplers_destroy(hc_sampler **samplers);
void hc_samplers_set_passing(hc_sampler **samplers);

/* Works on the items from `begin` up to but excluding `end`. */
typedef void hc_sampling(void *context, int64_t begin, int64_t end, hc_sampler *sampler);

/* As hc_run_tasks, for runs of the items from 0 to count - 1. */
hcmap_status hc_run_sampling(const hc_spline *spline, int64_t count, int64_t per_task,
                             hc_sampling *task, void *context, hc_stage stage, hcmap_error *error);

#endif
