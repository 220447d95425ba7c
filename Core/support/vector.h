/* Vectors in space. */
#ifndef HC_SUPPORT_VECTOR_H
#define HC_SUPPORT_VECTOR_H

#include <math.h>
#include <stdbool.h>

typedef struct hc_vector {
  double x, y, z;
} hc_vector;

/* From 1 to 3 coordinates. */
static inline hc_vector hc_to_vector(const double *values, int count) {
  return (hc_vector){values[0], count > 1 ? values[1] : 0, count > 2 ? values[2] : 0};
}

static inline hc_vector hc_add(hc_vector a, hc_vector b) {
  return (hc_vector){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline hc_vector hc_subtract(hc_vector a, hc_vector b) {
  return (hc_vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline hc_vector hc_scale(double factor, hc_vector a) {
  return (hc_vector){factor * a.x, factor * a.y, factor * a.z};
}

static inline double hc_dot(hc_vector a, hc_vector b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline hc_vector hc_cross(hc_vector a, hc_vector b) {
  return (hc_vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double hc_length(hc_vector a) {
  return sqrt(hc_dot(a, a));
}

/* Zero stays zero. */
static inline hc_vector hc_unit(hc_vector a) {
  const double length = hc_length(a);
  return length > 0 ? hc_scale(1 / length, a) : a;
}

static inline hc_vector hc_between(hc_vector from, hc_vector to, double t) {
  return hc_add(from, hc_scale(t, hc_subtract(to, from)));
}

static inline double hc_distance(hc_vector a, hc_vector b) {
  return hc_length(hc_subtract(a, b));
}

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double hc_min(double a, double b) {
  return a < b ? a : b;
}

static inline double hc_max(double a, double b) {
  return a > b ? a : b;
}

static inline double hc_clamp(double a, double low, double high) {
  return hc_min(hc_max(a, low), high);
}

static inline double hc_coordinate(hc_vector a, int axis) {
  return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}

/* A box along the axes. */
typedef struct hc_extents {
  hc_vector low, high;
} hc_extents;

static inline hc_extents hc_no_extents(void) {
  return (hc_extents){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline void hc_enclose(hc_extents *box, hc_vector p) {
  box->low = (hc_vector){hc_min(box->low.x, p.x), hc_min(box->low.y, p.y), hc_min(box->low.z, p.z)};
  box->high =
      (hc_vector){hc_max(box->high.x, p.x), hc_max(box->high.y, p.y), hc_max(box->high.z, p.z)};
}

static inline void hc_enclose_box(hc_extents *box, const hc_extents *part) {
  box->low = (hc_vector){hc_min(box->low.x, part->low.x), hc_min(box->low.y, part->low.y),
                         hc_min(box->low.z, part->low.z)};
  box->high = (hc_vector){hc_max(box->high.x, part->high.x), hc_max(box->high.y, part->high.y),
                          hc_max(box->high.z, part->high.z)};
}

static inline hc_extents hc_inflate(hc_extents box, double margin) {
  const hc_vector all = {margin, margin, margin};
  return (hc_extents){hc_subtract(box.low, all), hc_add(box.high, all)};
}

static inline bool hc_extents_meet(const hc_extents *a, const hc_extents *b) {
  return a->low.x <= b->high.x && b->low.x <= a->high.x && a->low.y <= b->high.y &&
         b->low.y <= a->high.y && a->low.z <= b->high.z && b->low.z <= a->high.z;
}

static inline double hc_distance_to_segment(hc_vector point, hc_vector from, hc_vector to) {
  const hc_vector along = hc_subtract(to, from);
  const double t = hc_dot(hc_subtract(point, from), along) / hc_dot(along, along);
  return hc_distance(point, hc_add(from, hc_scale(t > 0 ? hc_min(t, 1) : 0, along)));
}

#endif
