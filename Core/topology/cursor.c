#include "topology/cursor.h"

#include "support/error.h"
#include "support/memory.h"

#include <inttypes.h>

/* The paper's templates: the corners of a square, in the order of its darts. */
static const int square[4] = {0, 1, 3, 2};

/* The six darts that a dart of the square gives in a cube. */
enum { ON_FLOOR, WALL_FOOT, WALL_UP, WALL_TOP, WALL_DOWN, ON_CEILING, DARTS_PER_WALL };

hc_cursor hc_cursor_of_rank(const hcmap_grid *grid, bool mirrored, int rank) {
  const int base = grid->dimension == 3 ? rank / DARTS_PER_WALL : rank;
  hc_cursor cursor = {{0}, square[base], base % 2, grid->dimension > 1 ? 1 - base % 2 : 0};
  if (grid->dimension == 3) {
    const int part = rank % DARTS_PER_WALL;
    if (part == WALL_FOOT || part >= WALL_DOWN)
      hc_cursor_reverse(&cursor);
    if (part >= WALL_TOP)
      cursor.tail |= 4;
    if (part == WALL_UP || part == WALL_DOWN)
      cursor.axis = 2;
    if (part == ON_FLOOR || part == ON_CEILING)
      cursor.normal = 2;
  }
  cursor.tail ^= mirrored;
  return cursor;
}

hc_cursor hc_cursor_in_cell(const hcmap_grid *grid, const hcmap_cell *cell, int rank) {
  hc_cursor cursor = hc_cursor_of_rank(grid, grid->mirrored[cell->patch], rank);
  cursor.cell = *cell;
  return cursor;
}

int hc_cursor_rank(const hcmap_grid *grid, bool mirrored, const hc_cursor *cursor) {
  if (grid->dimension == 1)
    return 0;
  const int tail = cursor->tail ^ mirrored;
  const int base_axis = cursor->axis == 2 ? 1 - cursor->normal : cursor->axis;
  const int base = base_axis == 0 ? tail & 2 : 3 - 2 * (tail & 1);
  if (grid->dimension == 2)
    return base;
  const bool high = tail & 4;
  const int part = cursor->normal == 2 ? (high ? ON_CEILING : ON_FLOOR)
                   : cursor->axis == 2 ? (high ? WALL_DOWN : WALL_UP)
                                       : (high ? WALL_TOP : WALL_FOOT);
  return DARTS_PER_WALL * base + part;
}

static hcmap_dart first_dart_of(const hcmap_grid *grid, const hcmap_cell *cell) {
  const hcmap_cell image = hc_cell_mirror(grid, *cell);
  return hc_grid_cell_id(grid, &image) * hc_darts_per_cell(grid);
}

bool hc_cursor_of(const hcmap_grid *grid, hcmap_dart dart, hc_cursor *cursor) {
  if (!grid || !hc_grid_has_dart(grid, dart))
    return false;
  const int64_t id = hc_dart_cell_id(grid, dart);
  const hcmap_cell cell = hc_cell_mirror(grid, hc_grid_cell(grid, id));
  *cursor = hc_cursor_in_cell(grid, &cell, (int)(dart - id * hc_darts_per_cell(grid)));
  return true;
}

hcmap_dart hc_cursor_dart(const hcmap_grid *grid, const hc_cursor *cursor) {
  return first_dart_of(grid, &cursor->cell) +
         hc_cursor_rank(grid, grid->mirrored[cursor->cell.patch], cursor);
}

/* Moves to the cell across the cursor's side; the tail stays at the same vertex. */
static bool cross(const hcmap_grid *grid, hc_cursor *cursor) {
  const hcmap_cell from = cursor->cell;
  const int side = hc_cursor_side(cursor);
  const int64_t index = from.index[cursor->normal] + (side % 2 ? 1 : -1);
  const int tail = cursor->tail ^ 1 << cursor->normal;
  if (index >= 0 && index < hc_grid_spans(grid, from.level, from.patch, cursor->normal)) {
    cursor->cell.index[cursor->normal] = index;
    cursor->tail = tail;
    return true;
  }
  if (!hc_cell_across(grid, &from, side, &cursor->cell, NULL))
    return false;
  const hc_link *link = hc_grid_link(grid, from.patch, side);
  cursor->axis = link->axis[cursor->axis];
  cursor->normal = link->axis[cursor->normal];
  cursor->tail = 0;
  for (int axis = 0; axis < 3; axis++)
    cursor->tail |= ((tail >> axis & 1) ^ link->reversed[axis]) << link->axis[axis];
  return true;
}

void hc_cursor_turn(const hcmap_grid *grid, hc_cursor *cursor, int i) {
  if (i > 0)
    hc_cursor_reverse(cursor);
  const int third = 3 - cursor->axis - cursor->normal;
  if (grid->dimension == 2) {
    cursor->normal = cursor->axis;
    cursor->axis = 1 - cursor->axis;
  } else if (i == 2) {
    cursor->normal = third;
  } else {
    cursor->axis = third;
  }
  if (i < 0)
    hc_cursor_reverse(cursor);
}

bool hc_cursor_move(const hcmap_grid *grid, hc_cursor *cursor, int i) {
  if (i < grid->dimension) {
    hc_cursor_turn(grid, cursor, i);
    return true;
  }
  hc_cursor_reverse(cursor);
  return cross(grid, cursor);
}

hcmap_dart hcmap_grid_first_dart(const hcmap_grid *grid, int level) {
  if (!grid || level < 0 || level > grid->level_limit)
    return HCMAP_NO_DART;
  return grid->level_first_cell[level] * hc_darts_per_cell(grid);
}

hcmap_dart hcmap_grid_cell_dart(const hcmap_grid *grid, const hcmap_cell *cell) {
  return grid && cell && hc_grid_has_cell(grid, cell) ? first_dart_of(grid, cell) : HCMAP_NO_DART;
}

bool hcmap_grid_locate(const hcmap_grid *grid, hcmap_dart dart, hcmap_location *location) {
  hc_cursor cursor;
  if (!location || !hc_cursor_of(grid, dart, &cursor))
    return false;
  *location = (hcmap_location){cursor.cell, cursor.tail, cursor.tail ^ 1 << cursor.axis,
                               hc_cursor_side(&cursor)};
  return true;
}

hcmap_dart hcmap_grid_phi(const hcmap_grid *grid, int i, hcmap_dart dart) {
  hc_cursor cursor;
  if (!hc_cursor_of(grid, dart, &cursor) || !hc_grid_has_phi(grid, i))
    return HCMAP_NO_DART;
  if (i < 0)
    hc_cursor_reverse(&cursor);
  if (!hc_cursor_move(grid, &cursor, abs(i)))
    return HCMAP_NO_DART;
  if (i < 0)
    hc_cursor_reverse(&cursor);
  return hc_cursor_dart(grid, &cursor);
}

hcmap_dart hcmap_grid_ancestor(const hcmap_grid *grid, hcmap_dart dart, int level) {
  hc_cursor cursor;
  if (!hc_cursor_of(grid, dart, &cursor) || level < 0 || level > cursor.cell.level)
    return HCMAP_NO_DART;
  for (; cursor.cell.level > level; cursor.cell = hc_grid_parent(grid, cursor.cell))
    for (int axis = 0; axis < grid->dimension; axis++)
      if (axis != cursor.axis &&
          !hc_cell_ends_parent(grid, &cursor.cell, axis, hc_cursor_end(&cursor, axis)))
        return HCMAP_NO_DART;
  return hc_cursor_dart(grid, &cursor);
}

hcmap_status hcmap_grid_descendants(const hcmap_grid *grid, hcmap_dart dart, int level,
                                    hcmap_dart_list *darts, hcmap_error *error) {
  if (!darts)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the list is null");
  darts->count = 0;
  hc_cursor first;
  if (!hc_cursor_of(grid, dart, &first))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the grid has no dart %" PRId64, dart);
  if (level < first.cell.level || level >= grid->level_limit)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "dart %" PRId64 " has descendants on levels %d to %d, not on level %d", dart,
                   first.cell.level, grid->level_limit - 1, level);
  hc_cursor last = first;
  hc_cursor_reverse(&last);
  while (first.cell.level < level) {
    hc_cursor_descend(grid, &first);
    hc_cursor_descend(grid, &last);
  }
  const int64_t length = last.cell.index[first.axis] - first.cell.index[first.axis];
  const int64_t count = imaxabs(length) + 1;
  if (!HC_RESERVE(darts, count))
    return HC_NO_MEMORY(error);
  const int step = length > 0 ? 1 : -1;
  for (; darts->count < count; first.cell.index[first.axis] += step)
    darts->items[darts->count++] = hc_cursor_dart(grid, &first);
  return HCMAP_OK;
}

void hcmap_dart_list_free(hcmap_dart_list *list) {
  if (!list)
    return;
  free(list->items);
  *list = (hcmap_dart_list){0};
}

void hcmap_cell_list_free(hcmap_cell_list *list) {
  if (!list)
    return;
  free(list->items);
  *list = (hcmap_cell_list){0};
}
