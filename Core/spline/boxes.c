/* A box counts in index cells, of which level l has 2^l for each span of level 0. They are the
 * level's spans unless it is manual: then a span that was not halved is several of them wide. */
#include "spline/boxes.h"

#include "source/fault.h"
#include "source/limits.h"

/* Where the vertices of one manual level lie among its index cells, along each axis. */
typedef struct scale {
  int64_t spans[3];
  int64_t *indices[3]; /* [spans + 1]; null where the format gives the vertices none */
} scale;

/* At most 2^62, as no box need reach further than that. */
static int64_t index_cell_count(const hcmap_grid *grid, int level, int32_t patch, int axis) {
  const int64_t spans = hc_grid_spans(grid, 0, patch, axis);
  const int64_t most = (int64_t)1 << 62;
  return level < 62 && spans <= most >> level ? spans << level : most;
}

static bool is_empty(const hc_refinement_box *box, int dimension) {
  bool empty = box->level == 0;
  for (int axis = 0; axis < dimension; axis++)
    empty = empty || box->low[axis] >= box->high[axis];
  return empty;
}

static bool is_outside(const hcmap_grid *grid, const hc_refinement_box *box, int32_t patch) {
  const int level = box->level < 62 ? (int)box->level : 62;
  bool outside = false;
  for (int axis = 0; axis < grid->dimension; axis++)
    outside = outside || box->high[axis] <= 0 ||
              box->low[axis] >= index_cell_count(grid, level, patch, axis);
  return outside;
}

hcmap_status hc_boxes_count_levels(hc_box_reader *reader, const hc_patch_source *source,
                                   int32_t patch, int *level_count, hcmap_error *error) {
  const hcmap_grid *grid = reader->grid;
  *level_count = 1;
  for (int64_t i = 0; source->kind != HC_TENSOR && i < source->boxes.count; i++) {
    const hc_refinement_box *box = &source->boxes.items[i];
    const hc_origin origin = {source->origin.file, box->line};
    if (box->level < 0)
      return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, origin, "a box has the negative level %" PRId64,
                        box->level);
    if (is_empty(box, grid->dimension))
      continue;
    if (source->manual_levels && box->level >= source->level_count)
      return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, origin,
                        "a box has level %" PRId64 ", but the last level listed is %d", box->level,
                        source->level_count - 1);
    if (!source->boxes_count_spans && is_outside(grid, box, patch)) {
      reader->outside = reader->outside.file ? reader->outside : origin;
      continue;
    }
    if (box->level >= grid->level_limit)
      return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, origin,
                        "a box has level %" PRId64 ", and the limit for this mesh is %d",
                        box->level, grid->level_limit - 1);
    if (box->level >= *level_count)
      *level_count = (int)box->level + 1;
  }
  return HCMAP_OK;
}

/* Old vertices double their indices, and new ones divide the stretch between those evenly. That
 * takes a power of two of children, and as many index cells. */
static bool carry_indices(const hcmap_grid *grid, int level, int32_t patch, int axis,
                          const int64_t *coarse, int64_t *fine) {
  fine[0] = 0;
  for (int64_t span = 0; span < hc_grid_spans(grid, level, patch, axis); span++) {
    const int64_t first = hc_grid_first_child(grid, level, patch, axis, span);
    const int64_t children = hc_grid_first_child(grid, level, patch, axis, span + 1) - first;
    const int64_t width = 2 * (coarse[span + 1] - coarse[span]);
    if (coarse[span + 1] > INT64_MAX / 4 || width % children != 0)
      return false;
    for (int64_t child = 1; child <= children; child++)
      fine[first + child] = 2 * coarse[span] + child * (width / children);
  }
  return true;
}

/* Leaves `indices` null if some level up to `last` has none. False if memory is out. */
static bool index_vertices(const hcmap_grid *grid, int last, int32_t patch, int axis,
                           int64_t **indices) {
  int64_t *coarse = NULL;
  for (int level = 0; level <= last; level++) {
    const int64_t spans = hc_grid_spans(grid, level, patch, axis);
    int64_t *fine = hc_allocate_zeros(spans + 1, sizeof *fine);
    for (int64_t vertex = 0; fine && level == 0 && vertex <= spans; vertex++)
      fine[vertex] = vertex;
    const bool indexed =
        fine && (level == 0 || carry_indices(grid, level - 1, patch, axis, coarse, fine));
    free(coarse);
    coarse = fine;
    if (!indexed) {
      const bool had_memory = fine != NULL;
      free(fine);
      return had_memory;
    }
  }
  *indices = coarse;
  return true;
}

/* The scale of `level`, along the axes where the next level has one too. */
static bool make_scale(const hcmap_grid *grid, int level, int32_t patch, scale *vertices) {
  for (int axis = 0; axis < grid->dimension; axis++) {
    int64_t *next = NULL;
    vertices->spans[axis] = hc_grid_spans(grid, level, patch, axis);
    const bool ok = index_vertices(grid, level + 1, patch, axis, &next) &&
                    (!next || index_vertices(grid, level, patch, axis, &vertices->indices[axis]));
    free(next);
    if (!ok)
      return false;
  }
  return true;
}

/* The span that holds an index cell. */
static int64_t span_at(const scale *vertices, int axis, int64_t index) {
  int64_t low = 0;
  for (int64_t high = vertices->spans[axis]; high - low > 1;) {
    const int64_t middle = low + (high - low) / 2;
    *(vertices->indices[axis][middle] <= index ? &low : &high) = middle;
  }
  return low;
}

static int to_spans(const void *context, int axis, hc_stretch from, hc_stretch to[2]) {
  const scale *vertices = context;
  if (vertices->indices[axis])
    to[0] =
        (hc_stretch){span_at(vertices, axis, from.low), span_at(vertices, axis, from.high - 1) + 1};
  else
    to[0] = (hc_stretch){0, vertices->spans[axis]};
  return 1;
}

static int to_index_cells(const void *context, int axis, hc_stretch from, hc_stretch to[2]) {
  const int64_t *indices = ((const scale *)context)->indices[axis];
  to[0] = indices ? (hc_stretch){indices[from.low], indices[from.high]} : (hc_stretch){0, 1};
  return 1;
}

/* Clips a box, and rounds it outwards to the index cells of the level before. Along an axis that
 * has no indices, only a box that covers it all, however one counts, has a clear meaning. */
static bool round_box(const hcmap_grid *grid, const hc_refinement_box *box, int32_t patch,
                      const scale *vertices, hc_brick *brick) {
  *brick = (hc_brick){{{0, 1}, {0, 1}, {0, 1}}};
  for (int axis = 0; axis < grid->dimension; axis++) {
    const int64_t end = index_cell_count(grid, (int)box->level, patch, axis);
    const int64_t low = box->low[axis] > 0 ? box->low[axis] : 0;
    const int64_t high = box->high[axis] < end ? box->high[axis] : end;
    if (!vertices || vertices->indices[axis])
      brick->along[axis] = (hc_stretch){low / 2, (high + 1) / 2};
    else if (low > 0 || high < end ||
             box->high[axis] < hc_grid_spans(grid, (int)box->level, patch, axis))
      return false;
  }
  return true;
}

static hc_brick halve_box(const hc_refinement_box *box, int dimension) {
  hc_brick brick = {{{0, 1}, {0, 1}, {0, 1}}};
  for (int axis = 0; axis < dimension; axis++)
    brick.along[axis] = (hc_stretch){box->low[axis] / 2, box->high[axis] / 2};
  return brick;
}

/* The index cells of `level` under the boxes of the next. `vertices` is null if those are spans. */
static hcmap_status cover(const hcmap_grid *grid, const hc_patch_source *source, int32_t patch,
                          int level, const scale *vertices, hc_region *cells, hcmap_error *error) {
  hc_brick *bricks = hc_allocate(source->boxes.count, sizeof *bricks);
  if (!bricks)
    return HC_NO_MEMORY(error);
  hcmap_status status = HCMAP_OK;
  int64_t count = 0;
  for (int64_t i = 0; status == HCMAP_OK && i < source->boxes.count; i++) {
    const hc_refinement_box *box = &source->boxes.items[i];
    if (box->level != level + 1 || is_empty(box, grid->dimension))
      continue;
    if (source->boxes_count_spans)
      bricks[count++] = halve_box(box, grid->dimension);
    else if (!is_outside(grid, box, patch) &&
             !round_box(grid, box, patch, vertices, &bricks[count++]))
      status = HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, ((hc_origin){source->origin.file, box->line}),
                          "the indices of a box of level %d have no meaning, as a manual level of "
                          "patch %d splits a span into more parts than halving can number",
                          level + 1, (int)patch);
  }
  const int64_t enough = vertices ? INT64_MAX : HC_MAX_ELEMENTS >> grid->dimension;
  if (status == HCMAP_OK && !hc_region_from_bricks(bricks, count, enough, cells))
    status = HC_NO_MEMORY(error);
  free(bricks);
  return status;
}

/* Widens index cells to the spans that they overlap. */
static bool widen(hc_box_reader *reader, hc_origin origin, const scale *vertices,
                  const hc_region *index_cells, hc_region *cells) {
  hc_region gained = {0};
  const bool ok = hc_region_map(index_cells, to_spans, vertices, cells) &&
                  hc_region_map(cells, to_index_cells, vertices, &gained) &&
                  hc_region_subtract(&gained, index_cells);
  if (gained.count > 0 && !reader->partial.file)
    reader->partial = origin;
  hc_region_free(&gained);
  return ok;
}

hcmap_status hc_boxes_find_cells(hc_box_reader *reader, const hc_patch_source *source,
                                 int32_t patch, int level, hc_region *cells, hcmap_error *error) {
  if (!source->manual_levels || source->boxes_count_spans)
    return cover(reader->grid, source, patch, level, NULL, cells, error);

  scale vertices = {{1, 1, 1}, {NULL, NULL, NULL}};
  hc_region index_cells = {0};
  hcmap_status status =
      make_scale(reader->grid, level, patch, &vertices)
          ? cover(reader->grid, source, patch, level, &vertices, &index_cells, error)
          : HC_NO_MEMORY(error);
  if (status == HCMAP_OK && !widen(reader, source->origin, &vertices, &index_cells, cells))
    status = HC_NO_MEMORY(error);
  hc_region_free(&index_cells);
  for (int axis = 0; axis < 3; axis++)
    free(vertices.indices[axis]);
  return status;
}

hcmap_status hc_boxes_count_index_cells(const hcmap_grid *grid, hc_patch_source *source,
                                        hcmap_error *error) {
  hcmap_status status = HCMAP_OK;
  for (int level = 0; status == HCMAP_OK && level + 1 < source->level_count; level++) {
    scale vertices = {{1, 1, 1}, {NULL, NULL, NULL}};
    status = make_scale(grid, level, 0, &vertices) ? HCMAP_OK : HC_NO_MEMORY(error);
    for (int axis = 0; status == HCMAP_OK && axis < grid->dimension; axis++) {
      const int64_t *indices = vertices.indices[axis];
      if (!indices)
        status = HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                         "its level %d splits a span of axis %d into more parts than halving can "
                         "number, such as three",
                         level + 1, axis);
      for (int64_t i = 0; indices && i < source->boxes.count; i++) {
        hc_refinement_box *box = &source->boxes.items[i];
        if (box->level == level + 1) {
          box->low[axis] = 2 * indices[box->low[axis] / 2];
          box->high[axis] = 2 * indices[box->high[axis] / 2];
        }
      }
    }
    for (int axis = 0; axis < 3; axis++)
      free(vertices.indices[axis]);
  }
  source->boxes_count_spans = false;
  return status;
}

hcmap_status hc_boxes_warn(const hc_box_reader *reader, hc_warnings *warnings, hcmap_error *error) {
  if (reader->outside.file)
    HC_TRY(hc_warn(warnings, error,
                   "%s:%ld: boxes that lie outside the domain are ignored; check their indices",
                   reader->outside.file, reader->outside.line));
  if (reader->partial.file)
    HC_TRY(hc_warn(warnings, error,
                   "%s:%ld: boxes cover only part of an element of a manual level, and all of it "
                   "is refined; give them whole elements",
                   reader->partial.file, reader->partial.line));
  return HCMAP_OK;
}
