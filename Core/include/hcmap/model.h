/** A model: one geometry, its fields, and the hierarchical mesh that they live on.
 *
 *  Strings and maps that a model hands out last as long as the model. */
#ifndef HCMAP_MODEL_H
#define HCMAP_MODEL_H

#include <hcmap/map.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hcmap_model hcmap_model;

/** In place of a field's number: the geometry. */
#define HCMAP_GEOMETRY (-1)
/** In place of a component's number: a vector's length, or a scalar as it is. */
#define HCMAP_MAGNITUDE (-1)

typedef struct hcmap_read_options {
  size_t struct_size;
  /** The name of the object that is the shape. Null or empty: the one whose name or form says so,
   *  else the first that can be, with a warning. */
  const char *geometry;
  /** Whether to glue sides that coincide though no interface is listed for them. Default: true. */
  bool find_interfaces;
  hcmap_progress progress;
  /** The widest gap between sides that is still glued, as a share of the diagonal of the model's
   *  bounding box. Default: 0, which allows for rounding alone. */
  double seam_tolerance;
} hcmap_read_options;

HCMAP_API void hcmap_read_options_init(hcmap_read_options *options, size_t size);

/** Whether the start of a file looks like G+Smo's XML. Quick, and no promise that it will read. */
HCMAP_API bool hcmap_can_read(const char *path);

/** Reads one or more `.xml` or `.xml.gz` files into one model. */
HCMAP_API hcmap_status hcmap_model_read(const char *const *paths, int path_count,
                                        const hcmap_read_options *options, hcmap_model **model,
                                        hcmap_error *error);

/** A file, or the content of one. */
typedef struct hcmap_input {
  const char *path;    /**< With `content`, only what messages, names and includes go by. */
  const char *content; /**< XML that is not compressed; null to read the file. */
  size_t size;
} hcmap_input;

/** As hcmap_model_read, of files that may be in memory. */
HCMAP_API hcmap_status hcmap_model_read_inputs(const hcmap_input *inputs, int input_count,
                                               const hcmap_read_options *options,
                                               hcmap_model **model, hcmap_error *error);
HCMAP_API void hcmap_model_destroy(hcmap_model **model);

/** What was odd about the files, a sentence each. Null beyond the count. */
HCMAP_API int hcmap_model_warning_count(const hcmap_model *model);
HCMAP_API const char *hcmap_model_warning(const hcmap_model *model, int index);

/** The number of parameters, 1 to 3. */
HCMAP_API int hcmap_model_dimension(const hcmap_model *model);
HCMAP_API int32_t hcmap_model_patch_count(const hcmap_model *model);
HCMAP_API int hcmap_model_level_count(const hcmap_model *model);
/** The elements of one level, or of all if `level` is negative. */
HCMAP_API int64_t hcmap_model_element_count(const hcmap_model *model, int level);
HCMAP_API const hcmap_map *hcmap_model_map(const hcmap_model *model);
/** The geometry's bounding box: xmin, xmax, ymin, ymax, zmin, zmax. */
HCMAP_API void hcmap_model_bounds(const hcmap_model *model, double bounds[6]);
/** A patch's parameter range: low and high for each axis, 0 beyond the dimension. */
HCMAP_API hcmap_status hcmap_model_domain(const hcmap_model *model, int32_t patch, double domain[6],
                                          hcmap_error *error);

/** How two sides meet. Where several hold, the last of them. */
typedef enum hcmap_seam_kind {
  HCMAP_SEAM_MATCHING,       /**< Whole sides, point for point. Only these are in the map. */
  HCMAP_SEAM_OTHER_KNOTS,    /**< The same, but the mesh has other knots on each. */
  HCMAP_SEAM_REPARAMETRISED, /**< Whole sides that run at different speeds. */
  HCMAP_SEAM_PARTIAL,        /**< A part of one side, or of both. */
  HCMAP_SEAM_GAP             /**< Further apart than rounding explains. */
} hcmap_seam_kind;

/** A place where two sides lie on each other, or nearly do. Later releases may add members. */
typedef struct hcmap_seam {
  int32_t patch[2];
  int32_t side[2]; /**< As in grid.h. */
  hcmap_seam_kind kind;
  double gap; /**< The widest that samples show, as a distance. */
  bool glued;
  const char *reason; /**< Why it is not glued; null if it is. */
} hcmap_seam;

/** Null beyond the count. A seam lasts as long as the model. */
HCMAP_API int64_t hcmap_model_seam_count(const hcmap_model *model);
HCMAP_API const hcmap_seam *hcmap_model_seam(const hcmap_model *model, int64_t index);

/** The names of the geometry's `<boundary>` lists, by their "BoundaryId". Null beyond the count. */
HCMAP_API int hcmap_model_boundary_count(const hcmap_model *model);
HCMAP_API const char *hcmap_model_boundary_name(const hcmap_model *model, int index);

/** The names that `hcmap_read_options.geometry` accepts for these files. */
HCMAP_API int hcmap_model_geometry_choice_count(const hcmap_model *model);
HCMAP_API const char *hcmap_model_geometry_choice(const hcmap_model *model, int index);

HCMAP_API int hcmap_model_field_count(const hcmap_model *model);
/** A field's label, else its file, else its id; unique in the model, and UTF-8. HCMAP_GEOMETRY
 *  gives the geometry's name. Null if there is no such field. */
HCMAP_API const char *hcmap_model_field_name(const hcmap_model *model, int field);
/** The number of components of a field or of HCMAP_GEOMETRY; 0 if there is no such field. */
HCMAP_API int hcmap_model_field_components(const hcmap_model *model, int field);
/** A field's number, from its name. Null or empty: the first field. The error lists the names. */
HCMAP_API hcmap_status hcmap_model_find_field(const hcmap_model *model, const char *name,
                                              int *field, hcmap_error *error);
/** Bounds, close but not always attained, on one component of a field or on HCMAP_MAGNITUDE. */
HCMAP_API hcmap_status hcmap_model_field_range(const hcmap_model *model, int field, int component,
                                               double range[2], hcmap_error *error);

/** Evaluates a field or HCMAP_GEOMETRY. `parameters` has the shape [count][dimension], in the
 *  patch's own knot range, and `values` [count][components]. Points outside are an error. */
HCMAP_API hcmap_status hcmap_model_evaluate(const hcmap_model *model, int field, int32_t patch,
                                            int64_t count, const double *parameters, double *values,
                                            hcmap_error *error);

#ifdef __cplusplus
}
#endif

#endif
