/* The cells of a grid: their numbers and their lineage. Everything here is in each patch's own
 * axes; mirroring concerns darts only. Axes beyond the dimension have one span at every level. */
#ifndef HC_TOPOLOGY_GRID_H
#define HC_TOPOLOGY_GRID_H

#include "support/hints.h"

#include <hcmap/grid.h>

enum { HC_MAX_LEVELS = 59 };

/* A level's cells must have ids below this, so that darts and place keys fit in 64 bits. */
#define HC_MAX_CELL_ID (INT64_MAX / 27)

/* One axis of one patch at a listed level. */
typedef struct hc_line {
  int64_t spans;
  int64_t ratio;        /* the children of each span of the level before; 0 if that varies */
  int64_t *first_child; /* where it varies, as in hcmap_line */
} hc_line;

/* What lies across one side of a patch. Axis k runs along `axis[k]` there, against it if
 * `reversed[k]`; this holds for all three axes, the normal one included. */
typedef struct hc_link {
  int32_t patch; /* -1 on the boundary */
  uint8_t side;
  uint8_t axis[3];
  bool reversed[3];
} hc_link;

/* Whether a signed permutation of the axes, given where the first two go, is a reflection. */
static inline bool hc_changes_hand(int first, int second, const bool reversed[3]) {
  return (second != (first + 1) % 3) ^ reversed[0] ^ reversed[1] ^ reversed[2];
}

struct hcmap_grid {
  int dimension;
  int32_t patch_count;
  int listed_levels; /* 1 if every level halves the one before, whatever the caller listed */
  int level_limit;   /* the levels below this have ids */
  int64_t level_first_cell[HC_MAX_LEVELS + 1]; /* up to and including level_limit */
  hc_line *lines;                              /* [listed_levels][patch_count][3] */
  int64_t *patch_first_cell; /* [listed_levels][patch_count + 1], from 0 in each level */
  hc_link *links;            /* [patch_count][6] */
  bool *mirrored;       /* [patch_count]; false for the first patch of each connected set of them */
  int64_t *next_corner; /* [patch_count][8]: rings of the patch corners that are one vertex */
};

/* Null if memory is out. */
hcmap_grid *hc_grid_copy(const hcmap_grid *grid);

int64_t hc_grid_bytes(const hcmap_grid *grid);

/* A cell in words, for messages: hc_cell_name(grid, &cell).text. */
typedef struct hc_name {
  char text[128];
} hc_name;

hc_name hc_cell_name(const hcmap_grid *grid, const hcmap_cell *cell);

/* The cell that has an id: the inverse of hc_grid_cell_id. */
hcmap_cell hc_grid_cell(const hcmap_grid *grid, int64_t id);

/* The span of a listed line's level before that holds `span`. */
int64_t hc_line_parent(const hc_line *line, int64_t parent_spans, int64_t span);

static inline const hc_line *hc_grid_line(const hcmap_grid *grid, int level, int32_t patch,
                                          int axis) {
  return &grid->lines[((int64_t)level * grid->patch_count + patch) * 3 + axis];
}

static inline const hc_link *hc_grid_link(const hcmap_grid *grid, int32_t patch, int side) {
  return &grid->links[(int64_t)patch * 6 + side];
}

/* Of a side that is glued. */
static inline hcmap_interface hc_grid_interface(const hcmap_grid *grid, int32_t patch, int side) {
  const hc_link *link = hc_grid_link(grid, patch, side);
  return (hcmap_interface){{patch, link->patch},
                           {side, link->side},
                           {link->axis[0], link->axis[1], link->axis[2]},
                           {link->reversed[0], link->reversed[1], link->reversed[2]}};
}

/* The finest listed level that is not finer than `level`. */
static inline int hc_grid_listed(const hcmap_grid *grid, int level) {
  return level < grid->listed_levels ? level : grid->listed_levels - 1;
}

static inline int64_t hc_grid_spans(const hcmap_grid *grid, int level, int32_t patch, int axis) {
  const int listed = hc_grid_listed(grid, level);
  return axis < grid->dimension ? hc_grid_line(grid, listed, patch, axis)->spans << (level - listed)
                                : 1;
}

static inline bool hc_grid_has_cell(const hcmap_grid *grid, const hcmap_cell *cell) {
  if (cell->level < 0 || cell->level >= grid->level_limit || cell->patch < 0 ||
      cell->patch >= grid->patch_count)
    return false;
  for (int axis = 0; axis < 3; axis++)
    if (cell->index[axis] < 0 ||
        cell->index[axis] >= hc_grid_spans(grid, cell->level, cell->patch, axis))
      return false;
  return true;
}

/* The first child, at level + 1, of a span. One past the last span gives one past the last child,
 * so this also carries a vertex's index down a level. */
static inline int64_t hc_grid_first_child(const hcmap_grid *grid, int level, int32_t patch,
                                          int axis, int64_t span) {
  if (level + 1 >= grid->listed_levels)
    return axis < grid->dimension ? 2 * span : span;
  const hc_line *line = hc_grid_line(grid, level + 1, patch, axis);
  return line->ratio ? line->ratio * span : line->first_child[span];
}

/* The span, at level - 1, that holds a span. */
static inline int64_t hc_grid_parent_span(const hcmap_grid *grid, int level, int32_t patch,
                                          int axis, int64_t span) {
  if (level >= grid->listed_levels)
    return span >> 1;
  return hc_line_parent(hc_grid_line(grid, level, patch, axis),
                        hc_grid_line(grid, level - 1, patch, axis)->spans, span);
}

static inline hcmap_cell hc_grid_parent(const hcmap_grid *grid, hcmap_cell cell) {
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++)
    cell.index[axis] = hc_grid_parent_span(grid, cell.level, cell.patch, axis, cell.index[axis]);
  cell.level--;
  return cell;
}

/* The children of a cell: a block of the next level. */
typedef struct hc_family {
  hcmap_cell first;
  int64_t size[3];
} hc_family;

static inline hc_family hc_grid_children(const hcmap_grid *grid, const hcmap_cell *cell) {
  hc_family family = {.first = {.level = cell->level + 1, .patch = cell->patch}};
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++) {
    const int64_t span = cell->index[axis];
    const int64_t first = hc_grid_first_child(grid, cell->level, cell->patch, axis, span);
    family.first.index[axis] = first;
    family.size[axis] = hc_grid_first_child(grid, cell->level, cell->patch, axis, span + 1) - first;
  }
  return family;
}

/* All the cells that a patch has at a level. */
static inline hc_family hc_family_of_level(const hcmap_grid *grid, int level, int32_t patch) {
  hc_family family = {.first = {.level = level, .patch = patch}};
  for (int axis = 0; axis < 3; axis++)
    family.size[axis] = hc_grid_spans(grid, level, patch, axis);
  return family;
}

static inline hc_family hc_family_of_patch(const hcmap_grid *grid, int32_t patch) {
  return hc_family_of_level(grid, 0, patch);
}

static inline int64_t hc_family_count(const hc_family *family) {
  return family->size[0] * family->size[1] * family->size[2];
}

/* Child number `rank`, counting with the first axis fastest. */
static inline hcmap_cell hc_family_child(const hc_family *family, int64_t rank) {
  hcmap_cell child = family->first;
  for (int axis = 0; axis < 3; axis++) {
    const int64_t size = family->size[axis];
    child.index[axis] += size == 2 ? rank & 1 : rank % size;
    rank = size == 2 ? rank >> 1 : rank / size;
  }
  return child;
}

/* Goes on to the next child; false after the last. */
static inline bool hc_family_next(const hc_family *family, hcmap_cell *child) {
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++) {
    if (++child->index[axis] < family->first.index[axis] + family->size[axis])
      return true;
    child->index[axis] = family->first.index[axis];
  }
  return false;
}

/* The inverse of hc_family_child. */
static inline int64_t hc_family_rank(const hc_family *family, const hcmap_cell *child) {
  int64_t rank = 0;
  for (int axis = 2; axis >= 0; axis--)
    rank = rank * family->size[axis] + child->index[axis] - family->first.index[axis];
  return rank;
}

/* The child at the corner that is at the upper end of axis k if `corner` has bit k. */
static inline hcmap_cell hc_family_corner(const hc_family *family, int corner) {
  hcmap_cell child = family->first;
  for (int axis = 0; axis < 3; axis++)
    child.index[axis] += corner >> axis & 1 ? family->size[axis] - 1 : 0;
  return child;
}

/* Cells are numbered like darts: by level, then by patch, then with the first axis fastest. */
static inline int64_t hc_grid_cell_id(const hcmap_grid *grid, const hcmap_cell *cell) {
  const int listed = hc_grid_listed(grid, cell->level);
  const int halvings = cell->level - listed;
  const hc_line *lines = hc_grid_line(grid, listed, cell->patch, 0);
  const int64_t before = grid->patch_first_cell[listed * (grid->patch_count + 1LL) + cell->patch];
  return grid->level_first_cell[cell->level] + (before << (grid->dimension * halvings)) +
         cell->index[0] +
         (lines[0].spans << halvings) *
             (cell->index[1] + (lines[1].spans << halvings) * cell->index[2]);
}

#endif
