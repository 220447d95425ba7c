/* Sharing out the size limit among the jobs, and the jobs among pieces. */
#include "levelset/active_cells.h"

#include "levelset/zone.h"
#include "topology/neighbours.h"

/* The size limit: refinement may add this many cells for one isovalue, and some for each element.
 */
enum { ALLOWANCE = 1 << 24, ALLOWANCE_PER_ELEMENT = 128 };

enum { SAMPLES_PER_PIECE = 512, TESTS_PER_SAMPLE = 4096 };

/* The mean edge of a cell, in a patch of size 1. */
static double width_of(const hcmap_grid *grid, const hcmap_cell *cell) {
  double cells = 1;
  for (int axis = 0; axis < grid->dimension; axis++)
    cells *= (double)hc_grid_spans(grid, cell->level, cell->patch, axis);
  return pow(cells, -1.0 / grid->dimension);
}

/* The cells that an element needs grow with its width. Sharing the limit out beforehand makes an
 * element's refinement its own affair, and so the same on any thread and in any piece. */
void hc_active_cells_share_limit(hc_active_cells *active) {
  const hcmap_grid *grid = active->tree->grid;
  const hc_jobs *jobs = &active->jobs;
  double total = 0;
  for (int pass = 0; pass < 2 && jobs->count > 0; pass++) {
    double width = 0;
    for (hc_job *job = jobs->items; job < jobs->items + jobs->count; job++) {
      if (job == jobs->items || job[-1].cell.level != job->cell.level ||
          job[-1].cell.patch != job->cell.patch)
        width = width_of(grid, &job->cell);
      if (pass == 0)
        total += width;
      else
        job->allowance = ALLOWANCE_PER_ELEMENT + (int32_t)(ALLOWANCE * (width / total));
    }
  }
}

/* The cells that refinement would leave of one, as far as some number of tests can tell. */
static int64_t count_cells(hc_evaluator *evaluator, const hcmap_cell *cell, int64_t tests) {
  uint8_t signs = 0;
  const hc_verdict verdict = hc_test_cell(evaluator, cell, &signs);
  const hc_family family = hc_grid_children(evaluator->contour->model->grid, cell);
  if (!hc_verdict_splits(verdict) || tests < hc_family_count(&family))
    return verdict != HC_EMPTY;
  int64_t count = 0;
  for (int64_t rank = 0; rank < hc_family_count(&family); rank++) {
    const hcmap_cell child = hc_family_child(&family, rank);
    count += count_cells(evaluator, &child, tests / hc_family_count(&family));
  }
  return count;
}

/* The jobs are cut into even stretches, and one job of each is weighed for all. */
bool hc_active_cells_balance(const hc_active_cells *active, hc_evaluator *evaluator, int piece,
                             int piece_count, int64_t elements[2]) {
  const hc_jobs *jobs = &active->jobs;
  const int64_t each = jobs->count / (SAMPLES_PER_PIECE * (int64_t)piece_count) + 1;
  const int64_t count = hc_task_count(jobs->count, each);
  int64_t *before = hc_allocate_zeros(count + 1, sizeof *before);
  if (!before)
    return false;
  hc_evaluator_set_passing(evaluator, true);
  for (int64_t i = 0; i < count; i++) {
    const int64_t job = i * each + (int64_t)(hc_scramble((uint64_t)i) % (uint64_t)each);
    const hcmap_cell *cell = &jobs->items[job < jobs->count ? job : i * each].cell;
    before[i + 1] =
        before[i] +
        (evaluator->contour->exact ? count_cells(evaluator, cell, TESTS_PER_SAMPLE) : 1);
  }
  hc_evaluator_set_passing(evaluator, false);
  for (int64_t end = 0, i = 0; end < 2; end++) {
    while (i < count && before[i] * piece_count < before[count] * (piece + end))
      i++;
    elements[end] = piece + end == 0                           ? 0
                    : piece + end == piece_count || i == count ? active->tree->element_count
                                                               : jobs->items[i * each].element;
  }
  free(before);
  return true;
}

typedef struct nearness {
  const hc_tree *tree;
  bool *is_near; /* for each node */
} nearness;

static bool mark_cell(void *context, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  const nearness *marks = context;
  hcmap_cell found = *cell;
  marks->is_near[hc_tree_find(marks->tree, &found)] = true;
  return false;
}

static void mark_surroundings(nearness *marks, hc_neighbours *round, const hcmap_cell *element) {
  const hcmap_grid *grid = marks->tree->grid;
  hc_neighbours_focus(round, element);
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++)
    if (hc_neighbour(round, slot) >= 0)
      marks->is_near[hc_neighbour(round, slot)] = true;
  for (int corner = 0; corner < 1 << grid->dimension; corner++) {
    const hc_place vertex = hc_place_of_corner(element, corner);
    if (hc_place_sides(grid, &vertex))
      hc_place_visit_cells(grid, &vertex, mark_cell, marks);
  }
}

/* What is made there depends on cells that are not its neighbours in the map. */
static bool concerns_every_piece(const hc_contour *contour, const hcmap_cell *cell) {
  const hcmap_model *model = contour->model;
  const hc_box box = hc_cell_box(model->grid, &model->breaks, cell);
  return (model->has_poles && hc_outer_sides_of(model, cell).collapsed) ||
         hc_overlay_touches(&model->overlay, &box) || hc_torn_sides(contour, cell);
}

static bool is_marked(const nearness *marks, const hc_job *job) {
  hcmap_cell cell = job->cell;
  bool near = marks->is_near[job->node];
  while (!near && cell.level > 0) {
    cell = hc_grid_parent(marks->tree->grid, cell);
    near = marks->is_near[hc_tree_find(marks->tree, &cell)];
  }
  return near;
}

hcmap_status hc_active_cells_confine(hc_active_cells *active, const hc_contour *contour,
                                     int64_t begin, int64_t end, hcmap_error *error) {
  const hc_tree *tree = active->tree;
  hc_job *jobs = active->jobs.items;
  nearness marks = {tree, hc_allocate_zeros(tree->first_child.count, sizeof(bool))};
  bool *is_kept = hc_allocate(active->jobs.count, sizeof *is_kept);
  if (!marks.is_near || !is_kept) {
    free(marks.is_near);
    free(is_kept);
    return HC_NO_MEMORY(error);
  }
  for (int64_t i = 0; i < active->jobs.count; i++)
    is_kept[i] = (jobs[i].element >= begin && jobs[i].element < end) ||
                 concerns_every_piece(contour, &jobs[i].cell);
  /* Near misses are joined by what the neighbours' facets are, and those depend on theirs. */
  hc_neighbours round = {.tree = tree};
  for (int ring = 0; ring < (contour->exact ? 2 : 1); ring++) {
    for (int64_t i = 0; i < active->jobs.count; i++)
      if (is_kept[i])
        mark_surroundings(&marks, &round, &jobs[i].cell);
    for (int64_t i = 0; i < active->jobs.count; i++)
      is_kept[i] = is_marked(&marks, &jobs[i]);
  }

  /* The jobs that go stay active, so that no flood runs into them. */
  int64_t kept = 0;
  for (int64_t i = 0; i < active->jobs.count; i++)
    if (is_kept[i])
      jobs[kept++] = jobs[i];
  active->jobs = (hc_jobs){hc_shrink(jobs, kept, sizeof *jobs), kept, kept};
  free(is_kept);
  free(marks.is_near);
  return HCMAP_OK;
}
