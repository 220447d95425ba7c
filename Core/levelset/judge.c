#include "levelset/judge.h"

#include "levelset/shape.h"

/* Where the level set is smooth, doubt comes only from its grazing a side or an edge. That is rare
 * and soon settled, so such cells may get this much smaller than the tolerance. */
static const double grazing_share = 1.0 / 8;

/* The field minus the threshold on a cell that the level set may cross. */
typedef struct crossing {
  const hc_problem *problem;
  hc_polynomial excess;
  double noise;      /* slopes below this are rounding */
  unsigned monotone; /* a bit for each axis along which it never turns */
  double slope[3];   /* the least in size along each axis; 0 where it turns */
  double curvature;
} crossing;

static bool keeps_sign(hc_interval range, double noise) {
  return range.low >= -noise || range.high <= noise;
}

/* `span` is the width of the polynomial's range. */
static crossing crossing_of(const hc_problem *problem, const hc_polynomial *excess, double span) {
  const hc_variation variation = hc_polynomial_variation(excess);
  const double unit = problem->scale * (problem->component == HCMAP_MAGNITUDE ? problem->scale : 1);
  crossing field = {.problem = problem,
                    .excess = *excess,
                    .noise = hc_min(0x1p-44 * unit, 1e-6 * span),
                    .curvature = variation.curvature};
  for (int axis = 0; axis < problem->model->dimension; axis++) {
    const hc_interval slope = variation.slope[axis];
    field.monotone |= (unsigned)keeps_sign(slope, field.noise) << axis;
    field.slope[axis] = slope.low > field.noise     ? slope.low
                        : slope.high < -field.noise ? slope.high
                                                    : 0;
  }
  return field;
}

/* By Descartes' rule, a polynomial has no more roots than its coefficients change sign. */
static bool edges_have_one_root_at_most(const hc_polynomial *excess, int axis) {
  const int stride = hc_polynomial_stride(excess, axis);
  for (int corner = 0; corner < 8; corner++) {
    if (corner >> axis & 1)
      continue;
    const double *row = excess->coefs + hc_polynomial_corner(excess, corner);
    int changes = 0;
    for (int i = 0; i < excess->degree[axis]; i++)
      changes += (row[i * stride] < 0) != (row[(i + 1) * stride] < 0);
    if (changes > 1)
      return false;
  }
  return true;
}

/* A side holds no closed curve if it has one sign, or is monotone along an axis. */
static bool side_has_no_loop(hc_probe *probe, const crossing *field, int side) {
  const hc_polynomial *whole = &field->excess;
  const int u = (side / 2 + 1) % 3;
  const int v = (side / 2 + 2) % 3;
  const double *first = whole->coefs + hc_polynomial_corner(whole, side % 2 << side / 2);
  hc_polynomial face = {{whole->degree[u], whole->degree[v], 0}, 0, probe->scratch};
  for (int j = 0; j <= face.degree[1]; j++)
    for (int i = 0; i <= face.degree[0]; i++)
      probe->scratch[face.size++] =
          first[i * hc_polynomial_stride(whole, u) + j * hc_polynomial_stride(whole, v)];
  const hc_interval range = hc_polynomial_range(&face);
  if (range.low >= 0 || range.high < 0)
    return true;
  const hc_variation variation = hc_polynomial_variation(&face);
  return keeps_sign(variation.slope[0], field->noise) ||
         keeps_sign(variation.slope[1], field->noise);
}

/* The corners that are above, as in a cube; a square's or line's repeat along the missing axes. */
static int corner_signs(const hc_polynomial *excess) {
  int above = 0;
  for (int corner = 0; corner < 8; corner++)
    above |= (excess->coefs[hc_polynomial_corner(excess, corner)] >= 0) << corner;
  return above;
}

/* Snyder's test. Monotony along an axis rules out closed parts in the cell, and likewise in its
 * sides. If the edges have single roots too, all is decided by the corners' signs; and if those
 * make one loop, the level set is one disc, however finely the neighbours divide the sides. */
static bool corners_tell_all(hc_probe *probe, const crossing *field) {
  const int dimension = field->problem->model->dimension;
  if (field->monotone == (1U << dimension) - 1)
    return true;
  if (!field->monotone && dimension > 1)
    return false;
  for (int axis = 0; axis < dimension; axis++)
    if (!(field->monotone >> axis & 1) && !edges_have_one_root_at_most(&field->excess, axis))
      return false;
  for (int side = 0; side < 6 && dimension == 3; side++)
    if (field->monotone == 1U << side / 2 && !side_has_no_loop(probe, field, side))
      return false;
  const int above = corner_signs(&field->excess);
  return above == 0 || above == 255 || field->problem->cases[above].size > 0;
}

/* A facet's points are means of points of the level set, so the field there is within its curvature
 * of the level, and a step up the least slopes makes that good. */
static double facet_error(const crossing *field, const hc_shape *shape) {
  hc_vector step = {0, 0, 0};
  double gain = 0;
  for (int axis = 0; axis < field->problem->model->dimension; axis++) {
    const double square = hc_dot(shape->edge[axis], shape->edge[axis]);
    const double amount = square > 0 ? field->slope[axis] / square : 0;
    step = hc_add(step, hc_scale(amount, shape->edge[axis]));
    gain += amount * field->slope[axis];
  }
  if (!(gain > 0))
    return INFINITY;
  return field->curvature * hc_length(step) / gain + hc_shape_curvature(shape);
}

/* Whether the field rises to the level, give or take rounding, and no higher. */
static bool only_touches(const hc_problem *problem, hc_interval range) {
  const double hair = problem->level - problem->threshold;
  return range.high <= 4 * hair * (problem->component == HCMAP_MAGNITUDE ? 2 * problem->level : 1);
}

/* Beside a plateau the field only touches the level, and does so on just those vertices, edges and
 * sides whose coefficients all do. If that is one of them, the facets lie right on it. */
static bool touches_in_one_place(const hc_polynomial *excess) {
  const int above = corner_signs(excess);
  int first = 7;
  int last = 0;
  for (int corner = 0; corner < 8; corner++)
    if (above >> corner & 1) {
      first &= corner;
      last |= corner;
    }
  const int *degree = excess->degree;
  for (int k = (first >> 2) * degree[2]; k <= (last >> 2) * degree[2]; k++)
    for (int j = (first >> 1 & 1) * degree[1]; j <= (last >> 1 & 1) * degree[1]; j++)
      for (int i = (first & 1) * degree[0]; i <= (last & 1) * degree[0]; i++)
        if (excess->coefs[i + (degree[0] + 1) * (j + (degree[1] + 1) * k)] < 0)
          return false;
  return true;
}

static hc_verdict judge_crossing(hc_probe *probe, const hc_polynomial *excess, hc_interval range,
                                 const hc_shape *shape) {
  const hc_problem *problem = probe->problem;
  const bool small = shape->diameter <= problem->tolerance;
  if (only_touches(problem, range) && touches_in_one_place(excess))
    return small || (shape->smooth && hc_shape_curvature(shape) <= problem->tolerance) ? HC_GOOD
                                                                                       : HC_COARSE;
  const crossing field = crossing_of(problem, excess, range.high - range.low);
  const bool has_slope = field.slope[0] != 0 || field.slope[1] != 0 || field.slope[2] != 0;
  const bool is_simple = corners_tell_all(probe, &field);
  if (small)
    return !is_simple && has_slope && shape->diameter > grazing_share * problem->tolerance
               ? HC_DOUBTFUL
               : HC_GOOD;
  if (is_simple && (problem->model->dimension == 1 ||
                    (shape->smooth && facet_error(&field, shape) <= problem->tolerance)))
    return HC_GOOD;
  return has_slope ? HC_COARSE : HC_UNCLEAR;
}

static bool cap_is_true(const hc_problem *problem, const hcmap_cell *cell, const hc_shape *shape) {
  if (shape->diameter <= problem->tolerance)
    return true;
  if (problem->model->dimension < 3)
    return shape->smooth && hc_shape_is_flat(shape, -1, problem->tolerance);
  const unsigned sides = hc_outer_sides_of(problem->model, cell).open;
  for (int side = 0; side < 6; side++)
    if (sides >> side & 1 && !(shape->smooth && hc_shape_is_flat(shape, side, problem->tolerance)))
      return false;
  return true;
}

static bool can_split(const hc_problem *problem, const hcmap_cell *cell, const hc_shape *shape) {
  return cell->level + 1 < problem->model->grid->level_limit &&
         hc_shape_thickness(shape) >= 2 * problem->gap;
}

hc_verdict hc_judge(hc_probe *probe, const hcmap_cell *cell) {
  const hc_problem *problem = probe->problem;
  const hc_box box = hc_cell_box(problem->model->grid, &problem->model->breaks, cell);

  hc_polynomial excess;
  const bool is_polynomial = hc_probe_excess(probe, &box, problem->threshold, &excess);
  const hc_interval range =
      is_polynomial ? hc_polynomial_range(&excess) : hc_probe_range(probe, &box);
  const double zero = is_polynomial ? 0 : problem->threshold;
  const bool above = range.high >= zero;
  const bool crossed = above && range.low < zero;
  const bool capped =
      (crossed || above == (problem->cap == HCMAP_CAP_ABOVE)) && hc_bears_cap(problem, cell);
  if (!crossed && !capped)
    return problem->field->jumps ? HC_GOOD : HC_EMPTY;

  const hc_shape shape = hc_shape_of(probe, &box);
  hc_verdict verdict = HC_GOOD;
  if ((capped && !cap_is_true(problem, cell, &shape)) ||
      (crossed && !is_polynomial && shape.diameter > problem->tolerance))
    verdict = HC_COARSE;
  else if (crossed && is_polynomial)
    verdict = judge_crossing(probe, &excess, range, &shape);

  if (verdict == HC_GOOD || can_split(problem, cell, &shape))
    return verdict;
  return verdict == HC_DOUBTFUL ? HC_GOOD : HC_STUCK;
}
