#include "levelset/hull.h"

static void fill_net(const hc_bezier *piece, hc_vector *net) {
  const int size = piece->first.size;
  const double *coefs = piece->first.coefs;
  for (int i = 0; i < size; i++) {
    net[i] = (hc_vector){coefs[i], piece->components > 1 ? coefs[size + i] : 0,
                         piece->components > 2 ? coefs[2 * size + i] : 0};
    if (piece->weights)
      net[i] = hc_scale(1 / piece->weights[i], net[i]);
  }
}

static double diameter_of(const hc_vector *net, int size) {
  hc_extents box = {net[0], net[0]};
  for (int i = 1; i < size; i++)
    hc_enclose(&box, net[i]);
  return hc_distance(box.low, box.high);
}

static void find_mean_edges(const hc_polynomial *layout, const hc_vector *net, hc_vector edge[3]) {
  hc_vector sum[3] = {{0, 0, 0}};
  for (int corner = 0; corner < 8; corner++) {
    const hc_vector point = net[hc_polynomial_corner(layout, corner)];
    for (int axis = 0; axis < 3; axis++)
      sum[axis] = corner >> axis & 1 ? hc_add(sum[axis], point) : hc_subtract(sum[axis], point);
  }
  for (int axis = 0; axis < 3; axis++)
    edge[axis] = hc_scale(0.25, sum[axis]);
}

/* As hc_variation's, for points. */
static double curvature_of(const hc_polynomial *layout, const hc_vector *net,
                           const hc_vector edge[3]) {
  const int *degree = layout->degree;
  hc_vector step[3];
  for (int axis = 0; axis < 3; axis++)
    step[axis] = hc_scale(degree[axis] ? 1.0 / degree[axis] : 0, edge[axis]);
  hc_extents rest = {net[0], net[0]};
  for (int k = 0; k <= degree[2]; k++)
    for (int j = 0; j <= degree[1]; j++) {
      hc_vector affine = hc_add(hc_scale(k, step[2]), hc_scale(j, step[1]));
      for (int i = 0; i <= degree[0]; i++, affine = hc_add(affine, step[0]))
        hc_enclose(&rest, hc_subtract(*net++, affine));
    }
  return hc_distance(rest.low, rest.high);
}

static double diameter_across_knots(hc_evaluator *evaluator, const hc_box *box) {
  const double *bounds = hc_sampler_bounds(evaluator->geometry, box);
  double square = 0;
  for (int c = 0; c < hc_spline_components(evaluator->contour->model->geometry); c++)
    square += (bounds[2 * c + 1] - bounds[2 * c]) * (bounds[2 * c + 1] - bounds[2 * c]);
  return sqrt(square);
}

static hc_hull hull_of_derivation(hc_evaluator *evaluator, const hc_box *box) {
  const hc_affine *given = hc_sampler_enclose(evaluator->geometry, box);
  hc_affine at[3] = {{0}};
  memcpy(at, given, (size_t)hc_spline_components(evaluator->contour->model->geometry) * sizeof *at);
  const hc_vector low = {at[0].range.low, at[1].range.low, at[2].range.low};
  const hc_vector high = {at[0].range.high, at[1].range.high, at[2].range.high};
  hc_hull hull = {evaluator, true, hc_distance(low, high),
                  .bend = hc_length((hc_vector){at[0].error, at[1].error, at[2].error})};
  for (int axis = 0; axis < 3; axis++)
    hull.edge[axis] =
        hc_scale(2, (hc_vector){at[0].slope[axis], at[1].slope[axis], at[2].slope[axis]});
  return hull;
}

static hc_hull hull_of_affine(hc_evaluator *evaluator, const hc_box *box) {
  hc_hull hull = {evaluator, true, .bend = 0};
  hc_vector size = {0, 0, 0};
  for (int axis = 0; axis < 3; axis++) {
    const hc_vector edge = hc_scale(box->high[axis] - box->low[axis],
                                    evaluator->contour->affine[box->patch].tangent[axis]);
    size = hc_add(size, (hc_vector){fabs(edge.x), fabs(edge.y), fabs(edge.z)});
    hull.edge[axis] = edge;
  }
  hull.diameter = hc_length(size);
  return hull;
}

hc_hull hc_hull_of(hc_evaluator *evaluator, const hc_box *box) {
  evaluator->evaluations.position++;
  if (evaluator->contour->affine)
    return hull_of_affine(evaluator, box);
  hc_hull hull = {.evaluator = evaluator, .bend = -1};
  if (hc_spline_derivation(evaluator->contour->model->geometry))
    return hull_of_derivation(evaluator, box);
  hull.smooth = hc_sampler_restrict(evaluator->geometry, box, &hull.piece);
  fill_net(&hull.piece, evaluator->net);
  find_mean_edges(&hull.piece.first, evaluator->net, hull.edge);
  hull.diameter = hull.smooth ? diameter_of(evaluator->net, hull.piece.first.size)
                              : diameter_across_knots(evaluator, box);
  return hull;
}

/* A row of control points. */
typedef struct row {
  const hc_vector *first;
  int stride, degree;
} row;

static row edge_row(const hc_hull *hull, int corner, int axis) {
  const hc_polynomial layout = hull->piece.first;
  return (row){&hull->evaluator->net[hc_polynomial_corner(&layout, corner)],
               hc_polynomial_stride(&layout, axis), layout.degree[axis]};
}

static double row_length(row points) {
  double length = 0;
  for (int i = 0; i < points.degree; i++)
    length += hc_distance(points.first[i * points.stride], points.first[(i + 1) * points.stride]);
  return length;
}

/* The longest edge stands for each axis, as the others may be collapsed. */
double hc_hull_thickness(const hc_hull *hull) {
  const int dimension = hull->evaluator->contour->model->dimension;
  double thickness = INFINITY;
  for (int axis = 0; axis < dimension; axis++) {
    double length = hull->bend < 0 ? 0 : hc_length(hull->edge[axis]) + 2 * hull->bend;
    for (int corner = 0; hull->bend < 0 && corner < 1 << dimension; corner++)
      if (!(corner >> axis & 1))
        length = hc_max(length, row_length(edge_row(hull, corner, axis)));
    thickness = hc_min(thickness, length);
  }
  return thickness;
}

double hc_hull_curvature(const hc_hull *hull) {
  const hc_bezier *piece = &hull->piece;
  const hc_vector *net = hull->evaluator->net;
  if (hull->bend >= 0)
    return 2 * hull->bend;
  if (!piece->weights)
    return curvature_of(&piece->first, net, hull->edge);

  /* A quotient of affine maps keeps lines straight. So it is the curvature of the numerator and of
   * the weights that counts, with the origin put into the cell. */
  const hc_polynomial last = hc_polynomial_after(piece->first, piece->components);
  hc_vector *numerator = hull->evaluator->net + last.size;
  for (int i = 0; i < last.size; i++)
    numerator[i] = hc_scale(last.coefs[i], hc_subtract(net[i], net[0]));
  hc_vector edge[3];
  find_mean_edges(&last, numerator, edge);
  const double least_weight = hc_polynomial_range(&last).low;
  const double sum = curvature_of(&last, numerator, edge) +
                     hull->diameter * hc_polynomial_variation(&last).curvature;
  return least_weight > 0 ? sum / least_weight : INFINITY;
}

static bool row_is_straight(row points, double tolerance) {
  const hc_vector start = points.first[0];
  const hc_vector end = points.first[points.degree * points.stride];
  for (int i = 1; i < points.degree; i++)
    if (hc_distance_to_segment(points.first[i * points.stride], start, end) > tolerance)
      return false;
  return true;
}

/* Whether the control points spanned by two rows from one corner lie between two close planes. */
static bool sheet_is_thin(row along, row across, double tolerance) {
  const int last_along = along.degree * along.stride;
  const int last_across = across.degree * across.stride;
  const hc_vector *net = along.first;
  const hc_vector normal = hc_cross(hc_subtract(net[last_along + last_across], net[0]),
                                    hc_subtract(net[last_across], net[last_along]));
  hc_interval heights = {0, 0};
  for (int j = 0; j <= last_across; j += across.stride)
    for (int i = 0; i <= last_along; i += along.stride)
      heights = hc_widen(heights, hc_dot(normal, hc_subtract(net[i + j], net[0])));
  return heights.high - heights.low <= tolerance * hc_length(normal);
}

bool hc_hull_is_flat(const hc_hull *hull, int side, double tolerance) {
  if (hull->bend >= 0)
    return 2 * hull->bend <= tolerance;
  const int u = side < 0 ? 0 : (side / 2 + 1) % 3;
  const int v = side < 0 ? 1 : (side / 2 + 2) % 3;
  const int corner = side < 0 ? 0 : side % 2 << side / 2;
  const row along = edge_row(hull, corner, u);
  const row across = edge_row(hull, corner, v);
  return row_is_straight(along, tolerance) && row_is_straight(across, tolerance) &&
         row_is_straight(edge_row(hull, corner | 1 << v, u), tolerance) &&
         row_is_straight(edge_row(hull, corner | 1 << u, v), tolerance) &&
         sheet_is_thin(along, across, tolerance);
}
