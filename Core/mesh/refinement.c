#include "mesh/refinement.h"

#include "cells/poles.h"
#include "mesh/lattice.h"
#include "topology/outline.h"

enum {
  TASK_SIZE = 1024,
  MOST_ROUNDS = 64,
  MOST_RETREATS = 3,
  MOST_DEPTH = 10,
  MOST_SUBDIVISIONS = 64
};

/* A jump that gets no points of its own is smeared over an eighth of an element. */
static const double error_of_jump = 8 * 8;

/* Splitting cuts hexahedra up, so it must gain this much over even pieces alone. */
static const double worth_splitting = 1.25;

/* What a mesh of some leaves would be. */
typedef struct tally {
  int64_t shown; /* the filter's sum */
  int64_t cells; /* once the leaves with hanging vertices are cut up */
  double worst, lasting;
} tally;

typedef struct leaf {
  hc_deviation bound; /* negative until it is known */
  double lasting;
  double error; /* what that means for its cells; 0 if it cannot be split */
} leaf;

typedef struct candidate {
  double error;
  hc_node node;
  hcmap_cell cell;
} candidate;

typedef struct refiner {
  hc_refinement *result;
  hc_gauge gauge;
  bool smears;
  hc_tree tree;
  hc_selection selection;
  HC_LIST(leaf) leaves; /* by node; empty unless there is room to split */
  HC_LIST(candidate) candidates;
  tally *tallies; /* for each thread */
} refiner;

/* Whether a field jumps where the mesh has no points of its own for each side. */
static bool smears_jumps(const hc_request *request) {
  bool smears = false;
  for (int64_t i = 0; i < request->model->fields.count; i++) {
    const hc_field *field = &request->model->fields.items[i];
    smears |=
        hc_spline_may_jump(field->spline) && !(request->split_jumps && field->fits_mesh &&
                                               field->continuity == HC_JUMPS_BETWEEN_ELEMENTS);
  }
  return smears;
}

/* As linear.c makes them: a face with hanging vertices is fanned. -1 if memory is out. */
static int64_t count_cells(const refiner *self, hc_outline *outline, const hcmap_cell *cell) {
  const hcmap_model *model = self->gauge.model;
  const bool is_whole = self->result->dimension == model->dimension;
  if (self->result->dimension == 1 || hc_outline_focus(outline, cell))
    return self->result->filter ? self->result->filter(model, cell) : 1;
  if (!hc_outline_trace(outline))
    return -1;
  const unsigned sides = is_whole ? 0 : hc_outer_sides_of(model, cell).open;
  int64_t count = 0;
  for (int64_t i = 0; i < outline->traced.faces.count; i++) {
    const hc_face *face = &outline->traced.faces.items[i];
    if (is_whole || sides >> face->side & 1)
      count += face->edge_count > 4 ? face->edge_count : 1;
  }
  return count;
}

static int depth_of(const refiner *self, const hc_walk *walk) {
  const hc_tree *tree = &self->gauge.model->tree;
  hcmap_cell element = walk->cell;
  if (walk->node >= tree->first_child.count)
    hc_tree_find(tree, &element);
  return walk->cell.level - element.level;
}

/* A hexahedron is multilinear. The cells round a centre reach half as far along each diagonal, and
 * so miss a quarter of the twist. As much is charged to one that is drawn, as that takes triangles.
 */
static double error_of(const refiner *self, const hc_walk *walk, int64_t cells,
                       hc_deviation bound) {
  const double twist = bound.linear - bound.multilinear;
  if (self->result->dimension < 3 || twist <= 0)
    return bound.linear;
  const bool has_triangles = cells > 1 || hc_outer_sides_of(self->gauge.model, &walk->cell).open;
  return bound.multilinear + (has_triangles ? twist / 4 : 0);
}

static hcmap_status tally_some(void *context, int64_t task, int thread, hcmap_error *error) {
  const refiner *self = context;
  tally sum = self->tallies[thread];
  hc_outline outline = {.round.tree = &self->tree};
  hc_walk walk = {.done = true};
  int64_t cells = 0;
  for (int64_t i = task * TASK_SIZE;
       i < (task + 1) * TASK_SIZE && i < self->selection.elements.count && cells >= 0; i++) {
    hc_walk_move_to(&walk, &self->tree, self->selection.elements.items[i]);
    leaf alone = {.bound.linear = -1};
    leaf *own = self->leaves.count ? &self->leaves.items[walk.node] : &alone;
    /* Without room to split only the worst matters, and a bound that is under it cannot be that. */
    if (own->bound.linear < 0) {
      const hc_reading reading =
          hc_gauge_read(&self->gauge, &walk, own == &alone ? sum.worst : 0.25, thread);
      *own = (leaf){reading.bound, .lasting = reading.lasting};
    }
    const bool matters = own != &alone || own->bound.linear > sum.worst;
    cells = matters ? count_cells(self, &outline, &walk.cell) : 1;
    const int depth = depth_of(self, &walk);
    const double bound = hc_max(matters ? error_of(self, &walk, cells, own->bound) : 0,
                                self->smears ? ldexp(error_of_jump, -2 * depth) : 0);
    own->error =
        depth < MOST_DEPTH && walk.cell.level + 1 < self->tree.grid->level_limit ? bound : 0;
    sum.cells += cells;
    sum.worst = hc_max(sum.worst, bound);
    sum.lasting = hc_max(sum.lasting, hc_min(own->lasting, bound));
  }
  self->tallies[thread] = sum;
  hc_traced_free(&outline.traced);
  return cells < 0 ? HC_NO_MEMORY(error) : HCMAP_OK;
}

static hcmap_status select_leaves(refiner *self, hcmap_error *error) {
  HC_TRY(hc_tree_number_elements(&self->tree, error));
  hc_request whole = *self->result->request;
  whole.leaves = &(hc_overlay){.tiling.tree = &self->tree};
  free(self->selection.elements.items);
  return hc_select(&whole, self->result->filter, &self->selection, error);
}

static hcmap_status take_tally(refiner *self, bool has_room, tally *sum, hcmap_error *error) {
  while (has_room && self->leaves.count < self->tree.first_child.count)
    if (!HC_PUSH(&self->leaves, (leaf){.bound.linear = -1}))
      return HC_NO_MEMORY(error);
  const int threads = self->gauge.splines.thread_count;
  memset(self->tallies, 0, (size_t)threads * sizeof *self->tallies);
  HC_TRY(hc_run_tasks(hc_task_count(self->selection.elements.count, TASK_SIZE), tally_some, self,
                      hc_stage_part(self->result->request->stage, 0.04, 0.04), error));
  *sum = (tally){.shown = self->selection.shown};
  for (int thread = 0; thread < threads; thread++) {
    sum->cells += self->tallies[thread].cells;
    sum->worst = hc_max(sum->worst, self->tallies[thread].worst);
    sum->lasting = hc_max(sum->lasting, self->tallies[thread].lasting);
  }
  sum->cells = has_room ? sum->cells : sum->shown;
  return HCMAP_OK;
}

static int worst_first(const void *first, const void *second) {
  const candidate *a = first;
  const candidate *b = second;
  return a->error != b->error ? HC_COMPARE(b->error, a->error) : HC_COMPARE(a->node, b->node);
}

/* The leaves that are about as bad as the worst. */
static bool list_candidates(refiner *self) {
  double worst = 0;
  for (int64_t node = 0; node < self->leaves.count; node++)
    if (hc_tree_is_leaf(&self->tree, (hc_node)node))
      worst = hc_max(worst, self->leaves.items[node].error);
  self->candidates.count = 0;
  hc_walk walk = {.done = true};
  for (int64_t i = 0; i < self->selection.elements.count; i++) {
    hc_walk_move_to(&walk, &self->tree, self->selection.elements.items[i]);
    const double own = self->leaves.items[walk.node].error;
    if (own > hc_max(worst / 2, 1) &&
        !HC_PUSH(&self->candidates, (candidate){own, walk.node, walk.cell}))
      return false;
  }
  HC_SORT(&self->candidates, worst_first);
  return true;
}

/* Starts from a tree, and splits the first candidates. */
static hcmap_status try_splits(refiner *self, const hc_tree *from, int64_t count, tally *sum,
                               hcmap_error *error) {
  hc_tree_free(&self->tree);
  HC_TRY(hc_tree_copy(from, &self->tree, error));
  self->leaves.count = from->first_child.count;
  for (const candidate *next = self->candidates.items; next < self->candidates.items + count;
       next++)
    HC_TRY(hc_tree_split(&self->tree, next->node, &next->cell, error));
  HC_TRY(select_leaves(self, error));
  return take_tally(self, true, sum, error);
}

/* Transitions lie on the sides of leaves, so their number grows more slowly. */
static double cells_at(const refiner *self, const tally *sum, int subdivisions) {
  return pow(subdivisions, self->result->dimension - 1) *
         (double)((subdivisions - 1) * sum->shown + sum->cells);
}

/* Makes the leaves, in the subdivisions that suit them, the result if they are better than that. */
static hcmap_status consider(const refiner *self, const tally *sum, hcmap_error *error) {
  hc_refinement *best = self->result;
  const double most = hc_min(MOST_SUBDIVISIONS, hc_lattice_scale_limit(&self->tree));
  int n = 1;
  while (n < most &&
         (n < best->least ||
          (n * n < sum->worst && cells_at(self, sum, n + 1) <= (double)best->request->cell_budget)))
    n++;
  const double cells = cells_at(self, sum, n);
  const double worst = hc_max(sum->worst / (n * n), sum->lasting);
  const bool is_first = best->subdivisions == 0;
  const double margin = best->tree.grid ? 1 : worth_splitting;
  if (!is_first && (worst <= 1 ? best->worst <= 1 && margin * cells >= best->cells
                               : margin * worst > best->worst))
    return HCMAP_OK;
  best->subdivisions = n;
  best->cells = cells;
  best->worst = worst;
  hc_tree_free(&best->tree);
  return is_first ? HCMAP_OK : hc_tree_copy(&self->tree, &best->tree, error);
}

/* Where most leaves are about as bad as the worst, even pieces do as well as splitting. */
static bool is_settled(const refiner *self, const tally *now) {
  const hc_refinement *best = self->result;
  return (best->worst <= 1 && (double)now->cells >= best->cells) ||
         (now->cells << best->dimension > best->request->cell_budget && best->subdivisions > 1 &&
          8 * self->candidates.count > self->selection.elements.count);
}

/* What a split costs shows only afterwards, as its neighbours are cut up. So a round that passes
 * the budget is tried again with half as many. */
static hcmap_status split_worst(refiner *self, tally now, hc_tree *before, hcmap_error *error) {
  const int64_t budget = self->result->request->cell_budget;
  int64_t most = INT64_MAX;
  for (int round = 0, retreats = 0; round < MOST_ROUNDS; round++) {
    hc_tree_free(before);
    HC_TRY(hc_tree_copy(&self->tree, before, error));
    if (!list_candidates(self))
      return HC_NO_MEMORY(error);
    const int64_t affordable = (budget - now.cells) / ((1 << self->result->dimension) - 1);
    most = affordable < most ? affordable : most;
    int64_t count = is_settled(self, &now)          ? 0
                    : self->candidates.count < most ? self->candidates.count
                                                    : most;
    for (;; most = count /= 2, retreats++) {
      if (count <= 0 || retreats > MOST_RETREATS)
        return HCMAP_OK;
      HC_TRY(try_splits(self, before, count, &now, error));
      if (now.cells <= budget)
        break;
    }
    HC_TRY(consider(self, &now, error));
  }
  return HCMAP_OK;
}

static hcmap_status refine(refiner *self, bool may_split, hc_tree *before, hcmap_error *error) {
  hc_refinement *result = self->result;
  HC_TRY(hc_gauge_open(&self->gauge, result->request, NULL, error));
  self->tallies = hc_allocate(self->gauge.splines.thread_count, sizeof *self->tallies);
  if (!self->tallies)
    return HC_NO_MEMORY(error);
  HC_TRY(hc_tree_copy(&self->gauge.model->tree, &self->tree, error));
  HC_TRY(select_leaves(self, error));
  const bool has_room = self->selection.shown < result->request->cell_budget;
  tally first;
  HC_TRY(take_tally(self, has_room, &first, error));
  HC_TRY(consider(self, &first, error));
  return may_split && has_room ? split_worst(self, first, before, error) : HCMAP_OK;
}

hcmap_status hc_refine(hc_refinement *refinement, bool may_split, hcmap_error *error) {
  refiner self = {refinement, .smears = smears_jumps(refinement->request)};
  hc_tree before = {0};
  const hcmap_status status = refine(&self, may_split, &before, error);
  hc_tree_free(&before);
  hc_tree_free(&self.tree);
  hc_splines_free(&self.gauge.splines);
  free(self.selection.elements.items);
  free(self.leaves.items);
  free(self.candidates.items);
  free(self.tallies);
  return status;
}
