/** Level sets and slices that are watertight by construction.
 *
 *  A volume gives polygons that face the higher values, a surface gives two-point lines with the
 *  higher values on their left, and a curve gives points. The contour value itself counts as
 *  above it. docs/level-sets.md says what is guaranteed.
 *
 *  Point data  the fields; "Normals" on polygons from HCMAP_METHOD_EXACT
 *  Cell data   "Patch", "Level" and "ElementId", as for a mesh; "ValueIndex" (int32), the place of
 *              the cell's value in `values`; with a cap, "Cap" (uint8), 1 on the cap's cells;
 *              if the field jumps or a glued seam is not in the map, "Jump" (uint8), 1 on walls
 *  Field data  "FieldEvaluations" and "PositionEvaluations" (int64)
 *  Pieces are those of mesh.h, and their points carry "GlobalPointIds". */
#ifndef HCMAP_LEVEL_SET_H
#define HCMAP_LEVEL_SET_H

#include <hcmap/dataset.h>
#include <hcmap/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum hcmap_method {
  HCMAP_METHOD_EXACT, /**< On the true spline, to `tolerance`. */
  HCMAP_METHOD_LINEAR /**< The paper's: linear along the mesh's own edges. */
} hcmap_method;

typedef enum hcmap_search {
  HCMAP_SEARCH_ALL,
  HCMAP_SEARCH_SEED /**< Only the component nearest `seed`. */
} hcmap_search;

/** A cap closes a solid with the domain's boundary, and its polygons face outwards. On a surface
 *  the result is the filled region. */
typedef enum hcmap_cap {
  HCMAP_CAP_NONE,
  HCMAP_CAP_ABOVE, /**< The solid where the field is at least the value. */
  HCMAP_CAP_BELOW  /**< The rest of the domain. */
} hcmap_cap;

typedef struct hcmap_level_set_options {
  size_t struct_size;
  int field;            /**< Default: 0, the first. */
  int component;        /**< Default: HCMAP_MAGNITUDE. */
  const double *values; /**< The contour values. */
  int value_count;
  hcmap_method method;
  hcmap_search search;
  double seed[3];
  /** How far a facet may be from the true surface, as a share of the diagonal of the model's
   *  bounding box. Default: 1e-3. */
  double tolerance;
  hcmap_cap cap;
  bool triangulate;   /**< Default: true. False gives one polygon for each loop round a cell. */
  const bool *fields; /**< Which fields to evaluate at the points. Null, the default: all. */
  int piece;
  int piece_count; /**< Default: 1. */
  hcmap_progress progress;
  /** Whether HCMAP_METHOD_EXACT also refines until `fields`, interpolated over the facets, are
   *  within 0.2% of their ranges. */
  bool resolve_fields;
  /** Whether HCMAP_METHOD_EXACT gives fewer triangles, of a shape that is fit for a mesher. */
  bool remesh;
  /** With `remesh`, the longest edge, as a share of the diagonal. Default: 0, for no limit. */
  double edge_length;
  /** Whether the pieces share out the elements that the level set may cross, instead of all. Their
   *  sizes are then alike, but they are no longer those of a mesh. */
  bool balance;
} hcmap_level_set_options;

HCMAP_API void hcmap_level_set_options_init(hcmap_level_set_options *options, size_t size);

/** The result is the same from run to run, and for any number of threads. */
HCMAP_API hcmap_status hcmap_level_set_extract(const hcmap_model *model,
                                               const hcmap_level_set_options *options,
                                               hcmap_dataset **level_set, hcmap_error *error);

typedef struct hcmap_slice_options {
  size_t struct_size;
  double origin[3];
  double normal[3]; /**< Default: along x. */
  hcmap_cap cap;    /**< HCMAP_CAP_ABOVE keeps the side that the normal points to. */
  /** The rest are as for a level set. */
  double tolerance;
  const bool *fields;
  int piece;
  int piece_count;
  hcmap_progress progress;
  bool remesh;
  double edge_length;
  bool balance;
} hcmap_slice_options;

HCMAP_API void hcmap_slice_options_init(hcmap_slice_options *options, size_t size);

/** The exact level set of the height above a plane, with its fields resolved. */
HCMAP_API hcmap_status hcmap_slice_extract(const hcmap_model *model,
                                           const hcmap_slice_options *options,
                                           hcmap_dataset **slice, hcmap_error *error);

#ifdef __cplusplus
}
#endif

#endif
