#include "levelset/march.h"

enum { JOBS_PER_PART = 2048 };

static hc_cutter cutter_for(const hc_active_cells *active, hc_evaluator *evaluator,
                            hc_surface *surface) {
  return (hc_cutter){.active = active,
                     .points = {evaluator, active->overlay, .surface = surface},
                     .outline = {.round.tree = active->tree},
                     .spots = {.overlay = active->overlay},
                     .poles = {.model = evaluator->contour->model}};
}

/* Growing is dear, and a smooth surface has about two vertices, a point and two triangles a cell.
 */
static bool expect_cells(hc_cutter *cutter, int64_t count) {
  hc_surface *surface = cutter->points.surface;
  const int64_t ample = count + count / 8;
  return hc_points_reserve(&cutter->points, 2 * ample, ample) &&
         HC_RESERVE(&surface->facets, 2 * ample) && HC_RESERVE(&surface->corners, 6 * ample);
}

/* Traces the cutter's found cells, and those that it finds meanwhile. */
static hcmap_status flood(hc_cutter *cutter, hc_active_cells *active, hc_stage stage,
                          hcmap_error *error) {
  for (int64_t traced = 0; cutter->found.count > 0;) {
    const hc_job job = cutter->found.items[--cutter->found.count];
    if (active->is_active.items[job.node])
      continue;
    active->is_active.items[job.node] = true;
    if (!hc_cutter_cut(cutter, &job))
      return HC_NO_MEMORY(error);
    if (++traced % JOBS_PER_PART == 0)
      HC_TRY(hc_stage_report(stage, hc_min(1, (double)traced / (double)active->jobs.count), error));
  }
  return HCMAP_OK;
}

static hcmap_status march_alone(hc_cutter *cutter, hc_active_cells *active, hc_stage stage,
                                hcmap_error *error) {
  const int64_t count = active->jobs.count;
  if (!expect_cells(cutter, count))
    return HC_NO_MEMORY(error);
  for (int64_t i = 0; i < count; i++) {
    if (i % JOBS_PER_PART == 0)
      HC_TRY(hc_stage_report(stage, (double)i / (double)count, error));
    if (i + 1 < count)
      hc_points_expect(&cutter->points, &active->jobs.items[i + 1].cell);
    if (!hc_cutter_cut(cutter, &active->jobs.items[i]))
      return HC_NO_MEMORY(error);
  }
  return flood(cutter, active, hc_stage_part(stage, 1, 1), error);
}

/* Runs of jobs are traced into parts of their own. One more part is for what they find. */
typedef struct team {
  hc_active_cells *active;
  hc_cutter *cutters; /* for each thread */
  int thread_count;
  hc_surface *parts;
  int64_t run_count;
} team;

static hcmap_status trace_run(void *context, int64_t run, int thread, hcmap_error *error) {
  const team *work = context;
  hc_cutter *cutter = &work->cutters[thread];
  hc_surface part = {0}; /* on the stack, away from the cache lines of other threads' parts */
  hc_points_restart(&cutter->points, &part);
  bool fits = expect_cells(cutter, JOBS_PER_PART);
  const hc_jobs *jobs = &work->active->jobs;
  for (int64_t i = run * JOBS_PER_PART; fits && i < (run + 1) * JOBS_PER_PART && i < jobs->count;
       i++)
    fits = hc_cutter_cut(cutter, &jobs->items[i]);
  work->parts[run] = part;
  cutter->points.surface = NULL;
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

static int by_node(const void *a, const void *b) {
  const hc_node first = ((const hc_job *)a)->node;
  const hc_node second = ((const hc_job *)b)->node;
  return (first > second) - (first < second);
}

static hcmap_status march_as_team(team *work, hc_stage stage, hc_surface *surface,
                                  hcmap_error *error) {
  HC_TRY(hc_run_tasks(work->run_count, trace_run, work, stage, error));

  hc_cutter *first = &work->cutters[0];
  for (const hc_cutter *other = first + 1; other < first + work->thread_count; other++)
    for (int64_t i = 0; i < other->found.count; i++)
      if (!HC_PUSH(&first->found, other->found.items[i]))
        return HC_NO_MEMORY(error);
  if (first->found.count > 0) /* into an order that does not depend on who found them */
    qsort(first->found.items, (size_t)first->found.count, sizeof(hc_job), by_node);
  hc_points_restart(&first->points, &work->parts[work->run_count]);
  HC_TRY(flood(first, work->active, hc_stage_part(stage, 1, 1), error));

  return hc_surface_join(work->parts, (int32_t)work->run_count + 1, hc_stage_part(stage, 1, 1),
                         surface, error);
}

hcmap_status hc_march_all(hc_active_cells *active, hc_evaluator *evaluators, hc_stage stage,
                          hc_surface *surface, hcmap_error *error) {
  if (!evaluators->contour->exact) {
    hc_cutter cutter = cutter_for(active, evaluators, surface);
    const hcmap_status status = march_alone(&cutter, active, stage, error);
    hc_cutter_free(&cutter);
    return status;
  }

  team work = {.active = active,
               .thread_count = hc_thread_count(),
               .run_count = hc_task_count(active->jobs.count, JOBS_PER_PART)};
  work.cutters = hc_allocate_zeros(work.thread_count, sizeof *work.cutters);
  work.parts = hc_allocate_zeros(work.run_count + 1, sizeof *work.parts);
  for (int i = 0; work.cutters && i < work.thread_count; i++)
    work.cutters[i] = cutter_for(active, &evaluators[i], NULL);
  const hcmap_status status = work.cutters && work.parts
                                  ? march_as_team(&work, stage, surface, error)
                                  : HC_NO_MEMORY(error);
  for (int i = 0; work.cutters && i < work.thread_count; i++)
    hc_cutter_free(&work.cutters[i]);
  for (int64_t i = 0; work.parts && i <= work.run_count; i++)
    hc_surface_free(&work.parts[i]);
  free(work.cutters);
  free(work.parts);
  return status;
}

hcmap_status hc_march_from(hc_active_cells *active, hc_evaluator *evaluator, hc_vector seed,
                           hc_stage stage, hc_surface *surface, hcmap_error *error) {
  hc_cutter cutter = cutter_for(active, evaluator, surface);
  hcmap_status status = hc_trace_nearest(&cutter, active, seed, stage, error);
  if (status == HCMAP_OK)
    status = flood(&cutter, active, stage, error);
  hc_cutter_free(&cutter);
  return status;
}
