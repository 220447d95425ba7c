/* Whether two sides lie in the same place. */
#include "seams/samples.h"

double hc_side_signature(const hc_sides *sides, int64_t side, hc_vector *mean) {
  /* Not quite of unit length, and along no line that a regular model has. */
  const hc_vector askew = {0.7548776662, 0.5698402910, 0.3247179572};
  const hc_vector *samples = hc_samples_of(sides, side / 6);
  int points[16];
  const int count = hc_side_points(sides->dimension, (int)(side % 6), HC_ALL_SAMPLES, points);
  hc_vector centre = {0, 0, 0};
  for (int i = 0; i < count; i++)
    centre = hc_add(centre, hc_scale(1.0 / count, samples[points[i]]));
  double spread = 0; /* tells concentric rings apart */
  for (int i = 0; i < count; i++) {
    const hc_vector offset = hc_subtract(samples[points[i]], centre);
    spread += hc_dot(offset, offset);
  }
  *mean = centre;
  return hc_dot(askew, centre) + sqrt(spread / count);
}

void hc_interface_complete(hcmap_interface *interface, int dimension) {
  const int normal = interface->side[0] / 2;
  interface->axis[normal] = interface->side[1] / 2;
  interface->reversed[normal] = interface->side[0] % 2 == interface->side[1] % 2;
  for (int axis = dimension; axis < 3; axis++) {
    interface->axis[axis] = axis;
    interface->reversed[axis] = false;
  }
}

/* The square of the widest gap between samples, or of the first that is found above `limit`. */
static double square_gap(const hc_sides *sides, const hcmap_interface *interface, hc_detail detail,
                         double limit) {
  const hc_vector *here =
      hc_samples_of(sides, interface->patch[0]) + hc_first_point(interface->side[0]);
  const hc_vector *there =
      hc_samples_of(sides, interface->patch[1]) + hc_first_point(interface->side[1]);
  int last[2] = {0, 0};
  int strides[2][2] = {{0}}; /* [here or there][axis along the side] */
  for (int k = 0; k < sides->dimension - 1; k++) {
    const int axis = hc_tangent(interface->side[0], k);
    last[k] = HC_LAST;
    strides[0][k] = 1 << 2 * axis;
    strides[1][k] = 1 << 2 * interface->axis[axis];
    if (interface->reversed[axis]) {
      there += HC_LAST * strides[1][k];
      strides[1][k] *= -1;
    }
  }
  double widest = 0;
  for (int j = 0; j <= last[1] && widest <= limit; j += (int)detail)
    for (int i = 0; i <= last[0] && widest <= limit; i += (int)detail) {
      const hc_vector gap = hc_subtract(here[i * strides[0][0] + j * strides[0][1]],
                                        there[i * strides[1][0] + j * strides[1][1]]);
      widest = hc_max(widest, hc_dot(gap, gap));
    }
  return widest;
}

double hc_sides_gap(const hc_sides *sides, const hcmap_interface *interface, double limit) {
  return sqrt(square_gap(sides, interface, HC_ALL_SAMPLES, limit * limit));
}

bool hc_sides_match(const hc_sides *sides, int64_t first, int64_t second, hc_detail detail,
                    double tolerance, hcmap_interface *interface) {
  hcmap_interface trial = {.patch = {(int32_t)(first / 6), (int32_t)(second / 6)},
                           .side = {(int32_t)(first % 6), (int32_t)(second % 6)}};
  hc_interface_complete(&trial, sides->dimension);
  const int orientations = sides->dimension == 3 ? 8 : sides->dimension;
  double best = tolerance * tolerance;
  bool found = false;
  for (int orientation = 0; orientation < orientations; orientation++) {
    for (int k = 0; k < sides->dimension - 1; k++) {
      trial.axis[hc_tangent(trial.side[0], k)] = hc_tangent(trial.side[1], k ^ orientation >> 2);
      trial.reversed[hc_tangent(trial.side[0], k)] = orientation >> k & 1;
    }
    const double gap = square_gap(sides, &trial, detail, best);
    if (found ? gap < best : gap <= best) {
      found = true;
      best = gap;
      *interface = trial;
    }
  }
  return found;
}

/* How many more samples it takes along one axis of an interface; 1 if there are enough. */
static int64_t samples_needed(const hc_sides *sides, const hcmap_interface *interface, int axis) {
  const hcmap_grid *grid = hc_spline_hierarchy(sides->geometry)->grid;
  const int64_t most = sides->dimension == 2 ? 128 : 16;
  int64_t count = 1;
  for (int end = 0; end < 2; end++) {
    const int64_t spans =
        hc_grid_spans(grid, 0, interface->patch[end], end ? interface->axis[axis] : axis);
    count = spans > count ? spans : count;
  }
  return count < most ? count : most;
}

double hc_sides_gap_between_samples(const hc_sides *sides, const hcmap_interface *interface) {
  const int axes[2] = {hc_tangent(interface->side[0], 0), hc_tangent(interface->side[0], 1)};
  const int64_t counts[2] = {samples_needed(sides, interface, axes[0]),
                             samples_needed(sides, interface, axes[1])};
  if (counts[0] * counts[1] == 1)
    return 0;
  double gap = 0;
  const hc_box domains[2] = {hc_spline_domain(sides->geometry, interface->patch[0]),
                             hc_spline_domain(sides->geometry, interface->patch[1])};
  for (int64_t sample = 0; sample < counts[0] * counts[1]; sample++) {
    const int64_t row = sample / counts[0];
    double here[3];
    double there[3];
    here[interface->side[0] / 2] = interface->side[0] % 2;
    here[axes[0]] = ((double)(sample % counts[0]) + 0.43) / (double)counts[0];
    here[axes[1]] = ((double)row + 0.43) / (double)counts[1];
    hc_fractions_across(interface, here, there);
    gap = hc_max(gap, hc_distance(hc_position_at(sides, sides->samplers[0], &domains[0], here),
                                  hc_position_at(sides, sides->samplers[1], &domains[1], there)));
  }
  return gap;
}
