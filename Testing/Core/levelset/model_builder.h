/* Models made from formulas. */
#ifndef HC_TESTING_MODEL_BUILDER_H
#define HC_TESTING_MODEL_BUILDER_H

#include "inspection.h"

typedef struct recipe {
  int dimension;
  int patches;
  /* The position at a point of a patch's unit box: a polynomial of `shape_degree` along each axis.
   */
  hc_vector (*shape)(int patch, const double u[3]);
  int shape_degree;
  /* The field "f", which must make a polynomial of `field_degree` on each patch. Null gives it
   * random coefficients on the mesh instead, with no regard for the neighbouring patches. */
  void (*field)(hc_vector x, double *values);
  int field_degree;
  int components; /* 0 means 1 */
  /* If not null, "f" is the quotient of `field` and this. */
  void (*weight)(hc_vector x, double *value);

  int spans;       /* of level 0 along each axis; 0 means 1 */
  int field_spans; /* if not 0, a random "f" is a tensor spline of so many, apart from the mesh */
  int boxes;       /* random ones in each patch, of up to three levels */
  bool tumbled;    /* whether each patch's axes are permuted and reversed at random */
  bool is_whole;   /* whether random coefficients are -1, 0 or 1 */
  bool is_broken;  /* whether a random "f" may jump at every knot of level 0 */
  int extra_spans; /* the most that each axis of each patch has beyond `spans`, at random */
  double seam_tolerance;
  uint64_t seed;
} recipe;

hcmap_model *make_model(recipe how);

/* Shapes. */

/* Unit boxes, two along each axis in turn; of degree 1. */
hc_vector blocks(int patch, const double u[3]);
/* Rhombi round the z axis, of degree 1; all the patches there must be. */
hc_vector star_of_3(int patch, const double u[3]);
hc_vector star_of_5(int patch, const double u[3]);
/* A disc or column round the z axis, in two patches that share two sides; of degree 2. */
hc_vector doublet(int patch, const double u[3]);
/* A ring round the z axis in two patches, or in one that meets itself; of degree 3 and 4. */
hc_vector ring_of_2(int patch, const double u[3]);
hc_vector ring_of_1(int patch, const double u[3]);
/* Up to four quarters of a disc or column, each with a side collapsed to the z axis; of degree 2.
 */
hc_vector wedges(int patch, const double u[3]);

#endif
