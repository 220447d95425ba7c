#include "mesh/assembly.h"

/* The uses of points in a chunk: few enough for its table to stay in the cache. */
enum { CHUNK_SIZE = 1 << 14 };

/* VTK's mark for both a duplicate point and a duplicate cell. */
enum { GHOST = 1 };

typedef struct assembly {
  const hc_request *request;
  const hc_recipe *recipe;
  hc_selection selection;
  int64_t layer_count, layers_per_chunk;
  int32_t chunk_count;
  hc_chunk *chunks;
  hc_batch *batches; /* the points of each chunk */
  hc_draft *drafts;  /* one for each thread */

  hc_arrays arrays;
  hc_column *columns;
  int32_t *sides, *boundary_ids;       /* null unless the recipe has sides */
  int64_t *point_ids, *cell_ids;       /* null unless there are several pieces */
  uint8_t *point_ghosts, *cell_ghosts; /* null unless those have ghost levels */
} assembly;

static hcmap_status draft_chunk(void *context, int64_t index, int thread, hcmap_error *error) {
  assembly *self = context;
  const hc_recipe *recipe = self->recipe;
  /* Works on a copy, since neighbouring drafts share cache lines. */
  hc_draft draft = self->drafts[thread];
  hc_walk walk = {.done = true};
  const int64_t begin = index * self->layers_per_chunk;
  for (int64_t i = begin; i < begin + self->layers_per_chunk && i < self->layer_count; i++) {
    const int32_t element = self->selection.elements.items[i / recipe->layers];
    hc_walk_move_to(&walk, hc_request_tree(self->request), element);
    draft.next = (hc_output_cell){.element = element,
                                  .patch = walk.cell.patch,
                                  .layer = (uint16_t)(i % recipe->layers),
                                  .level = (uint8_t)walk.cell.level};
    recipe->add_cells(recipe->context, thread, &walk.cell, &draft);
  }
  const bool finished = hc_draft_finish(&draft, &self->chunks[index], &self->batches[index]);
  self->drafts[thread] = draft;
  return finished ? HCMAP_OK : HC_NO_MEMORY(error);
}

static void place_chunks(assembly *self) {
  for (hc_chunk *chunk = self->chunks; chunk < self->chunks + self->chunk_count; chunk++) {
    chunk->first_cell = self->arrays.cell_count;
    chunk->first_use = self->arrays.use_count;
    self->arrays.cell_count += chunk->cell_count;
    self->arrays.use_count += chunk->use_count;
  }
}

static hc_column add_column(hc_arrays *arrays, const char *name, hcmap_role role, int components) {
  return (hc_column){hc_arrays_add_to_points(arrays, name, role, HCMAP_FLOAT64, components),
                     components};
}

void hc_columns_start(hc_column *columns, const hc_splines *splines, const hcmap_model *model,
                      hc_arrays *arrays) {
  hc_arrays_start(arrays);
  columns[0] = (hc_column){arrays->points, 3};
  const int shown = hc_splines_shown(splines);
  for (int i = 1; i < splines->count; i++)
    columns[i] = add_column(arrays, hcmap_model_field_name(model, splines->items[i].field),
                            splines->items[i].field == shown ? HCMAP_ROLE_SCALARS : HCMAP_ROLE_NONE,
                            splines->items[i].components);
}

static hcmap_status add_arrays(assembly *self, hcmap_error *error) {
  hc_arrays *arrays = &self->arrays;
  const hc_splines *splines = self->recipe->splines;
  hc_columns_start(self->columns, splines, self->request->model, arrays);
  if (self->recipe->has_weights)
    self->columns[splines->count] =
        add_column(arrays, "RationalWeights", HCMAP_ROLE_RATIONAL_WEIGHTS, 1);
  if (self->recipe->has_sides) {
    self->sides = hc_arrays_add_to_cells(arrays, "Side", HCMAP_ROLE_NONE, HCMAP_INT32);
    self->boundary_ids = hc_arrays_add_to_cells(arrays, "BoundaryId", HCMAP_ROLE_NONE, HCMAP_INT32);
  }
  if (self->request->piece_count > 1) {
    self->point_ids =
        hc_arrays_add_to_points(arrays, "GlobalPointIds", HCMAP_ROLE_GLOBAL_IDS, HCMAP_INT64, 1);
    self->cell_ids =
        hc_arrays_add_to_cells(arrays, "GlobalCellIds", HCMAP_ROLE_GLOBAL_IDS, HCMAP_INT64);
  }
  if (self->request->piece_count > 1 && self->request->ghost_levels > 0) {
    self->point_ghosts =
        hc_arrays_add_to_points(arrays, "vtkGhostType", HCMAP_ROLE_NONE, HCMAP_UINT8, 1);
    self->cell_ghosts =
        hc_arrays_add_to_cells(arrays, "vtkGhostType", HCMAP_ROLE_NONE, HCMAP_UINT8);
  }
  return arrays->failed ? HC_NO_MEMORY(error) : HCMAP_OK;
}

static void write_points(const assembly *self, const hc_batch *points, int thread) {
  for (int32_t point = 0; point < points->count; point++) {
    if (!hc_batch_owns(points, point))
      continue;
    const int64_t row = points->rows[point];
    self->recipe->evaluate(self->recipe->context, thread, points->keys[point], self->columns, row);
    if (self->point_ids)
      self->point_ids[row] = points->keys[point];
  }
}

/* The cells of a refinement name the model's elements. */
static void write_elements(const assembly *self, const hc_chunk *chunk) {
  const hc_tree *tree = &self->request->model->tree;
  hc_walk walk = {.done = true};
  hcmap_cell element = {0};
  hc_node node = 0;
  for (int32_t i = 0; i < chunk->cell_count; i++) {
    if (i == 0 || chunk->cells[i].element != chunk->cells[i - 1].element) {
      hc_walk_move_to(&walk, hc_request_tree(self->request), chunk->cells[i].element);
      element = walk.cell;
      node = hc_tree_find(tree, &element);
    }
    self->arrays.elements[chunk->first_cell + i] = tree->first_element[node];
    self->arrays.levels[chunk->first_cell + i] = element.level;
  }
}

static void write_sides(const assembly *self, const hc_chunk *chunk) {
  for (int32_t i = 0; i < chunk->cell_count; i++) {
    const hc_output_cell cell = chunk->cells[i];
    self->sides[chunk->first_cell + i] = cell.side;
    self->boundary_ids[chunk->first_cell + i] =
        self->request->model->patches[cell.patch].boundary_id[cell.side];
  }
}

/* The first cell of each layer has the layer's number in the whole model; later ones follow it at
 * steps of the layer count. */
static void write_cell_ids(const assembly *self, const hc_chunk *chunk) {
  const int64_t step = hc_request_tree(self->request)->element_count * self->recipe->layers;
  int64_t *ids = self->cell_ids + chunk->first_cell;
  for (int32_t i = 0; i < chunk->cell_count; i++) {
    const int64_t layer =
        (int64_t)chunk->cells[i].element * self->recipe->layers + chunk->cells[i].layer;
    ids[i] = i > 0 && ids[i - 1] % step == layer ? ids[i - 1] + step : layer;
  }
}

/* A point belongs to the piece of the last cell that uses it, and is a ghost in the others. */
static void write_ghosts(const assembly *self, const hc_chunk *chunk, const hc_batch *points) {
  const int32_t *use = chunk->uses;
  for (int32_t i = 0; i < chunk->cell_count; i++) {
    const int32_t element = chunk->cells[i].element;
    const uint8_t mark =
        element < self->selection.begin || element >= self->selection.end ? GHOST : 0;
    self->cell_ghosts[chunk->first_cell + i] = mark;
    for (const int32_t *end = use + chunk->cells[i].size; use < end; use++)
      if (hc_batch_owns(points, *use))
        self->point_ghosts[points->rows[*use]] = mark;
  }
}

static hcmap_status write_chunk(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)error;
  const assembly *self = context;
  const hc_chunk *chunk = &self->chunks[index];
  const hc_batch *points = &self->batches[index];
  for (int32_t use = 0; use < chunk->use_count; use++)
    self->arrays.connectivity[chunk->first_use + use] = points->rows[chunk->uses[use]];
  hc_arrays_write_cells(&self->arrays, chunk->first_cell, chunk->first_use, chunk->cells,
                        chunk->cell_count);
  write_points(self, points, thread);
  if (self->request->leaves != &self->request->model->overlay)
    write_elements(self, chunk);
  if (self->sides)
    write_sides(self, chunk);
  if (self->cell_ids)
    write_cell_ids(self, chunk);
  if (self->cell_ghosts)
    write_ghosts(self, chunk, points);
  return HCMAP_OK;
}

static hcmap_status assemble(assembly *self, hcmap_error *error) {
  const hc_recipe *recipe = self->recipe;
  HC_TRY(hc_select(self->request, recipe->filter, &self->selection, error));
  self->layer_count = self->selection.elements.count * recipe->layers;
  self->layers_per_chunk = (CHUNK_SIZE + recipe->layer_size - 1) / recipe->layer_size;
  self->chunk_count = (int32_t)hc_task_count(self->layer_count, self->layers_per_chunk);
  self->chunks = hc_allocate_zeros(self->chunk_count, sizeof *self->chunks);
  self->batches = hc_allocate_zeros(self->chunk_count, sizeof *self->batches);
  self->drafts = hc_allocate_zeros(recipe->splines->thread_count, sizeof *self->drafts);
  self->columns = hc_allocate(recipe->splines->count + 1, sizeof *self->columns);
  if (!self->chunks || !self->batches || !self->drafts || !self->columns)
    return HC_NO_MEMORY(error);

  const hc_stage stage = self->request->stage;
  HC_TRY(hc_run_tasks(self->chunk_count, draft_chunk, self, hc_stage_part(stage, 0.1, 0.4), error));
  HC_TRY(hc_merge(self->batches, self->chunk_count, hc_stage_part(stage, 0.4, 0.5),
                  &self->arrays.point_count, error));
  place_chunks(self);
  HC_TRY(add_arrays(self, error));
  return hc_run_tasks(self->chunk_count, write_chunk, self, hc_stage_part(stage, 0.5, 1), error);
}

hcmap_status hc_assemble(const hc_request *request, const hc_recipe *recipe, hcmap_dataset *dataset,
                         hcmap_error *error) {
  assembly self = {.request = request, .recipe = recipe, .arrays.dataset = dataset};
  const hcmap_status status = assemble(&self, error);
  for (int32_t i = 0; self.chunks && self.batches && i < self.chunk_count; i++) {
    free(self.chunks[i].cells);
    free(self.chunks[i].uses);
    hc_batch_free(&self.batches[i]);
  }
  for (int thread = 0; self.drafts && thread < recipe->splines->thread_count; thread++)
    hc_draft_free(&self.drafts[thread]);
  free(self.chunks);
  free(self.batches);
  free(self.drafts);
  free(self.columns);
  free(self.selection.elements.items);
  return status;
}
