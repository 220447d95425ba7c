/* A dart taken apart, and its moves in the map of its own level.
 *
 * A cursor is in its patch's own axes; only hc_cursor_of and hc_cursor_dart know of mirroring. The
 * moves do not depend on which way round faces run, so they also work on a reversed cursor, which
 * has no number. Dart 2 of the square in hcmap/grid.h has the tail 3, the axis 0 and the normal 1.
 */
#ifndef HC_TOPOLOGY_CURSOR_H
#define HC_TOPOLOGY_CURSOR_H

#include "topology/place.h"

typedef struct hc_cursor {
  hcmap_cell cell;
  int tail;   /* the corner where it starts */
  int axis;   /* along which it runs */
  int normal; /* the axis across the side of the cell that it lies in; 0 in 1D */
} hc_cursor;

static inline int hc_darts_per_cell(const hcmap_grid *grid) {
  return grid->dimension == 3 ? 24 : grid->dimension * grid->dimension;
}

/* The id of the cell that numbers a dart. Each divisor is a constant, which is quicker. */
static inline int64_t hc_dart_cell_id(const hcmap_grid *grid, hcmap_dart dart) {
  return grid->dimension == 3 ? dart / 24 : grid->dimension == 2 ? dart / 4 : dart;
}

static inline bool hc_grid_has_dart(const hcmap_grid *grid, hcmap_dart dart) {
  return dart >= 0 && dart < grid->level_first_cell[grid->level_limit] * hc_darts_per_cell(grid);
}

static inline bool hc_grid_has_phi(const hcmap_grid *grid, int i) {
  return i == -1 || (i >= 1 && i <= grid->dimension);
}

/* Turns a cell into the one whose id numbers its darts, and back. */
static inline hcmap_cell hc_cell_mirror(const hcmap_grid *grid, hcmap_cell cell) {
  if (grid->mirrored[cell.patch])
    cell.index[0] = hc_grid_spans(grid, cell.level, cell.patch, 0) - 1 - cell.index[0];
  return cell;
}

/* False if the grid has no such dart. */
bool hc_cursor_of(const hcmap_grid *grid, hcmap_dart dart, hc_cursor *cursor);
/* A cell's dart number `rank`, which is below hc_darts_per_cell. */
hc_cursor hc_cursor_in_cell(const hcmap_grid *grid, const hcmap_cell *cell, int rank);
hcmap_dart hc_cursor_dart(const hcmap_grid *grid, const hc_cursor *cursor);
/* From a rank to a cursor in no particular cell, and back. */
hc_cursor hc_cursor_of_rank(const hcmap_grid *grid, bool mirrored, int rank);
int hc_cursor_rank(const hcmap_grid *grid, bool mirrored, const hc_cursor *cursor);

/* Whether the tail is at the upper end of an axis. */
static inline int hc_cursor_end(const hc_cursor *cursor, int axis) {
  return cursor->tail >> axis & 1;
}

static inline int hc_cursor_side(const hc_cursor *cursor) {
  return 2 * cursor->normal + hc_cursor_end(cursor, cursor->normal);
}

static inline hc_place hc_cursor_edge(const hc_cursor *cursor) {
  hc_place edge = hc_place_of_corner(&cursor->cell, cursor->tail);
  edge.at[cursor->axis] = 2 * cursor->cell.index[cursor->axis] + 1;
  return edge;
}

static inline void hc_cursor_reverse(hc_cursor *cursor) {
  cursor->tail ^= 1 << cursor->axis;
}

/* Applies the level's phi_i, for i from 1 to the dimension. False on the boundary, where the cursor
 * is left in no particular state. */
bool hc_cursor_move(const hcmap_grid *grid, hc_cursor *cursor, int i);

/* The same for i below the dimension, or -1 for the inverse of phi_1, which stay in the cell. */
void hc_cursor_turn(const hcmap_grid *grid, hc_cursor *cursor, int i);

/* Whether a cell, not of level 0, is its parent's first (end 0) or last child along an axis. */
static inline bool hc_cell_ends_parent(const hcmap_grid *grid, const hcmap_cell *cell, int axis,
                                       int end) {
  const int64_t span = cell->index[axis];
  const int64_t parent = hc_grid_parent_span(grid, cell->level, cell->patch, axis, span);
  return hc_grid_first_child(grid, cell->level - 1, cell->patch, axis, parent + end) == span + end;
}

/* Goes to the dart's first part on the next level. */
static inline void hc_cursor_descend(const hcmap_grid *grid, hc_cursor *cursor) {
  const hc_family family = hc_grid_children(grid, &cursor->cell);
  cursor->cell = hc_family_corner(&family, cursor->tail);
}

#endif
