/* What depends on the shape: derivatives with respect to position, and stresses. On a surface or a
 * curve the derivatives are the tangential ones. */
#ifndef HC_FORMULA_CALCULUS_H
#define HC_FORMULA_CALCULUS_H

#include "formula/tensor.h"

typedef struct hc_space {
  hc_graph *graph;
  hc_tensor position;
  int components; /* of that, which are not 0 */
} hc_space;

/* Of a scalar or a vector u: du_x/dx, du_x/dy and so on. */
hc_tensor hc_gradient(const hc_space *space, hc_tensor a);
/* Of a vector, or of each row of a tensor. */
hc_tensor hc_divergence(const hc_space *space, hc_tensor a);
hc_tensor hc_curl(const hc_space *space, hc_tensor a);

/* The determinant, or on a surface or a curve in a larger space the measure. With `is_scaled`, that
 * over the lengths of the tangents. */
hc_term hc_jacobian(const hc_space *space, bool is_scaled);
/* Of a surface, on the side that its cells face. */
hc_tensor hc_normal(const hc_space *space);

/* Of a displacement, for linear elasticity. */
hc_tensor hc_strain(const hc_space *space, hc_tensor u);
hc_tensor hc_stress(const hc_space *space, hc_tensor u, hc_term modulus, hc_term ratio);
hc_tensor hc_plane_stress(const hc_space *space, hc_tensor u, hc_term modulus, hc_term ratio);

#endif
