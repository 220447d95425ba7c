/* Threads trace runs of jobs into parts of their own, which are joined in order. One more part is
 * for the cells that those find. */
#include "levelset/march.h"

enum { JOBS_PER_RUN = 3072, JOBS_AHEAD = 64 };

typedef struct part {
  hc_surface surface;
  hc_jobs found;
} part;

typedef struct team {
  const hc_active_cells *active;
  hc_cutter *cutters; /* for each thread */
  part *parts;        /* for each run */
  hc_surface *whole;
  hc_joining joining;
  hc_jobs found;
} team;

static void free_part(part *own) {
  hc_surface_free(&own->surface);
  free(own->found.items);
  own->found = (hc_jobs){0};
}

/* Growing is dear, and a smooth surface has about a point and two triangles for each cell. */
static bool expect_cells(hc_surface *surface, int64_t count) {
  const int64_t ample = count + count / 8;
  return HC_RESERVE(&surface->points, ample) && HC_RESERVE(&surface->facets, 2 * ample) &&
         HC_RESERVE(&surface->corners, 6 * ample);
}

static hcmap_status trace_run(void *context, int64_t run, int thread, hcmap_error *error) {
  const team *work = context;
  hc_cutter *cutter = &work->cutters[thread];
  const hc_job *job = work->active->jobs.items + run * JOBS_PER_RUN;
  const int64_t left = work->active->jobs.count - run * JOBS_PER_RUN;
  const int64_t count = left < JOBS_PER_RUN ? left : JOBS_PER_RUN;
  hc_surface surface = {0}; /* on the stack, away from the cache lines of other threads' parts */
  hc_cutter_restart(cutter, &surface);
  bool fits = expect_cells(&surface, count) && hc_points_reserve(&cutter->points, 0, 2 * count);
  for (int64_t i = 0; fits && i < count; i++) {
    if (i + JOBS_AHEAD < left)
      hc_cutter_expect(cutter, job[i + JOBS_AHEAD].node);
    fits = hc_cutter_cut(cutter, &job[i]);
  }
  work->parts[run] = (part){surface, cutter->found};
  cutter->found = (hc_jobs){0};
  cutter->points.surface = NULL;
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status join_run(void *context, int64_t run, int thread, hcmap_error *error) {
  (void)thread;
  team *work = context;
  part *own = &work->parts[run];
  const bool fits = hc_surface_join(work->whole, &own->surface, &work->joining) &&
                    HC_APPEND(&work->found, &own->found);
  free_part(own);
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

/* Traces the cutter's found cells, and those that it finds meanwhile. */
static hcmap_status flood(hc_cutter *cutter, hc_table *traced, hc_stage stage, hcmap_error *error) {
  while (cutter->found.count > 0) {
    const hc_job job = cutter->found.items[--cutter->found.count];
    if (hc_table_find(traced, job.node) >= 0)
      continue;
    if (hc_table_number(traced, job.node) < 0 || !hc_cutter_cut(cutter, &job))
      return HC_NO_MEMORY(error);
    if (traced->count % JOBS_PER_RUN == 0)
      HC_TRY(hc_stage_report(stage, 1, error));
  }
  return HCMAP_OK;
}

static hcmap_status march(team *work, int64_t runs, hc_stage stage, hcmap_error *error) {
  if (!expect_cells(work->whole, work->active->jobs.count))
    return HC_NO_MEMORY(error);
  HC_TRY(hc_run_in_order(runs, trace_run, join_run, work, stage, error));

  hc_cutter *cutter = &work->cutters[0];
  hc_cutter_restart(cutter, &work->parts[runs].surface);
  cutter->found = work->found;
  work->found = (hc_jobs){0};
  hc_table traced = {0};
  const hcmap_status status = flood(cutter, &traced, stage, error);
  hc_table_free(&traced);
  return status == HCMAP_OK ? join_run(work, runs, 0, error) : status;
}

hcmap_status hc_march(const hc_active_cells *active, hc_evaluator *evaluators, hc_stage stage,
                      hc_surface *surface, hcmap_error *error) {
  const int threads = hc_thread_count();
  const int64_t runs = hc_task_count(active->jobs.count, JOBS_PER_RUN);
  team work = {active, hc_allocate_zeros(threads, sizeof *work.cutters),
               hc_allocate_zeros(runs + 1, sizeof *work.parts), .whole = surface};
  for (int i = 0; work.cutters && i < threads; i++)
    work.cutters[i] = (hc_cutter){.active = active,
                                  .points = {&evaluators[i], .overlay = active->overlay},
                                  .outline = {.round.tree = active->tree},
                                  .spots = {.overlay = active->overlay},
                                  .poles = {.model = evaluators->contour->model}};
  const hcmap_status status =
      work.cutters && work.parts ? march(&work, runs, stage, error) : HC_NO_MEMORY(error);
  for (int i = 0; work.cutters && i < threads; i++)
    hc_cutter_free(&work.cutters[i]);
  for (int64_t i = 0; work.parts && i <= runs; i++)
    free_part(&work.parts[i]);
  free(work.cutters);
  free(work.parts);
  free(work.found.items);
  hc_joining_free(&work.joining);
  return status;
}
