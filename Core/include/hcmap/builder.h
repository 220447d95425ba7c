/** Splines from arrays and from functions, models from those, and the way back. */
#ifndef HCMAP_BUILDER_H
#define HCMAP_BUILDER_H

#include <hcmap/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One patch: a B-spline, NURBS, HB or THB spline. It never changes. */
typedef struct hcmap_spline hcmap_spline;

/** A knot vector in full, repeats included. */
typedef struct hcmap_knots {
  int64_t count;
  const double *values;
} hcmap_knots;

typedef struct hcmap_spline_arrays {
  size_t struct_size;
  int dimension; /**< The number of parameters, 1 to 3. */
  int degrees[3];
  /** Along such an axis the knots run on past both ends, and the functions that wrap round have no
   *  coefficients of their own. */
  bool periodic[3];
  /** Default: 1, and then each level halves the spans of the one before. Otherwise all levels. */
  int knot_levels;
  const hcmap_knots *knots; /**< [knot_levels][dimension] */
  int64_t leaf_count;
  /** The elements, in any order and of patch 0. Their indices count the spans that are not empty.
   *  Null: those of level 0. */
  const hcmap_cell *leaves;
  bool truncated; /**< THB rather than HB. Default: true. */
  int components; /**< Default: 1. */
  int64_t function_count;
  /** [function_count][components], not multiplied by the weights. The active functions come level
   *  by level, and within a level with the first axis fastest. */
  const double *coefficients;
  const double *weights; /**< [function_count], or null. */
} hcmap_spline_arrays;

HCMAP_API void hcmap_spline_arrays_init(hcmap_spline_arrays *arrays, size_t size);

/** Copies the arrays, and checks them as a file's. A wrong count is told with the right one. */
HCMAP_API hcmap_status hcmap_spline_create(const hcmap_spline_arrays *arrays, hcmap_spline **spline,
                                           hcmap_error *error);
HCMAP_API void hcmap_spline_destroy(hcmap_spline **spline);

/** They last as long as the spline. Later releases may add members. */
HCMAP_API const hcmap_spline_arrays *hcmap_spline_get_arrays(const hcmap_spline *spline);

/** A request for the values of a function. */
typedef struct hcmap_samples {
  int64_t count;
  const double *parameters; /**< [count][dimension] */
  double *values;           /**< [count][components], to be filled. */
} hcmap_samples;

/** A function of the parameters. It is called on the calling thread. */
typedef struct hcmap_function {
  bool (*evaluate)(const hcmap_samples *samples, void *user); /**< Returns false to cancel. */
  void *user;
} hcmap_function;

/** The THB spline of a function of `space->components` components, by the local quasi-interpolant
 *  of Speleers and Manni, which reproduces every spline of the space. It takes degree + 1 values
 *  along each axis of each element. `space` has no coefficients and no weights. */
HCMAP_API hcmap_status hcmap_spline_fit(const hcmap_spline_arrays *space,
                                        const hcmap_function *function, hcmap_spline **spline,
                                        hcmap_error *error);

typedef struct hcmap_named_splines {
  const char *name;
  const hcmap_spline *const *patches; /**< [patch_count] */
} hcmap_named_splines;

/** A model, as hcmap_model_read would make it of a file with these splines and no topology. It does
 *  not refer to them. `geometry` has the shape [patch_count]; if it is null, the fields are shown
 *  over their parameters. `options->geometry` gives it a name other than "geometry". */
HCMAP_API hcmap_status hcmap_model_from_splines(int32_t patch_count,
                                                const hcmap_spline *const *geometry,
                                                int field_count, const hcmap_named_splines *fields,
                                                const hcmap_read_options *options,
                                                hcmap_model **model, hcmap_error *error);

/** One patch of a field or of HCMAP_GEOMETRY. A derived field or a warp is refused unless it lies
 *  in the space of one of the splines that it is made of, as a weighted sum of them may. */
HCMAP_API hcmap_status hcmap_model_spline(const hcmap_model *model, int field, int32_t patch,
                                          hcmap_spline **spline, hcmap_error *error);

typedef struct hcmap_save_options {
  size_t struct_size;
  const bool *fields; /**< Whether to write each field. Null: all. */
  hcmap_progress progress;
} hcmap_save_options;

HCMAP_API void hcmap_save_options_init(hcmap_save_options *options, size_t size);

/** Writes G+Smo's XML, gzipped if `path` ends in ".gz". The file appears whole or not at all. What
 *  the format cannot hold is refused by name. */
HCMAP_API hcmap_status hcmap_model_save(const hcmap_model *model, const char *path,
                                        const hcmap_save_options *options, hcmap_error *error);
/** The same as a string, to be released by hcmap_free. */
HCMAP_API hcmap_status hcmap_model_to_xml(const hcmap_model *model,
                                          const hcmap_save_options *options, char **text,
                                          hcmap_error *error);

#ifdef __cplusplus
}
#endif

#endif
