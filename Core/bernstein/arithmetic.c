/* New polynomials from old. */
#include "bernstein/polynomial.h"

#include <stddef.h>
#include <string.h>

static void list_binomials(int degree, double *binomials) {
  binomials[0] = 1;
  for (int i = 0; i < degree; i++)
    binomials[i + 1] = binomials[i] * (degree - i) / (i + 1);
}

/* Multiplies each coefficient by its binomial coefficients, or divides. Between the two, a product
 * of polynomials is a plain convolution. */
static hc_polynomial weigh(const int degree[3], const double *from, bool divide, double *to) {
  double factor[3][HC_MAX_ORDER];
  for (int axis = 0; axis < 3; axis++) {
    list_binomials(degree[axis], factor[axis]);
    for (int i = 0; divide && i <= degree[axis]; i++)
      factor[axis][i] = 1 / factor[axis][i];
  }
  for (int k = 0, at = 0; k <= degree[2]; k++)
    for (int j = 0; j <= degree[1]; j++)
      for (int i = 0; i <= degree[0]; i++, at++)
        to[at] = from[at] * factor[2][k] * factor[1][j] * factor[0][i];
  return hc_polynomial_of(degree, to);
}

/* Goes row by row. In a square, each pair of rows is taken once and counted twice. */
static void add_convolution(const hc_polynomial *a, const hc_polynomial *b, double factor,
                            const hc_polynomial *sum) {
  const int length_a = a->degree[0] + 1;
  const int length_b = b->degree[0] + 1;
  for (int row_a = 0; row_a < a->size / length_a; row_a++)
    for (int row_b = a == b ? row_a : 0; row_b < b->size / length_b; row_b++) {
      const int j = row_a % (a->degree[1] + 1) + row_b % (b->degree[1] + 1);
      const int k = row_a / (a->degree[1] + 1) + row_b / (b->degree[1] + 1);
      double *target = &sum->coefs[(sum->degree[0] + 1) * (j + (sum->degree[1] + 1) * k)];
      const double times = a == b && row_a != row_b ? 2 * factor : factor;
      for (int i = 0; i < length_a; i++) {
        const double term = times * a->coefs[row_a * length_a + i];
        for (int other = 0; other < length_b; other++)
          target[i + other] += term * b->coefs[row_b * length_b + other];
      }
    }
}

static hc_polynomial zero_product(const int a[3], const int b[3], double *coefs) {
  const int degree[3] = {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
  memset(coefs, 0, (size_t)hc_coefficient_count(degree) * sizeof *coefs);
  return hc_polynomial_of(degree, coefs);
}

hc_polynomial hc_polynomial_multiply(const hc_polynomial *a, const hc_polynomial *b,
                                     double *scratch, double *coefs) {
  const hc_polynomial product = zero_product(a->degree, b->degree, coefs);
  const hc_polynomial first = weigh(a->degree, a->coefs, false, scratch);
  const hc_polynomial second = weigh(b->degree, b->coefs, false, scratch + a->size);
  add_convolution(&first, &second, 1, &product);
  return weigh(product.degree, coefs, true, coefs);
}

hc_polynomial hc_polynomial_sum_squares(const hc_polynomial *first, int count, const double *last,
                                        double last_factor, double *scratch, double *coefs) {
  const hc_polynomial sum = zero_product(first->degree, first->degree, coefs);
  for (int i = 0; i < count + (last != NULL); i++) {
    const double *own = i < count ? hc_polynomial_after(*first, i).coefs : last;
    const hc_polynomial term = weigh(first->degree, own, false, scratch);
    add_convolution(&term, &term, i < count ? 1 : last_factor, &sum);
  }
  weigh(sum.degree, coefs, true, coefs);
  for (int i = 0; i < sum.size && !last; i++)
    coefs[i] += last_factor;
  return sum;
}

/* The coefficients as [outer][degree + 1][inner], with one axis in the middle. */
typedef struct fibres {
  ptrdiff_t outer, inner;
} fibres;

static fibres fibres_along(const int degree[3], int axis) {
  fibres layout = {1, 1};
  for (int other = 0; other < 3; other++)
    if (other != axis)
      *(other < axis ? &layout.inner : &layout.outer) *= degree[other] + 1;
  return layout;
}

hc_polynomial hc_polynomial_differentiate(const hc_polynomial *polynomial, int axis, double width,
                                          double *coefs) {
  const fibres layout = fibres_along(polynomial->degree, axis);
  const int degree = polynomial->degree[axis];
  if (degree == 0) {
    coefs[0] = 0;
    return hc_polynomial_of((int[]){0, 0, 0}, coefs);
  }
  const double factor = degree / width;
  double *next = coefs;
  for (ptrdiff_t block = 0; block < layout.outer; block++) {
    const double *old = polynomial->coefs + block * (degree + 1) * layout.inner;
    for (ptrdiff_t i = 0; i < degree * layout.inner; i++)
      *next++ = factor * (old[i + layout.inner] - old[i]);
  }
  int lowered[3] = {polynomial->degree[0], polynomial->degree[1], polynomial->degree[2]};
  lowered[axis]--;
  return hc_polynomial_of(lowered, coefs);
}

double hc_polynomial_value(const hc_polynomial *polynomial, const double t[3]) {
  const int *degree = polynomial->degree;
  double basis[3][HC_MAX_ORDER];
  for (int axis = 0; axis < 3; axis++) {
    double *row = basis[axis];
    row[0] = 1;
    for (int order = 1; order <= degree[axis]; order++) {
      row[order] = t[axis] * row[order - 1];
      for (int i = order - 1; i >= 0; i--)
        row[i] = (1 - t[axis]) * row[i] + (i > 0 ? t[axis] * row[i - 1] : 0);
    }
  }
  double sum = 0;
  const double *coef = polynomial->coefs;
  for (int k = 0; k <= degree[2]; k++)
    for (int j = 0; j <= degree[1]; j++) {
      double row = 0;
      for (int i = 0; i <= degree[0]; i++)
        row += *coef++ * basis[0][i];
      sum += row * basis[1][j] * basis[2][k];
    }
  return sum;
}

/* Goes backwards, so that nothing is overwritten before it is read. */
static void elevate_once(hc_polynomial *polynomial, int axis) {
  const fibres layout = fibres_along(polynomial->degree, axis);
  const int degree = ++polynomial->degree[axis];
  for (ptrdiff_t block = layout.outer; block-- > 0;)
    for (int i = degree; i >= 0; i--) {
      const double *old = polynomial->coefs + block * degree * layout.inner;
      const double *left = old + (i > 0 ? i - 1 : 0) * layout.inner;
      const double *right = old + (i < degree ? i : i - 1) * layout.inner;
      double *row = polynomial->coefs + (block * (degree + 1) + i) * layout.inner;
      const double share = (double)i / degree;
      for (ptrdiff_t n = 0; n < layout.inner; n++)
        row[n] = right[n] + share * (left[n] - right[n]);
    }
}

void hc_polynomial_elevate(hc_polynomial *polynomial, const int degree[3]) {
  for (int axis = 0; axis < 3; axis++)
    while (polynomial->degree[axis] < degree[axis])
      elevate_once(polynomial, axis);
  polynomial->size = hc_coefficient_count(degree);
}

/* The values of the basis at even steps, factored as L U with ones on the diagonal of L. The matrix
 * is totally positive, so it needs no pivoting. */
typedef struct collocation {
  int order;
  double lu[HC_MAX_DEGREE + 1][HC_MAX_DEGREE + 1];
} collocation;

static void factor_collocation(int degree, collocation *matrix) {
  double binomials[HC_MAX_ORDER];
  list_binomials(degree, binomials);
  matrix->order = degree + 1;
  for (int row = 0; row <= degree; row++) {
    const double t = (double)row / degree;
    double *entries = matrix->lu[row];
    for (int i = 0; i <= degree; i++)
      entries[i] = binomials[i] * pow(t, i) * pow(1 - t, degree - i);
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

static void collocate(const hc_polynomial *polynomial,
                      void (*change)(const collocation *, double *, ptrdiff_t)) {
  for (int axis = 0; axis < 3; axis++) {
    if (polynomial->degree[axis] < 2)
      continue;
    collocation matrix;
    factor_collocation(polynomial->degree[axis], &matrix);
    const fibres layout = fibres_along(polynomial->degree, axis);
    for (ptrdiff_t block = 0; block < layout.outer; block++)
      for (ptrdiff_t n = 0; n < layout.inner; n++)
        change(&matrix, polynomial->coefs + block * matrix.order * layout.inner + n, layout.inner);
  }
}

void hc_polynomial_sample(const hc_polynomial *polynomial) {
  collocate(polynomial, apply);
}

void hc_polynomial_interpolate(const hc_polynomial *polynomial) {
  collocate(polynomial, solve);
}
