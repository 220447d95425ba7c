#include "levelset/march.h"

enum { JOBS_PER_REPORT = 2048 };

/* A job, and a distance that no point of its cell is nearer the seed than. */
typedef struct candidate {
  double distance;
  int32_t job;
  bool is_rough; /* measured to an ancestor of the cell */
} candidate;

static double distance_to_cell(hc_evaluator *evaluator, const hcmap_cell *cell, hc_vector seed) {
  const hcmap_model *model = evaluator->contour->model;
  const hc_box box = hc_cell_box(model->grid, &model->breaks, cell);
  const double *bounds = hc_sampler_bounds(evaluator->geometry, &box);
  const double at[3] = {seed.x, seed.y, seed.z};
  hc_interval square = {0, 0};
  for (int c = 0; c < 3; c++)
    square = c < hc_spline_components(model->geometry)
                 ? hc_add_squares(square, bounds[2 * c] - at[c], bounds[2 * c + 1] - at[c])
                 : hc_add_squares(square, at[c], at[c]);
  return sqrt(square.low);
}

/* Restores a binary heap, nearest first, whose entry `at` may be too far. */
static void sift_down(candidate *heap, int64_t count, int64_t at) {
  for (int64_t child = 2 * at + 1; child < count; at = child, child = 2 * at + 1) {
    child += child + 1 < count && heap[child + 1].distance < heap[child].distance;
    if (!(heap[child].distance < heap[at].distance))
      return;
    const candidate nearer = heap[child];
    heap[child] = heap[at];
    heap[at] = nearer;
  }
}

/* Most jobs are far from the seed, so at first those with one grandparent share its distance. */
static void list_candidates(const hc_active_cells *active, hc_evaluator *evaluator, hc_vector seed,
                            candidate *heap) {
  hcmap_cell last = {.level = -1};
  double distance = 0;
  for (int64_t i = 0; i < active->jobs.count; i++) {
    hcmap_cell ancestor = active->jobs.items[i].cell;
    for (int step = 0; step < 2 && ancestor.level > 0; step++)
      ancestor = hc_grid_parent(active->tree->grid, ancestor);
    if (memcmp(&ancestor, &last, sizeof last) != 0)
      distance = distance_to_cell(evaluator, &ancestor, seed);
    last = ancestor;
    heap[i] = (candidate){distance, (int32_t)i, true};
  }
  for (int64_t i = active->jobs.count / 2; i-- > 0;)
    sift_down(heap, active->jobs.count, i);
}

static hcmap_status trace_from_heap(hc_cutter *cutter, hc_active_cells *active, candidate *heap,
                                    hc_vector seed, hc_stage stage, hcmap_error *error) {
  int64_t count = active->jobs.count;
  list_candidates(active, cutter->points.evaluator, seed, heap);
  for (int64_t i = 0; i < count; i++)
    active->is_active.items[active->jobs.items[i].node] = false;

  const hc_surface *surface = cutter->points.surface;
  double nearest = INFINITY;
  for (int64_t measured = 0; count > 0 && heap[0].distance <= nearest;) {
    const hc_job *job = &active->jobs.items[heap[0].job];
    if (heap[0].is_rough) {
      heap[0].distance = distance_to_cell(cutter->points.evaluator, &job->cell, seed);
      heap[0].is_rough = false;
      sift_down(heap, count, 0);
      continue;
    }
    active->is_active.items[job->node] = true;
    if (!hc_cutter_cut(cutter, job))
      return HC_NO_MEMORY(error);
    for (; measured < surface->points.count; measured++)
      nearest = hc_min(nearest, hc_distance(seed, surface->points.items[measured].position));
    heap[0] = heap[--count];
    sift_down(heap, count, 0);
    if (count % JOBS_PER_REPORT == 0)
      HC_TRY(hc_stage_report(stage, 0, error));
  }
  return HCMAP_OK;
}

hcmap_status hc_trace_nearest(hc_cutter *cutter, hc_active_cells *active, hc_vector seed,
                              hc_stage stage, hcmap_error *error) {
  candidate *heap = hc_allocate(active->jobs.count, sizeof *heap);
  if (!heap)
    return HC_NO_MEMORY(error);
  const hcmap_status status = trace_from_heap(cutter, active, heap, seed, stage, error);
  free(heap);
  return status;
}
