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
 *  with the first axis fastest, each with 1, 4 or 24 darts in 1, 2 or 3 dimensions.
 *
 *      +<--2---+     In 2D a cell's darts run as drawn. In 3D, dart a of that square gives darts
 *      |       ^     6a to 6a + 5: itself on the lower side of the third axis, the four of the
 *      3       1     wall above it, and its reverse on the upper side.
 *      v       |
 *      +---0-->+     A call that returns a dart gives HCMAP_NO_DART for arguments that name none.
 */
typedef int64_t hcmap_dart;
#define HCMAP_NO_DART ((hcmap_dart)-1)

/** A cell of one level. Indices beyond the grid's dimension are 0. */
typedef struct hcmap_cell {
  int32_t level;
  int32_t patch;
  int64_t index[3];
} hcmap_cell;

/** Lists that calls fill. One starts as {0}, may be used again, and is freed at the end. A call
 *  replaces its content, and leaves it empty on failure. */
typedef struct hcmap_dart_list {
  hcmap_dart *items;
  int64_t count, capacity;
} hcmap_dart_list;

typedef struct hcmap_cell_list {
  hcmap_cell *items;
  int64_t count, capacity;
} hcmap_cell_list;

HCMAP_API void hcmap_dart_list_free(hcmap_dart_list *list);
HCMAP_API void hcmap_cell_list_free(hcmap_cell_list *list);

/** Where a dart lies, in its patch's own axes. A corner has bit k at the upper end of axis k. */
typedef struct hcmap_location {
  hcmap_cell cell;
  int32_t tail, head; /**< The corners of the cell that the dart runs from and to. */
  int32_t side;       /**< The side of the cell that it lies in; in 1D, the one at its tail. */
} hcmap_location;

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
/** The levels below this exist: those whose darts fit in 64 bits. */
HCMAP_API int hcmap_grid_level_limit(const hcmap_grid *grid);
/** The number of cells along one axis of a patch; 0 if there is no such level, patch or axis. */
HCMAP_API int64_t hcmap_grid_spans(const hcmap_grid *grid, int level, int32_t patch, int axis);
/** The levels from this one on halve the one before. */
HCMAP_API int hcmap_grid_listed_levels(const hcmap_grid *grid);
/** The first child of a span, which may be one past the last; -1 if there is no such span. */
HCMAP_API int64_t hcmap_grid_first_child(const hcmap_grid *grid, int level, int32_t patch, int axis,
                                         int64_t span);
/** What a side is glued to. False on the boundary, and if there is no such side. */
HCMAP_API bool hcmap_grid_interface(const hcmap_grid *grid, int32_t patch, int side,
                                    hcmap_interface *interface);
/** Whether a patch's darts are numbered as if its first axis ran backwards. Never so for the first
 *  of a connected set of patches. */
HCMAP_API bool hcmap_grid_is_mirrored(const hcmap_grid *grid, int32_t patch);

/** A level's darts run from this up to the next level's first. `level` may be the level limit. */
HCMAP_API hcmap_dart hcmap_grid_first_dart(const hcmap_grid *grid, int level);
/** The first of a cell's consecutive darts. */
HCMAP_API hcmap_dart hcmap_grid_cell_dart(const hcmap_grid *grid, const hcmap_cell *cell);
/** False if the grid has no such dart. */
HCMAP_API bool hcmap_grid_locate(const hcmap_grid *grid, hcmap_dart dart, hcmap_location *location);

/** phi_i in the map of the dart's own level, for i = -1 and from 1 to the dimension. 1 and -1 go
 *  to the next and the previous edge of the face, 2 to the other face at the edge, and 3 to the
 *  other cell at the face. HCMAP_NO_DART where that would cross the boundary. */
HCMAP_API hcmap_dart hcmap_grid_phi(const hcmap_grid *grid, int i, hcmap_dart dart);

/** The dart of a level that is not finer of which `dart` is a part, if there is one. */
HCMAP_API hcmap_dart hcmap_grid_ancestor(const hcmap_grid *grid, hcmap_dart dart, int level);
/** The parts of a dart on a level that is not coarser, from its tail to its head. */
HCMAP_API hcmap_status hcmap_grid_descendants(const hcmap_grid *grid, hcmap_dart dart, int level,
                                              hcmap_dart_list *darts, hcmap_error *error);

#ifdef __cplusplus
}
#endif

#endif
