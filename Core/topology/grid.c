#include "topology/grid.h"

#include "support/error.h"
#include "support/memory.h"
#include "topology/gluing.h"
#include "topology/place.h"

#include <inttypes.h>
#include <stdio.h>

/* The arguments of hcmap_grid_create that describe the levels. */
typedef struct level_list {
  int dimension;
  int32_t patch_count;
  int level_count;
  const hcmap_line *lines;
} level_list;

static const hcmap_line *given_line(const level_list *given, int level, int32_t patch, int axis) {
  return &given->lines[((int64_t)level * given->patch_count + patch) * given->dimension + axis];
}

/* Null if a line nests in `coarse`, which is null at level 0; else what is wrong with it. */
static const char *line_fault(const hcmap_line *line, const hcmap_line *coarse) {
  if (line->spans < 1)
    return "there must be at least one span";
  if (!coarse)
    return line->first_child ? "there is no coarser level for first_child to describe" : NULL;
  if (!line->first_child)
    return line->spans % coarse->spans
               ? "the levels do not nest, as its spans are no multiple of those of the level before"
               : NULL;
  if (line->first_child[0] != 0 || line->first_child[coarse->spans] != line->spans)
    return "the levels do not nest, as first_child does not run from 0 to the number of spans";
  for (int64_t span = 0; span < coarse->spans; span++)
    if (line->first_child[span + 1] <= line->first_child[span])
      return "the levels do not nest, as a span of the level before has no child";
  return NULL;
}

static hcmap_status check_nesting(const level_list *given, hcmap_error *error) {
  for (int level = 0; level < given->level_count; level++)
    for (int32_t patch = 0; patch < given->patch_count; patch++)
      for (int axis = 0; axis < given->dimension; axis++) {
        const hcmap_line *line = given_line(given, level, patch, axis);
        const char *fault =
            line_fault(line, level ? given_line(given, level - 1, patch, axis) : NULL);
        if (fault)
          return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY,
                         "level %d has %" PRId64 " spans on axis %d of patch %d: %s", level,
                         line->spans, axis, patch, fault);
      }
  return HCMAP_OK;
}

/* The children of each coarser span; 0 if that varies. */
static int64_t ratio_of(const level_list *given, int level, int32_t patch, int axis) {
  if (level == 0)
    return 1;
  const hcmap_line *line = given_line(given, level, patch, axis);
  const int64_t coarse_spans = given_line(given, level - 1, patch, axis)->spans;
  const int64_t ratio = line->spans / coarse_spans;
  for (int64_t span = 1; line->first_child && span <= coarse_spans; span++)
    if (line->first_child[span] != ratio * span)
      return 0;
  return ratio;
}

static bool level_halves(const level_list *given, int level) {
  for (int32_t patch = 0; patch < given->patch_count; patch++)
    for (int axis = 0; axis < given->dimension; axis++)
      if (ratio_of(given, level, patch, axis) != 2)
        return false;
  return true;
}

static int64_t line_count(const hcmap_grid *grid) {
  return 3LL * grid->listed_levels * grid->patch_count;
}

static int64_t offset_count(const hcmap_grid *grid) {
  return grid->listed_levels * (grid->patch_count + 1LL);
}

/* The length of the first_child table of grid->lines[index]. */
static int64_t table_length(const hcmap_grid *grid, int64_t index) {
  return grid->lines[index - 3LL * grid->patch_count].spans + 1;
}

/* A grid with the numbers of `shape` and arrays of zeros. */
static hcmap_grid *allocate_grid(const hcmap_grid *shape) {
  hcmap_grid *grid = hc_copy(shape, 1, sizeof *grid);
  if (!grid)
    return NULL;
  grid->lines = hc_allocate_zeros(line_count(grid), sizeof *grid->lines);
  grid->patch_first_cell = hc_allocate_zeros(offset_count(grid), sizeof *grid->patch_first_cell);
  grid->links = hc_allocate_zeros(6LL * grid->patch_count, sizeof *grid->links);
  grid->mirrored = hc_allocate_zeros(grid->patch_count, sizeof *grid->mirrored);
  grid->next_corner = hc_allocate_zeros(8LL * grid->patch_count, sizeof *grid->next_corner);
  if (!grid->lines || !grid->patch_first_cell || !grid->links || !grid->mirrored ||
      !grid->next_corner)
    hcmap_grid_destroy(&grid);
  return grid;
}

static hcmap_status copy_lines(hcmap_grid *grid, const level_list *given, hcmap_error *error) {
  for (int64_t index = 0; index < line_count(grid); index++) {
    const int axis = (int)(index % 3);
    const int32_t patch = (int32_t)(index / 3 % grid->patch_count);
    const int level = (int)(index / 3 / grid->patch_count);
    hc_line *line = &grid->lines[index];
    *line = (hc_line){.spans = 1, .ratio = 1};
    if (axis >= grid->dimension)
      continue;
    const hcmap_line *source = given_line(given, level, patch, axis);
    line->spans = source->spans;
    line->ratio = ratio_of(given, level, patch, axis);
    if (line->ratio)
      continue;
    line->first_child = hc_copy(source->first_child, table_length(grid, index), sizeof(int64_t));
    if (!line->first_child)
      return HC_NO_MEMORY(error);
  }
  return HCMAP_OK;
}

/* Fills a listed level's patch_first_cell. Returns its number of cells, or -1 if that passes
 * `room`. */
static int64_t number_patches(hcmap_grid *grid, int level, int64_t room) {
  int64_t *first = &grid->patch_first_cell[level * (grid->patch_count + 1LL)];
  for (int32_t patch = 0; patch < grid->patch_count; patch++) {
    int64_t cells = 1;
    for (int axis = 0; axis < 3; axis++) {
      const int64_t spans = hc_grid_line(grid, level, patch, axis)->spans;
      if (spans > (room - first[patch]) / cells)
        return -1;
      cells *= spans;
    }
    first[patch + 1] = first[patch] + cells;
  }
  return first[grid->patch_count];
}

/* Gives ids to as many levels as they suffice for. */
static void number_levels(hcmap_grid *grid) {
  int64_t cells = 0;
  for (int level = 0; level < HC_MAX_LEVELS; level++) {
    const int64_t room = HC_MAX_CELL_ID - grid->level_first_cell[level];
    cells =
        level < grid->listed_levels ? number_patches(grid, level, room) : cells << grid->dimension;
    if (cells < 0 || cells > room)
      return;
    grid->level_first_cell[level + 1] = grid->level_first_cell[level] + cells;
    grid->level_limit = level + 1;
  }
}

static hcmap_status fill_levels(hcmap_grid *grid, const level_list *given, hcmap_error *error) {
  HC_TRY(copy_lines(grid, given, error));
  number_levels(grid);
  if (grid->level_limit < given->level_count)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT, "level %d has too many cells for 64-bit darts",
                   grid->level_limit);
  return HCMAP_OK;
}

static hcmap_status check_sizes(const level_list *given, hcmap_error *error) {
  if (given->dimension < 1 || given->dimension > 3)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the dimension must be 1, 2 or 3, not %d",
                   given->dimension);
  if (given->patch_count < 1 || given->level_count < 1 || !given->lines)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "a grid needs the lines of at least one patch and one level");
  if (given->level_count > HC_MAX_LEVELS)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT, "there are %d levels, and at most %d are possible",
                   given->level_count, HC_MAX_LEVELS);
  return HCMAP_OK;
}

hcmap_status hcmap_grid_create(int dimension, int32_t patch_count, int level_count,
                               const hcmap_line *lines, int64_t interface_count,
                               const hcmap_interface *interfaces, hcmap_grid **grid,
                               hcmap_error *error) {
  if (!grid)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the address for the grid is null");
  *grid = NULL;
  const level_list given = {dimension, patch_count, level_count, lines};
  HC_TRY(check_sizes(&given, error));
  HC_TRY(check_nesting(&given, error));

  hcmap_grid shape = {
      .dimension = dimension, .patch_count = patch_count, .listed_levels = level_count};
  while (shape.listed_levels > 1 && level_halves(&given, shape.listed_levels - 1))
    shape.listed_levels--;
  *grid = allocate_grid(&shape);
  if (!*grid)
    return HC_NO_MEMORY(error);

  hcmap_status status = fill_levels(*grid, &given, error);
  if (status == HCMAP_OK)
    status = hc_grid_glue(*grid, interface_count, interfaces, error);
  if (status == HCMAP_OK)
    hc_place_join_corners(*grid);
  else
    hcmap_grid_destroy(grid);
  return status;
}

hcmap_grid *hc_grid_copy(const hcmap_grid *grid) {
  hcmap_grid *copy = allocate_grid(grid);
  if (!copy)
    return NULL;
  memcpy(copy->patch_first_cell, grid->patch_first_cell,
         (size_t)offset_count(grid) * sizeof *grid->patch_first_cell);
  memcpy(copy->links, grid->links, 6 * (size_t)grid->patch_count * sizeof *grid->links);
  memcpy(copy->mirrored, grid->mirrored, (size_t)grid->patch_count * sizeof *grid->mirrored);
  memcpy(copy->next_corner, grid->next_corner,
         8 * (size_t)grid->patch_count * sizeof *grid->next_corner);
  for (int64_t index = 0; copy && index < line_count(grid); index++) {
    hc_line *line = &copy->lines[index];
    *line = grid->lines[index];
    if (!line->first_child)
      continue;
    line->first_child = hc_copy(line->first_child, table_length(grid, index), sizeof(int64_t));
    if (!line->first_child)
      hcmap_grid_destroy(&copy);
  }
  return copy;
}

void hcmap_grid_destroy(hcmap_grid **grid) {
  if (!grid || !*grid)
    return;
  for (int64_t index = 0; (*grid)->lines && index < line_count(*grid); index++)
    free((*grid)->lines[index].first_child);
  free((*grid)->lines);
  free((*grid)->patch_first_cell);
  free((*grid)->links);
  free((*grid)->mirrored);
  free((*grid)->next_corner);
  free(*grid);
  *grid = NULL;
}

int hcmap_grid_dimension(const hcmap_grid *grid) {
  return grid ? grid->dimension : 0;
}

int32_t hcmap_grid_patch_count(const hcmap_grid *grid) {
  return grid ? grid->patch_count : 0;
}

int hcmap_grid_level_limit(const hcmap_grid *grid) {
  return grid ? grid->level_limit : 0;
}

int64_t hcmap_grid_spans(const hcmap_grid *grid, int level, int32_t patch, int axis) {
  const bool exists = grid && axis >= 0 && axis < grid->dimension &&
                      hc_grid_has_cell(grid, &(hcmap_cell){.level = level, .patch = patch});
  return exists ? hc_grid_spans(grid, level, patch, axis) : 0;
}

int hcmap_grid_listed_levels(const hcmap_grid *grid) {
  return grid ? grid->listed_levels : 0;
}

int64_t hcmap_grid_first_child(const hcmap_grid *grid, int level, int32_t patch, int axis,
                               int64_t span) {
  const int64_t spans = hcmap_grid_spans(grid, level, patch, axis);
  return spans > 0 && level + 1 < grid->level_limit && span >= 0 && span <= spans
             ? hc_grid_first_child(grid, level, patch, axis, span)
             : -1;
}

bool hcmap_grid_interface(const hcmap_grid *grid, int32_t patch, int side,
                          hcmap_interface *interface) {
  if (!interface || side < 0 || !hcmap_grid_spans(grid, 0, patch, side / 2) ||
      hc_grid_link(grid, patch, side)->patch < 0)
    return false;
  *interface = hc_grid_interface(grid, patch, side);
  return true;
}

bool hcmap_grid_is_mirrored(const hcmap_grid *grid, int32_t patch) {
  return grid && patch >= 0 && patch < grid->patch_count && grid->mirrored[patch];
}

int64_t hc_grid_bytes(const hcmap_grid *grid) {
  const size_t per_patch =
      6 * sizeof *grid->links + sizeof *grid->mirrored + 8 * sizeof *grid->next_corner;
  size_t bytes = sizeof *grid + (size_t)grid->patch_count * per_patch +
                 (size_t)line_count(grid) * sizeof *grid->lines +
                 (size_t)offset_count(grid) * sizeof *grid->patch_first_cell;
  for (int64_t index = 0; index < line_count(grid); index++)
    if (grid->lines[index].first_child)
      bytes += (size_t)table_length(grid, index) * sizeof(int64_t);
  return (int64_t)bytes;
}

hc_name hc_cell_name(const hcmap_grid *grid, const hcmap_cell *cell) {
  const int shown = cell->index[2] ? 3 : cell->index[1] ? 2 : 1;
  hc_name name;
  size_t used = 0;
  for (int axis = 0; axis < grid->dimension || axis < shown; axis++)
    used += (size_t)snprintf(name.text + used, sizeof name.text - used, "%s%" PRId64,
                             axis ? ", " : "cell (", cell->index[axis]);
  snprintf(name.text + used, sizeof name.text - used, ") of level %d in patch %d", cell->level,
           cell->patch);
  return name;
}

/* The last of `count` rising numbers that is not above `value`. The first is not. */
static int64_t last_not_above(const int64_t *numbers, int64_t count, int64_t value) {
  int64_t found = 0;
  while (count > 1) {
    const int64_t half = count / 2;
    found += numbers[found + half] <= value ? half : 0;
    count -= half;
  }
  return found;
}

/* Many processors divide 32-bit numbers several times faster. */
static int64_t quotient(int64_t dividend, int64_t divisor) {
  return (dividend | divisor) >> 32 ? dividend / divisor : (uint32_t)dividend / (uint32_t)divisor;
}

int64_t hc_line_parent(const hc_line *line, int64_t parent_spans, int64_t span) {
  if (line->ratio)
    return quotient(span, line->ratio);
  return last_not_above(line->first_child, parent_spans + 1, span);
}

hcmap_cell hc_grid_cell(const hcmap_grid *grid, int64_t id) {
  const int level = (int)last_not_above(grid->level_first_cell, grid->level_limit, id);
  const int listed = hc_grid_listed(grid, level);
  const int shift = grid->dimension * (level - listed);
  const int64_t *first = &grid->patch_first_cell[listed * (grid->patch_count + 1LL)];
  int64_t rest = id - grid->level_first_cell[level];

  hcmap_cell cell = {.level = level};
  /* Many patches are often of one size, and then need no search. */
  const int64_t guess = grid->patch_count > 8 ? quotient(rest >> shift, first[1]) : 0;
  const bool is_right = guess < grid->patch_count && first[guess] <= rest >> shift &&
                        rest >> shift < first[guess + 1];
  cell.patch =
      (int32_t)(is_right ? guess : last_not_above(first, grid->patch_count, rest >> shift));
  rest -= first[cell.patch] << shift;
  int axis = 0;
  for (; axis < grid->dimension - 1; axis++) {
    const int64_t spans = hc_grid_spans(grid, level, cell.patch, axis);
    const int64_t row = quotient(rest, spans);
    cell.index[axis] = rest - row * spans;
    rest = row;
  }
  cell.index[axis] = rest;
  return cell;
}
