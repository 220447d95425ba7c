/* Measuring the sides. match.c compares them. */
#include "seams/samples.h"
#include "spline/samplers.h"

enum { PATCHES_PER_TASK = 64 };

/* Fills a patch's samples, and returns the sum of the Jacobians at the points inside. */
static double sample_patch(const hc_sides *sides, hc_sampler *sampler, int32_t patch) {
  const hc_box domain = hc_spline_domain(sides->geometry, patch);
  hc_vector *samples = hc_samples_of(sides, patch);
  double volume = 0;
  for (int point = 0; point < 1 << 2 * sides->dimension; point++) {
    double fractions[3];
    hc_fractions_of(point, fractions);
    int inner_axes = 0;
    for (int axis = 0; axis < 3; axis++)
      inner_axes += hc_station_of(point, axis) % HC_LAST != 0;
    if (inner_axes < sides->dimension) {
      samples[point] = hc_position_at(sides, sampler, &domain, fractions);
      continue;
    }
    const hc_frame frame = hc_frame_in_box(sampler, &domain, fractions);
    samples[point] = frame.position;
    const hc_vector normal = hc_cross(frame.tangent[0], frame.tangent[1]);
    volume += sides->dimension == 3 ? hc_dot(normal, frame.tangent[2]) : normal.z;
  }
  return volume;
}

/* For each axis, the longest step along it from a point of a side to the next. */
static void measure_steps(const hc_sides *sides, int32_t patch, int side, double steps[3]) {
  const hc_vector *samples = hc_samples_of(sides, patch);
  int points[16];
  const int count = hc_side_points(sides->dimension, side, HC_ALL_SAMPLES, points);
  for (int axis = 0; axis < sides->dimension; axis++) {
    double square = 0;
    for (int i = 0; i < count; i++) {
      const int next =
          points[i] + (hc_station_of(points[i], axis) == HC_LAST ? -1 : 1) * (1 << 2 * axis);
      const hc_vector step = hc_subtract(samples[next], samples[points[i]]);
      square = hc_max(square, hc_dot(step, step));
    }
    steps[axis] = sqrt(square);
  }
}

/* `reach` has the longest step along each axis in the whole patch. */
static hc_side rate_side(int dimension, int side, const double steps[3], const double reach[3],
                         double magnitude) {
  double longest = 0;
  double shortest = INFINITY;
  for (int axis = 0; axis < dimension; axis++) {
    longest = hc_max(longest, steps[axis]);
    shortest = hc_min(shortest, steps[axis]);
  }
  /* Six digits blur a coordinate by a part of its magnitude. But however far away or thin a patch
   * is, its sides must not be taken for each other, or for those of the next layer. */
  const double size = HC_LAST * longest;
  const double blur = hc_min(2e-5 * hc_max(size, magnitude), 2e-3 * size);
  const double noise = 1e-14 * magnitude;
  hc_side result = {.tolerance = hc_min(blur, 0.05 * shortest) + noise,
                    .leeway = hc_min(5e-3 * size, 0.25 * shortest) + noise,
                    .nearness = hc_min(2e-2 * size, 0.25 * shortest) + noise,
                    .clearance = shortest + noise};
  for (int axis = 0; axis < dimension; axis++)
    if (axis != side / 2 && steps[axis] <= hc_min(blur, 1e-3 * reach[axis]) + noise)
      result.collapsed |= (uint8_t)(1U << axis);
  return result;
}

static void rate_sides(const hc_sides *sides, int32_t patch) {
  HC_ASSUME(sides->dimension <= 3);
  double steps[6][3] = {{0}};
  double reach[3] = {0, 0, 0};
  for (int side = 0; side < 2 * sides->dimension; side++) {
    measure_steps(sides, patch, side, steps[side]);
    for (int axis = 0; axis < sides->dimension; axis++)
      reach[axis] = hc_max(reach[axis], steps[side][axis]);
  }
  /* All sides may stand still along an axis, as those of a ball do. */
  const hc_vector *samples = hc_samples_of(sides, patch);
  const int inner = (1 + 4 + 16) & ((1 << 2 * sides->dimension) - 1);
  for (int axis = 0; axis < sides->dimension; axis++)
    reach[axis] =
        hc_max(reach[axis], hc_distance(samples[inner], samples[inner + (1 << 2 * axis)]));

  for (int side = 0; side < 2 * sides->dimension; side++) {
    const double magnitude = hc_length(samples[hc_first_point(side)]);
    sides->items[6 * (int64_t)patch + side] =
        rate_side(sides->dimension, side, steps[side], reach, magnitude);
  }
}

static void measure_patches(void *context, int64_t begin, int64_t end, hc_sampler *sampler) {
  const hc_sides *sides = context;
  for (int32_t patch = (int32_t)begin; patch < end; patch++) {
    const double volume = sample_patch(sides, sampler, patch);
    sides->handedness[patch] = (int8_t)((volume > 0) - (volume < 0));
    rate_sides(sides, patch);
  }
}

hcmap_status hc_sides_measure(const hc_spline *geometry, hc_stage stage, hc_sides *sides,
                              hcmap_error *error) {
  const hcmap_grid *grid = hc_spline_hierarchy(geometry)->grid;
  const int64_t count = grid->patch_count;
  *sides = (hc_sides){.geometry = geometry,
                      .dimension = grid->dimension,
                      .patch_count = grid->patch_count,
                      .samples = hc_allocate(count << 2 * grid->dimension, sizeof(hc_vector)),
                      .items = hc_allocate_zeros(6 * count, sizeof(hc_side)),
                      .handedness = hc_allocate(count, sizeof(int8_t)),
                      .samplers = {hc_sampler_create(geometry), hc_sampler_create(geometry)}};
  if (!sides->samples || !sides->items || !sides->handedness || !sides->samplers[0] ||
      !sides->samplers[1])
    return HC_NO_MEMORY(error);
  return hc_run_sampling(geometry, count, PATCHES_PER_TASK, measure_patches, sides, stage, error);
}

double hc_sides_length(const hc_sides *sides, int32_t patch, int axis) {
  const hc_vector *samples = hc_samples_of(sides, patch);
  const int inner = (1 + 4 + 16) & ((1 << 2 * sides->dimension) - 1) & ~(HC_LAST << 2 * axis);
  double length = 0;
  for (int i = 0; i < HC_LAST; i++)
    length += hc_distance(samples[inner | i << 2 * axis], samples[inner | (i + 1) << 2 * axis]);
  return length;
}

void hc_sides_free(hc_sides *sides) {
  free(sides->samples);
  free(sides->items);
  free(sides->handedness);
  hc_sampler_destroy(&sides->samplers[0]);
  hc_sampler_destroy(&sides->samplers[1]);
  *sides = (hc_sides){0};
}
