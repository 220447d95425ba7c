#include "formula/tensor.h"

static const double pi = 3.14159265358979323846;

hc_tensor hc_each(hc_graph *graph, hc_tensor a, hc_operation operation, hc_tensor b) {
  hc_tensor result = {.size = a.size == HC_SCALAR_SIZE ? b.size : a.size};
  for (int i = 0; i < result.size; i++)
    result.at[i] = hc_combine(graph, a.at[a.size > 1 ? i : 0], operation, b.at[b.size > 1 ? i : 0]);
  return result;
}

hc_tensor hc_scaled(hc_graph *graph, double factor, hc_tensor a) {
  return hc_each(graph, hc_scalar_of(hc_constant(graph, factor)), HC_MULTIPLY, a);
}

hc_term hc_inner(hc_graph *graph, hc_tensor a, hc_tensor b) {
  hc_term sum = HC_ZERO;
  for (int i = 0; i < a.size; i++)
    sum = hc_combine(graph, sum, HC_ADD, hc_combine(graph, a.at[i], HC_MULTIPLY, b.at[i]));
  return sum;
}

hc_term hc_magnitude(hc_graph *graph, hc_tensor a) {
  return a.size == HC_SCALAR_SIZE ? hc_apply(graph, HC_ABS, a.at[0])
                                  : hc_apply(graph, HC_SQRT, hc_inner(graph, a, a));
}

hc_tensor hc_normalised(hc_graph *graph, hc_tensor a) {
  return hc_each(graph, a, HC_DIVIDE, hc_scalar_of(hc_magnitude(graph, a)));
}

hc_tensor hc_row(hc_tensor a, int row) {
  return (hc_tensor){HC_VECTOR_SIZE, {a.at[3 * row], a.at[3 * row + 1], a.at[3 * row + 2]}};
}

hc_tensor hc_transpose(hc_tensor a) {
  hc_tensor turned = a;
  for (int i = 0; i < HC_TENSOR_SIZE; i++)
    turned.at[i] = a.at[3 * (i % 3) + i / 3];
  return turned;
}

hc_tensor hc_product(hc_graph *graph, hc_tensor a, hc_tensor b) {
  if (a.size == HC_SCALAR_SIZE || b.size == HC_SCALAR_SIZE)
    return hc_each(graph, a, HC_MULTIPLY, b);
  if (a.size == HC_VECTOR_SIZE)
    return b.size == HC_VECTOR_SIZE ? (hc_tensor){0} : hc_product(graph, hc_transpose(b), a);
  hc_tensor result = {.size = b.size};
  for (int i = 0; i < b.size; i++)
    result.at[i] = b.size == HC_VECTOR_SIZE
                       ? hc_inner(graph, hc_row(a, i), b)
                       : hc_inner(graph, hc_row(a, i / 3), hc_row(hc_transpose(b), i % 3));
  return result;
}

/* a_i b_j - a_j b_i */
static hc_term minor_of(hc_graph *graph, const hc_term *a, const hc_term *b, int i, int j) {
  return hc_combine(graph, hc_combine(graph, a[i], HC_MULTIPLY, b[j]), HC_SUBTRACT,
                    hc_combine(graph, a[j], HC_MULTIPLY, b[i]));
}

hc_tensor hc_cross_product(hc_graph *graph, hc_tensor a, hc_tensor b) {
  hc_tensor result = {.size = HC_VECTOR_SIZE};
  for (int i = 0; i < 3; i++)
    result.at[i] = minor_of(graph, a.at, b.at, (i + 1) % 3, (i + 2) % 3);
  return result;
}

hc_tensor hc_outer(hc_graph *graph, hc_tensor a, hc_tensor b) {
  hc_tensor result = {.size = HC_TENSOR_SIZE};
  for (int i = 0; i < HC_TENSOR_SIZE; i++)
    result.at[i] = hc_combine(graph, a.at[i / 3], HC_MULTIPLY, b.at[i % 3]);
  return result;
}

hc_tensor hc_symmetric_part(hc_graph *graph, hc_tensor a) {
  hc_tensor result = hc_transpose(a);
  for (int i = 0; i < HC_TENSOR_SIZE; i++)
    if (result.at[i] != a.at[i])
      result.at[i] = hc_times(graph, 0.5, hc_combine(graph, a.at[i], HC_ADD, result.at[i]));
  return result;
}

hc_term hc_trace(hc_graph *graph, hc_tensor a) {
  return hc_inner(graph, a, hc_identity());
}

hc_tensor hc_deviator(hc_graph *graph, hc_tensor a) {
  const hc_tensor mean = hc_scalar_of(hc_times(graph, 1.0 / 3, hc_trace(graph, a)));
  return hc_each(graph, a, HC_SUBTRACT, hc_product(graph, mean, hc_identity()));
}

hc_term hc_determinant(hc_graph *graph, hc_tensor a) {
  return hc_inner(graph, hc_row(a, 0), hc_cross_product(graph, hc_row(a, 1), hc_row(a, 2)));
}

hc_tensor hc_inverse(hc_graph *graph, hc_tensor a) {
  hc_tensor cofactors = {.size = HC_TENSOR_SIZE};
  for (int i = 0; i < HC_TENSOR_SIZE; i++)
    cofactors.at[i] =
        hc_cross_product(graph, hc_row(a, (i / 3 + 1) % 3), hc_row(a, (i / 3 + 2) % 3)).at[i % 3];
  return hc_each(graph, hc_transpose(cofactors), HC_DIVIDE, hc_scalar_of(hc_determinant(graph, a)));
}

/* Of a symmetric tensor's deviator, in an orthonormal basis of those. */
static void find_coordinates(hc_graph *graph, hc_tensor a, hc_term coordinates[5]) {
  const hc_term sum = hc_combine(graph, a.at[0], HC_ADD, a.at[4]);
  coordinates[0] = hc_times(graph, sqrt(0.5), hc_combine(graph, a.at[0], HC_SUBTRACT, a.at[4]));
  coordinates[1] = hc_times(graph, sqrt(1.0 / 6),
                            hc_combine(graph, sum, HC_SUBTRACT, hc_times(graph, 2, a.at[8])));
  coordinates[2] = hc_times(graph, sqrt(2), a.at[1]);
  coordinates[3] = hc_times(graph, sqrt(2), a.at[2]);
  coordinates[4] = hc_times(graph, sqrt(2), a.at[5]);
}

/* By the cosine formula. With D the deviator, the discriminant is 3 |D ^ dev(D^2)|^2: as a sum of
 * squares it keeps its digits where two eigenvalues meet. */
hc_tensor hc_eigenvalues(hc_graph *graph, hc_tensor a) {
  const hc_tensor deviator = hc_deviator(graph, hc_symmetric_part(graph, a));
  hc_term first[5];
  hc_term second[5];
  find_coordinates(graph, deviator, first);
  find_coordinates(graph, hc_product(graph, deviator, deviator), second);
  hc_term squares = HC_ZERO;
  for (int i = 0; i < 5; i++)
    for (int j = 0; j < i; j++)
      squares = hc_combine(graph, squares, HC_ADD,
                           hc_apply(graph, HC_SQUARE, minor_of(graph, first, second, i, j)));
  const hc_term angle = hc_times(graph, 1.0 / 3,
                                 hc_combine(graph, hc_apply(graph, HC_SQRT, squares), HC_ATAN2,
                                            hc_times(graph, 3, hc_determinant(graph, deviator))));
  const hc_term radius = hc_times(graph, sqrt(2.0 / 3), hc_magnitude(graph, deviator));
  hc_tensor cosines = {.size = HC_VECTOR_SIZE};
  for (int k = 0; k < 3; k++)
    cosines.at[k] = hc_apply(
        graph, HC_COS, hc_combine(graph, angle, HC_SUBTRACT, hc_constant(graph, 2 * pi * k / 3)));
  return hc_each(graph, hc_scalar_of(hc_times(graph, 1.0 / 3, hc_trace(graph, a))), HC_ADD,
                 hc_product(graph, hc_scalar_of(radius), cosines));
}
