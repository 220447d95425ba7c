#include "levelset/active_cells.h"

#include "levelset/resolve.h"
#include "levelset/zone.h"

/* Where the level set is smooth, doubt comes only from its grazing a side or an edge. That is rare
 * and soon settled, so such cells may get this much smaller than the tolerance. */
static const double grazing_share = 1.0 / 8;

/* The field minus the threshold on a cell that the level set may cross. */
typedef struct crossing {
  const hc_contour *contour;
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
static crossing crossing_of(const hc_contour *contour, const hc_polynomial *excess, double span) {
  const hc_variation variation = hc_polynomial_variation(excess);
  const double unit = contour->scale * (contour->scalar->excess_is_squared ? contour->scale : 1);
  crossing field = {.contour = contour,
                    .excess = *excess,
                    .noise = hc_min(0x1p-44 * unit, 1e-6 * span),
                    .curvature = variation.curvature};
  for (int axis = 0; axis < contour->model->dimension; axis++) {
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
static bool side_has_no_loop(const crossing *field, int side) {
  const hc_polynomial *whole = &field->excess;
  const int u = (side / 2 + 1) % 3;
  const int v = (side / 2 + 2) % 3;
  const double *first = whole->coefs + hc_polynomial_corner(whole, side % 2 << side / 2);
  double coefs[HC_MAX_ORDER * HC_MAX_ORDER];
  hc_polynomial face = {{whole->degree[u], whole->degree[v], 0}, 0, coefs};
  for (int j = 0; j <= face.degree[1]; j++)
    for (int i = 0; i <= face.degree[0]; i++)
      coefs[face.size++] =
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
static bool corners_tell_all(const crossing *field) {
  const int dimension = field->contour->model->dimension;
  if (field->monotone == (1U << dimension) - 1)
    return true;
  if (!field->monotone && dimension > 1)
    return false;
  for (int axis = 0; axis < dimension; axis++)
    if (!(field->monotone >> axis & 1) && !edges_have_one_root_at_most(&field->excess, axis))
      return false;
  for (int side = 0; side < 6 && dimension == 3; side++)
    if (field->monotone == 1U << side / 2 && !side_has_no_loop(field, side))
      return false;
  const int above = corner_signs(&field->excess);
  return above == 0 || above == 255 || field->contour->cases[above].size > 0;
}

/* A facet's points are means of points of the level set, so the field there is within its curvature
 * of the isovalue, and a step up the least slopes makes that good. */
static double facet_error(const crossing *field, const hc_hull *hull) {
  hc_vector step = {0, 0, 0};
  double gain = 0;
  for (int axis = 0; axis < field->contour->model->dimension; axis++) {
    const double square = hc_dot(hull->edge[axis], hull->edge[axis]);
    const double amount = square > 0 ? field->slope[axis] / square : 0;
    step = hc_add(step, hc_scale(amount, hull->edge[axis]));
    gain += amount * field->slope[axis];
  }
  if (!(gain > 0))
    return INFINITY;
  return field->curvature * hc_length(step) / gain + hc_hull_curvature(hull);
}

/* Where the field only touches the isovalue, it does so on just those vertices, edges
 * and sides whose coefficients all do. If that is one of them, the facets lie right on it. */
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

static hc_verdict test_crossing(const hc_contour *contour, const hc_polynomial *excess,
                                hc_interval range, const hc_hull *hull) {
  const bool small = hull->diameter <= contour->tolerance;
  if (hc_only_touches(contour, range) && touches_in_one_place(excess))
    return small || (hull->smooth && hc_hull_curvature(hull) <= contour->tolerance) ? HC_GOOD
                                                                                    : HC_COARSE;
  const crossing field = crossing_of(contour, excess, range.high - range.low);
  const bool has_slope = field.slope[0] != 0 || field.slope[1] != 0 || field.slope[2] != 0;
  const bool is_simple = corners_tell_all(&field);
  if (small)
    return !is_simple && has_slope && hull->diameter > grazing_share * contour->tolerance
               ? HC_DOUBTFUL
               : HC_GOOD;
  if (is_simple && (contour->model->dimension == 1 ||
                    (hull->smooth && facet_error(&field, hull) <= contour->tolerance)))
    return HC_GOOD;
  return has_slope ? HC_COARSE : HC_UNCLEAR;
}

/* The level set lies between two planes. If they are closer than the tolerance, then so are the
 * facets to it, and whatever they miss is as thin. */
static hc_verdict test_enclosure(const hc_contour *contour, const hc_affine *bounds,
                                 const hc_hull *hull) {
  crossing field = {.contour = contour, .curvature = 2 * bounds->error};
  for (int axis = 0; axis < 3; axis++)
    field.slope[axis] = 2 * bounds->slope[axis];
  if (hull->diameter <= contour->tolerance ||
      (hull->smooth && facet_error(&field, hull) <= contour->tolerance))
    return HC_GOOD;
  return bounds->error < (bounds->range.high - bounds->range.low) / 4 ? HC_COARSE : HC_UNCLEAR;
}

/* The sides of a volume's cell that may bear a cap or a wall. */
static unsigned closing_sides(const hc_contour *contour, const hcmap_cell *cell) {
  const hc_outer_sides outer = hc_outer_sides_of(contour->model, cell);
  return (contour->cap == HCMAP_CAP_NONE ? 0 : outer.open) |
         (hc_torn_sides(contour, cell) & ~outer.collapsed);
}

/* The same goes for walls. */
static bool cap_is_true(const hc_contour *contour, const hcmap_cell *cell, const hc_hull *hull) {
  if (hull->diameter <= contour->tolerance || hc_contour_dimension(contour) == 0)
    return true;
  if (contour->model->dimension < 3)
    return hull->smooth && hc_hull_is_flat(hull, -1, contour->tolerance);
  const unsigned sides = closing_sides(contour, cell);
  for (int side = 0; side < 6; side++)
    if (sides >> side & 1 && !(hull->smooth && hc_hull_is_flat(hull, side, contour->tolerance)))
      return false;
  return true;
}

/* `zero` is the function's excess on the cell, if the level set crosses that. */
static bool shows_fields(const hcmap_cell *cell, const hc_box *box, const hc_hull *hull,
                         const hc_affine *zero, bool is_capped) {
  const hc_contour *contour = hull->evaluator->contour;
  if (hc_contour_dimension(contour) == 0)
    return true;
  if (is_capped && contour->model->dimension < 3)
    return hc_resolves_fields(hull, cell, box, true);
  const unsigned sides = is_capped ? closing_sides(contour, cell) : 0;
  for (int side = 0; side < 6; side++) {
    const hc_box part = hc_box_side(*box, side);
    if (sides >> side & 1 && !hc_resolves_fields(hull, cell, &part, true))
      return false;
  }
  if (!zero)
    return true;
  const hc_box part = hc_box_round_zero(*box, zero);
  return hc_resolves_fields(hull, cell, &part, false);
}

static bool can_split(const hc_contour *contour, const hcmap_cell *cell, const hc_hull *hull) {
  return cell->level + 1 < contour->model->grid->level_limit &&
         hc_hull_thickness(hull) >= 2 * contour->gap;
}

bool hc_can_split(hc_evaluator *evaluator, const hcmap_cell *cell) {
  const hcmap_model *model = evaluator->contour->model;
  const hc_box box = hc_cell_box(model->grid, &model->breaks, cell);
  const hc_hull hull = hc_hull_of(evaluator, &box);
  return can_split(evaluator->contour, cell, &hull);
}

/* Whether a neighbour's value at a vertex may make up what the excess falls short by. */
static bool may_blur_across(const hc_contour *contour, double shortfall) {
  return contour->scalar->continuity == HC_BLURRED &&
         shortfall <=
             contour->slack * (contour->scalar->excess_is_squared ? 2 * contour->scale : 1);
}

/* Whether the vertices, wherever they are evaluated, have the signs of the excess's corners. */
static bool corners_are_clear(const hc_contour *contour, const hc_polynomial *excess,
                              hc_interval range) {
  double nearest = INFINITY;
  for (int corner = 0; corner < 8; corner++)
    nearest = hc_min(nearest, fabs(excess->coefs[hc_polynomial_corner(excess, corner)]));
  const double slack =
      contour->slack * (contour->scalar->excess_is_squared ? 2 * contour->scale : 1);
  return contour->scalar->continuity == HC_CONTINUOUS && slack > 0 &&
         nearest > hc_max(slack, 1e-4 * (range.high - range.low));
}

hc_verdict hc_test_cell(hc_evaluator *evaluator, const hcmap_cell *cell, uint8_t *signs) {
  const hc_contour *contour = evaluator->contour;
  const hc_box box = hc_cell_box(contour->model->grid, &contour->model->breaks, cell);

  hc_polynomial excess;
  const bool is_polynomial = hc_evaluator_excess(evaluator, &box, contour->threshold, &excess);
  const hc_scalar *scalar = contour->scalar;
  const hc_affine bounds = is_polynomial ? (hc_affine){.range = hc_polynomial_range(&excess)}
                           : scalar->enclose
                               ? scalar->enclose(evaluator->state, &box)
                               : hc_affine_within(scalar->bounds(evaluator->state, &box));
  const hc_interval range = bounds.range;
  const double zero = is_polynomial ? 0 : contour->threshold;
  const bool above = range.high >= zero;
  const bool crossed = above && range.low < zero;
  const bool has_inside = crossed || above == (contour->cap == HCMAP_CAP_ABOVE);
  const bool capped = has_inside && (hc_torn_sides(contour, cell) || hc_bears_cap(contour, cell));
  if (!crossed && !capped)
    return may_blur_across(contour, above ? range.low - zero : zero - range.high) ? HC_GOOD
                                                                                  : HC_EMPTY;

  const hc_hull hull = hc_hull_of(evaluator, &box);
  hc_verdict verdict = HC_GOOD;
  if ((capped && !cap_is_true(contour, cell, &hull)) ||
      (crossed && !is_polynomial && !scalar->enclose && hull.diameter > contour->tolerance))
    verdict = HC_COARSE;
  else if (crossed && is_polynomial)
    verdict = test_crossing(contour, &excess, range, &hull);
  else if (crossed && scalar->enclose)
    verdict = test_enclosure(contour, &bounds, &hull);

  if (verdict == HC_GOOD && contour->resolved.count > 1) {
    hc_affine shifted = is_polynomial ? hc_affine_of(&excess) : bounds;
    shifted.centre -= zero;
    verdict =
        shows_fields(cell, &box, &hull, crossed ? &shifted : NULL, capped) ? HC_GOOD : HC_COARSE;
  }
  if (verdict == HC_GOOD && is_polynomial && corners_are_clear(contour, &excess, range)) {
    *signs = (uint8_t)corner_signs(&excess);
    return HC_CLEAR;
  }
  if (verdict == HC_GOOD || can_split(contour, cell, &hull))
    return verdict;
  return verdict == HC_DOUBTFUL ? HC_GOOD : HC_STUCK;
}
