/* Scalars, vectors and tensors of terms, and their algebra. Vectors have three components in any
 * dimension, and tensors nine, row by row. */
#ifndef HC_FORMULA_TENSOR_H
#define HC_FORMULA_TENSOR_H

#include "formula/graph.h"

enum { HC_SCALAR_SIZE = 1, HC_VECTOR_SIZE = 3, HC_TENSOR_SIZE = 9 };

typedef struct hc_tensor {
  int size; /* one of those three; 0 for what has no meaning */
  hc_term at[HC_TENSOR_SIZE];
} hc_tensor;

static inline hc_tensor hc_scalar_of(hc_term term) {
  return (hc_tensor){HC_SCALAR_SIZE, {term}};
}

static inline hc_tensor hc_identity(void) {
  return (hc_tensor){HC_TENSOR_SIZE, {[0] = HC_ONE, [4] = HC_ONE, [8] = HC_ONE}};
}

/* Component by component, where a scalar stands for each. */
hc_tensor hc_each(hc_graph *graph, hc_tensor a, hc_operation operation, hc_tensor b);
hc_tensor hc_scaled(hc_graph *graph, double factor, hc_tensor a);
/* With a scalar, or of a tensor with a vector or a tensor. */
hc_tensor hc_product(hc_graph *graph, hc_tensor a, hc_tensor b);
/* The sum of the products of like components. */
hc_term hc_inner(hc_graph *graph, hc_tensor a, hc_tensor b);
hc_term hc_magnitude(hc_graph *graph, hc_tensor a);
hc_tensor hc_normalised(hc_graph *graph, hc_tensor a);

/* Of vectors. */
hc_tensor hc_cross_product(hc_graph *graph, hc_tensor a, hc_tensor b);
hc_tensor hc_outer(hc_graph *graph, hc_tensor a, hc_tensor b);

/* Of tensors. */
hc_tensor hc_row(hc_tensor a, int row);
hc_tensor hc_transpose(hc_tensor a);
hc_tensor hc_symmetric_part(hc_graph *graph, hc_tensor a);
hc_tensor hc_deviator(hc_graph *graph, hc_tensor a);
hc_term hc_trace(hc_graph *graph, hc_tensor a);
hc_term hc_determinant(hc_graph *graph, hc_tensor a);
hc_tensor hc_inverse(hc_graph *graph, hc_tensor a);
/* Of its symmetric part, falling. */
hc_tensor hc_eigenvalues(hc_graph *graph, hc_tensor a);

#endif
