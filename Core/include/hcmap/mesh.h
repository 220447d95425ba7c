/** A model as cells and curves to look at.
 *
 *  Fields become point arrays. The cell arrays "Patch", "Level" (int32) and "ElementId" (int64)
 *  name the element that each cell belongs to. The boundary of a volume also has "Side", as in
 *  grid.h, and "BoundaryId" (int32), the number of the side's name or -1.
 *
 *  Piece p of n has the elements with ids from p * count / n up to (p + 1) * count / n. Where
 *  n > 1, points carry "GlobalPointIds" and cells "GlobalCellIds", which are unique but not
 *  consecutive, and a point that pieces share is the same in each, bit for bit. */
#ifndef HCMAP_MESH_H
#define HCMAP_MESH_H

#include <hcmap/dataset.h>
#include <hcmap/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum hcmap_mesh_type {
  HCMAP_MESH_CONFORMING, /**< Linear cells without T-junctions. */
  HCMAP_MESH_ELEMENTS,   /**< One linear cell an element. */
  HCMAP_MESH_BEZIER,     /**< One exact cell an element. */
  HCMAP_MESH_BOUNDARY    /**< The outer surface only; a surface or a curve is its own. */
} hcmap_mesh_type;

typedef struct hcmap_mesh_options {
  size_t struct_size;
  hcmap_mesh_type type;
  /** For the conforming and boundary meshes. 0, the default: each element as finely as `accuracy`
   *  needs, within `cell_budget`. n: n pieces an edge. */
  int subdivisions;
  /** For each field of the model, whether to give its array. Null, the default: all. */
  const bool *fields;
  int piece;
  int piece_count; /**< Default: 1. */
  /** Layers of other pieces' elements to add, marked in "vtkGhostType". */
  int ghost_levels;
  hcmap_progress progress;
  /** Where a chosen field jumps by more than the mesh's accuracy, whether each side gets its own
   *  points. Default: true. Without them, the cells on one side have wrong values. */
  bool split_jumps;
  /** How far the cells may be from each field, as a share of its range; and an eighth of that from
   *  the shape, as a share of its diagonal. The field data "AccuracyReached" (float64) gives the
   *  bound that holds. Default: 2e-3. */
  double accuracy;
  int64_t cell_budget; /**< The cells of all pieces, beyond which none is split. Default: 250000. */
} hcmap_mesh_options;

HCMAP_API void hcmap_mesh_options_init(hcmap_mesh_options *options, size_t size);

HCMAP_API hcmap_status hcmap_mesh_extract(const hcmap_model *model,
                                          const hcmap_mesh_options *options, hcmap_dataset **mesh,
                                          hcmap_error *error);

typedef enum hcmap_lines {
  HCMAP_LINES_ELEMENTS,    /**< The edges of the mesh. */
  HCMAP_LINES_PATCHES,     /**< The edges of the patches. */
  HCMAP_LINES_CONTROL_NET, /**< The geometry's control net. */
  /** The outline of each hcmap_seam, with the cell arrays "SeamId" (int64), "Kind" (int32), "Glued"
   *  (uint8) and "Gap" (float64). Each piece has an equal run of them. */
  HCMAP_LINES_SEAMS
} hcmap_lines;

typedef struct hcmap_wireframe_options {
  size_t struct_size;
  hcmap_lines lines;
  const bool *fields; /**< As for a mesh. */
  int piece;
  int piece_count; /**< Default: 1. */
  hcmap_progress progress;
} hcmap_wireframe_options;

HCMAP_API void hcmap_wireframe_options_init(hcmap_wireframe_options *options, size_t size);

/** Gives polylines that follow the geometry, each line once. The control net has no fields. */
HCMAP_API hcmap_status hcmap_wireframe_extract(const hcmap_model *model,
                                               const hcmap_wireframe_options *options,
                                               hcmap_dataset **wireframe, hcmap_error *error);

#ifdef __cplusplus
}
#endif

#endif
