#include "formula/calculus.h"

static const hc_tensor up = {HC_VECTOR_SIZE, {HC_ZERO, HC_ZERO, HC_ONE}};

static hc_tensor slope_of(const hc_space *space, hc_tensor a, int axis) {
  for (int i = 0; i < a.size; i++)
    a.at[i] = hc_differentiate(space->graph, a.at[i], axis);
  return a;
}

static hc_tensor tangent_of(const hc_space *space, int axis) {
  return slope_of(space, space->position, axis);
}

/* Of a surface, as long as its measure. */
static hc_tensor area_of(const hc_space *space) {
  return hc_cross_product(space->graph, tangent_of(space, 0), tangent_of(space, 1));
}

/* The gradients of the parameters are `duals` over what this returns. */
static hc_term find_duals(const hc_space *space, hc_tensor duals[3]) {
  hc_graph *graph = space->graph;
  hc_tensor frame[3] = {tangent_of(space, 0), tangent_of(space, 1), tangent_of(space, 2)};
  if (graph->dimension == 2)
    frame[2] = space->components == 2 ? up : area_of(space);
  for (int axis = 0; axis < 3; axis++)
    duals[axis] = graph->dimension == 1
                      ? frame[0]
                      : hc_cross_product(graph, frame[(axis + 1) % 3], frame[(axis + 2) % 3]);
  const int last = graph->dimension == 1 ? 0 : 2;
  return hc_inner(graph, frame[last], duals[last]);
}

hc_tensor hc_gradient(const hc_space *space, hc_tensor a) {
  hc_graph *graph = space->graph;
  hc_tensor duals[3];
  const hc_term volume = find_duals(space, duals);
  hc_tensor sum = {.size = 3 * a.size};
  for (int axis = 0; axis < graph->dimension; axis++) {
    const hc_tensor slope = slope_of(space, a, axis);
    sum = hc_each(graph, sum, HC_ADD,
                  (a.size == HC_SCALAR_SIZE ? hc_product : hc_outer)(graph, slope, duals[axis]));
  }
  return hc_product(graph, sum, hc_scalar_of(hc_combine(graph, HC_ONE, HC_DIVIDE, volume)));
}

hc_tensor hc_divergence(const hc_space *space, hc_tensor a) {
  hc_tensor result = {.size = a.size / 3};
  for (int i = 0; i < result.size; i++)
    result.at[i] = hc_trace(space->graph, hc_gradient(space, hc_row(a, i)));
  return result;
}

hc_tensor hc_curl(const hc_space *space, hc_tensor a) {
  const hc_tensor slopes = hc_gradient(space, a);
  const hc_tensor spin = hc_each(space->graph, slopes, HC_SUBTRACT, hc_transpose(slopes));
  return (hc_tensor){HC_VECTOR_SIZE, {spin.at[7], spin.at[2], spin.at[3]}};
}

hc_term hc_jacobian(const hc_space *space, bool is_scaled) {
  hc_graph *graph = space->graph;
  const hc_tensor extent = graph->dimension == 1 ? tangent_of(space, 0) : area_of(space);
  hc_term jacobian = space->components > graph->dimension ? hc_magnitude(graph, extent)
                     : graph->dimension == 3 ? hc_inner(graph, extent, tangent_of(space, 2))
                                             : extent.at[graph->dimension == 2 ? 2 : 0];
  for (int axis = 0; is_scaled && axis < graph->dimension; axis++)
    jacobian = hc_combine(graph, jacobian, HC_DIVIDE, hc_magnitude(graph, tangent_of(space, axis)));
  return jacobian;
}

hc_tensor hc_normal(const hc_space *space) {
  hc_graph *graph = space->graph;
  const hc_term sign = hc_graph_add(graph, (hc_graph_node){.operation = HC_SIGN_OF_PATCH});
  return space->components == 2
             ? up
             : hc_product(graph, hc_scalar_of(sign), hc_normalised(graph, area_of(space)));
}

hc_tensor hc_strain(const hc_space *space, hc_tensor u) {
  return hc_symmetric_part(space->graph, hc_gradient(space, u));
}

/* E / (1 + nu) * (strain + nu / (1 - count * nu) * trace(strain) * unit) */
static hc_tensor apply_hookes_law(hc_graph *graph, hc_tensor strain, hc_tensor unit,
                                  hc_term modulus, hc_term ratio, double count) {
  const hc_term shear =
      hc_combine(graph, modulus, HC_DIVIDE, hc_combine(graph, HC_ONE, HC_ADD, ratio));
  const hc_term share =
      hc_combine(graph, ratio, HC_DIVIDE,
                 hc_combine(graph, HC_ONE, HC_SUBTRACT, hc_times(graph, count, ratio)));
  const hc_term swelling = hc_combine(graph, share, HC_MULTIPLY, hc_trace(graph, strain));
  return hc_product(
      graph, hc_scalar_of(shear),
      hc_each(graph, strain, HC_ADD, hc_product(graph, hc_scalar_of(swelling), unit)));
}

hc_tensor hc_stress(const hc_space *space, hc_tensor u, hc_term modulus, hc_term ratio) {
  return apply_hookes_law(space->graph, hc_strain(space, u), hc_identity(), modulus, ratio, 2);
}

/* In the tangent plane of a surface, else in that of x and y. */
hc_tensor hc_plane_stress(const hc_space *space, hc_tensor u, hc_term modulus, hc_term ratio) {
  hc_graph *graph = space->graph;
  const hc_tensor normal = graph->dimension == 2 ? hc_normal(space) : up;
  const hc_tensor plane =
      hc_each(graph, hc_identity(), HC_SUBTRACT, hc_outer(graph, normal, normal));
  const hc_tensor strain = hc_product(graph, plane, hc_product(graph, hc_strain(space, u), plane));
  return apply_hookes_law(graph, strain, plane, modulus, ratio, 1);
}
