#include "mesh/bernstein.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

enum { MAX_ORDER = HC_MAX_DEGREE + 1 };

void hc_binomials_init(hc_binomials *binomials) {
  for (int n = 0; n < MAX_ORDER; n++)
    for (int k = 0; k <= n; k++)
      binomials->of[n][k] =
          k == 0 || k == n ? 1 : binomials->of[n - 1][k - 1] + binomials->of[n - 1][k];
}

/* Adds `factor` times b, with its binomials, to the block of a product that starts at `sum`. */
static void add_multiple(const hc_binomials *binomials, double factor, const hc_bernstein *b,
                         const int product_degree[3], double *sum) {
  const double *coef = b->coefs;
  for (int k = 0; k <= b->degree[2]; k++)
    for (int j = 0; j <= b->degree[1]; j++) {
      const double outer = factor * binomials->of[b->degree[2]][k] * binomials->of[b->degree[1]][j];
      double *row = sum + (ptrdiff_t)(k * (product_degree[1] + 1) + j) * (product_degree[0] + 1);
      for (int i = 0; i <= b->degree[0]; i++)
        row[i] += outer * binomials->of[b->degree[0]][i] * *coef++;
    }
}

static double binomial_at(const hc_binomials *binomials, const int degree[3], int i, int j, int k) {
  return binomials->of[degree[0]][i] * binomials->of[degree[1]][j] * binomials->of[degree[2]][k];
}

void hc_bernstein_multiply(const hc_binomials *binomials, const hc_bernstein *a,
                           const hc_bernstein *b, hc_bernstein *product) {
  int *degree = product->degree;
  for (int axis = 0; axis < 3; axis++)
    degree[axis] = a->degree[axis] + b->degree[axis];
  memset(product->coefs, 0, (size_t)hc_coefficient_count(degree) * sizeof(double));
  const double *coef = a->coefs;
  for (int k = 0; k <= a->degree[2]; k++)
    for (int j = 0; j <= a->degree[1]; j++)
      for (int i = 0; i <= a->degree[0]; i++)
        add_multiple(binomials, *coef++ * binomial_at(binomials, a->degree, i, j, k), b, degree,
                     &product->coefs[(k * (degree[1] + 1) + j) * (degree[0] + 1) + i]);
  double *sum = product->coefs;
  for (int k = 0; k <= degree[2]; k++)
    for (int j = 0; j <= degree[1]; j++)
      for (int i = 0; i <= degree[0]; i++)
        *sum++ /= binomial_at(binomials, degree, i, j, k);
}

/* The coefficients as [outer][degree + 1][inner], with one axis in the middle. */
typedef struct fibres {
  ptrdiff_t outer, inner;
} fibres;

static fibres fibres_along(const int degree[3], int axis) {
  fibres shape = {1, 1};
  for (int other = 0; other < 3; other++)
    if (other != axis)
      *(other < axis ? &shape.inner : &shape.outer) *= degree[other] + 1;
  return shape;
}

/* Goes backwards, so that nothing is overwritten before it is read. */
static void elevate_once(hc_bernstein *polynomial, int axis) {
  const fibres shape = fibres_along(polynomial->degree, axis);
  const int degree = ++polynomial->degree[axis];
  for (ptrdiff_t block = shape.outer; block-- > 0;)
    for (int i = degree; i >= 0; i--) {
      const double *old = polynomial->coefs + block * degree * shape.inner;
      const double *left = old + (i > 0 ? i - 1 : 0) * shape.inner;
      const double *right = old + (i < degree ? i : i - 1) * shape.inner;
      double *row = polynomial->coefs + (block * (degree + 1) + i) * shape.inner;
      const double share = (double)i / degree;
      for (ptrdiff_t n = 0; n < shape.inner; n++)
        row[n] = right[n] + share * (left[n] - right[n]);
    }
}

void hc_bernstein_elevate(hc_bernstein *polynomial, const int degree[3]) {
  for (int axis = 0; axis < 3; axis++)
    while (polynomial->degree[axis] < degree[axis])
      elevate_once(polynomial, axis);
}

/* The values of the basis at even steps, factored as L U with ones on the diagonal of L. The matrix
 * is totally positive, so it needs no pivoting. */
typedef struct collocation {
  int order;
  double lu[MAX_ORDER][MAX_ORDER];
} collocation;

static void factor_collocation(const hc_binomials *binomials, int degree, collocation *matrix) {
  matrix->order = degree + 1;
  for (int row = 0; row <= degree; row++) {
    const double t = (double)row / degree;
    double *entries = matrix->lu[row];
    for (int i = 0; i <= degree; i++)
      entries[i] = binomials->of[degree][i] * pow(t, i) * pow(1 - t, degree - i);
    for (int pivot = 0; pivot < row; pivot++) {
      entries[pivot] /= matrix->lu[pivot][pivot];
      for (int i = pivot + 1; i <= degree; i++)
        entries[i] -= entries[pivot] * matrix->lu[pivot][i];
    }
  }
}

static void apply(const collocation *matrix, double *x, ptrdiff_t step) {
  for (int row = 0; row < matrix->order; row++) {
    x[row * step] *= matrix->lu[row][row];
    for (int i = row + 1; i < matrix->order; i++)
      x[row * step] += matrix->lu[row][i] * x[i * step];
  }
  for (int row = matrix->order; row-- > 0;)
    for (int i = 0; i < row; i++)
      x[row * step] += matrix->lu[row][i] * x[i * step];
}

static void solve(const collocation *matrix, double *x, ptrdiff_t step) {
  for (int row = 0; row < matrix->order; row++)
    for (int i = 0; i < row; i++)
      x[row * step] -= matrix->lu[row][i] * x[i * step];
  for (int row = matrix->order; row-- > 0;) {
    for (int i = row + 1; i < matrix->order; i++)
      x[row * step] -= matrix->lu[row][i] * x[i * step];
    x[row * step] /= matrix->lu[row][row];
  }
}

static void collocate(const hc_binomials *binomials, const hc_bernstein *polynomial,
                      void (*change)(const collocation *, double *, ptrdiff_t)) {
  for (int axis = 0; axis < 3; axis++) {
    if (polynomial->degree[axis] < 2)
      continue;
    collocation matrix;
    factor_collocation(binomials, polynomial->degree[axis], &matrix);
    const fibres shape = fibres_along(polynomial->degree, axis);
    for (ptrdiff_t block = 0; block < shape.outer; block++)
      for (ptrdiff_t n = 0; n < shape.inner; n++)
        change(&matrix, polynomial->coefs + block * matrix.order * shape.inner + n, shape.inner);
  }
}

void hc_bernstein_sample(const hc_binomials *binomials, const hc_bernstein *polynomial) {
  collocate(binomials, polynomial, apply);
}

void hc_bernstein_interpolate(const hc_binomials *binomials, const hc_bernstein *polynomial) {
  collocate(binomials, polynomial, solve);
}
