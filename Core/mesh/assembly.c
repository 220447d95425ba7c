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
  hc_draft *drafts; /* one for each thread */

  hcmap_dataset *dataset;
  bool failed; /* to add an array */
  int64_t cell_count, use_count, point_count;
  hc_column *columns;
  int64_t *offsets, *connectivity, *element_ids;
  int32_t *patches, *levels;
  uint8_t *types;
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
    hc_walk_move_to(&walk, &self->request->model->tree, element);
    draft.next = (hc_chunk_cell){.element = element,
                                 .patch = walk.cell.patch,
                                 .layer = (uint16_t)(i % recipe->layers),
                                 .level = (uint8_t)walk.cell.level};
    recipe->add_cells(recipe->context, thread, &walk.cell, &draft);
  }
  const bool finished = hc_draft_finish(&draft, &self->chunks[index]);
  self->drafts[thread] = draft;
  return finished ? HCMAP_OK : HC_NO_MEMORY(error);
}

/* No more than there are chunks, so that a small mesh wakes no threads. */
static int count_matchers(const assembly *self) {
  return self->chunk_count < HC_SHARD_COUNT ? self->chunk_count : HC_SHARD_COUNT;
}

static hcmap_status match_shards(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  const assembly *self = context;
  for (int shard = (int)index; shard < HC_SHARD_COUNT; shard += count_matchers(self))
    if (!hc_chunks_match(self->chunks, self->chunk_count, shard))
      return HC_NO_MEMORY(error);
  return HCMAP_OK;
}

static hcmap_status rank_chunk(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  (void)error;
  const assembly *self = context;
  hc_chunk_rank(self->chunks, (int32_t)index);
  return HCMAP_OK;
}

static void place_chunks(assembly *self) {
  for (hc_chunk *chunk = self->chunks; chunk < self->chunks + self->chunk_count; chunk++) {
    chunk->first_cell = self->cell_count;
    chunk->first_use = self->use_count;
    chunk->first_owned = self->point_count;
    self->cell_count += chunk->cell_count;
    self->use_count += chunk->use_count;
    self->point_count += chunk->owned_count;
  }
}

static void *add_array(assembly *self, const char *name, hcmap_association association,
                       hcmap_role role, hcmap_type type, int components, int64_t tuples) {
  void *data = hc_dataset_add(
      self->dataset, (hcmap_array){name, association, role, type, components, tuples, NULL, false});
  self->failed = self->failed || !data;
  return data;
}

static void *add_structure(assembly *self, const char *name, hcmap_type type, int64_t tuples) {
  return add_array(self, name, HCMAP_STRUCTURE, HCMAP_ROLE_NONE, type, 1, tuples);
}

static void *add_to_cells(assembly *self, const char *name, hcmap_role role, hcmap_type type) {
  return add_array(self, name, HCMAP_CELL_DATA, role, type, 1, self->cell_count);
}

static void *add_to_points(assembly *self, const char *name, hcmap_role role, hcmap_type type) {
  return add_array(self, name, HCMAP_POINT_DATA, role, type, 1, self->point_count);
}

static void add_field(assembly *self, int index) {
  const hc_sampled_spline *sampled = &self->recipe->splines->items[index];
  const char *name = hcmap_model_field_name(self->request->model, sampled->field);
  const hcmap_role role = index == 1 ? HCMAP_ROLE_SCALARS : HCMAP_ROLE_NONE;
  self->columns[index] = (hc_column){add_array(self, name, HCMAP_POINT_DATA, role, HCMAP_FLOAT64,
                                               sampled->components, self->point_count),
                                     sampled->components};
}

static hcmap_status add_arrays(assembly *self, hcmap_error *error) {
  self->columns[0] = (hc_column){add_array(self, "Points", HCMAP_STRUCTURE, HCMAP_ROLE_NONE,
                                           HCMAP_FLOAT64, 3, self->point_count),
                                 3};
  self->offsets = add_structure(self, "Offsets", HCMAP_INT64, self->cell_count + 1);
  self->connectivity = add_structure(self, "Connectivity", HCMAP_INT64, self->use_count);
  self->types = add_structure(self, "Types", HCMAP_UINT8, self->cell_count);
  const int spline_count = self->recipe->splines->count;
  for (int i = 1; i < spline_count; i++)
    add_field(self, i);
  if (self->recipe->has_weights)
    self->columns[spline_count] = (hc_column){
        add_to_points(self, "RationalWeights", HCMAP_ROLE_RATIONAL_WEIGHTS, HCMAP_FLOAT64), 1};
  self->patches = add_to_cells(self, "Patch", HCMAP_ROLE_NONE, HCMAP_INT32);
  self->levels = add_to_cells(self, "Level", HCMAP_ROLE_NONE, HCMAP_INT32);
  self->element_ids = add_to_cells(self, "ElementId", HCMAP_ROLE_NONE, HCMAP_INT64);
  if (self->request->piece_count > 1) {
    self->point_ids = add_to_points(self, "GlobalPointIds", HCMAP_ROLE_GLOBAL_IDS, HCMAP_INT64);
    self->cell_ids = add_to_cells(self, "GlobalCellIds", HCMAP_ROLE_GLOBAL_IDS, HCMAP_INT64);
  }
  if (self->request->piece_count > 1 && self->request->ghost_levels > 0) {
    self->point_ghosts = add_to_points(self, "vtkGhostType", HCMAP_ROLE_NONE, HCMAP_UINT8);
    self->cell_ghosts = add_to_cells(self, "vtkGhostType", HCMAP_ROLE_NONE, HCMAP_UINT8);
  }
  if (self->failed)
    return HC_NO_MEMORY(error);
  self->offsets[0] = 0;
  return HCMAP_OK;
}

static void write_cells(const assembly *self, const hc_chunk *chunk) {
  int64_t offset = chunk->first_use;
  for (int32_t i = 0; i < chunk->cell_count; i++) {
    const hc_chunk_cell cell = chunk->cells[i];
    const int64_t row = chunk->first_cell + i;
    self->offsets[row + 1] = offset += cell.size;
    self->types[row] = cell.type;
    self->patches[row] = cell.patch;
    self->levels[row] = cell.level;
    self->element_ids[row] = cell.element;
  }
}

static bool write_connectivity(const assembly *self, const hc_chunk *chunk) {
  int64_t *rows = hc_allocate(chunk->point_count, sizeof *rows);
  if (!rows)
    return false;
  for (int32_t at = 0; at < chunk->point_count; at++) {
    const hc_chunk *owner = &self->chunks[chunk->owners[at].chunk];
    rows[chunk->by_shard[at]] = owner->first_owned + owner->ranks[chunk->owners[at].point];
  }
  for (int32_t use = 0; use < chunk->use_count; use++)
    self->connectivity[chunk->first_use + use] = rows[chunk->uses[use]];
  free(rows);
  return true;
}

static void write_points(const assembly *self, const hc_chunk *chunk, int thread) {
  for (int32_t point = 0; point < chunk->point_count; point++) {
    if (chunk->ranks[point] < 0)
      continue;
    const int64_t row = chunk->first_owned + chunk->ranks[point];
    self->recipe->evaluate(self->recipe->context, thread, chunk->keys[point], self->columns, row);
    if (self->point_ids)
      self->point_ids[row] = chunk->keys[point];
  }
}

/* The first cell of each layer has the layer's number in the whole model; later ones follow it at
 * steps of the layer count. */
static void write_cell_ids(const assembly *self, const hc_chunk *chunk) {
  const int64_t step = self->request->model->tree.element_count * self->recipe->layers;
  int64_t *ids = self->cell_ids + chunk->first_cell;
  for (int32_t i = 0; i < chunk->cell_count; i++) {
    const int64_t layer =
        (int64_t)chunk->cells[i].element * self->recipe->layers + chunk->cells[i].layer;
    ids[i] = i > 0 && ids[i - 1] % step == layer ? ids[i - 1] + step : layer;
  }
}

/* A point belongs to the piece of the last cell that uses it, and is a ghost in the others. */
static void write_ghosts(const assembly *self, const hc_chunk *chunk) {
  const int32_t *use = chunk->uses;
  for (int32_t i = 0; i < chunk->cell_count; i++) {
    const int32_t element = chunk->cells[i].element;
    const uint8_t mark =
        element < self->selection.begin || element >= self->selection.end ? GHOST : 0;
    self->cell_ghosts[chunk->first_cell + i] = mark;
    for (const int32_t *end = use + chunk->cells[i].size; use < end; use++)
      if (chunk->ranks[*use] >= 0)
        self->point_ghosts[chunk->first_owned + chunk->ranks[*use]] = mark;
  }
}

static hcmap_status write_chunk(void *context, int64_t index, int thread, hcmap_error *error) {
  const assembly *self = context;
  hc_chunk *chunk = &self->chunks[index];
  if (!write_connectivity(self, chunk))
    return HC_NO_MEMORY(error);
  write_cells(self, chunk);
  write_points(self, chunk, thread);
  if (self->cell_ids)
    write_cell_ids(self, chunk);
  if (self->cell_ghosts)
    write_ghosts(self, chunk);
  return HCMAP_OK;
}

static hcmap_status assemble(assembly *self, hcmap_error *error) {
  const hc_recipe *recipe = self->recipe;
  HC_TRY(hc_select(self->request, recipe->filter, &self->selection, error));
  self->layer_count = self->selection.elements.count * recipe->layers;
  self->layers_per_chunk = (CHUNK_SIZE + recipe->layer_size - 1) / recipe->layer_size;
  self->chunk_count = (int32_t)hc_task_count(self->layer_count, self->layers_per_chunk);
  self->chunks = hc_allocate_zeros(self->chunk_count, sizeof *self->chunks);
  self->drafts = hc_allocate_zeros(recipe->splines->thread_count, sizeof *self->drafts);
  self->columns = hc_allocate(recipe->splines->count + 1, sizeof *self->columns);
  if (!self->chunks || !self->drafts || !self->columns)
    return HC_NO_MEMORY(error);

  const hc_stage stage = self->request->stage;
  HC_TRY(hc_run_tasks(self->chunk_count, draft_chunk, self, hc_stage_part(stage, 0.1, 0.4), error));
  HC_TRY(hc_run_tasks(count_matchers(self), match_shards, self, hc_stage_part(stage, 0.4, 0.44),
                      error));
  HC_TRY(hc_run_tasks(self->chunk_count, rank_chunk, self, hc_stage_part(stage, 0.45, 0.5), error));
  place_chunks(self);
  HC_TRY(add_arrays(self, error));
  return hc_run_tasks(self->chunk_count, write_chunk, self, hc_stage_part(stage, 0.5, 1), error);
}

hcmap_status hc_assemble(const hc_request *request, const hc_recipe *recipe, hcmap_dataset *dataset,
                         hcmap_error *error) {
  assembly self = {.request = request, .recipe = recipe, .dataset = dataset};
  const hcmap_status status = assemble(&self, error);
  for (int32_t i = 0; self.chunks && i < self.chunk_count; i++)
    hc_chunk_free(&self.chunks[i]);
  for (int thread = 0; self.drafts && thread < recipe->splines->thread_count; thread++)
    hc_draft_free(&self.drafts[thread]);
  free(self.chunks);
  free(self.drafts);
  free(self.columns);
  free(self.selection.elements.items);
  return status;
}
