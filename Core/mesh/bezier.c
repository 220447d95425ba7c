/* One Bezier cell for each element.
 *
 * Elements of one level of one patch share the control points between them, unless a spline may
 * jump. A point's key names the last element that has it, and its index there. */
#include "mesh/assembly.h"
#include "mesh/bezier_cell.h"
#include "topology/neighbours.h"

/* That the cells of one piece may use; docs/meshes.md lists this. */
static const double most_points = 0x1p31;

/* The slots of a cell's corners, edges, sides and inside in VTK's order. Those of a quadrilateral
 * or a curve are the first 9 or 3, as in the lowest layer of a cube. Within each, the first axis is
 * fastest. */
static const int vtk_order[HC_SLOT_COUNT] = {0,  2,  8, 6,  18, 20, 26, 24, 1,  5,  7, 3,  19, 23,
                                             25, 21, 9, 11, 17, 15, 12, 14, 10, 16, 4, 22, 13};

typedef struct worker {
  int64_t *keys;
  int64_t element; /* that `cell` holds, or -1 */
  hc_bezier_cell cell;
  hc_walk walk;
  hc_neighbours round;
} worker;

typedef struct bezier_mesh {
  const hcmap_model *model;
  hc_splines splines;
  hc_cell_form *forms; /* for each patch */
  int largest_size;
  bool shares, has_weights;
  worker *workers;
} bezier_mesh;

/* An element that has the points of a slot, and what to add to their indices to get its own. */
typedef struct holder {
  int64_t element;
  int shift;
} holder;

/* The number of the neighbour in a slot, or -1 unless it is an element of the same level. */
static int64_t neighbour(const hc_neighbours *round, int slot) {
  const hc_node node = hc_neighbour(round, slot);
  return round->present >> slot & 1 && hc_tree_is_leaf(round->tree, node)
             ? round->tree->first_element[node]
             : -1;
}

static void find_holders(const bezier_mesh *self, const hc_neighbours *round, int64_t own,
                         holder holders[HC_SLOT_COUNT]) {
  const int dimension = self->model->dimension;
  HC_ASSUME(dimension >= 1 && dimension <= 3);
  const int *degree = self->forms[round->cell.patch].degree;
  const int step[3] = {1, degree[0] + 1, (degree[0] + 1) * (degree[1] + 1)};
  for (int slot = 0; slot < hc_slot_step[dimension]; slot++) {
    holders[slot] =
        (holder){self->shares ? neighbour(round, hc_first_slot(dimension) + slot) : own, 0};
    for (int axis = 0; axis < dimension && self->shares; axis++)
      holders[slot].shift -= hc_slot_offset(slot, axis) * degree[axis] * step[axis];
  }
  /* Whoever has a side has its edges too, and so on. */
  for (int axis = 0; axis < dimension; axis++)
    for (int slot = 0; slot < hc_slot_step[dimension]; slot++) {
      const holder inner = holders[slot - hc_slot_offset(slot, axis) * hc_slot_step[axis]];
      if (inner.element > holders[slot].element)
        holders[slot] = inner;
    }
}

static void add_cell(void *context, int thread, const hcmap_cell *element, hc_draft *draft) {
  static const hc_cell_type types[3] = {HC_VTK_BEZIER_CURVE, HC_VTK_BEZIER_QUADRILATERAL,
                                        HC_VTK_BEZIER_HEXAHEDRON};
  const bezier_mesh *self = context;
  const int dimension = self->model->dimension;
  HC_ASSUME(dimension >= 1 && dimension <= 3);
  const int *degree = self->forms[element->patch].degree;
  const bool mirror = self->model->patches[element->patch].flipped;
  holder holders[HC_SLOT_COUNT] = {{0}};
  hc_neighbours_focus(&self->workers[thread].round, element);
  find_holders(self, &self->workers[thread].round, draft->next.element, holders);

  int64_t *keys = self->workers[thread].keys;
  int count = 0;
  for (int n = 0; n < HC_SLOT_COUNT; n++) {
    const int slot = vtk_order[n];
    if (slot >= hc_slot_step[dimension])
      continue;
    int first[3];
    int last[3];
    for (int axis = 0; axis < 3; axis++) {
      const int offset = hc_slot_offset(slot, axis);
      first[axis] = offset > 0 ? degree[axis] : offset + 1;
      last[axis] = offset < 0 ? 0 : degree[axis] + offset - 1;
    }
    const holder from = holders[mirror ? slot - 2 * hc_slot_offset(slot, 0) : slot];
    for (int k = first[2]; k <= last[2]; k++)
      for (int j = first[1]; j <= last[1]; j++)
        for (int i = first[0]; i <= last[0]; i++) {
          const int index =
              (k * (degree[1] + 1) + j) * (degree[0] + 1) + (mirror ? degree[0] - i : i);
          keys[count++] = from.element * self->largest_size + index + from.shift;
        }
  }
  hc_draft_add(draft, types[dimension - 1], keys, count);
}

static void evaluate(void *context, int thread, int64_t key, const hc_column *columns,
                     int64_t row) {
  const bezier_mesh *self = context;
  const hcmap_model *model = self->model;
  worker *own = &self->workers[thread];
  if (own->element != key / self->largest_size) {
    own->element = key / self->largest_size;
    hc_walk_move_to(&own->walk, &model->tree, own->element);
    const hc_box box = hc_cell_box(model->grid, &model->breaks, &own->walk.cell);
    hc_bezier_cell_compute(&own->cell, &self->forms[box.patch], &box);
  }
  int64_t index = key % self->largest_size;
  if (self->has_weights)
    columns[self->splines.count].values[row] = own->cell.weights[index];
  for (int s = 0; s < self->splines.count; s++) {
    double *tuple = columns[s].values + row * columns[s].components;
    int component = 0;
    for (; component < self->splines.items[s].components; component++, index += own->cell.size)
      tuple[component] = own->cell.values[index];
    for (; component < columns[s].components; component++)
      tuple[component] = 0;
  }
}

static hcmap_status plan_cells(bezier_mesh *self, const hc_request *request, hcmap_error *error) {
  const hcmap_model *model = self->model;
  const hcmap_grid *grid = model->grid;
  self->forms = hc_allocate(grid->patch_count, sizeof *self->forms);
  if (!self->forms)
    return HC_NO_MEMORY(error);
  double points = 0;
  int64_t end = model->tree.element_count;
  for (int32_t patch = grid->patch_count; patch-- > 0;) {
    self->forms[patch] = hc_cell_form_of(&self->splines, model->dimension, patch);
    const int size = hc_coefficient_count(self->forms[patch].degree);
    const int64_t begin = model->tree.first_element[grid->patch_first_cell[patch]];
    points += (double)(end - begin) * size;
    end = begin;
    self->largest_size = size > self->largest_size ? size : self->largest_size;
    self->has_weights = self->has_weights || self->forms[patch].weighted >= 0;
  }
  for (int i = 0; i < self->splines.count; i++)
    self->shares = self->shares && !hc_spline_may_jump(self->splines.items[i].spline);
  if (points > most_points * request->piece_count)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                   "the Bezier cells would have %.0f points, and the limit is %.0f for each piece",
                   points, most_points);
  return HCMAP_OK;
}

static bool hire_workers(bezier_mesh *self) {
  self->workers = hc_allocate_zeros(self->splines.thread_count, sizeof *self->workers);
  for (int thread = 0; self->workers && thread < self->splines.thread_count; thread++) {
    worker *own = &self->workers[thread];
    own->element = -1;
    own->walk.done = true;
    own->round.tree = &self->model->tree;
    own->keys = hc_allocate(self->largest_size, sizeof *own->keys);
    if (!own->keys || !hc_bezier_cell_init(&own->cell, &self->splines, thread, self->largest_size))
      return false;
  }
  return self->workers != NULL;
}

static hcmap_status add_degrees(const bezier_mesh *self, hcmap_dataset *dataset,
                                hcmap_error *error) {
  const hcmap_array patches = *hcmap_dataset_find(dataset, HCMAP_CELL_DATA, "Patch");
  int32_t *degrees = hc_dataset_add(dataset, (hcmap_array){"HigherOrderDegrees", HCMAP_CELL_DATA,
                                                           HCMAP_ROLE_DEGREES, HCMAP_INT32, 3,
                                                           patches.tuples, NULL, false});
  if (!degrees)
    return HC_NO_MEMORY(error);
  for (int64_t cell = 0; cell < patches.tuples; cell++)
    for (int axis = 0; axis < 3; axis++)
      degrees[3 * cell + axis] = self->forms[((const int32_t *)patches.data)[cell]].degree[axis];
  return HCMAP_OK;
}

static hcmap_status warn_of_faults(const bezier_mesh *self, hcmap_dataset *dataset,
                                   hcmap_error *error) {
  for (int i = 0; i < self->splines.count; i++) {
    int faults = 0;
    for (int thread = 0; thread < self->splines.thread_count; thread++)
      faults |= self->workers[thread].cell.faults[i];
    const char *reason = "its degree and that of the weights add up to more than a cell can have";
    if (faults & HC_KNOTS_DO_NOT_NEST)
      reason = "its knots do not nest in those of the mesh";
    else if (faults & HC_NO_POLYNOMIAL)
      reason = "its formula is no sum of polynomials";
    else if (faults & HC_OTHER_WEIGHTS)
      reason = "it is rational with other weights than the cells";
    if (faults)
      HC_TRY(hc_warn(&dataset->warnings, error,
                     "the Bezier cells are not exact for the %s \"%s\": %s; the Conforming mesh "
                     "has its true values",
                     i ? "field" : "geometry",
                     hcmap_model_field_name(self->model, self->splines.items[i].field), reason));
  }
  return HCMAP_OK;
}

static hcmap_status build(bezier_mesh *self, const hc_request *request, hcmap_dataset *dataset,
                          hcmap_error *error) {
  HC_TRY(hc_splines_open(&self->splines, self->model, request->fields, error));
  HC_TRY(plan_cells(self, request, error));
  if (!hire_workers(self))
    return HC_NO_MEMORY(error);
  const hc_recipe recipe = {.context = self,
                            .splines = &self->splines,
                            .layers = 1,
                            .layer_size = self->largest_size,
                            .has_weights = self->has_weights,
                            .add_cells = add_cell,
                            .evaluate = evaluate};
  HC_TRY(hc_assemble(request, &recipe, dataset, error));
  HC_TRY(add_degrees(self, dataset, error));
  return warn_of_faults(self, dataset, error);
}

hcmap_status hc_mesh_bezier(const hc_request *request, hcmap_dataset *dataset, hcmap_error *error) {
  bezier_mesh self = {.model = request->model, .largest_size = 1, .shares = true};
  const hcmap_status status = build(&self, request, dataset, error);
  for (int thread = 0; self.workers && thread < self.splines.thread_count; thread++) {
    free(self.workers[thread].keys);
    hc_bezier_cell_free(&self.workers[thread].cell);
  }
  free(self.workers);
  free(self.forms);
  hc_splines_free(&self.splines);
  return status;
}
