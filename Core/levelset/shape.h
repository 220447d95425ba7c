/* The size of a cell in space, and how far it is from straight, from its control points. */
#ifndef HC_LEVELSET_SHAPE_H
#define HC_LEVELSET_SHAPE_H

#include "levelset/probe.h"

/* Lasts until the probe next looks at the geometry. */
typedef struct hc_shape {
  hc_probe *probe;
  bool smooth; /* false if a knot of the geometry runs through it; then only the sizes hold */
  double diameter;
  hc_vector edge[3]; /* the mean edge along each axis */
  hc_bezier piece;
} hc_shape;

hc_shape hc_shape_of(hc_probe *probe, const hc_box *box);

/* Its length along the axis on which that is least. */
double hc_shape_thickness(const hc_shape *shape);

/* No mean of its points is further than this from the point at a mean of their parameters. */
double hc_shape_curvature(const hc_shape *shape);

/* Whether flat facets stay within `tolerance` of one side of a volume, or of the whole of a surface
 * or curve if `side` is -1, and straight lines within `tolerance` of the edges there. */
bool hc_shape_is_flat(const hc_shape *shape, int side, double tolerance);

#endif
