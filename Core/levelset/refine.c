/* Refining the active cells in rounds: threads test the cells of a round, and those that fail are
 * split to make the next. So an element that runs out of allowance is refined evenly up to there.
 */
#include "levelset/active_cells.h"

enum { CELLS_PER_TASK = 512 };

/* A singular isovalue would use up any allowance, so cells that may lie on one cost more of it. */
enum { UNCLEAR_COST = 4 };

/* Cells with consecutive nodes, all in the element of one job. */
typedef struct batch {
  hc_family cells;
  hc_node first_node;
  int32_t job;
} batch;

typedef HC_LIST(batch) batches;

typedef struct refinement {
  hc_active_cells *active;
  hc_evaluator *evaluators;
  bool is_first; /* the first round's batches are the jobs themselves */
  batches round;
  int64_t batches_per_task;
} refinement;

static int64_t batch_count(const refinement *work) {
  return work->is_first ? work->active->jobs.count : work->round.count;
}

static batch batch_at(const refinement *work, int64_t index) {
  if (!work->is_first)
    return work->round.items[index];
  const hc_job *job = &work->active->jobs.items[index];
  return (batch){{job->cell, {1, 1, 1}}, job->node, (int32_t)index};
}

/* Leaves each verdict in `is_active`, where all but HC_EMPTY count as true. */
static hcmap_status test_some(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)error;
  const refinement *work = context;
  const int64_t begin = task * work->batches_per_task;
  for (int64_t i = begin; i < begin + work->batches_per_task && i < batch_count(work); i++) {
    const batch some = batch_at(work, i);
    for (int64_t rank = 0; rank < hc_family_count(&some.cells); rank++) {
      const hcmap_cell cell = hc_family_child(&some.cells, rank);
      work->active->is_active.items[some.first_node + rank] = (uint8_t)hc_test_cell(
          &work->evaluators[thread], &cell, &work->active->signs.items[some.first_node + rank]);
    }
  }
  return HCMAP_OK;
}

/* Lists, as batches without nodes of their own yet, the children that the round asks for, and
 * charges them to their jobs. */
static bool list_demands(const refinement *work, batches *demands) {
  hc_active_cells *active = work->active;
  for (int64_t i = 0; i < batch_count(work); i++) {
    const batch some = batch_at(work, i);
    for (int64_t rank = 0; rank < hc_family_count(&some.cells); rank++) {
      const hc_node node = some.first_node + (hc_node)rank;
      const hc_verdict verdict = active->is_active.items[node];
      active->hit_depth_limit |= verdict == HC_STUCK;
      if (!hc_verdict_splits(verdict))
        continue;
      const hcmap_cell cell = hc_family_child(&some.cells, rank);
      const batch children = {hc_grid_children(active->tree->grid, &cell), node, some.job};
      int32_t *allowance = &active->jobs.items[some.job].allowance;
      const int64_t left = *allowance - hc_family_count(&children.cells) *
                                            (verdict == HC_UNCLEAR ? UNCLEAR_COST : 1);
      *allowance = left < 0 ? -1 : (int32_t)left;
      if (!HC_PUSH(demands, children))
        return false;
    }
  }
  return true;
}

/* Makes the splits of the jobs that can afford all of theirs, and drops the others. */
static hcmap_status grant(hc_active_cells *active, batches *demands, hcmap_error *error) {
  int64_t granted = 0;
  for (int64_t i = 0; i < demands->count; i++) {
    batch children = demands->items[i];
    const hc_node parent = children.first_node;
    if (active->jobs.items[children.job].allowance < 0) {
      active->hit_size_limit |= active->is_active.items[parent] != HC_DOUBTFUL;
      continue;
    }
    const hcmap_cell cell = hc_grid_parent(active->tree->grid, children.cells.first);
    HC_TRY(hc_active_cells_split(active, parent, &cell, error));
    children.first_node = active->tree->first_child.items[parent];
    demands->items[granted++] = children;
  }
  demands->count = granted;
  return HCMAP_OK;
}

static hcmap_status run_round(refinement *work, hc_stage stage, hcmap_error *error) {
  work->batches_per_task =
      CELLS_PER_TASK >> (work->is_first ? 0 : work->active->tree->grid->dimension);
  const int64_t tasks = hc_task_count(batch_count(work), work->batches_per_task);
  if (!HC_RESERVE(&work->active->signs, work->active->is_active.count))
    return HC_NO_MEMORY(error);
  HC_TRY(hc_run_tasks(tasks, test_some, work, stage, error));

  batches next = {0};
  const bool listed = list_demands(work, &next);
  free(work->round.items);
  work->round = next;
  work->is_first = false;
  return listed ? grant(work->active, &work->round, error) : HC_NO_MEMORY(error);
}

hcmap_status hc_active_cells_refine(hc_active_cells *active, hc_evaluator *evaluators,
                                    hc_stage stage, hcmap_error *error) {
  refinement work = {.active = active, .evaluators = evaluators, .is_first = true};
  hcmap_status status = HCMAP_OK;
  /* The number of rounds is unknown, so each gets a quarter of the progress that is left. */
  while (status == HCMAP_OK && batch_count(&work) > 0) {
    status = run_round(&work, hc_stage_part(stage, 0, 0.25), error);
    stage = hc_stage_part(stage, 0.25, 1);
  }
  free(work.round.items);
  return status;
}
