/* Splines as files state them: what the reader hands over, before anything is built from it. */
#ifndef HC_SOURCE_SOURCE_H
#define HC_SOURCE_SOURCE_H

#include "support/memory.h"

#include <hcmap/grid.h>

/* Where a thing stands, for messages that begin "file:line: ". */
typedef struct hc_origin {
  const char *file; /* owned by the catalogue */
  long line;
} hc_origin;

/* Finite and never decreasing, with at least one span in the domain. */
typedef struct hc_knot_vector {
  hc_origin origin;
  int degree;
  bool periodic;
  int64_t count;
  double *knots;
} hc_knot_vector;

/* As written: it may be empty, unaligned or out of range. spline/boxes.c gives its meaning. */
typedef struct hc_refinement_box {
  long line;
  int64_t level;
  int64_t low[3], high[3];
} hc_refinement_box;

/* Finite numbers. Whether there are enough is known only once the basis is built. */
typedef struct hc_numbers {
  hc_origin origin;
  int64_t count;
  double *values;
  bool count_is_exact; /* base64, where a surplus is an error too */
} hc_numbers;

typedef enum hc_hierarchy_kind { HC_TENSOR, HC_HIERARCHICAL, HC_TRUNCATED } hc_hierarchy_kind;

typedef struct hc_patch_source {
  hc_origin origin;
  hc_hierarchy_kind kind;
  bool manual_levels;
  int level_count;         /* 1 unless the levels are manual */
  hc_knot_vector *vectors; /* [level_count][dimension] */
  HC_LIST(hc_refinement_box) boxes;
  bool boxes_count_spans; /* they count twice the spans of the level before, even a manual one */
  bool rational;
  hc_numbers weights; /* positive, as far as the basis uses them */
  int components;     /* 0 for a bare basis */
  bool by_coordinate; /* all first components come first, then all second ones */
  hc_numbers coefs;
} hc_patch_source;

/* An interface that a file lists, between patch positions and sides that exist. */
typedef struct hc_listed_interface {
  hcmap_interface interface;
  bool has_orientation; /* false in the old short layout */
  long line;
} hc_listed_interface;

typedef struct hc_patch_side {
  int32_t patch;
  int32_t side; /* from 0 */
} hc_patch_side;

typedef HC_LIST(hc_patch_side) hc_patch_sides;

/* A named part of the boundary. */
typedef struct hc_boundary {
  char *name;
  hc_patch_sides sides;
} hc_boundary;

typedef HC_LIST(hc_boundary) hc_boundaries;

/* The one of that name, which is added if there is none. Null if memory is out. */
hc_boundary *hc_boundary_named(hc_boundaries *boundaries, const char *name);
/* False if memory is out; free the copy in either case. */
bool hc_boundaries_copy(const hc_boundaries *boundaries, hc_boundaries *copy);
void hc_boundaries_free(hc_boundaries *boundaries);

/* A MultiPatch, a MultiBasis, or a file's loose patches of one dimension. Patches of a geometry may
 * differ in their number of components; missing ones are 0. */
typedef struct hc_object {
  hc_origin origin;
  int path_index; /* which of the caller's paths led to it */
  char *label;    /* null if it has none */
  bool has_id;
  int64_t id;
  bool is_field;  /* the file says so, as splinepy's NAME.fields.xml does */
  bool is_loose;  /* no MultiPatch or MultiBasis lists its patches */
  bool is_matrix; /* its coefficients stood apart from its bases */
  bool changes;   /* from one time step to the next */
  double time;    /* of the include that led to it; 0 if none gives one */
  int dimension;
  HC_LIST(hc_patch_source) patches;
  HC_LIST(hc_listed_interface) interfaces;
  hc_patch_sides boundary;
  hc_boundaries named;    /* parts of that */
  hc_patch_sides contact; /* sides that touch others and are not joined to them */
} hc_object;

enum { HC_TRIPLE = 3 };

/* A Matrix or a SparseMatrix, which may turn out to hold coefficients. */
typedef struct hc_matrix {
  hc_object heading; /* what an object made of it would start as */
  bool is_sparse;
  int64_t rows, columns;
  hc_numbers numbers; /* row by row, or triples of row, column and value */
  char *fault;        /* why the numbers are of no use; null if they are */
} hc_matrix;

/* What is said of one that fits nothing, given its rows. */
#define HC_STRAY_MATRIX                                                                            \
  "a Matrix of %" PRId64                                                                           \
  " rows fits no basis. A solver's vector lacks its fixed unknowns, so it cannot be shown; save "  \
  "the solution as a MultiPatch, from constructSolution or extract"

/* A formula in x, y and z, such as an exact solution. */
typedef struct hc_function_source {
  hc_origin origin;
  char *name, *text;
  bool has_components; /* which the text lists as vector(a, b) */
} hc_function_source;

typedef HC_LIST(hc_function_source) hc_function_sources;

void hc_function_sources_free(hc_function_sources *functions);

/* The objects of all files, in the order read. Starts as {0}. */
typedef struct hc_catalogue {
  HC_LIST(char *) files;
  HC_LIST(hc_object) objects;
  HC_LIST(hc_matrix) matrices;
  hc_function_sources functions;
  const hc_matrix *stray_matrix; /* the first that fits no basis */
} hc_catalogue;

/* The most that a patch has; 0 for bare bases. */
int hc_object_components(const hc_object *object);

/* Copies all but the coefficients. False if memory is out; free the copy in either case. */
bool hc_patch_copy_basis(const hc_patch_source *patch, int dimension, hc_patch_source *copy);

/* The same for each of its patches. The copy has nothing else, and no origin. */
bool hc_object_copy_bases(const hc_object *object, hc_object *copy);

void hc_patch_source_free(hc_patch_source *patch, int dimension);
void hc_object_free(hc_object *object);
void hc_catalogue_free(hc_catalogue *catalogue);

#endif
