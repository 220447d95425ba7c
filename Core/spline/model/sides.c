#include "spline/model/sides.h"

#include "spline/model/domain.h"
#include "spline/model/samplers.h"

enum { LAST = 3, PATCHES_PER_TASK = 64 };

/* Symmetric, so that they meet in any orientation. The inner two tell which way a loop runs. */
static const double stations[LAST + 1] = {0, 0.3125, 0.6875, 1};

/* Lattice points are numbered with two bits for each axis. */
static int station_of(int point, int axis) {
  return point >> 2 * axis & LAST;
}

static hc_vector *lattice_of(const hc_sides *sides, int64_t patch) {
  return &sides->lattice[patch << 2 * sides->dimension];
}

/* The k-th axis along a side, for k of 0 or 1. It may be beyond the dimension. */
static int tangent(int side, int k) {
  return k + (k >= side / 2);
}

/* Lists the lattice points on a side, and returns their count. */
static int list_points(int dimension, int side, hc_detail detail, int points[16]) {
  int count = 0;
  for (int j = 0; j <= (dimension > 2 ? LAST : 0); j += (int)detail)
    for (int i = 0; i <= (dimension > 1 ? LAST : 0); i += (int)detail)
      points[count++] =
          side % 2 * LAST << 2 * (side / 2) | i << 2 * tangent(side, 0) | j << 2 * tangent(side, 1);
  return count;
}

static hc_vector to_vector(const double *values, int components) {
  return (hc_vector){values[0], components > 1 ? values[1] : 0, components > 2 ? values[2] : 0};
}

static hc_vector position(const hc_sides *sides, hc_sampler *sampler, const hc_box *domain,
                          const double fractions[3]) {
  return to_vector(hc_value_in_box(sampler, domain, fractions),
                   hc_spline_components(sides->geometry));
}

/* The position, then its derivatives by the three fractions. */
static void frame_at(const hc_sides *sides, hc_sampler *sampler, const hc_box *domain,
                     const double fractions[3], hc_vector frame[4]) {
  const int64_t components = hc_spline_components(sides->geometry);
  double u[3];
  hc_box_point(domain, fractions, u);
  const double *values = hc_sampler_derivatives(sampler, domain->patch, u);
  frame[0] = to_vector(values, (int)components);
  for (int axis = 0; axis < 3; axis++)
    frame[axis + 1] = hc_scale(domain->high[axis] - domain->low[axis],
                               to_vector(&values[(axis + 1) * components], (int)components));
}

/* Fills a patch's lattice, and returns the sum of the Jacobians at the points inside. */
static double sample_patch(const hc_sides *sides, hc_sampler *sampler, int32_t patch) {
  const hc_box domain = hc_spline_domain(sides->geometry, patch);
  hc_vector *lattice = lattice_of(sides, patch);
  double volume = 0;
  for (int point = 0; point < 1 << 2 * sides->dimension; point++) {
    double fractions[3];
    int inner_axes = 0;
    for (int axis = 0; axis < 3; axis++) {
      fractions[axis] = stations[station_of(point, axis)];
      inner_axes += station_of(point, axis) % LAST != 0;
    }
    if (inner_axes < sides->dimension) {
      lattice[point] = position(sides, sampler, &domain, fractions);
      continue;
    }
    hc_vector frame[4];
    frame_at(sides, sampler, &domain, fractions, frame);
    lattice[point] = frame[0];
    const hc_vector normal = hc_cross(frame[1], frame[2]);
    volume += sides->dimension == 3 ? hc_dot(normal, frame[3]) : normal.z;
  }
  return volume;
}

/* For each axis, the longest step along it from a point of a side to the next in the lattice. */
static void measure_steps(const hc_sides *sides, int32_t patch, int side, double steps[3]) {
  const hc_vector *lattice = lattice_of(sides, patch);
  int points[16];
  const int count = list_points(sides->dimension, side, HC_ALL_SAMPLES, points);
  for (int axis = 0; axis < sides->dimension; axis++) {
    double square = 0;
    for (int i = 0; i < count; i++) {
      const int next = points[i] + (station_of(points[i], axis) == LAST ? -1 : 1) * (1 << 2 * axis);
      const hc_vector step = hc_subtract(lattice[next], lattice[points[i]]);
      square = hc_max(square, hc_dot(step, step));
    }
    steps[axis] = sqrt(square);
  }
}

/* `reach` has the longest step along each axis in the whole patch. */
static hc_side judge_side(int dimension, int side, const double steps[3], const double reach[3],
                          double magnitude) {
  double longest = 0;
  double shortest = INFINITY;
  for (int axis = 0; axis < dimension; axis++) {
    longest = hc_max(longest, steps[axis]);
    shortest = hc_min(shortest, steps[axis]);
  }
  /* Six digits blur a coordinate by a part of its magnitude. But however far away or thin a patch
   * is, its sides must not be taken for each other, or for those of the next layer. */
  const double size = LAST * longest;
  const double blur = hc_min(2e-5 * hc_max(size, magnitude), 2e-3 * size);
  const double noise = 1e-14 * magnitude;
  hc_side result = {.tolerance = hc_min(blur, 0.05 * shortest) + noise,
                    .leeway = hc_min(5e-3 * size, 0.25 * shortest) + noise};
  for (int axis = 0; axis < dimension; axis++)
    if (axis != side / 2 && steps[axis] <= hc_min(blur, 1e-3 * reach[axis]) + noise)
      result.collapsed |= (uint8_t)(1U << axis);
  return result;
}

static void judge_sides(const hc_sides *sides, int32_t patch) {
  double steps[6][3] = {{0}};
  double reach[3] = {0, 0, 0};
  for (int side = 0; side < 2 * sides->dimension; side++) {
    measure_steps(sides, patch, side, steps[side]);
    for (int axis = 0; axis < sides->dimension; axis++)
      reach[axis] = hc_max(reach[axis], steps[side][axis]);
  }
  /* All sides may stand still along an axis, as those of a ball do. */
  const hc_vector *lattice = lattice_of(sides, patch);
  const int inner = 0x15 & ((1 << 2 * sides->dimension) - 1);
  for (int axis = 0; axis < sides->dimension; axis++)
    reach[axis] =
        hc_max(reach[axis], hc_distance(lattice[inner], lattice[inner + (1 << 2 * axis)]));

  for (int side = 0; side < 2 * sides->dimension; side++) {
    const double magnitude = hc_length(lattice[side % 2 * LAST << 2 * (side / 2)]);
    sides->items[6 * (int64_t)patch + side] =
        judge_side(sides->dimension, side, steps[side], reach, magnitude);
  }
}

typedef struct survey {
  hc_sides *sides;
  bool solid;
  hc_samplers samplers;
} survey;

static hcmap_status measure_patches(void *context, int64_t task, int thread, hcmap_error *error) {
  survey *job = context;
  hc_sampler *sampler = hc_samplers_get(&job->samplers, thread);
  if (!sampler)
    return HC_NO_MEMORY(error);
  for (int64_t patch = task * PATCHES_PER_TASK;
       patch < (task + 1) * PATCHES_PER_TASK && patch < job->sides->patch_count; patch++) {
    const double volume = sample_patch(job->sides, sampler, (int32_t)patch);
    job->sides->handedness[patch] = (int8_t)(job->solid ? (volume > 0) - (volume < 0) : 0);
    judge_sides(job->sides, (int32_t)patch);
  }
  return HCMAP_OK;
}

hcmap_status hc_sides_measure(const hc_spline *geometry, bool solid, hc_stage stage,
                              hc_sides *sides, hcmap_error *error) {
  const hcmap_grid *grid = hc_spline_hierarchy(geometry)->grid;
  const int64_t count = grid->patch_count;
  *sides = (hc_sides){.geometry = geometry,
                      .dimension = grid->dimension,
                      .patch_count = grid->patch_count,
                      .lattice = hc_allocate(count << 2 * grid->dimension, sizeof(hc_vector)),
                      .items = hc_allocate_zeros(6 * count, sizeof(hc_side)),
                      .handedness = hc_allocate(count, sizeof(int8_t)),
                      .samplers = {hc_sampler_create(geometry), hc_sampler_create(geometry)}};
  survey job = {.sides = sides, .solid = solid};
  if (!sides->lattice || !sides->items || !sides->handedness || !sides->samplers[0] ||
      !sides->samplers[1] || !hc_samplers_start(&job.samplers, geometry))
    return HC_NO_MEMORY(error);
  const hcmap_status status =
      hc_run_tasks(hc_task_count(count, PATCHES_PER_TASK), measure_patches, &job, stage, error);
  hc_samplers_free(&job.samplers);
  return status;
}

void hc_sides_free(hc_sides *sides) {
  free(sides->lattice);
  free(sides->items);
  free(sides->handedness);
  hc_sampler_destroy(&sides->samplers[0]);
  hc_sampler_destroy(&sides->samplers[1]);
  *sides = (hc_sides){0};
}

double hc_side_signature(const hc_sides *sides, int64_t side, hc_detail detail) {
  /* Not quite of unit length, and along no line that a regular model has. */
  const hc_vector askew = {0.7548776662, 0.5698402910, 0.3247179572};
  const hc_vector *lattice = lattice_of(sides, side / 6);
  int points[16];
  const int count = list_points(sides->dimension, (int)(side % 6), detail, points);
  hc_vector centre = {0, 0, 0};
  for (int i = 0; i < count; i++)
    centre = hc_add(centre, hc_scale(1.0 / count, lattice[points[i]]));
  double spread = 0; /* tells concentric rings apart */
  for (int i = 0; i < count; i++) {
    const hc_vector offset = hc_subtract(lattice[points[i]], centre);
    spread += hc_dot(offset, offset);
  }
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
  const hc_vector *here = lattice_of(sides, interface->patch[0]);
  const hc_vector *there = lattice_of(sides, interface->patch[1]);
  int points[16];
  const int count = list_points(sides->dimension, interface->side[0], detail, points);
  double widest = 0;
  for (int i = 0; i < count && widest <= limit; i++) {
    int across = interface->side[1] % 2 * LAST << 2 * (interface->side[1] / 2);
    for (int k = 0; k < sides->dimension - 1; k++) {
      const int axis = tangent(interface->side[0], k);
      const int station = station_of(points[i], axis);
      across |= (interface->reversed[axis] ? LAST - station : station) << 2 * interface->axis[axis];
    }
    const hc_vector gap = hc_subtract(here[points[i]], there[across]);
    widest = hc_max(widest, hc_dot(gap, gap));
  }
  return widest;
}

bool hc_sides_meet(const hc_sides *sides, const hcmap_interface *interface, hc_detail detail,
                   double tolerance) {
  return square_gap(sides, interface, detail, tolerance * tolerance) <= tolerance * tolerance;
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
      trial.axis[tangent(trial.side[0], k)] = tangent(trial.side[1], k ^ orientation >> 2);
      trial.reversed[tangent(trial.side[0], k)] = orientation >> k & 1;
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

/* How many more samples it takes along one axis of an interface; 1 if the lattice has enough. */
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

bool hc_sides_meet_throughout(const hc_sides *sides, const hcmap_interface *interface,
                              double tolerance) {
  const int axes[2] = {tangent(interface->side[0], 0), tangent(interface->side[0], 1)};
  const int64_t counts[2] = {samples_needed(sides, interface, axes[0]),
                             samples_needed(sides, interface, axes[1])};
  if (counts[0] * counts[1] == 1)
    return true;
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
    if (hc_distance(position(sides, sides->samplers[0], &domains[0], here),
                    position(sides, sides->samplers[1], &domains[1], there)) > tolerance)
      return false;
  }
  return true;
}

/* Whether Gauss-Newton steps along a side, from `fractions`, come close to a point. */
static bool reaches(const hc_sides *sides, int32_t patch, int side, double fractions[3],
                    hc_vector target, double tolerance) {
  const hc_box domain = hc_spline_domain(sides->geometry, patch);
  for (int iteration = 0; iteration < 16; iteration++) {
    hc_vector frame[4];
    frame_at(sides, sides->samplers[1], &domain, fractions, frame);
    const hc_vector miss = hc_subtract(target, frame[0]);
    if (hc_length(miss) <= tolerance)
      return true;
    const hc_vector a = frame[1 + tangent(side, 0)];
    const hc_vector b = frame[1 + tangent(side, 1)];
    const double aa = hc_dot(a, a);
    const double ab = hc_dot(a, b);
    const double bb = sides->dimension == 3 ? hc_dot(b, b) : 1;
    const double determinant = aa * bb - ab * ab;
    if (!(determinant > 0))
      return false;
    const double steps[2] = {bb * hc_dot(a, miss) - ab * hc_dot(b, miss),
                             aa * hc_dot(b, miss) - ab * hc_dot(a, miss)};
    for (int k = 0; k < 2; k++) {
      double *fraction = &fractions[tangent(side, k)];
      *fraction = hc_min(hc_max(*fraction + steps[k] / determinant, 0), 1);
    }
  }
  return false;
}

bool hc_sides_overlap(const hc_sides *sides, const hcmap_interface *interface, double tolerance) {
  int points[16];
  const int count = list_points(sides->dimension, interface->side[0], HC_ALL_SAMPLES, points);
  for (int i = 0; i < count; i++) {
    double here[3];
    double there[3];
    for (int axis = 0; axis < 3; axis++)
      here[axis] = stations[station_of(points[i], axis)];
    hc_fractions_across(interface, here, there);
    if (!reaches(sides, interface->patch[1], interface->side[1], there,
                 lattice_of(sides, interface->patch[0])[points[i]], tolerance))
      return false;
  }
  return true;
}
