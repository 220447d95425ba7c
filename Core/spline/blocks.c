/* Carries a spline's coefficients down its levels. A block is made from its parent's by knot
 * insertion; then each active function in it overwrites its entry (THB) or adds to it (HB). */
#include "source/fault.h"
#include "spline/insertion.h"

enum { CELLS_PER_TASK = 256, CURSORS = 64 };

typedef struct worker {
  hc_inserter inserter;
  int64_t cursors[CURSORS]; /* where in their net the rows of the last block began */
} worker;

typedef struct block_job {
  hc_spline *spline;
  const hc_hierarchy_layout *layout;
  int64_t begin, end; /* among its split cells: those of one level */
  worker *workers;
} block_job;

/* The active functions of a level, with what it takes to put them in a block. */
typedef struct placement {
  hc_control_net net;
  int components;
  bool adds;
  bool copies; /* the usual case: one plane, whose entries are overwritten as they are */
  int64_t plane_size;
} placement;

/* The first position whose index is at least `target`: quick if that is soon after `hint`. */
static int64_t seek(const hc_control_net *net, int64_t hint, int64_t target) {
  const int64_t *indices = net->indices;
  int64_t low = hint > 0 && hint <= net->count && indices[hint - 1] < target ? hint : 0;
  /* From a block to the next along the first axis, a row moves by two functions. */
  low += indices[low] < target;
  low += indices[low] < target;
  if (indices[low] >= target)
    return low;
  int64_t step = 1;
  for (; low + step <= net->count && indices[low + step - 1] < target; step *= 2)
    low += step;
  while (step /= 2)
    if (low + step <= net->count && indices[low + step - 1] < target)
      low += step;
  return low;
}

static void place_function(const placement *job, int64_t position, double *entry) {
  const double weight = job->net.weights ? job->net.weights[position] : 1;
  const double *point = job->net.points + position * job->components;
  for (int component = 0; component < job->components; component++, entry += job->plane_size)
    *entry = job->adds ? *entry + weight * point[component] : weight * point[component];
  if (job->net.weights)
    *entry = job->adds ? *entry + weight : weight;
}

/* Puts in the active ones of `count` functions from the index `first` on. */
static void place_row(const placement *job, int64_t *cursor, int64_t first, int64_t count,
                      double *row) {
  const int64_t *indices = job->net.indices;
  if (!indices) {
    for (int64_t i = 0; i < count; i++)
      place_function(job, first + i, row + i);
    return;
  }
  int64_t position = *cursor = seek(&job->net, *cursor, first);
  if (job->copies)
    for (; indices[position] < first + count; position++)
      row[indices[position] - first] = job->net.points[position];
  else
    for (; indices[position] < first + count; position++)
      place_function(job, position, row + (indices[position] - first));
}

static int64_t wrap(int64_t function, int64_t size) {
  return function < size ? function : function % size;
}

static void place_functions(const block_job *job, const hcmap_cell *first_cell,
                            const hc_block_brick *brick, int64_t *cursors, double *block) {
  const hc_spline *spline = job->spline;
  const hc_spline_patch *own = &spline->patches[first_cell->patch];
  const bool adds = own->kind == HC_HIERARCHICAL;
  const placement placing = {hc_spline_control_net(spline, first_cell->patch, first_cell->level),
                             spline->components, adds, !adds && own->planes == 1,
                             brick->size[0] * brick->size[1] * brick->size[2]};
  const int64_t *size = placing.net.size;
  const int64_t length = brick->size[0];
  /* Rows come in several pieces where a periodic axis wraps round. */
  for (int64_t i = 0, count = 0; i < length; i += count) {
    const int64_t start = wrap(brick->first[0] + i, size[0]);
    count = size[0] - start < length - i ? size[0] - start : length - i;
    uint64_t row = 0;
    for (int64_t k = 0; k < brick->size[2]; k++) {
      const int64_t layer = size[1] * wrap(brick->first[2] + k, size[2]);
      for (int64_t j = 0; j < brick->size[1]; j++, row++)
        place_row(&placing, &cursors[row % CURSORS],
                  start + size[0] * (layer + wrap(brick->first[1] + j, size[1])), count,
                  block + (int64_t)row * length + i);
    }
  }
}

static double block_size(const hc_spline *spline, const hc_family *family) {
  const hc_block_brick brick = hc_block_of_family(&spline->levels, family);
  return (double)brick.size[0] * (double)brick.size[1] * (double)brick.size[2] *
         spline->patches[family->first.patch].planes;
}

static void fill_root(const block_job *job, int32_t patch) {
  const hc_spline *spline = job->spline;
  const hc_family family = hc_family_of_patch(spline->hierarchy.grid, patch);
  const hc_block_brick brick = hc_block_of_family(&spline->levels, &family);
  double *block = spline->coefs + spline->patches[patch].block;
  int64_t cursors[CURSORS] = {0};
  memset(block, 0, (size_t)block_size(spline, &family) * sizeof *block);
  place_functions(job, &family.first, &brick, cursors, block);
}

static hc_window window_of(const hc_spline *spline, const hcmap_cell *cell) {
  const hcmap_grid *grid = spline->hierarchy.grid;
  if (cell->level == 0) {
    const hc_family roots = hc_family_of_patch(grid, cell->patch);
    return hc_spline_window(spline, &roots, spline->patches[cell->patch].block, cell);
  }
  hcmap_cell parent = hc_grid_parent(grid, *cell);
  const hc_family siblings = hc_grid_children(grid, &parent);
  const hc_node node = hc_tree_find(&spline->hierarchy.tree, &parent);
  return hc_spline_window(spline, &siblings, spline->blocks[node], cell);
}

static hcmap_status fill_some(void *context, int64_t task, int thread, hcmap_error *error) {
  const block_job *job = context;
  const hc_spline *spline = job->spline;
  worker *own = &job->workers[thread];
  const int64_t first = job->begin + task * CELLS_PER_TASK;
  hcmap_cell cell = {0};
  for (int64_t i = 0; i < CELLS_PER_TASK && first + i < job->end; i++) {
    hc_next_listed_cell(spline->hierarchy.grid, job->layout->split_ids + first, i, &cell);
    const hc_family children = hc_grid_children(spline->hierarchy.grid, &cell);
    const hc_block_brick brick = hc_block_of_family(&spline->levels, &children);
    double *block = spline->coefs + spline->blocks[job->layout->split_nodes[first + i]];
    if (!hc_insert_knots(&own->inserter, spline, &cell, window_of(spline, &cell), brick.size,
                         block))
      return HC_NO_MEMORY(error);
    place_functions(job, &children.first, &brick, own->cursors, block);
  }
  return HCMAP_OK;
}

static hcmap_status fill_levels(block_job *job, hc_stage stage, hcmap_error *error) {
  const int64_t *level_first_cell = job->spline->hierarchy.grid->level_first_cell;
  const int64_t total = job->layout->split_count;
  for (int level = 0; job->end < total; level++) {
    job->begin = job->end;
    while (job->end < total && job->layout->split_ids[job->end] < level_first_cell[level + 1])
      job->end++;
    const int64_t tasks = hc_task_count(job->end - job->begin, CELLS_PER_TASK);
    const hc_stage part =
        hc_stage_part(stage, (double)job->begin / (double)total, (double)job->end / (double)total);
    HC_TRY(hc_run_tasks(tasks, fill_some, job, part, error));
  }
  return HCMAP_OK;
}

static hcmap_status check_total(double total, const hc_object *object, int32_t patch,
                                hcmap_error *error) {
  if (total <= (double)HC_MAX_COEFFICIENTS)
    return HCMAP_OK;
  return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, object->patches.items[patch].origin,
                    "the spline needs more than the limit of %lld coefficients on its elements",
                    HC_MAX_COEFFICIENTS);
}

hcmap_status hc_spline_check_size(const hc_spline *spline, const hc_object *object,
                                  const hc_hierarchy_layout *layout, hcmap_error *error) {
  double total = 0;
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    const hc_family roots = hc_family_of_patch(spline->hierarchy.grid, patch);
    total += block_size(spline, &roots);
    /* Exact where cells are halved. A manual level may add more functions, or none. */
    const int added = object->patches.items[patch].manual_levels ? 0 : 1;
    double each = spline->patches[patch].planes;
    for (int axis = 0; axis < object->dimension; axis++)
      each *= spline->patches[patch].degree[axis] + 1 + added;
    for (int level = 0; level + 1 < layout->patches[patch].level_count; level++)
      total += each * (double)hc_region_count(&layout->patches[patch].layers[level].split);
    HC_TRY(check_total(total, object, patch, error));
  }
  return HCMAP_OK;
}

static hcmap_status allocate_blocks(hc_spline *spline, const hc_object *object,
                                    const hc_hierarchy_layout *layout, hcmap_error *error) {
  const hcmap_grid *grid = spline->hierarchy.grid;
  spline->blocks =
      hc_allocate(layout->split_count ? layout->node_count : 0, sizeof *spline->blocks);
  if (!spline->blocks)
    return HC_NO_MEMORY(error);
  double total = 0;
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    const hc_family roots = hc_family_of_patch(grid, patch);
    spline->patches[patch].block = (int64_t)total;
    total += block_size(spline, &roots);
  }
  hcmap_cell cell = {0};
  for (int64_t i = 0; i < layout->split_count; i++) {
    hc_next_listed_cell(grid, layout->split_ids, i, &cell);
    const hc_family children = hc_grid_children(grid, &cell);
    spline->blocks[layout->split_nodes[i]] = (uint32_t)total;
    total += block_size(spline, &children);
    HC_TRY(check_total(total, object, cell.patch, error));
  }
  spline->coefs = hc_allocate((int64_t)total + HC_LANES, sizeof *spline->coefs);
  if (!spline->coefs)
    return HC_NO_MEMORY(error);
  memset(spline->coefs + (int64_t)total, 0, HC_LANES * sizeof *spline->coefs);
  return HCMAP_OK;
}

hcmap_status hc_spline_fill_blocks(hc_spline *spline, const hc_object *object,
                                   const hc_hierarchy_layout *layout, hc_stage stage,
                                   hcmap_error *error) {
  HC_TRY(allocate_blocks(spline, object, layout, error));
  block_job job = {.spline = spline, .layout = layout};
  for (int32_t patch = 0; patch < layout->patch_count; patch++)
    fill_root(&job, patch);
  if (layout->split_count == 0)
    return HCMAP_OK;

  const int threads = hc_thread_count();
  job.workers = hc_allocate_zeros(threads, sizeof *job.workers);
  if (!job.workers)
    return HC_NO_MEMORY(error);
  const hcmap_status status = fill_levels(&job, stage, error);
  for (int thread = 0; thread < threads; thread++)
    hc_inserter_free(&job.workers[thread].inserter);
  free(job.workers);
  return status;
}
