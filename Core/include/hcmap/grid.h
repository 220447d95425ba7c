/** The refinement levels: implicit maps of lines, of their tensor products and of glued patches.
 *
 *  A grid knows every cell of every level and stores none. It lists its first levels; each level
 *  after those halves the one before along every axis, for as long as darts fit in 64 bits.
 *
 *  Sides count from 0: side 2k is the lower end of axis k, and side 2k + 1 its upper end.
 *  A periodic axis is an interface between those two sides of one patch. */
#ifndef HCMAP_GRID_H
#define HCMAP_GRID_H

#include <hcmap/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hcmap_grid hcmap_grid;

/** A dart, in the paper's numbering: levels one after another, patches within a level, then cells
 *  with the first axis fastest, each with 1, 4 or 24 darts in 1, 2 or 3 dimensions. */
typedef int64_t hcmap_dart;
#define HCMAP_NO_DART ((hcmap_dart)-1)

/** A cell of one level. Indices beyond the grid's dimension are 0. */
typedef struct hcmap_cell {
  int32_t level;
  int32_t patch;
  int64_t index[3];
} hcmap_cell;

/** One axis of one patch at one level. */
typedef struct hcmap_line {
  int64_t spans;
  /** Null at level 0, and where each span of the level before has equally many children. Otherwise
   *  the first child of each of those spans, followed by `spans`: it rises strictly from 0. */
  const int64_t *first_child;
} hcmap_line;

/** Two whole sides that are glued. Axis k of patch[0] runs along `axis[k]` of patch[1], against it
 *  if `reversed[k]`. The entries for the axis normal to side[0] are ignored. */
typedef struct hcmap_interface {
  int32_t patch[2];
  int32_t side[2];
  int32_t axis[3];
  bool reversed[3];
} hcmap_interface;

/** Makes a grid of dimension 1, 2 or 3, copying the arguments.
 *  `lines` has the shape [level_count][patch_count][dimension].
 *  Patches may differ in handedness: some are then mirrored along their first axis for the purpose
 *  of numbering darts, and for no other. Refuses levels that do not nest, sides that do not conform
 *  or are glued twice, and a complex that cannot be oriented. */
HCMAP_API hcmap_status hcmap_grid_create(int dimension, int32_t patch_count, int level_count,
                                         const hcmap_line *lines, int64_t interface_count,
                                         const hcmap_interface *interfaces, hcmap_grid **grid,
                                         hcmap_error *error);
HCMAP_API void hcmap_grid_destroy(hcmap_grid **grid);

HCMAP_API int hcmap_grid_dimension(const hcmap_grid *grid);
HCMAP_API int32_t hcmap_grid_patch_count(const hcmap_grid *grid);

#ifdef __cplusplus
}
#endif

#endif
