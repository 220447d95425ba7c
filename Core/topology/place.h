/* The vertices, edges and faces of a grid's levels, and their identity across cells and patches. */
#ifndef HC_TOPOLOGY_PLACE_H
#define HC_TOPOLOGY_PLACE_H

#include "support/hints.h"
#include "topology/grid.h"

/* A vertex, edge, face or cell of one level, in the axes of one patch. Coordinates count half
 * spans: 2i is the i-th vertex along an axis, and 2i + 1 the span after it. So a vertex is even on
 * every axis and an edge is odd on one. Axes beyond the dimension hold 0.
 *
 *   2 +---e---+    v = (0, 0), a vertex
 *   1 |   f   |    e = (1, 2), an edge
 *   0 v-------+    f = (1, 1), a face
 *     0   1   2
 */
typedef struct hc_place {
  int32_t level;
  int32_t patch;
  int64_t at[3];
} hc_place;

/* The place that is a whole cell. */
static inline hc_place hc_place_of_cell(const hcmap_grid *grid, const hcmap_cell *cell) {
  hc_place place = {cell->level, cell->patch, {0, 0, 0}};
  for (int axis = 0; axis < 3; axis++)
    place.at[axis] = 2 * cell->index[axis] + (axis < grid->dimension);
  return place;
}

/* The corner of a cell that is at the upper end of axis k if `corner` has bit k. */
static inline hc_place hc_place_of_corner(const hcmap_cell *cell, int corner) {
  hc_place place = {cell->level, cell->patch, {0, 0, 0}};
  for (int axis = 0; axis < 3; axis++)
    place.at[axis] = 2 * (cell->index[axis] + (corner >> axis & 1));
  return place;
}

static inline hc_place hc_place_of_side(const hcmap_grid *grid, const hcmap_cell *cell, int side) {
  hc_place place = hc_place_of_cell(grid, cell);
  for (int axis = 0; axis < 3; axis++)
    place.at[axis] += (side == 2 * axis + 1) - (side == 2 * axis);
  return place;
}

/* The sides of its patch that a place lies on, a bit for each. */
static inline unsigned hc_place_sides(const hcmap_grid *grid, const hc_place *place) {
  unsigned sides = 0;
  for (int axis = 0; axis < grid->dimension; axis++) {
    const int64_t end = 2 * hc_grid_spans(grid, place->level, place->patch, axis);
    sides |= ((place->at[axis] == 0 ? 1U : 0U) | (place->at[axis] == end ? 2U : 0U)) << 2 * axis;
  }
  return sides;
}

/* The forms of a place are the ways in which the patches round it see it. */
static inline bool hc_place_same_form(const hc_place *a, const hc_place *b) {
  return a->patch == b->patch && a->at[0] == b->at[0] && a->at[1] == b->at[1] &&
         a->at[2] == b->at[2];
}

/* Fills the `next_corner` of a grid that is complete but for that. */
void hc_place_join_corners(hcmap_grid *grid);

/* The same place as the patch across a glued side, on which it lies, sees it. */
hc_place hc_place_across(const hcmap_grid *grid, const hc_place *place, int side);

/* The cell of the same level across one side of a cell; false on the boundary. `back`, which may be
 * null, gets the side of that cell which leads back. */
bool hc_cell_across(const hcmap_grid *grid, const hcmap_cell *cell, int side, hcmap_cell *other,
                    int *back);

/* Returns true to stop. `place` is in the axes of the cell's patch. */
typedef bool hc_cell_visitor(void *context, const hcmap_cell *cell, const hc_place *place);

/* Visits the cells of a place's level that touch it, in every patch. A cell that touches it in two
 * ways, as one of a patch that meets itself can, comes twice. Returns whether the visitor stopped.
 */
bool hc_place_visit_cells(const hcmap_grid *grid, const hc_place *place, hc_cell_visitor *visit,
                          void *context);

/* Turns a place into the one form that all who share it arrive at, and returns its key: a number,
 * not negative, that no other place has. A vertex goes to the coarsest level that has it.
 *
 * A place is 0, 1 or 2 half spans up each axis from a cell's low corner: 27 choices in all, and 2
 * only at a patch's end. So the edge e above, if its cell has the id 5 and ends the patch, has the
 * key 27 * 5 + 1 + 3 * 2. */
int64_t hc_place_identify(const hcmap_grid *grid, hc_place *place);

/* The number that a place has as a part of a cell that touches it. Its key is one of those. */
static inline int64_t hc_place_number_in(const hcmap_grid *grid, const hcmap_cell *cell,
                                         const hc_place *place) {
  int64_t number = hc_grid_cell_id(grid, cell);
  for (int axis = 2; axis >= 0; axis--)
    number = 3 * number + (place->at[axis] - 2 * cell->index[axis]);
  return number;
}

/* Places on patches' sides whose keys were asked for lately. Starts as {0}. */
typedef struct hc_key_memo {
  struct hc_known_key {
    hc_place place;
    int64_t key; /* plus 1 */
  } known[512];
} hc_key_memo;

/* `memo` may be null. */
int64_t hc_place_find_key(const hcmap_grid *grid, const hc_place *place, hc_key_memo *memo);

/* The key alone. Inside a patch whose every level halves the one before, it needs no search. */
static inline int64_t hc_place_key_with(const hcmap_grid *grid, const hc_place *place,
                                        hc_key_memo *memo) {
  const int64_t x = place->at[0];
  const int64_t y = place->at[1];
  const int64_t z = place->at[2];
  int level = place->level;
  const hc_line *lines = hc_grid_line(grid, 0, place->patch, 0);
  const bool starts_patch =
      x == 0 || (y == 0 && grid->dimension > 1) || (z == 0 && grid->dimension > 2);
  if (grid->listed_levels > 1 || starts_patch || x >> level == 2 * lines[0].spans ||
      y >> level == 2 * lines[1].spans || z >> level == 2 * lines[2].spans)
    return hc_place_find_key(grid, place, memo);
  /* One shift turns half spans into spans. A vertex rises a level for each further common zero. */
  const int64_t offset = (x & 1) + 3 * (y & 1) + 9 * (z & 1);
  const int shift = offset ? 1 : hc_trailing_zeros((uint64_t)(x | y | z) | (uint64_t)2 << level);
  level -= shift - 1;
  const int64_t first = grid->level_first_cell[level] +
                        (grid->patch_first_cell[place->patch] << grid->dimension * level);
  const int64_t row = (y >> shift) + (lines[1].spans << level) * (z >> shift);
  return 27 * (first + (x >> shift) + (lines[0].spans << level) * row) + offset;
}

static inline int64_t hc_place_key(const hcmap_grid *grid, const hc_place *place) {
  return hc_place_key_with(grid, place, NULL);
}

/* The keys round a cube that touches no side of its patch go in even steps along each axis: 27,
 * 27 * 4 and 27 * 16 in a patch of 4 x 4 x 4 cells. An edge adds 1, 3 or 9 to its lower end's. */
typedef struct hc_key_steps {
  int64_t first; /* -1 if the cube is not such a one, or its level is a manual one */
  int64_t step[3];
  int coarse_corner; /* the exception, which is a vertex of the level before; -1 at level 0 */
} hc_key_steps;

static inline hc_key_steps hc_key_steps_of(const hcmap_grid *grid, const hcmap_cell *cube) {
  hc_key_steps keys = {.first = 27 * hc_grid_cell_id(grid, cube)};
  int64_t step = 27;
  bool is_regular = cube->level == 0 || cube->level >= grid->listed_levels;
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++) {
    const int64_t spans = hc_grid_spans(grid, cube->level, cube->patch, axis);
    is_regular &= cube->index[axis] > 0 && cube->index[axis] + 1 < spans;
    keys.step[axis] = step;
    keys.coarse_corner |= (int)(cube->index[axis] & 1) << axis;
    step *= spans;
  }
  keys.first = is_regular ? keys.first : -1;
  keys.coarse_corner = cube->level > 0 ? keys.coarse_corner : -1;
  return keys;
}

static inline int64_t hc_corner_key(const hc_key_steps *keys, int corner) {
  return keys->first + (corner & 1) * keys->step[0] + (corner >> 1 & 1) * keys->step[1] +
         (corner >> 2) * keys->step[2];
}

/* Of the edge that runs up an axis from a corner, the coarse one too. */
static inline int64_t hc_edge_key(const hc_key_steps *keys, int corner, int axis) {
  return hc_corner_key(keys, corner) + (axis == 2 ? 9 : 1 + 2 * axis);
}

#endif
