/** Questions that are answered on the splines themselves. docs/measuring.md says what holds. */
#ifndef HCMAP_MEASURE_H
#define HCMAP_MEASURE_H

#include <hcmap/dataset.h>
#include <hcmap/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hcmap_probe_options {
  size_t struct_size;
  /** How far a point may be from the model, as a share of the diagonal of its bounding box. The
   *  nearest point of the model stands for it. Default: 1e-9. */
  double tolerance;
  const bool *fields; /**< Which fields to evaluate. Null, the default: all. */
  bool as_line;       /**< Whether to join the points by a polyline, and give their "arc_length". */
  hcmap_progress progress;
} hcmap_probe_options;

HCMAP_API void hcmap_probe_options_init(hcmap_probe_options *options, size_t size);

/** Inverts the geometry. `points` has the shape [count][3], `patches` [count] and `parameters`
 *  [count][dimension]. A point outside gets the patch -1, and NaN. */
HCMAP_API hcmap_status hcmap_model_locate(const hcmap_model *model,
                                          const hcmap_probe_options *options, int64_t count,
                                          const double *points, int32_t *patches,
                                          double *parameters, hcmap_error *error);

/** The same points with the fields, which are NaN outside, and "vtkValidPointMask" (uint8), which
 * is 0 there. */
HCMAP_API hcmap_status hcmap_probe_extract(const hcmap_model *model,
                                           const hcmap_probe_options *options, int64_t count,
                                           const double *points, hcmap_dataset **samples,
                                           hcmap_error *error);

/** Two vertices, where a component of a field, or HCMAP_MAGNITUDE, is least and greatest. Their
 *  arrays are "Value", "Patch", "Parameters" and "Bound", which no value passes. If that is further
 *  from the value than 1e-9 of the range, a warning says so. */
HCMAP_API hcmap_status hcmap_extrema_extract(const hcmap_model *model, int field, int component,
                                             hcmap_dataset **extrema, hcmap_error *error);

typedef enum hcmap_region {
  HCMAP_REGION_DOMAIN,
  HCMAP_REGION_BOUNDARY,
  HCMAP_REGION_ABOVE, /**< Where a field is at least a value. */
  HCMAP_REGION_BELOW, /**< The rest of the domain. */
  HCMAP_REGION_LEVEL_SET
} hcmap_region;

typedef struct hcmap_integral_options {
  size_t struct_size;
  hcmap_region region;
  int field; /**< With `value`, for the last three regions. A vector counts by its magnitude. */
  double value;
  /** A formula to integrate, or null. On the boundary `normal` points outwards, and on a level set
   *  towards the higher values. */
  const char *function;
  const bool *fields; /**< Which fields to integrate. Null, the default: all. */
  /** The error allowed, as a share of the integral of the absolute value. Default: 1e-8. */
  double tolerance;
  /** For HCMAP_REGION_BOUNDARY, the name of a part of it. Null or empty: all. */
  const char *boundary_name;
  int piece;       /**< The integrals over the pieces of mesh.h add up to the whole. */
  int piece_count; /**< Default: 1. */
  hcmap_progress progress;
} hcmap_integral_options;

HCMAP_API void hcmap_integral_options_init(hcmap_integral_options *options, size_t size);

/** One vertex, whose point arrays are the integrals of the fields. Its cell array is that of the
 *  function, "Integral", or without one the region's "Volume", "Area", "Length" or "Count". A
 *  warning gives the estimate of any error beyond the tolerance. */
HCMAP_API hcmap_status hcmap_integral_extract(const hcmap_model *model,
                                              const hcmap_integral_options *options,
                                              hcmap_dataset **integrals, hcmap_error *error);

#ifdef __cplusplus
}
#endif

#endif
