/* A sampler for each thread of hc_run_tasks, made when the thread first asks. */
#ifndef HC_SPLINE_SAMPLERS_H
#define HC_SPLINE_SAMPLERS_H

#include "spline/sampler.h"

/* Starts as {0}. */
typedef struct hc_samplers {
  const hc_spline *spline;
  hc_sampler **items;
  int count;
} hc_samplers;

/* False if memory is out. */
static inline bool hc_samplers_start(hc_samplers *samplers, const hc_spline *spline) {
  samplers->spline = spline;
  samplers->items = (hc_sampler **)hc_allocate_zeros(hc_thread_count(), sizeof(hc_sampler *));
  samplers->count = samplers->items ? hc_thread_count() : 0;
  return samplers->items;
}

/* Null if memory is out. */
static inline hc_sampler *hc_samplers_get(const hc_samplers *samplers, int thread) {
  if (!samplers->items[thread])
    samplers->items[thread] = hc_sampler_create(samplers->spline);
  return samplers->items[thread];
}

static inline void hc_samplers_free(hc_samplers *samplers) {
  for (int thread = 0; thread < samplers->count; thread++)
    hc_sampler_destroy(&samplers->items[thread]);
  free((void *)samplers->items);
  *samplers = (hc_samplers){0};
}

#endif
