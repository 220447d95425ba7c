/* The size of a cell in space, and how far it is from straight, from its control points. */
#ifndef HC_LEVELSET_HULL_H
#define HC_LEVELSET_HULL_H

#include "levelset/evaluator.h"

/* Lasts until the evaluator next looks at the geometry. */
typedef struct hc_hull {
  hc_evaluator *evaluator;
  bool smooth; /* false if a knot of the geometry runs through it; then only the sizes hold */
  double diameter;
  hc_vector edge[3]; /* the mean edge along each axis */
  hc_bezier piece;
  double bend; /* an affine or a warped shape has no piece, but is within this of affine; else
                  negative */
} hc_hull;

hc_hull hc_hull_of(hc_evaluator *evaluator, const hc_box *box);

/* Its length along the axis on which that is least. */
double hc_hull_thickness(const hc_hull *hull);

/* No mean of its points is further than this from the point at a mean of their parameters. */
double hc_hull_curvature(const hc_hull *hull);

/* Whether flat facets stay within `tolerance` of one side of a volume, or of the whole of a surface
 * or curve if `side` is -1, and straight lines within `tolerance` of the edges there. */
bool hc_hull_is_flat(const hc_hull *hull, int side, double tolerance);

#endif
