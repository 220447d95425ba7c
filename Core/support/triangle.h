/* Triangles in space. */
#ifndef HC_SUPPORT_TRIANGLE_H
#define HC_SUPPORT_TRIANGLE_H

#include "support/vector.h"

#include <stdint.h>

typedef struct hc_triangle {
  hc_vector at[3];
  int64_t point[3]; /* the corners' numbers, which tell what two triangles share */
} hc_triangle;

/* As long as twice the area. */
static inline hc_vector hc_triangle_normal(const hc_triangle *triangle) {
  const hc_vector *at = triangle->at;
  return hc_cross(hc_subtract(at[1], at[0]), hc_subtract(at[2], at[0]));
}

static inline hc_extents hc_triangle_extents(const hc_triangle *triangle) {
  hc_extents box = {triangle->at[0], triangle->at[0]};
  hc_enclose(&box, triangle->at[1]);
  hc_enclose(&box, triangle->at[2]);
  return box;
}

/* The sine of its least angle. */
static inline double hc_triangle_least_sine(const hc_triangle *triangle) {
  double squares[3];
  for (int i = 0; i < 3; i++) {
    const hc_vector edge = hc_subtract(triangle->at[(i + 1) % 3], triangle->at[i]);
    squares[i] = hc_dot(edge, edge);
  }
  const double product =
      hc_max(squares[0] * hc_max(squares[1], squares[2]), squares[1] * squares[2]);
  const hc_vector normal = hc_triangle_normal(triangle);
  return product > 0 ? sqrt(hc_dot(normal, normal) / product) : 0;
}

/* Corners may coincide. */
double hc_triangle_distance(const hc_triangle *triangle, hc_vector point);

/* Whether they meet in more than the corners that they share. What is within `rounding` of a plane
 * lies in it. Two in one plane count only if they are folded onto each other at an edge. */
bool hc_triangles_cross(const hc_triangle *a, const hc_triangle *b, double rounding);

#endif
