/* Adding a polygon to a surface, whole or as triangles. The surface has room for it. */
#ifndef HC_LEVELSET_POLYGON_H
#define HC_LEVELSET_POLYGON_H

#include "levelset/surface.h"

typedef struct hc_corner {
  int64_t point;
  /* The borders that it lies on, a bit for each. A diagonal along a border would be a neighbour's
   * too, or have no area beside it. */
  unsigned borders;
  int32_t edge; /* of the outline: the one that it lies on or at the tail of; -1 if none */
} hc_corner;

typedef struct hc_polygon {
  hc_output_cell facet; /* whose size is the number of corners */
  const hc_corner *corners;
  bool reversed;
} hc_polygon;

void hc_polygon_add_whole(const hc_polygon *polygon, hc_surface *surface);

/* Uses short diagonals. Adds nothing and returns false if only diagonals along a border are left,
 * or if it has too many corners. */
bool hc_polygon_add_triangles(const hc_polygon *polygon, hc_surface *surface);

/* The loop of a plain cube, which has no dent and no diagonal along a border. Its `points`, which
 * are used up, and their number stand for the polygon's. */
void hc_polygon_add_convex(const hc_polygon *polygon, int64_t points[6], int size, bool triangulate,
                           hc_surface *surface);

void hc_polygon_add_fan(const hc_polygon *polygon, int64_t centre, hc_surface *surface);

#endif
