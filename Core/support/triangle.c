#include "support/triangle.h"

double hc_triangle_distance(const hc_triangle *triangle, hc_vector point) {
  const hc_vector *corner = triangle->at;
  const hc_vector normal = hc_triangle_normal(triangle);
  double to_rim = INFINITY; /* of the edges that it lies beyond */
  for (int i = 0; i < 3; i++) {
    const hc_vector from = corner[i];
    const hc_vector to = corner[(i + 1) % 3];
    if (!(hc_dot(normal, hc_cross(hc_subtract(to, from), hc_subtract(point, from))) > 0))
      to_rim = hc_min(to_rim, hc_distance_to_segment(point, from, to));
  }
  return isinf(to_rim) ? fabs(hc_dot(normal, hc_subtract(point, corner[0]))) / hc_length(normal)
                       : to_rim;
}

static bool has_point(const hc_triangle *triangle, int64_t point) {
  return triangle->point[0] == point || triangle->point[1] == point || triangle->point[2] == point;
}

/* For a point in its plane. */
static bool covers(const hc_triangle *triangle, hc_vector normal, hc_vector point,
                   double rounding) {
  for (int i = 0; i < 3; i++) {
    const hc_vector edge = hc_subtract(triangle->at[(i + 1) % 3], triangle->at[i]);
    if (hc_dot(normal, hc_cross(edge, hc_subtract(point, triangle->at[i]))) <
        -rounding * hc_length(edge))
      return false;
  }
  return true;
}

/* Whether one of its edges that has no end in the other triangle goes through that. */
static bool pierces(const hc_triangle *triangle, const hc_triangle *other, double rounding) {
  const hc_vector normal = hc_unit(hc_triangle_normal(other));
  double height[3];
  for (int i = 0; i < 3; i++)
    height[i] = has_point(other, triangle->point[i])
                    ? 0
                    : hc_dot(normal, hc_subtract(triangle->at[i], other->at[0]));
  for (int i = 0, j = 2; i < 3; j = i++)
    if (hc_min(height[i], height[j]) < -rounding && hc_max(height[i], height[j]) > rounding &&
        covers(other, normal,
               hc_between(triangle->at[i], triangle->at[j], height[i] / (height[i] - height[j])),
               rounding))
      return true;
  return false;
}

bool hc_triangles_cross(const hc_triangle *a, const hc_triangle *b, double rounding) {
  int shared = 0;
  int own = 0;
  for (int i = 0; i < 3; i++)
    if (has_point(b, a->point[i]))
      shared++;
    else
      own = i;
  if (shared < 2)
    return pierces(a, b, rounding) || pierces(b, a, rounding);
  const hc_vector normal = hc_triangle_normal(b);
  return hc_dot(normal, hc_triangle_normal(a)) < 0 &&
         fabs(hc_dot(hc_unit(normal), hc_subtract(a->at[own], b->at[0]))) <= rounding;
}
