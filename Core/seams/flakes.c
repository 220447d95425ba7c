#include "seams/flakes.h"

#include "seams/samples.h"
#include "support/interval.h"

enum {
  MOST_HALVINGS = 10,
  MOST_SPANS = 8,    /* of the geometry, that four samples speak for */
  MOST_PER_SPAN = 16 /* a polynomial turns only so often */
};

/* The cosine of the angle by which a flake's steps may differ, and how far that lets it bulge
 * between its samples, as a share of its size. */
static const double straight = 0.9;
static const double bulge = 0.05;

static hc_vector step_of(const hc_flake *flake, int k, int i, int j) {
  return hc_subtract(flake->samples[j + k][i + !k], flake->samples[j][i]);
}

static void take_samples(hc_flake *flake, const hc_sides *sides, bool is_whole) {
  const int side = (int)(flake->side % 6);
  flake->extents = hc_no_extents();
  for (int j = 0; j <= HC_LAST; j++)
    for (int i = 0; i <= HC_LAST; i++) {
      const int point =
          (hc_first_point(side) | i << 2 * hc_tangent(side, 0) | j << 2 * hc_tangent(side, 1)) &
          ((1 << 2 * sides->dimension) - 1);
      double fractions[3];
      hc_fractions_of(point, fractions);
      flake->samples[j][i] =
          is_whole ? hc_samples_of(sides, flake->box.patch)[point]
          : j > 0 && sides->dimension < 3
              ? flake->samples[0][i]
              : hc_position_at(sides, sides->samplers[0], &flake->box, fractions);
      hc_enclose(&flake->extents, flake->samples[j][i]);
    }
  for (int k = 0; k < 2; k++) {
    hc_vector sum = {0, 0, 0};
    for (int row = 0; row <= HC_LAST; row++)
      sum = hc_add(sum, k ? hc_subtract(flake->samples[HC_LAST][row], flake->samples[0][row])
                          : hc_subtract(flake->samples[row][HC_LAST], flake->samples[row][0]));
    flake->along[k] = hc_unit(sum);
  }
}

static bool differ(hc_vector a, hc_vector b) {
  const double product = hc_dot(a, b);
  return product < 0 || product * product < straight * straight * hc_dot(a, a) * hc_dot(b, b);
}

/* Whether its steps turn as one goes along its first or second axis. */
static bool turns_along(const hc_flake *flake, int way) {
  for (int k = 0; k < 2; k++)
    for (int j = way; j <= HC_LAST - k; j++)
      for (int i = !way; i <= HC_LAST - !k; i++)
        if (differ(step_of(flake, k, i, j), step_of(flake, k, way ? i : 0, way ? 0 : j)))
          return true;
  return false;
}

/* `spans` has those of the geometry that the flake covers along each of its axes. */
static bool cut(hc_flakes *flakes, const hc_sides *sides, hc_flake flake, const double spans[2],
                int halvings) {
  take_samples(&flake, sides, halvings == 0);
  int way = -1;
  for (int k = 0; k < 2 && k < sides->dimension - 1 && halvings < MOST_HALVINGS; k++)
    if ((spans[k] > MOST_SPANS || (spans[k] * MOST_PER_SPAN > 1 && turns_along(&flake, k))) &&
        (way < 0 || spans[k] > spans[way]))
      way = k;
  if (way < 0) {
    const double size = hc_distance(flake.extents.low, flake.extents.high);
    flake.extents = hc_inflate(flake.extents, bulge * size);
    return !isfinite(size) || HC_PUSH(flakes, flake);
  }
  const int axis = hc_tangent((int)(flake.side % 6), way);
  const double halved[2] = {way ? spans[0] : spans[0] / 2, way ? spans[1] / 2 : spans[1]};
  hc_flake second = flake;
  flake.box.high[axis] = second.box.low[axis] = hc_box_middle(&flake.box).u[axis];
  return cut(flakes, sides, flake, halved, halvings + 1) &&
         cut(flakes, sides, second, halved, halvings + 1);
}

bool hc_flakes_add(hc_flakes *flakes, const hc_sides *sides, int64_t side) {
  const hcmap_grid *grid = hc_spline_hierarchy(sides->geometry)->grid;
  const int32_t patch = (int32_t)(side / 6);
  const int axes[2] = {hc_tangent((int)(side % 6), 0), hc_tangent((int)(side % 6), 1)};
  const double spans[2] = {(double)hc_grid_spans(grid, 0, patch, axes[0]),
                           (double)hc_grid_spans(grid, 0, patch, axes[1])};
  const hc_box box = hc_box_side(hc_spline_domain(sides->geometry, patch), (int)(side % 6));
  const int64_t first = flakes->count;
  if (!cut(flakes, sides, (hc_flake){.side = side, .box = box}, spans, 0))
    return false;
  for (int k = 0; k < 2; k++) {
    double stride = INFINITY;
    for (int64_t i = first; i < flakes->count; i++)
      stride =
          hc_min(stride, flakes->items[i].box.high[axes[k]] - flakes->items[i].box.low[axes[k]]);
    for (int64_t i = first; i < flakes->count; i++)
      flakes->items[i].stride[k] = stride;
  }
  return true;
}

static hc_interval shadow_of(const hc_flake *flake, int rows, hc_vector direction) {
  hc_interval shadow = {INFINITY, -INFINITY};
  for (int j = 0; j < rows; j++)
    for (int i = 0; i <= HC_LAST; i++)
      shadow = hc_widen(shadow, hc_dot(flake->samples[j][i], direction));
  return shadow;
}

/* Negative if they are apart along that direction. */
static double overlap_along(const hc_flake *a, const hc_flake *b, int rows, hc_vector direction) {
  const hc_interval first = shadow_of(a, rows, direction);
  const hc_interval second = shadow_of(b, rows, direction);
  return hc_min(first.high - second.low, second.high - first.low);
}

bool hc_flakes_may_overlap(const hc_flake *a, const hc_flake *b, int dimension, double reach,
                           double tolerance) {
  const double parallel = 0.5;
  if (dimension == 1)
    return hc_distance(a->samples[0][0], b->samples[0][0]) <= reach;
  if (dimension == 2)
    return fabs(hc_dot(a->along[0], b->along[0])) > parallel &&
           overlap_along(a, b, 1, a->along[0]) > tolerance;

  const hc_vector normal = hc_unit(hc_cross(a->along[0], a->along[1]));
  if (fabs(hc_dot(normal, hc_unit(hc_cross(b->along[0], b->along[1])))) < parallel)
    return false;
  for (int k = 0; k < 2; k++)
    if (overlap_along(a, b, 4, hc_cross(normal, a->along[k])) <= tolerance)
      return false;
  const double sizes =
      hc_distance(a->extents.low, a->extents.high) + hc_distance(b->extents.low, b->extents.high);
  return -overlap_along(a, b, 4, normal) <= reach + bulge * sizes;
}
