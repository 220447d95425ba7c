/* Splines as files state them: what the reader hands over, before anything is built from it. */
#ifndef HC_SPLINE_SOURCE_H
#define HC_SPLINE_SOURCE_H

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

/* As written: it may be empty, unaligned or out of range. */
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

/* A MultiPatch, a MultiBasis, or a file's loose patches of one dimension. Patches of a geometry may
 * differ in their number of components; missing ones are 0. */
typedef struct hc_object {
  hc_origin origin;
  int path_index; /* which of the caller's paths led to it */
  char *label;    /* null if it has none */
  bool has_id;
  int64_t id;
  bool is_field; /* the file says so, as splinepy's NAME.fields.xml does */
  bool is_loose; /* no MultiPatch or MultiBasis lists its patches */
  int dimension;
  HC_LIST(hc_patch_source) patches;
  HC_LIST(hc_listed_interface) interfaces;
  HC_LIST(hc_patch_side) boundary;
} hc_object;

/* The objects of all files, in the order read. Starts as {0}. */
typedef struct hc_catalogue {
  HC_LIST(char *) files;
  HC_LIST(hc_object) objects;
} hc_catalogue;

void hc_patch_source_free(hc_patch_source *patch, int dimension);
void hc_object_free(hc_object *object);
void hc_catalogue_free(hc_catalogue *catalogue);

#endif
